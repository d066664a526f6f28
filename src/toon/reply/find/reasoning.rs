//! Finds a model's reasoning, such as `<think>…</think>`. It is never data, however much it looks like
//! data.
//!
//! It takes each opener and closer of reasoning that the [`Scanner`] meets, and adds the blocks to the
//! markup. Some servers swallow the opening tag. A closer without an opener then ends reasoning that
//! began with the reply.
//!
//! An *opener* is a mark such as `<think>`, and a *closer* is one such as `</think>`.

use super::markup::{Markup, Position, Scanner};
use crate::common::scan::{Span, byte_at};
use crate::toon::reply::lines::{
    Follower, KeyStyle, Kind, Line, Look, Mark, MarkKind, Role, Side, look_of_text,
};
use crate::toon::reply::tokens::{has_cells, is_literal, quoted_len};

impl<'de> Scanner<'_, 'de> {
    /// Handles a mark such as `<think>`. If it starts reasoning, all marks up to its closer are skipped.
    pub(super) fn reasoning_opener(&mut self, opener: Mark<'de>, position: Position) {
        let opens = match (position, self.fence) {
            (Position::Leading, fence) => fence.is_none_or(|fence| fence.may_hold_toon()),
            (Position::InProse, None) => {
                !self.is_in_quotes(opener) && !self.is_between_words(opener)
            }
            _ => false,
        };
        if !opens {
            self.has_mentioned_opener = position != Position::InValue || self.fence.is_none();
            return;
        }
        let closes = |mark: &Mark| {
            mark.kind == MarkKind::Reasoning(Side::Closing)
                && mark.name.eq_ignore_ascii_case(opener.name)
        };
        let distance = self.table.marks[self.next..].iter().position(closes);
        let closer = distance.map(|distance| self.table.marks[self.next + distance]);
        self.next = distance.map_or(self.table.marks.len(), |distance| self.next + distance + 1);

        self.cut(opener, opener.span, position);
        match closer {
            Some(closer) => self.cut(closer, closer.span, Position::InProse),
            None => self.found.open_reasoning = Some(opener.span),
        }
        let end = closer.map_or(self.table.reply.len(), |closer| closer.span.end);
        self.found.reasoning.push((opener.span.until(end), opener.name));
    }

    /// Whether a mark has a word before it and text after it, as in `I left the <think> tag out`.
    fn is_between_words(&self, mark: Mark) -> bool {
        let before = self.table.reply[..mark.span.start].strip_suffix(' ').unwrap_or_default();
        before.ends_with(char::is_alphanumeric)
            && mark.follower == Follower::Text
            && b" .,".contains(&byte_at(self.table.reply, mark.span.end))
    }

    /// Whether a mark stands between backticks or quotes.
    fn is_in_quotes(&self, mark: Mark) -> bool {
        const QUOTES: [char; 3] = ['`', '\'', '"'];
        self.table.reply[..mark.span.start].ends_with(QUOTES)
            && self.table.reply[mark.span.end..].starts_with(QUOTES)
            && mark.follower != Follower::Fence
    }

    fn follows_space(&self, mark: Mark) -> bool {
        self.table.reply[..mark.span.start].ends_with(' ')
    }

    /// Handles a mark such as `</think>` that has no opener. Either it is text, or all before it is
    /// reasoning.
    pub(super) fn lone_closer(&mut self, closer: Mark<'de>, position: Position) {
        let is_own_line = position == Position::Leading && self.fence.is_none();
        if core::mem::take(&mut self.has_mentioned_opener) && !is_own_line {
            return;
        }
        match position {
            Position::InProse if self.is_in_quotes(closer) => {}
            Position::InProse if self.fence.is_some() && closer.follower == Follower::Text => {}
            Position::InProse if self.is_between_words(closer) => {
                _ = self.found.unused_closer.get_or_insert(closer.span)
            }
            Position::Leading | Position::InProse => {
                let is_sure = !self.may_be_in_data(closer, position);
                self.end_reasoning_at(closer, position);
                self.found.closer_in_value = (!is_sure).then_some((closer.span, None));
            }
            Position::InValue | Position::InQuotes => {
                let is_inside_markup = self.fence.is_some() || !self.found.open_tags.is_empty();
                if !is_inside_markup && self.found.reasoning.is_empty() {
                    self.closer_in_value(closer);
                }
            }
        }
    }

    /// Whether a closer may be in a row or field that was not recognised: its line is indented or has cells,
    /// or the closer touches a lone word, a word after a colon, or a fragment such as `,30`.
    fn may_be_in_data(&self, closer: Mark, position: Position) -> bool {
        if position == Position::Leading && closer.follower == Follower::Nothing {
            return false;
        }
        let before = self.text_before(closer).trim_end();
        let line = self.line(closer);
        let next_mark = self.table.marks.get(self.next).filter(|mark| mark.line == closer.line);
        let after = &self.table.reply
            [closer.next..next_mark.map_or(line.content.end, |mark| mark.span.start)];
        let is_before_fragment = closer.follower == Follower::Text
            && !after.is_empty()
            && !after.starts_with('#')
            && look_of_text(after) == Look::Fragment;
        line.margin() > 0
            || has_cells(before)
            || before.contains(':') && before.ends_with(char::is_alphanumeric)
            || is_before_fragment
            || position == Position::InProse && before.chars().all(char::is_alphanumeric)
    }

    /// Handles a closer without an opener that stands in a value, as in `Plan: pick one</think>`.
    ///
    /// That line is also a valid field. So the closer ends reasoning only if what follows looks like the
    /// start of an answer, and not like the rest of a writer's output.
    fn closer_in_value(&mut self, closer: Mark<'de>) {
        let (table, line) = (self.table, self.line(closer));
        let field =
            line.field().filter(|_| line.role == Role::Free && self.cut_before(closer).is_none());
        let may_be_prose = field.is_some_and(|field| field.style != KeyStyle::Plain);
        let has_later_fence =
            self.leading_fences.last().is_some_and(|last| last.line > closer.line);
        let starts_answer = (may_be_prose || !self.follows_space(closer))
            && match closer.follower {
                Follower::Entry => true,
                Follower::Fence => has_later_fence,
                Follower::Nothing if line.role == Role::Free => {
                    let is_set_apart =
                        table.lines.get(closer.line + 1).is_some_and(|next| next.is_blank())
                            || self
                                .fences_after(closer)
                                .first()
                                .is_some_and(|fence| fence.line == closer.line + 1);
                    let is_loose = field.is_some_and(|field| field.style == KeyStyle::Loose);
                    let is_answer =
                        |next: &Line| !matches!(next.kind, Kind::Text) || has_later_fence;
                    (is_set_apart || is_loose) && self.line_after(closer).is_some_and(is_answer)
                }
                _ => false,
            };
        if !starts_answer {
            self.found.unused_closer.get_or_insert(closer.span);
            return;
        }
        // In `ok: true</think>city: Oslo` the value has ended, and in `city: A</think>city: B` the
        // answer starts over.
        let value = field.and_then(|field| table.reply.get(field.value.start..closer.span.start));
        let has_ended =
            value.is_some_and(|value| is_literal(value) || quoted_len(value) == Some(value.len()));
        let first_key =
            table.lines.iter().find_map(|line| table.key(line).filter(|_| line.is_surely_data()));
        let after_first_key =
            first_key.and_then(|key| table.reply[closer.next..].strip_prefix(key));
        let starts_over = after_first_key.is_some_and(|rest| rest.starts_with([':', '[']));
        let is_sure = closer.follower != Follower::Nothing && (has_ended || starts_over);

        self.end_reasoning_at(closer, Position::InProse);
        let touches_word = table.reply[..closer.span.start].ends_with(char::is_alphanumeric);
        let key = field
            .filter(|_| may_be_prose && line.margin() == 0 && !touches_word)
            .map(|field| table.text(field.key));
        self.found.closer_in_value = (!is_sure).then_some((closer.span, key));
    }

    /// Takes everything up to `closer` as reasoning, and discards the markup that was found in it.
    fn end_reasoning_at(&mut self, closer: Mark<'de>, position: Position) {
        let start = self.table.lines[0].content.start;
        (self.found, self.fence) = (Markup::default(), None);
        self.found.reasoning.push((Span::new(start, closer.span.end), closer.name));
        self.cut(closer, closer.span, position);
    }
}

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
    Follower, KeyStyle, Kind, Line, Mark, MarkKind, Role, Side, ends_like_sentence,
};
use crate::toon::reply::tokens::{has_cells, is_literal, quoted_len};

impl<'de> Scanner<'_, 'de> {
    /// Handles a mark such as `<think>`. If it starts reasoning, all marks up to its closer are skipped.
    pub(super) fn reasoning_opener(&mut self, opener: Mark<'de>, position: Position) {
        let opens = match (position, self.fence) {
            (Position::Leading, fence) => fence.is_none_or(|fence| fence.may_hold_toon()),
            (Position::InProse, None) => !self.is_mentioned_opener(opener),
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

    /// Whether prose only talks about the opener, as in `I left the <think> tag out`. A space or
    /// punctuation after it shows that, except for a space after an opener that starts a sentence.
    fn is_mentioned_opener(&self, opener: Mark) -> bool {
        match byte_at(self.table.reply, opener.span.end) {
            b' ' => !self.starts_sentence(opener),
            next => b"`'\".,".contains(&next),
        }
    }

    fn starts_sentence(&self, mark: Mark) -> bool {
        self.table.reply[..mark.span.start].trim_end_matches(' ').ends_with(['.', '!', '?', '>'])
    }

    fn is_before_sentence(&self, mark: Mark) -> bool {
        self.table.reply[mark.next..]
            .starts_with(|c: char| c.is_uppercase() || !c.is_ascii() || "*#<".contains(c))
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
        let reply = self.table.reply;
        let is_code =
            reply[..closer.span.start].ends_with('`') && reply[closer.span.end..].starts_with('`');
        let is_in_sentence = closer.follower == Follower::Text
            && self.follows_space(closer)
            && !self.starts_sentence(closer);
        match position {
            Position::InProse if is_code && closer.follower != Follower::Fence => {}
            Position::InProse if self.fence.is_some() && closer.follower == Follower::Text => {}
            Position::InProse if is_in_sentence => {
                _ = self.found.unused_closer.get_or_insert(closer.span)
            }
            Position::Leading
                if closer.follower == Follower::Nothing
                    || self.line(closer).margin() == 0
                        && (closer.follower != Follower::Text
                            || self.is_before_sentence(closer)) =>
            {
                self.end_reasoning_at(closer, position)
            }
            Position::Leading | Position::InProse => {
                // In `Kim,30</think>` and `</think>,30`, the closer may be part of a row. After a
                // colon, it may be part of a value.
                let before = self.text_before(closer).trim_end();
                let is_sentence = before.ends_with(['.', '!', '?', '。']);
                let has_words = before.contains(' ') && !before.contains(':') && !has_cells(before);
                // An indented line may be the row of a header that was not recognised.
                let follows_prose = match self.line(closer).margin() {
                    0 => is_sentence || has_words,
                    _ => is_sentence && self.fence.is_none(),
                };
                let is_sure = follows_prose
                    && (closer.follower != Follower::Text || self.is_before_sentence(closer));
                self.end_reasoning_at(closer, position);
                self.found.closer_in_value = (!is_sure).then_some((closer.span, None));
            }
            _ if self.fence.is_some()
                || !self.found.open_tags.is_empty()
                || !self.found.reasoning.is_empty() => {}
            _ => self.closer_in_value(closer),
        }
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
        let starts_answer = match closer.follower {
            _ if self.follows_space(closer) && !may_be_prose => false,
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
                let is_answer = |next: &Line| !matches!(next.kind, Kind::Text) || has_later_fence;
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
        let is_sentence = may_be_prose
            && line.margin() == 0
            && value.is_some_and(|value| ends_like_sentence(value.trim_end()));
        let key = field.filter(|_| is_sentence).map(|field| table.text(field.key));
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

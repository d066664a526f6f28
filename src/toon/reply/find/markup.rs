//! Decides which marks are markup: reasoning, code fences, tags around the data, and end tokens.
//!
//! It goes through the line table's marks once, and gives the [`Markup`]. A mark in a quoted value is
//! text. One that starts a line is normally markup, unless the line is a row or part of a block string.
//! The hard case is a mark inside an unquoted value, as in `city: Oslo</answer>`. A closing tag there is
//! markup only if it closes something that nothing else can close.
//!
//! A *cut* is a piece of markup that is split off from the rest of its line.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Arrival;
use crate::common::scan::Span;
use crate::toon::reply::lines::{
    Follower, KeyStyle, Kind, Line, LineTable, Look, Mark, MarkKind, Role, Side,
};
use crate::toon::reply::names::is_answer_name;

/// The markup of a reply. An *opener* is a mark such as `<think>`, and a *closer* one such as
/// `</think>`.
#[derive(Default)]
pub struct Markup<'de> {
    /// The marks that are markup, in the order of the reply.
    pub cuts: Vec<(Span, Kind)>,
    /// The tags and special tokens among the cuts, without those of reasoning.
    pub tags: Vec<Mark<'de>>,
    /// Each block of reasoning, and the name of its tags.
    pub reasoning: Vec<(Span, &'de str)>,
    pub fences: Vec<Fence<'de>>,
    /// The opening tags that are never closed.
    pub open_tags: Vec<Mark<'de>>,
    /// The opener of reasoning that is never closed.
    pub open_reasoning: Option<Span>,
    /// A closer that was taken for the end of reasoning, although it may be part of a value. It is
    /// paired with the key of its line, if that line may be prose.
    pub closer_in_value: Option<(Span, Option<&'de str>)>,
    /// The first closer of reasoning that was left as text, although no reasoning has ended.
    pub unused_closer: Option<Span>,
    /// The first mark that was taken for markup although a header calls for a row in its place.
    pub in_place_of_row: Option<Span>,
    /// The offset of the first line in which a closing tag, fence marker or end token was cut from a
    /// value.
    pub first_shortened_line: Option<usize>,
}

/// A fenced code block.
#[derive(Clone, Copy)]
pub struct Fence<'de> {
    /// The opening marker with its label.
    pub opener: Span,
    /// The backticks or tildes that opened the fence.
    pub marker: &'de str,
    pub label: &'de str,
    pub margin: usize,
    pub closer: Option<Span>,
    /// Whether the closer is uncertain: a later marker could close the fence as well, or this one could
    /// belong to a value.
    pub has_uncertain_closer: bool,
}

/// Where a mark stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// Nothing but markup is before it in its line.
    Leading,
    InProse,
    InValue,
    InQuotes,
}

/// The state of the pass over the marks. `fences` and `reasoning` add methods to it.
pub(super) struct Scanner<'a, 'de> {
    pub table: &'a LineTable<'de>,
    pub found: Markup<'de>,
    /// The number of the next mark.
    pub next: usize,
    /// The last mark that was cut out.
    last_cut: Option<Mark<'de>>,
    /// The fence that is open.
    pub fence: Option<Fence<'de>>,
    /// The offset of the last closing tag of each name.
    last_closers: BTreeMap<&'de str, usize>,
    /// The fence markers that start a line, other than an indented row or a line of a block string.
    pub leading_fences: Vec<Mark<'de>>,
    /// The offset from which the reply has only end tokens.
    end_of_text: usize,
    /// Whether an opener of reasoning was left as text, so that the next closer is text too.
    pub has_mentioned_opener: bool,
}

/// Finds the markup among the marks of `table`.
pub fn find<'de>(table: &LineTable<'de>, arrival: Arrival) -> Markup<'de> {
    let closers = table.marks.iter().filter(|mark| mark.kind == MarkKind::Tag(Side::Closing));
    let starts_free_line = |mark: &&Mark| {
        let line = &table.lines[mark.line];
        let is_free = line.role == Role::Free || line.role == Role::UnindentedRow;
        mark.kind == MarkKind::Fence && mark.span.start == line.content.start && is_free
    };
    let mut scanner = Scanner {
        table,
        found: Markup::default(),
        next: 0,
        last_cut: None,
        fence: None,
        last_closers: BTreeMap::new(),
        leading_fences: table.marks.iter().filter(starts_free_line).copied().collect(),
        end_of_text: end_of_text(table),
        has_mentioned_opener: false,
    };
    scanner.last_closers.extend(closers.map(|mark| (mark.name, mark.span.start)));
    while let Some(&mark) = table.marks.get(scanner.next) {
        scanner.next += 1;
        // In a partial reply, a closer that was cut from a value may yet turn out to be part of it,
        // and so may the rest of its line.
        let is_held_back = arrival == Arrival::Partial
            && scanner.found.first_shortened_line == Some(scanner.line(mark).whole.start);
        if is_held_back {
            continue;
        }
        match (mark.kind, scanner.position(mark)) {
            (MarkKind::Choice, _) | (_, Position::InQuotes) => {}
            (MarkKind::Reasoning(Side::Opening), position) => {
                scanner.reasoning_opener(mark, position)
            }
            (MarkKind::Reasoning(Side::Closing), position) => scanner.lone_closer(mark, position),
            (MarkKind::Fence, position) => scanner.fence_marker(mark, position),
            (_, position) => scanner.tag(mark, position),
        }
    }
    scanner.found.fences.extend(scanner.fence);
    scanner.found
}

/// The offset from which the reply has only end tokens and white space.
fn end_of_text(table: &LineTable) -> usize {
    let mut end =
        table.lines.iter().rfind(|line| !line.is_blank()).map_or(0, |line| line.content.end);
    // `</s>` also closes HTML's strikethrough.
    let has_strikethrough =
        table.marks.iter().any(|mark| table.text(mark.span) == "<s>" && mark.span.start > 0);
    for mark in table.marks.iter().rev() {
        let is_end_token =
            mark.kind == MarkKind::EndToken && !(has_strikethrough && mark.name == "s");
        if !is_end_token || !table.reply[mark.span.end..end.max(mark.span.end)].trim().is_empty() {
            break;
        }
        end = mark.span.start;
    }
    end
}

impl<'a, 'de> Scanner<'a, 'de> {
    pub fn line(&self, mark: Mark) -> &'a Line {
        &self.table.lines[mark.line]
    }

    /// What stands before `mark` in its line, after any cut.
    pub fn text_before(&self, mark: Mark) -> &'de str {
        let start = self.cut_before(mark).map_or(self.line(mark).content.start, |cut| cut.next);
        &self.table.reply[start..mark.span.start]
    }

    /// The last cut, if it is in the same line as `mark`.
    pub fn cut_before(&self, mark: Mark) -> Option<Mark<'de>> {
        self.last_cut.filter(|cut| cut.line == mark.line)
    }

    /// The first line below that of `mark` that is not blank.
    pub fn line_after(&self, mark: Mark) -> Option<&'a Line> {
        self.table.lines[mark.line + 1..].iter().find(|line| !line.is_blank())
    }

    fn position(&self, mark: Mark) -> Position {
        let (line, cut) = (self.line(mark), self.cut_before(mark));
        let start = cut.map_or(line.content.start, |cut| cut.next);
        let is_data = match (cut, line.kind) {
            (Some(cut), _) => cut.is_before_data,
            (None, Kind::Field(field)) if field.style != KeyStyle::Clause => true,
            (None, Kind::Header(_) | Kind::BadHeader) => line.look != Look::Prose,
            (None, _) => line.is_item,
        };
        let is_claimed = cut.is_none() && line.role != Role::Free;
        let is_alone = matches!(mark.follower, Follower::Nothing | Follower::Closers);
        let is_leading = mark.span.start == start
            && (!is_claimed || line.role == Role::UnindentedRow && is_alone);
        let has_open_quote = (mark.quotes_before - cut.map_or(0, |cut| cut.quotes_before)) % 2 == 1;
        if is_leading {
            return Position::Leading;
        }
        let is_json =
            matches!(line.kind, Kind::Json) || self.table.reply[start..].starts_with("[\"");
        if !(is_data
            || is_claimed
            || is_json && has_open_quote
            || self.table.reply[start..].starts_with('"'))
        {
            return Position::InProse;
        }
        if has_open_quote { Position::InQuotes } else { Position::InValue }
    }

    /// Records `span`, which starts with `mark`, as markup that is to become a line of its own.
    pub fn cut(&mut self, mark: Mark<'de>, span: Span, position: Position) {
        let line = self.line(mark);
        if position == Position::InValue && mark.kind != MarkKind::Tag(Side::Opening) {
            self.found.first_shortened_line.get_or_insert(line.whole.start);
        } else if line.role == Role::UnindentedRow && span.start == line.content.start {
            self.found.in_place_of_row.get_or_insert(span);
        }
        self.found
            .cuts
            .push((span, if mark.kind == MarkKind::Fence { Kind::Fence } else { Kind::Tag }));
        self.last_cut = Some(mark);
    }

    /// Decides whether a tag or special token is markup, and cuts it out if so.
    fn tag(&mut self, mark: Mark<'de>, position: Position) {
        let last_closer = self.last_closers.get(mark.name).copied();
        let is_closed_later = last_closer.is_some_and(|closer| closer > mark.span.start);
        let closes_innermost =
            self.found.open_tags.last().is_some_and(|open| open.name == mark.name);
        // `<string>` may be a placeholder, and `[DRAFT]` is text.
        let needs_closer = mark.is_placeholder
            || self.table.text(mark.span).starts_with('[') && !is_answer_name(mark.name);
        let is_markup = match (mark.kind, position) {
            (MarkKind::Tag(Side::Opening), Position::Leading) => is_closed_later || !needs_closer,
            (_, Position::Leading) => true,
            (MarkKind::EndToken, _) => {
                position == Position::InProse || mark.span.start >= self.end_of_text
            }
            (MarkKind::Tag(Side::Opening), Position::InProse) => {
                is_closed_later && mark.follower != Follower::Text
            }
            // In `Here it is: <answer>` the tag is markup, since that key reads like prose.
            (MarkKind::Tag(Side::Opening), _) => {
                let is_label = self.line(mark).field().is_some_and(|field| {
                    field.style != KeyStyle::Plain && field.value.start == mark.span.start
                });
                let is_loose =
                    !self.line(mark).is_regular_entry() && mark.follower == Follower::Nothing;
                is_closed_later
                    && is_label
                    && !self.cut_before(mark).is_some_and(|cut| cut.is_before_data)
                    && self.fence.is_none()
                    && (mark.follower == Follower::Entry || is_loose)
            }
            (MarkKind::Tag(Side::Closing), Position::InProse) => closes_innermost,
            (MarkKind::Tag(Side::Closing), _) => {
                closes_innermost && !is_closed_later && self.fence_holds_open_tag()
            }
            _ => false,
        };
        if !is_markup {
            return;
        }
        match mark.kind {
            MarkKind::Tag(Side::Opening) => self.found.open_tags.push(mark),
            MarkKind::Tag(Side::Closing) if closes_innermost => _ = self.found.open_tags.pop(),
            _ => {}
        }
        self.cut(mark, mark.span, position);
        self.found.tags.push(mark);
    }

    /// Whether the innermost open tag was opened inside the open fence. It is also true if no fence or
    /// no tag is open. A value inside a fence cannot close a tag that was opened outside it.
    fn fence_holds_open_tag(&self) -> bool {
        let open = self.found.open_tags.last();
        self.fence.zip(open).is_none_or(|(fence, tag)| tag.span.start > fence.opener.start)
    }
}

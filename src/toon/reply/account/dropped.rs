//! Rules 1 and 2, for the lines that are not in the value: prose, code, comments and tags.
//!
//! 1. Text above the data, or outside the closed fence or tags that hold it, is *set apart*. It gives
//!    doubt only if it has the form of data.
//! 2. Any other dropped text also gives doubt if the data could have taken it.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Enclosure, LastValue, LineStatus, Repair, RootForm, Target};
use crate::common::scan::Span;
use crate::toon::reply::lines::{Kind, Line, LineTable, MarkKind, Role, Side};
use crate::toon::reply::names::{is_answer_name, undecorated};
use crate::toon::reply::tokens::{has_cells, is_word};

struct Judge<'a, 'de> {
    table: &'a LineTable<'de>,
    statuses: &'a [LineStatus<'de>],
    enclosure: &'a Enclosure,
    target: &'a Target<'a>,
    /// The lines from the first to the last that is in the value.
    values: Range<usize>,
}

/// The repairs for the lines that are not in the value.
pub fn judge<'de>(
    table: &LineTable<'de>,
    statuses: &[LineStatus<'de>],
    enclosure: &Enclosure,
    target: &Target,
) -> Vec<(Repair<'de>, Span)> {
    let is_value = |status: &LineStatus| *status == LineStatus::Value;
    let first = statuses.iter().position(is_value).unwrap_or(enclosure.data.start);
    let values = first..statuses.iter().rposition(is_value).map_or(first, |last| last + 1);
    let judge = Judge { table, statuses, enclosure, target, values };

    let (mut repairs, mut at) = (Vec::new(), 0);
    while at < statuses.len() {
        let is_prose = |&at: &usize| statuses[at] == LineStatus::Prose;
        let run = at..at + (at..statuses.len()).take_while(is_prose).count();
        if run.is_empty() {
            repairs.extend(judge.line(at).map(|repair| (repair, table.lines[at].content)));
            at += 1;
        } else {
            at = run.end;
            repairs.extend(judge.prose(run));
        }
    }
    repairs
}

impl<'de> Judge<'_, 'de> {
    /// The repair for a `run` of dropped lines. A doubtful one points at the first line that gives doubt,
    /// from the start of its paragraph. A certain one covers the whole run.
    fn prose(&self, run: Range<usize>) -> Option<(Repair<'de>, Span)> {
        let (mut whole, mut paragraph) = (None::<Span>, None);
        for at in run {
            let line = &self.table.lines[at];
            if line.is_blank() {
                paragraph = None;
                continue;
            }
            // TOON allows comments, so dropping one next to the data is not a repair.
            if !line.has_content() && whole.is_none() && self.enclosure.enclosed.contains(&at) {
                if self.comment_may_be_data(at) {
                    return Some((Repair::CommentMayBeData, line.content));
                }
                continue;
            }
            let so_far = line.content.from(*paragraph.get_or_insert(line.content.start));
            if self.has_form_of_data(at) {
                return Some((Repair::ProseLikeData, so_far));
            }
            let has_text = self.table.text(line.content).contains(char::is_alphanumeric);
            if has_text && !self.is_set_apart(at) && self.target.has_room() {
                return Some((Repair::ProseAfterData, so_far));
            }
            whole = Some(whole.unwrap_or(line.content).until(line.content.end));
        }
        whole.map(|whole| (Repair::Prose, whole))
    }

    fn is_set_apart(&self, at: usize) -> bool {
        let Enclosure { data, enclosed, .. } = self.enclosure;
        if at != enclosed.end {
            return at < data.start || at > enclosed.end;
        }
        // The fence may have closed one line too early.
        let line = &self.table.lines[at];
        let text = undecorated(self.table.text(line.content));
        let is_field = line.field().is_some_and(|field| !field.touches_colon)
            && !text.starts_with(char::is_uppercase);
        let is_element = self.target.ends_in_open_list && (line.is_item || has_cells(text));
        !(is_field || is_element || self.is_indented(at))
    }

    fn is_indented(&self, at: usize) -> bool {
        let margin = self.table.lines.get(self.values.start).map_or(0, Line::margin);
        self.table.lines[at].margin() > margin
    }

    /// Whether a line is an array's header, JSON, or a key that names a field and has a value.
    fn has_form_of_data(&self, at: usize) -> bool {
        let line = &self.table.lines[at];
        let text = self.table.text(line.body);
        let is_header = match line.kind {
            Kind::Header(_) | Kind::Json => true,
            Kind::BadHeader => text.ends_with("}:") || text.contains("]:"),
            _ => self.table.header_after_key(line).is_some(),
        };
        // The value of `Steps:` is the dropped text below it. Above the data, it is only a label.
        let has_text_below = (at + 1..self.statuses.len())
            .find(|&below| !self.table.lines[below].is_blank())
            .is_some_and(|below| self.statuses[below] == LineStatus::Prose);
        let text = if has_text_below { text } else { text.trim_end_matches([':', '*', '_', ' ']) };
        let names_field = |key: &str| {
            let name = key.trim_start_matches(|c: char| !c.is_alphabetic());
            self.target.has_field(name.trim_end_matches(['*', '`', '"', '\'']))
        };
        // Below the data, `at line 40: it fails` may be one more element with a field `line`.
        let numbers_field = |key: &str| {
            let name = key.trim_end_matches(|c: char| c.is_ascii_digit());
            name.len() < key.len() && self.target.has_field_at_end_of(name)
        };
        let mut keys = text.rsplit(':').skip(1);
        is_header
            || keys.any(|key| names_field(key) || at >= self.values.end && numbers_field(key))
            || self.target.misses_field_before(&[':', '='], text)
            || has_text_below && self.target.misses_field(text)
            || self.target.ends_in_map && self.is_entry_of_map(at)
    }

    /// A map takes any key, so any key of one word names a field of it. The exception is a remark such as
    /// `Note: prices may vary` outside the fence or tags: a key with a capital, and several words after it.
    fn is_entry_of_map(&self, at: usize) -> bool {
        let Some(field) = self.table.lines[at].field() else { return false };
        let (key, value) = (self.table.text(field.key), self.table.text(field.value));
        let is_enclosed = self.enclosure.enclosed.contains(&at);
        if value.is_empty() {
            // Right above the data, `Note:` may be an empty object.
            return field.is_regular() && is_enclosed && at + 1 == self.enclosure.data.start;
        }
        let is_remark = undecorated(key).starts_with(char::is_uppercase) && value.contains(' ');
        let is_one_word = field.is_regular() || is_word(undecorated(key)) && !field.touches_colon;
        is_one_word && (is_enclosed || !is_remark)
    }

    /// Whether what the grammar takes for a comment may be data: a value that lacks its quotes, as
    /// `#1,Kim` and `#fff: white` do, rows that are left out, a missing field, or the rest of the string
    /// above it.
    fn comment_may_be_data(&self, at: usize) -> bool {
        let line = &self.table.lines[at];
        let comment = self.table.text(line.content);
        let text = comment.trim_start_matches('#');
        let is_continued_by_comment = |above: &Line| {
            let has_value = above.field().is_some_and(|field| !field.value.is_empty());
            has_value && !above.is_item && line.margin() > above.margin()
        };
        // A heading may start another list or object.
        let is_heading = comment.starts_with("##");
        !text.is_empty() && !text.starts_with(' ')
            || is_heading && (self.values.contains(&at) || text.contains(": "))
            || line.role != Role::Free
                && (has_cells(text) || text.contains("...") || text.contains('…'))
            || self.target.misses_field(text)
            || self.target.misses_field_before(&[':', '='], text)
            || self.target.root != RootForm::Map
                && self.table.lines[..at].last().is_some_and(is_continued_by_comment)
    }

    /// The repair for a line that is not prose, if it needs one.
    fn line(&self, at: usize) -> Option<Repair<'de>> {
        match (self.statuses[at], self.table.lines[at].kind) {
            (_, Kind::Blank) => None,
            // An indented line after the data may be one more row, although it starts with `<think>`.
            (LineStatus::Reasoning, Kind::Tag) => {
                let may_be_row = at >= self.values.end && self.is_indented(at);
                (self.values.contains(&at) || may_be_row).then_some(Repair::UnclearTag)
            }
            (LineStatus::Tag(kind, name), _) => Some(self.tag(at, kind, name)),
            (LineStatus::Pending, Kind::Comment) => {
                self.comment_may_be_data(at).then_some(Repair::CommentMayBeData)
            }
            (LineStatus::Pending, _) => Some(Repair::ProseLikeData),
            _ => None,
        }
    }

    /// The repair for dropping the tag in line `at`.
    fn tag(&self, at: usize, kind: MarkKind, name: &str) -> Repair<'de> {
        let (target, enclosed) = (self.target, &self.enclosure.enclosed);
        if self.values.contains(&at) {
            return Repair::UnclearTag;
        }
        let tag = self.table.lines[at].content;
        let last = self.table.lines[self.values.clone()].last();
        let touches_data = last.is_some_and(|last| last.whole.end == tag.start);
        if kind == MarkKind::EndToken {
            let may_end_string = touches_data && target.last_value != LastValue::Closed;
            return if may_end_string { Repair::TokenInString } else { Repair::EndToken };
        }
        let (text, is_after_data) = (self.table.text(tag), at >= self.values.end);
        let is_around = enclosed.start == at || enclosed.end == at + 1;
        let is_indented = is_after_data && !touches_data && self.is_indented(at);
        let follows_string =
            is_after_data && enclosed.contains(&at) && target.last_value == LastValue::BareString;
        let may_be_data = if kind == MarkKind::Tag(Side::Closing) {
            // `<b>bold</b>` may be the whole of a string.
            let ends_root = touches_data && follows_string && target.root == RootForm::Scalar;
            ends_root && !is_answer_name(name) || is_indented && !is_around
        } else {
            is_indented
                || follows_string && !text.starts_with("<|")
                || !is_around && (target.misses_field(name) || text.ends_with("\"/>"))
        };
        if may_be_data { Repair::UnclearTag } else { Repair::Tag }
    }
}

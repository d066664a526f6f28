//! Judges the text that was dropped around the data.
//!
//! A line is harmless only if something shows that it is no data: it reads like a sentence, the
//! model has set the data apart from it with a fence or tags, or the target has no place for it.

use core::ops::Range;

use super::{Enclosure, Fate, LastValue, Repair, Root, Target, is_row_in_disguise};
use crate::common::scan::Span;
use crate::toon::reply::lines::{
    Field, KeyStyle, Kind, Line, LineTable, Look, is_remark, starts_with_entry,
};
use crate::toon::reply::tokens::{has_cells, is_word};

/// A dropped line, and where it stands.
struct Dropped<'a> {
    table: &'a LineTable<'a>,
    target: &'a Target,
    line: &'a Line,
    /// Whether a fence or a pair of tags sets the data apart from it.
    is_apart: bool,
    is_after_data: bool,
    is_right_above_data: bool,
    /// Whether a line of prose, such as `Some notes:`, stands between it and the data.
    is_introduced: bool,
}

/// The repair for a `run` of dropped lines. It points at the first paragraph that may be data, if any is.
pub fn judge<'de>(
    table: &LineTable,
    run: Range<usize>,
    fates: &[Fate],
    enclosure: &Enclosure,
    target: &Target,
) -> Option<(Repair<'de>, Span)> {
    let (mut whole, mut doubt, mut is_introduced) = (None::<Span>, None, false);
    let mut paragraph = None;
    for at in run {
        let line = &table.lines[at];
        let (is_apart, is_after_data) = (!enclosure.near.contains(&at), at >= enclosure.data.end);
        let is_right_above_data = at + 1 == enclosure.data.start;
        let dropped = Dropped {
            table,
            target,
            line,
            is_apart,
            is_after_data,
            is_right_above_data,
            is_introduced,
        };
        let repair = match line.kind {
            Kind::Blank => {
                paragraph = None;
                continue;
            }
            Kind::Comment if is_row_in_disguise(line.role, table.text(line.content)) => {
                Some(Repair::CommentInPlaceOfRow)
            }
            // A comment in TOON is no repair.
            Kind::Comment if whole.is_none() && !is_apart => continue,
            Kind::Fence => None,
            _ if fates[at] == Fate::Prose && !dropped.is_no_data() => Some(Repair::ProseMayBeData),
            _ => dropped.may_continue_value().then_some(Repair::ProseMayContinue),
        };
        let start = *paragraph.get_or_insert(line.content.start);
        doubt = doubt.or(repair.map(|repair| (repair, line.content.from(start))));
        whole = Some(whole.unwrap_or(line.content).until(line.content.end));
        is_introduced |= !line.is_item && line.look != Look::Fragment;
    }
    doubt.or(whole.map(|whole| (Repair::Prose, whole)))
}

impl Dropped<'_> {
    fn may_continue_value(&self) -> bool {
        self.is_after_data && !self.is_apart && self.target.last_value == LastValue::BareString
    }

    fn is_no_data(&self) -> bool {
        if self.subject().is_some_and(|subject| self.target.missing_field(subject).is_some()) {
            return false;
        }
        let text = self.table.text(self.line.body);
        match self.line.kind {
            Kind::Comment => true,
            Kind::Header(_) | Kind::Json => false,
            _ if self.line.is_item && !self.is_bullet_point() => false,
            // Neither `https://…` nor `at 10:30` is a field.
            Kind::Field(field)
                if !field.is_tight
                    || is_word(self.table.text(field.key)) && !text.contains("://") =>
            {
                self.is_no_field(field)
            }
            Kind::BadHeader if self.line.look == Look::Data => false,
            _ if !text.contains(char::is_alphanumeric)
                || is_remark(text) && text.split(' ').nth(2).is_some() =>
            {
                true
            }
            _ if has_cells(text) => self.is_apart && !self.is_after_data && self.is_introduced,
            _ => self.is_apart || self.line.is_item || self.line.look == Look::Sentence,
        }
    }

    /// What the line is about, if it says so first: `score` in `score: 4`, `Score is 4.` or `## Score`.
    fn subject(&self) -> Option<&str> {
        let text = self.table.text(self.line.body);
        let verb =
            ["=", " is ", " are ", " - ", " – "].iter().filter_map(|verb| text.find(verb)).min();
        let is_heading = text.starts_with(['#', '*']);
        self.table.key(self.line).or(verb.map(|verb| &text[..verb])).or(is_heading.then_some(text))
    }

    /// Whether a line with a hyphen belongs to the prose, and is no item that the data has lost.
    fn is_bullet_point(&self) -> bool {
        match (self.is_apart, self.is_after_data) {
            (true, true) => {
                self.is_introduced
                    || self.line.margin() == 0
                        && self.table.text(self.line.body).split(' ').nth(3).is_some()
            }
            (true, false) => true,
            (false, true) => false,
            (false, false) => self.is_introduced && self.target.root != Root::List,
        }
    }

    /// Whether a line with a colon is a label or a remark.
    fn is_no_field(&self, field: Field) -> bool {
        let (key, value) = (self.table.text(field.key), self.table.text(field.value));
        let value = value.trim_start_matches(['*', ' ']);
        let words = value.split_whitespace().take(3).count();
        let is_plain = field.style == KeyStyle::Plain && !self.line.is_item;
        let is_foreign = !self.target.may_want(key);
        match field.style {
            _ if field.header.is_some()
                || starts_with_entry(value) && !value.starts_with(char::is_uppercase) =>
            {
                false
            }
            // For a target that takes any key, `Note:` right above the data may be an empty object.
            _ if value.is_empty() => {
                let may_be_field =
                    field.is_regular() && self.is_right_above_data && self.target.root == Root::Map;
                self.is_apart || !is_plain && !may_be_field
            }
            _ if is_plain => false,
            KeyStyle::Clause if self.is_apart || words > 1 => true,
            _ if self.is_apart => is_foreign || words > 2,
            _ => is_foreign && !self.target.has_room(),
        }
    }
}

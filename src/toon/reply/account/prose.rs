//! Decides whether the text that was dropped around the data may have been data too.
//!
//! It takes a run of dropped lines, and gives the repair to report for it. A line is safe to drop only
//! if something shows that it is not data: it reads like a sentence, a fence or tags separate it from
//! the data, or the target type has no place for it.
//!
//! A *repair* is a departure from TOON that the reader accepts and reports.

use core::ops::Range;

use super::{
    Enclosure, LastValue, LineStatus, Repair, RootForm, Target, comment_may_be_data,
    names_missing_field,
};
use crate::common::scan::Span;
use crate::toon::reply::lines::{
    Field, KeyStyle, Kind, Line, LineTable, Look, ends_like_sentence, starts_with_entry,
};
use crate::toon::reply::names::undecorated;
use crate::toon::reply::tokens::{has_cells, is_as_short_as_key, is_word, keys_inside};

/// A dropped line, and where it stands.
struct Dropped<'a> {
    table: &'a LineTable<'a>,
    target: &'a Target<'a>,
    line: &'a Line,
    /// Whether a fence or a pair of tags sets the data apart from it.
    is_apart: bool,
    is_after_data: bool,
    is_right_above_data: bool,
    /// Whether a line of prose, such as `Some notes:`, comes before it in the same run of dropped lines.
    is_introduced: bool,
}

/// The repair for a `run` of dropped lines. If a line may be data, the repair is doubtful and points at
/// the first such line's paragraph, up to that line. Otherwise it covers the whole run.
pub fn judge<'de>(
    table: &LineTable,
    run: Range<usize>,
    statuses: &[LineStatus],
    enclosure: &Enclosure,
    target: &Target,
) -> Option<(Repair<'de>, Span)> {
    let (mut whole, mut doubt, mut is_introduced) = (None::<Span>, None, false);
    let data_margin = table.lines.get(enclosure.data.start).map_or(0, Line::margin);
    let mut paragraph = None;
    for at in run {
        let line = &table.lines[at];
        let (is_apart, is_after_data) =
            (!enclosure.enclosed.contains(&at), at >= enclosure.data.end);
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
            Kind::Comment
                if statuses[at] == LineStatus::Prose
                    && !is_apart
                    && comment_may_be_data(table, at, target) =>
            {
                Some(Repair::CommentMayBeData)
            }
            // An indented line right after the data may have been meant as part of it.
            _ if is_after_data
                && !is_introduced
                && line.margin() > data_margin
                && (is_apart || line.has_content()) =>
            {
                Some(Repair::ProseMayBeData)
            }
            // TOON allows comments, so dropping one next to the data is not a repair.
            Kind::Comment if whole.is_none() && !is_apart => continue,
            Kind::Fence => None,
            _ if statuses[at] == LineStatus::Prose && !dropped.is_no_data() => {
                Some(Repair::ProseMayBeData)
            }
            // A table's header is data, whatever the label of its fence says.
            _ if table.header(line).is_some_and(|header| header.columns.is_some()) => {
                Some(Repair::ProseMayBeData)
            }
            _ => dropped.may_continue_value().then_some(Repair::ProseMayContinue),
        };
        let start = *paragraph.get_or_insert(line.content.start);
        doubt = doubt.or(repair.map(|repair| (repair, line.content.from(start))));
        whole = Some(whole.unwrap_or(line.content).until(line.content.end));
        is_introduced |= !line.is_item && line.look != Look::Fragment;
        // Lines in a fence that could hold TOON are not bullet points of the prose above it.
        is_introduced &= !matches!((line.kind, statuses[at]), (Kind::Fence, LineStatus::Prose));
    }
    doubt.or(whole.map(|whole| (Repair::Prose, whole)))
}

impl Dropped<'_> {
    /// Whether the line may be the rest of an unquoted string that ends the data.
    fn may_continue_value(&self) -> bool {
        self.is_after_data && !self.is_apart && self.target.last_value == LastValue::BareString
    }

    /// Whether something shows that the line is not data.
    fn is_no_data(&self) -> bool {
        let text = self.table.text(self.line.body);
        // A line right after the data may have been meant as part of it, unless it is a sentence.
        let is_stray = self.is_after_data && !self.is_introduced;
        match self.line.kind {
            _ if self.sets_missing_field()
                || self.may_add_elements()
                || self.may_correct_field() =>
            {
                false
            }
            Kind::Comment => true,
            Kind::Header(_) | Kind::Json => false,
            _ if self.line.is_item && !self.is_bullet_point() => false,
            // Neither `https://…` nor `at 10:30` is a field.
            Kind::Field(field)
                if !field.touches_colon
                    || is_word(self.table.text(field.key)) && !text.contains("://") =>
            {
                self.is_no_field(field)
            }
            Kind::BadHeader if text.ends_with("}:") || text.contains("]:") => false,
            _ if !text.contains(char::is_alphanumeric) => true,
            _ if self.is_apart && !is_stray && is_greeting(text) => true,
            _ if has_cells(text) && !is_sentence_with_numbers(text) => {
                self.is_apart && !self.is_after_data && self.is_introduced
            }
            // `Anna Berg, 22` starts as a sentence does, but does not end as one.
            _ if is_stray
                && !self.is_apart
                && text.ends_with(|c: char| c.is_alphanumeric() || c == '"') =>
            {
                false
            }
            _ if self.line.is_item
                || self.line.look == Look::Sentence
                || ends_like_sentence(text) =>
            {
                true
            }
            _ => {
                self.is_apart
                    && (!is_stray
                        || text.starts_with(char::is_uppercase)
                            && text.chars().all(|c| c.is_alphabetic() || c == ' '))
            }
        }
    }

    /// Whether the line gives a missing field a value, whatever stands before the key, as in
    /// `- [x] Due date: Friday`.
    fn sets_missing_field(&self) -> bool {
        let text = self.table.text(self.line.body);
        if self.target.missing.is_empty() {
            return false;
        }
        if self.subject().is_some_and(|subject| self.target.missing_field(subject).is_some()) {
            return true;
        }
        if text.starts_with('#') {
            return names_missing_field(text, self.target);
        }
        // Above the data, `Here are the steps:` announces that data. Below it, the line announces more.
        let text = if self.is_after_data { text } else { text.trim_end_matches([':', '*', '_']) };
        let key = text.split_once(':').map(|(key, _)| key).filter(|key| is_as_short_as_key(key));
        // In `**Age** → 34`, and in a line of just `Age`, the name needs no colon.
        let mut phrases = text.split(|c: char| !c.is_alphanumeric() && !" _-".contains(c));
        let first_phrase = phrases.find(|phrase| phrase.contains(char::is_alphanumeric));
        key.is_some_and(|key| self.target.may_stand_for_missing_field(key))
            || first_phrase.is_some_and(|phrase| self.target.missing_field(phrase).is_some())
            || self.target.misses_field_in(text)
    }

    /// Whether a line after the data may add to a list in it. A label such as `Remaining steps:` may, if
    /// it names a field. If the root is a list, so may a line that sets a field. A line such as
    /// `Blue ink, 1` may be one more row.
    fn may_add_elements(&self) -> bool {
        let (text, is_list) = (self.table.text(self.line.body), self.target.root == RootForm::List);
        self.is_after_data
            && match self.line.field() {
                Some(field) => {
                    (is_list || field.value.is_empty())
                        && self.target.has_field_in(self.table.text(field.key))
                }
                None => {
                    (is_list || self.target.has_rows)
                        && text.contains(',')
                        && text.ends_with(char::is_alphanumeric)
                }
            }
    }

    /// Whether a line after the data sets a field under its exact name behind a label, as
    /// `Correction: age: 35` does.
    fn may_correct_field(&self) -> bool {
        let mut keys = keys_inside(self.table.text(self.line.body)).skip(1);
        self.is_after_data && keys.any(|(_, key)| self.target.fields.contains(key))
    }

    /// The word that the line is about, if it starts with one: `score` in `score: 4`, `Score is 4.` or
    /// `## Score`.
    fn subject(&self) -> Option<&str> {
        let text = self.table.text(self.line.body);
        let verb =
            ["=", " is ", " are ", " - ", " – "].iter().filter_map(|verb| text.find(verb)).min();
        let is_heading = text.starts_with(['#', '*']);
        self.table.key(self.line).or(verb.map(|verb| &text[..verb])).or(is_heading.then_some(text))
    }

    /// Whether a line with a hyphen is a bullet point of the prose, and not a list item of the data.
    fn is_bullet_point(&self) -> bool {
        match (self.is_apart, self.is_after_data) {
            (true, true)
                if self.target.root == RootForm::List
                    && !ends_like_sentence(self.table.text(self.line.body)) =>
            {
                false
            }
            (true, true) => {
                self.is_introduced
                    || self.line.margin() == 0
                        && self.table.text(self.line.body).split(' ').nth(3).is_some()
            }
            (true, false) => true,
            (false, true) => false,
            (false, false) => self.is_introduced && self.target.root != RootForm::List,
        }
    }

    /// Whether a line with a colon is a label or a remark, such as `Result:`, and not a field of the
    /// data.
    fn is_no_field(&self, field: Field) -> bool {
        let (key, value) = (undecorated(self.table.text(field.key)), self.table.text(field.value));
        let value = value.trim_start_matches(['*', ' ']);
        // A bullet point such as `- city: the capital` explains a field.
        let is_lowercase = field.style == KeyStyle::Plain
            || key.starts_with(char::is_lowercase) && field.style != KeyStyle::Clause;
        let is_plain = is_lowercase && !self.line.is_item;
        if value.is_empty() {
            // For a target type that takes any key, `Note:` right above the data may be an empty object.
            let may_be_field =
                field.is_regular() && self.is_right_above_data && self.target.root == RootForm::Map;
            return if is_plain {
                self.is_apart && !self.is_after_data
            } else {
                self.is_apart || !may_be_field
            };
        }
        let holds_field = field.header.is_some()
            || starts_with_entry(value) && !value.starts_with(char::is_uppercase);
        if is_plain || holds_field || self.target.resembles_missing_field(key) {
            return false;
        }
        let is_sentence =
            value.split_whitespace().nth(2).is_some() && !value.starts_with(['"', '[']);
        let has_no_place = !self.target.may_want(key) && !self.target.has_room();
        // A map takes any key, even `Reason for the delay`.
        let is_clause = field.style == KeyStyle::Clause && self.target.root != RootForm::Map;
        has_no_place || is_sentence && (self.is_apart || is_clause)
    }
}

/// Whether `text` is words and a final comma, as `Hi there,` is. That comma separates no cells.
fn is_greeting(text: &str) -> bool {
    text.strip_suffix(',').is_some_and(|words| words.chars().all(|c| c.is_alphabetic() || c == ' '))
}

/// Whether `text` is a sentence in which each comma has a space after it or is in a number like `1,000`.
fn is_sentence_with_numbers(text: &str) -> bool {
    let is_in_sentence = |(at, _): (usize, &str)| {
        matches!(text.as_bytes()[at - 1..], [_, _, b' ', ..] | [b'0'..=b'9', _, b'0'..=b'9', ..])
    };
    ends_like_sentence(text)
        && !text.starts_with(',')
        && !text.contains(['|', '\t'])
        && text.match_indices(',').all(is_in_sentence)
}

//! An array's header, its count, and the values on the header's own line.

use super::layout::{Placed, note_character};
use super::list::Hyphens;
use super::{Mender, Place};
use crate::Result;
use crate::common::scan::{Span, find_unquoted};
use crate::error::Excerpt;
use crate::error::invisible::is_invisible;
use crate::notice::NoticeKind;
use crate::toon::Delimiter;
use crate::toon::reply::heading::Heading;
use crate::toon::reply::lines::is_item;
use crate::toon::reply::look::is_remark;
use crate::toon::reply::tokens::{
    APOSTROPHES, Commas, Items, cells, in_apostrophes, in_brackets, is_comment,
};
use crate::toon::syntax::faults::{blank_line_in_array, count_mismatch};
use crate::toon::syntax::header::malformed;

impl Mender<'_, '_> {
    /// Mends an array or keyed table whose header's line has been taken and whose key is copied.
    pub(super) fn array(&mut self, mut heading: Heading, place: Place) -> Result<()> {
        let has_lines = heading.fields.is_some() || self.peek_below(place.column).is_some();
        if has_lines && is_comment(heading.values.of(self.reply)) {
            self.note_comment(heading.values);
            heading.values.start = heading.values.end;
        }
        if heading.fields.is_none() && heading.values.is_empty() && heading.count != Some(0) {
            heading = self.with_fields_below(heading);
        }
        if heading.fields.is_some() && !heading.values.is_empty() {
            return Err(malformed("a table's rows start on the next line", heading.values));
        }
        self.write_header(heading);
        self.previous = None;

        let is_inline = !heading.values.is_empty() && heading.values.of(self.reply) != "[";
        let (count, noun) = match heading.fields {
            Some(fields) => {
                (self.nested(heading.line, |mender| mender.rows(heading, fields, place))?, "row")
            }
            None if is_inline => (self.inline(heading.values, heading, place), "value"),
            None if heading.values.is_empty() => {
                (self.nested(heading.line, |mender| mender.list(heading, place))?, "item")
            }
            None => (self.nested(heading.line, |mender| mender.json_items(place))?, "item"),
        };
        self.check_count(heading, count, noun, !is_inline && self.is_at_growing_end());
        Ok(())
    }

    /// Takes the next line if it is a field list that has slipped away from `heading`.
    fn with_fields_below(&mut self, heading: Heading) -> Heading {
        let next = self.peek().filter(|line| line.text().starts_with('{'));
        let Some(below) = next.and_then(|line| self.keyless_heading(line.span())) else {
            return heading;
        };
        self.take();
        Heading { fields: below.fields, delimiter: below.delimiter, is_valid: false, ..heading }
    }

    fn write_header(&mut self, heading: Heading) {
        let Heading { line, key, delimiter, .. } = heading;
        if !heading.is_valid {
            let repair = match heading.count {
                Some(_) => "read a header that is misplaced or misspelled",
                None => "read a header that has no count",
            };
            self.note(NoticeKind::Header, true, line, format_args!("{repair}"));
        }
        self.out.delimiter.get_or_insert(delimiter);
        let mark = match delimiter {
            Delimiter::Comma => "]",
            Delimiter::Tab => "\t]",
            Delimiter::Pipe => "|]",
        };
        self.out.insert(&["[0", if heading.is_keyed { ":" } else { "" }, mark].concat(), key.end);
        heading.fields.into_iter().for_each(|fields| self.copy_fields(fields));
        self.out.insert(":", heading.values.start);
    }

    /// Copies a field list without the invisible characters before its bare names.
    fn copy_fields(&mut self, fields: Span) {
        let (mut rest, mut start) = (fields, fields.start);
        while start < fields.end {
            start = fields.end.min(find_unquoted(self.reply, fields.from(start), *b"{,|\t\"") + 1);
            let name = fields.from(start).trim_start_spaces(self.reply);
            let text = name.of(self.reply);
            if let Some(first) = text.chars().next().filter(|&c| is_invisible(c)) {
                self.out.copy(rest.until(name.start));
                rest.start = name.end - text.trim_start_matches(is_invisible).len();
                note_character(first, true, name.until(rest.start), self.notices);
            }
        }
        self.out.copy(rest);
    }

    fn check_count(&mut self, heading: Heading, found: usize, noun: &str, may_grow: bool) {
        match heading.count {
            Some(declared) if found > declared || found < declared && !may_grow => {
                let mismatch = || count_mismatch(declared, found, noun);
                self.note_with(NoticeKind::Count, false, heading.line, mismatch);
            }
            None if found == 0 && !may_grow => {
                self.note(
                    NoticeKind::Count,
                    false,
                    heading.line,
                    format_args!("the header has neither a count nor any {noun}s"),
                );
            }
            _ => {}
        }
    }

    fn list(&mut self, heading: Heading, place: Place) -> Result<usize> {
        match self.items(place, Hyphens::Toon)? {
            0 => self.bare_items(place, Some(heading)),
            count => Ok(count),
        }
    }

    /// Mends values that share a line, and counts them.
    pub(super) fn inline(&mut self, values: Span, heading: Heading, place: Place) -> usize {
        let (reply, delimiter) = (self.reply, heading.delimiter.byte());
        if let Some(inside) = in_brackets(reply, values) {
            let is_used = cells(reply, inside, delimiter).nth(1).is_some();
            let items = Items::new(inside, if is_used { delimiter } else { b',' });
            return self.bracketed(values, items, delimiter, place);
        }
        let values = self.without_comment(values, cells(reply, values, delimiter));
        self.out.insert(" ", values.start);
        self.out.copy(values);

        let count = cells(reply, values, delimiter).count();
        let mut commas = Commas::default();
        if heading.delimiter == Delimiter::Comma {
            commas.watch(reply, cells(reply, values, delimiter));
        }
        self.check_commas(&commas, heading.count.is_some());
        let has_other = |other: Delimiter| cells(reply, values, other.byte()).nth(1).is_some();
        if heading.count.is_none() && count == 1 && Delimiter::ALL.into_iter().any(has_other) {
            self.note(
                NoticeKind::OtherDelimiter,
                false,
                values,
                format_args!("read as one value, but it may use another delimiter"),
            );
        }
        count
    }

    /// Mends `[a, b]` after a header.
    fn bracketed(&mut self, whole: Span, items: Items, delimiter: u8, place: Place) -> usize {
        let (reply, items) = (self.reply, items.iter(self.reply));
        let count = items.clone().count();
        // One value in brackets may as well be a string that has them.
        let is_certain = count != 1 || whole.of(reply).starts_with("[\"");
        self.note(NoticeKind::List, is_certain, whole, format_args!("read a list in brackets"));
        let mut commas = Commas::default();
        commas.watch(reply, items.clone());
        self.check_commas(&commas, true);

        let has_lists = items.clone().any(|item| in_brackets(reply, item).is_some());
        for (index, item) in items.enumerate() {
            if has_lists {
                self.out.begin_line(place.depth + 1);
                self.out.insert("- ", item.start);
            } else {
                let separator = char::from(if index == 0 { b' ' } else { delimiter });
                self.out.insert(separator.encode_utf8(&mut [0]), item.start);
            }
            self.json_item(item);
        }
        count
    }

    /// Copies an item from between brackets, where Python quotes a string with apostrophes.
    pub(super) fn json_item(&mut self, item: Span) {
        match in_apostrophes(self.reply, item) {
            Some(content) => {
                self.note(NoticeKind::List, false, item, format_args!("{APOSTROPHES}"));
                self.quote(content);
            }
            None => self.out.copy(item),
        }
    }

    /// Copies text that has nothing to escape, between quotes.
    pub(super) fn quote(&mut self, content: Span) {
        self.out.insert("\"", content.start);
        self.out.copy(content);
        self.out.insert("\"", content.end);
    }

    pub(super) fn check_commas(&mut self, commas: &Commas, is_counted: bool) {
        if let Some(pair) = commas.suspect(is_counted) {
            let text = Excerpt(pair.of(self.reply));
            self.note(
                NoticeKind::UnquotedValue,
                false,
                pair,
                format_args!(
                    "read {text:?} as two values, but it may be one that lacks its quotes"
                ),
            );
        }
    }

    /// Whether `line` is where version 1 has the content of an array on a hyphen's line.
    pub(super) fn is_version_1_layout(&self, line: Placed, place: Place) -> bool {
        let is_on_hyphen = self.list_column.is_some_and(|list| list + self.step == place.column);
        self.spec.shares_item_depth() && is_on_hyphen && line.column == place.column
    }

    /// Takes the line of an array's element number `index`. With no count to miss it by, a comment
    /// above it may be an element whose first character is `#`.
    pub(super) fn take_element(&mut self, line: Placed, index: usize, is_counted: bool) {
        self.check_element(line, index);
        self.take();
        if let Some(blank) = line.blank_above.filter(|_| index > 0 && self.spec.checks_layout()) {
            self.note_with(NoticeKind::BlankLine, true, blank, blank_line_in_array);
        }
        if !is_counted {
            self.check_comment(line.comment_above);
        }
    }

    /// Doubts a line that may be more than an element, or none at all.
    fn check_element(&mut self, line: Placed, index: usize) {
        let text = line.text();
        let is_first_remark =
            || is_remark(text) && self.previous.is_some_and(|above| !is_remark(above.text()));
        if text.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
            self.note(
                NoticeKind::UnquotedValue,
                false,
                line.span(),
                format_args!("kept a hyphen that may be a bullet"),
            );
        } else if index > 0 && line.column == 0 && !is_item(text) && is_first_remark() {
            self.note(
                NoticeKind::Prose,
                false,
                line.span(),
                format_args!("read as an element, but it may be prose"),
            );
        }
    }

    pub(super) fn check_comment(&mut self, comment: Option<Span>) {
        if let Some(comment) = comment.filter(|comment| !comment.of(self.reply).starts_with("# ")) {
            self.note(
                NoticeKind::Comment,
                false,
                comment,
                format_args!("read as a comment, but it may be data that lacks its quotes"),
            );
        }
    }
}

//! Adds an array to the outline, starting from its header, and checks its count.
//!
//! Values on the header's own line, as in `tags[2]: a,b`, are read here. Rows and items on the lines
//! below are left to `table`, `list` and `unmarked`.

use super::layout::PlacedLine;
use super::list::Hyphens;
use super::{ArrayForm, Builder, Name, ObjectForm, Value};
use crate::Result;
use crate::common::scan::Span;
use crate::toon::Delimiter;
use crate::toon::reply::account::Repair;
use crate::toon::reply::lines::{Header, Line, Role};
use crate::toon::reply::tokens::{
    Confirmation, Items, cells, has_other_separator, in_apostrophes, in_brackets, is_comment,
    suspect_comma,
};

/// Whether the values on a header's line are not as many as it declares.
pub fn has_wrong_count(reply: &str, header: Header) -> bool {
    header.columns.is_none()
        && header.count != Some(cells(reply, header.values, header.delimiter).count())
}

impl<'a, 'de> Builder<'a, 'de> {
    /// Adds an array or keyed table whose header has been taken. Its key stands in `column`.
    pub(super) fn array(&mut self, name: Name, mut header: Header, column: usize) -> Result<()> {
        let has_lines = header.columns.is_some() || self.peek_below(column).is_some();
        if has_lines && is_comment(self.text(header.values)) {
            self.note_comment(header.values);
            header.values.start = header.values.end;
        }
        if header.columns.is_none() && header.values.is_empty() && header.count != Some(0) {
            header = self.with_columns_below(header);
        }
        if !header.is_valid {
            let repair = header.count.map_or(Repair::HeaderWithoutCount, |_| Repair::LooseHeader);
            self.note(repair, header.span);
        }
        self.outline.delimiter.get_or_insert(header.delimiter);

        let is_inline = header.columns.is_none() && !matches!(self.text(header.values), "" | "[");
        let value = match (header.is_keyed, header.has_brackets) {
            (true, _) => Value::Object(ObjectForm::Fields),
            (false, true) => Value::Array(ArrayForm::Plain),
            (false, false) => Value::Array(ArrayForm::WithoutBrackets),
        };
        let node = self.outline.nodes.len();
        let (found, noun) =
            self.container(name, header.span, value, |builder| match header.columns {
                Some(columns) => Ok((builder.table_content(header, columns, column)?, "row")),
                None if is_inline => Ok((builder.inline(header.values, header), "value")),
                None if header.values.is_empty() => Ok((builder.list(header, column)?, "item")),
                None => Ok((builder.json_items()?, "item")),
            })?;
        self.outline.nodes[node].is_growing &= !is_inline;

        self.outline.ends_in_open_list |= header.count.is_none() && self.lines.is_empty();

        let may_grow = self.outline.nodes[node].is_growing;
        match header.count {
            Some(declared) if found > declared || found < declared && !may_grow => {
                self.note(Repair::WrongCount(declared, found, noun), header.span);
            }
            None if found == 0 && !may_grow => self.note(Repair::UnclearHeader, header.span),
            _ => {}
        }
        Ok(())
    }

    /// If the next line is `{name,age}:`, takes it and gives `header` with those columns.
    fn with_columns_below(&mut self, header: Header) -> Header {
        let below = self.peek().and_then(|line| self.keyless_header(&line));
        let Some(Header { columns, delimiter, .. }) = below.filter(|below| !below.has_brackets)
        else {
            return header;
        };
        self.take();
        Header { columns, delimiter, is_valid: false, ..header }
    }

    /// Adds the items below a header, with or without hyphens, and counts them.
    pub(super) fn list(&mut self, header: Header, column: usize) -> Result<usize> {
        match self.items(column, Hyphens::Toon)? {
            0 => self.unmarked_items(column, Some(header)),
            count => Ok(count),
        }
    }

    /// The header of the next line in `column`, if it has the same key as `header` and the next number:
    /// `steps[2]` after `steps[1]`.
    fn next_index(&self, header: Header, column: usize) -> Option<Header> {
        let line = self
            .lines
            .iter()
            .find(|line| line.column <= column)
            .filter(|line| line.column == column && !line.is_item)?;
        let next = self.table.header(line).filter(|next| next.columns.is_none())?;
        let follows = next.count.is_some() && next.count == header.count?.checked_add(1);
        (follows && self.text(next.key) == self.text(header.key)).then_some(next)
    }

    /// Whether `header` is `steps[0]` or `steps[1]`, and the same key comes again with the next number.
    pub(super) fn starts_indexes(&self, header: Header, column: usize) -> bool {
        matches!(header.count, Some(0 | 1))
            && header.columns.is_none()
            && self.next_index(header, column).is_some()
    }

    /// Adds `steps[1]: wash`, `steps[2]: dry` and so on as one array. The first line has been taken.
    pub(super) fn indexed(&mut self, name: Name, first: Header, column: usize) -> Result<()> {
        self.note(Repair::LooseHeader, first.span);
        self.container(name, first.span, Value::Array(ArrayForm::Plain), |builder| {
            let mut header = first;
            for index in 0.. {
                if header.values.is_empty() {
                    builder.note(Repair::UnclearHeader, header.span);
                    builder.below_key(Name::Element(index), header.span, header.key, column)?;
                } else {
                    if index > 0
                        && !has_wrong_count(builder.reply, header)
                        && header.count != Some(1)
                        || builder.has_tight_cells(header)
                    {
                        builder.note(Repair::UnclearHeader, header.span);
                    }
                    builder.scalar(Name::Element(index), header.values)?;
                }
                let next = builder
                    .peek()
                    .filter(|line| line.column == column)
                    .and_then(|_| builder.next_index(header, column));
                let Some(next) = next else { break };
                builder.take();
                header = next;
            }
            builder.outline.ends_in_open_list |= builder.lines.is_empty();
            Ok(())
        })
    }

    /// Whether the values of a header are written as `a,b`, with no space after a comma.
    fn has_tight_cells(&self, header: Header) -> bool {
        let values = cells(self.reply, header.values, header.delimiter);
        values.clone().zip(values.skip(1)).any(|(left, right)| right.start == left.end + 1)
    }

    /// Adds values that share a line, and counts them.
    pub(super) fn inline(&mut self, values: Span, header: Header) -> usize {
        let reply = self.reply;
        if let Some(inside) = in_brackets(self.text(values)) {
            return self.bracketed(
                values,
                Span::new(values.start + inside.start, values.start + inside.end),
                header.delimiter,
            );
        }
        let values = self.without_comment(values, cells(reply, values, header.delimiter));
        let count_with = |delimiter| cells(reply, values, delimiter).count();
        let other = Delimiter::ALL
            .into_iter()
            .filter(|_| count_with(header.delimiter) == 1)
            .find(|&other| count_with(other) > 1);
        let delimiter = match (other, header.count) {
            (Some(other), Some(declared)) if declared == count_with(other) => {
                self.note(Repair::OtherDelimiter, values);
                other
            }
            (_, None)
                if other.is_some()
                    || count_with(header.delimiter) == 1
                        && has_other_separator(self.text(values)) =>
            {
                self.note(Repair::UnclearDelimiter, values);
                header.delimiter
            }
            _ => header.delimiter,
        };
        if delimiter == Delimiter::Comma {
            let confirmation = header.count.map_or(Confirmation::Nothing, |_| Confirmation::Count);
            self.doubt_commas(suspect_comma(reply, cells(reply, values, delimiter), confirmation));
        }
        cells(reply, values, delimiter)
            .enumerate()
            .map(|(index, value)| self.token(Name::Element(index), value))
            .count()
    }

    /// Adds the items of `[a, b]` after a header, and counts them.
    fn bracketed(&mut self, whole: Span, inside: Span, delimiter: Delimiter) -> usize {
        let is_used = cells(self.reply, inside, delimiter).nth(1).is_some();
        let items =
            Items::new(inside, if is_used { delimiter } else { Delimiter::Comma }).iter(self.reply);
        let count = items.clone().count();
        // One value in brackets may as well be a string that has them.
        let may_be_string = count == 1 && !self.text(whole).starts_with("[\"");
        self.note(if may_be_string { Repair::UnclearSplit } else { Repair::Brackets }, whole);
        self.doubt_commas(suspect_comma(self.reply, items.clone(), Confirmation::Brackets));
        items.enumerate().for_each(|(index, item)| self.bracketed_item(index, item));
        count
    }

    /// Adds an item from between brackets, where Python quotes a string with apostrophes.
    pub(super) fn bracketed_item(&mut self, index: usize, item: Span) {
        match in_apostrophes(self.text(item)) {
            Some(content) => {
                self.note(Repair::Decoration, item);
                self.leaf(Name::Element(index), item, Value::Text(content.into()));
            }
            None => self.token(Name::Element(index), item),
        }
    }

    /// Notes a doubtful repair for `suspect`, a pair of values that may be one string with a comma in
    /// it.
    pub(super) fn doubt_commas(&mut self, suspect: Option<Span>) {
        if let Some(pair) = suspect {
            self.note(Repair::UnclearSplit, pair);
        }
    }

    /// Whether `line` is indented as TOON version 1 asks. There, the content of an array whose key is on
    /// a hyphen's line stands in the key's own `column`, and not one level deeper.
    pub(super) fn is_version_1_layout(&self, line: PlacedLine, column: usize) -> bool {
        let is_on_hyphen = self.list_column.is_some_and(|list| list + self.layout.step == column);
        self.table.spec.shares_item_depth() && is_on_hyphen && line.column == column
    }

    /// Takes the next line, which is `line`, as an array's element number `index`. It notes a repair if
    /// the line may be a bullet point, or has a blank line before it.
    pub(super) fn take_element(&mut self, line: PlacedLine, index: usize) {
        let (text, above) = (self.text(line.content), self.previous.filter(|_| index > 0));
        if text.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
            self.note(Repair::Decoration, line.content);
        }
        let between =
            above.map_or(&[][..], |above| &self.table.lines[above.number + 1..line.number]);
        let is_gap = |line: &&Line| line.is_blank() && line.role != Role::InString;
        if let Some(blank) = between.iter().find(is_gap).filter(|_| self.table.spec.checks_layout())
        {
            self.note(Repair::BlankLine, blank.whole);
        }
        self.take();
    }
}

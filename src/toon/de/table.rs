//! A table's columns, parsed once, and the cells of its current row (§9.3).

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;

use super::object::lend;
use super::{Node, Parser, Source};
use crate::common::de::Text;
use crate::common::key::duplicate_key;
use crate::common::key_set::{KeyScope, KeySet};
use crate::common::scan::Span;
use crate::error::Result;
use crate::toon::Delimiter;
use crate::toon::syntax::faults::width_mismatch;
use crate::toon::syntax::header::{Field, Fields, Form, Header};
use crate::toon::syntax::line::{Cells, split_plain_row};
use crate::toon::syntax::{BUDGET_PER_BYTE, expansion_budget, over_budget, token};

#[derive(Default)]
pub struct Table<'de> {
    pub header: Option<Header>,
    pub delimiter: Delimiter,
    /// In depth-first order, after one that stands for the whole row.
    columns: Vec<Column<'de>>,
    /// How many cells a row has.
    pub width: usize,
    /// Whether a name is repeated or dotted, so that columns may merge.
    pub may_merge: bool,
    /// The text of the current row's cells, and each of them.
    pub row: Span,
    cells: Vec<Span>,
    /// The bytes of keys that one row stands for, and that all rows so far did.
    row_expansion: usize,
    pub expanded: usize,
    /// The groups whose field lists are being parsed.
    open_groups: Vec<(usize, KeyScope)>,
    /// The columns whose names their siblings already had, with their tokens.
    repeated: Vec<(usize, Span)>,
}

struct Column<'de> {
    name: Cow<'de, str>,
    offset: usize,
    is_quoted: bool,
    /// The column after this one's descendants.
    end: usize,
    /// The index of a leaf's cell, or [`GROUP`].
    cell: usize,
}

/// The index of no cell.
const GROUP: usize = usize::MAX;

/// The parser's place in a row or nested field group.
pub struct Record {
    current: usize,
    next: usize,
    end: usize,
    /// The offset of the row.
    offset: usize,
}

impl<'de> Table<'de> {
    #[inline(always)]
    pub fn record(&self, column: usize, offset: usize) -> Record {
        Record { current: column, next: column + 1, end: self.columns[column].end, offset }
    }

    /// The name and offset of the column that a record is at.
    #[inline(always)]
    pub fn current_column(&self, record: &Record) -> (Text<'de, '_>, usize) {
        let column = &self.columns[record.current];
        (Text::from(&column.name), column.offset)
    }

    pub fn is_quoted(&self, record: &Record) -> bool {
        self.columns[record.current].is_quoted
    }

    fn reset(&mut self, header: Header, keys: &KeySet) {
        self.columns.clear();
        self.columns.push(Column {
            name: Cow::Borrowed(""),
            offset: 0,
            is_quoted: false,
            end: 0,
            cell: GROUP,
        });
        self.open_groups.push((0, keys.open()));
        self.repeated.clear();
        (self.header, self.delimiter) = (Some(header), header.delimiter);
        (self.width, self.row_expansion, self.row) = (0, 0, Span::default());
    }

    fn add(&mut self, field: Field, name: Text<'de, '_>, base: usize, keys: &mut KeySet<'de>) {
        let id = self.columns.len();
        if self.open_groups.last_mut().is_some_and(|(_, scope)| keys.insert(scope, name).is_err()) {
            self.repeated.push((id, field.name));
        }
        let cell = if field.is_group { GROUP } else { self.width };
        let offset = base + field.name.start;
        self.columns.push(Column {
            name: name.into(),
            offset,
            is_quoted: field.name.len() != name.as_str().len(),
            end: id + 1,
            cell,
        });
        self.row_expansion += name.as_str().len() + 1;
        if field.is_group {
            self.open_groups.push((id, keys.open()));
        } else {
            self.width += 1;
            self.close_groups(field.closes, keys);
        }
    }

    fn close_groups(&mut self, count: usize, keys: &mut KeySet) {
        for (group, scope) in self.open_groups.drain(self.open_groups.len() - count..).rev() {
            self.columns[group].end = self.columns.len();
            keys.close(scope);
        }
    }
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    pub(super) fn read_columns(&mut self, header: Header) -> Result<()> {
        self.table.reset(header, &self.keys);
        if let Err(error) = self.read_fields(header) {
            self.table.close_groups(self.table.open_groups.len(), &mut self.keys);
            return Err(error);
        }
        self.table.cells.resize(self.table.width, Span::default());
        for index in 0..self.table.repeated.len() {
            let (id, token) = self.table.repeated[index];
            self.tolerate(|parser| duplicate_key(&parser.table.columns[id].name).at(token))?;
        }
        let is_dotted = |column: &Column| column.name.contains('.');
        self.table.may_merge = !self.table.repeated.is_empty()
            || self.options.expand_paths && self.table.columns.iter().any(is_dotted);
        Ok(())
    }

    /// Refuses at its header a table whose rows are sure to pass the budget.
    #[inline]
    pub(super) fn check_expansion(&mut self, header: Header, depth: usize) -> Result<()> {
        // The shortest row adds this much to the budget.
        let is_paid_for = self.table.row_expansion <= BUDGET_PER_BYTE * 2 * self.table.width;
        if is_paid_for { Ok(()) } else { self.check_rows_ahead(header, depth) }
    }

    #[cold]
    fn check_rows_ahead(&mut self, header: Header, depth: usize) -> Result<()> {
        let (margin, has_comments) =
            (depth * self.options.indent, self.options.spec.has_v4_syntax());
        let (offset, ahead) = self.source.ahead()?;
        let (mut rows, mut length) = (0_usize, 0);
        for line in ahead.split(|&byte| byte == b'\n') {
            let content = line.trim_ascii_start();
            let has_key_first =
                content.iter().find(|byte| b":,|\t\"".contains(byte)) == Some(&b':');
            if content.is_empty() || has_comments && content.starts_with(b"#") {
            } else if line.len() - content.len() < margin
                || has_key_first != (header.form == Form::Keyed)
            {
                break;
            } else {
                rows += 1;
            }
            length += line.len() + 1;
        }
        let known_len = (offset + length).max(self.source.base() + self.source.text().len());
        let expanded =
            rows.saturating_mul(self.table.row_expansion).saturating_add(self.table.expanded);
        if expanded > expansion_budget(known_len) {
            return Err(self.source.point_at_line(over_budget(), self.offset));
        }
        Ok(())
    }

    fn read_fields(&mut self, header: Header) -> Result<()> {
        let Self { source, options, keys, scratch, table, .. } = self;
        let mut fields = Fields::new(source.text(), header, options.spec);
        while let Some(field) = fields.next()? {
            let content = token::content(source.text(), field.name, options.spec, scratch)?;
            table.add(field, lend(source, scratch, content), source.base(), keys);
        }
        Ok(())
    }

    /// Makes the row on `line` the next value, once it is split.
    #[inline(always)]
    pub(super) fn found_row(&mut self, line: Span, row: Span) -> Result<()> {
        self.found(Node::Record { column: 0 }, line.start);
        self.charge_row(row)
    }

    /// Notes a split row as the current one, and counts the keys that it stands for.
    #[inline(always)]
    pub(super) fn charge_row(&mut self, row: Span) -> Result<()> {
        self.table.row = row;
        self.table.expanded = self.table.expanded.saturating_add(self.table.row_expansion);
        if self.table.expanded > expansion_budget(self.source.base() + self.source.text().len()) {
            return Err(over_budget().at(row));
        }
        Ok(())
    }

    /// Splits a line that can be nothing but a well-formed row, and refuses any other.
    #[inline(always)]
    pub(super) fn splits_plainly(&mut self, row: Span) -> bool {
        let Table { delimiter, cells, .. } = &mut self.table;
        split_plain_row(self.source.text(), row, delimiter.byte(), cells)
    }

    pub(super) fn split_row(&mut self, row: Span) -> Result<()> {
        let text = self.source.text();
        self.table.row = row;
        let mut found = Cells::new(row, self.table.delimiter.byte());
        let mut fill = |cell: &mut Span| found.next(text).map(|token| *cell = token).is_some();
        if self.table.cells.iter_mut().all(&mut fill) && found.next(text).is_none() {
            Ok(())
        } else {
            Err(width_mismatch(text, row, self.table.width, self.table.delimiter))
        }
    }

    #[inline(always)]
    pub(super) fn next_column(&mut self, record: &mut Record) -> bool {
        if record.next == record.end {
            return false;
        }
        let column = &self.table.columns[record.next];
        record.current = mem::replace(&mut record.next, column.end);
        if let Some(&token) = self.table.cells.get(column.cell) {
            self.found(Node::Scalar(token), token.start);
        } else {
            self.node = Node::Record { column: record.current };
            self.offset = record.offset;
        }
        true
    }
}

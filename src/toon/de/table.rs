//! Reads tables (§9.3). It parses a field list such as `{id,pos{x,y}}` into columns once, splits each row
//! such as `7,1,2` into cells, and then gives the row as an object, column by column.
//!
//! Every row repeats the header's keys. Their bytes are called the *expansion*, and are counted against
//! [`Expansion::budget`].

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::{iter, mem};

use super::source::lend;
use super::{Node, Parser, Source};
use crate::common::de::{Text, fast_paths_are_on};
use crate::common::key::duplicate_key;
use crate::common::scan::{Block, Span, byte_at, is_word, position};
use crate::common::shapes::Cursor;
use crate::error::Result;
use crate::toon::Delimiter;
use crate::toon::syntax::faults::width_mismatch;
use crate::toon::syntax::header::{Field, Fields, Form, Header};
use crate::toon::syntax::line::Cells;
use crate::toon::syntax::{Expansion, token};

#[derive(Default)]
pub struct Table<'de> {
    /// The header that the columns come from. It is `None` until its whole field list has been parsed.
    pub header: Option<Header>,
    /// The offset of the field list's opening brace.
    base: usize,
    pub delimiter: Delimiter,
    /// The columns in depth-first order. Column 0 is a group that stands for the whole row.
    columns: Vec<Column<'de>>,
    /// How many cells a row has.
    pub width: usize,
    /// Whether a name is repeated or dotted, so that columns may merge.
    pub may_merge: bool,
    /// The text of the current row's cells.
    pub row: Span,
    /// The bytes of keys that one row repeats, plus one for each column.
    row_expansion: usize,
    /// The sum of `row_expansion` over all rows of the document so far.
    pub expanded: usize,
    /// The index and token of each column whose name an earlier column of its group has too.
    repeated: Vec<(usize, Span)>,
}

struct Column<'de> {
    name: Cow<'de, str>,
    /// Where the name starts, counted from the field list's opening brace.
    offset: usize,
    is_quoted: bool,
    /// The index of the first column that is neither this one nor nested in it.
    end: usize,
    is_group: bool,
    /// The column's cell in the current row. A group has none.
    cell: Span,
}

/// The hint under which the key sequences of headers are remembered. It keeps them apart from those of
/// objects, whose hints come from their depth and key.
const HEADER_HINT: usize = 31;

/// The parser's place in a row or nested field group. `current`, `next` and `end` are indices of columns.
pub struct Record {
    current: usize,
    next: usize,
    end: usize,
    /// The offset of the row.
    offset: usize,
}

impl<'de> Table<'de> {
    /// The place before the first column of the group `column`, in the row at `offset`.
    #[inline]
    pub fn record(&self, column: usize, offset: usize) -> Record {
        Record { current: column, next: column + 1, end: self.columns[column].end, offset }
    }

    /// The name and offset of the column that a record is at.
    #[inline]
    pub fn current_column(&self, record: &Record) -> (Text<'de, '_>, usize) {
        let column = &self.columns[record.current];
        (Text::from(&column.name), self.base + column.offset)
    }

    #[inline]
    pub fn next_name(&self, record: &Record) -> Option<&Cow<'de, str>> {
        self.columns
            .get(record.next)
            .filter(|_| record.next < record.end)
            .map(|column| &column.name)
    }

    /// Makes `row` the current row and adds its keys to `expanded`. Returns `false`, and changes nothing,
    /// if that would exceed the budget of a document of `length` bytes.
    #[inline]
    pub fn try_accept_row(&mut self, row: Span, length: usize, limit: Expansion) -> bool {
        let expanded = self.expanded.saturating_add(self.row_expansion);
        let is_within_budget = expanded <= Expansion::FREE || expanded <= limit.budget(length);
        if is_within_budget {
            (self.row, self.expanded) = (row, expanded);
        }
        is_within_budget
    }

    /// The cells of the current row, to be filled.
    #[inline(always)]
    pub fn cells(&mut self) -> impl Iterator<Item = &mut Span> {
        self.columns.iter_mut().filter(|column| !column.is_group).map(|column| &mut column.cell)
    }

    pub fn is_quoted(&self, record: &Record) -> bool {
        self.columns[record.current].is_quoted
    }

    /// Forgets the columns, to make room for those of `header`.
    #[inline]
    fn reset(&mut self, header: Header) {
        let (name, cell) = (Cow::Borrowed(""), Span::default());
        if self.columns.is_empty() {
            self.columns = Vec::with_capacity(8);
        }
        self.columns.clear();
        self.columns.push(Column {
            name,
            offset: 0,
            is_quoted: false,
            end: 0,
            is_group: true,
            cell,
        });
        self.repeated.clear();
        (self.header, self.delimiter) = (None, header.delimiter);
        (self.width, self.row_expansion, self.row) = (0, 0, Span::default());
    }

    /// Appends a column. `brace` is where the field list starts in the text.
    #[inline(always)]
    fn add(&mut self, field: &Field, name: Text<'de, '_>, brace: usize) {
        self.columns.push(Column {
            name: name.into(),
            offset: field.name.start - brace,
            is_quoted: field.name.len() != name.as_str().len(),
            end: self.columns.len() + 1,
            is_group: field.is_group,
            cell: Span::default(),
        });
        self.row_expansion += name.as_str().len() + 1;
        self.width += usize::from(!field.is_group);
    }
}

/// A field list that is being parsed, for the whole row or for a nested group.
struct OpenGroup {
    column: usize,
    /// The group's names so far, to find duplicates.
    names: Cursor,
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    /// Makes the header's fields the table's columns. A field list equal to the last one is not parsed
    /// again.
    #[inline(always)]
    pub(super) fn read_columns(&mut self, header: Header) -> Result<()> {
        self.table.base = self.source.base() + header.rest.start;
        // The tables in a list of records tend to have the same columns.
        let text = self.source.text();
        let is_same = |last: Header| {
            last.delimiter == header.delimiter && last.rest.bytes(text) == header.rest.bytes(text)
        };
        if S::IS_WHOLE && self.table.repeated.is_empty() && self.table.header.is_some_and(is_same) {
            (self.table.header, self.table.row) = (Some(header), Span::default());
            return Ok(());
        }
        self.parse_columns(header)
    }

    #[inline(never)]
    fn parse_columns(&mut self, header: Header) -> Result<()> {
        self.table.reset(header);
        if fast_paths_are_on() && self.try_plain_columns(header) {
            (self.table.header, self.table.may_merge) = (Some(header), false);
            return Ok(());
        }
        self.parse_any_columns(header)
    }

    /// A fast path for a field list of a few different words, such as `{sku,price}:`. Returns `false` for
    /// any other list, and the table must then be reset.
    #[inline(always)]
    fn try_plain_columns(&mut self, header: Header) -> bool {
        const FEW: usize = 12;
        let (text, table, mut end) = (self.source.text(), &mut self.table, header.rest.start);
        while table.width < FEW {
            let token =
                Span::new(end + 1, position(text, header.rest.from(end + 1), Block::non_word));
            let name = self.source.lend(token);
            // This refuses a duplicate name, and an empty one too, since column 0 has an empty name.
            if table.columns.iter().any(|column| column.name == name.as_str()) {
                return false;
            }
            table.add(&Field { name: token, is_group: false, closes: 0 }, name, header.rest.start);
            end = token.end;
            if byte_at(text, end) != header.delimiter.byte() || end == header.rest.end {
                table.columns[0].end = table.columns.len();
                return header.rest.from(end).bytes(text) == b"}:";
            }
        }
        false
    }

    #[inline(never)]
    fn parse_any_columns(&mut self, header: Header) -> Result<()> {
        self.table.reset(header);
        let (mut group, mut outer) =
            (OpenGroup { column: 0, names: self.keys.open(HEADER_HINT) }, Vec::new());
        let outcome = self.read_fields(header, &mut group, &mut outer);
        // After an error, some groups are still open.
        iter::once(&group).chain(outer.iter().rev()).for_each(|group| self.keys.close(group.names));
        outcome?;
        self.table.header = Some(header);
        for index in 0..self.table.repeated.len() {
            let (id, token) = self.table.repeated[index];
            self.tolerate(|parser| duplicate_key(&parser.table.columns[id].name).at(token))?;
        }
        let is_dotted = |column: &Column| column.name.contains('.');
        self.table.may_merge = !self.table.repeated.is_empty()
            || self.options.expand_paths && self.table.columns.iter().any(is_dotted);
        Ok(())
    }

    /// Refuses a table at its header, before any row is read, if its rows are sure to exceed the budget.
    #[inline]
    pub(super) fn check_expansion(&mut self, header: Header, depth: usize) -> Result<()> {
        // Each cell is taken to add two bytes to the text. If the budget for those covers a row's keys,
        // there is no need to look ahead.
        let per_row = self.options.max_expansion.per_byte.saturating_mul(2 * self.table.width);
        let always_fits = self.table.row_expansion <= per_row;
        if always_fits { Ok(()) } else { self.check_rows_ahead(header, depth) }
    }

    /// Counts the rows that follow the header, as far as the source can look ahead, and fails if their
    /// keys exceed the budget.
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
        if expanded > self.options.max_expansion.budget(known_len) {
            return Err(self
                .source
                .point_at_line(self.options.max_expansion.exceeded(), self.offset));
        }
        Ok(())
    }

    /// Adds a column for each entry of the field list. `group` is the innermost open group, and `outer`
    /// holds the groups around it.
    #[inline(always)]
    fn read_fields(
        &mut self,
        header: Header,
        group: &mut OpenGroup,
        outer: &mut Vec<OpenGroup>,
    ) -> Result<()> {
        let Self { source, options, keys, scratch, table, .. } = self;
        let mut fields = Fields::new(source.text(), header, options.spec);
        while let Some(field) = fields.next()? {
            let content = token::content(source.text(), field.name, options.spec, scratch)?;
            let (name, column) = (lend(source, scratch, content), table.columns.len());
            if keys.add(&mut group.names, name, || is_word(name.as_str())).is_none() {
                table.repeated.push((column, field.name));
            }
            table.add(&field, name, header.rest.start);
            if field.is_group {
                outer
                    .push(mem::replace(group, OpenGroup { column, names: keys.open(HEADER_HINT) }));
            }
            for _ in 0..field.closes {
                table.columns[group.column].end = column + 1;
                if let Some(parent) = outer.pop() {
                    keys.close(mem::replace(group, parent).names);
                }
            }
        }
        Ok(())
    }

    /// Makes the row on `line` the next value, once it is split.
    #[inline]
    pub(super) fn found_row(&mut self, line: Span, row: Span) -> Result<()> {
        self.found(Node::Record { column: 0 }, line.start);
        self.accept_row(row)
    }

    /// Makes a split row the current one and counts its keys. Fails if they exceed the budget.
    #[inline]
    pub(super) fn accept_row(&mut self, row: Span) -> Result<()> {
        let length = self.source.base() + self.source.text().len();
        if self.table.try_accept_row(row, length, self.options.max_expansion) {
            return Ok(());
        }
        self.table.row = row;
        self.table.expanded = self.table.expanded.saturating_add(self.table.row_expansion);
        Err(self.options.max_expansion.exceeded().at(row))
    }

    /// Gives each column its cell of `row`. Fails if the row has too few or too many cells.
    pub(super) fn split_row(&mut self, row: Span) -> Result<()> {
        let text = self.source.text();
        self.table.row = row;
        let mut found = Cells::new(row, self.table.delimiter.byte());
        let mut fill = |cell: &mut Span| found.next(text).map(|span| *cell = span).is_some();
        if self.table.cells().all(&mut fill) && found.next(text).is_none() {
            Ok(())
        } else {
            Err(width_mismatch(text, row, self.table.width, self.table.delimiter))
        }
    }

    /// Makes the record's next cell or nested group the next value. Returns `false` at the record's end.
    #[inline(always)]
    pub(super) fn next_column(&mut self, record: &mut Record) -> bool {
        if record.next == record.end {
            return false;
        }
        let column = &self.table.columns[record.next];
        record.current = mem::replace(&mut record.next, column.end);
        if column.is_group {
            (self.node, self.offset) = (Node::Record { column: record.current }, record.offset);
        } else {
            self.found(Node::Scalar(column.cell), column.cell.start);
        }
        true
    }
}

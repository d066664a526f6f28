//! Rewrites an inline array or a table as a list, and a keyed table as plain fields, when a value does
//! not fit.
//!
//! ```text
//! [2]{x}:          [2]:
//!   1        =>      - x: 1
//! ```
//!
//! The text so far, the table's columns and its log of key orders are a complete record of the calls that
//! made them. So the calls can be made again on a list or a plain object. A scalar is spelled the same in
//! every form, and is copied as it stands. The finished rows of a long table need no calls: their cells are
//! copied between pieces such as `  - id: `, which are made once.
//!
//! A replay may start keyed tables further down, but its own container never becomes a table again.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::columns::{ColumnId, Columns, OUTSIDE, ROW};
use super::table::{Table, rows};
use super::{Form, Frame, Place, Writer};
use crate::common::output::{push_line, push_start_of};
use crate::common::scan::{Block, Span, find_unquoted};
use crate::common::ser::{Emit, MapKind};
use crate::toon::syntax::line::Cells;

/// Up to this many rows are replayed call by call, since preparing the text for `copy_rows` would cost
/// more.
const FEW_ROWS: usize = 4;

impl Writer {
    /// Rewrites the values of the open inline array as list items.
    #[cold]
    pub(super) fn abandon_inline(&mut self) {
        let start = self.take_body();
        self.top.form = Form::List;
        self.top.count = 0;
        let text = mem::take(&mut self.table.text);
        let mut values = Cells::new(Span::new(start, text.len()), self.options.delimiter.byte());
        while let Some(value) = values.next(&text) {
            self.scalar().push_str(value.of(&text));
        }
        self.table.text = text;
    }

    /// Rewrites the open table as a list, or the open keyed table as plain fields.
    ///
    /// The objects of an unfinished row are open again afterwards, so the call that did not fit can
    /// follow. One of them may itself have become a keyed table.
    #[inline(never)]
    pub(super) fn abandon_table(&mut self) {
        let start = self.take_body();
        let spare = self.spare_tables.pop().unwrap_or_default();
        let mut table = mem::replace(&mut self.table, spare);
        let form = self.top.form;
        let row_count = mem::take(&mut self.top.count);
        let Frame { key, header, .. } = *self.frame();
        self.frame().may_be_table = false;
        if form == Form::Keyed {
            self.guesses.note_plain_object(key);
            self.top.form = Form::Object;
            self.top.margin = if self.frame().place == Place::Root { 0 } else { self.top.margin };
        } else {
            self.guesses.note_abandoned_table(key, row_count);
            self.out.truncate(header);
            self.begin_array_as(Form::List);
        }
        self.replaying(|writer| writer.replay_rows(&mut table, start, form, row_count));
        self.spare_tables.push(table);
    }

    /// Writes the `row_count` rows of a table of the given `form` again, as objects. Their text is in
    /// `table.text`, from `start` on. An unfinished last row is left open.
    fn replay_rows(&mut self, table: &mut Table, start: usize, form: Form, row_count: usize) {
        let is_keyed = form == Form::Keyed;
        let Table { columns, shuffles, text, order, prefixes, .. } = table;
        let mut text = &text[start..];
        if !is_keyed
            && row_count > FEW_ROWS
            && shuffles.is_empty()
            && !columns.has_group_of_groups()
        {
            let prefixes = self.cell_prefixes(columns, prefixes);
            text = self.copy_rows(prefixes, text, row_count - usize::from(columns.is_in_row()));
        }
        let mut orders = shuffles.orders(columns);
        for (row, number) in rows(text, form).zip(self.top.count + 1..) {
            if is_keyed {
                self.begin_key();
                self.out.push_str(row.key.of(text));
            }
            if number == row_count && columns.is_in_row() {
                let open = self.replay_row(columns, columns.filled_columns(), text, row.cells);
                self.close_groups(columns, open, columns.innermost_group());
                if let Some(waiting) = columns.waiting_column() {
                    self.unknown_key(columns.name(waiting));
                }
            } else if !row.cells.is_empty() {
                orders.next_row(order);
                let open = self.replay_row(columns, order.iter().copied(), text, row.cells);
                self.close_groups(columns, open, OUTSIDE);
            }
        }
    }

    /// Writes the first `count` rows of `text` as list items, and returns the rest of it. The text between
    /// two cells is the same for every item, so it is made once, and no call is made again.
    #[inline(never)]
    fn copy_rows<'a>(&mut self, prefixes: &[String], text: &'a str, count: usize) -> &'a str {
        let delimiter = self.options.delimiter.byte();
        let length = text.len() + count * prefixes.iter().map(String::len).sum::<usize>();
        // The list goes on after these items.
        self.out.reserve(length + length / 2);
        let (mut out, mut end) = (mem::take(&mut self.out), 0);
        for _ in 0..count {
            // Skips the row's line feed and indentation, except for one byte. The loop below skips one
            // byte before each cell, which for later cells is the delimiter.
            end += self.top.margin;
            for prefix in prefixes {
                let rest = &text[end + 1..];
                let length = cell_length(rest, delimiter);
                out.push_str(prefix);
                push_start_of(&mut out, rest, length);
                end += 1 + length;
            }
        }
        (self.out, self.top.count) = (out, count);
        &text[end..]
    }

    /// The text that precedes each cell when a row is a list item. For `{id,pos{x,y}}` these are
    /// `- id: `, then `pos:` and `x: ` on a line each, then `y: `, all with their line breaks and
    /// indentation.
    fn cell_prefixes<'a>(&self, columns: &Columns, prefixes: &'a mut Vec<String>) -> &'a [String] {
        prefixes.resize(prefixes.len().max(columns.ids().len()), String::new());
        prefixes.iter_mut().take(columns.ids().len()).for_each(String::clear);
        let mut cells = 0;
        for id in columns.ids() {
            let prefix = &mut prefixes[cells];
            if id == ROW + 1 {
                push_line(prefix, self.top.margin);
                prefix.push_str("- ");
            } else {
                push_line(prefix, self.top.margin + columns.depth(id) * self.options.indent);
            }
            self.quoting.push_key(prefix, columns.name(id));
            prefix.push(':');
            if !columns.column(id).is_group {
                prefix.push(' ');
                cells += 1;
            }
        }
        &prefixes[..cells]
    }

    /// Replays one row as an object, and returns the innermost of the groups that it leaves open.
    fn replay_row(
        &mut self,
        columns: &Columns,
        order: impl Iterator<Item = ColumnId>,
        text: &str,
        cells: Span,
    ) -> ColumnId {
        let mut cells = Cells::new(cells, self.options.delimiter.byte());
        let mut open = ROW;
        self.begin_map(MapKind::Map);
        for id in order {
            let column = columns.column(id);
            self.close_groups(columns, open, column.parent);
            open = column.parent;
            self.unknown_key(columns.name(id));
            if column.is_group {
                self.begin_map(MapKind::Map);
                open = id;
            } else if let Some(cell) = cells.next(text) {
                self.scalar().push_str(cell.of(text));
            }
        }
        open
    }

    /// Closes the object of the group `open` and of each group around it, until `ancestor` is the
    /// innermost.
    fn close_groups(&mut self, columns: &Columns, mut open: ColumnId, ancestor: ColumnId) {
        while open != ancestor {
            self.close_object();
            open = columns.column(open).parent;
        }
    }
}

/// The length of the cell that starts `rest`.
#[inline(always)]
fn cell_length(rest: &str, delimiter: u8) -> usize {
    let (all, stops) = (Span::new(0, rest.len()), [delimiter, b'\n', b'"']);
    match rest.as_bytes().first_chunk().map(|&block| Block::new(block).any_of(stops)) {
        // A quote can only be the cell's first byte.
        Some(found) if found != 0 && found & 1 == 0 => found.trailing_zeros() as usize,
        _ => find_unquoted(rest, all, stops),
    }
}

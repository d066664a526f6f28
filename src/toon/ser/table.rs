//! Writing rows, for as long as the values allow a table (§9.3) or a keyed table (§9.5).

use alloc::string::String;
use alloc::vec::Vec;

use super::shape::{ColumnId, Shape};
use super::shuffles::Shuffles;
use super::{Form, Label, Place, Writer, push_delimiter};
use crate::common::output::push_line;
use crate::common::scan::{Span, line_end, skip_run};
use crate::toon::syntax::line::{Cells, first_colon};

#[derive(Clone, Default)]
pub struct Table {
    pub shape: Shape,
    pub shuffles: Shuffles,
    /// Whether the current row has a cell yet.
    has_cell: bool,
    /// Buffers for rewriting: the rows' text, one row's key order and cells, and a label for each
    /// column.
    pub text: String,
    pub order: Vec<ColumnId>,
    cells: Vec<Span>,
    pub labels: Vec<String>,
}

/// A row as it was written.
pub struct Row {
    /// Empty unless the table is keyed.
    pub key: Span,
    pub cells: Span,
}

/// The rows in a table's body, each of which starts with a line feed.
pub fn rows(body: &str, is_keyed: bool) -> impl Iterator<Item = Row> {
    let mut end = 0;
    core::iter::from_fn(move || {
        let start = (end < body.len()).then(|| skip_run(body, end + 1, b' '))?;
        end = line_end(body, start);
        let line = Span::new(start, end);
        Some(match is_keyed.then(|| first_colon(body, line)) {
            None => Row { key: line.until(start), cells: line },
            Some(None) => Row { key: line, cells: line.from(end) },
            Some(Some(colon)) => Row { key: line.until(colon), cells: line.from(colon + 2) },
        })
    })
}

impl Writer {
    /// Starts an object as a row or a nested field group, if it can be one.
    #[inline]
    pub(super) fn open_group(&mut self) -> bool {
        match self.top.form {
            Form::Table | Form::Keyed if self.table.shape.is_in_row() => {
                return self.options.spec.has_v4_syntax() && self.table.shape.takes_group()
                    || self.reopen_group();
            }
            Form::Table | Form::Keyed => {}
            // A table needs a key or the root, so an array in an array is never one.
            Form::Undecided if self.top.place != Place::Item => self.begin_table(),
            Form::Object { may_be_keyed: true } if self.top.count == 1 => self.begin_keyed_table(),
            _ => return false,
        }
        self.begin_row();
        true
    }

    #[cold]
    #[inline(never)]
    fn reopen_group(&mut self) -> bool {
        self.abandon_table();
        self.open_group()
    }

    fn begin_table(&mut self) {
        // The header is written at the end, when the fields and the length are known.
        self.top.form = Form::Table;
        self.table.shape.reset();
        self.table.shuffles.clear();
    }

    /// The first key is already written, and a field's key looks the same as an entry row's.
    fn begin_keyed_table(&mut self) {
        self.begin_table();
        self.top.form = Form::Keyed;
        if self.top.place == Place::Root {
            self.top.margin = self.options.indent;
            self.scratch.clear();
            push_line(&mut self.scratch, self.top.margin);
            self.out.insert_str(0, &self.scratch);
        }
    }

    #[inline]
    fn begin_row(&mut self) {
        if self.top.form == Form::Keyed {
            self.out.push_str(": ");
        } else {
            self.begin_row_line();
        }
        self.table.shape.begin_row();
        self.table.has_cell = false;
    }

    #[inline]
    fn begin_row_line(&mut self) {
        self.top.count += 1;
        push_line(&mut self.out, self.top.margin);
    }

    #[inline]
    pub(super) fn begin_cell(&mut self) {
        if !self.table.shape.takes_cell() {
            return self.misplaced_scalar();
        }
        if self.table.has_cell {
            push_delimiter(&mut self.out, self.options.delimiter);
        }
        self.table.has_cell = true;
    }

    #[cold]
    #[inline(never)]
    fn misplaced_scalar(&mut self) {
        self.abandon_table();
        self.scalar();
    }

    /// A key that is not simply the header's next.
    #[inline(never)]
    pub(super) fn table_key(&mut self, key: &str, label: u64) {
        if !self.table.shape.is_in_row() {
            self.begin_row_line();
            self.quoting.push_key(&mut self.out, key);
        } else if !self.table.shape.takes_key(key, label) {
            self.abandon_table();
            self.any_key(key, Label::default());
        }
    }

    /// Ends a row, a nested field group or a keyed table, if it is complete.
    #[inline]
    pub(super) fn closes_in_table(&mut self) -> bool {
        if self.table.shape.is_in_row() {
            return self.closes_group();
        }
        let has_enough_entries = self.top.count >= 2;
        if has_enough_entries {
            self.finish_table();
            self.pop();
        }
        has_enough_entries
    }

    #[inline]
    fn closes_group(&mut self) -> bool {
        let Table { shape, shuffles, .. } = &mut self.table;
        let is_complete = shape.closes_group();
        if let (false, Some(order)) = (shape.is_in_row(), shape.shuffle()) {
            shuffles.record(self.top.count, order);
        }
        is_complete
    }

    pub(super) fn finish_table(&mut self) {
        self.settle_rows();
        self.rewrite_header();
    }

    /// The rows so far are certain to stay rows.
    pub(super) fn settle_rows(&mut self) {
        if !self.table.shuffles.is_empty() {
            self.sort_cells();
        }
        let expansion = self.table.shape.row_expansion().saturating_mul(self.top.count);
        self.expanded = self.expanded.saturating_add(expansion);
    }

    /// Moves the content of the open container to the table's buffer.
    pub(super) fn take_body(&mut self) {
        self.table.text.clear();
        self.table.text.push_str(&self.out[self.top.body..]);
        self.out.truncate(self.top.body);
    }

    /// Puts the cells of every row in the header's order.
    fn sort_cells(&mut self) {
        self.take_body();
        let Table { shape, shuffles, text, order, cells, .. } = &mut self.table;
        let is_leaf = |&id: &ColumnId| !shape.column(id).is_group;
        let delimiter = self.options.delimiter;
        let mut orders = shuffles.orders(shape);
        let mut copied = 0;
        cells.resize(shape.ids().end, Span::default());
        for row in rows(text, self.top.form == Form::Keyed) {
            orders.next_row(order);
            let mut arrived = Cells::new(row.cells, delimiter.byte());
            for id in order.iter().copied().filter(is_leaf) {
                cells[id] = arrived.next(text).unwrap_or_default();
            }
            self.out.push_str(&text[copied..row.cells.start]);
            copied = row.cells.end;
            for id in shape.ids().filter(is_leaf) {
                self.out.push_str(cells[id].of(text));
                push_delimiter(&mut self.out, delimiter);
            }
            self.out.pop();
        }
    }
}

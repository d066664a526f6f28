//! Writes objects as rows, for as long as they fit a table (§9.3) or a keyed table (§9.5).
//!
//! Cells go straight to the output, and [`Columns`] checks each key. At the table's end, shuffled cells
//! are sorted and the header gets its final length. A value that does not fit hands the table to
//! `replay`: a missing or new key, an array, or an object where a scalar was.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::columns::{ColumnId, Columns};
use super::header::push_header;
use super::shuffles::Shuffles;
use super::{Form, Frame, Place, Writer};
use crate::common::output::push_line;
use crate::common::scan::{Span, line_end, skip_run};
use crate::common::shapes::StepId;
use crate::toon::syntax::line::{Cells, first_colon};

/// The most tables, besides the current one, whose columns are remembered.
const MAX_SPARE_TABLES: usize = 8;

#[derive(Clone, Default)]
pub struct Table {
    /// The key that this table was last written under, or `None` if it is unused.
    key: Option<StepId>,
    pub columns: Columns,
    pub shuffles: Shuffles,
    /// Whether the current row has a cell yet.
    has_cell: bool,
    /// A buffer for the text of the rows while they are rewritten.
    pub text: String,
    /// A buffer for one row's key order.
    pub order: Vec<ColumnId>,
    /// A buffer for one row's cells, by column.
    cells: Vec<Span>,
    /// A buffer for the text that precedes each cell when a row becomes a list item.
    pub prefixes: Vec<String>,
}

/// A row as it was written.
pub struct Row {
    /// Empty unless the table is keyed.
    pub key: Span,
    pub cells: Span,
}

/// The rows in the body of a table or keyed table, as `form` says. Each row starts with a line feed.
pub fn rows(body: &str, form: Form) -> impl Iterator<Item = Row> {
    let is_keyed = form == Form::Keyed;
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
    /// Starts an object as a row or a nested field group, inside a table or an array that has no form
    /// yet. Returns `false` if the caller must open it as a plain object.
    #[inline(never)]
    pub(super) fn try_begin_row_or_group(&mut self) -> bool {
        let form = self.top.form;
        match form {
            Form::Table | Form::Keyed if self.table.columns.is_in_row() => {
                let has_groups = self.options.spec.has_v4_syntax();
                if has_groups && self.table.columns.try_open_group() {
                    return true;
                }
                self.abandon_table();
                return self.try_begin_row_or_group();
            }
            Form::Table | Form::Keyed => {}
            // A table needs a key or the root, so an array in an array is never one.
            Form::Undecided if self.frame().place == Place::Item => return false,
            Form::Undecided if self.guesses.is_list(self.key) => {
                self.begin_array_as(Form::List);
                self.frame().may_be_table = true;
                return false;
            }
            Form::Undecided => self.begin_table(),
            Form::Object => {
                return self.top.count == 1 && self.frame().may_be_table && self.try_keyed_table();
            }
            _ => return false,
        }
        self.begin_row();
        true
    }

    /// Called when an object's first value turns out to be an object. If the outer object is guessed to
    /// be a keyed table, starts that table and its first row, and returns `true`.
    #[inline]
    pub(super) fn try_keyed_table(&mut self) -> bool {
        self.frame().key = self.key;
        let is_keyed = self.guesses.is_keyed_table(self.key);
        if is_keyed {
            self.begin_keyed_table();
            self.begin_row();
        }
        is_keyed
    }

    /// Makes `self.table` the table that was last written under the same key, if it is remembered, and
    /// starts it anew.
    fn take_table(&mut self) {
        let key = Some(self.frame().key);
        if self.table.key != key && self.table.key.is_some() {
            let mut known = self.spare_tables.iter().position(|spare| spare.key == key);
            if known.is_none() && self.spare_tables.len() < MAX_SPARE_TABLES {
                known = Some(self.spare_tables.len());
                self.spare_tables.push(Table::default());
            }
            if let Some(known) = known {
                mem::swap(&mut self.table, &mut self.spare_tables[known]);
            }
        }
        self.table.key = key;
        self.table.columns.begin();
        self.table.shuffles.clear();
    }

    /// Starts a table and writes its header. If no columns are expected, the field list is inserted after
    /// the first row.
    pub(super) fn begin_table(&mut self) {
        self.take_table();
        self.top.form = Form::Table;
        let (declared, columns) = (self.frame().declared, &self.table.columns);
        let fields = if columns.is_learning() { "" } else { columns.fields() };
        push_header(&mut self.out, &self.options, declared, Form::Table, fields);
        self.frame().body = self.out.len();
    }

    /// Turns the open object into a keyed table. Its first key is already written and can stay, since a
    /// field's key looks the same as a row's. The header is written at the end, when the length is known.
    #[inline(never)]
    pub(super) fn begin_keyed_table(&mut self) {
        self.take_table();
        self.top.form = Form::Keyed;
        if self.frame().place == Place::Root {
            self.top.margin = self.options.indent;
            self.scratch.clear();
            push_line(&mut self.scratch, self.top.margin);
            self.out.insert_str(0, &self.scratch);
        }
    }

    #[inline(always)]
    pub(super) fn begin_row(&mut self) {
        self.table.columns.begin_row();
        self.table.has_cell = false;
        if self.top.form == Form::Keyed {
            self.out.push_str(": ");
        } else {
            self.begin_row_line();
        }
    }

    /// Counts one more row or item, and starts its line.
    #[inline(always)]
    pub(super) fn begin_row_line(&mut self) {
        self.top.count += 1;
        push_line(&mut self.out, self.top.margin);
    }

    /// Writes whatever precedes a scalar in a table.
    #[inline(always)]
    pub(super) fn begin_cell(&mut self) {
        if !self.table.columns.try_cell() {
            return self.misplaced_scalar();
        }
        if mem::replace(&mut self.table.has_cell, true) {
            self.quoting.push_delimiter(&mut self.out);
        }
    }

    /// Handles a scalar where the table needs an object. Columns that were only expected are learnt anew,
    /// and otherwise the table is given up.
    #[cold]
    #[inline(never)]
    fn misplaced_scalar(&mut self) {
        if !self.table.columns.try_stop_expecting() {
            self.abandon_table();
        }
        self.scalar();
    }

    /// Handles a key that `try_expected_key` did not take: the key of a keyed table's row, or a column
    /// that must be found by its name. A key that does not fit gives up the table.
    #[inline(never)]
    pub(super) fn table_key(&mut self, key: &str, step: StepId) {
        if !self.table.columns.is_in_row() {
            self.begin_row_line();
            self.quoting.push_key(&mut self.out, key);
        } else if !self.table.columns.try_key(key, step, self.quoting) {
            self.abandon_table();
            self.unknown_key(key);
        }
    }

    /// Ends a row if it has had exactly the header's keys, in the header's order.
    #[inline]
    pub(super) fn try_close_row(&mut self) -> bool {
        self.table.columns.try_close_usual_row()
    }

    /// Ends a row, a nested field group or a keyed table, and returns `true`. If that is incomplete, or
    /// is a keyed table of one row, the table is given up. `false` means that the caller is left with a
    /// plain object to close.
    #[inline(never)]
    pub(super) fn try_close_in_table(&mut self) -> bool {
        while self.top.form != Form::Object {
            if self.table.columns.is_in_row() && self.try_close_group() {
                return true;
            }
            if !self.table.columns.is_in_row() && self.top.count >= 2 {
                self.finish_keyed_table();
                return true;
            }
            self.abandon_table();
        }
        false
    }

    /// Ends the open row or nested field group. Returns `false` if it is empty or lacks a column.
    fn try_close_group(&mut self) -> bool {
        let Table { columns, shuffles, .. } = &mut self.table;
        let is_complete = columns.try_close_group();
        if columns.is_in_row() {
            return is_complete;
        }
        if let Some(order) = columns.shuffle() {
            shuffles.record(self.top.count, order);
        }
        if columns.try_end_first_row() && self.top.form == Form::Table {
            self.insert_field_list();
        }
        true
    }

    /// Puts the columns that the first row has brought into the header, in place of any that were expected.
    fn insert_field_list(&mut self) {
        let Frame { header, body, declared, .. } = *self.frame();
        if !self.out[header..body].ends_with("]:") {
            return self.rewrite_header(declared);
        }
        self.out.insert_str(body - ":".len(), self.table.columns.fields());
        self.frame().body += self.table.columns.fields().len();
    }

    #[inline]
    pub(super) fn finish_table(&mut self) {
        self.finalize_rows();
        if self.top.count != self.frame().declared {
            self.rewrite_header(self.top.count);
        }
    }

    fn finish_keyed_table(&mut self) {
        let loses_order = !self.table.shuffles.is_empty() && self.may_join_outer_table();
        let (fields, before) = (loses_order.then(|| self.as_plain_fields()), self.expanded);
        self.finalize_rows();
        self.rewrite_header(self.top.count);
        let Frame { key, header, .. } = *self.frame();
        if let Some(fields) = fields {
            let (table, expansion) = (Span::new(header, self.out.len()), self.expanded - before);
            self.keep_original(table, fields, expansion);
        }
        self.guesses.note_keyed_table(key);
        self.pop_object();
    }

    /// Called once the rows so far are certain to stay rows. Sorts shuffled cells, and counts the keys
    /// that the rows repeat.
    pub(super) fn finalize_rows(&mut self) {
        if !self.table.shuffles.is_empty() {
            self.sort_cells();
        }
        let expansion = self.table.columns.row_expansion().saturating_mul(self.top.count);
        self.expanded = self.expanded.saturating_add(expansion);
    }

    /// Moves the content of the open container to the table's buffer, and returns where it starts there.
    pub(super) fn take_body(&mut self) -> usize {
        const LONG: usize = 1 << 14;
        let body = self.frame().body;
        let (out, text) = (&mut self.out, &mut self.table.text);
        text.clear();
        if out.len() - body > body.max(LONG) {
            // A large table is most of the output. So it stays where it is, the buffers change
            // places, and only the short text before it is copied.
            mem::swap(out, text);
            out.push_str(&text[..body]);
            return body;
        }
        text.push_str(&out[body..]);
        out.truncate(body);
        0
    }

    /// Puts the cells of every row in the header's order.
    fn sort_cells(&mut self) {
        let start = self.take_body();
        let Table { columns, shuffles, text, order, cells, .. } = &mut self.table;
        let text = &text[start..];
        let is_leaf = |&id: &ColumnId| !columns.column(id).is_group;
        let delimiter = self.options.delimiter;
        let mut orders = shuffles.orders(columns);
        let mut copied = 0;
        cells.resize(columns.ids().end, Span::default());
        for row in rows(text, self.top.form) {
            orders.next_row(order);
            let mut arrived = Cells::new(row.cells, delimiter.byte());
            for id in order.iter().copied().filter(is_leaf) {
                cells[id] = arrived.next(text).unwrap_or_default();
            }
            self.out.push_str(&text[copied..row.cells.start]);
            copied = row.cells.end;
            for id in columns.ids().filter(is_leaf) {
                self.out.push_str(cells[id].of(text));
                self.quoting.push_delimiter(&mut self.out);
            }
            self.out.pop();
        }
    }
}

//! Writing rows, for as long as the values allow a table (§9.3) or a keyed table (§9.5).

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::header::push_header;
use super::original::Original;
use super::shape::{ColumnId, Shape};
use super::shuffles::Shuffles;
use super::{Form, Frame, Place, Writer};
use crate::common::output::push_line;
use crate::common::scan::{Span, line_end, skip_run};
use crate::common::shapes::StepId;
use crate::toon::syntax::line::{Cells, first_colon};

/// The most tables whose columns are remembered.
const REMEMBERED: usize = 8;

#[derive(Clone, Default)]
pub struct Table {
    /// The key that it was last written under.
    key: Option<StepId>,
    pub shape: Shape,
    pub shuffles: Shuffles,
    /// Whether the current row has a cell yet.
    has_cell: bool,
    /// Buffers for rewriting: the rows' text, one row's key order and cells, and the text before each cell.
    pub text: String,
    pub order: Vec<ColumnId>,
    cells: Vec<Span>,
    pub prefixes: Vec<String>,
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
    /// Starts an object in an array with no form yet, or in a table: as a row or a nested field group, if
    /// it can be one.
    #[inline(never)]
    pub(super) fn open_group(&mut self) -> bool {
        let form = self.top.form;
        match form {
            Form::Table | Form::Keyed if self.table.shape.is_in_row() => {
                let has_groups = self.options.spec.has_v4_syntax();
                if has_groups && self.table.shape.takes_group() {
                    return true;
                }
                self.abandon_table();
                return self.open_group();
            }
            Form::Table | Form::Keyed => {}
            // A table needs a key or the root, so an array in an array is never one.
            Form::Undecided if self.frame().place == Place::Item => return false,
            Form::Undecided if self.guesses.is_list(self.key) => {
                self.decide(Form::List);
                self.frame().may_be_table = true;
                return false;
            }
            Form::Undecided => self.begin_table(),
            Form::Object => {
                return self.top.count == 1
                    && self.frame().may_be_table
                    && self.tries_keyed_table();
            }
            _ => return false,
        }
        self.begin_row();
        true
    }

    /// At the start of an object's first value, which is an object: starts a keyed table if that is the guess.
    #[inline]
    pub(super) fn tries_keyed_table(&mut self) -> bool {
        self.frame().key = self.key;
        let is_keyed = self.guesses.is_keyed_table(self.key);
        if is_keyed {
            self.begin_keyed_table();
            self.begin_row();
        }
        is_keyed
    }

    /// Takes up the table that was last written under the same key, and expects its columns again.
    fn take_table(&mut self) {
        let key = Some(self.frame().key);
        if self.table.key != key && self.table.key.is_some() {
            let mut known = self.spare_tables.iter().position(|spare| spare.key == key);
            if known.is_none() && self.spare_tables.len() < REMEMBERED {
                known = Some(self.spare_tables.len());
                self.spare_tables.push(Table::default());
            }
            if let Some(known) = known {
                mem::swap(&mut self.table, &mut self.spare_tables[known]);
            }
        }
        self.table.key = key;
        self.table.shape.begin();
        self.table.shuffles.clear();
    }

    /// Writes the header. Unless there are columns to expect, its field list waits for the end of the first row.
    pub(super) fn begin_table(&mut self) {
        self.take_table();
        self.top.form = Form::Table;
        let (declared, shape) = (self.frame().declared, &self.table.shape);
        let fields = if shape.is_learning() { "" } else { shape.fields() };
        push_header(&mut self.out, &self.options, declared, Form::Table, fields);
        self.frame().body = self.out.len();
    }

    /// The first key is already written, and a field's key looks the same as an entry row's. The header is
    /// written at the end, when the length is known.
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
        self.table.shape.begin_row();
        self.table.has_cell = false;
        if self.top.form == Form::Keyed {
            self.out.push_str(": ");
        } else {
            self.begin_row_line();
        }
    }

    #[inline(always)]
    pub(super) fn begin_row_line(&mut self) {
        self.top.count += 1;
        push_line(&mut self.out, self.top.margin);
    }

    #[inline(always)]
    pub(super) fn begin_cell(&mut self) {
        if !self.table.shape.takes_cell() {
            return self.misplaced_scalar();
        }
        if mem::replace(&mut self.table.has_cell, true) {
            self.quoting.push_delimiter(&mut self.out);
        }
    }

    #[cold]
    #[inline(never)]
    fn misplaced_scalar(&mut self) {
        if !self.table.shape.stops_expecting() {
            self.abandon_table();
        }
        self.scalar();
    }

    /// A key that is not simply the header's next.
    #[inline(never)]
    pub(super) fn table_key(&mut self, key: &str, step: StepId) {
        if !self.table.shape.is_in_row() {
            self.begin_row_line();
            self.quoting.push_key(&mut self.out, key);
        } else if !self.table.shape.takes_key(key, step, self.quoting) {
            self.abandon_table();
            self.unknown_key(key);
        }
    }

    /// Ends a row that has had just the header's keys, in the header's order.
    #[inline]
    pub(super) fn closes_row(&mut self) -> bool {
        self.table.shape.closes_usual_row()
    }

    /// Ends a row, a nested field group or a keyed table. If that is not complete, it gives up the table,
    /// and says whether a plain object is left to close.
    #[inline(never)]
    pub(super) fn closes_in_table(&mut self) -> bool {
        while self.top.form != Form::Object {
            if self.table.shape.is_in_row() && self.closes_group() {
                return true;
            }
            if !self.table.shape.is_in_row() && self.top.count >= 2 {
                self.finish_keyed_table();
                return true;
            }
            self.abandon_table();
        }
        false
    }

    fn closes_group(&mut self) -> bool {
        let Table { shape, shuffles, .. } = &mut self.table;
        let is_complete = shape.closes_group();
        if shape.is_in_row() {
            return is_complete;
        }
        if let Some(order) = shape.shuffle() {
            shuffles.record(self.top.count, order);
        }
        if shape.ends_first_row() && self.top.form == Form::Table {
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
        self.out.insert_str(body - ":".len(), self.table.shape.fields());
        self.frame().body += self.table.shape.fields().len();
    }

    #[inline]
    pub(super) fn finish_table(&mut self) {
        self.settle_rows();
        if self.top.count != self.frame().declared {
            self.rewrite_header(self.top.count);
        }
    }

    fn finish_keyed_table(&mut self) {
        let loses_order = !self.table.shuffles.is_empty() && self.may_join_outer_table();
        let (fields, before) = (loses_order.then(|| self.as_plain_fields()), self.expanded);
        self.settle_rows();
        self.rewrite_header(self.top.count);
        let Frame { key, header, .. } = *self.frame();
        if let Some(fields) = fields {
            let (table, expansion) = (Span::new(header, self.out.len()), self.expanded - before);
            self.originals.push(Original { table, fields, expansion });
        }
        self.guesses.note_keyed_table(key);
        self.pop_object();
    }

    /// The rows so far are certain to stay rows.
    pub(super) fn settle_rows(&mut self) {
        if !self.table.shuffles.is_empty() {
            self.sort_cells();
        }
        let expansion = self.table.shape.row_expansion().saturating_mul(self.top.count);
        self.expanded = self.expanded.saturating_add(expansion);
    }

    /// Moves the content of the open container to the table's buffer, and returns where it starts there.
    pub(super) fn take_body(&mut self) -> usize {
        const LONG: usize = 1 << 14;
        let body = self.frame().body;
        let (out, text) = (&mut self.out, &mut self.table.text);
        text.clear();
        if out.len() - body > body.max(LONG) {
            // What precedes the content is less to copy.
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
        let Table { shape, shuffles, text, order, cells, .. } = &mut self.table;
        let text = &text[start..];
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
                self.quoting.push_delimiter(&mut self.out);
            }
            self.out.pop();
        }
    }
}

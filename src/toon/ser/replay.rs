//! Rewriting a container whose compact form has been disproved.
//!
//! The text so far and the table's shape are a complete record of the calls that made them, so the
//! calls can be made again on a list or a plain object. A scalar is spelled the same in every
//! form, and is copied as it stands.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::shape::{ColumnId, OUTSIDE, ROW, Shape};
use super::table::{Table, rows};
use super::{Form, Label, Place, Writer};
use crate::common::output::push_line;
use crate::common::scan::Span;
use crate::common::ser::{Emit, MapKind};
use crate::toon::syntax::line::Cells;

/// Up to this many rows do not repay preparing their labels.
const FEW_ROWS: usize = 4;

impl Writer {
    #[cold]
    pub(super) fn abandon_inline(&mut self) {
        self.take_body();
        self.top.form = Form::List;
        self.top.count = 0;
        let text = mem::take(&mut self.table.text);
        let mut values = Cells::new(Span::new(0, text.len()), self.options.delimiter.byte());
        while let Some(value) = values.next(&text) {
            self.scalar().push_str(value.of(&text));
        }
        self.table.text = text;
    }

    /// Afterwards the writer is inside the same open objects, or a keyed table made of them.
    pub(super) fn abandon_table(&mut self) {
        self.take_body();
        let spare = self.spare_tables.pop().unwrap_or_default();
        let mut table = mem::replace(&mut self.table, spare);
        let is_keyed = self.top.form == Form::Keyed;
        let row_count = mem::take(&mut self.top.count);
        if is_keyed {
            self.top.form = Form::Object { may_be_keyed: false };
            self.top.margin = if self.top.place == Place::Root { 0 } else { self.top.margin };
        } else {
            self.decide(Form::List);
        }
        self.replay_rows(&mut table, is_keyed, row_count);
        self.spare_tables.push(table);
    }

    fn replay_rows(&mut self, table: &mut Table, is_keyed: bool, row_count: usize) {
        let Table { shape, shuffles, text, order, labels, .. } = table;
        let mut orders = shuffles.orders(shape);
        let is_regular =
            !is_keyed && row_count > FEW_ROWS && shuffles.is_empty() && shape.is_flat();
        if is_regular {
            self.prepare_labels(shape, labels);
        }
        for (index, row) in rows(text, is_keyed).enumerate() {
            if is_keyed {
                self.begin_field();
                self.out.push_str(row.key.of(text));
            }
            if index + 1 == row_count && shape.is_in_row() {
                let open = self.replay_row(shape, shape.settled_columns(), text, row.cells);
                self.close_groups(shape, open, shape.open_group());
                if let Some(waiting) = shape.waiting_column() {
                    self.any_key(shape.name(waiting), Label::default());
                }
            } else if is_regular {
                self.top.count += 1;
                let mut cells = Cells::new(row.cells, self.options.delimiter.byte());
                for label in &labels[shape.ids()] {
                    self.out.push_str(label);
                    self.out.push_str(cells.next(text).unwrap_or_default().of(text));
                }
            } else if !row.cells.is_empty() {
                orders.next_row(order);
                let open = self.replay_row(shape, order.iter().copied(), text, row.cells);
                self.close_groups(shape, open, OUTSIDE);
            }
        }
    }

    /// What precedes each cell of a flat row as a list item, which is the same for every row.
    fn prepare_labels(&self, shape: &Shape, labels: &mut Vec<String>) {
        labels.resize(labels.len().max(shape.ids().end), String::new());
        for id in shape.ids() {
            let label = &mut labels[id];
            label.clear();
            if id == ROW + 1 {
                push_line(label, self.top.margin);
                label.push_str("- ");
            } else {
                push_line(label, self.top.margin + self.options.indent);
            }
            self.quoting.push_key(label, shape.name(id));
            label.push_str(": ");
        }
    }

    /// Replays one row as an object, and returns the innermost of the groups that it leaves open.
    fn replay_row(
        &mut self,
        shape: &Shape,
        order: impl Iterator<Item = ColumnId>,
        text: &str,
        cells: Span,
    ) -> ColumnId {
        let mut cells = Cells::new(cells, self.options.delimiter.byte());
        let mut open = ROW;
        self.begin_map(MapKind::Map);
        for id in order {
            let column = shape.column(id);
            self.close_groups(shape, open, column.parent);
            open = column.parent;
            self.any_key(shape.name(id), Label::default());
            if column.is_group {
                self.begin_map(MapKind::Map);
                open = id;
            } else if let Some(cell) = cells.next(text) {
                self.scalar().push_str(cell.of(text));
            }
        }
        open
    }

    fn close_groups(&mut self, shape: &Shape, mut open: ColumnId, ancestor: ColumnId) {
        while open != ancestor {
            self.close_object();
            open = shape.column(open).parent;
        }
    }
}

//! Keeps the original key order of a keyed table whose cells were sorted.
//!
//! The row `b: 3,4` below the header `[2:]{x,y}:` does not show that its value had `y` before `x`. That
//! matters if the whole table later becomes the first row of an outer table, whose header must then have
//! `b{y,x}`. So the same data is kept as plain fields, for as long as an outer table is possible.

use alloc::string::String;
use alloc::vec::Vec;

use super::table::{Table, rows};
use super::{Form, Writer};
use crate::common::output::push_line;
use crate::common::scan::Span;
use crate::toon::syntax::line::Cells;

/// A copy, as plain fields, of a keyed table whose cells were sorted.
#[derive(Clone)]
pub struct Original {
    /// Where the table stands in the output, from the start of its header.
    pub table: Span,
    /// The text that would stand there if the object were written as plain fields.
    pub fields: String,
    /// What the table has added to `Writer::expanded`.
    pub expansion: usize,
}

impl Writer {
    /// Keeps the plain `fields` of the keyed table that has just been finished. See [`Original`].
    pub(super) fn keep_original(&mut self, table: Span, fields: String, expansion: usize) {
        self.originals.push(Original { table, fields, expansion });
    }

    /// Whether the open keyed table could still become a part of a row.
    pub(super) fn may_join_outer_table(&self) -> bool {
        let outer = self.frames.iter().rev().skip(1);
        outer.take_while(|frame| frame.may_be_row).any(|frame| frame.may_be_table)
    }

    /// The open keyed table as plain fields. Its cells must not have been sorted yet.
    #[cold]
    pub(super) fn as_plain_fields(&mut self) -> String {
        let (body, margin, indent) = (self.frame().body, self.top.margin, self.options.indent);
        let (text, Table { columns, shuffles, .. }) = (&self.out[body..], &self.table);
        let (mut fields, mut order) = (String::from(":"), Vec::new());
        let mut orders = shuffles.orders(columns);
        for row in rows(text, Form::Keyed) {
            push_line(&mut fields, margin);
            fields.extend([row.key.of(text), ":"]);
            orders.next_row(&mut order);
            let mut cells = Cells::new(row.cells, self.options.delimiter.byte());
            for &id in &order {
                push_line(&mut fields, margin + columns.depth(id) * indent);
                self.quoting.push_key(&mut fields, columns.name(id));
                fields.push(':');
                if !columns.column(id).is_group {
                    fields.extend([" ", cells.next(text).unwrap_or_default().of(text)]);
                }
            }
        }
        fields
    }

    /// Moves the output after `start` to `text`, with plain fields in place of each sorted table.
    pub(super) fn take_original_text(&mut self, start: usize, text: &mut String) {
        let first = self.originals.partition_point(|original| original.table.start < start);
        let mut copied = start;
        for Original { table, fields, expansion } in self.originals.drain(first..) {
            text.extend([&self.out[copied..table.start], &fields]);
            self.expanded = self.expanded.saturating_sub(expansion);
            copied = table.end;
        }
        text.push_str(&self.out[copied..]);
        self.out.truncate(start);
    }
}

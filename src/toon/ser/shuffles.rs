//! A log of the key order of each *shuffled* row: one whose keys came in another order than the header's.
//!
//! Such a row keeps its cells as they arrived until the table is certain, because list form would have to
//! show that order. Numbers are stored seven bits a byte, so that the log of a table whose every row is
//! shuffled stays smaller than its text.

use alloc::vec::Vec;

use super::columns::{ColumnId, Columns};

/// For each shuffled row, its number and then its columns in the order of their arrival.
#[derive(Clone, Default)]
pub struct Shuffles(Vec<u8>);

/// The bit that is set in every byte of a number but the last.
const CONTINUES: u8 = 0x80;

impl Shuffles {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Logs the key order of a shuffled row. `row` counts from 1.
    pub fn record(&mut self, row: usize, order: &[ColumnId]) {
        for &(mut number) in [row].iter().chain(order) {
            while number >= usize::from(CONTINUES) {
                self.0.push(number as u8 | CONTINUES);
                number >>= 7;
            }
            self.0.push(number as u8);
        }
    }

    pub fn orders<'a>(&'a self, columns: &'a Columns) -> Orders<'a> {
        let mut orders = Orders { log: &self.0, columns, row: 0, next_shuffled: 0 };
        orders.next_shuffled = orders.take_number();
        orders
    }
}

/// Gives the key order of each complete row in turn.
pub struct Orders<'a> {
    log: &'a [u8],
    columns: &'a Columns,
    /// The number of the row that was given last, counted from 1.
    row: usize,
    /// The number of the next row in the log. After the log's end it is 0, which no row has.
    next_shuffled: usize,
}

impl Orders<'_> {
    /// Replaces `order` with the next row's columns, in the order in which their keys came.
    pub fn next_row(&mut self, order: &mut Vec<ColumnId>) {
        order.clear();
        self.row += 1;
        if self.row == self.next_shuffled {
            order.extend(self.columns.ids().map(|_| self.take_number()));
            self.next_shuffled = self.take_number();
        } else {
            order.extend(self.columns.ids());
        }
    }

    /// Reads one number from the log. An exhausted log gives 0.
    fn take_number(&mut self) -> usize {
        let length = self.log.iter().position(|byte| byte & CONTINUES == 0).map_or(0, |at| at + 1);
        let (bytes, rest) = self.log.split_at(length);
        self.log = rest;
        bytes.iter().rev().fold(0, |number, byte| number << 7 | usize::from(byte & !CONTINUES))
    }
}

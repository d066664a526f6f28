//! The key order of the rows that differ from their header.
//!
//! Such a row keeps its cells as they arrived until the table is certain, because list form would
//! have to show that order. Numbers are stored seven bits a byte, so that the log of a table whose
//! every row is shuffled stays smaller than its text.

use alloc::vec::Vec;

use super::shape::{ColumnId, Shape};

#[derive(Clone, Default)]
pub struct Shuffles(Vec<u8>);

const CONTINUES: u8 = 0x80;

impl Shuffles {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `row` counts from 1.
    pub fn record(&mut self, row: usize, order: &[ColumnId]) {
        for &(mut number) in [row].iter().chain(order) {
            while number >= usize::from(CONTINUES) {
                self.0.push(number as u8 | CONTINUES);
                number >>= 7;
            }
            self.0.push(number as u8);
        }
    }

    pub fn orders<'a>(&'a self, shape: &'a Shape) -> Orders<'a> {
        let mut orders = Orders { log: &self.0, shape, row: 0, next_shuffled: 0 };
        orders.next_shuffled = orders.take_number();
        orders
    }
}

/// Gives the key order of each complete row in turn.
pub struct Orders<'a> {
    log: &'a [u8],
    shape: &'a Shape,
    row: usize,
    next_shuffled: usize,
}

impl Orders<'_> {
    pub fn next_row(&mut self, order: &mut Vec<ColumnId>) {
        order.clear();
        self.row += 1;
        if self.row == self.next_shuffled {
            order.extend(self.shape.ids().map(|_| self.take_number()));
            self.next_shuffled = self.take_number();
        } else {
            order.extend(self.shape.ids());
        }
    }

    /// 0 at the end of the log.
    fn take_number(&mut self) -> usize {
        let length = self.log.iter().position(|byte| byte & CONTINUES == 0).map_or(0, |at| at + 1);
        let (bytes, rest) = self.log.split_at(length);
        self.log = rest;
        bytes.iter().rev().fold(0, |number, byte| number << 7 | usize::from(byte & !CONTINUES))
    }
}

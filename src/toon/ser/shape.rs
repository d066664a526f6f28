//! The columns of a table, learnt from its first row, and the test of each later row against them.
//!
//! No row has a key twice, since duplicates are refused before they get here. So a group is
//! complete as soon as it has had as many keys as it has columns.

use alloc::string::String;
use alloc::vec::Vec;

use super::push_delimiter;
use crate::common::scan::Span;
use crate::toon::Delimiter;
use crate::toon::syntax::quoting::Quoting;

/// An index into the columns, which are in depth-first order.
pub type ColumnId = usize;

/// The group that stands for the whole row.
pub const ROW: ColumnId = 0;
/// The parent of [`ROW`], and so the open group between rows.
pub const OUTSIDE: ColumnId = usize::MAX;

#[derive(Clone, Copy)]
pub struct Column {
    name: Span,
    /// The number of the label that its key had last.
    label: u64,
    pub parent: ColumnId,
    pub is_group: bool,
    /// How many columns a group has, at all levels.
    descendants: usize,
    /// How many columns of the current row had arrived when this group opened.
    opened_after: usize,
}

#[derive(Clone, Default)]
pub struct Shape {
    columns: Vec<Column>,
    names: String,
    /// The columns sorted by parent and name, once some key has come out of order.
    by_name: Vec<ColumnId>,
    is_first_row: bool,
    /// The innermost open group.
    group: ColumnId,
    /// The column of the last key.
    current: ColumnId,
    /// Whether that key still waits for its value.
    is_waiting: bool,
    /// How many columns of the current row have arrived, [`ROW`] included.
    arrived: usize,
    /// The order in which they did, if it is not the header's.
    arrival: Vec<ColumnId>,
}

impl Shape {
    pub fn reset(&mut self) {
        self.columns.clear();
        self.names.clear();
        self.by_name.clear();
        self.is_first_row = true;
        self.group = OUTSIDE;
        self.current = ROW;
        self.learn("", 0);
    }

    #[inline]
    pub fn is_in_row(&self) -> bool {
        self.group != OUTSIDE
    }

    #[inline]
    pub fn begin_row(&mut self) {
        self.arrival.clear();
        self.arrived = 1;
        self.enter_current();
    }

    /// The usual case: the key's label shows it to be the header's next.
    #[inline]
    pub fn takes_expected_key(&mut self, key: &str, label: u64) -> bool {
        let Some(column) = self.expected() else { return false };
        let is_expected = label != 0 && column.label == label && column.name.len() == key.len();
        if is_expected {
            self.arrive(self.arrived);
        }
        is_expected
    }

    #[inline]
    fn expected(&self) -> Option<&Column> {
        let column = self.columns.get(self.arrived)?;
        (column.parent == self.group && self.arrival.is_empty()).then_some(column)
    }

    /// Any other key of an open row.
    #[inline]
    pub fn takes_key(&mut self, key: &str, label: u64) -> bool {
        if self.is_first_row {
            self.learn(key, label);
        } else if self.expected().is_some_and(|column| column.name.of(&self.names) == key) {
            self.columns[self.arrived].label = label;
        } else {
            return self.takes_shuffled_key(key);
        }
        self.arrive(self.arrived);
        true
    }

    fn takes_shuffled_key(&mut self, key: &str) -> bool {
        let Some(column) = self.find(key) else { return false };
        if self.arrival.is_empty() {
            self.arrival.extend(1..self.arrived);
        }
        self.arrival.push(column);
        self.arrive(column);
        true
    }

    #[inline]
    fn arrive(&mut self, column: ColumnId) {
        self.current = column;
        self.is_waiting = true;
        self.arrived += 1;
    }

    fn learn(&mut self, name: &str, label: u64) {
        let start = self.names.len();
        self.names.push_str(name);
        self.columns.push(Column {
            name: Span::new(start, self.names.len()),
            label,
            parent: self.group,
            is_group: self.group == OUTSIDE,
            descendants: 0,
            opened_after: 0,
        });
    }

    fn find(&mut self, key: &str) -> Option<ColumnId> {
        let sort_key =
            |&id: &ColumnId| (self.columns[id].parent, self.columns[id].name.of(&self.names));
        if self.by_name.is_empty() {
            self.by_name.extend(1..self.columns.len());
            self.by_name.sort_unstable_by_key(sort_key);
        }
        let found = self.by_name.binary_search_by_key(&(self.group, key), sort_key);
        found.ok().map(|index| self.by_name[index])
    }

    /// Fills the last key's column, if it holds scalars.
    #[inline]
    pub fn takes_cell(&mut self) -> bool {
        self.is_waiting = self.columns[self.current].is_group;
        !self.is_waiting
    }

    /// Opens the last key's column, if it holds objects.
    #[inline]
    pub fn takes_group(&mut self) -> bool {
        let is_group = self.is_first_row || self.columns[self.current].is_group;
        if is_group {
            self.enter_current();
        }
        is_group
    }

    #[inline]
    fn enter_current(&mut self) {
        self.group = self.current;
        self.is_waiting = false;
        let column = &mut self.columns[self.current];
        column.is_group = true;
        column.opened_after = self.arrived;
    }

    /// Closes the open group, if it is complete and not empty.
    #[inline]
    pub fn closes_group(&mut self) -> bool {
        let column = &mut self.columns[self.group];
        let filled = self.arrived - column.opened_after;
        if self.is_first_row {
            column.descendants = filled;
        }
        if filled == 0 || filled != column.descendants {
            return false;
        }
        self.current = self.group;
        self.group = column.parent;
        self.is_first_row &= self.group != OUTSIDE;
        true
    }

    pub fn is_flat(&self) -> bool {
        self.ids().all(|id| !self.columns[id].is_group)
    }

    pub fn open_group(&self) -> ColumnId {
        self.group
    }

    pub fn column(&self, id: ColumnId) -> Column {
        self.columns[id]
    }

    pub fn name(&self, id: ColumnId) -> &str {
        self.columns[id].name.of(&self.names)
    }

    /// Every column but [`ROW`], in the header's order.
    pub fn ids(&self) -> core::ops::Range<ColumnId> {
        1..self.columns.len()
    }

    /// The order of the current row's keys, if it is not the header's.
    #[inline]
    pub fn shuffle(&self) -> Option<&[ColumnId]> {
        Some(self.arrival.as_slice()).filter(|arrival| !arrival.is_empty())
    }

    /// The columns of the current row that have a value, or the start of one.
    pub fn settled_columns(&self) -> impl Iterator<Item = ColumnId> {
        let steps = 1..self.arrived - usize::from(self.is_waiting);
        steps.map(|step| self.arrival.get(step - 1).copied().unwrap_or(step))
    }

    pub fn waiting_column(&self) -> Option<ColumnId> {
        self.is_waiting.then_some(self.current)
    }

    /// The bytes of keys that one row stands for, with one for each column.
    pub fn row_expansion(&self) -> usize {
        self.names.len() + self.ids().len()
    }

    /// `fields-seg`.
    pub fn push_fields(&self, out: &mut String, quoting: Quoting, delimiter: Delimiter) {
        let mut open = OUTSIDE;
        for id in self.ids() {
            let parent = self.columns[id].parent;
            if parent == id - 1 {
                out.push('{');
            } else {
                self.push_closers(out, open, parent);
                push_delimiter(out, delimiter);
            }
            open = parent;
            quoting.push_key(out, self.name(id));
        }
        self.push_closers(out, open, OUTSIDE);
    }

    fn push_closers(&self, out: &mut String, mut open: ColumnId, ancestor: ColumnId) {
        while open != ancestor {
            out.push('}');
            open = self.columns[open].parent;
        }
    }
}

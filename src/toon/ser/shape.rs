//! The columns of a table, learnt from its first row, and the test of each later row against them.
//!
//! The columns stay after the table has ended. The next table under the same key mostly has the same
//! ones, so its first row is only compared with them, and its header is not made again.
//!
//! No row has a key twice, since duplicates are refused before they get here. So a group is
//! complete as soon as it has had as many keys as it has columns.

use alloc::string::String;
use alloc::vec::Vec;
use core::{iter, mem};

use crate::common::scan::Span;
use crate::common::shapes::StepId;
use crate::toon::syntax::quoting::{Quoting, is_bare_key};

/// An index into the columns, which are in depth-first order.
pub type ColumnId = usize;

/// The group that stands for the whole row.
pub const ROW: ColumnId = 0;
/// The parent of [`ROW`], and so the open group between rows.
pub const OUTSIDE: ColumnId = usize::MAX;

/// Equals the index of no step, not even that of [`StepId::NONE`].
const NO_STEP: usize = usize::MAX;

/// What is known of the columns.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// They are those of the first row so far.
    #[default]
    Learning,
    /// They are those of an earlier table, and the first row has agreed with them so far.
    Expecting,
    /// A whole row has had them.
    Known,
}

#[derive(Clone, Copy)]
pub struct Column {
    /// Its name in the field list, or among the raw names if it has quotes there.
    name: Span,
    is_quoted: bool,
    /// How long the field list is up to its name, and the sum of the lengths of the names so far.
    fields_len: usize,
    names_len: usize,
    /// The step that its key was last, or [`NO_STEP`].
    step: usize,
    pub parent: ColumnId,
    pub is_group: bool,
    /// How many columns a group has, at all levels.
    descendants: usize,
    /// How many columns of the current row had arrived when this group opened.
    opened_after: usize,
}

impl Column {
    #[inline]
    fn new(name: Span, parent: ColumnId) -> Self {
        Self {
            name,
            is_quoted: false,
            fields_len: 0,
            names_len: 0,
            step: NO_STEP,
            parent,
            is_group: false,
            descendants: 0,
            opened_after: 1,
        }
    }
}

#[derive(Clone, Default)]
pub struct Shape {
    columns: Vec<Column>,
    /// The names that have quotes in the field list, as they are without.
    raw_names: String,
    /// The columns sorted by parent and name, once some key has come out of order.
    by_name: Vec<ColumnId>,
    stage: Stage,
    /// The field list, such as `{x,y}`. While the columns are being learnt, it ends with the last name.
    fields: String,
    /// The innermost open group.
    group: ColumnId,
    /// The column of the last key.
    current: ColumnId,
    /// Whether that key still waits for its value, and whether that must be an object.
    is_waiting: bool,
    needs_group: bool,
    /// How many columns of the current row have arrived, [`ROW`] included.
    arrived: usize,
    /// The order in which they did, if it is not the header's.
    arrival: Vec<ColumnId>,
}

impl Shape {
    /// Starts a table.
    #[inline]
    pub fn begin(&mut self) {
        (self.group, self.current) = (OUTSIDE, ROW);
        if self.stage != Stage::Learning {
            self.stage = Stage::Expecting;
            return;
        }
        if self.columns.is_empty() {
            (self.columns, self.fields) = (Vec::with_capacity(8), String::with_capacity(64));
        }
        self.columns.clear();
        self.fields.clear();
        self.raw_names.clear();
        self.by_name.clear();
        self.columns.push(Column { is_group: true, ..Column::new(Span::default(), OUTSIDE) });
    }

    pub fn is_learning(&self) -> bool {
        self.stage == Stage::Learning
    }

    /// If the columns were only expected, keeps those that have arrived and learns the rest.
    #[cold]
    pub fn stops_expecting(&mut self) -> bool {
        let was_expecting = self.stage == Stage::Expecting;
        if was_expecting {
            self.columns.truncate(self.arrived);
            self.fields.truncate(self.columns[self.arrived - 1].fields_len);
            let last_quoted = self.columns.iter().rfind(|column| column.is_quoted);
            self.raw_names.truncate(last_quoted.map_or(0, |column| column.name.end));
            self.by_name.clear();
            self.columns[self.current].is_group &= !self.is_waiting;
            (self.stage, self.needs_group) = (Stage::Learning, false);
        }
        was_expecting
    }

    /// After a row: whether it was the first, and has brought new fields for the header.
    pub fn ends_first_row(&mut self) -> bool {
        let was_learning = mem::replace(&mut self.stage, Stage::Known) == Stage::Learning;
        if was_learning {
            self.close_fields(OUTSIDE);
        }
        was_learning
    }

    pub fn fields(&self) -> &str {
        &self.fields
    }

    #[inline]
    pub fn is_in_row(&self) -> bool {
        self.group != OUTSIDE
    }

    #[inline]
    pub fn begin_row(&mut self) {
        self.arrival.clear();
        (self.group, self.arrived, self.is_waiting) = (ROW, 1, false);
    }

    /// The usual case: the key's step shows it to be the header's next.
    #[inline]
    pub fn takes_expected_key(&mut self, step: StepId) -> bool {
        let Some(column) = self.expected().filter(|column| column.step == step.index()) else {
            return false;
        };
        self.arrive(self.arrived, column.is_group);
        true
    }

    #[inline]
    fn expected(&self) -> Option<&Column> {
        let column = self.columns.get(self.arrived)?;
        (column.parent == self.group && self.arrival.is_empty()).then_some(column)
    }

    /// Any other key of an open row.
    #[inline]
    pub fn takes_key(&mut self, key: &str, step: StepId, quoting: Quoting) -> bool {
        if self.expected().is_some() && self.name(self.arrived) == key {
            self.columns[self.arrived].step = index_of(step);
        } else if self.stage == Stage::Learning || self.stops_expecting() {
            self.learn(key, step, quoting);
        } else {
            return self.takes_shuffled_key(key);
        }
        self.arrive(self.arrived, self.columns[self.arrived].is_group);
        true
    }

    fn takes_shuffled_key(&mut self, key: &str) -> bool {
        let Some(column) = self.find(key) else { return false };
        if self.arrival.is_empty() {
            self.arrival.extend(1..self.arrived);
        }
        self.arrival.push(column);
        self.arrive(column, self.columns[column].is_group);
        true
    }

    #[inline]
    fn arrive(&mut self, column: ColumnId, is_group: bool) {
        (self.current, self.is_waiting, self.needs_group) = (column, true, is_group);
        self.arrived += 1;
    }

    /// Adds a column to the open group, and its name to the field list.
    fn learn(&mut self, name: &str, step: StepId, quoting: Quoting) {
        if self.group == self.columns.len() - 1 {
            self.fields.push('{');
        } else {
            self.close_fields(self.group);
            quoting.push_delimiter(&mut self.fields);
        }
        let is_quoted = !is_bare_key(name);
        if is_quoted {
            quoting.push_quoted(&mut self.fields, name);
        }
        let names = if is_quoted { &mut self.raw_names } else { &mut self.fields };
        names.push_str(name);
        let column = Column::new(Span::new(names.len() - name.len(), names.len()), self.group);
        let names_len = self.columns.last().map_or(0, |last| last.names_len) + name.len();
        let (fields_len, step) = (self.fields.len(), index_of(step));
        self.columns.push(Column { is_quoted, fields_len, names_len, step, ..column });
    }

    /// Closes the braces of the groups around the last column, up to those of `ancestor`.
    fn close_fields(&mut self, ancestor: ColumnId) {
        let mut open = self.columns.last().map_or(ancestor, |last| last.parent);
        while open != ancestor {
            self.fields.push('}');
            open = self.columns[open].parent;
        }
    }

    fn find(&mut self, key: &str) -> Option<ColumnId> {
        let mut by_name = mem::take(&mut self.by_name);
        let sort_key = |&id: &ColumnId| (self.columns[id].parent, self.name(id));
        if by_name.is_empty() {
            by_name.extend(self.ids());
            by_name.sort_unstable_by_key(sort_key);
        }
        let found = by_name.binary_search_by_key(&(self.group, key), sort_key);
        self.by_name = by_name;
        found.ok().map(|index| self.by_name[index])
    }

    /// Fills the last key's column, if it holds scalars.
    #[inline]
    pub fn takes_cell(&mut self) -> bool {
        self.is_waiting = self.needs_group;
        !self.needs_group
    }

    /// Opens the last key's column, if it holds objects.
    #[inline]
    pub fn takes_group(&mut self) -> bool {
        let is_group = self.needs_group || self.stage == Stage::Learning || self.stops_expecting();
        if is_group {
            (self.group, self.is_waiting) = (self.current, false);
            let column = &mut self.columns[self.current];
            (column.is_group, column.opened_after) = (true, self.arrived);
        }
        is_group
    }

    /// Closes a row that has had all of the known columns in their order.
    #[inline]
    pub fn closes_usual_row(&mut self) -> bool {
        let is_usual = self.group == ROW
            && self.arrived == self.columns.len()
            && self.stage != Stage::Learning
            && self.arrival.is_empty();
        if is_usual {
            (self.group, self.current, self.stage) = (OUTSIDE, ROW, Stage::Known);
            self.needs_group = true;
        }
        is_usual
    }

    /// Closes the open group, if it is complete and not empty.
    pub fn closes_group(&mut self) -> bool {
        let filled = self.arrived - self.columns[self.group].opened_after;
        if self.stage == Stage::Learning
            || filled != self.columns[self.group].descendants && self.stops_expecting()
        {
            self.columns[self.group].descendants = filled;
        }
        let column = self.columns[self.group];
        if filled == 0 || filled != column.descendants {
            return false;
        }
        // Between rows, no scalar may come.
        (self.current, self.group, self.needs_group) = (self.group, column.parent, true);
        true
    }

    /// Whether a group starts with a group. As a field of its own, it could be a keyed table.
    pub fn has_group_of_groups(&self) -> bool {
        self.columns[1..].windows(2).any(|pair| pair[0].is_group && pair[1].is_group)
    }

    pub fn open_group(&self) -> ColumnId {
        self.group
    }

    pub fn column(&self, id: ColumnId) -> Column {
        self.columns[id]
    }

    /// 1 for a column of the row itself, and one more for each group around it.
    pub fn depth(&self, id: ColumnId) -> usize {
        let parent = |&id: &ColumnId| Some(self.columns[id].parent).filter(|&id| id != ROW);
        iter::successors(Some(id), parent).count()
    }

    pub fn name(&self, id: ColumnId) -> &str {
        let Column { name, is_quoted, .. } = self.columns[id];
        name.of(if is_quoted { &self.raw_names } else { &self.fields })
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
        self.columns.last().map_or(0, |last| last.names_len) + self.ids().len()
    }
}

fn index_of(step: StepId) -> usize {
    if step == StepId::NONE { NO_STEP } else { step.index() }
}

//! The columns of a table that is being written. [`Columns`] takes the keys of each row as they come. It
//! learns the columns from the first row, builds a field list such as `{id,pos{x,y}}`, and says whether
//! each later row fits.
//!
//! A *group* is a column that holds objects, such as `pos`. The row itself is the outermost group.
//!
//! The columns stay after the table has ended. The next table under the same key mostly has the same
//! ones, so its first row is only compared with them, and its header is not made again.
//!
//! No row has a key twice, since duplicates are refused before they get here. So a group is complete as
//! soon as it has had as many keys as it has columns.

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
/// The parent of [`ROW`]. It counts as the open group between two rows.
pub const OUTSIDE: ColumnId = usize::MAX;

/// The `step` of a column whose key came without a [`StepId`]. It differs from the index of every step,
/// even from that of [`StepId::NONE`], so that two such keys are never taken to be equal.
const NO_STEP: usize = usize::MAX;

/// How certain the columns are.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// The first row is being written, and each of its keys adds a column.
    #[default]
    Learning,
    /// The columns come from an earlier table, and the first row has agreed with them so far.
    Expecting,
    /// A whole row of this table has had these columns.
    Known,
}

#[derive(Clone, Copy)]
pub struct Column {
    /// The column's name: a span of `Columns::fields`, or of `Columns::raw_names` if it `is_quoted`.
    name: Span,
    is_quoted: bool,
    /// The length of the field list up to the end of this column's name.
    fields_len: usize,
    /// The total length of the names of this column and of all before it.
    names_len: usize,
    /// The index of the [`StepId`] that this column's key last came with, or [`NO_STEP`]. A key with the
    /// same index is this column, and needs no comparison of text.
    step: usize,
    pub parent: ColumnId,
    pub is_group: bool,
    /// For a group: how many columns it has, at all levels.
    descendants: usize,
    /// For a group: how many columns of the current row had arrived when it opened.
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

/// A table's columns, and how far the current row has got through them.
#[derive(Clone, Default)]
pub struct Columns {
    /// The columns in depth-first order, starting with [`ROW`].
    list: Vec<Column>,
    /// The names that have quotes in the field list, end to end, without their quotes and escapes.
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
    /// Whether the last key still waits for its value.
    is_waiting: bool,
    /// Whether the next value must be an object.
    needs_group: bool,
    /// How many columns of the current row have arrived, [`ROW`] included.
    arrived: usize,
    /// The current row's columns in the order of their arrival. It is empty while that is the header's
    /// order.
    arrival: Vec<ColumnId>,
}

impl Columns {
    /// Starts a table. If an earlier table has left complete columns, they are expected again.
    #[inline]
    pub fn begin(&mut self) {
        (self.group, self.current) = (OUTSIDE, ROW);
        if self.stage != Stage::Learning {
            self.stage = Stage::Expecting;
            return;
        }
        if self.list.is_empty() {
            (self.list, self.fields) = (Vec::with_capacity(8), String::with_capacity(64));
        }
        self.list.clear();
        self.fields.clear();
        self.raw_names.clear();
        self.by_name.clear();
        self.list.push(Column { is_group: true, ..Column::new(Span::default(), OUTSIDE) });
    }

    pub fn is_learning(&self) -> bool {
        self.stage == Stage::Learning
    }

    /// Handles a first row that differs from an earlier table's columns. Keeps the columns that have
    /// arrived, and goes back to learning the rest. Returns `false`, and changes nothing, unless the
    /// columns were only expected.
    #[cold]
    pub fn try_stop_expecting(&mut self) -> bool {
        let was_expecting = self.stage == Stage::Expecting;
        if was_expecting {
            self.list.truncate(self.arrived);
            self.fields.truncate(self.list[self.arrived - 1].fields_len);
            let last_quoted = self.list.iter().rfind(|column| column.is_quoted);
            self.raw_names.truncate(last_quoted.map_or(0, |column| column.name.end));
            self.by_name.clear();
            self.list[self.current].is_group &= !self.is_waiting;
            (self.stage, self.needs_group) = (Stage::Learning, false);
        }
        was_expecting
    }

    /// Marks the columns as known at the end of a row. Returns whether they were learnt from this row, so
    /// that the header still needs its field list.
    pub fn try_end_first_row(&mut self) -> bool {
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

    /// Takes a key if its `step` shows it to be the header's next column. This is the usual case.
    #[inline]
    pub fn try_expected_key(&mut self, step: StepId) -> bool {
        let Some(column) = self.expected().filter(|column| column.step == step.index()) else {
            return false;
        };
        self.arrive(self.arrived, column.is_group);
        true
    }

    /// The header's next column, if it is in the open group and the row has kept the header's order so
    /// far.
    #[inline]
    fn expected(&self) -> Option<&Column> {
        let column = self.list.get(self.arrived)?;
        (column.parent == self.group && self.arrival.is_empty()).then_some(column)
    }

    /// Takes any other key of an open row, by its text. Returns `false` if the key does not fit the
    /// table.
    #[inline]
    pub fn try_key(&mut self, key: &str, step: StepId, quoting: Quoting) -> bool {
        if self.expected().is_some() && self.name(self.arrived) == key {
            self.list[self.arrived].step = index_of(step);
        } else if self.stage == Stage::Learning || self.try_stop_expecting() {
            self.learn(key, step, quoting);
        } else {
            return self.try_shuffled_key(key);
        }
        self.arrive(self.arrived, self.list[self.arrived].is_group);
        true
    }

    /// Takes a key that is out of the header's order. Returns `false` if the open group has no such
    /// column.
    fn try_shuffled_key(&mut self, key: &str) -> bool {
        let Some(column) = self.find(key) else { return false };
        if self.arrival.is_empty() {
            self.arrival.extend(1..self.arrived);
        }
        self.arrival.push(column);
        self.arrive(column, self.list[column].is_group);
        true
    }

    /// Notes that the key of `column` has come, and waits for its value.
    #[inline]
    fn arrive(&mut self, column: ColumnId, is_group: bool) {
        (self.current, self.is_waiting, self.needs_group) = (column, true, is_group);
        self.arrived += 1;
    }

    /// Adds a column to the open group, and its name to the field list.
    fn learn(&mut self, name: &str, step: StepId, quoting: Quoting) {
        if self.group == self.list.len() - 1 {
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
        let names_len = self.list.last().map_or(0, |last| last.names_len) + name.len();
        let (fields_len, step) = (self.fields.len(), index_of(step));
        self.list.push(Column { is_quoted, fields_len, names_len, step, ..column });
    }

    /// Appends a `}` to the field list for each group around the last column that lies inside `ancestor`.
    fn close_fields(&mut self, ancestor: ColumnId) {
        let mut open = self.list.last().map_or(ancestor, |last| last.parent);
        while open != ancestor {
            self.fields.push('}');
            open = self.list[open].parent;
        }
    }

    /// The column of the open group that is named `key`.
    fn find(&mut self, key: &str) -> Option<ColumnId> {
        let mut by_name = mem::take(&mut self.by_name);
        let sort_key = |&id: &ColumnId| (self.list[id].parent, self.name(id));
        if by_name.is_empty() {
            by_name.extend(self.ids());
            by_name.sort_unstable_by_key(sort_key);
        }
        let found = by_name.binary_search_by_key(&(self.group, key), sort_key);
        self.by_name = by_name;
        found.ok().map(|index| self.by_name[index])
    }

    /// Takes a scalar as the last key's value. Returns `false` if an object must come here.
    #[inline]
    pub fn try_cell(&mut self) -> bool {
        self.is_waiting = self.needs_group;
        !self.needs_group
    }

    /// Takes an object as the last key's value, and opens its group. Returns `false` if the column holds
    /// scalars.
    #[inline]
    pub fn try_open_group(&mut self) -> bool {
        let is_group =
            self.needs_group || self.stage == Stage::Learning || self.try_stop_expecting();
        if is_group {
            (self.group, self.is_waiting) = (self.current, false);
            let column = &mut self.list[self.current];
            (column.is_group, column.opened_after) = (true, self.arrived);
        }
        is_group
    }

    /// Closes a row that has had all of the known columns in their order.
    #[inline]
    pub fn try_close_usual_row(&mut self) -> bool {
        let is_usual = self.group == ROW
            && self.arrived == self.list.len()
            && self.stage != Stage::Learning
            && self.arrival.is_empty();
        if is_usual {
            (self.group, self.current, self.stage) = (OUTSIDE, ROW, Stage::Known);
            self.needs_group = true;
        }
        is_usual
    }

    /// Closes the open group, if it is complete and not empty.
    pub fn try_close_group(&mut self) -> bool {
        let filled = self.arrived - self.list[self.group].opened_after;
        if self.stage == Stage::Learning
            || filled != self.list[self.group].descendants && self.try_stop_expecting()
        {
            self.list[self.group].descendants = filled;
        }
        let column = self.list[self.group];
        if filled == 0 || filled != column.descendants {
            return false;
        }
        // Between rows, no scalar may come.
        (self.current, self.group, self.needs_group) = (self.group, column.parent, true);
        true
    }

    /// Whether some group's first column is a group too, as in `a{b{x}}`. In a list item, such an `a`
    /// could be a keyed table.
    pub fn has_group_of_groups(&self) -> bool {
        self.list[1..].windows(2).any(|pair| pair[0].is_group && pair[1].is_group)
    }

    pub fn innermost_group(&self) -> ColumnId {
        self.group
    }

    pub fn column(&self, id: ColumnId) -> Column {
        self.list[id]
    }

    /// 1 for a column of the row itself, and one more for each group around it.
    pub fn depth(&self, id: ColumnId) -> usize {
        iter::successors(Some(id), |&id| (id != ROW).then(|| self.list[id].parent)).count() - 1
    }

    pub fn name(&self, id: ColumnId) -> &str {
        let Column { name, is_quoted, .. } = self.list[id];
        name.of(if is_quoted { &self.raw_names } else { &self.fields })
    }

    /// Every column but [`ROW`], in the header's order.
    pub fn ids(&self) -> core::ops::Range<ColumnId> {
        1..self.list.len()
    }

    /// The order of the current row's keys, if it is not the header's.
    #[inline]
    pub fn shuffle(&self) -> Option<&[ColumnId]> {
        (!self.arrival.is_empty()).then_some(&self.arrival)
    }

    /// The columns of the current row that have a value, or the start of one.
    pub fn filled_columns(&self) -> impl Iterator<Item = ColumnId> {
        let steps = 1..self.arrived - usize::from(self.is_waiting);
        steps.map(|step| self.arrival.get(step - 1).copied().unwrap_or(step))
    }

    /// The column whose key has come but whose value has not.
    pub fn waiting_column(&self) -> Option<ColumnId> {
        self.is_waiting.then_some(self.current)
    }

    /// The bytes of keys that one row repeats, plus one for each column. A reader counts the same.
    pub fn row_expansion(&self) -> usize {
        self.list.last().map_or(0, |last| last.names_len) + self.ids().len()
    }
}

fn index_of(step: StepId) -> usize {
    if step == StepId::NONE { NO_STEP } else { step.index() }
}

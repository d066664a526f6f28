//! Works out the columns of a table from irregular rows: which keys get a column, which columns are groups,
//! which have a common value, and which fields are rare.

use alloc::boxed::Box;
use alloc::vec::Vec;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::cost::{self, Cost};
use super::{OTHER_FIELDS, Rules};
use crate::common::sort::sort_by_key;
use crate::tree::{Entry, Node, Value};

/// Groups nest at most so deep. Each container tries a table of its own, so without a limit a deep value
/// would be examined once for each level above it.
const MAX_GROUP_DEPTH: usize = 8;

/// A value, and the index of the row that it is in.
type Cell<'a> = (usize, &'a Node);

/// The columns of a table, or of a group in it.
pub struct Columns<'a> {
    /// In the order in which their keys first occur.
    pub list: Vec<Column<'a>>,
    /// The fields that go into `other_fields`, each with its row, in the order of the rows.
    rare: Vec<(usize, &'a Entry)>,
    /// How many rows the table has.
    rows: usize,
}

pub struct Column<'a> {
    pub key: &'a str,
    /// The rows that have the key, in their order.
    cells: Vec<(usize, &'a Entry)>,
    /// The columns inside, if this is a group.
    pub group: Option<Box<Columns<'a>>>,
    /// Whether all rows have the same value here. For a group, its own columns say that.
    is_common: bool,
}

impl<'a> Columns<'a> {
    /// The columns for the children of `container`, or `None` if those are not rows with keys to share.
    pub fn of_table(container: &'a Node, rules: Rules) -> Option<Self> {
        let may_be_null = rules.inline_values && matches!(container.value, Value::Array(_));
        let is_row = |row: &Node| row.entries().is_some() || may_be_null && row.is_null();
        if !container.children().all(is_row) {
            return None;
        }
        let rows = container.children().count();
        if rows < 2 {
            return None;
        }
        Self::new(container.children().enumerate(), rows, rules, 0)
    }

    fn new(
        objects: impl Iterator<Item = Cell<'a>>,
        rows: usize,
        rules: Rules,
        depth: usize,
    ) -> Option<Self> {
        let mut list = gather(objects);
        let mut rare = Vec::new();
        if rules.inline_values && list.iter().all(|column| column.key != OTHER_FIELDS) {
            list.retain_mut(|column| {
                let is_rare = 2 * column.cells.len() < rows;
                if is_rare {
                    rare.append(&mut column.cells);
                }
                !is_rare
            });
            sort_by_key(&mut rare, |&(row, _)| row);
        }
        for column in &mut list {
            column.examine(rows, rules, depth);
        }
        (!list.is_empty()).then_some(Self { list, rare, rows })
    }

    /// The fields of `row` that have no column.
    pub fn rare_fields(&self, row: usize) -> &[(usize, &'a Entry)] {
        let start = self.rare.partition_point(|field| field.0 < row);
        let end = self.rare.partition_point(|field| field.0 <= row);
        &self.rare[start..end]
    }

    pub fn has_rare_fields(&self) -> bool {
        !self.rare.is_empty()
    }

    /// Whether any column has a common value.
    pub fn has_common(&self) -> bool {
        self.list.iter().any(Column::has_common)
    }

    /// Whether a cell is left for the rows once the common values are taken out.
    fn has_cells(&self) -> bool {
        self.has_rare_fields() || self.list.iter().any(Column::has_cells)
    }

    /// If the rows are all the same, gives them their first column back. A row cannot be empty.
    pub fn keep_a_cell(&mut self) {
        if !self.has_cells() {
            let first = &mut self.list[0];
            first.is_common = false;
            first.group.iter_mut().for_each(|group| group.keep_a_cell());
        }
    }

    /// Lets a value be common only if it is in `whole` too. These rows are the start of `whole`'s, and
    /// `common_to_all` must also be true of those that were cut. `None` leaves no value common.
    pub fn limit_common_to(&mut self, whole: Option<&Columns>) {
        let columns = whole.iter().flat_map(|whole| &whole.list);
        let by_key: HashMap<_, _, RandomState> =
            columns.map(|column| (column.key, column)).collect();
        for column in &mut self.list {
            let other = by_key.get(column.key);
            column.is_common &= other.is_some_and(|other| other.is_common);
            if let Some(group) = &mut column.group {
                group.limit_common_to(other.and_then(|other| other.group.as_deref()));
            }
        }
    }

    /// How much more these columns cost than the same objects as inline values. It is `None` if a cell
    /// would have to be inline, and the rules do not allow that.
    pub fn cost(&self, rules: Rules, with_common: bool) -> Option<Cost> {
        // The header has the only pair of braces. Each row had one too, or a null of about that cost.
        let mut total = cost::BRACKETS * (1 - self.rows as Cost);
        if self.has_rare_fields() {
            let cells = self.rare.chunk_by(|a, b| a.0 == b.0).count() as Cost;
            total += cost::of_text(OTHER_FIELDS)
                + cells * (cost::DELIMITER + cost::BRACKETS + cost::QUOTES)
                + (self.rows as Cost - cells) * cost::NULL_CELL;
        }
        for column in &self.list {
            total += column.cost(self.rows, rules, with_common)?;
        }
        Some(total)
    }
}

/// One column for each key of the objects.
fn gather<'a>(objects: impl Iterator<Item = Cell<'a>>) -> Vec<Column<'a>> {
    let mut list: Vec<Column> = Vec::new();
    let mut by_key = HashMap::with_hasher(RandomState::default());
    for (row, object) in objects {
        // Most rows have their keys in the order of the columns, which saves looking them up.
        let mut index = 0;
        for entry in object.entries().unwrap_or_default() {
            let key = &*entry.key.text;
            if list.get(index).is_none_or(|expected| expected.key != key) {
                index = *by_key.entry(key).or_insert(list.len());
            }
            if index == list.len() {
                list.push(Column { key, cells: Vec::new(), group: None, is_common: false });
            }
            list[index].cells.push((row, entry));
            index += 1;
        }
    }
    list
}

impl<'a> Column<'a> {
    /// Decides whether this column is a group, and if not, whether its value is common.
    fn examine(&mut self, rows: usize, rules: Rules, depth: usize) {
        let cells = self.cells.iter().map(|&(row, entry)| (row, &entry.node));
        let is_full = self.cells.len() == rows;
        let fits_group =
            |(_, node): Cell| node.entries().is_some() || rules.inline_values && node.is_null();
        let may_be_group = rules.has_groups && depth < MAX_GROUP_DEPTH;
        if may_be_group && (is_full || rules.inline_values) && cells.clone().all(fits_group) {
            self.group = Columns::new(cells.clone(), rows, rules, depth + 1).map(Box::new);
        }
        if self.group.is_none() && rules.common_values && rows >= 3 {
            // A missing field counts as null.
            let first = self.first();
            self.is_common =
                (is_full || first.is_null()) && cells.skip(1).all(|(_, node)| node == first);
        }
    }

    /// The value in the first row that has the key. If the value is common, this is it.
    pub fn first(&self) -> &'a Node {
        &self.cells[0].1.node
    }

    /// The value in `row`, if that has the key.
    pub fn cell(&self, row: usize) -> Option<&'a Node> {
        let index = match self.cells.get(row) {
            Some(cell) if cell.0 == row => row,
            _ => self.cells.binary_search_by_key(&row, |cell| cell.0).ok()?,
        };
        Some(&self.cells[index].1.node)
    }

    /// Whether anything of this column stands under `common_to_all`.
    pub fn has_common(&self) -> bool {
        self.group.as_deref().map_or(self.is_common, Columns::has_common)
    }

    /// Whether anything of this column stands in the rows.
    pub fn has_cells(&self) -> bool {
        self.group.as_deref().map_or(!self.is_common, Columns::has_cells)
    }

    /// How much more this column costs than its fields as inline entries.
    fn cost(&self, rows: usize, rules: Rules, with_common: bool) -> Option<Cost> {
        let (key, given) = (cost::of_text(self.key), self.cells.len() as Cost);
        let keys = key - given * (key + cost::INLINE_ENTRY);
        if let Some(group) = &self.group {
            let common_key = if with_common && group.has_common() { key + cost::LINE } else { 0 };
            return Some(keys + cost::DELIMITER + common_key + group.cost(rules, with_common)?);
        }
        if with_common && self.is_common {
            return Some(keys + cost::FIELD - (given - 1) * cost::of_whole(self.first()));
        }
        let inline = self.cells.iter().filter(|(_, entry)| entry.node.is_container()).count();
        if inline > 0 && !rules.inline_values {
            return None;
        }
        let nulls = (rows as Cost - given) * cost::NULL_CELL;
        Some(keys + (given + 1) * cost::DELIMITER + inline as Cost * cost::QUOTES + nulls)
    }
}

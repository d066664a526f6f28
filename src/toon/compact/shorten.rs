//! Makes a shorter copy of a tree, in which no array, map or string is larger than the given [`Limits`].
//! The copy says what it lacks. `fit` searches for the right limits.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::OnceCell;
use core::mem;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::columns::Columns;
use super::{Cut, ROWS, ROWS_LEFT_OUT, Rules};
use crate::tree::{Entry, MapKind, Node, Number, Path, Step, Value};

/// About the bytes that it takes to say what was left out. A cut that saves less is not made.
const NOTE_SIZE: usize = 32;

/// Sizes are in bytes of keys and scalars.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The size of the rows that each array or map keeps.
    pub rows: usize,
    /// Whether each keeps its first row whatever its size.
    pub keeps_first_row: bool,
    /// The size that a string may always have. Above that, a string is limited as rows are.
    pub strings: usize,
}

/// A value with its size and the sizes of all that it holds, so that each is worked out only once.
pub struct Measured<'a> {
    node: &'a Node,
    pub size: usize,
    /// How many levels of containers the value has.
    height: usize,
    children: Vec<Measured<'a>>,
    has_rows: bool,
    /// The columns of all rows, once they have been cut.
    columns: OnceCell<Option<Box<Columns<'a>>>>,
}

impl<'a> Measured<'a> {
    pub fn new(node: &'a Node) -> Self {
        const SCALAR_SIZE: usize = 6;
        let mut children: Vec<_> = node.children().map(Self::new).collect();
        for (child, entry) in children.iter_mut().zip(node.entries().unwrap_or_default()) {
            child.size += entry.key.text.len();
        }
        let size = match &node.value {
            Value::Text(text) => text.len() + 1,
            _ if node.is_container() => children.iter().map(|child| child.size).sum::<usize>() + 2,
            _ => SCALAR_SIZE,
        };
        let below = children.iter().map(|child| child.height).max().unwrap_or(0);
        let height = below + usize::from(node.is_container());
        Self { node, size, height, children, has_rows: has_rows(node), columns: OnceCell::new() }
    }
}

/// Whether a value is a collection that may lose its end, and not a record that must keep each field.
///
/// Untyped data does not tell a map from a record. An object counts as a map if its values are objects that
/// start with the same key, or if it has many values of one type, or very many of any.
fn has_rows(node: &Node) -> bool {
    let entries = match &node.value {
        Value::Array(_) => return true,
        Value::Object(MapKind::Map, entries) => entries,
        _ => return false,
    };
    let values = node.children().filter(|child| !child.is_null());
    let types = values.clone().map(|child| mem::discriminant(&child.value));
    let first_keys = values.map(|child| Some(&child.entries()?.first()?.key));
    match entries.len() {
        0..3 => false,
        3..=32 => matches!(only_one(first_keys), Some(Some(_))),
        33..=256 => only_one(types).is_some(),
        _ => true,
    }
}

/// The first item, if all others equal it.
fn only_one<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.all(|item| item == first).then_some(first)
}

/// For each object `{rows, rows_left_out}` in a shortened tree, the columns of the rows before the cut. An
/// object is known by the address of its entries, since the data may have objects that look the same.
#[derive(Default)]
pub struct Wholes<'a>(HashMap<*const Entry, Option<&'a Columns<'a>>, RandomState>);

impl<'a> Wholes<'a> {
    /// `None` unless `object` stands for a cut, and `Some(None)` if the whole was no table.
    pub fn get(&self, object: &Node) -> Option<Option<&'a Columns<'a>>> {
        self.0.get(&object.entries()?.as_ptr()).copied()
    }
}

pub struct Shortened<'a> {
    pub tree: Node,
    pub cuts: Vec<Cut>,
    pub wholes: Wholes<'a>,
}

pub fn shorten<'a>(root: &'a Measured, limits: Limits, rules: Rules) -> Shortened<'a> {
    let mut shortener = Shortener { limits, rules, cuts: Vec::new(), wholes: Wholes::default() };
    let tree = shortener.value(root, limits.rows, &mut Path::default(), 0);
    Shortened { tree, cuts: shortener.cuts, wholes: shortener.wholes }
}

struct Shortener<'a> {
    limits: Limits,
    rules: Rules,
    cuts: Vec<Cut>,
    wholes: Wholes<'a>,
}

impl<'a> Shortener<'a> {
    /// A copy in which each collection and string has about `room` bytes at most. `depth` counts the
    /// containers around the copy.
    fn value(&mut self, value: &'a Measured, room: usize, path: &mut Path, depth: usize) -> Node {
        if value.size <= room {
            return value.node.clone();
        }
        if let Value::Text(text) = &value.node.value {
            return Value::Text(self.string(text, room.max(self.limits.strings), path)).into();
        }
        let total = value.children.len();
        // A cut adds a level, and the text must stay within the reader's limit.
        let may_cut = value.has_rows && depth + value.height < self.rules.max_depth;
        let (kept, last_room) =
            if may_cut { self.rows_to_keep(value, room) } else { (total, room) };
        if kept == total {
            return self.start_of(value, kept, [room, last_room], path, depth + 1);
        }
        self.cuts.push(Cut { path: path.to_string(), kept, total });
        let rows = self.start_of(value, kept, [room, last_room], path, depth + 2);
        let left_out = Value::Number(Number::Unsigned((total - kept) as u64));
        let entries = vec![
            Entry { key: ROWS.into(), node: rows },
            Entry { key: ROWS_LEFT_OUT.into(), node: left_out.into() },
        ];
        let columns =
            value.columns.get_or_init(|| Columns::of_table(value.node, self.rules).map(Into::into));
        self.wholes.0.insert(entries.as_ptr(), columns.as_deref());
        Value::Object(MapKind::Struct, entries).into()
    }

    /// How many rows fit into `room`, and the room that the last of them has.
    fn rows_to_keep(&self, value: &Measured, room: usize) -> (usize, usize) {
        let (mut kept, mut left) = (0, room);
        while let Some(rest) = value.children.get(kept).and_then(|row| left.checked_sub(row.size)) {
            (kept, left) = (kept + 1, rest);
        }
        // Rows stay whole, except for one so large that leaving it out would waste half of the room.
        let takes_part = self.limits.keeps_first_row && left >= room.div_ceil(2);
        let (kept, last_room) = if takes_part { (kept + 1, left) } else { (kept, room) };
        let left_out = value.children.iter().skip(kept).take(NOTE_SIZE + 1);
        if left_out.map(|row| row.size).sum::<usize>() <= NOTE_SIZE {
            return (value.children.len(), room);
        }
        (kept, last_room)
    }

    /// A copy with the first `count` children. The last of them has a room of its own.
    fn start_of(
        &mut self,
        value: &'a Measured,
        count: usize,
        [room, last_room]: [usize; 2],
        path: &mut Path,
        depth: usize,
    ) -> Node {
        let mut child = |index: usize, step| {
            let room = if index + 1 == count { last_room } else { room };
            path.with(step, |path| self.value(&value.children[index], room, path, depth))
        };
        match &value.node.value {
            Value::Array(_) => {
                Value::Array((0..count).map(|index| child(index, Step::Index(index))).collect())
            }
            Value::Object(kind, entries) => {
                let entries =
                    entries[..count].iter().enumerate().map(|(index, Entry { key, .. })| Entry {
                        key: key.clone(),
                        node: child(index, Step::Key(key.clone())),
                    });
                Value::Object(*kind, entries.collect())
            }
            scalar => scalar.clone(),
        }
        .into()
    }

    fn string(&mut self, text: &str, room: usize, path: &Path) -> String {
        if text.len() <= room + NOTE_SIZE {
            return text.into();
        }
        let start = &text[..(0..=room).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        let (kept, total) = (start.chars().count(), text.chars().count());
        self.cuts.push(Cut { path: path.to_string(), kept, total });
        format!("{start}…[{} characters left out]", total - kept)
    }
}

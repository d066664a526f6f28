//! [`Change`], what is to become of the value that a text reads as.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::mem;

use super::order::Order;
use crate::tree::{Key, Node, Path, Step};

pub enum Change<'a> {
    Keep,
    /// The value is replaced with this one, as a whole.
    Write(&'a Node),
    /// The program has changed a container that the text lacks. This has only the changed items.
    WritePart(Box<Node>),
    Items(Box<Items<'a>>),
}

/// The items that a container is to have, in their order.
pub struct Items<'a> {
    /// An empty container with the kind and the annotation that it is to have.
    pub shell: Node,
    pub items: Vec<ItemChange<'a>>,
    pub order: Order,
    /// Whether it also has fields at their defaults, which are not known.
    pub is_partial: bool,
}

pub struct ItemChange<'a> {
    /// The item's index in the old container, or `None` for a new item.
    pub origin: Option<usize>,
    /// The key that the item is to have, or `None` in an array.
    pub key: Option<Key>,
    pub change: Change<'a>,
    /// Whether the item has got another name or key, and so may really be another item.
    pub is_renamed: bool,
}

impl ItemChange<'_> {
    pub fn keep(container: &Node, index: usize) -> Self {
        Self {
            origin: Some(index),
            key: container.key(index).cloned(),
            change: Change::Keep,
            is_renamed: false,
        }
    }

    pub fn step(&self, position: usize) -> Step {
        self.key.clone().map_or(Step::Index(position), Step::Key)
    }
}

/// The value that an edited text has to read as.
pub struct Wanted {
    pub value: Node,
    /// The structs of which only some fields are known.
    pub partial: BTreeSet<Path>,
}

impl Change<'_> {
    /// What `old` becomes through this change.
    pub fn result(&self, old: Node) -> Wanted {
        let mut partial = BTreeSet::new();
        Wanted { value: self.applied(old, &mut Path::default(), &mut partial), partial }
    }

    fn applied(&self, old: Node, path: &mut Path, partial: &mut BTreeSet<Path>) -> Node {
        let items = match self {
            Self::Keep => return old,
            Self::Write(value) => return (*value).clone(),
            Self::WritePart(part) => {
                partial.insert(path.clone());
                return (**part).clone();
            }
            Self::Items(items) => items,
        };
        if items.is_partial {
            partial.insert(path.clone());
        }
        let mut old = old.into_items();
        items.shell.with_items(items.items.iter().enumerate().map(|(position, item)| {
            let old = item.origin.map(|origin| mem::take(&mut old[origin].1)).unwrap_or_default();
            (
                item.key.clone(),
                path.with(item.step(position), |path| item.change.applied(old, path, partial)),
            )
        }))
    }
}

/// The struct or map `after`, without the entries that are the same in `before`. Nested ones are reduced likewise.
pub fn difference(before: &Node, after: &Node) -> Node {
    let old: BTreeMap<_, _> = before.items().collect();
    after.with_items(after.items().filter_map(|(key, item)| match old.get(&key) {
        Some(old) if old.is_same(item) => None,
        Some(old) if old.kind().has_keys() && item.kind().has_keys() => {
            let part = difference(old, item);
            (part.len() > 0 || !old.has_content_of(item)).then(|| (key.cloned(), part))
        }
        _ => Some((key.cloned(), item.clone())),
    }))
}

//! [`Snapshot`], the tree that all steps of saving work on. It is made from a Rust value or from a
//! text, and can be written as ROD on one line.
//!
//! Unlike a [`Value`], a snapshot keeps the order of a map, tells a tuple from a list, and has hashes
//! that make comparisons quick.
//!
//! A value's *literal* is its text without its annotation.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use crate::error::Result;
use crate::rod::edit::document::{Step, key_in_path, key_of};
use crate::rod::syntax::is_ident;
use crate::rod::syntax::tree::Node;
use crate::rod::{Value, from_str, to_string};

/// A value with all that it holds.
#[derive(Clone, Default)]
pub struct Snapshot {
    /// The value's key, if the value is in a struct or map.
    pub key: Option<Value>,
    pub annotation: Option<String>,
    pub kind: Kind,
    /// The value of a scalar. For a container this is `Value::Null`.
    pub scalar: Value,
    pub items: Vec<Snapshot>,
    /// All zero until [`Snapshot::hashed`] or [`Snapshot::hashed_at`] fills them in.
    pub hashes: Hashes,
}

#[derive(Clone, Copy, PartialEq, Hash, Default)]
pub enum Kind {
    #[default]
    Scalar,
    List,
    /// A tuple or a Rust array, whose elements are known by their positions.
    Tuple,
    Struct,
    Map,
}

/// The hashes by which snapshots are compared. `exact` and `content` leave out the value's own key.
#[derive(Clone, Copy, Default)]
pub struct Hashes {
    /// A hash of the value and all that it holds, with annotations and the order of items.
    pub exact: u64,
    /// Like `exact`, but it ignores annotations, the order of lists and entries, and whether a
    /// container with keys is a struct or a map.
    pub content: u64,
    /// A hash of the keys and tuple positions that lead to the value. List indices are left out, so
    /// `hosts[0].port` and `hosts[1].port` have the same place.
    pub place: u64,
}

/// One step of a path: a container, and the index of the item that the path goes through.
pub type ParentAndIndex<'a> = (&'a Snapshot, usize);

/// A hash that is the same on every run.
pub fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Kind {
    pub fn is_array(self) -> bool {
        matches!(self, Self::List | Self::Tuple)
    }

    pub fn has_keys(self) -> bool {
        matches!(self, Self::Struct | Self::Map)
    }

    /// Whether a container of this kind can be edited into one of the `other` kind.
    pub fn is_like(self, other: Self) -> bool {
        self.is_array() && other.is_array() || self.has_keys() && other.has_keys()
    }
}

impl Snapshot {
    /// What a text says literally, before any type has read it.
    pub fn of_text(text: &str, node: &Node) -> Self {
        let literal = node.literal.of(text);
        let (kind, scalar) = match literal.as_bytes()[0] {
            b'[' => (Kind::List, Value::Null),
            b'{' => (Kind::Struct, Value::Null),
            b'(' => (Kind::Map, Value::Null),
            _ => (Kind::Scalar, from_str(literal).unwrap_or_default()),
        };
        let item = |index: usize| Self {
            key: key_of(text, node, index),
            ..Self::of_text(text, &node.items[index].node)
        };
        let annotation = node.annotation.map(|span| text[span.start + 1..span.end - 1].into());
        Self {
            annotation,
            kind,
            scalar,
            items: (0..node.items.len()).map(item).collect(),
            ..Self::default()
        }
    }

    /// A copy of this value with no items. It keeps the original's hashes.
    pub fn without_items(&self) -> Self {
        let Self { key, annotation, kind, scalar, hashes, .. } = self;
        Self {
            key: key.clone(),
            annotation: annotation.clone(),
            kind: *kind,
            scalar: scalar.clone(),
            items: Vec::new(),
            hashes: *hashes,
        }
    }

    /// Fills in all hashes, for a snapshot that is the root of a document.
    pub fn hashed(self) -> Self {
        self.hashed_at(0)
    }

    /// Fills in all hashes, for a snapshot that stands at `place` in a document.
    pub fn hashed_at(mut self, place: u64) -> Self {
        self.fill_hashes(place);
        self
    }

    fn fill_hashes(&mut self, place: u64) {
        let (mut exact, mut content) = (
            hash((self.kind, &self.annotation, &self.scalar)),
            hash((self.kind.is_array(), self.kind.has_keys(), &self.scalar)),
        );
        for (index, item) in self.items.iter_mut().enumerate() {
            let position = (self.kind == Kind::Tuple).then_some(index);
            item.fill_hashes(hash((place, &item.key, position)));
            exact = hash((exact, &item.key, item.hashes.exact));
            content = content.wrapping_add(hash((&item.key, position, item.hashes.content)));
        }
        self.hashes = Hashes { exact, content, place };
    }

    /// Identifies a value by its place and content. The id does not depend on the order of a set or
    /// map.
    pub fn id(&self) -> u64 {
        hash((self.hashes.place, self.hashes.content))
    }

    /// The string, if this value is one.
    pub fn text(&self) -> Option<&str> {
        if let Value::String(text) = &self.scalar { Some(text) } else { None }
    }

    /// The step of a path that leads to this item: its key, or `index` if it has no key.
    pub fn step(&self, index: usize) -> Step {
        self.key.as_ref().map_or(Step::Index(index), |key| Step::Key(key_in_path(key)))
    }

    pub fn get(&self, key: &Value) -> Option<&Self> {
        self.items.iter().find(|item| item.key.as_ref() == Some(key))
    }

    /// Calls `visit` with this value and all that it holds.
    pub fn each<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.items.iter().for_each(|item| item.each(visit));
    }

    /// The indices of the items, in an order that is the same on every run. A container whose id is in
    /// `shuffled` is sorted by key, then by each item's first scalar, then by hash. Any other keeps its
    /// order.
    pub fn in_stable_order(&self, shuffled: &BTreeSet<u64>) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.items.len());
        if shuffled.contains(&self.id()) {
            order.sort_by_key(|&index| {
                let item = &self.items[index];
                let first = core::iter::successors(Some(item), |value| {
                    value.items.first().filter(|_| matches!(value.kind, Kind::Struct | Kind::Tuple))
                })
                .last();
                (&item.key, first.map(|first| &first.scalar), item.hashes.content)
            });
        }
        order
    }

    /// Appends this value as ROD on one line, without its key and its own annotation.
    ///
    /// `spell` is called with each scalar and the containers that lead to it, and may return a literal
    /// to write in its place. Those containers are kept in `ancestors`, which starts empty.
    pub fn write<'a>(
        &'a self,
        out: &mut String,
        ancestors: &mut Vec<ParentAndIndex<'a>>,
        shuffled: &BTreeSet<u64>,
        spell: &mut dyn FnMut(&'a Self, &[ParentAndIndex<'a>]) -> Option<String>,
    ) -> Result<()> {
        let name = |item: &'a Self| match &item.key {
            Some(Value::String(name)) if is_ident(name) => Some(name.as_str()),
            _ => None,
        };
        let is_struct =
            self.kind == Kind::Struct && self.items.iter().all(|item| name(item).is_some());
        let [opener, closer] = match self.kind {
            Kind::Scalar => {
                out.push_str(&spell(self, ancestors).map_or_else(|| to_string(&self.scalar), Ok)?);
                return Ok(());
            }
            Kind::List | Kind::Tuple => ['[', ']'],
            _ if is_struct => ['{', '}'],
            _ => ['(', ')'],
        };
        out.push(opener);
        for (position, index) in self.in_stable_order(shuffled).into_iter().enumerate() {
            let item = &self.items[index];
            out.push_str(if position == 0 { "" } else { ", " });
            match (name(item).filter(|_| is_struct), &item.key) {
                (Some(name), _) => out.extend([name, ": "]),
                (None, Some(key)) => out.extend([&*to_string(key)?, ": "]),
                (None, None) => {}
            }
            out.extend(item.annotation.iter().flat_map(|text| ["<", text, "> "]));
            ancestors.push((self, index));
            item.write(out, ancestors, shuffled, spell)?;
            ancestors.pop();
        }
        out.push(closer);
        Ok(())
    }

    /// This value as ROD on one line, with its annotation.
    pub fn to_text(&self) -> Result<String> {
        let mut out = String::from_iter(self.annotation.iter().flat_map(|text| ["<", text, "> "]));
        self.write(&mut out, &mut Vec::new(), &BTreeSet::new(), &mut |_, _| None).map(|()| out)
    }
}

//! What saving needs of a tree: one view of arrays and objects, and comparisons.
//!
//! An *item* is an element of an array, or an entry of a struct or map. All methods here look through an
//! annotation, unless they say otherwise.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use crate::common::number::push_any_float;
use crate::error::Result;
use crate::rod::syntax::number::NON_FINITE;
use crate::rod::{self, WriteOptions};
use crate::tree::{Entry, Key, MapKind, Node, Number, Step, Value};

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Kind {
    Scalar,
    List,
    /// A tuple or a Rust array, whose elements are known by their positions.
    Tuple,
    Struct,
    Map,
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

/// A value and its key. An element has none.
pub type Item = (Option<Key>, Node);

/// A hash that is the same on every run.
pub fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Node {
    pub(super) fn kind(&self) -> Kind {
        match self.unannotated().value {
            Value::Array(_) => Kind::List,
            Value::Tuple(_) => Kind::Tuple,
            Value::Object(MapKind::Struct, _) => Kind::Struct,
            Value::Object(MapKind::Map, _) => Kind::Map,
            _ => Kind::Scalar,
        }
    }

    pub(super) fn annotation(&self) -> Option<&str> {
        if let Value::Annotated(text, _) = &self.value { Some(text) } else { None }
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.unannotated().value { Some(text) } else { None }
    }

    /// The number of items.
    pub(super) fn len(&self) -> usize {
        let node = self.unannotated();
        node.elements().map(<[_]>::len).or(node.entries().map(<[_]>::len)).unwrap_or(0)
    }

    pub(super) fn item(&self, index: usize) -> &Self {
        let node = self.unannotated();
        match node.entries() {
            Some(entries) => &entries[index].node,
            None => &node.elements().unwrap_or_default()[index],
        }
    }

    /// The key of an item, or `None` in an array.
    pub(super) fn key(&self, index: usize) -> Option<&Key> {
        Some(&self.unannotated().entries()?[index].key)
    }

    pub(super) fn step(&self, index: usize) -> Step {
        self.key(index).map_or(Step::Index(index), |key| Step::Key(key.clone()))
    }

    pub(super) fn items(&self) -> impl Iterator<Item = (Option<&Key>, &Self)> + Clone {
        (0..self.len()).map(|index| (self.key(index), self.item(index)))
    }

    pub(super) fn cloned_items(&self) -> impl Iterator<Item = Item> {
        self.items().map(|(key, item)| (key.cloned(), item.clone()))
    }

    pub(super) fn position(&self, key: &Key) -> Option<usize> {
        self.items().position(|(other, _)| other.is_some_and(|other| other.text == key.text))
    }

    pub(super) fn entry(&self, key: &Key) -> Option<&Self> {
        self.position(key).map(|index| self.item(index))
    }

    pub(super) fn into_items(self) -> Vec<Item> {
        match self.value {
            Value::Annotated(_, node) => node.into_items(),
            Value::Array(nodes) | Value::Tuple(nodes) => {
                nodes.into_iter().map(|node| (None, node)).collect()
            }
            Value::Object(_, entries) => {
                entries.into_iter().map(|entry| (Some(entry.key), entry.node)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A container of the same kind and with the same annotation, that has `items`.
    pub(super) fn with_items(&self, items: impl IntoIterator<Item = Item>) -> Self {
        let items = items.into_iter();
        let value = match &self.unannotated().value {
            Value::Object(kind, _) => {
                let entries = items.filter_map(|(key, node)| Some(Entry { key: key?, node }));
                Value::Object(*kind, entries.collect())
            }
            Value::Tuple(_) => Value::Tuple(items.map(|(_, node)| node).collect()),
            _ => Value::Array(items.map(|(_, node)| node).collect()),
        };
        Self::from(value).annotated(self.annotation())
    }

    /// A copy of this struct or map in which `key` has `value`, or is gone if that is `None`.
    pub(super) fn with_entry(&self, key: &Key, value: Option<Self>) -> Self {
        let others = self.cloned_items().filter(|(other, _)| other.as_ref() != Some(key));
        self.with_items(others.chain(value.map(|value| (Some(key.clone()), value))))
    }

    pub(super) fn annotated(self, annotation: Option<&str>) -> Self {
        match annotation {
            Some(text) => Value::Annotated(text.into(), Box::new(self)).into(),
            None => self,
        }
    }

    /// Calls `visit` with each scalar in this value, and its key.
    pub(super) fn each_scalar<'a>(
        &'a self,
        key: Option<&'a Key>,
        visit: &mut dyn FnMut(Option<&'a Key>, &'a Self),
    ) {
        if self.kind() == Kind::Scalar {
            return visit(key, self.unannotated());
        }
        self.items().for_each(|(key, item)| item.each_scalar(key, visit));
    }

    /// Whether this is null, `false`, 0, or empty, as most defaults are.
    pub(super) fn is_blank(&self) -> bool {
        self.blanked().is_same(self) || self.kind() != Kind::Scalar && self.len() == 0
    }

    /// This value with `false`, 0, `""` and `[]` in place of all that it holds.
    pub(super) fn blanked(&self) -> Self {
        let blank = match &self.unannotated().value {
            Value::Array(_) => return self.with_items([]),
            Value::Tuple(_) | Value::Object(..) => {
                return self
                    .with_items(self.items().map(|(key, item)| (key.cloned(), item.blanked())));
            }
            Value::Bool(_) => Value::Bool(false),
            Value::Number(Number::F32(_) | Number::F64(_)) => Value::Number(Number::F64(0.0)),
            Value::Number(_) => Value::Number(Number::Unsigned(0)),
            Value::Text(_) => Value::Text(String::new()),
            Value::Bytes(_) => Value::Bytes(Vec::new()),
            _ => Value::Null,
        };
        Self::from(blank).annotated(self.annotation())
    }

    /// Whether the two are equal, with their annotations and the order of their items.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        if self.annotation() != other.annotation() || self.kind() != other.kind() {
            return false;
        }
        if self.kind() == Kind::Scalar {
            return self.is_same_scalar(other);
        }
        let is_same =
            |((a_key, a), (b_key, b)): ((_, &Self), (_, &Self))| a_key == b_key && a.is_same(b);
        self.len() == other.len() && self.items().zip(other.items()).all(is_same)
    }

    pub(super) fn is_same_scalar(&self, other: &Self) -> bool {
        match (&self.unannotated().value, &other.unannotated().value) {
            (Value::Number(a), Value::Number(b)) => number_hash(a) == number_hash(b),
            (a, b) => self.kind() == Kind::Scalar && a == b,
        }
    }

    /// A hash that agrees with [`is_same`](Self::is_same).
    pub(super) fn exact_hash(&self) -> u64 {
        let own = hash((self.annotation(), self.kind(), self.scalar_hash()));
        self.items().fold(own, |so_far, (key, item)| hash((so_far, key, item.exact_hash())))
    }

    /// A hash that ignores annotations, the order of lists and entries, and whether an object is a struct or
    /// a map.
    pub(super) fn content_hash(&self) -> u64 {
        let kind = self.kind();
        let own = hash((kind.is_array(), kind.has_keys(), self.scalar_hash()));
        self.items().enumerate().fold(own, |sum, (index, (key, item))| {
            let position = (kind == Kind::Tuple).then_some(index);
            sum.wrapping_add(hash((key, position, item.content_hash())))
        })
    }

    pub(super) fn has_content_of(&self, other: &Self) -> bool {
        self.content_hash() == other.content_hash()
    }

    fn scalar_hash(&self) -> u64 {
        match &self.unannotated().value {
            Value::Bool(value) => hash(("bool", value)),
            Value::Number(number) => number_hash(number),
            Value::Text(text) => hash(("text", text)),
            Value::Bytes(bytes) => hash(("bytes", bytes)),
            _ => 0,
        }
    }

    /// The indices of the items in an order that is the same on every run: by key, and then by each item's
    /// first scalar.
    pub(super) fn stable_order(&self) -> Vec<usize> {
        let sortable =
            |text: Result<String>| text.and_then(|text| rod::from_str::<rod::Value>(&text)).ok();
        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_by_cached_key(|&index| {
            let mut first = self.item(index);
            while matches!(first.kind(), Kind::Struct | Kind::Tuple) && first.len() > 0 {
                first = first.item(0);
            }
            let scalar =
                (first.kind() == Kind::Scalar).then(|| sortable(first.unannotated().to_rod()));
            (sortable(rod::to_string(&self.key(index))), scalar, self.item(index).content_hash())
        });
        order
    }

    /// This value as ROD on one line, with its annotation.
    pub(super) fn to_rod(&self) -> Result<String> {
        WriteOptions::new().keep_order(true).to_string(self)
    }
}

/// Floats are compared by their digits, so that `0.1` is the same at each width, and NaN is itself.
fn number_hash(number: &Number) -> u64 {
    let mut digits = String::new();
    match number {
        Number::Unsigned(value) => return hash(("int", i128::from(*value))),
        Number::Negative(value) => return hash(("int", i128::from(*value))),
        Number::F32(value) => push_any_float(&mut digits, *value, NON_FINITE),
        Number::F64(value) => push_any_float(&mut digits, *value, NON_FINITE),
        Number::Long(numeral) => match numeral.parse::<i128>() {
            Ok(value) => return hash(("int", value)),
            Err(_) => digits.push_str(numeral),
        },
    }
    hash(("float", digits))
}

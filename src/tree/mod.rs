//! The one value tree, for the few jobs that must see a whole value before they can act. `to_string` and
//! `from_str` never build it.
//!
//! A tree is recorded from a `Serialize` or read from a format's parser, and is itself `Serialize`. It
//! keeps the order of entries and all digits of a number.

mod path;
mod read;
#[cfg(feature = "jsonschema")]
mod reader;
mod record;
mod ser;

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashSet;

pub use self::path::{Path, Step};
#[cfg(feature = "jsonschema")]
pub(crate) use self::reader::TreeReader;
pub use crate::common::key::KeyKind;
pub use crate::common::ser::MapKind;

/// A value and its place in a text. Two nodes are equal if their values are.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The value, with all that it holds.
    pub value: Value,
    /// The bytes that the value was read from. It is empty where a parser tells only the start.
    pub span: Option<Range<usize>>,
}

/// Any value of any format.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// `None` or `()`.
    #[default]
    Null,
    /// A bool.
    Bool(bool),
    /// An integer or a float.
    Number(Number),
    /// A string.
    Text(String),
    /// A byte string.
    Bytes(Vec<u8>),
    /// A sequence.
    Array(Vec<Node>),
    /// A tuple or a Rust array. Only [`Node::record_exact`] tells it from a sequence.
    Tuple(Vec<Node>),
    /// A struct or map.
    Object(MapKind, Vec<Entry>),
    /// A value with an annotation, such as ROD's `<seconds> 30`.
    Annotated(Box<str>, Box<Node>),
}

/// A number, at the width that it came in.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    /// An integer from 0 up.
    Unsigned(u64),
    /// An integer below 0.
    Negative(i64),
    /// An `f32`. As an `f64`, `0.1` would be written `0.10000000149011612`.
    F32(f32),
    /// An `f64`.
    F64(f64),
    /// A number in JSON's syntax that may have more digits than the others hold.
    Long(Box<str>),
}

/// A struct's field or a map's entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The field's name, or the entry's key.
    pub key: Key,
    /// The value.
    pub node: Node,
}

/// A key of any scalar type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    /// The type, which tells `1` from `"1"`.
    pub kind: KeyKind,
    /// The key as text. The rows of a table share one copy.
    pub text: Rc<str>,
}

impl Node {
    /// A value that hardly any type takes, for finding out whether a type looks at a place.
    pub(crate) fn junk() -> Self {
        let nested = Value::Array([Value::Object(MapKind::Struct, Vec::new()).into()].into());
        Value::Array([nested.into(), Value::Bool(true).into()].into()).into()
    }

    /// The value of the entry whose key has the text `key`, if this is an object.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries()?.iter().find(|entry| *entry.key.text == *key).map(|entry| &entry.node)
    }

    /// The entries, if this is an object.
    pub fn entries(&self) -> Option<&[Entry]> {
        match &self.value {
            Value::Object(_, entries) => Some(entries),
            _ => None,
        }
    }

    /// The elements, if this is an array.
    pub fn elements(&self) -> Option<&[Self]> {
        match &self.value {
            Value::Array(elements) | Value::Tuple(elements) => Some(elements),
            _ => None,
        }
    }

    /// The offset at which the value starts in its text, or 0 if it has no text.
    pub fn start(&self) -> usize {
        self.span.as_ref().map_or(0, |span| span.start)
    }

    /// An array's elements or the values of an object's entries. A scalar has none.
    pub fn children(&self) -> impl Iterator<Item = &Self> + Clone {
        let (elements, entries): (&[Self], &[Entry]) = match &self.value {
            Value::Array(elements) | Value::Tuple(elements) => (elements, &[]),
            Value::Object(_, entries) => (&[], entries),
            _ => (&[], &[]),
        };
        elements.iter().chain(entries.iter().map(|entry| &entry.node))
    }

    /// This node without its annotation.
    pub fn unannotated(&self) -> &Self {
        match &self.value {
            Value::Annotated(_, node) => node,
            _ => self,
        }
    }

    /// Whether this is null.
    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    /// Whether this is an array or an object.
    pub fn is_container(&self) -> bool {
        matches!(self.value, Value::Array(_) | Value::Tuple(_) | Value::Object(..))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        Self { value, span: None }
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        u64::try_from(value).map_or(Self::Negative(value), Self::Unsigned)
    }
}

impl From<&str> for Key {
    fn from(text: &str) -> Self {
        Self { kind: KeyKind::Text, text: text.into() }
    }
}

/// The keys that a tree under construction has, so that it allocates each only once.
#[derive(Default)]
struct KeyPool(HashSet<Rc<str>, RandomState>);

impl KeyPool {
    fn key(&mut self, text: &str, kind: KeyKind) -> Key {
        Key { kind, text: self.0.get_or_insert_with(text, |text| text.into()).clone() }
    }
}

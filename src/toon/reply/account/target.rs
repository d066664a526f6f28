//! What reading has shown about the target type. It tells whether dropped text could be meant for it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::toon::reply::names::means;

#[derive(Default)]
pub struct Target {
    pub root: Root,
    /// The fields of the root struct that the reply has left out.
    pub missing_at_root: Vec<&'static str>,
    /// The same for every struct that was read.
    pub missing: BTreeSet<&'static str>,
    /// The fields of every struct that was read.
    pub fields: BTreeSet<&'static str>,
    pub last_value: LastValue,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Root {
    Struct,
    /// A map, or an untyped value that is an object. It takes any key.
    #[default]
    Map,
    List,
    Scalar,
}

/// How the value that ends the data was read.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum LastValue {
    /// A string without quotes, or a key with nothing after it. More text could belong to it.
    #[default]
    BareString,
    /// A number, bool or null for a target that would take a string as well.
    Untyped,
    /// It is quoted, or its target takes no string.
    Closed,
}

impl Target {
    /// Whether a line with this key could be meant for the target.
    pub fn may_want(&self, key: &str) -> bool {
        self.root != Root::Struct || self.fields.iter().any(|field| means(key, field))
    }

    /// Whether the root could have taken one more field than it got.
    pub fn has_room(&self) -> bool {
        self.root != Root::Struct || !self.missing_at_root.is_empty()
    }

    /// The field of any struct that was left out and that `key` names.
    pub fn missing_field(&self, key: &str) -> Option<&'static str> {
        self.missing.iter().copied().find(|field| means(key, field))
    }
}

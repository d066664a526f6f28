//! Map keys travel as text, with the type they had beside it.

use crate::error::{Error, Excerpt, error};

/// The type of a map key. Only ROD keeps it, and sorts keys in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeyKind {
    Null,
    Bool,
    Int,
    /// A decimal number, `inf`, `-inf` or `nan`.
    Float,
    Text,
    /// Two lowercase hex digits a byte.
    Bytes,
}

#[cold]
pub fn duplicate_key(key: &str) -> Error {
    error!(DuplicateKey, "duplicate key {:?}", Excerpt(key))
}

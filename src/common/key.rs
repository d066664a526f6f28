//! Map keys as readers and writers see them. A key of any type is passed as text, together with a
//! [`KeyKind`]: the integer key `1` is the text `1` and `KeyKind::Int`.

use alloc::vec::Vec;

use crate::error::{Error, Excerpt, error};

/// The type of a map key. Only ROD writes it, and ROD sorts keys of different types in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum KeyKind {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool,
    /// An integer of any size.
    Int,
    /// A decimal number, `inf`, `-inf` or `nan`.
    Float,
    /// A string.
    Text,
    /// A byte string. The key's text has two lowercase hex digits for each byte.
    Bytes,
}

/// Decodes the text of a [`KeyKind::Bytes`] key.
pub fn key_bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).ok();
    (0..hex.len()).step_by(2).filter_map(byte).collect()
}

#[cold]
pub fn duplicate_key(key: &str) -> Error {
    error!(DuplicateKey, "duplicate key {:?}", Excerpt(key))
}

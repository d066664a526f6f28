//! Map keys travel as text, with the type they had beside it.

use alloc::vec::Vec;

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

/// The bytes of a [`KeyKind::Bytes`] key.
pub fn key_bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).ok();
    (0..hex.len()).step_by(2).filter_map(byte).collect()
}

#[cold]
pub fn duplicate_key(key: &str) -> Error {
    error!(DuplicateKey, "duplicate key {:?}", Excerpt(key))
}

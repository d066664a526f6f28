//! Holds the key of the next value until that value comes.
//!
//! The key cannot be written at once, because the value chooses the sign before it: `&n&1`, but
//! `//n//x`.

use alloc::string::String;

use crate::common::number::push_unsigned;

#[derive(Clone, Copy, Default)]
pub enum Key {
    /// A field name that needs no quotes.
    Field(&'static str),
    /// The position of an element in a block array, written as `"[0]"`.
    Index(usize),
    /// Any other key. Its text is in [`PendingKey::copy`].
    #[default]
    Copied,
}

#[derive(Default)]
pub struct PendingKey {
    pub kind: Key,
    /// A copied key as it will be written, with any quotes.
    pub copy: String,
}

impl PendingKey {
    /// Forgets the key, and returns an empty buffer to write the next one into.
    #[inline]
    pub fn reset(&mut self) -> &mut String {
        self.kind = Key::Copied;
        self.copy.clear();
        &mut self.copy
    }

    /// Whether the key is in square brackets. The reference takes any such key for an index.
    pub fn is_bracketed(&self) -> bool {
        match self.kind {
            Key::Field(_) => false,
            Key::Index(_) => true,
            Key::Copied => self.copy.starts_with("\"[") && self.copy.ends_with("]\""),
        }
    }

    #[inline]
    pub fn push_to(&self, out: &mut String) {
        out.push_str(match self.kind {
            Key::Field(name) => name,
            Key::Copied => &self.copy,
            Key::Index(index) => return push_quoted_index(out, index),
        });
    }
}

#[inline(never)]
fn push_quoted_index(out: &mut String, index: usize) {
    push_index(out, "\"[", index, "]\"");
}

#[inline]
pub fn push_index(out: &mut String, before: &str, index: usize, after: &str) {
    out.push_str(before);
    push_unsigned(out, index as u64);
    out.push_str(after);
}

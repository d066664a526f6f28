//! Holds the key of the next value until that value comes.
//!
//! The key cannot be written at once, because the value chooses the sign before it: `&n&1`, but
//! `//n//x`.

use alloc::string::String;
use core::ops::Deref;

/// The key as it will be written, with any quotes. A field name that needs no quotes is borrowed, and
/// any other key is copied.
#[derive(Default)]
pub struct PendingKey {
    field: Option<&'static str>,
    copy: String,
}

impl PendingKey {
    #[inline]
    pub fn set_field(&mut self, name: &'static str) {
        self.field = Some(name);
    }

    /// Forgets the key, and returns an empty buffer to write the next one into.
    #[inline]
    pub fn reset(&mut self) -> &mut String {
        self.field = None;
        self.copy.clear();
        &mut self.copy
    }
}

impl Deref for PendingKey {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.field.unwrap_or(&self.copy)
    }
}

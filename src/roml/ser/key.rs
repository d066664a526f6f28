//! The key of the next value. It waits, because the value chooses the sign that stands before it.

use alloc::string::String;
use core::ops::Deref;

/// The key as it is written. A struct's field is not copied.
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

    /// An empty buffer to write any other key into.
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

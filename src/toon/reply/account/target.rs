//! What reading has revealed about the target type: its form, its fields, and which of them are missing.
//!
//! The `read` step fills in a [`Target`], and the rules of certainty consult it.

use alloc::collections::BTreeSet;

use crate::toon::reply::names::{ends_in_name, means};

#[derive(Default)]
pub struct Target<'de> {
    pub root: RootForm,
    /// The fields of every struct that was read.
    pub fields: BTreeSet<&'de str>,
    /// The fields that the reply has left out of any struct that was read.
    pub missing: BTreeSet<&'de str>,
    /// Whether the data is a map or ends in one, so that it could take one more entry.
    pub ends_in_map: bool,
    /// Whether the data ends in a list whose end nothing confirms.
    pub ends_in_open_list: bool,
    pub last_value: LastValue,
}

/// What the target read the root value as.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum RootForm {
    Struct,
    /// A map, or an object read into a type such as `serde_json::Value`. It takes any key.
    #[default]
    Map,
    List,
    Scalar,
}

/// How the value that ends the data was read.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum LastValue {
    /// A string without quotes, a block string, or a key with nothing after it. More text could belong to it.
    #[default]
    BareString,
    /// A number, bool or null for a target that would take a string as well.
    Untyped,
    /// The value is quoted, or its target takes no string. No further text can belong to it.
    Closed,
}

impl Target<'_> {
    /// Whether the data could have taken more text after its end.
    pub fn has_room(&self) -> bool {
        self.last_value == LastValue::BareString
            || self.ends_in_open_list
            || self.ends_in_map
            || !self.missing.is_empty()
    }

    pub fn has_field(&self, key: &str) -> bool {
        self.fields.iter().any(|field| means(key, field))
    }

    /// Whether the last words of `text` name a field, as those of `The due date` do.
    pub fn has_field_at_end_of(&self, text: &str) -> bool {
        self.fields.iter().any(|field| ends_in_name(text, field))
    }

    pub fn misses_field(&self, key: &str) -> bool {
        self.missing.iter().any(|field| means(key, field))
    }

    /// Whether `text` has the name of a missing field before one of `signs`, as `Kim, age: 30` has.
    pub fn misses_field_before(&self, signs: &[char], text: &str) -> bool {
        let Some((keys, _)) = text.rsplit_once(signs) else { return false };
        keys.split(signs).any(|before| {
            // The name may have a header after it, `steps[2]`, or start a path, `owner.name`.
            let key = match before.rsplit_once('[') {
                Some((key, _)) if before.ends_with([']', '}']) => key,
                _ => before,
            };
            let last_word = key.rsplit(' ').next().unwrap_or(key);
            let head = last_word.split('.').next().unwrap_or(last_word);
            self.missing.iter().any(|field| ends_in_name(key, field) || means(head, field))
        })
    }
}

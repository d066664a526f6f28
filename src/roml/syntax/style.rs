//! The line styles, the array styles, and the keywords that choose among them.

use super::{ITEMS_KEY, VALUE_KEY};

/// The styles that differ in how they are written or what their value means. `Quoted` is `Equals`
/// with quotes.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Quoted,
    Ampersand,
    Brackets,
    Pipes,
    DoubleColon,
    FakeComment,
    AtSandwich,
    Underscore,
    Equals,
    Colon,
    Tilde,
    Hash,
    Percent,
    Dollar,
    Caret,
    Plus,
}

impl Style {
    /// What stands before the key, between key and value, and after the value.
    #[inline(always)]
    pub fn affixes(self) -> [&'static str; 3] {
        match self {
            Self::Ampersand => ["&", "&", ""],
            Self::Brackets => ["", "<", ">"],
            Self::Pipes => ["||", "||", "||"],
            Self::DoubleColon => ["::", "::", "::"],
            Self::FakeComment => ["//", "//", ""],
            Self::AtSandwich => ["@", "@", "@"],
            Self::Underscore => ["_", "_", "_"],
            Self::Quoted | Self::Equals => ["", "=", ""],
            Self::Colon => ["", ":", ""],
            Self::Tilde => ["", "~", ""],
            Self::Hash => ["", "#", ""],
            Self::Percent => ["", "%", ""],
            Self::Dollar => ["", "$", ""],
            Self::Caret => ["", "^", ""],
            Self::Plus => ["", "+", ""],
        }
    }

    /// The style that a key's semantic category asks for on an odd line. Case does not matter.
    #[inline]
    pub fn of_keyword(key: &str) -> Option<Self> {
        let mut buffer = [0; "first_name".len()];
        let lowercase = buffer.get_mut(..key.len())?;
        lowercase
            .iter_mut()
            .zip(key.bytes())
            .for_each(|(to, from)| *to = from.to_ascii_lowercase());
        Some(match &*lowercase {
            b"name" | b"first_name" | b"last_name" | b"email" | b"phone" | b"address"
            | b"username" => Self::Quoted,
            b"active" | b"enabled" | b"valid" | b"working" | b"online" | b"disabled"
            | b"inactive" => Self::Brackets,
            b"tags" | b"items" | b"list" | b"array" | b"elements" | b"values" | b"data" => {
                Self::Pipes
            }
            b"id" | b"uuid" | b"hash" | b"checksum" | b"token" | b"key" | b"secret" => {
                Self::Ampersand
            }
            b"salary" | b"price" | b"cost" | b"amount" | b"total" | b"balance" | b"fee" => {
                Self::FakeComment
            }
            b"date" | b"time" | b"created" | b"updated" | b"timestamp" | b"expires" => {
                Self::AtSandwich
            }
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArrayStyle {
    Pipes,
    Brackets,
    Json,
    Colons,
}

impl ArrayStyle {
    /// What stands before the first item, between two, and after the last.
    #[inline]
    pub fn affixes(self) -> [&'static str; 3] {
        match self {
            Self::Pipes => ["||", "||", "||"],
            Self::Brackets => ["<", "><", ">"],
            Self::Json => ["[", ",", "]"],
            Self::Colons => [":", ":", ""],
        }
    }

    pub fn of_key(key: &str) -> Self {
        if key == ITEMS_KEY || key == VALUE_KEY {
            return Self::Pipes;
        }
        let hash = key
            .encode_utf16()
            .fold(0_i32, |hash, unit| hash.wrapping_mul(31).wrapping_add(unit.into()));
        [Self::Pipes, Self::Brackets, Self::Json, Self::Colons][hash.unsigned_abs() as usize % 4]
    }
}

//! The styles of a scalar's line and of an inline array, their signs, and the style that a key asks
//! for.
//!
//! `&id&7`, `id:7` and `//id//7` are the same entry in three styles.

use super::{ITEMS_KEY, VALUE_KEY};

/// The style of a line that holds a scalar. [`Self::affixes`] gives the signs of each. `Quoted` is
/// `Equals` with the value in quotes.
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
    #[inline]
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
    #[inline(always)]
    pub fn of_keyword(key: &[u8]) -> Option<Self> {
        macro_rules! categories {
            ($($($word:literal)* => $style:ident,)*) => {
                $(if $(key.eq_ignore_ascii_case($word.as_bytes()))||* { Some(Self::$style) } else)* { None }
            };
        }
        categories! {
            "name" "first_name" "last_name" "email" "phone" "address" "username" => Quoted,
            "active" "enabled" "valid" "working" "online" "disabled" "inactive" => Brackets,
            "tags" "items" "list" "array" "elements" "values" "data" => Pipes,
            "id" "uuid" "hash" "checksum" "token" "key" "secret" => Ampersand,
            "salary" "price" "cost" "amount" "total" "balance" "fee" => FakeComment,
            "date" "time" "created" "updated" "timestamp" "expires" => AtSandwich,
        }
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

    /// The style of an inline array under `key`. A hash of the key chooses it, except that a root array
    /// always has pipes.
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

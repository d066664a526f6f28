//! The grammar of TOON's lines, headers and tokens, free of serde and of any parser's state.
//!
//! Most functions take the text and a span of it, and give spans back. Section numbers are those of
//! version 4.4 of the specification.

pub mod faults;
pub mod header;
pub mod line;
pub mod placeholder;
pub mod quoting;
pub mod token;

use super::Spec;
use crate::error::{Error, error};

/// The hint for an error that arises only because an older version was chosen.
pub const NEEDS_V4_4: &str = "this is TOON 4 syntax, which `Spec::V4_4` reads";

/// How the versions differ.
impl Spec {
    /// Whether the version has comments, `[]`, `\uXXXX`, exponents, nested field groups and keyed tables.
    #[inline]
    pub(super) fn has_v4_syntax(self) -> bool {
        self == Self::V4_4
    }

    /// Whether an array on a hyphen line, as in `- rows[2]{x}:`, has its rows or items at the same depth
    /// as the list item's other fields. Later versions put them one level deeper.
    #[inline]
    pub(super) fn shares_item_depth(self) -> bool {
        self == Self::V1_1
    }

    /// Whether uneven indentation and blank lines in arrays are faults.
    pub(super) fn checks_layout(self) -> bool {
        self != Self::V1_1
    }
}

/// The limit on the keys that table rows repeat.
///
/// Every row repeats its header's keys, so without a limit a small document could expand to a huge value.
#[derive(Clone, Copy, Debug)]
pub struct Expansion {
    /// How much each byte of text adds to the budget.
    pub per_byte: usize,
}

impl Expansion {
    pub const DEFAULT: Self = Self { per_byte: 1000 };
    /// The bytes that any document may repeat.
    pub const FREE: usize = 64 << 20;

    /// The most bytes of keys that all rows together may repeat, in a document of `text_len` bytes.
    #[inline]
    pub fn budget(self, text_len: usize) -> usize {
        text_len.saturating_mul(self.per_byte).saturating_add(Self::FREE)
    }

    #[cold]
    pub fn exceeded(self) -> Error {
        error!(
            SizeLimit,
            "the keys that table rows repeat exceed the limit of 64 MiB plus {} times the text",
            self.per_byte
        )
    }
}

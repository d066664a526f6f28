//! The grammar of TOON's lines, headers and tokens. Section numbers are those of version 4.4.

pub mod faults;
pub mod header;
pub mod line;
pub mod placeholder;
pub mod quoting;
pub mod token;

use super::Spec;
use crate::error::{Error, error};

pub const NEEDS_V4_4: &str = "this is TOON 4 syntax, which `Spec::V4_4` reads";

/// The switches between the versions.
impl Spec {
    /// Comments, `[]`, `\uXXXX`, exponents, nested field groups and keyed tables.
    #[inline]
    pub(super) fn has_v4_syntax(self) -> bool {
        self == Self::V4_4
    }

    /// Whether an array on a hyphen line has its content at the depth of its sibling fields.
    #[inline]
    pub(super) fn shares_item_depth(self) -> bool {
        self == Self::V1_1
    }

    /// Whether uneven indentation and blank lines in arrays are faults.
    pub(super) fn checks_layout(self) -> bool {
        self != Self::V1_1
    }
}

/// Every row repeats its header's keys, so a small document could expand without bound. This is
/// the most bytes of keys that the tables in `text_len` bytes may stand for.
#[inline]
pub fn expansion_budget(text_len: usize) -> usize {
    text_len.saturating_mul(BUDGET_PER_BYTE).saturating_add(64 << 20)
}

pub const BUDGET_PER_BYTE: usize = 1000;

#[cold]
pub fn over_budget() -> Error {
    error!(
        SizeLimit,
        "the keys that table rows repeat exceed the limit of 64 MiB plus 1,000 times the text"
    )
}

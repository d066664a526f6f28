//! A cap on the work that one schema may cause, since references and unions can multiply a schema's size.
//!
//! Each step passes its cost to [`Budget::spend`], which fails once the cap is reached.

use crate::error::{Error, Result, error};

/// The work that is still allowed. One unit is about one byte of output, or up to 20 bytes of a tree.
pub struct Budget {
    left: usize,
    /// Makes the error for when the budget runs out.
    too_large: fn() -> Error,
}

impl Budget {
    /// The fixed cost of one value or note. Cheap steps divide their size by it.
    pub const PER_VALUE: usize = 16;

    /// The budget for reading a schema, or for laying out its template.
    pub fn new() -> Self {
        Self::of(1 << 21, || {
            error!(SizeLimit, "the schema unfolds into a text too long for any prompt")
                .with_hint("use a part of the schema")
        })
    }

    /// A budget of `size` units. `too_large` makes the error for when it runs out.
    pub fn of(size: usize, too_large: fn() -> Error) -> Self {
        Self { left: size, too_large }
    }

    pub fn spend(&mut self, cost: usize) -> Result<()> {
        let is_enough = cost <= self.left;
        // A caller that goes on after the error must not be able to try the same step again and again.
        self.left = self.left.saturating_sub(cost);
        if is_enough { Ok(()) } else { Err((self.too_large)()) }
    }
}

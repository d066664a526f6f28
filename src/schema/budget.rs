//! A cap on the work that one schema may cause. References and unions can multiply a schema's size.

use crate::error::{Error, Result, error};

/// The work that is left, in about bytes of output.
pub struct Budget {
    left: usize,
    too_large: fn() -> Error,
}

impl Budget {
    pub const PER_VALUE: usize = 16;

    /// The budget for reading a schema, or for laying out its template.
    pub fn new() -> Self {
        Self::of(1 << 21, || {
            error!(SizeLimit, "the schema unfolds into a template too long for any prompt")
                .with_hint("make a template for a part of it")
        })
    }

    /// `too_large` makes the error for work beyond `size`.
    pub fn of(size: usize, too_large: fn() -> Error) -> Self {
        Self { left: size, too_large }
    }

    pub fn spend(&mut self, cost: usize) -> Result<()> {
        self.left = self.left.checked_sub(cost).ok_or_else(self.too_large)?;
        Ok(())
    }
}

//! Lets go of a root table's rows one by one.

use super::{Form, Writer};
use crate::error::{Result, error};
use crate::toon::syntax::{expansion_budget, over_budget};

impl Writer {
    /// The text of the row just written, after a header if its length is given. `written` is the
    /// length of all text before.
    pub fn streamed_row(&mut self, header: Option<usize>, written: usize) -> Result<&str> {
        if self.top.form != Form::Table {
            let error = match header {
                Some(_) => error!(Unsupported, "the value cannot be a table's row"),
                None => error!(Unsupported, "the row has another shape than the first"),
            };
            return Err(error.with_hint("rows are objects with the same keys and no arrays"));
        }
        self.settle_rows();
        if let Some(length) = header {
            self.top.count = length;
            self.rewrite_header();
        }
        if self.expanded > expansion_budget(written.saturating_add(self.out.len())) {
            return Err(over_budget());
        }
        Ok(&self.out)
    }

    pub fn forget_row(&mut self) {
        self.out.clear();
        self.table.shuffles.clear();
        self.top.count = 0;
    }
}

//! Lets go of a document's text piece by piece.

use core::mem;

use super::{Form, Writer, fold};
use crate::error::{Result, error};

impl Writer {
    /// Writes a key of the root object, which can then be no keyed table.
    pub fn streamed_key(&mut self, key: &str, is_first: bool) {
        (self.frame().may_be_table, self.top.count) = (false, usize::from(!is_first));
        self.unknown_key(key);
    }

    /// Gives the array that has just been opened the list form, whatever its elements are.
    pub fn begin_list(&mut self) {
        self.decide(Form::List);
    }

    /// Completes the item just written.
    pub fn end_item(&mut self) {
        if self.options.key_folding {
            self.out = fold::fold_keys(&self.out, self.options.indent, self.options.flatten_depth);
        }
    }

    /// Completes the row just written.
    pub fn end_row(&mut self, is_first: bool) -> Result<()> {
        if self.top.form != Form::Table {
            let error = match is_first {
                true => error!(Unsupported, "the value cannot be a table's row"),
                false => error!(Unsupported, "the row has another shape than the first"),
            };
            return Err(error.with_hint("rows are objects with the same keys and no arrays"));
        }
        self.settle_rows();
        self.table.shuffles.clear();
        self.top.count = 0;
        Ok(())
    }

    /// Hands the text so far to `take`, with the bytes of keys that its tables stand for.
    pub fn drain(&mut self, take: impl FnOnce(&str, usize) -> Result<()>) -> Result<()> {
        let taken = take(&self.out, mem::take(&mut self.expanded));
        self.out.clear();
        self.originals.clear();
        self.frames.last_mut().into_iter().for_each(|frame| (frame.header, frame.body) = (0, 0));
        taken
    }
}

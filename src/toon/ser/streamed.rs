//! What `toon::stream` needs from the writer in order to send a document piece by piece. After each field
//! or element, these methods make the text so far final, hand it over and empty the buffer.

use core::mem;

use super::{Form, Writer, fold};
use crate::error::{Result, error};

impl Writer {
    /// Writes a key of the root object. That object stays plain fields, since text that has been sent
    /// cannot become a keyed table.
    pub fn streamed_key(&mut self, key: &str, is_first: bool) {
        (self.frame().may_be_table, self.top.count) = (false, usize::from(!is_first));
        self.unknown_key(key);
    }

    /// Gives the array that has just been opened the list form, whatever its elements are.
    pub fn begin_list(&mut self) {
        self.begin_array_as(Form::List);
    }

    /// Completes the list item just written, by folding its keys if the options ask for that.
    pub fn end_item(&mut self) {
        if self.options.key_folding {
            self.out = fold::fold_keys(&self.out, self.options.indent, self.options.flatten_depth);
        }
    }

    /// Completes the row just written, by putting its cells in the header's order. Fails if the value
    /// made the writer give up the table. `is_first` only chooses the message.
    pub fn end_row(&mut self, is_first: bool) -> Result<()> {
        if self.top.form != Form::Table {
            let error = match is_first {
                true => error!(Unsupported, "the value cannot be a table's row"),
                false => error!(Unsupported, "the row has another shape than the first"),
            };
            return Err(error.with_hint("rows are objects with the same keys and no arrays"));
        }
        self.finalize_rows();
        self.table.shuffles.clear();
        self.top.count = 0;
        Ok(())
    }

    /// Hands the text so far to `take`, with the bytes of keys that its table rows repeat, and then
    /// forgets both.
    pub fn drain(&mut self, take: impl FnOnce(&str, usize) -> Result<()>) -> Result<()> {
        let taken = take(&self.out, mem::take(&mut self.expanded));
        self.out.clear();
        self.originals.clear();
        self.frames.last_mut().into_iter().for_each(|frame| (frame.header, frame.body) = (0, 0));
        taken
    }
}

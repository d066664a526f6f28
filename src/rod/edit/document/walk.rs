//! [`Walk`] records how far a path leads in a text. From that it gives the edit of the whole document for
//! a change at the path's end, or the error for a path that the text does not have.

use alloc::vec::Vec;

use super::apply::{Edit, ItemEdit, Literal};
use super::path::{Step, within};
use crate::error::{Error, Excerpt, error};
use crate::rod::syntax::tree::Node;

/// The result of following a path from the root, as far as the text has its steps.
pub struct Walk<'a> {
    /// Each container on the way, and the index of the item that the path goes through.
    pub parents: Vec<(&'a Node, usize)>,
    /// The last value that was reached.
    pub node: &'a Node,
    /// The steps that led to `node`.
    pub taken: &'a [Step],
    /// The steps after those. They are empty if the text has the whole path.
    pub remaining: &'a [Step],
}

impl Walk<'_> {
    /// Wraps `edit` into an edit of the whole document. With `levels` 0, `edit` applies to the last
    /// value that was reached, and with 1 to that value's container.
    pub fn edit_above(&self, levels: usize, edit: Edit) -> Edit {
        self.parents[..self.parents.len() - levels].iter().rfold(edit, |edit, &(parent, index)| {
            let mut items = kept_items(parent);
            items[index] = ItemEdit::Old { index, key: None, edit };
            Literal::Items(items).into()
        })
    }

    /// The error for a path that the text does not have in full. The error's path is the steps that
    /// were taken.
    pub fn dead_end(&self, text: &str) -> Error {
        let error = match (self.remaining.first(), self.node.literal.of(text).as_bytes()[0]) {
            (Some(Step::Index(index)), b'[') => error!(
                Data,
                "there is no element {index} among the {} of the array",
                self.node.items.len()
            ),
            (Some(Step::Key(key)), b'{' | b'(') => {
                error!(Data, "there is no key {:?}", Excerpt(key))
            }
            (Some(Step::Key(key)), b'[') => error!(Data, "an array has no key {:?}", Excerpt(key)),
            (Some(Step::Index(index)), b'{' | b'(') => {
                error!(Data, "a struct or map has no element {index}")
            }
            _ => error!(
                Data,
                "the path cannot go on inside `{}`",
                Excerpt(self.node.literal.of(text))
            ),
        };
        within(error, self.taken).at(self.node.literal).located_in(text)
    }

    /// Whether the next step is merely absent, and not impossible. An index can be absent from an array
    /// or map, a key from a struct or map, and either from `null`.
    pub fn could_go_on(&self, text: &str) -> bool {
        let literal = self.node.literal.of(text);
        match self.remaining.first() {
            Some(Step::Index(_)) => literal.starts_with(['[', '(']) || literal == "null",
            _ => literal.starts_with(['{', '(']) || literal == "null",
        }
    }
}

/// The edits that keep each item of `container` as it is, for the caller to alter.
pub fn kept_items(container: &Node) -> Vec<ItemEdit> {
    (0..container.items.len()).map(ItemEdit::keep).collect()
}

//! Spells a new value as ROD on one line.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::Editor;
use crate::error::Result;
use crate::rod::edit::save::place::Place;
use crate::rod::edit::save::probe::Ordering;
use crate::rod::edit::save::values::Kind;
use crate::tree::{Key, Node, Value};

/// A string that the edit writes anew, and that may be a mask such as `***`.
pub struct NewString {
    pub place: Place,
    pub value: String,
    /// What the edited text has for it.
    pub written: String,
}

/// One string for each field, and also each one that holds a substitute.
pub type NewStrings = BTreeMap<(Option<Key>, Option<String>), NewString>;

impl Editor<'_> {
    /// The text of a new value, with its annotation.
    pub(super) fn spelled(&mut self, value: &Node) -> Result<String> {
        self.as_written(value)?.to_rod().map_err(|error| self.place.attach_to(error))
    }

    /// The text of a new value, without its annotation.
    pub(super) fn literal(&mut self, value: &Node) -> Result<String> {
        self.spelled(value.unannotated())
    }

    /// The indices of a new container's items, in an order that is the same on every run.
    pub(super) fn order_to_write(&self, container: &Node) -> Vec<usize> {
        let may_be_shuffled =
            matches!(container.kind(), Kind::List | Kind::Map) && container.len() > 1;
        if may_be_shuffled && self.prober.ordering(&self.place) == Ordering::Shuffled {
            return container.stable_order();
        }
        (0..container.len()).collect()
    }

    /// A copy of `value` with `"$TOKEN"` in place of the secret, and with its sets in order.
    fn as_written(&mut self, value: &Node) -> Result<Node> {
        if let Some(string) = value.text().filter(|string| !string.is_empty()) {
            let original = self.prober.original_of(&self.place, string)?;
            let key = (self.place.field().cloned(), original.as_ref().map(|_| string.into()));
            let written = original.unwrap_or_else(|| string.into());
            let new = || NewString {
                place: self.place.clone(),
                value: string.into(),
                written: written.clone(),
            };
            self.new_strings.entry(key).or_insert_with(new);
            return Ok(Node::from(Value::Text(written)).annotated(value.annotation()));
        }
        if value.len() == 0 {
            return Ok(value.clone());
        }
        let mut items = Vec::new();
        for index in self.order_to_write(value) {
            self.place.enter(value, value.step(index));
            items.push((value.key(index).cloned(), self.as_written(value.item(index))?));
            self.place.leave();
        }
        Ok(value.with_items(items))
    }
}

//! Step 1: makes trees of the program's values, of what the text says, and of what the type reads it as.

use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::values::Kind;
use crate::common::limits::DEFAULT_MAX_DEPTH;
use crate::error::Result;
use crate::rod::{ReadOptions, from_str};
use crate::tree::{Key, Node};

/// Reads a text into the program's type, and gives what that serializes as.
pub type ReadFn<'a> = &'a dyn Fn(&str) -> Result<Node>;

pub fn value<T: Serialize>(value: &T) -> Result<Node> {
    Node::record_exact(value, DEFAULT_MAX_DEPTH)
}

/// The [`ReadFn`] of `T`.
pub fn read_as<T: Serialize + DeserializeOwned>(text: &str) -> Result<Node> {
    value(&from_str::<T>(text)?)
}

/// What `text` says, before any type has read it.
pub fn written(text: &str) -> Result<Node> {
    Node::read(ReadOptions::new().reader(text))
}

/// Reads a text that lacks required fields, which the program has from flags or the environment.
///
/// If the text is `{theme: "dark"}` and the type also requires `port`, the type gets a copy of the text with
/// the `port` of the program's value.
pub struct Completer<'a> {
    read: ReadFn<'a>,
    /// The keys that lead to each field that the original text lacks, and its value. An edited text may lack
    /// no others.
    lacking: Vec<(Vec<Key>, Node)>,
}

impl<'a> Completer<'a> {
    pub fn for_text(text: &str, before: &Node, read: ReadFn<'a>) -> Self {
        let mut lacking = Vec::new();
        // This reading only collects the missing fields. Any error comes up again when the text is saved.
        let _ = complete(text, read, |keys| {
            let value = keys.iter().try_fold(before, Node::entry)?;
            lacking.push((keys.to_vec(), value.clone()));
            Some(value)
        });
        Self { read, lacking }
    }

    pub fn read(&self, text: &str) -> Result<Node> {
        complete(text, self.read, |keys| {
            let mut lacking = self.lacking.iter();
            lacking.find_map(|(start, value)| {
                keys.strip_prefix(&start[..])?.iter().try_fold(value, Node::entry)
            })
        })
    }
}

/// Reads `text` with each missing field for whose keys `value_at` has a value.
fn complete<'v>(
    text: &str,
    read: ReadFn,
    mut value_at: impl FnMut(&[Key]) -> Option<&'v Node>,
) -> Result<Node> {
    const MAX_FIELDS: usize = 64;
    let mut outcome = read(text);
    let mut completed = None::<String>;
    for _ in 0..MAX_FIELDS {
        let Err(error) = &outcome else { break };
        let (Some(field), Some(span)) = (error.missing_field(), error.span()) else { break };
        let root = written(completed.as_deref().unwrap_or(text))?;
        let Some(mut keys) = keys_to(&root, span.start) else { break };
        keys.push(field.into());
        let Some(value) = value_at(&keys) else { break };
        outcome = read(completed.insert(with_field(&root, &keys, value).to_rod()?));
    }
    outcome
}

/// The keys that lead to the object at `offset`. A path through an array gives `None`, since the program may
/// have the elements in another order.
fn keys_to(node: &Node, offset: usize) -> Option<Vec<Key>> {
    let is_at_offset = node.start() == offset && node.kind() != Kind::Scalar;
    if is_at_offset {
        return Some(Vec::new());
    }
    let (key, item) = node.items().take_while(|(_, item)| item.start() <= offset).last()?;
    let mut keys = keys_to(item, offset)?;
    keys.insert(0, key?.clone());
    Some(keys)
}

fn with_field(node: &Node, keys: &[Key], value: &Node) -> Node {
    let Some((key, rest)) = keys.split_first() else { return value.clone() };
    node.with_entry(key, Some(with_field(node.entry(key).unwrap_or(value), rest, value)))
}

//! Turns a tree into the JSON that a validator takes, and the validator's JSON Pointers back into places in
//! the tree.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use jsonschema::paths::Location;
use serde_json::Value as Json;

use crate::tree::{Node, Number, Path, Step, Value};

pub fn to_json(node: &Node) -> Json {
    to_json_without(node, &BTreeSet::new())
}

/// Leaves out each entry whose value's offset and whose key are in `left_out`.
pub fn to_json_without(node: &Node, left_out: &BTreeSet<(usize, String)>) -> Json {
    let to_json = |node| to_json_without(node, left_out);
    // JSON has no infinity and no NaN. As the greatest float, they still count as numbers and break ranges.
    let float =
        |value: f64| if value.is_nan() { f64::MAX } else { value.clamp(f64::MIN, f64::MAX) }.into();
    match &node.value {
        Value::Null => Json::Null,
        Value::Bool(value) => Json::Bool(*value),
        Value::Number(Number::Unsigned(value)) => (*value).into(),
        Value::Number(Number::Negative(value)) => (*value).into(),
        Value::Number(Number::F32(value)) => float((*value).into()),
        Value::Number(Number::F64(value)) => float(*value),
        Value::Number(Number::Long(digits)) => {
            digits.parse().map_or_else(|_| float(digits.parse().unwrap_or(f64::NAN)), Json::Number)
        }
        Value::Text(text) => text.as_str().into(),
        Value::Bytes(bytes) => bytes.as_slice().into(),
        Value::Array(elements) | Value::Tuple(elements) => elements.iter().map(to_json).collect(),
        Value::Object(_, entries) => {
            let entries = entries
                .iter()
                .map(|entry| ((entry.node.start(), entry.key.text.to_string()), &entry.node));
            entries
                .filter(|(id, _)| !left_out.contains(id))
                .map(|((_, key), node)| (key, to_json(node)))
                .collect()
        }
        Value::Annotated(_, node) => to_json(node),
    }
}

/// A value in a tree, and the way to it.
pub struct Place<'a> {
    pub node: &'a Node,
    pub path: Path,
    /// The position of each step among its container's children.
    pub route: Vec<usize>,
}

impl<'a> Place<'a> {
    /// The place that `pointer` names, or the nearest one above it that the tree has.
    pub fn of(root: &'a Node, pointer: &str) -> Self {
        let mut place = Self { node: root.unannotated(), path: Path::default(), route: Vec::new() };
        for segment in pointer.split('/').skip(1) {
            let key = segment.replace("~1", "/").replace("~0", "~");
            let child = match &place.node.value {
                Value::Array(elements) => key.parse().ok().and_then(|index| {
                    Some((index, Step::Index(index), elements.get::<usize>(index)?))
                }),
                Value::Object(_, entries) => {
                    let position = entries.iter().rposition(|entry| *entry.key.text == *key);
                    position.map(|at| (at, Step::Key(entries[at].key.clone()), &entries[at].node))
                }
                _ => None,
            };
            let Some((position, step, node)) = child else { break };
            place.route.push(position);
            place.path.0.push(step);
            place.node = node.unannotated();
        }
        place
    }
}

/// The pointer to the innermost container that ends where the document ends.
pub fn last_container(mut node: &Node) -> String {
    let mut pointer = Location::new();
    loop {
        (pointer, node) = match (node.elements(), node.entries()) {
            (Some([before @ .., last]), _) if last.is_container() => {
                (pointer.join(before.len()), last)
            }
            (_, Some([.., last])) if last.node.is_container() => {
                (pointer.join(&*last.key.text), &last.node)
            }
            _ => return pointer.as_str().into(),
        };
    }
}

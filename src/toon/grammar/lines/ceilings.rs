//! How deep a recursive type, and a value that may be anything, are unfolded.
//!
//! The limit is a number of containers that holds for the whole document, and not a number of levels on
//! the way to a value. So a value needs one set of rules for each depth, however it was reached.

use crate::schema::{Node, Schema, Shape};

/// Each is the most containers that may be around an array or object of its kind.
pub struct Ceilings {
    pub recursion: usize,
    pub any: usize,
}

impl Ceilings {
    /// For `struct Tree { children: Vec<Tree> }`, each level is two containers below the last.
    pub fn of(schema: &Schema, levels: usize) -> Self {
        let in_definitions = |is_sought| {
            schema.definitions.values().filter_map(|node| deepest(node, is_sought)).max()
        };
        let (is_named, is_any): (Test, Test) =
            (|shape| matches!(shape, Shape::Again(_)), |shape| *shape == Shape::Any);
        let first_level = deepest(&schema.root, is_named).unwrap_or(0);
        let recursion = first_level + (levels - 1) * in_definitions(is_named).unwrap_or(0);
        let first_any = deepest(&schema.root, is_any)
            .max(in_definitions(is_any).map(|depth| recursion + depth));
        Self { recursion, any: first_any.unwrap_or(0) + levels - 1 }
    }
}

type Test = fn(&Shape) -> bool;

/// The most containers in `node` that are around a shape that `is_sought`.
fn deepest(node: &Node, is_sought: Test) -> Option<usize> {
    let anything = Shape::Any.into();
    let inside = |shape: &Shape| match shape {
        _ if is_sought(shape) => Some(0),
        Shape::Array(first, rest) => first
            .iter()
            .chain([rest])
            .filter_map(|item| deepest(item, is_sought))
            .max()
            .map(|depth| depth + 1),
        Shape::Object(object) => {
            let values = object
                .fields
                .iter()
                .map(|field| &field.node)
                .chain([object.others.as_ref().unwrap_or(&anything)]);
            values.filter_map(|value| deepest(value, is_sought)).max().map(|depth| depth + 1)
        }
        _ => None,
    };
    node.forms.iter().flat_map(|form| form.shapes()).filter_map(inside).max()
}

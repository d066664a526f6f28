//! Takes a schema and the `recursion` option, and gives the depths to which recursive types and values that
//! may be anything are unfolded.
//!
//! Each limit counts the containers from the document's root, and not the levels of recursion on the way to
//! a value. So a value needs one set of rules for each depth, however it was reached.

use crate::schema::{Node, Schema, Shape};

/// The most containers that may be around an unfolded array or object.
pub struct NestingLimits {
    /// The limit for an array or object that a recursive definition unfolds to.
    pub recursion: usize,
    /// The limit for an array or object in a value that may be anything.
    pub any: usize,
}

impl NestingLimits {
    /// The limits that allow `levels` levels of recursion. One level may take several containers: in
    /// `struct Tree { children: Vec<Tree> }` it takes two, the object and the array.
    pub fn of(schema: &Schema, levels: usize) -> Self {
        let in_definitions = |is_sought| {
            schema.definitions.values().filter_map(|node| deepest(node, is_sought)).max()
        };
        let (is_named, is_any): (Test, Test) =
            (|shape| matches!(shape, Shape::Recursive(_)), |shape| *shape == Shape::Any);
        let first_level = deepest(&schema.root, is_named).unwrap_or(0);
        let recursion = first_level + (levels - 1) * in_definitions(is_named).unwrap_or(0);
        let first_any = deepest(&schema.root, is_any)
            .max(in_definitions(is_any).map(|depth| recursion + depth));
        Self { recursion, any: first_any.unwrap_or(0) + levels - 1 }
    }
}

type Test = fn(&Shape) -> bool;

/// The greatest number of containers around any shape in `node` that passes `is_sought`. `None` if no shape
/// passes.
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

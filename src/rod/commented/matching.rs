//! Finds the part of a schema that describes each item of a container in a ROD text.

use alloc::string::String;
use alloc::vec::Vec;

use crate::rod::syntax::tree::{Item, Node as TextNode};
use crate::rod::{from_str, to_string};
use crate::schema::{Field, Form, Node, Object, Schema, Shape};

/// A container of a text, with the alternative of its schema that fits it.
pub struct Matched<'a> {
    /// The key of each item. An array has none.
    pub keys: Vec<String>,
    shape: Option<&'a Shape>,
}

/// The schema of one item.
pub enum Role<'a> {
    Field(&'a Field),
    /// An element of a tuple.
    Position(&'a Node),
    /// An element of a list or an entry of a map, which shares its schema with the others.
    OneOfMany(&'a Node),
}

impl<'a> Matched<'a> {
    /// Matches `container`, which is any value of `text`, with its schema `node`.
    pub fn new(text: &str, container: &TextNode, schema: &'a Schema, node: &'a Node) -> Self {
        let keys = keys_of(text, container);
        let mut shapes = schema.forms_of(node).into_iter().map(|form: &Form| &form.shape);
        let shape = if has_keys(text, container) {
            let scored = shapes.filter_map(|shape| match shape {
                Shape::Object(object) => Some((shape, score(text, container, &keys, object))),
                _ => None,
            });
            scored.max_by_key(|(_, score)| *score).map(|(shape, _)| shape)
        } else {
            shapes.find(|shape| matches!(shape, Shape::Array(..)))
        };
        Self { keys, shape }
    }

    /// The fields that the container can have, in the order of their declaration.
    pub fn fields(&self) -> Vec<&'a Field> {
        match self.shape {
            Some(Shape::Object(object)) => object.possible_fields().collect(),
            _ => Vec::new(),
        }
    }

    pub fn role(&self, index: usize) -> Option<Role<'a>> {
        match self.shape? {
            Shape::Array(first, rest) => {
                Some(first.get(index).map_or(Role::OneOfMany(rest), Role::Position))
            }
            Shape::Object(object) => match field_named(object, &self.keys[index]) {
                Some(field) => Some(Role::Field(field)),
                None => object.others.as_ref().map(Role::OneOfMany),
            },
            _ => None,
        }
    }
}

/// Whether `node` is a struct or a map.
pub fn has_keys(text: &str, node: &TextNode) -> bool {
    node.literal.of(text).starts_with(['{', '('])
}

/// The keys of a struct or map. Strings are given without their quotes, and other keys as they are spelled.
pub fn keys_of(text: &str, container: &TextNode) -> Vec<String> {
    let unquoted = |key: &str| {
        if key.starts_with('"') { from_str(key).unwrap_or_default() } else { String::from(key) }
    };
    container.items.iter().filter_map(|item| Some(unquoted(item.key?.of(text)))).collect()
}

/// The only value that `node` can have, in ROD.
pub fn constant(node: &Node) -> Option<String> {
    to_string(node.constant()?).ok()
}

fn field_named<'a>(object: &'a Object, name: &str) -> Option<&'a Field> {
    object.fields.iter().find(|field| field.name == name)
}

/// How well `object` fits `container`. Each key that is one of its fields scores a point, and each required
/// field that is absent costs one. An enum's tag that matches or differs outweighs those.
fn score(text: &str, container: &TextNode, keys: &[String], object: &Object) -> i64 {
    const TAG_SCORE: i64 = 1000;
    let of_item = |(key, item): (&String, &Item)| {
        Some(match constant(&field_named(object, key)?.node) {
            Some(tag) if tag == item.node.literal.of(text) => TAG_SCORE,
            Some(_) => -TAG_SCORE,
            None => 1,
        })
    };
    let is_absent = |field: &&Field| field.is_required && !keys.contains(&field.name);
    let present: i64 = keys.iter().zip(&container.items).filter_map(of_item).sum();
    present - object.fields.iter().filter(is_absent).count() as i64
}

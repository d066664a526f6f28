//! Reads a JSON Schema into the few shapes that the formats tell apart.
//!
//! [`read`] takes the schema and gives a tree of [`Node`]s. TOON's templates and ROD's commented
//! files are both made from that tree.

mod notes;
mod overlap;
mod read;
mod shape;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

pub use self::notes::{one_line, texts};
pub use self::read::read;
pub use self::shape::{Budget, Field, Form, Node, Note, Object, Shape, Type};

pub struct Schema {
    pub root: Node,
    /// The recursive definitions, by the names that [`Shape::Again`] has for them.
    definitions: BTreeMap<String, Node>,
}

impl Schema {
    /// The forms of `node`, with those of a recursive definition in place of its name.
    pub fn forms_of<'a>(&'a self, node: &'a Node) -> Vec<&'a Form> {
        let unfolded = |form: &'a Form| match &form.shape {
            Shape::Again(name) => self.definitions.get(name).map_or(&[][..], |node| &node.forms),
            _ => core::slice::from_ref(form),
        };
        node.forms.iter().flat_map(unfolded).collect()
    }
}

//! Reads a JSON Schema into the few shapes that the formats tell apart.
//!
//! [`read`] takes the schema and gives a tree of [`Node`]s. TOON's templates and grammars, and ROD's
//! commented files, are all made from that tree.

mod budget;
mod conditions;
mod limits;
mod notes;
mod overlap;
mod read;
mod shape;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

pub use self::budget::Budget;
pub use self::limits::{Bound, Counts, IntegerKeys, Width};
pub use self::notes::{one_line, texts};
pub use self::overlap::any_overlap;
pub use self::read::{nothing_fits, read};
pub use self::shape::{Field, Form, Node, Note, Object, Shape, SourceId, Type, is_same_scalar};
use crate::Result;

pub type Keywords = Map<String, Value>;

pub struct Schema<'a> {
    /// The JSON that was read.
    pub document: &'a Value,
    pub root: Node,
    /// The recursive definitions, by the names that [`Shape::Again`] has for them.
    pub definitions: BTreeMap<String, Node>,
    /// Each source in the order of reading, with the number of the last one that is a part of it.
    sources: Vec<(Source<'a>, SourceId)>,
    /// The sources that have no `type`, and were read as an object or an array all the same.
    guessed_types: BTreeSet<SourceId>,
}

/// A part of the JSON that says something about a [`Form`].
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// An object of keywords.
    Schema(&'a Value),
    /// A default, or an array or object inside a `const` or an `enum`.
    Constant(&'a Value),
}

impl<'a> Source<'a> {
    pub fn json(self) -> &'a Value {
        let (Self::Schema(json) | Self::Constant(json)) = self;
        json
    }
}

/// What stands in the tree where a schema uses a recursive definition.
#[derive(Clone, Copy, PartialEq)]
pub enum Recursion {
    /// The definition itself the first time, and from then on its name.
    FirstInFull,
    AlwaysByName,
}

impl<'a> Schema<'a> {
    pub fn source(&self, id: SourceId) -> Source<'a> {
        self.sources[id.0].0
    }

    /// Whether `part` is `whole`, or was reached from it.
    pub fn is_part_of(&self, part: SourceId, whole: SourceId) -> bool {
        (whole..=self.sources[whole.0].1).contains(&part)
    }

    /// Whether a part of `whole` allows more than its shape does. `{"required": ["a"]}` is read as an
    /// object, but a string fits it too.
    pub fn has_guessed_type(&self, whole: SourceId) -> bool {
        self.guessed_types
            .range(whole..)
            .find(|&&part| part != whole)
            .is_some_and(|&part| self.is_part_of(part, whole))
    }

    /// The forms of `node`, with those of a recursive definition in place of its name.
    pub fn forms_of<'s>(&'s self, node: &'s Node) -> Vec<&'s Form> {
        let unfolded = |form: &'s Form| match &form.shape {
            Shape::Again(name) => self.definitions.get(name).map_or(&[][..], |node| &node.forms),
            _ => core::slice::from_ref(form),
        };
        node.forms.iter().flat_map(unfolded).collect()
    }

    /// The forms that `form` stands for once each recursive definition that it names is put in its
    /// place and merged with the rest of it. Definitions further inside stay as names.
    pub fn unfold(&self, form: &Form, budget: &mut Budget) -> Result<Vec<Form>> {
        // Each form comes with the names that led to it. One that comes back adds nothing.
        let (mut done, mut open) = (Vec::new(), alloc::vec![(form.clone(), Vec::new())]);
        while let Some((form, mut names)) = open.pop() {
            if !form.is_folded() {
                done.push(form);
                continue;
            }
            let any = Form { sources: form.sources.clone(), ..Shape::Any.into() };
            let mut merged = Node { notes: Vec::new(), forms: alloc::vec![any] };
            for shape in form.shapes() {
                merged = match shape {
                    Shape::Again(name) if names.contains(name) => Node::default(),
                    Shape::Again(name) => merged.meet(&self.definitions[name], budget)?,
                    _ => merged.meet(&shape.clone().into(), budget)?,
                };
            }
            if let Shape::Again(name) = form.shape {
                names.push(name);
            }
            open.extend(merged.forms.into_iter().rev().map(|form| (form, names.clone())));
        }
        Ok(done)
    }
}

//! Reads a JSON Schema into the few shapes that the formats tell apart.
//!
//! [`read`] takes the schema and gives a tree of [`Node`]s. TOON's templates and grammars, ROD's
//! commented files and the guide of a `SchemaReader` are all made from that tree.

mod budget;
mod conditions;
mod intersect;
mod limits;
mod notes;
mod overlap;
mod read;
mod references;
mod shape;
mod uri;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

pub use self::budget::Budget;
pub use self::limits::{Bound, Counts, IntegerKeys, Width};
pub use self::notes::{one_line, range, texts};
pub use self::overlap::any_overlap;
#[cfg(feature = "jsonschema")]
pub use self::read::read_leniently;
pub use self::read::{nothing_fits, read};
pub use self::shape::{Field, Form, Node, Note, Object, Shape, SourceId, Type, is_same_scalar};
use crate::Result;

/// One JSON object of a schema, such as `{"type": "string", "minLength": 1}`.
pub type Keywords = Map<String, Value>;

/// A JSON Schema that has been read into a tree.
pub struct Schema<'a> {
    /// The JSON that was read.
    pub document: &'a Value,
    pub root: Node,
    /// The recursive definitions, by the names that [`Shape::Recursive`] refers to.
    pub definitions: BTreeMap<String, Node>,
    /// All sources in the order of reading. Each comes with the id of the last source that was reached from
    /// it, so the parts of a source are a range of ids.
    sources: Vec<(Source<'a>, SourceId)>,
    /// The sources that have no `type`, and were read as an object or an array because of their other
    /// keywords.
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

/// What the tree holds where a schema uses a recursive definition.
#[derive(Clone, Copy, PartialEq)]
pub enum Recursion {
    /// The whole definition at its first use, and only its name at later uses.
    FirstInFull,
    /// Only the definition's name, at every use.
    AlwaysByName,
    /// Only the name, for every definition that a `$ref` leads to, recursive or not. The tree then stays as
    /// small as the JSON.
    #[cfg_attr(not(feature = "jsonschema"), allow(dead_code))]
    EveryDefinitionByName,
}

impl<'a> Schema<'a> {
    pub fn source(&self, id: SourceId) -> Source<'a> {
        self.sources[id.0].0
    }

    /// Whether `part` is `whole`, or was reached from it.
    pub fn is_part_of(&self, part: SourceId, whole: SourceId) -> bool {
        (whole..=self.sources[whole.0].1).contains(&part)
    }

    /// Whether a schema inside `whole` has no `type`, and so allows more than its shape does.
    /// `{"required": ["a"]}` is read as an object, but a string fits it too.
    pub fn has_guessed_type(&self, whole: SourceId) -> bool {
        self.guessed_types
            .range(whole..)
            .find(|&&part| part != whole)
            .is_some_and(|&part| self.is_part_of(part, whole))
    }

    /// The forms of `node`, with those of a recursive definition in place of its name.
    pub fn forms_of<'s>(&'s self, node: &'s Node) -> Vec<&'s Form> {
        let unfolded = |form: &'s Form| match &form.shape {
            Shape::Recursive(name) => {
                self.definitions.get(name).map_or(&[][..], |node| &node.forms)
            }
            _ => core::slice::from_ref(form),
        };
        node.forms.iter().flat_map(unfolded).collect()
    }

    /// Replaces each name of a recursive definition in `form` with that definition, and intersects the
    /// result with the form's other shapes. Definitions inside fields and items stay as names.
    pub fn unfold(&self, form: &Form, budget: &mut Budget) -> Result<Vec<Form>> {
        // Each open form comes with the names that were unfolded to reach it. A name that occurs a second
        // time is a cycle, which adds no forms.
        let (mut done, mut open) = (Vec::new(), alloc::vec![(form.clone(), Vec::new())]);
        while let Some((form, mut names)) = open.pop() {
            if !form.needs_unfolding() {
                done.push(form);
                continue;
            }
            budget.spend(form.size())?;
            let any = Form { sources: form.sources.clone(), ..Shape::Any.into() };
            let mut merged = Node::from(any);
            for shape in form.shapes() {
                merged = match shape {
                    Shape::Recursive(name) if names.contains(name) => Node::default(),
                    Shape::Recursive(name) => {
                        merged.intersect(self.definitions[name].copy(budget)?, budget)?
                    }
                    _ => merged.intersect(shape.clone().into(), budget)?,
                };
            }
            if let Shape::Recursive(name) = form.shape {
                names.push(name);
            }
            budget.spend(merged.forms.len() * names.iter().map(String::len).sum::<usize>())?;
            open.extend(merged.forms.into_iter().rev().map(|form| (form, names.clone())));
        }
        Ok(done)
    }
}

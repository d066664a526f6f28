//! Tells when two forms are written in the same way, so that their rules are built once.
//!
//! The schema's tree has a copy of a definition for each path that leads to it, and there may be thousands.
//! All copies were read from the same JSON, so a form is known by the addresses of its sources.

use alloc::vec::Vec;

use serde_json::Value;

use super::Place;
use crate::schema::{Form, Schema, Shape, Source};
use crate::toon::grammar::enforced::ANNOTATIONS;

/// Everything that decides how an array or object is written.
#[derive(PartialEq, Eq, Hash)]
pub struct ContainerKey {
    sources: Vec<*const Value>,
    /// `"type": ["array", "object"]` gives two forms with the same sources.
    is_array: bool,
    alternatives: usize,
    place: Place,
}

impl ContainerKey {
    pub fn new(schema: &Schema, form: &Form, alternatives: usize, place: Place) -> Self {
        let sources = form.sources.iter().map(|&id| schema.source(id));
        let sources = sources.filter(|&source| !only_refers(source));
        Self {
            sources: sources.map(|source| core::ptr::from_ref(source.json())).collect(),
            is_array: matches!(form.shape, Shape::Array(..)),
            alternatives,
            place,
        }
    }
}

/// Whether `source` only leads to other schemas, and has no rule of its own.
fn only_refers(source: Source) -> bool {
    let Source::Schema(Value::Object(keywords)) = source else { return false };
    keywords.keys().map(|keyword| keyword.as_str()).all(|keyword| {
        matches!(keyword, "$ref" | "allOf" | "anyOf" | "oneOf") || ANNOTATIONS.contains(&keyword)
    })
}

/// The forms of the recursive definition that `form` names, if they can stand for `form` as they are.
pub fn plain_definition<'a>(schema: &'a Schema, form: &Form) -> Option<&'a [Form]> {
    let Shape::Recursive(name) = &form.shape else { return None };
    let forms = &schema.definitions[name].forms;
    // The forms of a `oneOf` must keep it as a source, to be checked for overlap.
    let adds_nothing = form.shapes().count() == 1
        && form.sources.iter().all(|&id| only_refers(schema.source(id)))
        && schema.values(form, "oneOf").next().is_none();
    let is_unfolded = forms.iter().all(|form| !form.needs_unfolding() && form.shape != Shape::Any);
    (adds_nothing && is_unfolded).then_some(forms)
}

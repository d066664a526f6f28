//! The [`Guide`]: what a schema expects at each place of a document, in a form that is quick to follow.
//!
//! It holds what serde's calls would tell a reader: kinds of values, fields and variants. Ranges, patterns
//! and other rules are left to the validator.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use std::collections::HashMap;

use serde_json::Value as Json;

use crate::common::de::Want;
use crate::error::{Result, error};
use crate::schema::{self, Budget, Form, Node, Object, Schema, Shape, Type};

pub struct Guide {
    /// Indexed by [`Id`].
    values: Vec<Expected>,
    /// The names of all fields and variants.
    pub names: Vec<String>,
    pub root: Id,
}

/// The number of an [`Expected`] in its guide.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Id(usize);

impl Id {
    /// Stands for a value of which nothing is known.
    pub const ANY: Self = Self(0);
}

/// What one value may be.
#[derive(Default)]
pub struct Expected {
    pub is_nullable: bool,
    /// Each kind that the value may have besides null, with strings first. It is empty if nothing is known.
    /// [`Want::Variant`] stands for the strings of an `enum`, and [`Want::Integer`] for any number.
    pub kinds: Vec<Want>,
    /// Whether it may be a string without a `format`, so that `None` and `N/A` are values like any other.
    pub takes_any_word: bool,
    /// Whether it may be a number that is not whole.
    pub takes_fractions: bool,
    /// The strings of an `enum` or `const`, as a range of [`Guide::names`].
    pub variants: Range<usize>,
    /// The only value that fits, as with the tag of an enum's variant.
    pub constant: Option<Json>,
    pub array: ArrayForm,
    pub objects: Vec<ObjectForm>,
    /// The fields of all `objects` together, for an object that fits none of them better than another.
    pub any_object: ObjectForm,
}

#[derive(Default)]
pub struct ArrayForm {
    /// The leading elements, as in a tuple.
    pub first: Vec<Id>,
    pub rest: Id,
}

#[derive(Default)]
pub struct ObjectForm {
    /// The names of the `fields`, as a range of [`Guide::names`].
    pub names: Range<usize>,
    pub fields: Vec<Field>,
    /// Whether the schema has no place for a key that is not a field.
    pub is_closed: bool,
    /// The value of such a key.
    pub others: Id,
    /// Whether it is one of several forms, and only its keys tell it from them.
    pub is_untagged_variant: bool,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub value: Id,
    pub is_required: bool,
}

impl ObjectForm {
    /// A number that tells this form from every other one with fields.
    pub fn identity(&self) -> usize {
        self.names.start
    }
}

impl Guide {
    pub fn new(document: &Json) -> Result<Self> {
        let schema = schema::read_leniently(document, budget())?;
        let guide = Self { values: vec![Expected::default()], names: Vec::new(), root: Id::ANY };
        let mut builder = Builder { schema: &schema, guide, ids: HashMap::new(), open: Vec::new() };
        builder.guide.root = builder.id_of(&schema.root);
        let mut budget = budget();
        while let Some((id, node)) = builder.open.pop() {
            builder.guide.values[id.0] = builder.expected(&node, &mut budget)?;
        }
        Ok(builder.guide)
    }

    pub fn get(&self, id: Id) -> &Expected {
        &self.values[id.0]
    }

    pub fn names_of(&self, form: &ObjectForm) -> &[String] {
        &self.names[form.names.clone()]
    }

    /// The names of the fields of all objects.
    pub fn fields(&self) -> BTreeSet<String> {
        let forms = self.values.iter().flat_map(|expected| &expected.objects);
        forms.flat_map(|form| self.names_of(form)).cloned().collect()
    }

    pub fn variants_of(&self, expected: &Expected) -> &[String] {
        &self.names[expected.variants.clone()]
    }
}

/// The work that one schema may cause. Only unions that multiply each other come near it.
fn budget() -> Budget {
    Budget::of(1 << 25, || {
        error!(SizeLimit, "the schema's unions combine in too many ways to read by")
            .with_hint("give one `allOf` fewer parts that have an `anyOf` or a `oneOf`")
    })
}

struct Builder<'a> {
    schema: &'a Schema<'a>,
    guide: Guide,
    /// The id of each node so far, by what the guide keeps of its forms.
    ids: HashMap<Vec<(Vec<Shape>, bool)>, Id>,
    /// The nodes that have an id, and have not been built yet.
    open: Vec<(Id, Node)>,
}

impl Builder<'_> {
    fn id_of(&mut self, node: &Node) -> Id {
        let essence = |form: &Form| (form.shapes().cloned().collect(), self.has_format(form));
        let key = node.forms.iter().map(essence).collect();
        *self.ids.entry(key).or_insert_with(|| {
            let id = Id(self.guide.values.len());
            self.guide.values.push(Expected::default());
            self.open.push((id, node.clone()));
            id
        })
    }

    fn has_format(&self, form: &Form) -> bool {
        form.sources.iter().any(|&id| self.schema.source(id).json().get("format").is_some())
    }

    fn add_names<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> Range<usize> {
        let start = self.guide.names.len();
        self.guide.names.extend(names.into_iter().map(String::from));
        start..self.guide.names.len()
    }

    fn expected(&mut self, node: &Node, budget: &mut Budget) -> Result<Expected> {
        let mut forms = Vec::new();
        for form in &node.forms {
            budget.spend(form.size())?;
            forms.extend(self.schema.unfold(form, budget)?);
        }
        let mut expected = Expected::default();
        let (mut variants, mut arrays) = (Vec::new(), Vec::new());
        for form in &forms {
            match &form.shape {
                Shape::Any | Shape::Recursive(_) => return Ok(Expected::default()),
                Shape::Scalar(Type::String) => expected.takes_any_word |= !self.has_format(form),
                Shape::Scalar(Type::Number) => expected.takes_fractions = true,
                Shape::Literal(Json::Null) => expected.is_nullable = true,
                Shape::Literal(Json::String(variant)) => variants.push(variant.as_str()),
                Shape::Array(first, rest) => arrays.push((first, rest)),
                Shape::Object(object) => expected.objects.push(self.object(object)),
                Shape::Scalar(_) | Shape::Literal(_) => {}
            }
        }
        if let [Form { shape: Shape::Literal(constant), .. }] = &forms[..] {
            expected.constant = Some(constant.clone());
        }
        // Nothing is said of the elements if the array may have several forms.
        if let [(first, rest)] = arrays[..] {
            let first = first.iter().map(|element| self.id_of(element)).collect();
            expected.array = ArrayForm { first, rest: self.id_of(rest) };
        }
        if expected.objects.len() > 1 {
            expected.any_object = self.merged(&expected.objects);
            let has_tag = |form: &Form| matches!(&form.shape, Shape::Object(object) if object.fields.iter().any(|field| field.node.constant().is_some()));
            let is_untagged = !forms.iter().any(has_tag);
            expected.objects.iter_mut().for_each(|form| form.is_untagged_variant = is_untagged);
        }
        expected.variants = self.add_names(variants);
        expected.kinds = kinds_of(&forms);
        Ok(expected)
    }

    fn object(&mut self, object: &Object) -> ObjectForm {
        let names = self.add_names(object.possible_fields().map(|field| field.name.as_str()));
        let fields = object
            .possible_fields()
            .map(|field| Field { value: self.id_of(&field.node), is_required: field.is_required })
            .collect();
        let others = object.others.as_ref().map_or(Id::ANY, |others| self.id_of(others));
        ObjectForm {
            names,
            fields,
            is_closed: !object.takes_other_keys(),
            others,
            is_untagged_variant: false,
        }
    }

    /// A form with the fields of all `forms`. Nothing is said of a field on whose value they disagree.
    fn merged(&mut self, forms: &[ObjectForm]) -> ObjectForm {
        let mut values = BTreeMap::new();
        for form in forms {
            for (name, field) in self.guide.names_of(form).iter().zip(&form.fields) {
                let value = values.entry(name.clone()).or_insert(field.value);
                if *value != field.value {
                    *value = Id::ANY;
                }
            }
        }
        ObjectForm {
            names: self.add_names(values.keys().map(String::as_str)),
            fields: values.into_values().map(|value| Field { value, is_required: false }).collect(),
            is_closed: forms.iter().all(|form| form.is_closed),
            others: Id::ANY,
            is_untagged_variant: false,
        }
    }
}

/// See [`Expected::kinds`].
fn kinds_of(forms: &[Form]) -> Vec<Want> {
    let kind_of = |form: &Form| match form.shape {
        Shape::Scalar(Type::String) => Want::Text,
        Shape::Literal(Json::String(_)) => Want::Variant,
        Shape::Scalar(Type::Integer | Type::Number) | Shape::Literal(Json::Number(_)) => {
            Want::Integer
        }
        Shape::Scalar(Type::Boolean) | Shape::Literal(Json::Bool(_)) => Want::Bool,
        Shape::Array(..) => Want::Seq,
        Shape::Object(_) => Want::Map,
        _ => Want::Any,
    };
    let has = |kind: &Want| forms.iter().any(|form| kind_of(form) == *kind);
    let strings = [Want::Text, Want::Variant].into_iter().find(has);
    let others = [Want::Integer, Want::Bool, Want::Seq, Want::Map].into_iter().filter(has);
    strings.into_iter().chain(others).collect()
}

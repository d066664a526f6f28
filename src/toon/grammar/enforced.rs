//! Takes one keyword of a schema and a form that must fit it, and says whether the grammar enforces it.
//!
//! The answer is yes only for the keywords that are named here. Every other one is reported as not
//! enforced, even one that this crate does not know.

use alloc::vec::Vec;

use serde_json::Value;

use crate::schema::{
    Counts, Form, IntegerKeys, Keywords, Node, Object, Schema, Shape, SourceId, Type, Width,
};

/// Keywords that do not restrict a value by themselves. `then` and `else` need `if`, and `minContains` and
/// `maxContains` need `contains`, which are reported in their place.
#[rustfmt::skip]
pub const ANNOTATIONS: &[&str] = &[
    "title", "description", "default", "examples", "example", "deprecated", "readOnly", "writeOnly",
    "definitions", "id", "contentEncoding", "contentMediaType", "contentSchema",
    "then", "else", "minContains", "maxContains",
];

/// Keywords that the schema's shapes express, so that the grammar enforces them.
#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "type", "nullable", "const", "enum", "$ref", "allOf", "anyOf", "oneOf", "properties", "required",
    "items", "prefixItems", "additionalItems",
];

/// Keywords that apply to objects only, and that the shapes do not express in full.
#[rustfmt::skip]
const FOR_OBJECTS: &[&str] = &[
    "discriminator", "minProperties", "maxProperties", "additionalProperties", "unevaluatedProperties",
    "patternProperties", "propertyNames", "dependencies", "dependentRequired", "dependentSchemas",
];

/// One schema's keywords and a form that must fit them, for checking the keywords one by one.
pub struct KeywordCheck<'a> {
    pub schema: &'a Schema<'a>,
    pub form: &'a Form,
    pub keywords: &'a Keywords,
    /// The id of the source that `keywords` belong to.
    pub id: SourceId,
}

impl KeywordCheck<'_> {
    /// The work of [`Self::is_enforced`], in the units of a `Budget`.
    pub fn cost(&self, keyword: &str, value: &Value) -> usize {
        let sources = self.form.sources.len();
        match (keyword, &self.form.shape) {
            ("not", _) => 1 + Schema::listed_by(value).map_or(0, <[_]>::len),
            ("uniqueItems", _) => sources,
            (_, Shape::Object(object)) if FOR_OBJECTS.contains(&keyword) => {
                let per_field = match keyword {
                    "unevaluatedProperties" => sources,
                    "propertyNames" => object.keys.as_ref().map_or(0, |keys| keys.forms.len()),
                    _ => 0,
                };
                sources + object.fields.len().saturating_mul(1 + per_field / 16)
            }
            _ => 1,
        }
    }

    /// Whether every text that the grammar admits for the form fits `keyword`. A keyword for another type,
    /// such as `minLength` on a number, always counts as enforced.
    pub fn is_enforced(&self, keyword: &str, value: &Value) -> bool {
        let shape = &self.form.shape;
        let is_string =
            matches!(shape, Shape::Scalar(Type::String) | Shape::Literal(Value::String(_)));
        let is_number = matches!(
            shape,
            Shape::Scalar(Type::Integer | Type::Number) | Shape::Literal(Value::Number(_))
        );
        let is_array = matches!(shape, Shape::Array(..));
        let is_countable =
            || value.as_f64().is_some_and(|count| (0.0..=Counts::LARGEST as f64).contains(&count));
        // `serde_json` rounded this number when it parsed the schema, so its exact value is lost.
        if matches!((keyword, shape), ("const" | "enum", Shape::Literal(own)) if is_beyond_64_bits(own))
        {
            return false;
        }
        // Core keywords such as `$schema` and `$defs`, and `x-` extensions.
        let is_core_or_extension = keyword.starts_with('$') || keyword.starts_with("x-");
        if is_core_or_extension || ANNOTATIONS.contains(&keyword) || SHAPES.contains(&keyword) {
            return true;
        }
        if FOR_OBJECTS.contains(&keyword) {
            let Shape::Object(object) = shape else { return true };
            return self.is_enforced_for(object, keyword, value);
        }
        match keyword {
            "minimum" | "maximum" => !is_number || value.is_number(),
            "exclusiveMinimum" | "exclusiveMaximum" => {
                !is_number || value.is_number() || value.is_boolean()
            }
            "multipleOf" => {
                !is_number || *shape == Shape::Scalar(Type::Integer) && value.as_f64() == Some(1.0)
            }
            "format" if is_number => value.as_str().is_some_and(|format| {
                matches!(format, "float" | "double")
                    || Width::of(format).is_some() && *shape != Shape::Scalar(Type::Number)
            }),
            "format" | "pattern" => !is_string,
            "minLength" | "maxLength" => !is_string || is_countable(),
            "minItems" | "maxItems" => !is_array || is_countable(),
            "uniqueItems" => {
                !is_array || value == false || !self.schema.item_counts(self.form).has_room_for(2)
            }
            "contains" | "unevaluatedItems" => !is_array,
            "not" => Schema::listed_by(value).is_some_and(|values| self.can_exclude(values)),
            _ => false,
        }
    }

    /// Whether the grammar can leave `values` out of the form.
    fn can_exclude(&self, values: &[Value]) -> bool {
        let may_be_written = |value: &Value| match &self.form.shape {
            Shape::Scalar(Type::String) => value.is_string(),
            Shape::Scalar(Type::Number) => value.is_number(),
            Shape::Array(..) => value.is_array(),
            Shape::Object(_) => value.is_object(),
            _ => false,
        };
        !values.iter().any(may_be_written)
    }

    /// The part of [`Self::is_enforced`] for the keywords that apply to objects.
    fn is_enforced_for(&self, object: &Object, keyword: &str, value: &Value) -> bool {
        let fields = || object.possible_fields();
        let is_map = self.schema.takes_other_keys(self.form) && fields().next().is_none();
        let has_integer_keys =
            self.schema.keywords(self.form).any(|own| IntegerKeys::of(own).is_some());
        let count = value.as_f64().filter(|&count| (0.0..=Counts::LARGEST as f64).contains(&count));
        let asks_nothing = value == true || value.as_object().is_some_and(Keywords::is_empty);
        if asks_nothing {
            return true;
        }
        match keyword {
            // OpenAPI picks a form by the value of this field. The grammar agrees with that choice if each
            // form lists the values that the field may have.
            "discriminator" => fields().any(|field| {
                let is_listed = |form: &Form| matches!(form.shape, Shape::Literal(_));
                value["propertyName"] == *field.name && field.node.forms.iter().all(is_listed)
            }),
            "minProperties" => count.is_some_and(|least| {
                let required = fields().filter(|field| field.is_required).count();
                is_map || required.max(1) as f64 >= least
            }),
            "maxProperties" => count.is_some_and(|most| {
                is_map
                    || !self.schema.takes_other_keys(self.form) && fields().count() as f64 <= most
            }),
            "patternProperties" => {
                let is_only_pattern = self.schema.values(self.form, keyword).count() == 1;
                IntegerKeys::of(self.keywords).is_some() && is_map && is_only_pattern
            }
            "propertyNames" => {
                !has_integer_keys && fields().all(|field| self.is_allowed_key(object, &field.name))
            }
            "additionalProperties" => self.covers(object, value, &[self.keywords]),
            // This keyword does not apply to keys that its own schema, or a part of it such as an `allOf`
            // branch, describes.
            "unevaluatedProperties" => {
                let parts =
                    self.form.sources.iter().filter(|&&id| self.schema.is_part_of(id, self.id));
                let parts = parts.filter_map(|&id| self.schema.source(id).json().as_object());
                self.covers(object, value, &parts.collect::<Vec<_>>())
            }
            _ => false,
        }
    }

    /// Whether `propertyNames` lists `name`, or allows every string.
    fn is_allowed_key(&self, object: &Object, name: &str) -> bool {
        let allows = |form: &Form| match &form.shape {
            Shape::Literal(listed) => listed == name,
            Shape::Scalar(Type::String) => self.schema.keywords(form).all(|own| own.len() == 1),
            _ => false,
        };
        object.keys.iter().flat_map(|keys| &keys.forms).any(allows)
    }

    /// Whether the grammar applies `rule` to every key of `object` that it should. `rule` is the value of
    /// `additionalProperties` or `unevaluatedProperties`, and is for the keys that `owners` do not
    /// describe. Another part of an `allOf` may have added fields that the rule was not applied to.
    fn covers(&self, object: &Object, rule: &Value, owners: &[&Keywords]) -> bool {
        let is_applied_to = |node: &Node| {
            let is_rule = |&id: &SourceId| core::ptr::eq(self.schema.source(id).json(), rule);
            node.forms.iter().all(|form| form.sources.iter().any(is_rule))
        };
        let is_property = |name: &str| {
            owners
                .iter()
                .any(|owner| owner.get("properties").is_some_and(|own| own.get(name).is_some()))
        };
        let speaks_of_others = |owner: &&Keywords| {
            let others = owner.get("additionalProperties").filter(|own| !core::ptr::eq(*own, rule));
            owner.contains_key("patternProperties") || others.is_some()
        };
        let covers_others = !self.schema.takes_other_keys(self.form)
            || object.others.as_ref().is_some_and(is_applied_to)
            || owners.iter().any(speaks_of_others);
        covers_others
            && object
                .possible_fields()
                .all(|field| is_property(&field.name) || is_applied_to(&field.node))
    }
}

fn is_beyond_64_bits(value: &Value) -> bool {
    value.is_f64() && value.as_f64().is_some_and(|number| number.abs() >= i64::MAX as f64)
}

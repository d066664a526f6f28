//! Chooses among the alternatives of a union.
//!
//! An enum's tag may be its last key, so a choice cannot be made while reading. It is made from the value
//! as an earlier reading has *seen* it.

use alloc::borrow::Cow;
use alloc::string::ToString;
use core::cmp::Reverse;

use serde_json::Value as Json;

use super::guide::{Expected, Guide, ObjectForm};
use crate::common::de::Want;
use crate::error::typos::is_same_name;
use crate::tree::{Entry, Node, Number, Value};

/// How badly an object fits a form. The counts are compared in their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    wrong_tags: usize,
    right_tags: Reverse<usize>,
    missing_fields: usize,
    unknown_keys: usize,
    wrong_kinds: usize,
}

impl Expected {
    /// What to ask the reader for, if the value may be of several kinds.
    pub fn kind_for(&self, seen: &Node) -> Want {
        let is_float = match &seen.value {
            Value::Number(Number::Long(digits)) => digits.contains(['.', 'e', 'E']),
            value => matches!(value, Value::Number(Number::F64(_))),
        };
        match kind_of(seen) {
            Some(Want::Integer) if is_float && !self.takes_fractions => self.kinds[0],
            Some(Want::Text) if self.kinds.contains(&Want::Variant) => Want::Variant,
            Some(kind) if !self.kinds.contains(&kind) => self.kinds[0],
            _ => Want::Any,
        }
    }

    fn has_kind_of(&self, seen: &Node) -> bool {
        let has = |kind| self.kinds.contains(&kind);
        match kind_of(seen) {
            Some(Want::Text) => has(Want::Text) || has(Want::Variant),
            Some(kind) => has(kind),
            None => self.is_nullable,
        }
    }
}

/// The kind of a value that is not null, in the terms of [`Expected::kinds`].
fn kind_of(node: &Node) -> Option<Want> {
    match &node.value {
        Value::Null => None,
        Value::Bool(_) => Some(Want::Bool),
        Value::Number(_) => Some(Want::Integer),
        Value::Text(_) => Some(Want::Text),
        Value::Bytes(_) | Value::Array(_) | Value::Tuple(_) => Some(Want::Seq),
        Value::Object(..) => Some(Want::Map),
        Value::Annotated(_, node) => kind_of(node),
    }
}

impl Guide {
    /// The form that the `seen` entries fit best. If none stands out, it is all forms together.
    pub fn form_for<'a>(&self, expected: &'a Expected, seen: &[Entry]) -> &'a ObjectForm {
        let mut best = None::<(Misfit, &ObjectForm)>;
        for form in &expected.objects {
            let misfit = self.misfit(form, seen);
            best = match best {
                Some((least, _)) if least < misfit => best,
                // Serde takes the first variant that has its required fields, and drops the other keys.
                Some((least, _))
                    if least == misfit && least.missing_fields == 0 && least.unknown_keys > 0 =>
                {
                    best
                }
                Some((least, _)) if least == misfit => Some((least, &expected.any_object)),
                _ => Some((misfit, form)),
            };
        }
        match best {
            Some((Misfit { wrong_tags: 0, .. }, form)) => form,
            _ => &expected.any_object,
        }
    }

    fn misfit(&self, form: &ObjectForm, seen: &[Entry]) -> Misfit {
        let (mut misfit, mut known_keys) = (Misfit::default(), 0);
        for (name, field) in self.names_of(form).iter().zip(&form.fields) {
            let Some(entry) = seen.iter().find(|entry| is_same_name(&entry.key.text, name)) else {
                misfit.missing_fields += usize::from(field.is_required);
                continue;
            };
            known_keys += 1;
            let (expected, value) = (self.get(field.value), entry.node.unannotated());
            if let Some(tag) = &expected.constant {
                if spells(value, tag) {
                    misfit.right_tags.0 += 1;
                } else {
                    misfit.wrong_tags += 1;
                }
            } else if !expected.kinds.is_empty() {
                misfit.wrong_kinds += usize::from(!expected.has_kind_of(value));
            }
        }
        if form.is_closed {
            misfit.unknown_keys = seen.len().saturating_sub(known_keys);
        }
        misfit
    }
}

/// Whether `seen` may be a spelling of `tag`. It was read with no type, so `2` may be the tag `"2"`.
fn spells(seen: &Node, tag: &Json) -> bool {
    let tag = tag.as_str().map_or_else(|| tag.to_string().into(), Cow::Borrowed);
    match &seen.value {
        Value::Null => tag == "null",
        Value::Bool(value) => tag.parse() == Ok(*value),
        Value::Number(Number::Unsigned(value)) => tag.parse() == Ok(*value),
        Value::Number(Number::Negative(value)) => tag.parse() == Ok(*value),
        Value::Number(Number::F64(value)) => tag.parse() == Ok(*value),
        Value::Text(text) => is_same_name(text, &tag),
        _ => false,
    }
}

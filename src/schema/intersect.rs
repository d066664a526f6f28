//! The intersection of two nodes, for a value that must fit two schemas, as with `allOf`.
//!
//! Both nodes are consumed, and a form is copied only if it meets several forms of the other node. So each
//! part of a long `allOf` costs its own size, and not that of all parts before it.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use serde_json::Value;

use super::{Budget, Field, Form, Node, Note, Object, Shape, Type, is_same_scalar};
use crate::Result;

impl Node {
    /// A node for the values that fit both nodes.
    pub fn intersect(mut self, other: Self, budget: &mut Budget) -> Result<Self> {
        let pairs = pairs(&self.forms, &other.forms, budget)?;
        let mut left = Supply::new(self.forms, pairs.iter().map(|pair| pair.0));
        let mut right = Supply::new(other.forms, pairs.iter().map(|pair| pair.1));
        let mut forms = Vec::with_capacity(pairs.len());
        for (a, b) in pairs {
            let (a, b) = (left.take(a, budget)?, right.take(b, budget)?);
            forms.extend(a.intersect(b, budget)?);
        }
        self.notes.extend(other.notes);
        Ok(Self { notes: self.notes, forms, default: self.default.or(other.default) })
    }
}

/// The indices of the forms that may have a value in common. A literal is not paired with a different
/// one, so two long enums give few pairs.
fn pairs(left: &[Form], right: &[Form], budget: &mut Budget) -> Result<Vec<(usize, usize)>> {
    let mut by_literal = BTreeMap::<_, Vec<usize>>::new();
    for (index, form) in right.iter().enumerate() {
        by_literal.entry(Literal::of(form)).or_default().push(index);
    }
    let with = |literal| by_literal.get(&literal).map_or(&[][..], Vec::as_slice);
    let (mut pairs, paid_for) = (Vec::new(), left.len() + right.len());
    for (index, form) in left.iter().enumerate() {
        let mut partners = match Literal::of(form) {
            None => (0..right.len()).collect(),
            literal => [with(literal), with(None)].concat(),
        };
        partners.sort_unstable();
        for partner in partners {
            // The result takes the place of both nodes. Only forms beyond their number need new memory.
            budget.spend(if pairs.len() < paid_for { 1 } else { Budget::PER_VALUE })?;
            pairs.push((index, partner));
        }
    }
    Ok(pairs)
}

/// A key that is the same for scalars that are equal in JSON Schema, such as `1` and `1.0`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Literal<'a> {
    String(&'a str),
    Number(u64),
    BooleanOrNull,
}

impl<'a> Literal<'a> {
    fn of(form: &'a Form) -> Option<Self> {
        let Shape::Literal(value) = &form.shape else { return None };
        Some(match value {
            Value::String(text) => Self::String(text),
            // Adding zero turns -0 into 0.
            Value::Number(number) => Self::Number((number.as_f64()? + 0.0).to_bits()),
            _ => Self::BooleanOrNull,
        })
    }
}

/// Hands out each form of a node a known number of times: first copies, and then the form itself.
struct Supply {
    forms: Vec<Form>,
    uses_left: Vec<usize>,
}

impl Supply {
    fn new(forms: Vec<Form>, uses: impl Iterator<Item = usize>) -> Self {
        let mut uses_left = vec![0; forms.len()];
        for index in uses {
            uses_left[index] += 1;
        }
        Self { forms, uses_left }
    }

    fn take(&mut self, index: usize, budget: &mut Budget) -> Result<Form> {
        self.uses_left[index] -= 1;
        let form = &mut self.forms[index];
        if self.uses_left[index] == 0 {
            return Ok(core::mem::replace(form, Shape::Any.into()));
        }
        budget.spend(form.size())?;
        Ok(form.clone())
    }
}

impl Form {
    /// The intersection of two forms, or `None` if no value fits both.
    fn intersect(mut self, mut other: Self, budget: &mut Budget) -> Result<Option<Self>> {
        let mut unmerged = Vec::new();
        if self.needs_unfolding() || other.needs_unfolding() {
            for form in [&mut self, &mut other] {
                if form.unmerged.is_empty() && form.shape != Shape::Any {
                    budget.spend(Budget::PER_VALUE + form.shape.size())?;
                    unmerged.push(form.shape.clone());
                }
                unmerged.append(&mut form.unmerged);
            }
            budget.spend(unmerged.len())?;
            unmerged.dedup();
        }
        let Self { mut notes, mut sources, .. } = self;
        notes.extend(other.notes);
        sources.extend(other.sources);
        let is_name_first = matches!(self.shape, Shape::Recursive(_));
        let shape = match (self.shape, other.shape) {
            (Shape::Any, shape) | (shape, Shape::Any) => Some(shape),
            (Shape::Recursive(name), shape) | (shape, Shape::Recursive(name)) => match &shape {
                Shape::Object(object) if !object.fields.is_empty() => {
                    let order = if is_name_first { ", before these" } else { "" };
                    notes.push(Note::Remark(format!("with the fields of {name} too{order}")));
                    Some(shape)
                }
                _ => Some(Shape::Recursive(name)),
            },
            (a, b) => a.intersect(b, budget)?,
        };
        Ok(shape.map(|shape| Self { notes, shape, unmerged, sources }))
    }
}

impl Shape {
    /// The intersection of two shapes, or `None` if no value fits both. Neither may be `Any` or
    /// [`Shape::Recursive`].
    fn intersect(self, other: Self, budget: &mut Budget) -> Result<Option<Self>> {
        use Shape::*;
        Ok(match (self, other) {
            (Scalar(a), Scalar(b)) if a == b => Some(Scalar(a)),
            (Scalar(Type::Integer | Type::Number), Scalar(Type::Integer | Type::Number)) => {
                Some(Scalar(Type::Integer))
            }
            (Literal(a), Literal(b)) if is_same_scalar(&a, &b) => Some(Literal(a)),
            (Scalar(kind), Literal(value)) | (Literal(value), Scalar(kind)) if kind.has(&value) => {
                Some(Literal(value))
            }
            (Array(mut a, a_rest), Array(mut b, b_rest)) => {
                let places = a.len().max(b.len());
                for (first, rest) in [(&mut a, &a_rest), (&mut b, &b_rest)] {
                    while first.len() < places {
                        first.push(rest.copy(budget)?);
                    }
                }
                let first = a.into_iter().zip(b).map(|(a, b)| a.intersect(b, budget));
                Some(Self::array(first.collect::<Result<_>>()?, a_rest.intersect(b_rest, budget)?))
            }
            (Object(a), Object(b)) => a.intersect(b, budget)?.map(Object),
            _ => None,
        })
    }
}

impl Object {
    /// An object with the fields of both, or `None` if no value fits one of its required fields.
    ///
    /// Schema generators put `"additionalProperties": false` on each part of an `allOf`. Read strictly,
    /// that would forbid the fields of the other part, so it is not applied to them.
    fn intersect(self, other: Self, budget: &mut Budget) -> Result<Option<Self>> {
        let mut fields = self.fields;
        budget.spend(fields.len() / 4 + other.fields.len())?;
        let known = indices_in(&fields, &other.fields);
        for (field, index) in other.fields.into_iter().zip(known) {
            let Some(index) = index else {
                fields.push(field);
                continue;
            };
            let known = &mut fields[index];
            known.is_required |= field.is_required;
            known.node = core::mem::take(&mut known.node).intersect(field.node, budget)?;
        }
        let others = match (self.others, other.others) {
            (Some(a), Some(b)) if a.is_never() => Some(b),
            (Some(a), Some(b)) if !b.is_never() => Some(a.intersect(b, budget)?),
            (a, b) => a.or(b),
        };
        let keys = match (self.keys, other.keys) {
            (Some(a), Some(b)) => Some(a.intersect(b, budget)?),
            (a, b) => a.or(b),
        };
        if fields.iter().any(|field| field.is_required && field.node.is_never()) {
            return Ok(None);
        }
        Ok(Some(Self { fields, others, keys }))
    }
}

/// For each of `sought`, the index of the field with its name in `fields`.
fn indices_in(fields: &[Field], sought: &[Field]) -> Vec<Option<usize>> {
    let by_name: BTreeMap<&String, usize> =
        sought.iter().map(|field| &field.name).zip(0..).collect();
    let mut indices = vec![None; sought.len()];
    for (index, field) in fields.iter().enumerate() {
        if let Some(&at) = by_name.get(&field.name) {
            indices[at] = Some(index);
        }
    }
    indices
}

//! Finds out whether a value could fit two forms of a union, which `oneOf` forbids.

use super::{Budget, Field, Form, Object, Shape, Type, is_same_scalar};
use crate::Result;

/// Whether some value could fit two of `forms`. Only their shapes are compared, and not their bounds or
/// lengths.
pub fn any_overlap(forms: &[&Form], budget: &mut Budget) -> Result<bool> {
    let fields =
        |form: &Form| if let Shape::Object(object) = &form.shape { object.fields.len() } else { 0 };
    let size: usize = forms.iter().map(|form| 1 + fields(form)).sum();
    budget.spend(size.saturating_mul(size) / 256)?;
    let overlaps_later = |(index, form): (usize, &&Form)| {
        forms[index + 1..].iter().any(|other| overlap(&form.shape, &other.shape))
    };
    Ok(forms.iter().enumerate().any(overlaps_later))
}

fn overlap(a: &Shape, b: &Shape) -> bool {
    use Shape::*;
    let is_number = |kind: &Type| matches!(kind, Type::Integer | Type::Number);
    match (a, b) {
        (Any, _) | (_, Any) | (Array(..), Array(..)) => true,
        (Scalar(a), Scalar(b)) => a == b || is_number(a) && is_number(b),
        (Literal(a), Literal(b)) => is_same_scalar(a, b),
        (Scalar(kind), Literal(value)) | (Literal(value), Scalar(kind)) => kind.has(value),
        (Object(a), Object(b)) => {
            !have_different_tags(a, b) && (can_satisfy(a, b) || can_satisfy(b, a))
        }
        _ => false,
    }
}

/// Whether a tag tells the two objects apart, as with `"kind": "cat"` and `"kind": "dog"`.
///
/// The tag must be sure to be written: one of the objects requires it, or both give it a default. A
/// template always shows a tag that has a default.
fn have_different_tags(a: &Object, b: &Object) -> bool {
    let differ = |(a, b): (&Field, &Field)| {
        let tags = a.node.constant().zip(b.node.constant());
        let is_written =
            a.is_required || b.is_required || a.node.default.and(b.node.default).is_some();
        a.name == b.name && is_written && tags.is_some_and(|(a, b)| !is_same_scalar(a, b))
    };
    a.fields.iter().flat_map(|a| b.fields.iter().map(move |b| (a, b))).any(differ)
}

/// Whether `a` can have all the fields that `b` requires.
fn can_satisfy(a: &Object, b: &Object) -> bool {
    let mut required = b.fields.iter().filter(|field| field.is_required);
    a.takes_other_keys()
        || required.all(|field| a.possible_fields().any(|own| own.name == field.name))
}

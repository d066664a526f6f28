//! Views of a value that leave out what a type does not see.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::rod::{Value, to_string};

pub fn split_annotation(value: &Value) -> (Option<&str>, &Value) {
    match value {
        Value::Annotated(text, value) => (Some(text), value),
        bare => (None, bare),
    }
}

/// Those of a struct or map, with names as strings.
pub fn entries(value: &Value) -> Option<Vec<(Value, &Value)>> {
    match split_annotation(value).1 {
        Value::Struct(fields) => {
            Some(fields.iter().map(|(name, value)| (Value::String(name.into()), value)).collect())
        }
        Value::Map(entries) => {
            Some(entries.iter().map(|(key, value)| (key.clone(), value)).collect())
        }
        _ => None,
    }
}

/// The value with the elements of each array sorted.
pub fn unordered(value: &Value) -> Value {
    match (split_annotation(value), entries(value)) {
        ((Some(text), bare), _) => Value::Annotated(text.into(), unordered(bare).into()),
        (_, Some(entries)) => {
            Value::Map(entries.into_iter().map(|(key, value)| (key, unordered(value))).collect())
        }
        ((_, Value::Array(elements)), _) => {
            let mut elements = Vec::from_iter(elements.iter().map(unordered));
            elements.sort();
            Value::Array(elements)
        }
        _ => value.clone(),
    }
}

/// A scalar as a target that ignores its type sees it.
pub fn spelling(scalar: &Value) -> Value {
    match split_annotation(scalar).1 {
        Value::Int(_) | Value::Float(_) | Value::Bool(_) | Value::Null => {
            let text = to_string(split_annotation(scalar).1).unwrap_or_default();
            text.trim_end_matches(".0").into()
        }
        other => other.clone(),
    }
}

/// Whether a type may have read `written` as `read`.
pub fn resembles(written: &Value, read: &Value) -> bool {
    match (
        split_annotation(written).1,
        split_annotation(read).1,
        entries(written).zip(entries(read)),
    ) {
        (_, _, Some((written, read))) => {
            let read = BTreeMap::from_iter(read);
            written
                .iter()
                .all(|(key, value)| read.get(key).is_none_or(|read| resembles(value, read)))
        }
        (Value::Array(written), Value::Array(read), _) => written.len() == read.len(),
        _ => spelling(written) == spelling(read),
    }
}

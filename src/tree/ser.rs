//! `Serialize` for the tree. What serde's data model lacks is sent as [`details`], which only this crate's
//! serializers take.

use serde::{Serialize, Serializer};

use super::{Entry, Key, KeyKind, MapKind, Node, Number, Value};
use crate::common::details;
use crate::common::key::key_bytes;

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.value {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(value) => serializer.serialize_bool(*value),
            Value::Number(number) => number.serialize(serializer),
            Value::Text(text) => serializer.serialize_str(text),
            Value::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Value::Array(elements) | Value::Tuple(elements) => serializer.collect_seq(elements),
            Value::Object(MapKind::Map, entries) => AsMap(entries).serialize(serializer),
            Value::Object(MapKind::Struct, entries) => {
                serializer.serialize_newtype_struct(details::STRUCT, &AsMap(entries))
            }
            Value::Annotated(text, node) => {
                details::serialize(serializer, details::ANNOTATED, text, node)
            }
        }
    }
}

/// A serializer from another crate gets the nearest `f64` to a long number.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unsigned(value) => serializer.serialize_u64(*value),
            Self::Negative(value) => serializer.serialize_i64(*value),
            Self::F32(value) => serializer.serialize_f32(*value),
            Self::F64(value) => serializer.serialize_f64(*value),
            Self::Long(numeral) => serialize_numeral(numeral, serializer),
        }
    }
}

impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = &*self.text;
        match self.kind {
            KeyKind::Text => serializer.serialize_str(text),
            KeyKind::Null => serializer.serialize_unit(),
            KeyKind::Bool => serializer.serialize_bool(text == "true"),
            KeyKind::Bytes => serializer.serialize_bytes(&key_bytes(text)),
            KeyKind::Float if !text.contains('.') => {
                serializer.serialize_f64(text.parse().unwrap_or(f64::NAN))
            }
            KeyKind::Int | KeyKind::Float => serialize_numeral(text, serializer),
        }
    }
}

fn serialize_numeral<S: Serializer>(numeral: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if let Ok(value) = numeral.parse() {
        return serializer.serialize_u64(value);
    }
    if let Ok(value) = numeral.parse() {
        return serializer.serialize_i64(value);
    }
    details::serialize(serializer, details::NUMERAL, numeral, numeral.parse::<f64>().ok())
}

struct AsMap<'a>(&'a [Entry]);

impl Serialize for AsMap<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|entry| (&entry.key, &entry.node)))
    }
}

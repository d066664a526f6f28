//! `Serialize` for [`Value`]. What serde's data model lacks is sent as [`details`], which only this
//! crate's serializers take: annotations, long numbers, and structs whose field names are not static.

use serde::{Serialize, Serializer};

use super::{Fields, Float, Int, Value};
use crate::common::details;

/// A serializer from another crate gets no annotations, a struct as a map, an int beyond 128 bits as
/// a string, and the nearest `f64` to a float.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Int(int) => serialize_int(int, serializer),
            Self::Float(float) => serialize_float(float, serializer),
            Self::String(text) => serializer.serialize_str(text),
            Self::Blob(bytes) => serializer.serialize_bytes(bytes),
            Self::Array(elements) => serializer.collect_seq(elements),
            Self::Map(entries) => serializer.collect_map(entries),
            Self::Struct(fields) => {
                details::serialize(serializer, details::STRUCT, "", AsMap(fields))
            }
            Self::Annotated(text, value) => {
                details::serialize(serializer, details::ANNOTATED, text, value)
            }
        }
    }
}

/// Sends an int as the first of `u64`, `i64`, `u128` and `i128` that holds it, or else as its digits.
fn serialize_int<S: Serializer>(int: &Int, serializer: S) -> Result<S::Ok, S::Error> {
    let digits = int.as_str();
    if let Ok(value) = digits.parse() {
        serializer.serialize_u64(value)
    } else if let Ok(value) = digits.parse() {
        serializer.serialize_i64(value)
    } else if let Ok(value) = digits.parse() {
        serializer.serialize_u128(value)
    } else if let Ok(value) = digits.parse() {
        serializer.serialize_i128(value)
    } else {
        details::serialize(serializer, details::NUMERAL, digits, digits)
    }
}

/// Sends a float as an `f64` if that has the same digits, and otherwise with its digits as a detail.
fn serialize_float<S: Serializer>(float: &Float, serializer: S) -> Result<S::Ok, S::Error> {
    match float.to_f64() {
        nearest if Float::from(nearest) == *float => serializer.serialize_f64(nearest),
        nearest => details::serialize(serializer, details::NUMERAL, float.as_str(), nearest),
    }
}

struct AsMap<'a>(&'a Fields);

impl Serialize for AsMap<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter())
    }
}

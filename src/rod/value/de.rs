//! `Deserialize` for [`Value`]. It takes any deserializer, and asks it for the [`details`] that serde's
//! data model lacks: annotations, the exact digits of a number, and whether a map is a struct.

use alloc::boxed::Box;
use alloc::string::String;
use core::{fmt, iter};

use serde::de::{
    DeserializeSeed, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde::{Deserialize, Deserializer};

use super::Value;
use crate::common::details::{self, STRUCT_SPELLING};
use crate::common::number::{Notation, check_magnitude, push_numeral};
use crate::rod::detailed::Tag;

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(details::DETAILS, ValueVisitor { is_struct: false })
    }
}

struct ValueVisitor {
    /// Whether a map is known to be a struct.
    is_struct: bool,
}

impl<'de> DeserializeSeed<'de> for ValueVisitor {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident($scalar:ty))+) => {$(
        fn $method<E: Error>(self, value: $scalar) -> Result<Value, E> {
            Ok(value.into())
        }
    )+};
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any ROD value")
    }

    visit_scalars! {
        visit_bool(bool) visit_str(&str) visit_f32(f32) visit_f64(f64)
        visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Value, E> {
        Ok(Value::Blob(bytes.into()))
    }

    fn visit_unit<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        Value::deserialize(inner)
    }

    // A deserializer that has no details for the value answers with a newtype struct.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, plain: D) -> Result<Value, D::Error> {
        plain.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Value, A::Error> {
        let elements = iter::from_fn(|| seq.next_element().transpose());
        elements.collect::<Result<_, _>>().map(Value::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        if self.is_struct {
            let fields = iter::from_fn(|| map.next_entry::<String, _>().transpose());
            return fields.collect::<Result<_, _>>().map(Value::Struct);
        }
        let entries = iter::from_fn(|| map.next_entry().transpose());
        entries.collect::<Result<_, _>>().map(Value::Map)
    }

    // A deserializer that has details answers with an enum variant, whose tag holds them.
    fn visit_enum<A: EnumAccess<'de>>(self, detailed: A) -> Result<Value, A::Error> {
        let (Tag { spelling, annotation }, content) = detailed.variant()?;
        let value = match spelling.as_str() {
            "" | STRUCT_SPELLING => {
                content.newtype_variant_seed(Self { is_struct: !spelling.is_empty() })?
            }
            number => {
                content.newtype_variant::<IgnoredAny>()?;
                exact_number(number).map_err(Error::custom)?
            }
        };
        Ok(match annotation {
            Some(text) => Value::Annotated(text, Box::new(value)),
            None => value,
        })
    }
}

/// The int or float with all the digits of `spelling`. An exponent, which ROD lacks, is written out in
/// full.
fn exact_number(spelling: &str) -> crate::Result<Value> {
    if !spelling.contains(['e', 'E']) {
        return spelling.parse().map(Value::Int).or_else(|_| spelling.parse().map(Value::Float));
    }
    check_magnitude(spelling)?;
    let mut in_full = String::new();
    push_numeral(&mut in_full, spelling, Notation::AlwaysPoint);
    in_full.parse().map(Value::Float)
}

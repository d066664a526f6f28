//! [`Untyped`], a target type for validation. It accepts whatever a type for any document, such as
//! `serde_json::Value`, would ask for, and keeps nothing.

use core::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

/// Reads any value and drops it. Unlike `IgnoredAny`, it makes the reader convert each scalar, so a
/// number that is out of range is an error.
pub struct Untyped;

impl<'de> Deserialize<'de> for Untyped {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

/// Defines methods of a `Visitor` that accept their scalar and drop it.
macro_rules! accept {
    ($($method:ident($($scalar:ty)?))+) => {$(
        fn $method<E>(self $(, _: $scalar)?) -> Result<Self, E> {
            Ok(self)
        }
    )+};
}

impl<'de> Visitor<'de> for Untyped {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    accept! {
        visit_unit() visit_bool(bool) visit_u64(u64) visit_i64(i64) visit_f64(f64)
        visit_str(&str) visit_bytes(&[u8])
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Self, A::Error> {
        while let Some(Self) = elements.next_element()? {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((Self, Self)) = entries.next_entry()? {}
        Ok(self)
    }
}

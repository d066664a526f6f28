//! Reads an enum's variant from a map of one entry.
//!
//! Serde's own `MapAccessDeserializer` does the same, but does not pass on a struct variant's fields.

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, Unexpected, VariantAccess,
    Visitor,
};

use super::access::EntryAccess;
use crate::common::de::{FieldNames, Reader};
use crate::error::{Error, Result};

impl<'de, R: Reader<'de>> EnumAccess<'de> for &mut EntryAccess<'_, 'de, R> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let variant = self
            .next_key_seed(seed)?
            .ok_or_else(|| Error::invalid_type(Unexpected::Map, &"enum"))?;
        Ok((variant, self))
    }
}

impl<'de, R: Reader<'de>> VariantAccess<'de> for &mut EntryAccess<'_, 'de, R> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.next_value()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.next_value_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.next_value_seed(Tuple { length, visitor })
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: FieldNames, visitor: V) -> Result<V::Value> {
        self.expect_fields(fields);
        self.next_value_seed(Fields(visitor))
    }
}

/// Reads the content of a tuple variant.
struct Tuple<V> {
    length: usize,
    visitor: V,
}

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Tuple<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<V::Value, D::Error> {
        source.deserialize_tuple(self.length, self.visitor)
    }
}

/// Reads the content of a struct variant.
struct Fields<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Fields<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<V::Value, D::Error> {
        source.deserialize_map(self.0)
    }
}

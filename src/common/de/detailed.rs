//! Hands a value's [`Details`] to a target type that asked for them, such as its annotation. Serde has no
//! call for this, so they are presented as an enum. See `common/details.rs`.

use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, Visitor};

use super::Details;
use crate::error::{Error, Result};

/// Looks like a newtype variant to the visitor. The variant's tag is `details`, and its content is
/// `value`.
pub(super) struct Detailed<'a, D> {
    pub details: Details<'a>,
    pub value: D,
}

impl<'de, D: de::Deserializer<'de, Error = Error>> de::EnumAccess<'de> for Detailed<'_, D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let tag = [&*self.details.spelling].into_iter().chain(self.details.annotation);
        let tag = seed.deserialize(SeqDeserializer::<_, Error>::new(tag))?;
        Ok((tag, self))
    }
}

impl<'de, D: de::Deserializer<'de, Error = Error>> de::VariantAccess<'de> for Detailed<'_, D> {
    type Error = Error;

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.value)
    }

    fn unit_variant(self) -> Result<()> {
        self.value.deserialize_ignored_any(IgnoredAny).map(drop)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.value.deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value> {
        self.value.deserialize_map(visitor)
    }
}

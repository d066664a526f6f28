//! The serde `Deserializer` that a map's visitor gets for each key. It forwards to [`KeyDecoder`], and
//! looks up the key's span only for a `Spanned` target type.

use serde::de::{Deserializer, IntoDeserializer, Visitor};
use serde_spanned::de::{SpannedDeserializer, is_spanned};

use crate::common::de::key::KeyDecoder;
use crate::common::de::{FieldNames, Key, Reader, Text};
use crate::error::{Error, Result};

pub struct NextKey<'a, 'de, R: Reader<'de>> {
    pub reader: &'a mut R,
    pub map: &'a R::Map,
    /// The key, if a fast path has found it.
    pub found: Option<&'de str>,
}

impl<'a, 'de, R: Reader<'de>> NextKey<'a, 'de, R> {
    #[inline]
    fn decoder(self) -> KeyDecoder<'de, 'a> {
        KeyDecoder(match self.found {
            Some(key) => Key::text(Text::Borrowed(key), 0),
            None => self.reader.key(self.map),
        })
    }
}

macro_rules! forward {
    ($($method:ident $(($($argument:ident: $type:ty),+))?)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($($argument: $type,)+)? visitor: V) -> Result<V::Value> {
            self.decoder().$method($($($argument,)+)? visitor)
        }
    )*};
}

impl<'de, R: Reader<'de>> Deserializer<'de> for NextKey<'_, 'de, R> {
    type Error = Error;

    forward! {
        deserialize_any deserialize_ignored_any deserialize_identifier deserialize_bool deserialize_char
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128 deserialize_f32
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128 deserialize_f64
        deserialize_str deserialize_string deserialize_bytes deserialize_byte_buf deserialize_option
        deserialize_unit deserialize_seq deserialize_map deserialize_tuple(len: usize)
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_enum(name: &'static str, variants: FieldNames)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: FieldNames,
        visitor: V,
    ) -> Result<V::Value> {
        if !is_spanned(name) {
            return self.deserialize_any(visitor);
        }
        let key = self.reader.key(self.map);
        let (offset, length) = (key.offset, key.text.as_str().len());
        let span = self.reader.key_span(offset, length);
        visitor.visit_map(SpannedDeserializer::new(self, span.into()))
    }
}

impl<'de, R: Reader<'de>> IntoDeserializer<'de, Error> for NextKey<'_, 'de, R> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

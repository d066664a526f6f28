//! Turns the text of a map key into the scalar type that the map asks for. The key `80` gives a number to
//! a `BTreeMap<u16, _>`, and a string to a `BTreeMap<String, _>`.

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{Deserializer, Visitor};

use super::detailed::Detailed;
use super::{Details, Key, Text, Token, Want};
use crate::common::details;
use crate::common::key::{KeyKind, duplicate_key, key_bytes};
use crate::common::number::Numeral;
use crate::error::{Error, Result};

/// The serde `Deserializer` for one key.
pub(super) struct KeyDecoder<'de, 'a>(pub Key<'de, 'a>);

impl<'de: 'a, 'a> KeyDecoder<'de, 'a> {
    /// The key's text, for a target type that ignores the key's kind. It fails if an earlier key has the same
    /// text and another kind, as with `1` and `"1"`, because such a target type would see one key twice.
    #[inline]
    fn text(&self) -> Result<Text<'de, 'a>> {
        if self.0.has_lookalike {
            return Err(duplicate_across_kinds(self.0.text.as_str()));
        }
        Ok(self.0.text)
    }

    /// The key as a number, or as a string if its text is not a number.
    fn number(&self, want: Want) -> Result<Token<'de, 'a>> {
        let text = self.text()?;
        match (Numeral::parse_json(text.as_str()), self.0.kind) {
            (_, KeyKind::Bytes) => Ok(Token::Text(text)),
            (Some(numeral), _) => numeral.token(want),
            (None, KeyKind::Float) => {
                Ok(text.as_str().parse().map_or(Token::Text(text), Token::Float))
            }
            (None, _) => Ok(Token::Text(text)),
        }
    }
}

#[cold]
#[inline(never)]
fn duplicate_across_kinds(key: &str) -> Error {
    duplicate_key(key).with_hint("keys of two types read alike")
}

impl<'de: 'a, 'a> Deserializer<'de> for KeyDecoder<'de, 'a> {
    type Error = Error;

    crate::common::api::same_as! {
        deserialize_i64: deserialize_i8 deserialize_i16 deserialize_i32;
        deserialize_i64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        deserialize_str: deserialize_char deserialize_string deserialize_identifier;
        deserialize_bytes: deserialize_byte_buf;
        deserialize_any: deserialize_unit deserialize_unit_struct(&'static str) deserialize_map;
        deserialize_any: deserialize_seq deserialize_tuple(usize);
        deserialize_any: deserialize_tuple_struct(&'static str, usize);
        deserialize_any: deserialize_struct(&'static str, &'static [&'static str]);
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        self.0.has_lookalike = false;
        match self.0.kind {
            KeyKind::Text => self.deserialize_str(visitor),
            KeyKind::Null => visitor.visit_unit(),
            KeyKind::Bool => self.deserialize_bool(visitor),
            KeyKind::Int | KeyKind::Float => self.number(Want::Any)?.visit(visitor),
            KeyKind::Bytes => self.deserialize_bytes(visitor),
        }
    }

    #[inline(always)]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.text()?.visit(visitor)
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let text = self.text()?;
        text.as_str().parse().map_or(Token::Text(text), Token::Bool).visit(visitor)
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.number(Want::Integer)?.visit(visitor)
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.number(Want::Integer)?.visit_128(visitor, V::visit_i128)
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.number(Want::Integer)?.visit_128(visitor, V::visit_u128)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.number(Want::F32)?.visit(visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.number(Want::F64)?.visit(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.kind {
            KeyKind::Bytes => visitor.visit_byte_buf(key_bytes(self.0.text.as_str())),
            _ => self.0.text.visit_as_bytes(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        // An `Option` can tell the key `null` from `"null"`, and no third kind of key has that text.
        self.0.has_lookalike &= self.0.text.as_str() != "null";
        match self.0.kind {
            KeyKind::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if name == details::DETAILS && matches!(self.0.kind, KeyKind::Int | KeyKind::Float) {
            let details = Details { annotation: None, spelling: self.0.text.as_str().into() };
            return visitor.visit_enum(Detailed { details, value: self });
        }
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.text()? {
            Text::Borrowed(variant) => visitor.visit_enum(BorrowedStrDeserializer::new(variant)),
            Text::Transient(variant) => visitor.visit_enum(StrDeserializer::new(variant)),
        }
    }
}

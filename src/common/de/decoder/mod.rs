//! [`Decoder`], the serde `Deserializer` of all formats. Each `deserialize_*` call asks the [`Reader`]
//! for a token of that type, and passes it to the visitor or returns a type error.

mod access;
mod next_key;
mod variant;

use alloc::vec::Vec;

use serde::de::value::SeqDeserializer;
use serde::de::{Deserialize, Deserializer, Expected, IgnoredAny, IntoDeserializer, Visitor};
use serde_spanned::de::{SpannedDeserializer, is_spanned};

use self::access::out_of_order;
pub use self::access::{ElementAccess, EntryAccess};
use super::detailed::Detailed;
use super::key::KeyDecoder;
use super::token::Int128;
use super::{FieldNames, Key, Next, Plain, Reader, Token, Want, fast_paths_are_on, with_span_at};
use crate::common::details;
use crate::error::{Error, Result, error};

/// Reads the next token and matches it against the given arms. Any other token is a type error.
macro_rules! expect {
    ($decoder:ident, $visitor:ident, $want:expr, { $($token:pat => $visit:expr,)+ }) => {
        match $decoder.token($want)? {
            $($token => $visit,)+
            other => {
                let is_container = matches!(other, Token::Seq | Token::Map);
                let error = other.mismatch_with_hint($want, &$visitor);
                Err($decoder.reject(error, $want, is_container))
            }
        }
    };
}

/// Which containers a target type can be read from.
#[derive(Clone, Copy, PartialEq)]
enum Accepts {
    MapOnly,
    /// A struct can also be read from an array of its fields' values.
    MapOrArray,
}

/// Reads a reader's next value into a visitor.
pub struct Decoder<'a, R>(pub &'a mut R);

impl<'de, R: Reader<'de>> Decoder<'_, R> {
    /// Checks the next value and moves past it.
    pub fn skip(self) -> Result<()> {
        let offset = self.0.offset();
        match IgnoredAny::deserialize(Decoder(&mut *self.0)) {
            Ok(IgnoredAny) => Ok(()),
            Err(error) => Err(with_span_at(self.0, error, offset)),
        }
    }

    /// Runs `read`, and makes sure that the reader ends up after the next value. A value that `read` did
    /// not touch is skipped, and one that it left half read is an error.
    #[inline]
    pub fn whole<T>(self, read: impl FnOnce(Decoder<R>) -> Result<T>) -> Result<T> {
        self.0.progress().next = Next::Unread;
        let depth = self.0.progress().depth.open();
        let value = read(Decoder(&mut *self.0))?;
        if self.0.progress().depth.open() != depth {
            return Err(out_of_order());
        }
        if self.0.progress().next == Next::Unread {
            self.skip()?;
        }
        Ok(value)
    }

    #[inline]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        self.0.progress().next = Next::Read;
        self.0.token(want)
    }

    /// Tries the reader's fast path for the next value. If the result is [`Plain::Unknown`], the caller
    /// must call [`token`](Self::token) next.
    #[inline(always)]
    fn fast_value(&mut self, want: Want) -> Plain<'de> {
        self.0.progress().next = Next::Read;
        if fast_paths_are_on() { self.0.fast_value(want) } else { Plain::Unknown }
    }

    /// Adds the reader's hint to the error for a token of the wrong type. If that token starts a
    /// container, the value is marked as unread, because `token` does not consume containers.
    #[cold]
    #[inline(never)]
    fn reject(self, error: Error, want: Want, is_container: bool) -> Error {
        self.0.progress().next = if is_container { Next::Unread } else { Next::Read };
        match self.0.mismatch_hint(want) {
            Some(hint) => error.with_hint(hint),
            None => error,
        }
    }

    /// Returns `true` if the next value is a map, and `false` if it is an array that `accepts` allows.
    /// Any other value is a type error.
    #[inline(never)]
    fn expect_map(mut self, accepts: Accepts, expected: &dyn Expected) -> Result<bool> {
        if let Plain::Map = self.fast_value(Want::Map) {
            return Ok(true);
        }
        self.expect_map_in_full(accepts, expected)
    }

    /// [`expect_map`](Self::expect_map) without the fast path.
    #[inline(never)]
    fn expect_map_in_full(mut self, accepts: Accepts, expected: &dyn Expected) -> Result<bool> {
        let (error, is_container) = match self.token(Want::Map)? {
            Token::Map => return Ok(true),
            Token::Seq if accepts == Accepts::MapOrArray => return Ok(false),
            other => (other.mismatch_with_hint(Want::Map, expected), matches!(other, Token::Seq)),
        };
        Err(self.reject(error, Want::Map, is_container))
    }

    /// Checks that the next value can fill a sequence. It returns `None` for an array, and the bytes for
    /// a byte string.
    #[inline(never)]
    fn expect_array(mut self, expected: &dyn Expected) -> Result<Option<Vec<u8>>> {
        let (error, is_container) = match self.token(Want::Seq)? {
            Token::Seq => return Ok(None),
            Token::Bytes(bytes) => return Ok(Some(bytes.into())),
            other => (other.mismatch_with_hint(Want::Seq, expected), matches!(other, Token::Map)),
        };
        Err(self.reject(error, Want::Seq, is_container))
    }

    // `seq` and `map` use `match` so that the `ElementAccess` or `EntryAccess` stays where it was built, and the
    // visitor's value goes straight to the caller. `?` would copy both.

    #[inline]
    fn seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match ElementAccess::open(self.0) {
            Ok(ref mut elements) => match visitor.visit_seq(&mut *elements) {
                Ok(value) if elements.is_done() => Ok(value),
                Ok(value) => elements.expect_end().map(|()| value),
                Err(error) => Err(error),
            },
            Err(error) => Err(error),
        }
    }

    #[inline]
    fn map<T>(
        self,
        fields: FieldNames,
        visit: impl FnOnce(&mut EntryAccess<'_, 'de, R>) -> Result<T>,
    ) -> Result<T> {
        match EntryAccess::open(self.0, fields) {
            Ok(ref mut entries) => match visit(entries) {
                Ok(value) if entries.is_done() => Ok(value),
                Ok(value) => entries.expect_end().map(|()| value),
                Err(error) => Err(entries.explain(error)),
            },
            Err(error) => Err(error),
        }
    }

    fn wide_integer<V: Visitor<'de>, T: Int128>(
        mut self,
        visitor: V,
        visit_wide: fn(V, T) -> Result<V::Value>,
    ) -> Result<V::Value> {
        expect!(self, visitor, Want::Integer, {
            integer @ (Token::Unsigned(_) | Token::Signed(_) | Token::WideInteger(_)) => {
                integer.visit_128(visitor, visit_wide)
            },
        })
    }

    /// Passes the next value to the visitor, whatever its type. `want` is `Any`, or `Skip` to skip the
    /// value.
    #[inline]
    fn any<V: Visitor<'de>>(mut self, want: Want, visitor: V) -> Result<V::Value> {
        let is_map = match self.fast_value(Want::Any) {
            Plain::Null => return visitor.visit_unit(),
            Plain::Bool(value) => return visitor.visit_bool(value),
            Plain::Unsigned(value) => return visitor.visit_u64(value),
            Plain::Signed(value) => return visitor.visit_i64(value),
            Plain::Float(value) => return visitor.visit_f64(value),
            Plain::Text(text) => return visitor.visit_borrowed_str(text),
            Plain::Seq => false,
            Plain::Map => true,
            Plain::Unknown => match self.token(want)? {
                Token::Seq => false,
                Token::Map => true,
                scalar => return scalar.visit(visitor),
            },
        };
        if is_map { self.map(&[], |entries| visitor.visit_map(entries)) } else { self.seq(visitor) }
    }
}

impl<'de, R: Reader<'de>> Deserializer<'de> for Decoder<'_, R> {
    type Error = Error;

    crate::common::api::same_as! {
        deserialize_i64: deserialize_i8 deserialize_i16 deserialize_i32;
        deserialize_i64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        deserialize_str: deserialize_char deserialize_string deserialize_identifier;
        deserialize_bytes: deserialize_byte_buf;
        deserialize_unit: deserialize_unit_struct(&'static str);
        deserialize_seq: deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.any(Want::Any, visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Decoder(&mut *self.0).any(Want::Skip, IgnoredAny)?;
        self.0.progress().next = Next::Ignored;
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        if let Plain::Bool(value) = self.fast_value(Want::Bool) {
            return visitor.visit_bool(value);
        }
        expect!(self, visitor, Want::Bool, {
            Token::Bool(value) => visitor.visit_bool(value),
        })
    }

    #[inline]
    fn deserialize_i64<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        expect!(self, visitor, Want::Integer, {
            Token::Unsigned(value) => visitor.visit_u64(value),
            Token::Signed(value) => visitor.visit_i64(value),
            Token::Float(value) => visitor.visit_f64(value),
        })
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.wide_integer(visitor, V::visit_i128)
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.wide_integer(visitor, V::visit_u128)
    }

    #[inline]
    fn deserialize_f32<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        expect!(self, visitor, Want::F32, {
            Token::Float(value) => visitor.visit_f32(value as f32),
        })
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        expect!(self, visitor, Want::F64, {
            Token::Float(value) => visitor.visit_f64(value),
        })
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        expect!(self, visitor, Want::Text, {
            Token::Text(text) => text.visit(visitor),
        })
    }

    fn deserialize_bytes<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        expect!(self, visitor, Want::Bytes, {
            Token::Bytes(bytes) => visitor.visit_bytes(bytes),
            Token::Text(text) => text.visit_as_bytes(visitor),
            Token::Seq => self.seq(visitor),
        })
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.take_null_for::<V>() {
            self.0.progress().next = Next::Read;
            return visitor.visit_none();
        }
        visitor.visit_some(self)
    }

    fn deserialize_unit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        expect!(self, visitor, Want::Any, {
            Token::Null => visitor.visit_unit(),
        })
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if name == details::JSON_RAW_VALUE {
            return Err(raw_json());
        }
        match (name == details::DETAILS).then(|| self.0.take_details()).flatten() {
            Some(details) => visitor.visit_enum(Detailed { details, value: self }),
            None => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match Decoder(&mut *self.0).expect_array(&visitor) {
            Ok(Some(bytes)) if R::HAS_BYTES => {
                SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor)
            }
            Ok(_) => self.seq(visitor),
            Err(error) => Err(error),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Decoder(&mut *self.0).expect_map(Accepts::MapOnly, &visitor)?;
        self.map(&[], |entries| visitor.visit_map(entries))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: FieldNames,
        visitor: V,
    ) -> Result<V::Value> {
        if is_spanned(name) {
            let span = self.0.value_span();
            return visitor.visit_map(SpannedDeserializer::new(self, span.into()));
        }
        match Decoder(&mut *self.0).expect_map(Accepts::MapOrArray, &visitor) {
            Ok(true) => self.map(fields, |entries| visitor.visit_map(entries)),
            Ok(false) => self.seq(visitor),
            Err(error) => Err(error),
        }
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.0.expect_names(variants);
        expect!(self, visitor, Want::Variant, {
            Token::Text(text) => KeyDecoder(Key::text(text, 0)).deserialize_enum(name, variants, visitor),
            Token::Map => self.map(&[], |entries| visitor.visit_enum(entries)),
        })
    }
}

impl<'de, R: Reader<'de>> IntoDeserializer<'de, Error> for Decoder<'_, R> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

#[cold]
fn raw_json() -> Error {
    error!(
        Unsupported,
        "reading into a `serde_json` `RawValue` is unsupported, since it holds JSON text"
    )
    .with_hint("read into a `serde_json::Value`")
}

//! The values that pass between the decoder and a reader. The decoder asks with a [`Want`], and the
//! reader answers with a [`Token`], a [`Key`] or [`Details`].

use alloc::borrow::Cow;
use alloc::string::ToString;
use core::str::FromStr;

use serde::de::{Error as _, Expected, Unexpected, Visitor};

use crate::common::hints;
use crate::common::key::KeyKind;
use crate::common::number::{Numeral, out_of_range};
use crate::common::text::Text;
use crate::error::{Error, Result};

/// The type that the target type asks for. A reader may use it to decide the type of ambiguous text, such as
/// HELML's `port: 8080`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Want {
    Any,
    /// The value is skipped, so a scalar only needs to be well formed.
    Skip,
    Bool,
    Integer,
    F32,
    F64,
    Text,
    /// An enum: a string, or a map of one entry.
    Variant,
    Bytes,
    Seq,
    Map,
}

impl Want {
    #[inline]
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Variant)
    }

    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::F32 | Self::F64)
    }
}

/// `i128` or `u128`.
pub trait Int128: FromStr + From<u64> + TryFrom<i64> {}
impl Int128 for i128 {}
impl Int128 for u128 {}

/// A scalar, or the start of a container.
#[derive(Clone, Copy, Debug)]
pub enum Token<'de, 'a> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    /// The digits of an integer beyond 64 bits. Only [`Want::Integer`] gets these.
    WideInteger(&'a str),
    Float(f64),
    Text(Text<'de, 'a>),
    Bytes(&'a [u8]),
    Seq,
    Map,
}

/// What a reader knows of a value beyond its meaning to serde.
pub struct Details<'a> {
    pub annotation: Option<&'a str>,
    /// The text of a number that may have more digits than serde's types hold, or `STRUCT_SPELLING` for a
    /// struct. It is empty for any other value.
    pub spelling: Cow<'a, str>,
}

impl<'a> Details<'a> {
    /// The details of `token`, if it is a number that may lose digits as an `f64`.
    pub fn of_number(token: Text<'a, '_>) -> Option<Self> {
        let is_long = Numeral::parse(token.as_str())?.may_lose_digits();
        is_long.then(|| Self { annotation: None, spelling: token.into() })
    }
}

/// The key of a map entry.
#[derive(Clone, Copy)]
pub struct Key<'de, 'a> {
    pub text: Text<'de, 'a>,
    pub kind: KeyKind,
    /// Whether an earlier key differs from this one only in its kind, as `1` does from `"1"`.
    pub has_lookalike: bool,
    /// Where the key starts in the input.
    pub offset: usize,
}

impl<'de, 'a> Key<'de, 'a> {
    #[inline]
    pub fn text(text: Text<'de, 'a>, offset: usize) -> Self {
        Self { text, kind: KeyKind::Text, has_lookalike: false, offset }
    }
}

impl<'de: 'a, 'a> Text<'de, 'a> {
    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(text) => visitor.visit_borrowed_str(text),
            Self::Transient(text) => visitor.visit_str(text),
        }
    }

    pub(super) fn visit_as_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            Self::Transient(text) => visitor.visit_bytes(text.as_bytes()),
        }
    }
}

impl<'a> Numeral<'a> {
    /// The value for the type that is wanted.
    #[inline]
    pub fn token<'de>(self, want: Want) -> Result<Token<'de, 'a>> {
        match (want, self.to_short_integer()) {
            (Want::Skip, _) => Ok(Token::Null),
            (Want::F32, _) => self.to_f32().map(Token::Float),
            (Want::F64, _) => self.to_f64().map(Token::Float),
            (_, Some(value)) => {
                Ok(u64::try_from(value).map_or(Token::Signed(value), Token::Unsigned))
            }
            (_, None) if self.is_integer() => self.long_integer(want),
            _ => self.to_f64().map(Token::Float),
        }
    }

    /// The token for an integer of more than 18 digits. Beyond 64 bits it becomes a float, unless the
    /// target type wants an integer.
    fn long_integer<'de>(self, want: Want) -> Result<Token<'de, 'a>> {
        if let Ok(value) = self.text().parse() {
            Ok(Token::Unsigned(value))
        } else if let Ok(value) = self.text().parse() {
            Ok(Token::Signed(value))
        } else if want == Want::Integer {
            Ok(Token::WideInteger(self.text()))
        } else {
            self.to_f64().map(Token::Float)
        }
    }
}

impl<'de> Token<'de, '_> {
    /// Passes a scalar to the visitor. A container is an error here, because only the reader can walk it.
    /// So is an integer beyond 64 bits.
    #[inline(always)]
    pub(super) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Null => visitor.visit_unit(),
            Self::Bool(value) => visitor.visit_bool(value),
            Self::Unsigned(value) => visitor.visit_u64(value),
            Self::Signed(value) => visitor.visit_i64(value),
            Self::Float(value) => visitor.visit_f64(value),
            Self::Text(text) => text.visit(visitor),
            Self::Bytes(bytes) => visitor.visit_bytes(bytes),
            Self::WideInteger(_) | Self::Seq | Self::Map => Err(self.mismatch(&visitor)),
        }
    }

    /// Like [`visit`](Self::visit), for an `i128` or `u128` target type. An integer that fits `T` goes to
    /// `visit_wide`, which is the visitor's method for `T`.
    pub(super) fn visit_128<V: Visitor<'de>, T: Int128>(
        self,
        visitor: V,
        visit_wide: fn(V, T) -> Result<V::Value>,
    ) -> Result<V::Value> {
        let wide = match self {
            Self::Unsigned(value) => Some(value.into()),
            Self::Signed(value) => value.try_into().ok(),
            Self::WideInteger(digits) => digits.parse().ok(),
            _ => None,
        };
        match wide {
            Some(value) => visit_wide(visitor, value),
            None => self.visit(visitor),
        }
    }

    /// Like [`mismatch`](Self::mismatch), with a hint if the token is a string that was meant as a bool
    /// or number, such as `yes` or `1_000`.
    #[cold]
    #[inline(never)]
    pub(super) fn mismatch_with_hint(self, want: Want, expected: &dyn Expected) -> Error {
        let hint = match self {
            Self::Text(text) if want == Want::Bool => {
                hints::for_padded(text.as_str()).or(hints::for_bool(text.as_str()))
            }
            Self::Text(text) if want.is_number() => {
                hints::for_padded(text.as_str()).or(hints::for_number(text.as_str()))
            }
            _ => None,
        };
        hint.into_iter().fold(self.mismatch(expected), Error::with_hint)
    }

    /// The error for a token that is not of the `expected` type.
    #[cold]
    #[inline(never)]
    pub(super) fn mismatch(self, expected: &dyn Expected) -> Error {
        let found = match self {
            Self::Null => Unexpected::Unit,
            Self::Bool(value) => Unexpected::Bool(value),
            Self::Unsigned(value) => Unexpected::Unsigned(value),
            Self::Signed(value) => Unexpected::Signed(value),
            Self::WideInteger(digits) => return out_of_range(digits, &expected.to_string()),
            Self::Float(value) => Unexpected::Float(value),
            Self::Text(text) => Unexpected::Str(text.as_str()),
            Self::Bytes(bytes) => Unexpected::Bytes(bytes),
            Self::Seq => Unexpected::Seq,
            Self::Map => Unexpected::Map,
        };
        Error::invalid_type(found, expected)
    }
}

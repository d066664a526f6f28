//! Fast paths that convert the next scalar for the *target*, the Rust type being deserialized.
//!
//! Each accepts only the usual text form of its type, such as `42` for an integer. It returns `None` for
//! anything else, such as `4.2e1`, and the general parser then reads the value. There is one function for
//! each type, so that each result is small enough to be returned in CPU registers.

use crate::common::de::Plain;
use crate::common::number::{decimal_in, unsigned_in};
use crate::common::scan::{Span, has_any};
use crate::toon::de::{Node, Parser, Whole};

impl<'de> Parser<'de, Whole<'de>> {
    /// Converts `token`, the span of the next scalar, for a target that accepts any type, as
    /// `serde_json::Value` does.
    #[inline(always)]
    pub(in crate::toon::de) fn try_any(&self, token: Span) -> Option<Plain<'de>> {
        match self.source.text.as_bytes().get(token.start..token.end) {
            // A token that starts like `-1`, `1.5` or `12.5` cannot be an unsigned integer, so only a
            // decimal is tried.
            Some([b'-', ..] | [b'0'..=b'9', b'.', ..] | [b'0'..=b'9', _, b'.', ..]) => {
                self.try_decimal().map(Plain::Float)
            }
            Some([b'0'..=b'9', ..]) => (self.try_unsigned().map(Plain::Unsigned))
                .or_else(|| self.try_decimal().map(Plain::Float)),
            Some(b"null") => Some(Plain::Null),
            Some(b"true") => Some(Plain::Bool(true)),
            Some(b"false") => Some(Plain::Bool(false)),
            _ => self.try_text().map(Plain::Text),
        }
    }

    /// The next scalar, if it is a string without escapes, such as `Ada` or `"a, b"`. An unquoted token
    /// that could be a number, a bool or null gives `None`.
    #[inline(never)]
    pub(in crate::toon::de) fn try_text(&self) -> Option<&'de str> {
        let Node::Scalar(token) = self.node else { return None };
        let token =
            self.source.text.split_at_checked(token.end)?.0.split_at_checked(token.start)?.1;
        match token.as_bytes() {
            [b'"', ..] => between_quotes(token),
            [b'-' | b'0'..=b'9', .., b'0'..=b'9'] | [b'0'..=b'9'] => None,
            b"null" | b"true" | b"false" => None,
            _ => Some(token),
        }
    }

    #[inline(never)]
    pub(in crate::toon::de) fn try_unsigned(&self) -> Option<u64> {
        let Node::Scalar(token) = self.node else { return None };
        unsigned_in(self.source.text.as_bytes(), token)
    }

    #[inline(always)]
    pub(in crate::toon::de) fn try_float(&self) -> Option<f64> {
        self.try_decimal().or_else(|| Some(self.try_unsigned()? as i64 as f64))
    }

    /// A number with a decimal point, such as `-1.5`.
    #[inline(never)]
    fn try_decimal(&self) -> Option<f64> {
        let Node::Scalar(token) = self.node else { return None };
        decimal_in(self.source.text.as_bytes(), token)
    }

    #[inline(never)]
    pub(in crate::toon::de) fn try_bool(&self) -> Option<bool> {
        let Node::Scalar(token) = self.node else { return None };
        // The length says whether to expect `true` or `false`. Both are then checked by their first four
        // bytes and their final `e`, so the code needs no branch for each word.
        let token = self.source.text.as_bytes().get(token.start..token.end)?;
        let is_true = token.len() == 4;
        let start = if is_true { *b"true" } else { *b"fals" };
        (token.first_chunk() == Some(&start) && token.len() <= 5 && token.ends_with(b"e"))
            .then_some(is_true)
    }
}

/// The content of a quoted token, unless it has an escape or another quote.
#[inline(never)]
fn between_quotes(token: &str) -> Option<&str> {
    let content = token.strip_prefix('"')?.strip_suffix('"')?;
    (!has_any(content, |block| block.any_of(*b"\"\\"))).then_some(content)
}

//! Short cuts that convert the next value, if it is the usual spelling of what the target wants.
//!
//! Each gives `None` for anything else, which is then left to the full grammar. They
//! are separate functions so that each result comes back in registers.

use crate::common::de::Plain;
use crate::common::number::{decimal_in, unsigned_in};
use crate::common::scan::{Span, has_any};
use crate::toon::de::{Node, Parser, Whole};

impl<'de> Parser<'de, Whole<'de>> {
    /// Converts `token` for a target that takes any type.
    #[inline(always)]
    pub(in crate::toon::de) fn quick_any(&self, token: Span) -> Option<Plain<'de>> {
        match self.source.text.as_bytes().get(token.start..token.end) {
            // A sign or an early point rules out an unsigned integer, so this arm saves trying one.
            Some([b'-', ..] | [b'0'..=b'9', b'.', ..] | [b'0'..=b'9', _, b'.', ..]) => {
                self.quick_decimal().map(Plain::Float)
            }
            Some([b'0'..=b'9', ..]) => (self.quick_unsigned().map(Plain::Unsigned))
                .or_else(|| self.quick_decimal().map(Plain::Float)),
            Some(b"null") => Some(Plain::Null),
            Some(b"true") => Some(Plain::Bool(true)),
            Some(b"false") => Some(Plain::Bool(false)),
            _ => self.quick_text().map(Plain::Text),
        }
    }

    /// A string without escapes. A bare token that could be a number, a bool or null gives `None`.
    #[inline(never)]
    pub(in crate::toon::de) fn quick_text(&self) -> Option<&'de str> {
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
    pub(in crate::toon::de) fn quick_unsigned(&self) -> Option<u64> {
        let Node::Scalar(token) = self.node else { return None };
        unsigned_in(self.source.text.as_bytes(), token)
    }

    #[inline(always)]
    pub(in crate::toon::de) fn quick_float(&self) -> Option<f64> {
        self.quick_decimal().or_else(|| Some(self.quick_unsigned()? as i64 as f64))
    }

    /// A number with a decimal point, such as `-1.5`.
    #[inline(never)]
    fn quick_decimal(&self) -> Option<f64> {
        let Node::Scalar(token) = self.node else { return None };
        decimal_in(self.source.text.as_bytes(), token)
    }

    #[inline(never)]
    pub(in crate::toon::de) fn quick_bool(&self) -> Option<bool> {
        let Node::Scalar(token) = self.node else { return None };
        // Both words end with `e`. Comparing the first four bytes needs no branch on which word it is.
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

//! Turns the text of a scalar into a [`Token`]: null, a bool, a number or a string (§4).

use super::source::lend;
use super::{Node, Parser, Source};
use crate::Result;
use crate::common::de::{Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::{Span, byte_at};
use crate::toon::syntax::{NEEDS_V4_4, token};

impl<'de, S: Source<'de>> Parser<'de, S> {
    /// Converts the scalar at `span`. In non-strict mode, a target type that wants text gets a bare number or
    /// bool as it is written.
    #[inline]
    pub(super) fn scalar(&mut self, span: Span, want: Want) -> Result<Token<'de, '_>> {
        let text = self.source.text();
        let takes_as_written = want.is_text() && !self.options.strict;
        // For an empty token this reads the byte after it, which is never one of those below.
        match byte_at(text, span.start) {
            b'"' => return self.quoted(span, want),
            b'n' if span.bytes(text) == b"null" => return Ok(Token::Null),
            b't' if span.bytes(text) == b"true" && !takes_as_written => {
                return Ok(Token::Bool(true));
            }
            b'f' if span.bytes(text) == b"false" && !takes_as_written => {
                return Ok(Token::Bool(false));
            }
            b'-' | b'0'..=b'9' if !takes_as_written => {
                if let Some(numeral) = Numeral::parse_json(span.of(self.source.text())) {
                    return number_token(numeral, want);
                }
            }
            _ => {}
        }
        Ok(Token::Text(self.source.lend(span)))
    }

    #[inline]
    fn quoted(&mut self, span: Span, want: Want) -> Result<Token<'de, '_>> {
        let content =
            token::content(self.source.text(), span, self.options.spec, &mut self.scratch)?;
        let text = lend(&self.source, &self.scratch, content);
        // JavaScript writes a BigInt as quoted digits.
        match (want == Want::Integer).then(|| Numeral::parse_json(text.as_str())) {
            Some(Some(numeral)) if numeral.is_integer() => numeral.token(want),
            _ => Ok(Token::Text(text)),
        }
    }

    /// Advice for the error when the next value is not of the wanted type.
    pub(super) fn scalar_hint(&self, want: Want) -> Option<&'static str> {
        match (self.node, want) {
            (Node::Scalar(span), _) => match (span.bytes(self.source.text()), want) {
                (b"[]", Want::Seq) if !self.options.spec.has_v4_syntax() => Some(NEEDS_V4_4),
                ([b'[', .., b']'], Want::Seq) => Some(
                    "an array has its length after the key and no brackets around its values, as in `key[2]: a,b`",
                ),
                (_, Want::Seq) => {
                    Some("an array has its length after the key, as in `key[2]: a,b`")
                }
                ([b'{', ..], Want::Map) => {
                    Some("TOON is not JSON: an object's fields stand indented below `key:`")
                }
                (_, Want::Text | Want::Variant) => Some("put it in quotes to make it a string"),
                _ => None,
            },
            (Node::Object { is_started: false, .. }, Want::Text | Want::Variant) => {
                Some("an empty string is `\"\"`")
            }
            (Node::Object { is_started: false, .. }, Want::Seq) => Some(
                "an array has its length after the key, as in `key[2]:`, and a hyphen before each item below it",
            ),
            _ => None,
        }
    }
}

/// The value of a number for a target type of the wanted type.
#[inline]
pub fn number_token<'de>(numeral: Numeral<'_>, want: Want) -> Result<Token<'de, '_>> {
    Ok(match numeral.token(want)? {
        Token::Float(value) if want == Want::Integer => as_integer(numeral, value),
        // Adding zero turns `-0` into `0`.
        Token::Float(value) => Token::Float(value + 0.0),
        other => other,
    })
}

/// Turns a float that is a whole number into an integer. TOON has one type of number, so `5.0` and `1e3`
/// are integers. The token stays a float if parsing it as an `f64` may have rounded it.
#[cold]
fn as_integer(numeral: Numeral, value: f64) -> Token<'static, 'static> {
    let integer = value as i64;
    let is_exact = integer as f64 == value && integer.unsigned_abs() < 1 << f64::MANTISSA_DIGITS;
    if is_exact && numeral.digits() <= f64::DIGITS as usize && (integer == 0) == numeral.is_zero() {
        Token::Signed(integer)
    } else {
        Token::Float(value)
    }
}

//! The type of a primitive token (§4).

use super::object::lend;
use super::{Node, Parser, Source};
use crate::Result;
use crate::common::de::{Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::toon::syntax::{NEEDS_V4_4, token};

impl<'de, S: Source<'de>> Parser<'de, S> {
    #[inline(always)]
    pub(super) fn scalar(&mut self, span: Span, want: Want) -> Result<Token<'de, '_>> {
        let bytes = span.bytes(self.source.text());
        if bytes.starts_with(b"\"") {
            return self.quoted(span, want);
        }
        let takes_as_written = want == Want::Text && !self.options.strict;
        match bytes {
            b"null" => return Ok(Token::Null),
            _ if takes_as_written => {}
            b"true" => return Ok(Token::Bool(true)),
            b"false" => return Ok(Token::Bool(false)),
            [b'-' | b'0'..=b'9', ..] => {
                if let Some(numeral) = Numeral::parse_json(span.of(self.source.text())) {
                    return numeral.token(want).map(without_negative_zero);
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

    pub(super) fn scalar_hint(&self, want: Want) -> Option<&'static str> {
        match (self.node, want) {
            (Node::Scalar(span), _) => match (span.bytes(self.source.text()), want) {
                (b"[]", Want::Seq) if !self.options.spec.has_v4_syntax() => Some(NEEDS_V4_4),
                (_, Want::Text) => Some("put it in quotes to make it a string"),
                _ => None,
            },
            (Node::Object { is_started: false, .. }, Want::Text) => {
                Some("an empty string is `\"\"`")
            }
            (Node::Object { is_started: false, .. }, Want::Seq) => {
                Some("an array has its length after the key, as in `key[2]:`")
            }
            _ => None,
        }
    }
}

#[inline(always)]
fn without_negative_zero<'de, 'a>(token: Token<'de, 'a>) -> Token<'de, 'a> {
    match token {
        Token::Float(value) => Token::Float(value + 0.0),
        other => other,
    }
}

//! Decodes keys and scalars: takes an [`Entry`] of the outline, and gives its text or token.
//!
//! The number of spaces after the divider says how to read a value:
//!
//! ```text
//! a: 80      one space: a string
//! a:  80     two spaces: a number, a bool or null
//! a:'80'     no space: quotes, Base64 or hex
//! ```

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::outline::{Entry, Kind};
use crate::Scalar;
use crate::common::de::{Plain, Text, Token, Want};
use crate::common::number::{Numeral, decimal_in, out_of_range, push_integer, unsigned_in};
use crate::common::scan::Span;
use crate::error::{Excerpt, Result, error};
use crate::helml::options::Handler;
use crate::helml::syntax::NEXT_NUMBER;
use crate::helml::syntax::authorship::LIST_ITEM;
use crate::helml::syntax::encoding::{decode_base64, decode_hex, unquote};
use crate::helml::syntax::line::{Controls, KeyForm, Lines, trim};

/// The decoder of one document's keys and scalars, with buffers for those that cannot be borrowed.
pub struct Values<'de> {
    text: &'de str,
    pub controls: Controls,
    handler: Option<Handler>,
    scratch: String,
    bytes: Vec<u8>,
}

impl<'de> Values<'de> {
    pub fn new(text: &'de str, handler: Option<Handler>) -> Self {
        Self { text, controls: Controls::USUAL, handler, scratch: String::new(), bytes: Vec::new() }
    }

    pub fn has_handler(&self) -> bool {
        self.handler.is_some()
    }

    /// The decoded key of `entry`. `number` is the entry's position in its container, which `--` stands
    /// for.
    #[inline]
    pub fn key(&mut self, entry: Entry, number: usize) -> Result<Text<'de, '_>> {
        match entry.key_form {
            KeyForm::Plain => Ok(Text::Borrowed(entry.key().of(self.text))),
            _ => Ok(match self.any_key(entry.key(), number)? {
                Some(span) => Text::Borrowed(span.of(self.text)),
                None => Text::Transient(&self.scratch),
            }),
        }
    }

    #[inline]
    pub fn is_next_number(&self, entry: Entry) -> bool {
        match entry.key_form {
            KeyForm::Other => trim(self.text, entry.key()).of(self.text) == NEXT_NUMBER,
            form => form == KeyForm::NextNumber,
        }
    }

    /// Decodes a key of any form. Returns its span, or `None` if the key has been decoded into
    /// `scratch`.
    #[inline(never)]
    fn any_key(&mut self, token: Span, number: usize) -> Result<Option<Span>> {
        let token = trim(self.text, token);
        self.scratch.clear();
        match token.of(self.text) {
            NEXT_NUMBER => push_integer(&mut self.scratch, number),
            key if key.starts_with('-') => {
                let is_nested = self.text[..token.start]
                    .trim_end_matches(' ')
                    .ends_with(char::from(self.controls.level));
                let hint = if is_nested { "a list item is `--: value`" } else { LIST_ITEM };
                self.base64_key(key, hint).map_err(|error| error.at(token))?
            }
            _ => return Ok(Some(token)),
        }
        Ok(None)
    }

    fn base64_key(&mut self, key: &str, hint: &'static str) -> Result<()> {
        decode_base64(key, &mut self.bytes).map_err(|error| error.with_hint(hint))?;
        let decoded = core::str::from_utf8(&self.bytes);
        self.scratch.push_str(
            decoded
                .map_err(|_| error!(Syntax, "the Base64 key {:?} is not UTF-8", Excerpt(key)))?,
        );
        Ok(())
    }

    /// How many spaces precede a value, counting more than two as two, and the value after them.
    #[inline]
    pub fn split_spaces(&self, value: Span) -> (usize, Span) {
        let is_space = |byte: &u8| *byte == self.controls.space;
        match value.bytes(self.text) {
            [first, second, ..] if is_space(first) && is_space(second) => {
                (2, value.from(value.start + 2).trim_start_spaces(self.text))
            }
            [first, ..] if is_space(first) => (1, value.from(value.start + 1)),
            _ => (0, value),
        }
    }

    /// The value's token, if it stands after two spaces and is a number or one of
    /// `T F N U NAN INF NIF`.
    pub fn known_token(&self, entry: Entry) -> Option<&'de str> {
        let (spaces, token) = self.split_spaces(entry.value());
        let token = token.of(self.text);
        (spaces == 2 && typed(token, Want::Skip).is_some()).then_some(token)
    }

    /// Whether a value after two spaces has a type: it is a known token, or the user's handler takes
    /// it.
    pub fn is_typed_value(&self, entry: Entry) -> bool {
        let token = self.split_spaces(entry.value()).1.of(self.text);
        self.known_token(entry).is_some() || self.handle(token).is_some()
    }

    #[inline]
    pub fn is_null(&self, entry: Entry) -> bool {
        let (spaces, token) = self.split_spaces(entry.value());
        if spaces != 2 {
            return false;
        }
        match token.of(self.text) {
            "N" | "U" => true,
            other => self.handler.is_some() && self.handle(other) == Some(Scalar::Null),
        }
    }

    /// A fast path for a value as serializers write it. The caller checks that the target type wants the
    /// type that it returns.
    #[inline(always)]
    pub fn try_plain(&self, entry: Entry, want: Want) -> Plain<'de> {
        if self.controls.space != b' ' || matches!(want, Want::Seq | Want::Map) {
            return Plain::Unknown;
        }
        let value = entry.value();
        match value.bytes(self.text) {
            [b' ', b' ', b'0'..=b'9' | b'-', ..] if !want.is_text() && want != Want::Bool => {
                let token = value.from(value.start + 2);
                let unsigned = || self.unsigned(token).map(Plain::Unsigned);
                let decimal = || self.decimal(token).map(Plain::Float);
                let number = match want {
                    Want::Integer => unsigned(),
                    Want::F64 => decimal().or_else(unsigned),
                    _ => return self.number(token),
                };
                number.unwrap_or_default()
            }
            b"  T" => Plain::Bool(true),
            b"  F" => Plain::Bool(false),
            b"  N" => Plain::Null,
            [b' ', second, ..] if *second != b' ' => {
                self.text.get(value.start + 1..value.end).map_or(Plain::Unknown, Plain::Text)
            }
            _ => Plain::Unknown,
        }
    }

    #[inline(always)]
    fn number(&self, token: Span) -> Plain<'de> {
        match Plain::number(self.text, token.start) {
            Some((number, end)) if end == token.end => number,
            _ => Plain::Unknown,
        }
    }

    #[inline(never)]
    fn unsigned(&self, token: Span) -> Option<u64> {
        unsigned_in(self.text.as_bytes(), token)
    }

    #[inline(never)]
    fn decimal(&self, token: Span) -> Option<f64> {
        decimal_in(self.text.as_bytes(), token)
    }

    /// Reads a scalar with the general parser.
    pub fn scalar(&mut self, entry: Entry, want: Want) -> Result<Token<'de, '_>> {
        if entry.kind == Kind::MultiLine {
            return Ok(Token::Text(self.multi_line(entry.value())));
        }
        let (spaces, span) = self.split_spaces(entry.value());
        let token = span.of(self.text);
        match spaces {
            1 => plain(token, want),
            2 => match typed(token, want) {
                Some(known) => known,
                None => self.custom(token, want),
            },
            _ => self.prefixed(token, want).map_err(|error| error.at(span)),
        }
    }

    /// What the user's handler makes of `token`. A token that HELML defines is never passed to the
    /// handler.
    fn handle(&self, token: &str) -> Option<Scalar> {
        let Handler(handle) =
            self.handler.as_ref().filter(|_| typed(token, Want::Skip).is_none())?;
        handle(token)
    }

    /// Reads a token after two spaces that HELML does not define: by the user's handler, or else as if
    /// it stood after one space.
    fn custom(&mut self, token: &'de str, want: Want) -> Result<Token<'de, '_>> {
        Ok(match self.handle(token) {
            None => plain(token, want)?,
            Some(Scalar::Null) => Token::Null,
            Some(Scalar::Bool(value)) => Token::Bool(value),
            Some(Scalar::Int(value)) => {
                self.scratch = value.to_string();
                Numeral::parse(&self.scratch).expect("an integer is a numeral").token(want)?
            }
            Some(Scalar::Float(value))
                if want == Want::F32 && value.is_finite() && (value as f32).is_infinite() =>
            {
                return Err(out_of_range(token, &"f32"));
            }
            Some(Scalar::Float(value)) => Token::Float(value),
            Some(Scalar::String(text)) => {
                self.scratch = text;
                Token::Text(Text::Transient(&self.scratch))
            }
        })
    }

    /// Reads a value that has no space before it. Its first character chooses quotes, Base64 or hex.
    fn prefixed(&mut self, token: &'de str, want: Want) -> Result<Token<'de, '_>> {
        let decoded = match token.as_bytes() {
            [b'"' | b'\'', ..] => return unquote(token, &mut self.scratch).map(Token::Text),
            [b'-', ..] => decode_base64(token, &mut self.bytes),
            [b'%', ..] => decode_hex(token, &mut self.bytes),
            _ => return plain(token, want),
        };
        decoded.map_err(|error| {
            error.with_hint("put a space after the colon for text, or two for a number")
        })?;
        Ok(match core::str::from_utf8(&self.bytes) {
            Ok(text) if !matches!(want, Want::Bytes | Want::Seq) => {
                Token::Text(Text::Transient(text))
            }
            _ => Token::Bytes(&self.bytes),
        })
    }

    /// The text of a multi-line value, with LF for each line end. `value` runs from the opening
    /// backtick to the start of the closing line.
    fn multi_line(&mut self, value: Span) -> Text<'de, '_> {
        self.scratch.clear();
        let lines = || Lines::new(self.text, value).skip(1).filter(|line| line.start < value.end);
        let (Some(first), Some(last)) = (lines().next(), lines().last()) else {
            return Text::Borrowed("");
        };
        let content = first.until(last.end).of(self.text);
        if !content.contains(['\r', '~']) {
            return Text::Borrowed(content);
        }
        self.scratch.extend(lines().flat_map(|line| [line.of(self.text), "\n"]));
        self.scratch.pop();
        Text::Transient(&self.scratch)
    }
}

/// Reads a token after two spaces, if it is a number or one of `T F N U NAN INF NIF`.
#[inline]
fn typed<'de>(token: &'de str, want: Want) -> Option<Result<Token<'de, 'de>>> {
    Some(Ok(match token.as_bytes() {
        b"T" => Token::Bool(true),
        b"F" => Token::Bool(false),
        b"N" | b"U" => Token::Null,
        [b'-' | b'.' | b'0'..=b'9', ..] => {
            // A float has a point, or an exponent with a sign as Python prints it (`1e+16`). So `1e5`
            // is not a float.
            let is_float = || token[1..].contains(['.', '+', '-']);
            return match Numeral::parse(token) {
                Some(numeral) => {
                    (!numeral.has_exponent() || is_float()).then(|| numeral.token(want))
                }
                None => one_sided_float(token, want),
            };
        }
        other => Token::Float(non_finite(other)?),
    }))
}

/// A float with digits on only one side of its point, such as `-.5` or `5.`.
#[cold]
fn one_sided_float(token: &str, want: Want) -> Option<Result<Token<'static, 'static>>> {
    let (whole, fraction) = token.split_once('.')?;
    let lacks_whole =
        matches!(whole, "" | "-") && fraction.starts_with(|c: char| c.is_ascii_digit());
    let complete =
        if lacks_whole { [whole, "0.", fraction] } else { [whole, ".0", fraction] }.concat();
    let numeral = Numeral::parse(&complete)
        .filter(|_| lacks_whole || !fraction.starts_with(|c: char| c.is_ascii_digit()))?;
    Some(numeral.token(want).map(|token| {
        if let Token::Float(value) = token { Token::Float(value) } else { Token::Null }
    }))
}

fn non_finite(token: &[u8]) -> Option<f64> {
    match token {
        b"NAN" => Some(f64::NAN),
        b"INF" => Some(f64::INFINITY),
        b"NIF" => Some(f64::NEG_INFINITY),
        _ => None,
    }
}

/// Reads a token as a string, unless the target type wants a number or bool and the token spells one. People
/// write `port: 80` with one space.
#[inline]
fn plain<'de>(token: &'de str, want: Want) -> Result<Token<'de, 'de>> {
    let text = Token::Text(Text::Borrowed(token));
    match (want, token) {
        (Want::Bool, "true" | "T") => Ok(Token::Bool(true)),
        (Want::Bool, "false" | "F") => Ok(Token::Bool(false)),
        _ if want.is_number() => match Numeral::parse(token) {
            Some(numeral) => numeral.token(want),
            None => one_sided_float(token, want)
                .unwrap_or(Ok(non_finite(token.as_bytes()).map_or(text, Token::Float))),
        },
        _ => Ok(text),
    }
}

//! Decodes a scalar or key: takes its span and its [`Place`], and gives its [`Meaning`] or text.
//!
//! The meaning depends on the style. `a=yes` is a bool, but `a~yes` is a string. `a:3.50` is a number,
//! but `a=3.50` is a string, because JavaScript would print that number as `3.5`.

use alloc::string::String;

use super::line::trim_end;
use super::style::{ArrayStyle, Style};
use super::{EMPTY, NULL, UNDEFINED};
use crate::common::de::Text;
use crate::common::number::{Notation, Numeral, push_float};
use crate::common::scan::{Span, closing_quote, plain_content, unterminated};
use crate::error::{Error, Excerpt, Result, error};

pub enum Meaning<'de, 'a> {
    Null,
    Bool(bool),
    Number(Numeral<'de>),
    Text(Text<'de, 'a>),
}

/// Where a token stands.
#[derive(Clone, Copy)]
pub enum Place {
    Line { key: Span, style: Style },
    Item(ArrayStyle),
}

/// Which escapes a quoted token has.
#[derive(Clone, Copy, PartialEq)]
enum Escapes {
    Roml,
    /// For an item of an array in JSON style.
    Json,
}

impl Place {
    /// Whether the reference never writes a bare string here, so that any JSON number is a number.
    #[inline]
    fn has_no_bare_strings(self, text: &str) -> bool {
        match self {
            Self::Line { style: Style::Colon, .. } | Self::Item(ArrayStyle::Json) => true,
            Self::Line { style: Style::Ampersand, key } => !is_technical(key.bytes(text)),
            _ => false,
        }
    }
}

/// Whether the key is in the technical category, as `id` and `hash` are. Such a key takes the `&` style
/// even for a string.
#[inline]
pub fn is_technical(key: &[u8]) -> bool {
    !key.starts_with(b"\"") && Style::of_keyword(key) == Some(Style::Ampersand)
}

#[inline]
pub fn meaning<'de, 'a>(
    text: &'de str,
    span: Span,
    place: Place,
    scratch: &'a mut String,
) -> Result<Meaning<'de, 'a>> {
    let token = span.of(text);
    let is_json = matches!(place, Place::Item(ArrayStyle::Json));
    let escapes = if is_json { Escapes::Json } else { Escapes::Roml };
    if token.starts_with('"') {
        let content = unquote(text, trim_end(text, span), escapes, scratch)?;
        return Ok(Meaning::Text(unquoted_text(text, content, scratch)));
    }
    if is_json && token.contains(['"', '[', ']', '{', '}']) {
        return Err(damaged_item(span));
    }
    if is_null(token, place) {
        return Ok(Meaning::Null);
    }
    Ok(match token.as_bytes() {
        [b'-' | b'0'..=b'9', ..] => match Numeral::parse_json(token) {
            Some(numeral)
                if is_short_js_number(numeral)
                    || place.has_no_bare_strings(text)
                    || is_js_number(numeral, scratch) =>
            {
                Meaning::Number(numeral)
            }
            _ => Meaning::Text(Text::Borrowed(token)),
        },
        b"true" => Meaning::Bool(true),
        b"false" => Meaning::Bool(false),
        b"yes" | b"no" if matches!(place, Place::Line { style: Style::Equals, .. }) => {
            Meaning::Bool(token == "yes")
        }
        _ => Meaning::Text(Text::Borrowed(if token == EMPTY { "" } else { token })),
    })
}

#[inline]
pub fn is_null(token: &str, place: Place) -> bool {
    match token {
        NULL | UNDEFINED => true,
        "null" | "undefined" => matches!(place, Place::Item(ArrayStyle::Json)),
        _ => false,
    }
}

/// A fast test that JavaScript spells the number exactly so. Up to 15 digits survive an `f64`, so a
/// short number needs no printing to tell. `false` means only that this test cannot tell.
#[inline]
fn is_short_js_number(numeral: Numeral) -> bool {
    let text = numeral.text();
    if text.len() > 15 {
        return false;
    }
    if numeral.is_integer() {
        return text != "-0";
    }
    // JavaScript drops trailing zeros, and uses an exponent only below 0.000001.
    !numeral.has_exponent()
        && !text.ends_with('0')
        && !text.trim_start_matches('-').starts_with("0.000000")
}

/// Whether JavaScript prints the value of this JSON number as exactly this text.
#[inline]
pub fn is_js_number(numeral: Numeral, scratch: &mut String) -> bool {
    is_short_js_number(numeral) || prints_the_same(numeral, scratch)
}

fn prints_the_same(numeral: Numeral, scratch: &mut String) -> bool {
    scratch.clear();
    numeral.to_f64().is_ok_and(|value| {
        push_float(scratch, value, Notation::JavaScript);
        scratch == numeral.text()
    })
}

/// Decodes a key. If `span` starts with a quote, the caller has checked that it ends with one.
#[inline]
pub fn key<'de, 'a>(text: &'de str, span: Span, scratch: &'a mut String) -> Result<Text<'de, 'a>> {
    match span.bytes(text) {
        [b'"', ..] => {
            Ok(unquoted_text(text, unquote(text, span, Escapes::Roml, scratch)?, scratch))
        }
        _ => Ok(Text::Borrowed(span.of(text))),
    }
}

/// The content of a quoted token: a span of the text, or `None` if it is in `scratch`.
#[inline]
fn unquote(text: &str, span: Span, escapes: Escapes, scratch: &mut String) -> Result<Option<Span>> {
    if let Some(content) = plain_content(text, span) {
        return Ok(Some(content));
    }
    unescape(text, span, escapes, scratch).map(|()| None)
}

/// Turns the result of [`unquote`] into text, borrowed from the document or from `scratch`.
#[inline]
fn unquoted_text<'de, 'a>(
    text: &'de str,
    content: Option<Span>,
    scratch: &'a str,
) -> Text<'de, 'a> {
    content.map_or(Text::Transient(scratch), |span| Text::Borrowed(span.of(text)))
}

/// Decodes a quoted token into `scratch`. With ROML's own escapes, an inner quote is text, and an
/// unknown escape keeps its backslash. With JSON's, both are errors.
fn unescape(text: &str, span: Span, escapes: Escapes, scratch: &mut String) -> Result<()> {
    let is_json = escapes == Escapes::Json;
    let unterminated = || unterminated(span.of(text)).at(span);
    let mut rest = span.of(text)[1..].strip_suffix('"').ok_or_else(unterminated)?;
    if is_json
        && closing_quote(text, span.from(span.start + 1)).is_some_and(|quote| quote + 1 < span.end)
    {
        return Err(damaged_item(span));
    }
    scratch.clear();
    while let Some((clean, escape)) = rest.split_once('\\') {
        scratch.push_str(clean);
        let (character, length) = match escape.as_bytes().first().ok_or_else(unterminated)? {
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'"' => ('"', 1),
            b'\\' => ('\\', 1),
            _ if is_json => json_escape(escape).ok_or_else(|| invalid_escape(escape).at(span))?,
            _ => ('\\', 0),
        };
        scratch.push(character);
        rest = &escape[length..];
    }
    scratch.push_str(rest);
    Ok(())
}

/// Decodes an escape that only JSON has. Takes the text after the backslash, and returns the character
/// and the number of bytes that it used.
fn json_escape(escape: &str) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = escape.get(at..at + 4).filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    match escape.as_bytes() {
        [b'/', ..] => Some(('/', 1)),
        [b'b', ..] => Some(('\u{8}', 1)),
        [b'f', ..] => Some(('\u{c}', 1)),
        [b'u', ..] => {
            let second = unit("uXXXX\\u".len()).filter(|_| escape.get(5..7) == Some("\\u"));
            let character =
                char::decode_utf16([unit(1)?].into_iter().chain(second)).next()?.ok()?;
            Some((character, character.len_utf16() * "\\uXXXX".len() - 1))
        }
        _ => None,
    }
}

#[cold]
fn damaged_item(span: Span) -> Error {
    error!(Syntax, "an item of a JSON-style array is not one scalar")
        .with_hint("look for a missing quote or comma")
        .at(span)
}

#[cold]
fn invalid_escape(escape: &str) -> Error {
    error!(InvalidEscape, "invalid JSON escape at `\\{}`", Excerpt(escape))
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[test]
    fn the_fast_test_for_javascript_spelling_agrees_with_printing() {
        let mut accepted = 0;
        for whole in ["0", "-0", "7", "-10", "999999999999999", "1234567"] {
            for fraction in ["", ".0", ".5", ".50", ".000001", ".0000001", ".1234567", ".5e1"] {
                let text = format!("{whole}{fraction}");
                let numeral = Numeral::parse_json(&text).unwrap();
                if is_short_js_number(numeral) {
                    assert!(prints_the_same(numeral, &mut String::new()), "{text}");
                    accepted += 1;
                }
            }
        }
        assert!(accepted > 15);
    }
}

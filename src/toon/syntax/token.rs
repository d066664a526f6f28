//! Takes a key or string token, and gives its content without quotes and with escapes resolved (§7.1,
//! §7.4). `"a\tb"` gives `a`, a tab and `b`.

use alloc::string::String;

use super::NEEDS_V4_4;
use crate::common::hints::{NO_TRAILING_COMMENT, for_open_string};
use crate::common::scan::{Span, find, plain_content, unterminated};
use crate::error::{Error, Excerpt, Result, error};
use crate::toon::Spec;

/// The content of a key or string token, as a span of the text. If the token has escapes, the content is
/// written to `scratch` and the result is `None`.
#[inline]
pub fn content(text: &str, token: Span, spec: Spec, scratch: &mut String) -> Result<Option<Span>> {
    if !is_quoted(text, token) {
        return Ok(Some(token));
    }
    if let Some(content) = plain_content(text, token) {
        return Ok(Some(content));
    }
    unescape(text, token, spec, scratch).map(|()| None)
}

#[inline]
pub fn is_quoted(text: &str, token: Span) -> bool {
    token.bytes(text).starts_with(b"\"")
}

/// Replaces `out` with the content of a quoted token.
fn unescape(text: &str, token: Span, spec: Spec, out: &mut String) -> Result<()> {
    out.clear();
    let mut rest = token.from(token.start + 1);
    loop {
        let stop = find(text, rest, *b"\"\\");
        out.push_str(rest.until(stop).of(text));
        rest.start = stop;
        match rest.bytes(text) {
            [b'"'] => return Ok(()),
            [b'"', ..] => {
                let after = rest.from(stop + 1);
                let hint = match after.of(text).trim_start().as_bytes() {
                    [b'#', ..] | [b'/', b'/', ..] => NO_TRAILING_COMMENT,
                    [b','] | [b'}'] | [b',', b'"', ..] | [b',', b' ', b'"', ..] => {
                        "TOON is not JSON: write one `key: value` a line, with no commas or braces"
                    }
                    _ => for_open_string(token.until(stop).of(text))
                        .unwrap_or("write a quote inside a string as `\\\"`"),
                };
                return Err(error!(Syntax, "unexpected text after the closing quote")
                    .with_hint(hint)
                    .at(after));
            }
            [] | [b'\\'] => {
                return Err(unterminated(token.of(text)).at(token));
            }
            _ => {
                let (character, length) = escape(text, rest, spec)?;
                out.push(character);
                rest.start += length;
            }
        }
    }
}

/// Parses the `escaped-char` at the start of `span`. Returns the character and the escape's length in
/// bytes.
fn escape(text: &str, span: Span, spec: Spec) -> Result<(char, usize)> {
    let character = match span.bytes(text)[1] {
        b'\\' => '\\',
        b'"' => '"',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' if spec.has_v4_syntax() => return unicode_escape(text, span).map(|c| (c, 6)),
        b'u' if unicode_escape(text, span).is_ok() => {
            return Err(invalid_escape(text, span, 2).with_hint(NEEDS_V4_4));
        }
        _ => return Err(invalid_escape(text, span, 2).with_hint("write a backslash as `\\\\`")),
    };
    Ok((character, 2))
}

fn unicode_escape(text: &str, span: Span) -> Result<char> {
    let digits = span.of(text).get(2..6).filter(|digits| !digits.starts_with('+'));
    let Some(code) = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) else {
        return Err(invalid_escape(text, span, 2)
            .with_hint("`\\u` takes four hex digits, and a backslash is written as `\\\\`"));
    };
    char::from_u32(code).ok_or_else(|| {
        invalid_escape(text, span, 6).with_hint("write the character itself, not its surrogates")
    })
}

/// The error for a bad escape at the start of `span`. It shows that many `characters` of the text.
#[cold]
fn invalid_escape(text: &str, span: Span, characters: usize) -> Error {
    let length: usize = span.of(text).chars().take(characters).map(char::len_utf8).sum();
    let escape = span.until(span.start + length);
    error!(InvalidEscape, "invalid escape `{}`", Excerpt(escape.of(text))).at(escape)
}

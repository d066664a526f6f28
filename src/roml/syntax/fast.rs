//! A fast path through the most common lines, such as `port:8080` and `//host//localhost`.
//!
//! It takes the offset of a line, and gives its [`Entry`]. The first bytes give the style, and the
//! value is converted in the pass that finds its end. `None` leaves the line to the general parser in
//! `line`.

use super::line::{Entry, Form};
use super::style::Style;
use super::token::is_technical;
use super::{NULL, UNDEFINED};
use crate::common::de::Plain;
use crate::common::scan::{Block, Blocks, Span, byte_at, find, plain_content, position};

/// The start of a line, up to its key.
#[derive(Clone, Copy)]
pub struct Prefix {
    /// The style, if it has a sign before the key.
    style: Option<Style>,
    pub is_marked: bool,
    pub key_start: usize,
}

impl Prefix {
    #[inline]
    pub fn at(text: &str, start: usize) -> Self {
        let (style, length) = match text.as_bytes()[start..] {
            [b'A'..=b'z', ..] => return Self { style: None, is_marked: false, key_start: start },
            [b'&', ..] => (Some(Style::Ampersand), 1),
            [b'/', b'/', ..] => (Some(Style::FakeComment), 2),
            [b':', b':', ..] => (Some(Style::DoubleColon), 2),
            _ => (None, 0),
        };
        let is_marked = byte_at(text, start + length) == b'!';
        Self { style, is_marked, key_start: start + length + usize::from(is_marked) }
    }

    /// The key, if it is a word, or in quotes with no escape.
    #[inline]
    pub fn key(self, text: &str) -> Option<Span> {
        let rest = Span::new(self.key_start, text.len());
        let end = match byte_at(text, rest.start) {
            b'"' => {
                let close = find(text, rest.from(rest.start + 1), *b"\"\\\n");
                (byte_at(text, close) == b'"').then_some(close + 1)?
            }
            _ => position(text, rest, Block::non_word),
        };
        (end > rest.start).then(|| rest.until(end))
    }

    /// Parses the line after `key`. Returns the entry, its value, and the end of the line. The value is
    /// `Plain::Unknown` if only the general parser can convert it.
    #[inline(always)]
    pub fn entry(self, text: &str, key: Span) -> Option<(Entry, Plain<'_>, usize)> {
        let entry = |value, form| Entry { is_marked: self.is_marked, key, value, form };
        let after = Span::new(key.end + 1, key.end + 1);
        let (style, start) = match (self.style, text.as_bytes().get(key.end..key.end + 2)?) {
            (None, b"{\n") => return Some((entry(after, Form::Object), Plain::Map, after.end)),
            (None, b"[\n") => return Some((entry(after, Form::Block), Plain::Seq, after.end)),
            (None, [b':', _]) => (Style::Colon, key.end + 1),
            (None, [b'=', _]) => (Style::Equals, key.end + 1),
            (None, [b'~', _]) => (Style::Tilde, key.end + 1),
            (None, [b'#', _]) => (Style::Hash, key.end + 1),
            (None, [b'$', _]) => (Style::Dollar, key.end + 1),
            (None, [b'<', _]) => (Style::Brackets, key.end + 1),
            (Some(style @ Style::Ampersand), [b'&', _]) => (style, key.end + 1),
            (Some(style @ Style::FakeComment), b"//")
            | (Some(style @ Style::DoubleColon), b"::") => (style, key.end + 2),
            _ => return None,
        };
        let number = matches!(style, Style::Colon | Style::Ampersand)
            .then(|| number(text, key, style, start));
        let (value, plain, end) = match number.flatten() {
            Some((plain, end)) => (Span::new(start, end), plain, end),
            // Any other value after a colon may be an array, as in `a:1:2`.
            None if style == Style::Colon => return None,
            None => scalar(text, style, start)?,
        };
        Some((entry(value, Form::Scalar(style)), plain, end))
    }
}

/// The end of the key at `start`, if that key is `[index]`, with or without quotes.
#[inline]
pub fn index_end(text: &str, start: usize, index: usize) -> Option<usize> {
    let is_quoted = match text.as_bytes().get(start..)? {
        [b'[', ..] => false,
        [b'"', b'[', ..] => true,
        _ => return None,
    };
    let (Plain::Unsigned(found), end) = Plain::number(text, start + 1 + usize::from(is_quoted))?
    else {
        return None;
    };
    match text.as_bytes().get(end..)? {
        _ if found != index as u64 => None,
        [b']', ..] if !is_quoted => Some(end + 1),
        [b']', b'"', ..] => Some(end + 2),
        _ => None,
    }
}

/// The number at `start` and its end, if it ends the line and is a number whatever the target type.
/// In `&id&3.50`, for example, it is a string unless the target type wants a number.
#[inline(always)]
fn number(text: &str, key: Span, style: Style, start: usize) -> Option<(Plain<'_>, usize)> {
    let (plain, end) = Plain::number(text, start)?;
    let is_short_integer = !matches!(plain, Plain::Float(_)) && end - start <= f64::DIGITS as usize;
    let is_number = is_short_integer || style == Style::Colon || !is_technical(key.bytes(text));
    (is_number && text.as_bytes().get(end).is_none_or(|&byte| byte == b'\n'))
        .then_some((plain, end))
}

/// The token at `start`, its value if that is simple, and the end of its line.
#[inline(always)]
fn scalar(text: &str, style: Style, start: usize) -> Option<(Span, Plain<'_>, usize)> {
    let end = Blocks::new(text)?.line_end(start);
    let token = match (style, text.as_bytes().get(start..end)?) {
        (Style::DoubleColon, [token @ .., b':', b':']) => token,
        (Style::Brackets, line @ (b"true>" | b"false>")) => &line[..line.len() - 1],
        (Style::DoubleColon | Style::Brackets, _) => return None,
        (_, token) => token,
    };
    let value = Span::new(start, start + token.len());
    let plain = match token {
        [] | [.., b'\r'] => return None,
        [b'"', ..] => match plain_content(text, value) {
            Some(inside) => Plain::Text(inside.of(text)),
            None => Plain::Unknown,
        },
        [b'0'..=b'9'] | [b'-' | b'0'..=b'9', .., b'0'..=b'9'] => Plain::Unknown,
        [b'_', ..] if token == UNDEFINED.as_bytes() => return None,
        [b'_', ..] if token == NULL.as_bytes() => Plain::Null,
        [b'_', ..] => Plain::Unknown,
        b"true" => Plain::Bool(true),
        b"false" => Plain::Bool(false),
        b"yes" | b"no" if style == Style::Equals => Plain::Bool(token == b"yes"),
        _ => Plain::Text(value.of(text)),
    };
    Some((value, plain, end))
}

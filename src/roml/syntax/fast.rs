//! A fast path through the most common lines, such as `port:8080` and `//host//localhost`.
//!
//! A line is read from left to right: its [`Prefix`], its key, the sign that gives its [`Form`], and its
//! value. The value is converted in the pass that finds its end. At any step, `None` leaves the line to
//! the general parser in `line`.

use super::line::Form;
use super::style::{ArrayStyle, Style};
use super::token::{Place, is_technical};
use super::{NULL, UNDEFINED};
use crate::common::de::Plain;
use crate::common::scan::{Block, Blocks, Span, byte_at, find, has_any, position};

/// The start of a line, up to its key.
#[derive(Clone, Copy)]
pub struct Prefix {
    /// The style, if it has a sign before the key.
    style: Option<Style>,
    /// Whether a `!` stands before the key.
    pub is_marked: bool,
    pub key_start: usize,
}

impl Prefix {
    #[inline]
    pub fn at(text: &str, start: usize) -> Self {
        let (style, length) = match text.as_bytes()[start..] {
            // Most lines start with a letter or with `[`, which this range also holds.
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
                if byte_at(text, close) != b'"' {
                    return None;
                }
                close + 1
            }
            _ => position(text, rest, Block::non_word),
        };
        (end > rest.start).then(|| rest.until(end))
    }

    /// Reads the sign after the key. Returns the form of the line, and the offset after the sign. A
    /// `Form::Scalar` is only a guess, since the value after `:` or `<` may prove to be an array.
    #[inline(always)]
    pub fn form(self, text: &str, key_end: usize) -> Option<(Form, usize)> {
        let (form, length) = match (self.style, text.as_bytes().get(key_end..)?.first_chunk()?) {
            (None, b"{\n") => (Form::Object, 1),
            (None, b"[\n") => (Form::Block, 1),
            (None, [b':', _]) => (Form::Scalar(Style::Colon), 1),
            (None, [b'=', _]) => (Form::Scalar(Style::Equals), 1),
            (None, [b'~', _]) => (Form::Scalar(Style::Tilde), 1),
            (None, [b'#', _]) => (Form::Scalar(Style::Hash), 1),
            (None, [b'$', _]) => (Form::Scalar(Style::Dollar), 1),
            (None, [b'<', _]) => (Form::Scalar(Style::Brackets), 1),
            (Some(Style::Ampersand), [b'&', _]) => (Form::Scalar(Style::Ampersand), 1),
            (Some(Style::FakeComment), b"//") => (Form::Scalar(Style::FakeComment), 2),
            (Some(Style::DoubleColon), b"::") => (Form::Scalar(Style::DoubleColon), 2),
            _ => return None,
        };
        Some((form, key_end + length))
    }
}

/// The end of the key at `start`, if that key is `[index]`, with or without quotes.
#[inline]
pub fn index_end(text: &str, start: usize, index: usize) -> Option<usize> {
    let (is_quoted, digits) = match text.as_bytes().get(start..)? {
        [b'[', digits @ ..] => (false, digits),
        [b'"', b'[', digits @ ..] => (true, digits),
        _ => return None,
    };
    // Only the index 0 starts with a zero. Stopping at `index` keeps a long run of digits from overflowing.
    let [first @ b'0'..=b'9', after @ ..] = digits else { return None };
    let (mut found, mut after) = (u64::from(first - b'0'), after);
    while found != 0 && found < index as u64 {
        let [digit @ b'0'..=b'9', rest @ ..] = after else { return None };
        (found, after) = (found * 10 + u64::from(digit - b'0'), rest);
    }
    let rest = match after {
        [b']', rest @ ..] if !is_quoted => rest,
        [b']', b'"', rest @ ..] => rest,
        _ => return None,
    };
    (found == index as u64).then(|| text.len() - rest.len())
}

/// The number at `start` and its end, if it ends the line and is a number whatever the target type.
/// In `&id&3.50`, for example, it is a string unless the target type wants a number.
#[inline(always)]
pub fn number(text: &str, key: Span, style: Style, start: usize) -> Option<(Plain<'_>, usize)> {
    let (converted, end) = Plain::number(text, start)?;
    let is_number = is_short_integer(converted, Span::new(start, end))
        || style == Style::Colon
        || !is_technical(key.bytes(text));
    if !is_number || text.as_bytes().get(end).is_some_and(|&byte| byte != b'\n') {
        return None;
    }
    Some((converted, end))
}

/// Whether the token is an integer that JavaScript holds exactly, and so is a number in every style.
#[inline]
fn is_short_integer(converted: Plain, token: Span) -> bool {
    !matches!(converted, Plain::Float(_)) && token.len() <= f64::DIGITS as usize
}

/// The token at `start`, its value if that is simple, and the end of its line.
#[inline(always)]
pub fn scalar(text: &str, style: Style, start: usize) -> Option<(Span, Plain<'_>, usize)> {
    let end = Blocks::new(text)?.line_end(start);
    let line = text.get(..end)?.get(start..)?;
    let token = match style {
        Style::DoubleColon => line.strip_suffix("::")?,
        Style::Brackets if matches!(line, "true>" | "false>") => &line[..line.len() - 1],
        // Anything else in these two styles may be an array, as in `a<1><2>` and `a:1:2`.
        Style::Brackets | Style::Colon => return None,
        _ => line,
    };
    let converted = word_or_text(token, style == Style::Equals)?;
    Some((Span::new(start, start + token.len()), converted, end))
}

/// The value of a token whose end is known, such as an item of an inline array.
#[inline]
pub fn value(text: &str, token: Span, place: Place) -> Option<Plain<'_>> {
    match (Plain::number(text, token.start), place) {
        (Some((number, end)), _) if end == token.end && is_short_integer(number, token) => {
            Some(number)
        }
        // JSON has words of its own, such as `null`.
        (_, Place::Item(ArrayStyle::Json)) if byte_at(text, token.start) != b'"' => None,
        _ => {
            word_or_text(token.of(text), matches!(place, Place::Line { style: Style::Equals, .. }))
        }
    }
}

/// The value of a token that is not known to be a number. It is `Plain::Unknown` if only the general
/// parser can convert the token, and `None` if the general parser must also find its end or may skip it.
#[inline(always)]
fn word_or_text(token: &str, has_yes_and_no: bool) -> Option<Plain<'_>> {
    Some(match token.as_bytes() {
        [] | [.., b'\r'] => return None,
        [b'"', inside @ .., b'"'] if !has_any(inside, |block| block.any_of(*b"\"\\")) => {
            Plain::Text(token.get(..token.len() - 1)?.get(1..)?)
        }
        [b'"', ..] | [b'0'..=b'9'] | [b'-' | b'0'..=b'9', .., b'0'..=b'9'] => Plain::Unknown,
        [b'_', ..] if token == UNDEFINED => return None,
        [b'_', ..] if token == NULL => Plain::Null,
        [b'_', ..] => Plain::Unknown,
        b"true" => Plain::Bool(true),
        b"false" => Plain::Bool(false),
        b"yes" if has_yes_and_no => Plain::Bool(true),
        b"no" if has_yes_and_no => Plain::Bool(false),
        _ => Plain::Text(token),
    })
}

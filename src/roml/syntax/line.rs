//! Splits a document into lines, and a line into its style, key and value, all as spans of the text.
//!
//! `//host//localhost` and `host=localhost` have the same key and value. The reader accepts any style
//! on any line.

use super::style::{ArrayStyle, Style};
use super::{ITEMS_KEY, VALUE_KEY};
use crate::common::scan::{
    Block, Classes, Span, byte_at, closing_quote, find_unquoted, is_js_space, line_end, position,
    skip_run,
};

/// Takes the line at `cursor`, without indentation or line end. Trailing spaces may be data.
#[inline]
pub fn take_line(text: &str, cursor: &mut usize) -> Option<Span> {
    if *cursor >= text.len() {
        return None;
    }
    let line = Span::new(skip_run(text, *cursor, b' '), line_end(text, *cursor));
    *cursor = line.end + 1;
    let is_clean =
        byte_at(text, line.start).is_ascii_graphic() && byte_at(text, line.end - 1) != b'\r';
    Some(if is_clean { line } else { clean(text, line) })
}

/// Drops leading white space of any kind, and the CR of a CRLF.
#[inline(never)]
fn clean(text: &str, line: Span) -> Span {
    let content = line.of(text).trim_start_matches(is_js_space);
    Span::new(line.end - content.len(), line.end - usize::from(content.ends_with('\r')))
}

#[inline]
pub fn trim_end(text: &str, span: Span) -> Span {
    if span.is_empty() || byte_at(text, span.end - 1).is_ascii_graphic() {
        return span;
    }
    span.until(span.start + span.of(text).trim_end_matches(is_js_space).len())
}

/// A line with a key.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Whether a `!` stands before the key.
    pub is_marked: bool,
    /// The key, with its quotes if it has any.
    pub key: Span,
    /// A scalar's token, or the items of an inline array.
    pub value: Span,
    pub form: Form,
}

#[derive(Clone, Copy)]
pub enum Form {
    Scalar(Style),
    Inline(ArrayStyle),
    /// `key{`
    Object,
    /// `key[`
    Block,
}

/// The bytes that end a key without quotes.
static ENDS_KEY: Classes = Classes::EMPTY.with(1, b"=:~#%$^+<|[{");

impl Entry {
    #[inline]
    pub fn parse(text: &str, line: Span) -> Option<Self> {
        match line.bytes(text) {
            [b'a'..=b'z', ..] => Self::key_first(text, line),
            [b'&', ..] => Self::enclosed(text, line, Style::Ampersand),
            [b'/', b'/', ..] => Self::enclosed(text, line, Style::FakeComment),
            [b':', b':', ..] => Self::enclosed(text, line, Style::DoubleColon),
            [b'@', ..] => Self::enclosed(text, line, Style::AtSandwich),
            [b'|', b'|', ..] => Self::enclosed(text, line, Style::Pipes),
            // A key may start with `_` in any style, so the style `_key_value_` is tried last.
            other => match Self::key_first(text, line) {
                None if other.starts_with(b"_") => Self::enclosed(text, line, Style::Underscore),
                entry => entry,
            },
        }
    }

    /// Parses a line in a style that has a sign before the key too, such as `&id&7`.
    #[inline]
    fn enclosed(text: &str, line: Span, style: Style) -> Option<Self> {
        let [prefix, infix, suffix] = style.affixes();
        let (is_marked, rest) = strip_marker(text, line.from(line.start + prefix.len()));
        let key = rest.until(find_separator(text, rest, infix)?);
        let value = strip_suffix(text, rest.from(key.end + infix.len()), suffix)?;
        if !is_whole_key(text, key) {
            return None;
        }
        Some(Self { is_marked, key, value, form: Form::Scalar(style) })
    }

    /// Parses a line that starts with its key, such as `id=7` or `tags[`.
    #[inline]
    fn key_first(text: &str, line: Span) -> Option<Self> {
        let (is_marked, line) = strip_marker(text, line);
        let key = line.until(key_end(text, line)?);
        if key.end >= line.end {
            return None;
        }
        let (sign, rest) = (byte_at(text, key.end), line.from(key.end + 1));
        let (value, form) = match sign {
            b'=' => (rest, Form::Scalar(Style::Equals)),
            b'~' => (rest, Form::Scalar(Style::Tilde)),
            b'#' => (rest, Form::Scalar(Style::Hash)),
            b'%' => (rest, Form::Scalar(Style::Percent)),
            b'$' => (rest, Form::Scalar(Style::Dollar)),
            b'^' => (rest, Form::Scalar(Style::Caret)),
            b'+' => (rest, Form::Scalar(Style::Plus)),
            b':' => scalar_or_items(text, rest, Style::Colon, ArrayStyle::Colons),
            b'{' if trim_end(text, rest).is_empty() => (rest, Form::Object),
            b'[' if trim_end(text, rest).is_empty() => (rest, Form::Block),
            b'[' => (strip_suffix(text, rest, "]")?, Form::Inline(ArrayStyle::Json)),
            b'<' => scalar_or_items(
                text,
                strip_suffix(text, rest, ">")?,
                Style::Brackets,
                ArrayStyle::Brackets,
            ),
            b'|' if rest.bytes(text).starts_with(b"|") => {
                let inside = strip_suffix(text, rest.from(rest.start + 1), "||")?;
                // `a||||` is the empty array. Under a root's key, pipes always mean an array.
                if inside.is_empty() || matches!(key.of(text), ITEMS_KEY | VALUE_KEY) {
                    (inside, Form::Inline(ArrayStyle::Pipes))
                } else {
                    scalar_or_items(text, inside, Style::Pipes, ArrayStyle::Pipes)
                }
            }
            _ => return None,
        };
        Some(Self { is_marked, key, value, form })
    }
}

/// Whether `span` starts with the prime marker `!`, and the span after that marker.
#[inline]
fn strip_marker(text: &str, span: Span) -> (bool, Span) {
    let is_marked = byte_at(text, span.start) == b'!' && !span.is_empty();
    (is_marked, span.from(span.start + usize::from(is_marked)))
}

/// Drops the closing sign `suffix` and any white space after it, or returns `None` if the sign is
/// missing. In a style with no closing sign, trailing white space is data and stays.
#[inline]
fn strip_suffix(text: &str, span: Span, suffix: &str) -> Option<Span> {
    if suffix.is_empty() {
        return Some(span);
    }
    let span = trim_end(text, span);
    span.bytes(text).ends_with(suffix.as_bytes()).then(|| span.until(span.end - suffix.len()))
}

/// The end of a quoted key, of an index such as `[0]`, or of a bare key.
#[inline]
fn key_end(text: &str, line: Span) -> Option<usize> {
    // Most keys are a word, which needs no loop over its bytes.
    let word_end = position(text, line, Block::non_word);
    if word_end > line.start && ENDS_KEY.of(byte_at(text, word_end)) != 0 {
        return Some(word_end);
    }
    let length = match line.bytes(text) {
        [b'"', ..] => return closing_quote(text, line.from(line.start + 1)).map(|quote| quote + 1),
        [b'[', rest @ ..] => {
            let digits = rest.iter().position(|byte| !byte.is_ascii_digit())?;
            (digits > 0 && rest[digits] == b']').then_some(digits + 2)
        }
        bare => bare.iter().position(|&byte| ENDS_KEY.of(byte) != 0).filter(|&length| length > 0),
    };
    Some(line.start + length?)
}

/// Whether the key is not empty, and closes any quote that it starts with.
#[inline]
fn is_whole_key(text: &str, key: Span) -> bool {
    match key.bytes(text) {
        [b'"', .., b'"'] => true,
        [] | [b'"', ..] => false,
        _ => true,
    }
}

/// The offset of the first `separator` in `span` that is outside quotes.
#[inline]
fn find_separator(text: &str, mut span: Span, separator: &str) -> Option<usize> {
    loop {
        span.start = find_unquoted(text, span, [separator.as_bytes()[0], b'"']);
        match span.bytes(text) {
            [] => return None,
            rest if rest.starts_with(separator.as_bytes()) => return Some(span.start),
            _ => span.start += 1,
        }
    }
}

/// Tells a scalar from an array in the three styles that serve both: `a:1` is a scalar, and `a:1:4` an
/// array. Only a separator makes an array, so an array of one item ends with a spare one: `a:1:`.
#[inline]
fn scalar_or_items(
    text: &str,
    inside: Span,
    style: Style,
    array_style: ArrayStyle,
) -> (Span, Form) {
    match find_separator(text, inside, array_style.affixes()[1]) {
        Some(_) => (inside, Form::Inline(array_style)),
        None => (inside, Form::Scalar(style)),
    }
}

/// The items of an inline array that are still to come.
#[derive(Clone, Copy)]
pub struct Items {
    rest: Span,
    pub style: ArrayStyle,
}

impl Items {
    #[inline]
    pub fn new(inside: Span, style: ArrayStyle) -> Self {
        Self { rest: inside, style }
    }

    #[inline]
    pub fn next(&mut self, text: &str) -> Option<Span> {
        let is_json = self.style == ArrayStyle::Json;
        let rest = if is_json { self.rest.trim_spaces(text) } else { self.rest };
        if rest.is_empty() {
            return None;
        }
        let [_, separator, _] = self.style.affixes();
        let item = rest.until(find_separator(text, rest, separator).unwrap_or(rest.end));
        self.rest = rest.from(rest.end.min(item.end + separator.len()));
        Some(if is_json { item.trim_end_spaces(text) } else { item })
    }
}

/// The offset after the `}` or `]` that closes a block, or the end of the text if none does. `cursor`
/// is the start of the first line inside the block.
pub fn block_end(text: &str, mut cursor: usize) -> usize {
    let mut open = 1;
    while let Some(line) = take_line(text, &mut cursor) {
        match trim_end(text, line).bytes(text) {
            b"}" | b"]" if open == 1 => return line.start + 1,
            b"}" | b"]" => open -= 1,
            [] | [b'#', ..] => {}
            _ => {
                let form = Entry::parse(text, line).map(|entry| entry.form);
                open += usize::from(matches!(form, Some(Form::Block | Form::Object)));
            }
        }
    }
    text.len()
}

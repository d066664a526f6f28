//! Decides whether the writer must quote a string or key, and writes it in quotes.
//!
//! The string `true`, for example, needs quotes in every style, and `a|b` only in an array with pipes.

use alloc::string::String;

use super::style::ArrayStyle;
use super::token::is_js_number;
use super::{EMPTY, NULL, UNDEFINED};
use crate::common::number::Numeral;
use crate::common::output::push_escaped;
use crate::common::scan::{Classes, has_any, has_any_each, is_js_space, is_word};

const LINE_BREAK: u8 = 1;
const ESCAPED: u8 = 1 << 1;
/// The class of the bytes that separate key and value in an even-line style, such as the `=` in `a=1`.
const SEPARATOR: u8 = 1 << 2;
const NOT_IN_PIPES: u8 = 1 << 3;
const NOT_IN_BRACKETS: u8 = 1 << 4;

static CLASSES: Classes = Classes::EMPTY
    .with(LINE_BREAK, b"\n\r")
    .with(ESCAPED, b"\\\"\n\r\t")
    .with(SEPARATOR, b"=:~#%$^+")
    .with(NOT_IN_PIPES, b"|\"")
    .with(NOT_IN_BRACKETS, b"<>\"");

/// A string, and the classes of the bytes in it, found once for all questions about its quoting.
#[derive(Clone, Copy)]
pub struct Scanned<'a> {
    pub text: &'a str,
    classes: u8,
}

impl<'a> Scanned<'a> {
    #[inline]
    pub fn new(text: &'a str) -> Self {
        let [has_separator, has_other] = has_any_each(text, |block| {
            let separators = block.within(b'#', b'%') | block.any_of(*b"=:~^+");
            [separators, block.escapable() | block.any_of(*b"<>|")]
        });
        let classes =
            if has_other { CLASSES.in_text(text) } else { u8::from(has_separator) * SEPARATOR };
        Self { text, classes }
    }

    /// Gives `copy`, which must be the same text, the classes of this string without scanning it again.
    #[inline]
    pub fn moved_to(self, copy: &str) -> Scanned<'_> {
        Scanned { text: copy, classes: self.classes }
    }

    /// Whether the string needs a backslash when it is in quotes.
    #[inline]
    pub fn has_escapes(self) -> bool {
        self.classes & ESCAPED != 0
    }

    #[inline]
    pub fn has_separator(self) -> bool {
        self.classes & SEPARATOR != 0
    }

    #[inline]
    pub fn has_double_bracket(self) -> bool {
        self.classes & NOT_IN_BRACKETS != 0 && self.text.contains("><")
    }

    /// Whether the string is empty or is spelled like a special value, such as `__NULL__`.
    #[inline]
    pub fn is_special(self) -> bool {
        matches!(self.text, "" | NULL | EMPTY | UNDEFINED)
    }

    /// Whether the string needs quotes in every style, because it would otherwise read as something
    /// else. `true`, `42` and `a{` do.
    #[inline(always)]
    pub fn is_ambiguous(self, scratch: &mut String) -> bool {
        let is_other_type = match self.text.as_bytes() {
            b"true" | b"false" | b"null" | b"yes" | b"no" | b"Infinity" | b"-Infinity" => true,
            [b'"', ..] | [.., b'"'] => true,
            [b'-' | b'0'..=b'9', ..] => {
                Numeral::parse_json(self.text).is_some_and(|numeral| is_js_number(numeral, scratch))
            }
            _ => self.is_special(),
        };
        let visible = match self.text.as_bytes() {
            [.., b'!'..=b'~'] => self.text,
            _ => self.text.trim_end_matches(is_js_space),
        };
        is_other_type
            || self.classes & LINE_BREAK != 0
            || matches!(visible.as_bytes(), [] | [.., b'[' | b']' | b'{' | b'}'])
    }

    /// Whether the string needs quotes as an item of an inline array in this style.
    #[inline]
    pub fn clashes_with(self, style: ArrayStyle) -> bool {
        match style {
            ArrayStyle::Pipes => self.classes & NOT_IN_PIPES != 0,
            ArrayStyle::Brackets => self.classes & NOT_IN_BRACKETS != 0,
            ArrayStyle::Colons => has_any(self.text, |block| block.any_of(*b":\"")),
            ArrayStyle::Json => true,
        }
    }

    #[inline]
    pub fn push_quoted(self, out: &mut String) {
        out.push('"');
        if self.has_escapes() {
            push_escaped(out, self.text, |byte| CLASSES.of(byte) & ESCAPED != 0);
        } else {
            out.push_str(self.text);
        }
        out.push('"');
    }

    /// Appends the string in quotes, escaped as `JSON.stringify` does.
    pub fn push_json(self, out: &mut String) {
        let needs_escape = |byte| byte < b' ' || CLASSES.of(byte) & ESCAPED != 0;
        out.push('"');
        let mut rest = self.text;
        while let Some(at) = rest.bytes().position(|byte| byte == 0x8 || byte == 0xC) {
            push_escaped(out, &rest[..at], needs_escape);
            out.push_str(if rest.as_bytes()[at] == 0x8 { "\\b" } else { "\\f" });
            rest = &rest[at + 1..];
        }
        push_escaped(out, rest, needs_escape);
        out.push('"');
    }
}

#[inline(always)]
pub fn is_quoted_key(key: &str) -> bool {
    is_always_quoted(key) || !is_word(key) && has_syntax(key)
}

/// Whether the key has a character that a reader could take for a sign or for white space.
fn has_syntax(key: &str) -> bool {
    static SIGNS: Classes = Classes::EMPTY.with(1, b"=:~#%$^+&<>|[]{}/@!\"\\ \t\n\r");
    SIGNS.in_text(key) != 0 || key.starts_with(is_js_space)
}

#[inline(never)]
pub fn push_quoted_key(out: &mut String, key: &str) {
    Scanned::new(key).push_quoted(out);
}

/// The reference quotes these keys, though they would read well without.
#[inline(always)]
#[rustfmt::skip]
fn is_always_quoted(key: &str) -> bool {
    matches!(
        key.as_bytes(),
        b"" | b"special" | b"url" | b"E" | b"integer" | b"real" | b"true" | b"false" | b"null"
            | b"object" | b"array" | b"zero" | b"space" | b"quote" | b"backslash" | b"slash"
            | b"alpha" | b"ALPHA" | b"digit" | b"hex" | b"comment" | b"address" | b"compact"
    )
}

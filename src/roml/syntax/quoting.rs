//! Decides whether the writer must quote a string or key, and writes it in quotes.
//!
//! The string `true`, for example, needs quotes in every style, and `a|b` only in an array with pipes.

use alloc::string::String;

use super::style::ArrayStyle;
use super::token::is_js_number;
use super::{EMPTY, NULL, UNDEFINED};
use crate::common::number::Numeral;
use crate::common::output::push_escaped;
use crate::common::scan::{Classes, has_any, is_js_space, is_word};

/// Whether the string is empty or is spelled like a special value, such as `__NULL__`.
#[inline]
pub fn is_special(text: &str) -> bool {
    matches!(text.as_bytes(), [] | [b'_', ..]) && matches!(text, "" | NULL | EMPTY | UNDEFINED)
}

/// Whether the string needs quotes in every style, because it would otherwise read as something else.
/// `true`, `42` and `a{` do.
#[inline]
pub fn is_ambiguous(text: &str, scratch: &mut String) -> bool {
    if has_any(text, |block| block.any_of(*b"\n\r")) {
        return true;
    }
    match text.as_bytes() {
        b"true" | b"false" | b"null" | b"yes" | b"no" | b"Infinity" | b"-Infinity" => true,
        [b'"', ..] | [.., b'"' | b'[' | b']' | b'{' | b'}'] => true,
        [b'0'..=b'9'] | [b'-' | b'0'..=b'9', .., b'0'..=b'9'] => reads_as_number(text, scratch),
        [.., b'_'] => is_special(text),
        [.., b'!'..=b'~'] => false,
        _ => is_blank_or_ends_in_bracket(text),
    }
}

#[inline(never)]
fn reads_as_number(text: &str, scratch: &mut String) -> bool {
    Numeral::parse_json(text).is_some_and(|numeral| is_js_number(numeral, scratch))
}

/// A reader trims a line before it looks for the bracket that opens or closes a block.
#[inline(never)]
fn is_blank_or_ends_in_bracket(text: &str) -> bool {
    matches!(text.trim_end_matches(is_js_space).as_bytes(), [] | [.., b'[' | b']' | b'{' | b'}'])
}

/// Whether the string has a sign that separates key and value on an even line, such as the `=` in `a=1`.
pub fn has_separator(text: &str) -> bool {
    has_any(text, |block| block.any_of(*b"=:~#%$^+"))
}

/// Whether the string has `><`, which separates the items of an array in brackets.
pub fn has_double_bracket(text: &str) -> bool {
    has_any(text, |block| block.any_of(*b">")) && text.contains("><")
}

/// Whether the string needs quotes as an item of an inline array in this style.
#[inline]
pub fn clashes_with(text: &str, style: ArrayStyle) -> bool {
    let signs = match style {
        ArrayStyle::Pipes => *b"||\"",
        ArrayStyle::Brackets => *b"<>\"",
        ArrayStyle::Colons => *b"::\"",
        ArrayStyle::Json => return true,
    };
    has_any(text, |block| block.any_of(signs))
}

/// Appends the string in quotes, with ROML's escapes.
pub fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    push_escaped(out, text, |byte| matches!(byte, b'\\' | b'"' | b'\n' | b'\r' | b'\t'));
    out.push('"');
}

/// Appends the string in quotes, escaped as `JSON.stringify` does.
pub fn push_json(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    // `push_escaped` would write these two as `\u0008` and `\u000c`.
    while let Some(at) = rest.bytes().position(|byte| byte == 0x8 || byte == 0xC) {
        push_escaped(out, &rest[..at], |_| true);
        out.push_str(if rest.as_bytes()[at] == 0x8 { "\\b" } else { "\\f" });
        rest = &rest[at + 1..];
    }
    push_escaped(out, rest, |_| true);
    out.push('"');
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

/// The reference quotes these keys, though they would read well without.
#[inline(always)]
#[rustfmt::skip]
pub fn is_always_quoted(key: &str) -> bool {
    matches!(
        key.as_bytes(),
        b"" | b"special" | b"url" | b"E" | b"integer" | b"real" | b"true" | b"false" | b"null"
            | b"object" | b"array" | b"zero" | b"space" | b"quote" | b"backslash" | b"slash"
            | b"alpha" | b"ALPHA" | b"digit" | b"hex" | b"comment" | b"address" | b"compact"
    )
}

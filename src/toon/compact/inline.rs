//! Writes an inline value: a value in YAML 1.2's flow syntax, such as `{id: 7,tags: [bug,'p1, maybe']}`,
//! which then stands in TOON as one string.

use alloc::string::String;
use core::fmt::Write;

use crate::common::number::{Notation, push_float, push_integer, push_numeral};
use crate::tree::{Entry, Node, Number, Value};

/// Whether a string of the data could be taken for an inline value, as `[draft]` could. Such a string is
/// itself written inline, which puts it in quotes: `'[draft]'`. So must a string that looks like that
/// result, which is why quotes at the ends do not count.
pub fn looks_inline(text: &str) -> bool {
    let inside = text.trim_matches(['\'', '"', '\\']);
    matches!(inside.as_bytes(), [b'[', .., b']'] | [b'{', .., b'}'])
}

pub fn push_value(out: &mut String, node: &Node) {
    match &node.value {
        Value::Bool(value) => out.push_str(if *value { "true" } else { "false" }),
        Value::Number(Number::Unsigned(value)) => push_integer(out, *value),
        Value::Number(Number::Negative(value)) => push_integer(out, *value),
        Value::Number(Number::F32(value)) => push_float(out, *value, Notation::JavaScript),
        Value::Number(Number::F64(value)) => push_float(out, *value, Notation::JavaScript),
        Value::Number(Number::Long(numeral)) => push_numeral(out, numeral, Notation::JavaScript),
        Value::Text(text) => push_string(out, text),
        Value::Array(elements) | Value::Tuple(elements) => {
            out.push('[');
            for (index, element) in elements.iter().enumerate() {
                if index > 0 {
                    out.push(',');
                }
                push_value(out, element);
            }
            out.push(']');
        }
        Value::Object(_, entries) => push_entries(out, entries),
        // A tree in JSON's data model has no bytes and no annotations.
        Value::Null | Value::Bytes(_) | Value::Annotated(..) => out.push_str("null"),
    }
}

pub fn push_entries<'a>(out: &mut String, entries: impl IntoIterator<Item = &'a Entry>) {
    /// A YAML parser looks only so far ahead for a key's colon. A longer key is announced by `? `.
    const MAX_IMPLICIT_KEY: usize = 1000;
    out.push('{');
    for (index, entry) in entries.into_iter().enumerate() {
        if index > 0 {
            out.push(',');
        }
        let start = out.len();
        push_string(out, &entry.key.text);
        if out.len() - start > MAX_IMPLICIT_KEY {
            out.insert_str(start, "? ");
        }
        out.push_str(": ");
        push_value(out, &entry.node);
    }
    out.push('}');
}

fn push_string(out: &mut String, text: &str) {
    let is_word = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if !is_word && text.contains(needs_escape) {
        return push_escaped(out, text);
    }
    if is_always_a_string(text) && (is_word || has_no_syntax(text)) {
        return out.push_str(text);
    }
    out.push('\'');
    for piece in text.split_inclusive('\'') {
        out.push_str(piece);
        if piece.ends_with('\'') {
            out.push('\'');
        }
    }
    out.push('\'');
}

/// Whether no parser takes the bare `text` for another type. Many still follow YAML 1.1, where `no` is a
/// bool and `12:30` a number, so anything that starts with a digit or a mark gets quotes.
fn is_always_a_string(text: &str) -> bool {
    const WORDS: [&str; 12] =
        ["null", "true", "false", "yes", "no", "y", "n", "on", "off", "nan", "inf", "infinity"];
    text.starts_with(|c: char| c.is_alphabetic() || c == '/')
        && !WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether nothing in the bare `text` would end it, start a comment or be trimmed.
fn has_no_syntax(text: &str) -> bool {
    let is_syntax = |pair: &[u8]| {
        matches!(pair, [_, b',' | b'[' | b']' | b'{' | b'}' | b'?' | b'\t'] | b": " | b" #")
    };
    !text.as_bytes().windows(2).any(is_syntax)
        && !text.ends_with(|c: char| c == ':' || c.is_whitespace())
}

/// Whether `c` is a line break, or is not allowed in YAML as it stands.
fn needs_escape(c: char) -> bool {
    c.is_control() && c != '\t'
        || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

fn push_escaped(out: &mut String, text: &str) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            // Writing to a `String` cannot fail.
            c if needs_escape(c) => _ = write!(out, "\\u{:04x}", u32::from(c)),
            c => out.push(c),
        }
    }
    out.push('"');
}

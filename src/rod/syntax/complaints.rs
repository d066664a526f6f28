//! Syntax errors, with hints for the habits that people bring from JSON.

use alloc::format;
use alloc::string::String;

use super::{Scanner, is_ident};
use crate::common::number::{Notation, Numeral, push_float};
use crate::common::scan::Span;
use crate::error::{Error, Excerpt, error};

/// Says what was expected at the scanner's place, and what is there.
#[cold]
pub fn expected(scanner: Scanner, expected: &str) -> Error {
    let span = scanner.token_span();
    if span.is_empty() {
        return error!(UnexpectedEnd, "expected {expected}, found the end of the input").at(span);
    }
    let error = error!(Syntax, "expected {expected}, found `{}`", Excerpt(span.of(scanner.text)));
    match scanner.rest().as_bytes() {
        [b'/', b'/', ..] => error.with_hint("a comment starts with `#`"),
        [b'/', b'*', ..] => error.with_hint("a block comment is `#< … >`"),
        [b'\'', ..] => error.with_hint("a string takes double quotes"),
        _ => error,
    }
    .at(span)
}

/// The same inside the brackets that open at `open`, which get the blame if the input ends.
#[cold]
pub fn expected_inside(scanner: Scanner, what: &str, open: usize) -> Error {
    if scanner.peek().is_some() {
        return expected(scanner, what);
    }
    let opener = Span::new(open, open + 1);
    error!(UnexpectedEnd, "this `{}` is never closed", opener.of(scanner.text)).at(opener)
}

#[cold]
pub fn expected_value(scanner: Scanner, what: &str) -> Error {
    let error = expected(scanner, what);
    let found = scanner.token_span().of(scanner.text);
    let magnitude = found.trim_start_matches(['+', '-']);
    let hint = match magnitude.to_ascii_lowercase().as_str() {
        "true" | "false" => "write `true` or `false`",
        "null" | "none" | "nil" | "undefined" => "write `null`",
        "nan" => "write `nan`, with no sign",
        "inf" | "infinity" => "write `inf` or `-inf`",
        _ if magnitude.starts_with('.') => "a float needs a digit before its point, as in `0.5`",
        _ if found.starts_with(char::is_alphabetic) => "a string takes double quotes",
        _ => return error,
    };
    error.with_hint(hint)
}

#[cold]
pub fn expected_field_name(scanner: Scanner, open: usize) -> Error {
    let error = expected_inside(scanner, "a field name or `}`", open);
    match scanner.token_span().of(scanner.text) {
        found if is_ident(found.trim_matches('"')) => {
            error.with_hint("a field name takes no quotes")
        }
        found if found.starts_with(|c: char| c == '"' || c.is_ascii_digit()) => {
            error.with_hint(NEEDS_MAP)
        }
        _ => error,
    }
}

const NEEDS_MAP: &str = "a key that is no identifier needs a map, as in `(\"my-key\": 1)`";

#[cold]
pub fn expected_colon(scanner: Scanner, open: usize) -> Error {
    let error = expected_inside(scanner, "`:`", open);
    error.with_hint_if(matches!(scanner.peek(), Some(b'-' | b'.')), NEEDS_MAP)
}

#[cold]
pub fn malformed_number(numeral: Numeral, span: Span) -> Error {
    let text = Excerpt(numeral.text());
    let error = if numeral.has_exponent() {
        let mut in_full = String::new();
        if let Ok(value) = numeral.to_f64() {
            push_float(&mut in_full, value, Notation::Pointed);
        }
        let error = error!(Syntax, "the number `{text}` has an exponent");
        let hint = match in_full.strip_suffix(".0") {
            _ if in_full.is_empty() || in_full.len() > Excerpt::LIMIT => "all the digits".into(),
            Some(whole) => format!("`{whole}` for an int or `{in_full}` for a float"),
            None => format!("`{in_full}`"),
        };
        error.with_hint(format!("ROD has none: write {hint}"))
    } else if numeral.is_integer() {
        error!(Syntax, "the number `{text}.` has no digit after its point")
            .with_hint(format!("write `{text}.0`"))
    } else {
        error!(Syntax, "the number `{text}` is followed by a second point")
            .with_hint("a string takes double quotes")
    };
    error.at(span)
}

#[cold]
pub fn invalid_escape(text: &str, backslash: usize) -> Error {
    let escaped = text[backslash + 1..].chars().next().unwrap_or_default();
    let hint = match escaped {
        't' => "write the tab itself",
        'u' | 'x' => "write the character itself",
        _ => "the escapes are `\\\\`, `\\\"`, `\\r` and `\\n`",
    };
    let error = match escaped {
        '\n' | '\r' => error!(InvalidEscape, "invalid escape: a backslash ends the line"),
        _ => error!(InvalidEscape, "invalid escape `\\{escaped}`"),
    };
    error.with_hint(hint).at(backslash..backslash + 1 + escaped.len_utf8())
}

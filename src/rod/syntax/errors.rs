//! Builds the parser's syntax errors. Most functions take the scanner at the place of the error, and
//! give an [`Error`] with a span. Hints explain the habits that people bring from JSON, Rust and other
//! formats, such as `// comment` or `Some(1)`.

use alloc::format;
use alloc::string::String;

use super::pieces::{Piece, literal_len, pieces, tokens};
use super::{Scanner, is_ident};
use crate::common::hints::{self, CURLY_QUOTES};
use crate::common::number::{Notation, Numeral, push_float};
use crate::common::scan::Span;
use crate::error::{Error, Excerpt, Locator, error};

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
        _ if scanner.rest().starts_with(CURLY_QUOTES) => {
            error.with_hint("a string takes straight double quotes")
        }
        _ => number_hint(scanner).into_iter().fold(error, Error::with_hint),
    }
    .at(span)
}

/// The hint for a number in a form that ROD lacks, if the scanner stands right after the number's first
/// digits or after a comma that follows them.
fn number_hint(scanner: Scanner) -> Option<&'static str> {
    let before = &scanner.text[..scanner.at];
    let digits = before.strip_suffix(',').unwrap_or(before);
    let start = digits.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len();
    hints::for_number(&scanner.text[start..]).filter(|_| start < digits.len())
}

/// The error for an item that is followed by neither a comma nor the closing bracket `closer`. The opening
/// bracket is at `open`.
#[cold]
pub fn expected_comma(scanner: Scanner, closer: u8, open: usize) -> Error {
    let error = expected_inside(scanner, &format!("`,` or `{}`", char::from(closer)), open);
    let starts_item =
        scanner.rest().starts_with(|c: char| c.is_alphanumeric() || "\"[{(<|_-".contains(c));
    let before = pieces(&scanner.text[..scanner.at]).filter(|piece| !piece.is_comment()).last();
    match before
        .filter(|before| starts_item && before.span.end < scanner.at && error.hint().is_none())
    {
        Some(before) => {
            let (value, line) = (
                Excerpt(before.span.of(scanner.text)),
                Locator::new(scanner.text).locate(before.span.end).line,
            );
            error.with_hint(format!("a comma is missing after `{value}` on line {line}"))
        }
        None if scanner.peek() == Some(b';') => error.with_hint("write a comma in place of `;`"),
        None => error,
    }
}

/// The hint for a variant that is written as in Rust: `Some(1)`, `Tcp(80)` or `Tcp { port: 80 }`.
fn rust_variant_hint(mut scanner: Scanner) -> Option<String> {
    let mut name = scanner.ident();
    let has_enum = scanner.rest().starts_with("::");
    if has_enum {
        scanner.at += "::".len();
        name = scanner.ident();
    }
    let rest = scanner.rest().trim_start_matches(' ');
    let content = &rest[..literal_len(rest)];
    let inside = content.strip_prefix('(').and_then(|content| content.strip_suffix(')'));
    let payload = match inside {
        Some(inside)
            if tokens(inside).nth(1).is_some_and(|second| second.span.of(inside) == ":") =>
        {
            format!("{{{inside}}}")
        }
        Some(inside) if literal_len(inside) < inside.trim_end().len() && inside.contains(',') => {
            format!("[{inside}]")
        }
        _ => inside.unwrap_or(content).into(),
    };
    let payload = Some(&*payload)
        .filter(|payload| payload.len() <= Excerpt::LIMIT && !payload.contains('\n'))
        .unwrap_or("…");
    if !name.starts_with(char::is_uppercase) {
        None
    } else if name == "Some" && inside.is_some() {
        Some(format!("an option is its value alone, or `null`: write `{payload}`"))
    } else if rest.starts_with(['(', '{']) {
        let name = Excerpt(name);
        Some(format!("a variant is a struct with one field: write `{{{name}: {payload}}}`"))
    } else {
        has_enum.then(|| format!("a variant is its name in quotes: write `\"{}\"`", Excerpt(name)))
    }
}

/// Like [`expected`], inside the bracket that is at `open`. If the input has ended, the error points at
/// that bracket and says that it is never closed.
#[cold]
pub fn expected_inside(scanner: Scanner, what: &str, open: usize) -> Error {
    if scanner.peek().is_some() {
        return expected(scanner, what);
    }
    let opener = Span::new(open, open + 1);
    error!(UnexpectedEnd, "this `{}` is never closed", opener.of(scanner.text)).at(opener)
}

/// Like [`expected`], where a value is expected. The hint says how ROD spells what seems to be meant.
#[cold]
pub fn expected_value(scanner: Scanner, what: &str) -> Error {
    let error = expected(scanner, what);
    if let Some(hint) = rust_variant_hint(scanner) {
        return error.with_hint(hint);
    }
    let found = scanner.token_span().of(scanner.text);
    let magnitude = found.trim_start_matches(['+', '-']);
    let is_first = || pieces(&scanner.text[..scanner.at]).all(Piece::is_comment);
    if is_first() && starts_entry(scanner) {
        return error.with_hint("put the entries in braces, as in `{port: 80}`");
    }
    if starts_entry(scanner) && is_below_key(scanner) {
        return error.with_hint("the key above has no value: write one, and a comma");
    }
    let hint = match magnitude.to_ascii_lowercase().as_str() {
        "" if is_first() && scanner.text.contains('#') => {
            "the text has only comments: write `{}` for no settings"
        }
        word if hints::for_bool(word).is_some() => "write `true` or `false`",
        "null" | "none" | "nil" | "undefined" => "write `null`",
        "nan" => "write `nan`, with no sign",
        "inf" | "infinity" => "write `inf` or `-inf`",
        word if matches!(word.as_bytes(), [b'.', b'0'..=b'9', ..]) => {
            "a float needs a digit before its point, as in `0.5`"
        }
        _ => {
            let is_text = found.starts_with(|c: char| c.is_alphabetic() || "./~$\\".contains(c));
            if !is_text || error.hint().is_some() {
                return error;
            }
            "a string takes double quotes"
        }
    };
    error.with_hint(hint)
}

/// Whether the last token is a colon on an earlier line.
fn is_below_key(scanner: Scanner) -> bool {
    let before = &scanner.text[..scanner.at];
    tokens(before)
        .last()
        .is_some_and(|last| last.span.of(before) == ":" && before[last.span.end..].contains('\n'))
}

/// Whether an entry such as `port:` or `port =` starts here.
fn starts_entry(mut scanner: Scanner) -> bool {
    !scanner.ident().is_empty() && scanner.rest().trim_start().starts_with([':', '='])
}

#[cold]
pub fn expected_field_name(scanner: Scanner, open: usize) -> Error {
    let error = expected_inside(scanner, "a field name or `}`", open);
    let found = scanner.token_span().of(scanner.text);
    if error.hint().is_some() {
        error
    } else if is_ident(found.trim_matches('"')) {
        error.with_hint("a field name takes no quotes")
    } else if found.starts_with(|c: char| c == '"' || c.is_ascii_digit()) {
        error.with_hint(NEEDS_MAP)
    } else {
        error
    }
}

const NEEDS_MAP: &str = "a key that is not an identifier needs a map, as in `(\"my-key\": 1)`";

#[cold]
pub fn expected_colon(scanner: Scanner, open: usize) -> Error {
    let error = expected_inside(scanner, "`:`", open);
    let outer =
        pieces(&scanner.text[..scanner.at]).last().map_or("", |piece| piece.span.of(scanner.text));
    let mut inner = Scanner { at: scanner.text.len().min(scanner.at + 1), ..scanner };
    let inner = if scanner.peek() == Some(b'.') { inner.ident() } else { "" };
    match scanner.peek() {
        Some(b'.') if !inner.is_empty() => {
            let (outer, inner) = (Excerpt(outer), Excerpt(inner));
            error.with_hint(format!(
                "ROD has no dotted keys: nest the fields, as in `{outer}: {{{inner}: …}}`"
            ))
        }
        Some(b'-' | b'.') => error.with_hint(NEEDS_MAP),
        _ => error,
    }
}

/// The error for a number that has an exponent or is followed by a point: `1e3`, `1.` or `1.2.3`.
#[cold]
pub fn malformed_number(numeral: Numeral, span: Span) -> Error {
    let text = Excerpt(numeral.text());
    let error = if numeral.has_exponent() {
        let mut in_full = String::new();
        if let Ok(value) = numeral.to_f64() {
            push_float(&mut in_full, value, Notation::AlwaysPoint);
        }
        let error = error!(Syntax, "the number `{text}` has an exponent");
        let hint = if in_full.is_empty() || in_full.len() > Excerpt::LIMIT {
            "all the digits".into()
        } else if let Some(whole) = in_full.strip_suffix(".0") {
            format!("`{whole}` for an int or `{in_full}` for a float")
        } else {
            format!("`{in_full}`")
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
    let letters = text[backslash + 1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let is_in_path = letters > 2
        || backslash
            .checked_sub(2)
            .and_then(|drive| text.get(drive..))
            .is_some_and(hints::is_windows_path);
    let hint = match (escaped, is_in_path) {
        ('t', true) => "write each backslash of a path as `\\\\`, and a tab as itself",
        (_, true) => "write each backslash of a path as `\\\\`",
        ('t', false) => "write the tab itself",
        ('u' | 'x', false) => "write the character itself",
        _ => "the escapes are `\\\\`, `\\\"`, `\\r` and `\\n`",
    };
    let error = match escaped {
        '\n' | '\r' => error!(InvalidEscape, "invalid escape: a backslash ends the line"),
        _ => error!(InvalidEscape, "invalid escape `\\{escaped}`"),
    };
    error.with_hint(hint).at(backslash..backslash + 1 + escaped.len_utf8())
}

//! Errors for what a model wrote in another syntax. Each names it and shows the TOON to write.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::lines::{Line, is_item};
use crate::common::number::Numeral;
use crate::common::scan::{Span, closing_quote};
use crate::error::{Error, Excerpt, error};
use crate::toon::syntax::line::first_colon;

pub const NO_JSON: &str = "TOON is not JSON: write one `key: value` a line with no braces or commas, \
    indent an object's fields below `key:`, and write arrays as `tags[2]: a,b` or as \
    `users[2]{name,age}:` with one indented row for each object";

/// Whether a line starts a JSON object, or an array of objects or over several lines.
pub fn is_json(content: &str) -> bool {
    let inside = content.trim_start_matches(['[', ' ']);
    match inside.strip_prefix('{').map(str::trim_start) {
        Some(entries) => {
            entries.is_empty() || entries.starts_with(['"', '\'']) && !content.ends_with("}:")
        }
        None => content == "[",
    }
}

/// Whether a line is a whole JSON array of strings, which is also a list in brackets.
pub fn is_string_list(content: &str) -> bool {
    content.starts_with("[\"") && content.ends_with("\"]")
}

/// Whether a value is a quoted string with JSON's comma after it.
pub fn has_json_comma(value: &str) -> bool {
    let end = || closing_quote(value, Span::new(1, value.len()));
    value.starts_with('"') && end().is_some_and(|end| &value[end + 1..] == ",")
}

#[cold]
pub fn json() -> Error {
    error!(Syntax, "the data is written as JSON").with_hint(NO_JSON)
}

#[cold]
pub fn list_for_object() -> Error {
    error!(Data, "expected one object, found a list").with_hint(
        "write each field as `key: value` on a line of its own, with no hyphen, and a list's \
         header on the line of its key, as in `key[2]:`",
    )
}

/// The error for JSON or a Markdown table, if `lines` start with one. `key` is the one above them.
#[cold]
pub fn syntax_of(key: &str, lines: &[Line]) -> Option<Error> {
    let error = match lines {
        [first, ..] if is_json(first.content) => json(),
        [names, rule, rows @ ..] if names.content.contains('|') && is_rule(rule.content) => {
            markdown_table(key, names, rows)
        }
        _ => return None,
    };
    Some(error.at(lines[0].content_span()))
}

/// The line below a Markdown table's column names.
fn is_rule(content: &str) -> bool {
    content.contains("--") && content.contains('|') && content.chars().all(|c| "|-: ".contains(c))
}

fn markdown_table(key: &str, names: &Line, rest: &[Line]) -> Error {
    let cells = |line: &Line| {
        let cells = line.content.trim_matches('|').split('|').map(str::trim);
        Vec::from_iter(cells).join(",")
    };
    let count = rest.iter().take_while(|line| line.content.contains('|')).count();
    let example = rest[..count].first().map(|row| format!(", as `  {}`", Excerpt(&cells(row))));
    error!(Syntax, "the data is written as a Markdown table").with_hint(format!(
        "write the header `{}[{count}]{{{}}}:`, and below it one indented line for each row{}",
        Excerpt(key),
        Excerpt(&cells(names)),
        example.unwrap_or_default(),
    ))
}

/// Whether a value is the sign that starts one of YAML's block strings, such as `|` or `>-`.
pub fn is_block_sign(value: &str) -> bool {
    let modifiers = value.split(" #").next().and_then(|sign| sign.strip_prefix(['|', '>']));
    modifiers.is_some_and(|rest| {
        rest.len() <= 2 && rest.bytes().all(|byte| matches!(byte, b'+' | b'-' | b'1'..=b'9'))
    })
}

#[cold]
pub fn block_string(key: &str, sign: &str, lines: &[&str]) -> Error {
    error!(Syntax, "`{}` starts a YAML block string, which TOON does not have", Excerpt(sign))
        .with_hint(one_line(key, lines))
}

/// A bare or unclosed string that goes on in the line `sequel`.
#[cold]
pub fn run_on(key: &str, value: &str, sequel: &str) -> Error {
    if value.starts_with('[') && value.ends_with(['[', ',']) {
        return json();
    }
    if is_block_sign(value) {
        return block_string(key, value, &[sequel]);
    }
    let lines = [value.trim_start_matches('"'), sequel.trim_end_matches('"')];
    error!(Syntax, "a string runs over several lines").with_hint(one_line(key, &lines))
}

/// Text below a key that has no header, for a target that is no array.
#[cold]
pub fn text_below_key(key: &str, lines: &[&str]) -> Error {
    let hint =
        format!("{}, or give a list a header such as `{}[2]:`", one_line(key, lines), Excerpt(key));
    error!(Syntax, "text stands on the lines below its key").with_hint(hint)
}

fn one_line(key: &str, lines: &[&str]) -> String {
    let escaped =
        |line: &&str| format!("{}", Excerpt(line)).replace('\\', "\\\\").replace('"', "\\\"");
    let string = Vec::from_iter(lines.iter().map(escaped)).join("\\n");
    let key = if key.is_empty() { String::new() } else { format!("{}: ", Excerpt(key)) };
    format!("put it in quotes on one line, with `\\n` for each line break: `{key}\"{string}\"`")
}

/// The key and value of a line that ends in a string with no closing quote.
pub fn bare_string(content: &str) -> Option<(&str, &str)> {
    let entry = if is_item(content) { content[1..].trim_start() } else { content };
    let (key, value) = match first_colon(entry, Span::new(0, entry.len())) {
        Some(colon) => (&entry[..colon], entry[colon + 1..].trim_start()),
        None => ("", entry),
    };
    let is_closed = value.len() > 1 && value.starts_with('"') && value.ends_with('"');
    let is_string = !is_closed && !is_literal(value) && !matches!(value, "" | "[]");
    (is_string && !key.ends_with([']', '}'])).then_some((key, value))
}

/// Whether a bare token is a number, a bool or null.
pub fn is_literal(token: &str) -> bool {
    matches!(token, "true" | "false" | "null") || Numeral::parse_json(token).is_some()
}

//! Turns an error of `serde_json` into a [`Fault`]. Where the text has syntax from another language, such
//! as a comment or Python's `None`, the fault names it and says what to write.

use std::ops::Range;

use serde::de::IgnoredAny;

use crate::report::failure::{Fault, floor_boundary};

pub fn fault(file: &str, error: &serde_json::Error, text: &str) -> Fault {
    // `serde_json` puts the position in its message, and counts columns in bytes.
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = floor_boundary(text, line_start + error.column().saturating_sub(1));
    if text.trim_ascii().is_empty() {
        let hint = "JSON needs a value, such as `{}` or `[]`";
        return Fault::new(file, "the input is empty".into()).with_hint(hint);
    }

    if let Some(span) = lone_surrogate(text, at).filter(|_| error.is_syntax()) {
        let message = format!("`{}` is a lone surrogate: half of a character", &text[span.clone()]);
        let hint =
            "a string may have been cut inside an emoji: add the other half, or remove this one";
        return Fault::at(file, message, text, span).with_hint(hint);
    }

    let is_between_tokens = error.is_syntax()
        && ["expected", "key must", "trailing", "invalid number"]
            .iter()
            .any(|start| message.starts_with(start));
    let start = text[..at].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '-').len();
    let places = [start, at].into_iter().filter(|_| is_between_tokens);
    match places.filter_map(|at| Some((at, common_mistake(text, at, message)?))).next() {
        Some((at, (cause, hint))) => Fault::at(file, cause, text, at..at).with_hint(hint),
        None => Fault::at(file, message.into(), text, at..at),
    }
}

/// The first `\u` escape that starts before the offset `end` and is half of a surrogate pair on its own.
fn lone_surrogate(text: &str, end: usize) -> Option<Range<usize>> {
    const LENGTH: usize = r"\uD83D".len();
    let code_at =
        |at: usize| u16::from_str_radix(text.get(at..at + LENGTH)?.strip_prefix(r"\u")?, 16).ok();
    let mut at = 0;
    loop {
        at += text.as_bytes().get(at..end)?.iter().position(|&byte| byte == b'\\')?;
        at += match (code_at(at), code_at(at + LENGTH)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * LENGTH,
            (Some(0xD800..=0xDFFF), _) => return Some(at..at + LENGTH),
            _ => 2,
        };
    }
}

/// A message and a hint, if the text at the offset `at` is a common mistake. `message` is `serde_json`'s
/// own.
fn common_mistake(text: &str, at: usize, message: &str) -> Option<(String, String)> {
    let (before, rest) = text.split_at(at);
    let word = rest.split(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').next()?;
    let is_first = before.trim_ascii().is_empty();
    let lacks = |what: &str, hint: &str| Some((format!("JSON has no {what}"), hint.into()));
    let explains = |hint: &str| Some((message.into(), hint.into()));
    if rest.starts_with("```") || is_first && rest.contains("\n```") {
        return lacks("code fences", "keep only what stands between the lines of backticks");
    }
    if ["//", "/*", "#"].iter().any(|opener| rest.starts_with(opener)) {
        return lacks("comments", "remove the comment");
    }
    if rest.starts_with('\'') {
        return lacks("single quotes", "write strings in double quotes");
    }
    if rest.starts_with(['“', '”', '‘', '’']) {
        return lacks("curly quotes", "write `\"`");
    }
    if is_first && rest.starts_with(',') {
        return explains("no comma stands between whole values");
    }
    if !word.is_empty() && message.starts_with("key must") {
        return explains("write keys in double quotes");
    }
    match (word.trim_start_matches('-'), message) {
        ("NaN" | "nan" | "Infinity" | "inf" | "undefined", _) => {
            lacks(&format!("`{word}`"), "write `null`, or a string")
        }
        ("None", _) => lacks("`None`", "that is Python: write `null`, or use `json.dumps`"),
        ("True" | "False", _) => lacks(
            &format!("`{word}`"),
            &format!("that is Python: write `{}`, or use `json.dumps`", word.to_lowercase()),
        ),
        (_, "trailing comma") => explains("remove the comma before it"),
        (_, "trailing characters") if starts_value(before, rest) => {
            explains("the input has several values, as JSON Lines does: pass --from jsonl")
        }
        _ => None,
    }
}

/// Whether `rest` starts another JSON value, and does not just continue a word or number at the end of
/// `before`.
fn starts_value(before: &str, rest: &str) -> bool {
    let mut values = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
    !before.ends_with(|c: char| c.is_ascii_alphanumeric())
        && (rest.starts_with("{\"") || matches!(values.next(), Some(Ok(_))))
}

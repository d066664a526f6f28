//! What shows that a person typed a document.
//!
//! Almost any line of HELML is what a writer would give for some odd value. Such a line is suspect
//! only in a document that no writer wrote.

use super::BACKTICK;
use super::line::{Controls, Line, Lines, split_postfix, trim};
use crate::common::scan::Span;

pub const LIST_ITEM: &str = "a list item is `:--: value`, with one leading colon for each level";

/// `port` in a key such as `port = 80`.
pub fn assigned_name(key: &str) -> Option<&str> {
    let name = key.split_once('=')?.0.trim_end_matches(' ');
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    is_name.then_some(name)
}

/// Whether a key on a line of its own, with nothing below it, would pass for a slip.
pub fn misleads_when_bare(key: &str) -> bool {
    key == BACKTICK || assigned_name(key).is_some()
}

#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// Whether some line has a layout or spelling that no writer gives it.
    pub is_typed: bool,
    /// Whether it has several lines, not counting those that end at `~`.
    pub has_line_breaks: bool,
    pub comments: usize,
}

impl Habits {
    pub fn of(text: &str) -> Self {
        let (body, controls) = split_postfix(text).unwrap_or((Span::default(), Controls::USUAL));
        let content = body.of(text).trim_end_matches(['\n', '\r']);
        let has_line_breaks = content.trim().contains(['\n', '\r']);
        let is_typed = has_line_breaks && content.contains('~');
        let mut habits = Self { is_typed, has_line_breaks, comments: 0 };
        let mut lines = Lines::new(text, body.until(body.start + content.len()));
        while let Some(raw) = lines.next() {
            let Some(line) = Line::parse(text, raw, controls) else {
                habits.comments += usize::from(!trim(text, raw).is_empty());
                habits.is_typed = true;
                continue;
            };
            habits.is_typed |= !is_as_written(text, raw, line);
            if line.value.is_some_and(|value| value.of(text) == BACKTICK) {
                lines.closing_backtick();
            }
        }
        habits
    }
}

fn is_as_written(text: &str, raw: Span, line: Line) -> bool {
    let content = trim(text, raw);
    let indentation = raw.until(content.start).of(text);
    let is_indented_well = indentation.is_empty()
        || indentation.len() == 2 * line.level && indentation.bytes().all(|byte| byte == b' ');
    let has_written_value = match line.value.map_or(&b""[..], |value| value.bytes(text)) {
        [] | b"`" | [b'\'' | b'"' | b'-', ..] => true,
        [b' ', b' ', token @ ..] => {
            matches!(token, b"T" | b"F" | b"N" | b"NAN" | b"INF" | b"NIF")
                || token.iter().all(|byte| b"0123456789-.".contains(byte))
        }
        [first, ..] => *first == b' ',
    };
    // JSON's `{"a":"b"}` has a value that opens a quote and does not close it.
    let is_unclosed = |value: Span| matches!(value.bytes(text), [b'"', .., last] if *last != b'"');
    is_indented_well
        && has_written_value
        && !line.value.is_some_and(is_unclosed)
        && content.end == raw.end
        && trim(text, line.key) == line.key
}

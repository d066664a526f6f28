//! Tells from a document's text whether a person wrote it.
//!
//! Almost any line of HELML is what a serializer would write for some odd value: `a: 1 # note` is the
//! string `1 # note`. So such a line counts as a mistake only if the document has something that no
//! serializer writes, such as a comment or a blank line.

use super::BACKTICK;
use super::line::{Controls, Line, Lines, split_postfix, trim};
use crate::common::scan::Span;

/// The hint for a list item in the wrong form.
pub const LIST_ITEM: &str = "a list item is `:--: value`, with one leading colon for each level";

/// The name before the `=` in a key that looks like an assignment: `port` for the key `port = 80`.
pub fn assigned_name(key: &str) -> Option<&str> {
    let name = key.split_once('=')?.0.trim_end_matches(' ');
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    is_name.then_some(name)
}

/// Whether a key that is alone on its line, as that of an empty list is, would look like a mistake.
/// `port=80` and a lone backtick do.
pub fn misleads_when_bare(key: &str) -> bool {
    key == BACKTICK || assigned_name(key).is_some()
}

/// The signs in a document that a person wrote it.
#[derive(Clone, Copy, Default)]
pub struct Authorship {
    /// Whether some line has a layout or syntax that no serializer gives it.
    pub is_hand_written: bool,
    /// Whether LF or CR separates some of the document's lines. The one-line layout has only `~`.
    pub has_line_breaks: bool,
    /// The number of comment lines.
    pub comments: usize,
}

impl Authorship {
    pub fn of(text: &str) -> Self {
        let (body, controls) = split_postfix(text).unwrap_or((Span::default(), Controls::USUAL));
        let content = body.of(text).trim_end_matches(['\n', '\r']);
        let has_line_breaks = content.trim().contains(['\n', '\r']);
        let is_hand_written = has_line_breaks && content.contains('~');
        let mut authorship = Self { is_hand_written, has_line_breaks, comments: 0 };
        let mut lines = Lines::new(text, body.until(body.start + content.len()));
        while let Some(raw) = lines.next() {
            let Some(line) = Line::parse(text, raw, controls) else {
                authorship.comments += usize::from(!trim(text, raw).is_empty());
                authorship.is_hand_written = true;
                continue;
            };
            authorship.is_hand_written |= !is_serializer_output(text, raw, line);
            if line.value.is_some_and(|value| value.of(text) == BACKTICK) {
                lines.closing_backtick();
            }
        }
        authorship
    }
}

/// Whether a serializer could have written this line. `raw` is the line with any white space around it.
fn is_serializer_output(text: &str, raw: Span, line: Line) -> bool {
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

//! Splits a document into lines, and a line into its level, key and value, all as spans of the text.
//!
//! `::port: 80` has the level 2, the key `port`, and a value that starts at the space.

use super::{BACKTICK, NEXT_NUMBER};
use crate::common::input::bom_len;
use crate::common::scan::{Span, byte_at, find, is_js_space, skip_run};
use crate::error::{Result, error};

/// The characters that act as the colon and the space, which the specification calls `LevelChar` and
/// `SpaceChar`. A postfix can name others.
#[derive(Clone, Copy, PartialEq)]
pub struct Controls {
    pub level: u8,
    pub space: u8,
}

impl Controls {
    pub const USUAL: Self = Self { level: b':', space: b' ' };
}

/// Returns the document's body and its control characters. A postfix such as `~#.=~` ends the body, and
/// names `.` and `=` in place of the colon and the space.
pub fn split_postfix(text: &str) -> Result<(Span, Controls)> {
    let body = Span::new(bom_len(text), text.len());
    for at in memchr::memchr_iter(b'~', text.as_bytes()) {
        let Some(rest) = text[at..].strip_prefix("~#") else { continue };
        let mut characters = rest.chars();
        let [Some(level), Some(space), Some('~')] = [(); 3].map(|()| characters.next()) else {
            continue;
        };
        if [level, space].iter().any(|control| matches!(control, '\r' | '\n')) {
            continue;
        }
        if !level.is_ascii() || !space.is_ascii() {
            let error = error!(Unsupported, "a postfix must name two ASCII characters");
            return Err(error.at(at..text.len() - characters.as_str().len()));
        }
        return Ok((body.until(at), Controls { level: level as u8, space: space as u8 }));
    }
    Ok((body, Controls::USUAL))
}

/// The lines of a span. Each ends at LF, CRLF, CR or `~`.
pub struct Lines<'a> {
    text: &'a str,
    /// The text that is still to be split. After the last line, its `start` is greater than its `end`.
    rest: Span,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text, rest: span }
    }

    /// Skips the lines of a multi-line value, and returns the line with its closing backtick.
    pub fn closing_backtick(&mut self) -> Option<Span> {
        let text = self.text;
        self.find(|&line| trim(text, line).of(text) == BACKTICK)
    }
}

impl Iterator for Lines<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        if self.rest.start > self.rest.end {
            return None;
        }
        let line = self.rest.until(find(self.text, self.rest, *b"\n~\r"));
        let is_crlf =
            byte_at(self.text, line.end) == b'\r' && byte_at(self.text, line.end + 1) == b'\n';
        self.rest.start = line.end + 1 + usize::from(is_crlf);
        Some(line)
    }
}

/// Drops white space of any kind from both ends.
#[inline]
pub fn trim(text: &str, span: Span) -> Span {
    if has_visible_edges(text, span) { span } else { trim_any(text, span) }
}

#[inline]
fn has_visible_edges(text: &str, span: Span) -> bool {
    !span.is_empty()
        && byte_at(text, span.start).is_ascii_graphic()
        && byte_at(text, span.end - 1).is_ascii_graphic()
}

/// Marks the two usual forms of a key, which need no trimming or decoding.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyForm {
    /// The key is exactly the text of its span, as in `port`.
    Plain,
    /// Exactly `--`.
    NextNumber,
    /// A key that may be in Base64, be a special key such as `-+`, or have white space around it.
    Other,
}

impl KeyForm {
    #[inline]
    pub fn of(text: &str, key: Span) -> Self {
        match byte_at(text, key.start) {
            b'-' if key.bytes(text) == NEXT_NUMBER.as_bytes() => Self::NextNumber,
            b'-' | b'<' | b'>' => Self::Other,
            _ if has_visible_edges(text, key) => Self::Plain,
            _ => Self::Other,
        }
    }
}

fn trim_any(text: &str, span: Span) -> Span {
    let rest = span.trim_start_spaces(text).of(text).trim_start_matches(is_js_space);
    let start = span.end - rest.len();
    Span::new(start, start + rest.trim_end_matches(is_js_space).len())
}

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
pub struct Line {
    /// The number of leading colons.
    pub level: usize,
    /// The text between the leading colons and the divider, with any white space around the key.
    pub key: Span,
    /// What follows the divider, if the line has one.
    pub value: Option<Span>,
}

impl Line {
    /// Returns `None` for a blank line or a comment.
    #[inline]
    pub fn parse(text: &str, line: Span, controls: Controls) -> Option<Self> {
        let line = trim(text, line);
        let first = byte_at(text, line.start);
        if line.is_empty() || first == b'#' || first == b'/' && line.bytes(text).starts_with(b"//")
        {
            return None;
        }
        let rest = line.from(skip_run(text, line.start, controls.level).min(line.end));
        let divider = find(text, rest, [controls.level]);
        Some(Self {
            level: rest.start - line.start,
            key: rest.until(divider),
            value: (divider < rest.end).then(|| rest.from(divider + 1)),
        })
    }
}

//! Line preparation (§12) and classification (§5.2).

use crate::common::scan::{Span, closing_quote, find, find_unquoted, skip_run};
use crate::toon::Spec;

/// A line without its line end and trailing spaces, split after its indentation.
#[derive(Clone, Copy)]
pub struct Indented {
    pub spaces: usize,
    pub tabs: usize,
    pub content: Span,
}

impl Indented {
    #[inline]
    pub fn new(text: &str, mut line: Span) -> Self {
        if line.bytes(text).ends_with(b"\r") {
            line.end -= 1;
        }
        let start = skip_run(text, line.start, b' ');
        let content = line.from(start).trim_end_spaces(text);
        let indented = Self { spaces: start - line.start, tabs: 0, content };
        if content.bytes(text).starts_with(b"\t") { indented.past_tabs(text) } else { indented }
    }

    #[cold]
    fn past_tabs(mut self, text: &str) -> Self {
        for byte in self.content.bytes(text) {
            match byte {
                b' ' => self.spaces += 1,
                b'\t' => self.tabs += 1,
                _ => break,
            }
            self.content.start += 1;
        }
        self
    }

    #[inline]
    pub fn is_comment(self, text: &str) -> bool {
        self.content.bytes(text).starts_with(b"#") && self.tabs == 0
    }
}

/// The classes of a line that do not depend on its scope.
#[derive(Clone, Copy)]
pub enum Class {
    Header { bracket: usize },
    KeyValue { colon: usize },
    Scalar,
}

#[inline]
pub fn classify(text: &str, content: Span, spec: Spec) -> Class {
    let at = find_unquoted(text, content, *b":[\"");
    let rest = content.from(at);
    match rest.bytes(text) {
        [b':', ..] => Class::KeyValue { colon: at },
        [b'[', ..] => match first_colon(text, rest) {
            Some(_) if spec.has_v4_syntax() || resembles_header(text, rest) => {
                Class::Header { bracket: at }
            }
            Some(colon) => Class::KeyValue { colon },
            None => Class::Scalar,
        },
        _ => Class::Scalar,
    }
}

/// Before version 4, brackets that are no header are part of the key, as in `grid[x][y]: 1`. A
/// botched length such as `[+2]:` still counts as a header, so that it is an error.
fn resembles_header(text: &str, brackets: Span) -> bool {
    let close = find(text, brackets, *b"]");
    let inside = Span::new(brackets.start + 1, close).trim_start_spaces(text);
    let has_length = matches!(inside.bytes(text), [b'0'..=b'9' | b'#' | b'+' | b'-', ..]);
    match brackets.from(brackets.end.min(close + 1)).trim_start_spaces(text).bytes(text) {
        [b'{', ..] => true,
        [] | [b':', ..] => has_length,
        _ => false,
    }
}

#[inline]
pub fn first_colon(text: &str, content: Span) -> Option<usize> {
    Some(find_unquoted(text, content, *b":\"")).filter(|&at| at < content.end)
}

/// Whether a quote is still open at the end of the line, and so hides any syntax after it.
pub fn has_open_quote(text: &str, mut content: Span) -> bool {
    loop {
        let open = find(text, content, *b"\"");
        if open == content.end {
            return false;
        }
        let Some(close) = closing_quote(text, content.from(open + 1)) else { return true };
        content.start = close + 1;
    }
}

/// What follows the hyphen of a list-item line.
#[inline]
pub fn list_item(text: &str, content: Span) -> Option<Span> {
    match content.bytes(text) {
        [b'-'] | [b'-', b' ', ..] => Some(content.from(content.start + 1).trim_start_spaces(text)),
        _ => None,
    }
}

/// A line at row depth is a row unless a colon comes before its first delimiter (§9.3).
#[inline]
pub fn is_row(text: &str, content: Span, delimiter: u8) -> bool {
    let at = find_unquoted(text, content, [delimiter, b':', b'"']);
    !content.from(at).bytes(text).starts_with(b":")
}

/// The tokens of an inline array or a row (§11.2).
#[derive(Clone, Copy, Default)]
pub struct Cells {
    /// Starts past its end once the last token is taken.
    rest: Span,
    delimiter: u8,
}

impl Cells {
    /// Text that is empty has no tokens.
    #[inline]
    pub fn new(content: Span, delimiter: u8) -> Self {
        Self { rest: content.from(content.start + usize::from(content.is_empty())), delimiter }
    }

    #[inline]
    pub fn next(&mut self, text: &str) -> Option<Span> {
        if self.rest.start > self.rest.end {
            return None;
        }
        let end = find_unquoted(text, self.rest, [self.delimiter, b'"']);
        let cell = self.rest.until(end);
        self.rest.start = end + 1;
        Some(cell.trim_spaces(text))
    }

    /// The tokens that are still to come and their delimiter, if there are any.
    #[inline]
    pub fn rest(self) -> Option<(Span, u8)> {
        (self.rest.start <= self.rest.end).then_some((self.rest, self.delimiter))
    }

    #[inline]
    pub fn skip_to(&mut self, start: usize) {
        self.rest.start = start;
    }

    pub fn count(mut self, text: &str) -> usize {
        core::iter::from_fn(|| self.next(text)).count()
    }
}

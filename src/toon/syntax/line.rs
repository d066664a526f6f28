//! Takes one line apart: its indentation (§12), its class (§5.2), its list hyphen and its cells (§11.2).
//! The results are spans and offsets in the given text.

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

    /// Moves the tabs and spaces at the start of `content` into the indentation.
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

/// What a line is, as far as that shows without the lines around it.
#[derive(Clone, Copy)]
pub enum Class {
    /// `tags[2]: a,b`, with the offset of `[`.
    Header { bracket: usize },
    /// `name: Ada` or `name:`, with the offset of the colon.
    KeyValue { colon: usize },
    /// A line with no colon outside quotes.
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

/// Whether brackets are meant as a header, in a version before 4. There, other brackets are part of the
/// key, as in `grid[x][y]: 1`. A malformed length such as `[+2]:` still counts as a header, so that it is
/// an error.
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

/// The offset of the first colon outside quotes.
#[inline]
pub fn first_colon(text: &str, content: Span) -> Option<usize> {
    let at = find_unquoted(text, content, *b":\"");
    (at < content.end).then_some(at)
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

/// The text after the hyphen of a line such as `- a`, or `None` if the line is not a list item.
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
    /// The text of the tokens still to come. Once the last one is taken, its start is past its end.
    rest: Span,
    delimiter: u8,
}

impl Cells {
    /// The tokens of `content`. Empty text has none, rather than one empty token.
    #[inline]
    pub fn new(content: Span, delimiter: u8) -> Self {
        Self { rest: content.from(content.start + usize::from(content.is_empty())), delimiter }
    }

    /// The next token, without the spaces around it.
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

    /// Goes on at `start`, for a caller that has taken a token by itself.
    #[inline]
    pub fn skip_to(&mut self, start: usize) {
        self.rest.start = start;
    }

    pub fn count(mut self, text: &str) -> usize {
        core::iter::from_fn(|| self.next(text)).count()
    }
}

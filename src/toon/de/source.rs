//! The trait [`Source`], which supplies the parser with lines, and its implementation for a string.

use super::Line;
use crate::Result;
use crate::common::de::Text;
use crate::common::input::bom_len;
use crate::common::scan::{Span, line_end};
use crate::error::Error;

/// A document's lines. A *span* is a range of [`text`](Self::text), and an *offset* counts from
/// the start of the document.
pub trait Source<'de> {
    /// Whether the parser goes on after a fault that has a recovery, even in strict mode.
    const IS_AUDITED: bool = false;
    /// Whether the whole document is in memory, so that a span stays valid after later lines are taken.
    const IS_WHOLE: bool = true;

    /// The part of the document that is in memory, which includes the last line taken.
    fn text(&self) -> &str;
    /// The offset at which [`text`](Self::text) starts.
    fn base(&self) -> usize;
    /// The text of `span`, borrowed for `'de` if the source keeps it that long.
    fn lend(&self, span: Span) -> Text<'de, '_>;
    /// Takes a line, without its line feed.
    fn next_line(&mut self) -> Result<Option<Span>>;
    /// Looks ahead without taking a line. Returns the offset of the next line, and the bytes from there
    /// on. A stream gives only a limited number of them.
    fn ahead(&mut self) -> Result<(usize, &[u8])>;

    /// Keeps the last line in a numbered slot, for errors that are found later.
    fn remember(&mut self, _slot: usize) {}
    /// Makes a remembered line the current text again. It is for use after the input has ended.
    fn recall(&mut self, _slot: usize) {}
    /// Points `error` at the text from `offset` to the end of its line. That line must be the last one
    /// taken or a remembered one.
    fn point_at_line(&self, error: Error, offset: usize) -> Error;
    /// Works out the line and column of `error` from its span.
    fn locate(&self, error: Error) -> Error;
    /// Whether the last line taken, which starts at `start` in `text`, is the first to start with a space.
    fn is_first_indented(&self, start: usize) -> bool;

    /// Receives a fault that the parser could recover from. `Ok` lets the parser go on, and `Err` stops
    /// it.
    fn note_fault(&mut self, fault: Error) -> Result<()> {
        Err(fault)
    }
    /// Lets an audit move a line to the depth where it belongs. `is_uneven` says that the line's
    /// indentation is not a whole number of levels, which has been reported already.
    fn correct_depth(&mut self, _line: &mut Line, _is_uneven: bool) {}

    /// The offset of the next line, which the caller may set to jump. It is `None` if the source cannot
    /// jump.
    fn cursor(&mut self) -> Option<&mut usize> {
        None
    }
}

/// A document that is in memory.
pub struct Whole<'de> {
    pub(super) text: &'de str,
    /// The offset of the next line.
    pub(super) cursor: usize,
}

impl<'de> Whole<'de> {
    #[inline]
    pub fn new(text: &'de str) -> Self {
        Self { text, cursor: bom_len(text) }
    }
}

impl<'de> Source<'de> for Whole<'de> {
    #[inline]
    fn text(&self) -> &str {
        self.text
    }

    #[inline]
    fn base(&self) -> usize {
        0
    }

    #[inline]
    fn lend(&self, span: Span) -> Text<'de, '_> {
        Text::Borrowed(span.of(self.text))
    }

    #[inline]
    fn next_line(&mut self) -> Result<Option<Span>> {
        if self.cursor >= self.text.len() {
            return Ok(None);
        }
        let line = Span::new(self.cursor, line_end(self.text, self.cursor));
        self.cursor = line.end + 1;
        Ok(Some(line))
    }

    fn ahead(&mut self) -> Result<(usize, &[u8])> {
        Ok((self.cursor, self.text.as_bytes().get(self.cursor..).unwrap_or_default()))
    }

    fn point_at_line(&self, error: Error, offset: usize) -> Error {
        error.at(Span::rest_of_line(self.text, offset))
    }

    fn locate(&self, error: Error) -> Error {
        error.located_in(self.text)
    }

    fn is_first_indented(&self, start: usize) -> bool {
        !self.text[..start].rsplit('\n').any(|line| line.starts_with(' '))
    }

    fn cursor(&mut self) -> Option<&mut usize> {
        Some(&mut self.cursor)
    }
}

/// The string that `token::content` returned as `content`: a span of the source, or else `scratch`.
#[inline]
pub(super) fn lend<'de, 'a>(
    source: &'a impl Source<'de>,
    scratch: &'a str,
    content: Option<Span>,
) -> Text<'de, 'a> {
    match content {
        Some(span) => source.lend(span),
        None => Text::Transient(scratch),
    }
}

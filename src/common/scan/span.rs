//! [`Span`], the start and end offsets of a piece of the input, with methods to cut and trim it.

use core::ops::Range;

use super::{byte_at, line_end};

/// A range of bytes in the input. Unlike `Range`, it is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The span from `start` to the end of its line, without trailing ASCII white space.
    pub fn rest_of_line(text: &str, start: usize) -> Self {
        let line = &text.as_bytes()[start..line_end(text, start)];
        Self::new(start, start + line.trim_ascii_end().len())
    }

    #[inline]
    pub fn len(self) -> usize {
        self.end - self.start
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The part of `text` that this span covers.
    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    #[inline]
    pub fn bytes(self, text: &str) -> &[u8] {
        &text.as_bytes()[self.start..self.end]
    }

    /// The part from `start` on.
    #[inline]
    pub fn from(self, start: usize) -> Self {
        Self { start, ..self }
    }

    /// The part before `end`.
    #[inline]
    pub fn until(self, end: usize) -> Self {
        Self { end, ..self }
    }

    #[inline]
    pub fn trim_start_spaces(mut self, text: &str) -> Self {
        while byte_at(text, self.start) == b' ' && self.start < self.end {
            self.start += 1;
        }
        self
    }

    #[inline]
    pub fn trim_end_spaces(mut self, text: &str) -> Self {
        while self.start < self.end && byte_at(text, self.end - 1) == b' ' {
            self.end -= 1;
        }
        self
    }

    #[inline]
    pub fn trim_spaces(self, text: &str) -> Self {
        self.trim_start_spaces(text).trim_end_spaces(text)
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

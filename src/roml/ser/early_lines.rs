//! A record of the first scalar lines of a document, kept until its first prime.
//!
//! The first prime adds a tag to the header. That moves every line down by one, and a line's style depends on
//! whether its number is odd: `name="Ada"` on line 1 becomes `name=Ada` on line 2. With this record, those
//! lines are written again without being parsed. If the prime comes later than the record reaches, the
//! lines are read back from the text instead.

use alloc::vec::Vec;
use core::mem;

use super::Writer;
use super::key::Key;
use super::line::{Label, Marker, Number, Scalar};
use crate::common::scan::Span;

/// The most lines that are recorded.
const MAX_LINES: usize = 64;

#[derive(Clone, Copy)]
pub struct EarlyLine {
    /// The line in the output, without its indentation.
    text: Span,
    key: Span,
    /// Where a number's digits or a string's content stands.
    content: Span,
    line_number: usize,
    label: Label,
    /// The value, with its digits or content left out.
    scalar: Scalar<'static>,
}

impl Writer {
    /// Writes the pending key and a scalar that gets no `!`, and records the line. If the record is
    /// full or the string has escapes, it drops the whole record instead.
    #[inline(never)]
    pub(super) fn push_early_entry(&mut self, scalar: Scalar) {
        let start = self.out.len();
        let key_len = match self.key.kind {
            Key::Field(name) => name.len(),
            Key::Index(index) => "\"[0]\"".len() + index.max(1).ilog10() as usize,
            Key::Copied => self.key.copy.len(),
        };
        let layout = self.push_entry(scalar, Marker::None);
        let is_escaped =
            matches!(scalar, Scalar::Text(text) if layout.is_quoted && text.has_escapes());
        let Some(lines) =
            self.early_lines.as_mut().filter(|lines| lines.len() < MAX_LINES && !is_escaped)
        else {
            self.early_lines = None;
            return;
        };
        let [prefix, _, suffix] = layout.style.affixes();
        let (text, key_start) = (Span::new(start, self.out.len()), start + prefix.len());
        let content_end = text.end - suffix.len() - usize::from(layout.is_quoted);
        if lines.is_empty() {
            *lines = Vec::with_capacity(16);
        }
        lines.push(EarlyLine {
            text,
            key: Span::new(key_start, key_start + key_len),
            content: Span::new(content_end - scalar.content().len(), content_end),
            line_number: self.line_number - 1,
            label: self.label,
            scalar: scalar.with_content(""),
        });
    }

    /// Appends `text`, which was cut from the output at `start`. Each of the recorded `lines` is
    /// written in the style for a line number that is one higher. `marks` are the old offsets at which
    /// to insert a `!`, in ascending order.
    pub(super) fn restyle_recorded_lines(
        &mut self,
        lines: &[EarlyLine],
        text: &str,
        start: usize,
        marks: &[usize],
    ) {
        let old = |span: Span| &text[span.start - start..span.end - start];
        let (mut marks, mut copied) = (marks.iter().copied().peekable(), start);
        for line in lines.iter().map(Some).chain([None]) {
            let next = line.map_or(start + text.len(), |line| line.text.start);
            while let Some(mark) = marks.next_if(|&mark| mark <= next) {
                self.out.extend([old(Span::new(mem::replace(&mut copied, mark), mark)), "!"]);
            }
            self.out.push_str(old(Span::new(copied, next)));
            let Some(line) = line else { break };
            copied = line.text.end;
            self.key.reset().push_str(old(line.key));
            (self.label, self.line_number) = (line.label, line.line_number + 1);
            self.push_entry(line.scalar.with_content(old(line.content)), Marker::None);
        }
    }
}

impl<'a> Scalar<'a> {
    fn content(self) -> &'a str {
        match self {
            Self::Null | Self::Bool(_) => "",
            Self::Number(number) => number.digits,
            Self::Text(text) => text.text,
        }
    }

    /// The same value, with its digits or content taken from another place.
    fn with_content(self, content: &str) -> Scalar<'_> {
        match self {
            Self::Null => Scalar::Null,
            Self::Bool(value) => Scalar::Bool(value),
            Self::Number(number) => Scalar::Number(Number {
                digits: content,
                is_prime: number.is_prime,
                is_wide: number.is_wide,
            }),
            Self::Text(text) => Scalar::Text(text.moved_to(content)),
        }
    }
}

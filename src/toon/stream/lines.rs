//! A [`Source`] that takes its lines from a [`BufRead`] and checks their length and encoding. It holds
//! the current line, and copies of the few earlier lines that a later error may point at.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;
use std::io::{self, BufRead, ErrorKind, Read};

use crate::common::de::Text;
use crate::common::input::{BOM, SNIFFED_BYTES, not_utf8, reject_utf16};
use crate::common::limits::too_long;
use crate::common::scan::Span;
use crate::error::{Error, Locator, Position, Result};
use crate::toon::de::Source;

pub struct Lines<R> {
    /// Bytes that `ahead` has taken from the reader. Lines come from here first.
    lookahead: VecDeque<u8>,
    reader: R,
    max_bytes: usize,
    /// The offset of the next line.
    consumed: usize,
    current: Line,
    /// How many lines so far start with a space.
    indented: usize,
    /// Copies of earlier lines, by the slot that the parser gave to `remember`.
    remembered: Vec<Line>,
}

#[derive(Default)]
struct Line {
    text: String,
    offset: usize,
    /// The line's number, counted from 1. A slot that holds no line yet has 0.
    number: usize,
}

impl Line {
    fn copy_from(&mut self, other: &Self) {
        self.text.clone_from(&other.text);
        (self.offset, self.number) = (other.offset, other.number);
    }

    fn holds(&self, offset: usize) -> bool {
        self.number > 0 && (self.offset..=self.offset + self.text.len()).contains(&offset)
    }

    /// Gives an error whose span is relative to this line its offset, line and column in the document.
    fn locate(&self, error: Error) -> Error {
        let column = |at| Locator::without_bom(&self.text).locate(at).column;
        error.located_after(self.offset, |at| Position {
            line: self.number.max(1),
            column: column(at),
        })
    }
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R, max_bytes: usize) -> Self {
        Self {
            lookahead: VecDeque::new(),
            reader,
            max_bytes,
            consumed: 0,
            current: Line::default(),
            indented: 0,
            remembered: Vec::new(),
        }
    }

    pub fn line_number(&self) -> usize {
        self.current.number
    }

    /// Refuses UTF-16 and UTF-32, and removes a byte order mark from `bytes`. If the line is too short to
    /// show the encoding, the reader's next bytes are looked at too.
    fn take_first_line(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        match SNIFFED_BYTES.checked_sub(bytes.len()) {
            Some(missing @ 1..) => {
                let ahead = match self.reader.fill_buf() {
                    Err(error) if error.kind() == ErrorKind::Interrupted => &[],
                    ahead => ahead?,
                };
                let ahead = ahead.iter().take(missing);
                reject_utf16(&bytes.iter().chain(ahead).copied().collect::<Vec<_>>())?;
            }
            _ => reject_utf16(bytes)?,
        }
        if bytes.starts_with(BOM.as_bytes()) {
            bytes.drain(..BOM.len());
            self.current.offset = BOM.len();
        }
        Ok(())
    }
}

impl<R: BufRead> Source<'static> for Lines<R> {
    const IS_WHOLE: bool = false;

    #[inline]
    fn text(&self) -> &str {
        &self.current.text
    }

    #[inline]
    fn base(&self) -> usize {
        self.current.offset
    }

    #[inline]
    fn lend(&self, span: Span) -> Text<'static, '_> {
        Text::Transient(span.of(self.text()))
    }

    fn next_line(&mut self) -> Result<Option<Span>> {
        let mut bytes = mem::take(&mut self.current.text).into_bytes();
        bytes.clear();
        self.current.offset = self.consumed;
        let limit = (self.max_bytes as u64).saturating_add((BOM.len() + "\r\n".len()) as u64);
        if (&mut self.lookahead)
            .chain(&mut self.reader)
            .take(limit)
            .read_until(b'\n', &mut bytes)?
            == 0
        {
            return Ok(None);
        }
        self.consumed = self.consumed.saturating_add(bytes.len());
        self.current.number += 1;
        if self.current.number == 1 {
            self.take_first_line(&mut bytes)?;
        }
        let length = bytes.len() - usize::from(bytes.ends_with(b"\n"));
        if length - usize::from(bytes.ends_with(b"\r\n")) > self.max_bytes {
            return Err(too_long("a line", self.max_bytes).at(0..0));
        }
        self.current.text = String::from_utf8(bytes).map_err(|failure| {
            let cause = failure.utf8_error();
            // The valid start of the line is kept, so that the error's column can be counted.
            self.current.text =
                String::from_utf8_lossy(&failure.as_bytes()[..cause.valid_up_to()]).into();
            not_utf8(failure.as_bytes(), cause)
        })?;
        self.current.text.truncate(length);
        self.indented += usize::from(self.current.text.starts_with(' '));
        Ok(Some(Span::new(0, length)))
    }

    fn ahead(&mut self) -> Result<(usize, &[u8])> {
        const WINDOW: usize = 1 << 20;
        let Self { lookahead, reader, consumed, .. } = self;
        io::copy(&mut reader.take(WINDOW.saturating_sub(lookahead.len()) as u64), lookahead)?;
        Ok((*consumed, lookahead.make_contiguous()))
    }

    #[inline]
    fn remember(&mut self, slot: usize) {
        if self.remembered.len() <= slot {
            self.remembered.resize_with(slot + 1, Line::default);
        }
        if self.remembered[slot].offset != self.current.offset || self.remembered[slot].number == 0
        {
            self.remembered[slot].copy_from(&self.current);
        }
    }

    fn recall(&mut self, slot: usize) {
        self.current.copy_from(&self.remembered[slot]);
    }

    fn point_at_line(&self, error: Error, offset: usize) -> Error {
        let line = self.remembered.iter().find(|line| line.holds(offset)).unwrap_or(&self.current);
        let start = offset.saturating_sub(line.offset).min(line.text.len());
        line.locate(error.at(Span::rest_of_line(&line.text, start)))
    }

    fn locate(&self, error: Error) -> Error {
        self.current.locate(error)
    }

    fn is_first_indented(&self, _start: usize) -> bool {
        self.indented == 1
    }
}

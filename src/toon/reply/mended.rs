//! The data of a reply as well-formed TOON, and the way back to the reply.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Result;
use crate::common::de::Text;
use crate::common::output::{SPACES, push_run};
use crate::common::scan::{Span, line_end};
use crate::error::Error;
use crate::toon::Delimiter;
use crate::toon::de::Source;

/// The text has an indent of 1, and 0 as every count.
pub struct Mended<'de> {
    pub reply: &'de str,
    pub text: String,
    pieces: Vec<Piece>,
    /// That of the first header, which a writer would have used throughout.
    pub delimiter: Option<Delimiter>,
    /// The offsets of the keys that have neither a value nor lines below them.
    pub empty_keys: Vec<usize>,
    /// The offsets of the keys that have text below them, which only an array can take.
    pub keys_above_text: Vec<usize>,
    /// The offsets of the lines that open the containers which may still grow, innermost first.
    pub growing: Vec<usize>,
}

/// A stretch of the text that reaches to the next one.
#[derive(Clone, Copy)]
struct Piece {
    start: usize,
    /// The offset in the reply that it is copied from, or stands for.
    origin: usize,
    is_copy: bool,
}

impl<'de> Mended<'de> {
    pub fn new(reply: &'de str, origin: usize) -> Self {
        Self {
            reply,
            text: String::new(),
            pieces: alloc::vec![Piece { start: 0, origin, is_copy: false }],
            delimiter: None,
            empty_keys: Vec::new(),
            keys_above_text: Vec::new(),
            growing: Vec::new(),
        }
    }

    pub fn copy(&mut self, span: Span) {
        self.pieces.push(Piece { start: self.text.len(), origin: span.start, is_copy: true });
        self.text.push_str(span.of(self.reply));
    }

    /// Adds text that stands for what is at `origin` in the reply.
    pub fn insert(&mut self, text: &str, origin: usize) {
        self.pieces.push(Piece { start: self.text.len(), origin, is_copy: false });
        self.text.push_str(text);
    }

    pub fn begin_line(&mut self, depth: usize) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        push_run(&mut self.text, SPACES, depth);
    }

    /// The offset of the line that holds `offset`.
    pub fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |feed| feed + 1)
    }

    fn piece_at(&self, offset: usize) -> Piece {
        self.pieces[self.pieces.partition_point(|piece| piece.start <= offset) - 1]
    }

    /// The part of the reply that a span of the text comes from.
    pub fn origin(&self, span: Range<usize>) -> Span {
        let origin = |offset: usize, piece: Piece| {
            let origin = piece.origin + if piece.is_copy { offset - piece.start } else { 0 };
            (0..=origin.min(self.reply.len()))
                .rfind(|&at| self.reply.is_char_boundary(at))
                .unwrap_or(0)
        };
        let start = origin(span.start, self.piece_at(span.start));
        let end = origin(span.end, self.piece_at(span.end.saturating_sub(1).max(span.start)));
        Span::new(start, end.max(start))
    }

    /// A string is lent from the reply itself if it stands there unchanged.
    pub fn lend(&self, span: Span) -> Text<'de, '_> {
        let text = span.of(&self.text);
        let original = self.origin(span.into()).of(self.reply);
        if original == text { Text::Borrowed(original) } else { Text::Transient(text) }
    }

    /// The lines before `end`, for the parser.
    pub fn lines(&self, end: usize) -> MendedLines<'_, 'de> {
        MendedLines { mended: self, text: &self.text[..end], cursor: 0 }
    }
}

pub struct MendedLines<'a, 'de> {
    mended: &'a Mended<'de>,
    text: &'a str,
    cursor: usize,
}

impl<'de> Source<'de> for MendedLines<'_, 'de> {
    fn text(&self) -> &str {
        self.text
    }

    fn base(&self) -> usize {
        0
    }

    fn lend(&self, span: Span) -> Text<'de, '_> {
        self.mended.lend(span)
    }

    fn next_line(&mut self) -> Result<Option<Span>> {
        let rest = (self.cursor < self.text.len()).then_some(self.cursor);
        let line = rest.map(|start| Span::new(start, line_end(self.text, start)));
        Ok(line.inspect(|line| self.cursor = line.end + 1))
    }

    fn ahead(&mut self) -> Result<(usize, &[u8])> {
        Ok((self.cursor, self.text.as_bytes().get(self.cursor..).unwrap_or_default()))
    }

    fn point_at_line(&self, error: Error, offset: usize) -> Error {
        error.at(Span::rest_of_line(self.text, offset))
    }

    fn locate(&self, error: Error) -> Error {
        error.moved(|span| self.mended.origin(span).into()).located_in(self.mended.reply)
    }

    fn cursor(&mut self) -> Option<&mut usize> {
        Some(&mut self.cursor)
    }
}

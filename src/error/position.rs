//! Turns a byte offset in a text into a line and column. Readers track only offsets, so lines are counted
//! only for an error or a warning or other remark about the text.

use core::fmt;

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Finds the positions of offsets in one text. It goes on from the last offset, so a series of ascending
/// offsets takes a single pass over the text.
pub(crate) struct Locator<'a> {
    text: &'a str,
    /// The offset that was located last, whose line and column are in `position`.
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    /// A locator for a whole input. A byte-order mark at its start does not count as a column.
    pub fn new(text: &'a str) -> Self {
        let content = text.strip_prefix('\u{feff}').unwrap_or(text);
        Self { offset: text.len() - content.len(), ..Self::without_bom(text) }
    }

    /// A locator for a text from the middle of an input, where U+FEFF is an ordinary character.
    pub fn without_bom(text: &'a str) -> Self {
        Self { text, offset: 0, position: Position { line: 1, column: 1 } }
    }

    pub fn locate(&mut self, offset: usize) -> Position {
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let offset = offset.clamp(self.offset, self.text.len());
        let mut passed = &self.text.as_bytes()[self.offset..offset];
        if let Some(last_break) = memchr::memrchr(b'\n', passed) {
            self.position.line += memchr::memchr_iter(b'\n', passed).count();
            self.position.column = 1;
            passed = &passed[last_break + 1..];
        }
        let starts_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        self.position.column += passed.iter().filter(starts_character).count();
        self.offset = offset;
        self.position
    }
}

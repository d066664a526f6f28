//! Fast paths to the next row of a table, such as `1,Ada,true`, and to the next cell of that row.

use alloc::borrow::Cow;

use super::starts_content;
use crate::common::de::Fast;
use crate::common::scan::{Blocks, Span, Window, byte_at};
use crate::toon::de::scope::Scope;
use crate::toon::de::table::Record;
use crate::toon::de::{Node, Parser, Whole};

impl<'de> Parser<'de, Whole<'de>> {
    /// Moves to the row's next column and returns its name, unless the name had escapes.
    #[inline(always)]
    pub(in crate::toon::de) fn try_column(&mut self, record: &mut Record) -> Fast<&'de str> {
        match self.table.next_name(record) {
            None => Fast::End,
            Some(&Cow::Borrowed(name)) => {
                self.next_column(record);
                Fast::Found(name)
            }
            Some(Cow::Owned(_)) => Fast::Unknown,
        }
    }

    /// Splits the row at `start` into its cells, and makes it the next value.
    #[inline(always)]
    pub(super) fn try_row(&mut self, scope: &mut Scope, start: usize) -> Option<()> {
        let text = self.source.text;
        if !starts_content(byte_at(text, start)) || self.shares_depth(scope) {
            return None;
        }
        let end = self.split_short_row(start).or_else(|| self.split_any_row(start))?;
        if !self.table.try_accept_row(Span::new(start, end), text.len(), self.options.max_expansion)
        {
            return None;
        }
        self.claim_line(scope, end);
        self.found(Node::Record { column: 0 }, start);
        Some(())
    }

    /// Finds all cells of a row at once, if the row fits in a window and has no quote and no colon. Returns
    /// the end of the row.
    #[inline(always)]
    fn split_short_row(&mut self, start: usize) -> Option<usize> {
        let (window, delimiter) =
            (Window::at(self.source.text, start)?, self.table.delimiter.byte());
        let [stops, delimiters, spaces] = window.test_up_to_first(|block| {
            [block.any_of(*b"\n\":"), block.any_of([delimiter]), block.within(0, b' ')]
        });
        let length = stops.trailing_zeros() as usize;
        if *window.bytes().get(length)? != b'\n' {
            return None;
        }
        // One bit for the byte after each cell: the delimiters and the line feed.
        let mut ends = delimiters & ((1 << length) - 1) | 1 << length;
        // No cell may start or end with a space.
        if (ends << 1 & !(2 << length) | ends >> 1) & spaces != 0 {
            return None;
        }
        let mut at = start;
        for cell in self.table.cells() {
            if ends == 0 {
                return None;
            }
            *cell = Span::new(at, start + ends.trailing_zeros() as usize);
            (at, ends) = (cell.end + 1, ends & (ends - 1));
        }
        (ends == 0).then_some(start + length)
    }

    /// Finds the cells of a row one after the other, and returns the end of the row.
    #[inline(never)]
    fn split_any_row(&mut self, start: usize) -> Option<usize> {
        let (text, delimiter) = (self.source.text, self.table.delimiter.byte());
        let (blocks, mut at, mut after) = (Blocks::new(text)?, start, delimiter);
        for cell in self.table.cells() {
            if after != delimiter {
                return None;
            }
            (cell.end, after) = cell_end(text, blocks, at, delimiter)?;
            (cell.start, at) = (at, cell.end + 1);
        }
        (after == b'\n').then_some(at - 1)
    }
}

/// Where the cell at `at` ends, and the byte after it, for the caller to check. The end of the text counts
/// as a line feed. A cell with spaces around it is left to the general parser, and a bare cell stops at a
/// quote or colon for the same reason.
#[inline(always)]
fn cell_end(text: &str, blocks: Blocks, at: usize, delimiter: u8) -> Option<(usize, u8)> {
    let bytes = text.as_bytes();
    let end = match *bytes.get(at)? {
        b'"' => quoted_end(text, at)?,
        ..=b' ' => return None,
        _ => blocks.find(at, |block| block.any_of([delimiter, b'\n', b'"', b':'])),
    };
    if *bytes.get(end.wrapping_sub(1))? <= b' ' {
        return None;
    }
    Some((end, bytes.get(end).copied().unwrap_or(b'\n')))
}

/// The end of the quoted string at `at`, if it is on one line. That line may be far longer than the string,
/// and is not measured.
#[inline(never)]
fn quoted_end(text: &str, mut at: usize) -> Option<usize> {
    let blocks = Blocks::new(text)?;
    loop {
        at = blocks.find(at + 1, |block| block.any_of(*b"\"\\\n"));
        match *text.as_bytes().get(at..)? {
            [b'"', ..] => return Some(at + 1),
            [b'\\', escaped, ..] if escaped != b'\n' => at += 1,
            _ => return None,
        }
    }
}

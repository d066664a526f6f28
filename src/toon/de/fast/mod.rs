//! Fast paths from one line or cell to the next, for a strict parser over a document in memory.
//!
//! They take only text as writers write it, and leave all else to the general parser by returning `None` or
//! [`Fast::Unknown`]. The start of a line is compared with what is expected there: the indentation, the
//! key and the colon. At first only a value's start and end are found, and [`scalars`] converts it once
//! the caller has said which type it wants. A fast path leaves the parser in the state that the general
//! parser would.

mod arrays;
mod fields;
mod rows;
mod scalars;

use super::scope::Scope;
use super::{Parser, Whole};
use crate::common::de::Fast;
use crate::common::scan::{Block, Blocks, Span, byte_at, has_any};
use crate::toon::Delimiter;
use crate::toon::syntax::header::{Form, Header};

/// An offset that no key or value can have.
const NO_OFFSET: usize = usize::MAX;

impl<'de> Parser<'de, Whole<'de>> {
    /// Finds where the content of the scope's next line starts, or that the scope has ended. The caller
    /// checks what starts there, which may still be a comment or a tab.
    #[inline(always)]
    fn try_line(&self, scope: &Scope) -> Fast<usize> {
        let Whole { text, cursor } = self.source;
        let (Some(blocks), None) = (Blocks::new(text), self.blank) else { return Fast::Unknown };
        if let Some(line) = &self.peeked {
            return if line.depth == scope.depth {
                Fast::Found(line.content.start)
            } else {
                Fast::Unknown
            };
        }
        if cursor >= text.len() {
            return Fast::End;
        }
        // The usual result is `cursor + margin`, which does not depend on the search for spaces. Only a
        // branch does, so the processor can go on without waiting for the search.
        let (indent, margin) = (self.options.indent, scope.depth * self.options.indent);
        let non_spaces = blocks.test(cursor, |block| block.other_than(b' '));
        // The shift tests that the first byte other than a space is the one at `margin`.
        if margin < Block::LEN && non_spaces << (31 - margin) == 1 << 31 {
            return Fast::Found(cursor + margin);
        }
        let spaces = match non_spaces {
            0 => blocks.find(cursor, |block| block.other_than(b' ')) - cursor,
            _ => non_spaces.trailing_zeros() as usize,
        };
        if spaces == margin {
            Fast::Found(cursor + margin)
        } else if spaces < scope.min_depth * indent
            && spaces & (indent - 1) == 0
            && starts_content(byte_at(text, cursor + spaces))
        {
            Fast::End
        } else {
            Fast::Unknown
        }
    }

    /// Makes a later error point at a whole line, not at the last key. The general parser does so whenever
    /// it has peeked at another line, and a fast path that ends a scope has looked at one too.
    #[inline]
    fn forget_key_span(&mut self) {
        if self.source.cursor < self.source.text.len() {
            self.key.start = NO_OFFSET;
        }
    }

    /// Consumes the line that ends at `end` as the scope's next one.
    #[inline]
    fn claim_line(&mut self, scope: &mut Scope, end: usize) {
        self.source.cursor = end + 1;
        self.count_line(scope);
    }
}

/// Parses a header in its usual form, such as `[2]: a,b` or `[2]{x,y}:`. `line` runs from the bracket
/// to the end of the line, which is at the offset `end`.
#[inline(always)]
fn header(line: &[u8], end: usize) -> Option<Header> {
    let [b'[', first @ b'0'..=b'9', ref rest @ ..] = *line else { return None };
    let (mut declared, mut rest) = (usize::from(first - b'0'), rest);
    // A digit after a leading zero is left for the next match to refuse.
    while let ([digit @ b'0'..=b'9', after @ ..], 1..) = (rest, declared) {
        declared = declared.checked_mul(10)?.checked_add(usize::from(digit - b'0'))?;
        rest = after;
    }
    let (delimiter, rest) = match rest {
        [b']', rest @ ..] => (Delimiter::Comma, rest),
        [b'|', b']', rest @ ..] => (Delimiter::Pipe, rest),
        [b'\t', b']', rest @ ..] => (Delimiter::Tab, rest),
        _ => return None,
    };
    let (form, skipped) = match rest {
        [b':'] => (Form::List, 1),
        [b':', b' ', first, ..] if *first > b' ' && line[line.len() - 1] > b' ' => {
            (Form::Inline, 2)
        }
        // An open quote would hide the colon.
        [b'{', .., b':'] if !has_any(rest, |block| block.any_of([b'"'])) => (Form::Table, 0),
        _ => return None,
    };
    Some(Header { form, declared, delimiter, rest: Span::new(end - rest.len() + skipped, end) })
}

/// Whether a line's first byte after its spaces shows it to be no comment, blank line or tab.
#[inline]
fn starts_content(first: u8) -> bool {
    matches!(first, b'"' | b'$'..)
}

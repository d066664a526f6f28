//! Short cuts from one line or cell to the next, for a strict parser over a whole document.
//!
//! They take only text as writers write it. A line's start is compared with what is due there: the
//! indentation, the key and the colon. A value is only delimited here, and [`super::quick_scalar`] converts
//! it once the target has said what it wants. The parser is left as its full grammar would leave it.

use alloc::borrow::Cow;

use super::object::Lines;
use super::scope::{Line, Scope};
use super::table::Record;
use super::{Array, Node, Parser, Whole};
use crate::common::de::Quick;
use crate::common::scan::{Block, Blocks, Span, Window, byte_at, has_any, has_at};
use crate::toon::Delimiter;
use crate::toon::syntax::header::{Form, Header};

impl<'de> Parser<'de, Whole<'de>> {
    /// Where the content of the scope's next line starts. The caller checks what starts there.
    #[inline(always)]
    fn quick_line(&self, scope: &Scope) -> Quick<usize> {
        let Whole { text, cursor } = self.source;
        let (Some(blocks), None) = (Blocks::new(text), self.blank) else { return Quick::Unknown };
        if let Some(line) = &self.peeked {
            return if line.depth == scope.depth {
                Quick::Found(line.content.start)
            } else {
                Quick::Unknown
            };
        }
        if cursor >= text.len() {
            return Quick::End;
        }
        // The result does not wait for the search, since only a branch depends on that.
        let (indent, margin) = (self.options.indent, scope.depth * self.options.indent);
        let non_spaces = blocks.test(cursor, |block| block.other_than(b' '));
        if margin < Block::LEN && non_spaces << (31 - margin) == 1 << 31 {
            return Quick::Found(cursor + margin);
        }
        let spaces = match non_spaces {
            0 => blocks.find(cursor, |block| block.other_than(b' ')) - cursor,
            _ => non_spaces.trailing_zeros() as usize,
        };
        if spaces == margin {
            Quick::Found(cursor + margin)
        } else if spaces < scope.floor * indent
            && spaces & (indent - 1) == 0
            && starts_content(byte_at(text, cursor + spaces))
        {
            Quick::End
        } else {
            Quick::Unknown
        }
    }

    /// Once the next line has been seen, an error is about a whole line and no longer its key.
    #[inline]
    fn leave_key(&mut self) {
        if self.source.cursor < self.source.text.len() {
            self.key.start = usize::MAX;
        }
    }

    /// Makes the line that ends at `end` one of the scope's.
    #[inline]
    fn quick_claim(&mut self, scope: &mut Scope, end: usize) {
        self.source.cursor = end + 1;
        self.count_line(scope);
    }

    /// Takes the commonest line of all: it has the key that is due, and fits in a window.
    #[inline(always)]
    pub(super) fn take_due_field(&mut self, lines: &mut Lines) -> Option<&'de str> {
        let name = lines.keys.due(&self.keys)?;
        let (start, margin) = match &self.peeked {
            None => (self.source.cursor, lines.scope.depth * self.options.indent),
            Some(line) if line.depth == lines.scope.depth => (line.content.start, 0),
            Some(_) => return None,
        };
        let window = Window::at(self.source.text, start)?;
        if self.blank.is_some() || margin > Block::LEN || name.len() > 2 * Block::LEN {
            return None;
        }
        let spaces = window.block(0).any_of([b' ']).trailing_ones() as usize;
        (spaces >= margin && has_at(window.bytes(), margin, name)).then_some(())?;
        let [line_feeds] = window.test_up_to_first(|block| [block.any_of([b'\n'])]);
        let (key_end, end) = (margin + name.len(), line_feeds.trailing_zeros() as usize);
        let rest = window.bytes().get(key_end..end).filter(|_| line_feeds != 0)?;
        let key = Span::new(start + margin, start + key_end);
        if self.take_scalar(key, rest, lines).is_none() {
            return self.take_due_container(key, rest, lines);
        }
        lines.keys.add_due(&self.keys);
        Some(name)
    }

    /// It finishes the work of its caller, which then has nothing to keep across the call.
    #[inline(never)]
    fn take_due_container(
        &mut self,
        key: Span,
        rest: &[u8],
        lines: &mut Lines,
    ) -> Option<&'de str> {
        self.take_container(key, rest, lines)?;
        let name = lines.keys.due(&self.keys);
        lines.keys.add_due(&self.keys);
        name
    }

    /// Takes any other field whose key is a word, or closes the object.
    #[inline(always)]
    pub(super) fn quick_field(&mut self, lines: &mut Lines) -> Quick<&'de str> {
        match self.quick_line(&lines.scope) {
            Quick::Found(start) => {
                self.take_field(lines, start).map_or(Quick::Unknown, Quick::Found)
            }
            Quick::End => {
                lines.keys.close(&mut self.keys);
                self.leave_key();
                Quick::End
            }
            Quick::Unknown => Quick::Unknown,
        }
    }

    /// A key that comes twice is left to the full grammar.
    #[inline(never)]
    fn take_field(&mut self, lines: &mut Lines, start: usize) -> Option<&'de str> {
        let (text, blocks) = (self.source.text, Blocks::new(self.source.text)?);
        let due = lines.keys.due_at(&self.keys, text, start);
        let due = due.filter(|name| matches!(byte_at(text, start + name.len()), b':' | b'['));
        let name = due.or_else(|| text.get(start..blocks.find(start, Block::non_word)))?;
        let key = Some(Span::new(start, start + name.len())).filter(|key| !key.is_empty())?;
        let before = (self.source.cursor, self.peeked);
        let rest = text.as_bytes().get(key.end..blocks.line_end(key.end))?;
        self.take_scalar(key, rest, lines).or_else(|| self.take_container(key, rest, lines))?;
        if due.is_some() {
            lines.keys.add_due(&self.keys);
        } else if !lines.keys.add_borrowed(&mut self.keys, name) {
            (self.source.cursor, self.peeked) = before;
            return None;
        }
        Some(name)
    }

    /// If `rest`, which is the line after `key`, is a colon and a scalar, makes that the next value.
    #[inline(always)]
    fn take_scalar(&mut self, key: Span, rest: &[u8], lines: &mut Lines) -> Option<()> {
        let (&[colon, space, first], &last) = (rest.first_chunk()?, rest.last()?);
        ([colon, space] == *b": " && first != b'[' && first > b' ' && last > b' ').then_some(())?;
        let token = Span::new(key.end + ": ".len(), key.end + rest.len());
        self.found(Node::Scalar(token), token.start);
        self.pass_field(key, token.end, lines);
        Some(())
    }

    /// The same for the start of an array or object.
    #[inline(always)]
    fn take_container(&mut self, key: Span, rest: &[u8], lines: &mut Lines) -> Option<()> {
        let (depth, end, spec) = (lines.scope.depth, key.end + rest.len(), self.options.spec);
        match rest {
            b":" => self.found(Node::Object { depth: depth + 1, is_started: false }, key.start),
            b": []" if spec.has_v4_syntax() => self.found(Node::EmptyArray, key.end + ": ".len()),
            _ => {
                let header = header(rest, end)?;
                let is_on_hyphen = self.peeked.is_some_and(|line| line.is_on_hyphen);
                let depth = depth + usize::from(!(is_on_hyphen && spec.shares_item_depth()));
                self.found(Node::Headed { header, depth, is_on_hyphen }, key.start);
            }
        }
        self.pass_field(key, end, lines);
        Some(())
    }

    /// Moves past a field's line, which ends at `end`.
    #[inline(always)]
    fn pass_field(&mut self, key: Span, end: usize, lines: &mut Lines) {
        (self.key, lines.token) = (key, key);
        (self.source.cursor, self.peeked, lines.scope.is_started) = (end + 1, None, true);
    }

    #[inline(always)]
    pub(super) fn quick_column(&mut self, record: &mut Record) -> Quick<&'de str> {
        match self.table.next_name(record) {
            None => Quick::End,
            Some(&Cow::Borrowed(name)) => {
                self.next_column(record);
                Quick::Found(name)
            }
            Some(Cow::Owned(_)) => Quick::Unknown,
        }
    }

    /// Moves to the next element or closes the array, if that needs no more than a short cut.
    #[inline(always)]
    pub(super) fn quick_element(&mut self, array: &mut Array) -> Quick<()> {
        let is_complete = array.scope.declared == Some(array.scope.count);
        let taken = match array.form {
            Form::Inline => None,
            form => match self.quick_line(&array.scope) {
                Quick::Found(start) if form == Form::List => {
                    self.take_item(&mut array.scope, start)
                }
                Quick::Found(start) => self.take_row(&mut array.scope, start),
                Quick::End if is_complete => {
                    self.open_spans -= usize::from(array.scope.count > 0);
                    self.leave_key();
                    return Quick::End;
                }
                _ => None,
            },
        };
        taken.map_or(Quick::Unknown, Quick::Found)
    }

    /// Moves to the next value of an inline array, or closes that array.
    #[inline(always)]
    pub(super) fn quick_cell(&mut self, array: &mut Array) -> Quick<()> {
        match (array.form, array.values.rest()) {
            (Form::Inline, Some(_)) => self.take_value(array).map_or(Quick::Unknown, Quick::Found),
            (Form::Inline, None)
                if array.scope.declared.is_none_or(|length| length == array.scope.count) =>
            {
                Quick::End
            }
            _ => Quick::Unknown,
        }
    }

    /// Takes a value that has no quote and is shorter than two blocks.
    #[inline(always)]
    fn take_value(&mut self, array: &mut Array) -> Option<()> {
        let (text, (rest, delimiter)) = (self.source.text, array.values.rest()?);
        let (blocks, stops) = (Blocks::new(text)?, |block: Block| block.any_of([delimiter, b'"']));
        let stops = blocks.test(rest.start, stops)
            | blocks.test(rest.start + Block::LEN, stops) << Block::LEN;
        let length = stops.trailing_zeros() as usize;
        let end = rest.end.min(rest.start + length);
        let is_whole =
            end == rest.end || length < 2 * Block::LEN && byte_at(text, end) == delimiter;
        let cell = text.as_bytes().get(rest.start..end)?;
        (is_whole && *cell.first()? != b' ' && *cell.last()? != b' ').then_some(())?;
        array.values.skip_to(end + 1);
        array.scope.count += 1;
        self.found(Node::Scalar(rest.until(end)), rest.start);
        Some(())
    }

    #[inline(always)]
    fn take_row(&mut self, scope: &mut Scope, start: usize) -> Option<()> {
        let text = self.source.text;
        (starts_content(byte_at(text, start)) && !self.shares_depth(scope)).then_some(())?;
        let end = self.split_short_row(start).or_else(|| self.split_any_row(start))?;
        self.table.charges_row(Span::new(start, end), text.len()).then_some(())?;
        self.quick_claim(scope, end);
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
        (*window.bytes().get(length)? == b'\n').then_some(())?;
        let mut ends = delimiters & ((1 << length) - 1) | 1 << length;
        // No cell may start or end with a space.
        ((ends << 1 & !(2 << length) | ends >> 1) & spaces == 0).then_some(())?;
        let mut at = start;
        for cell in self.table.cells() {
            (ends != 0).then_some(())?;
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
            (after == delimiter).then_some(())?;
            (cell.end, after) = cell_end(text, blocks, at, delimiter)?;
            (cell.start, at) = (at, cell.end + 1);
        }
        (after == b'\n').then_some(at - 1)
    }

    #[inline(never)]
    fn take_item(&mut self, scope: &mut Scope, start: usize) -> Option<()> {
        let (text, blocks) = (self.source.text, Blocks::new(self.source.text)?);
        let [b'-', b' ', first, ..] = *text.as_bytes().get(start..)? else { return None };
        let (item, depth) = (Span::new(start + 2, blocks.line_end(start + 2)), scope.depth + 1);
        if first == b'[' {
            let header = header(text.as_bytes().get(item.start..item.end)?, item.end);
            let header = header.filter(|header| !header.has_fields())?;
            self.found(Node::Headed { header, depth, is_on_hyphen: false }, item.start);
            self.quick_claim(scope, item.end);
            return Some(());
        }
        let key_end = blocks.find(item.start, Block::non_word);
        let is_field = key_end > item.start && byte_at(text, key_end) == b':';
        (is_field && byte_at(text, item.end - 1) > b' ').then_some(())?;
        self.found(Node::Object { depth, is_started: true }, item.start);
        self.quick_claim(scope, item.end);
        self.peeked = Some(Line { content: item, depth, is_on_hyphen: true });
        Some(())
    }
}

/// The header in `line`, which ends at the offset `end`.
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

/// Where the cell at `at` ends, and the byte after it, for the caller to check. The end of the text counts
/// as a line feed. A cell with spaces around it is left to the full grammar, and a bare cell stops at a
/// quote or colon for the same reason.
#[inline(always)]
fn cell_end(text: &str, blocks: Blocks, at: usize, delimiter: u8) -> Option<(usize, u8)> {
    let bytes = text.as_bytes();
    let end = match *bytes.get(at)? {
        b'"' => quoted_end(text, at)?,
        ..=b' ' => return None,
        _ => blocks.find(at, |block| block.any_of([delimiter, b'\n', b'"', b':'])),
    };
    (*bytes.get(end.wrapping_sub(1))? > b' ').then_some(())?;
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

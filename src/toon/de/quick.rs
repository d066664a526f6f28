//! Short cuts through text as writers write it, for a strict parser over a whole document.
//!
//! A line is read at the cursor, in one pass: its key is compared with the one that is due, and each
//! value is converted as its end is found. The parser is left as its own grammar would leave it.

use alloc::borrow::Cow;

use super::object::Lines;
use super::scope::{Line, Scope};
use super::table::{Cell, Record};
use super::{Array, Node, Parser, Whole};
use crate::common::de::{Plain, Quick};
use crate::common::number::{Short, short_decimal};
use crate::common::scan::{Block, Span, byte_at, find, line_end, position, skip_run};
use crate::toon::Delimiter;
use crate::toon::syntax::header::{Form, Header};
use crate::toon::syntax::line::first_colon;

impl<'de> Parser<'de, Whole<'de>> {
    /// Where the content of the scope's next line starts. The caller checks what starts there.
    #[inline(always)]
    fn quick_line(&self, scope: &Scope) -> Quick<usize> {
        let Whole { text, cursor } = self.source;
        if self.blank.is_some() {
            return Quick::Unknown;
        }
        if let Some(line) = &self.peeked {
            return if line.depth == scope.depth {
                Quick::Found(line.content.start)
            } else {
                Quick::Unknown
            };
        }
        // The result does not wait for the search, since only a branch depends on that.
        let (indent, margin) = (self.options.indent, scope.depth * self.options.indent);
        let non_spaces = Block::at(text, cursor).other_than(b' ');
        if margin < Block::LEN && non_spaces << (31 - margin) == 1 << 31 && cursor < text.len() {
            return Quick::Found(cursor + margin);
        }
        if cursor >= text.len() {
            return Quick::End;
        }
        let spaces = match non_spaces {
            0 => skip_run(text, cursor, b' ') - cursor,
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

    #[inline]
    pub(super) fn quick_field(&mut self, lines: &mut Lines) -> Quick<&'de str> {
        let start = match self.quick_line(&lines.scope) {
            Quick::Found(start) => start,
            Quick::End => {
                lines.keys.close(&mut self.keys);
                self.leave_key();
                return Quick::End;
            }
            Quick::Unknown => return Quick::Unknown,
        };
        self.take_field(lines, start).map_or(Quick::Unknown, Quick::Found)
    }

    #[inline(always)]
    fn take_field(&mut self, lines: &mut Lines, start: usize) -> Option<&'de str> {
        let text = self.source.text;
        if let Some(name) = lines.keys.due_at(&self.keys, text, start) {
            if self.take_value_of(Span::new(start, start + name.len()), lines).is_some() {
                lines.keys.add_due(&self.keys);
                return Some(name);
            }
        }
        self.take_other_field(lines, start)
    }

    /// A field whose key was not due. It is left to the full grammar if it is a repeat.
    #[inline(never)]
    fn take_other_field(&mut self, lines: &mut Lines, start: usize) -> Option<&'de str> {
        let text = self.source.text;
        let key = Span::new(start, position(text, Span::new(start, text.len()), Block::non_word));
        let name = text.get(key.start..key.end).filter(|name| !name.is_empty())?;
        let before = (self.source.cursor, self.peeked);
        self.take_value_of(key, lines)?;
        if !lines.keys.add_borrowed(&mut self.keys, name) {
            (self.source.cursor, self.peeked) = before;
            return None;
        }
        Some(name)
    }

    /// Makes what follows `key` the next value, and moves past the line.
    #[inline(always)]
    fn take_value_of(&mut self, key: Span, lines: &mut Lines) -> Option<()> {
        let end = match self.source.text.as_bytes().get(key.end..)?.first_chunk()? {
            b": " => self.take_scalar(key.end + 2)?,
            b":\n" => {
                self.found(
                    Node::Object { depth: lines.scope.depth + 1, is_started: false },
                    key.start,
                );
                self.plain = Plain::Map;
                key.end + 1
            }
            [b'[', _] => self.take_header(key, lines.scope.depth)?,
            _ => return None,
        };
        (self.key, lines.token) = (key, key);
        (self.source.cursor, self.peeked, lines.scope.is_started) = (end + 1, None, true);
        Some(())
    }

    /// Makes the token that reaches from `at` to the end of its line the next value.
    #[inline(always)]
    fn take_scalar(&mut self, at: usize) -> Option<usize> {
        let text = self.source.text;
        let (plain, end) = match byte_at(text, at) {
            b'[' => return self.take_empty_array(at),
            _ => token(text, at, [b'\n'])?,
        };
        is_line_end(text, end).then_some(())?;
        (self.node, self.offset, self.plain) = (Node::Scalar(Span::new(at, end)), at, plain);
        Some(end)
    }

    fn take_empty_array(&mut self, at: usize) -> Option<usize> {
        let is_there = self.source.text.as_bytes().get(at..at + 3)? == b"[]\n";
        (is_there && self.options.spec.has_v4_syntax()).then_some(())?;
        self.found(Node::EmptyArray, at);
        self.plain = Plain::Seq;
        Some(at + 2)
    }

    #[inline(never)]
    fn take_header(&mut self, key: Span, depth: usize) -> Option<usize> {
        let text = self.source.text;
        let rest = Span::new(key.end, line_end(text, key.end));
        (byte_at(text, rest.end - 1) > b' ').then_some(())?;
        let header = header(text, rest)?;
        if header.has_fields() {
            first_colon(text, rest)?;
        }
        let is_on_hyphen = self.peeked.is_some_and(|line| line.is_on_hyphen);
        let depth = depth + usize::from(!(is_on_hyphen && self.options.spec.shares_item_depth()));
        self.found(Node::Headed { header, depth, is_on_hyphen }, key.start);
        self.plain = Plain::Seq;
        Some(rest.end)
    }

    #[inline]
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
    #[inline]
    pub(super) fn quick_element(&mut self, array: &mut Array) -> Quick<()> {
        let is_complete = array.scope.declared == Some(array.scope.count);
        let taken = match array.form {
            Form::Inline if is_complete && array.values.rest().is_none() => return Quick::End,
            Form::Inline => self.take_value(array),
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

    #[inline]
    fn take_value(&mut self, array: &mut Array) -> Option<()> {
        let (text, (rest, delimiter)) = (self.source.text, array.values.rest()?);
        let Cell { span, plain } = cell(text, rest.start, delimiter)?;
        (span.end == rest.end || byte_at(text, span.end) == delimiter).then_some(())?;
        array.values.skip_to(span.end + 1);
        array.scope.count += 1;
        (self.node, self.offset, self.plain) = (Node::Scalar(span), span.start, plain);
        Some(())
    }

    #[inline(never)]
    fn take_row(&mut self, scope: &mut Scope, start: usize) -> Option<()> {
        let (text, delimiter) = (self.source.text, self.table.delimiter.byte());
        (starts_content(byte_at(text, start)) && !self.shares_depth(scope)).then_some(())?;
        let (mut at, mut end) = (start, start);
        for slot in &mut self.table.cells {
            (at == start || byte_at(text, end) == delimiter).then_some(())?;
            *slot = cell(text, at, delimiter)?;
            (end, at) = (slot.span.end, slot.span.end + 1);
        }
        is_line_end(text, end).then_some(())?;
        self.table.charges_row(Span::new(start, end), text.len()).then_some(())?;
        self.quick_claim(scope, end);
        (self.node, self.offset, self.plain) = (Node::Record { column: 0 }, start, Plain::Map);
        Some(())
    }

    #[inline(never)]
    fn take_item(&mut self, scope: &mut Scope, start: usize) -> Option<()> {
        let text = self.source.text;
        let content = Span::new(start, line_end(text, start));
        let [b'-', b' ', b'!'..=0xFF, .., b'!'..=0xFF] = content.bytes(text) else { return None };
        let (item, depth) = (content.from(start + 2), scope.depth + 1);
        let key_end = position(text, item, Block::non_word);
        match byte_at(text, key_end) {
            b'[' if key_end == item.start => {
                let header = header(text, item)?;
                (!header.has_fields()).then_some(())?;
                self.found(Node::Headed { header, depth, is_on_hyphen: false }, item.start);
                self.plain = Plain::Seq;
            }
            b':' if key_end > item.start => {
                self.found(Node::Object { depth, is_started: true }, item.start);
                self.quick_claim(scope, content.end);
                self.peeked = Some(Line { content: item, depth, is_on_hyphen: true });
                self.plain = Plain::Map;
                return Some(());
            }
            _ => return None,
        }
        self.quick_claim(scope, content.end);
        Some(())
    }
}

/// The header that starts `span`, which is the rest of a line with no space at its end.
#[inline(always)]
fn header(text: &str, span: Span) -> Option<Header> {
    let (Short::Unsigned(length), end) = short_decimal(text.as_bytes(), span.start + 1)? else {
        return None;
    };
    let (delimiter, close) = match byte_at(text, end) {
        b'|' => (Delimiter::Pipe, end + 1),
        b'\t' => (Delimiter::Tab, end + 1),
        _ => (Delimiter::Comma, end),
    };
    let (form, skipped) = match text.as_bytes().get(close..span.end)? {
        b"]:" => (Form::List, 2),
        [b']', b':', b' ', b'!'..=0xFF, ..] => (Form::Inline, 3),
        [b']', b'{', ..] => (Form::Table, 1),
        _ => return None,
    };
    Some(Header {
        form,
        declared: length.try_into().ok()?,
        delimiter,
        rest: span.from(close + skipped),
    })
}

/// Whether a line's first byte after its spaces shows it to be no comment, blank line or tab.
#[inline]
fn starts_content(first: u8) -> bool {
    matches!(first, b'"' | b'$'..)
}

#[inline]
fn is_line_end(text: &str, at: usize) -> bool {
    text.as_bytes().get(at).is_none_or(|&byte| byte == b'\n')
}

/// A value of a row or inline array. A bare one stops at any sign that the full grammar must see.
#[inline(always)]
fn cell(text: &str, at: usize, delimiter: u8) -> Option<Cell<'_>> {
    let (plain, end) = token(text, at, [delimiter, b'\n', b'"', b':'])?;
    Some(Cell { span: Span::new(at, end), plain })
}

/// The token at `at` and its end, if it has no padding. A bare one ends at any of `stops`, the first of
/// which is the delimiter. The caller checks what follows.
#[inline(always)]
fn token<const N: usize>(text: &str, at: usize, stops: [u8; N]) -> Option<(Plain<'_>, usize)> {
    let may_be_number = match byte_at(text, at) {
        b'"' => return quoted(text, at),
        ..=b' ' => return None,
        first => first.is_ascii_digit() || first == b'-',
    };
    if may_be_number {
        let is_whole = |(_, end): &(Plain, usize)| [b'\n', stops[0]].contains(&byte_at(text, *end));
        if let Some(number) = Plain::number(text, at).filter(is_whole) {
            return Some(number);
        }
    }
    let end = find(text, Span::new(at, text.len()), stops);
    let plain = match text.split_at_checked(end)?.0.split_at_checked(at)?.1 {
        bare if bare.as_bytes().last().is_none_or(|&last| last <= b' ') => return None,
        _ if may_be_number => Plain::Unknown,
        "null" => Plain::Null,
        "true" => Plain::Bool(true),
        "false" => Plain::Bool(false),
        bare => Plain::Text(bare),
    };
    Some((plain, end))
}

#[inline]
fn quoted(text: &str, at: usize) -> Option<(Plain<'_>, usize)> {
    let inside = Span::new(at + 1, text.len());
    let stop = find(text, inside, *b"\"\\\n");
    match byte_at(text, stop) {
        b'"' => Some((Plain::Text(text.get(inside.start..stop)?), stop + 1)),
        b'\\' => Some((Plain::Unknown, escaped_end(text, stop)?)),
        _ => None,
    }
}

/// The end of a string from one of its escapes on. Its line may be far longer, and is not measured.
#[inline(never)]
fn escaped_end(text: &str, mut at: usize) -> Option<usize> {
    while let [b'\\', escaped, ..] = text.as_bytes()[at..] {
        (escaped != b'\n').then_some(())?;
        at = find(text, Span::new(at + 2, text.len()), *b"\"\\\n");
    }
    (byte_at(text, at) == b'"').then_some(at + 1)
}

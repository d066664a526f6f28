//! Moves the parser to the next entry or element by the fast path in `syntax::fast`.
//!
//! For any line that the fast path does not take, these functions give `Fast::Unknown` or `None`. They
//! then leave the cursor where it was, and the general parser reads that line from its start. It
//! overwrites any key or value that they have stored.

use super::{Node, Object, Parser};
use crate::common::de::{Fast, Plain};
use crate::common::scan::{Blocks, Span, byte_at};
use crate::roml::syntax::fast::{self, Prefix, index_end};
use crate::roml::syntax::line::{Form, Items};
use crate::roml::syntax::style::Style;
use crate::roml::syntax::token::Place;

impl<'de> Parser<'de> {
    /// Returns the next line's prefix, or moves past the end of the container and returns `Fast::End`.
    /// That end is a line with only the bracket `closer`, or for the root the end of the text.
    #[inline(always)]
    fn try_line(&mut self, closer: Option<u8>) -> Fast<Prefix> {
        let Some(blocks) = Blocks::new(self.text) else { return Fast::Unknown };
        let mut cursor = self.cursor;
        loop {
            let start = blocks.find(cursor, |block| block.other_than(b' '));
            match self.text.as_bytes().get(start..) {
                // Every empty block has a blank line.
                Some([b'\n', ..]) => cursor = start + 1,
                Some([bracket, b'\n', ..]) if Some(*bracket) == closer => {
                    self.cursor = start + 2;
                    return Fast::End;
                }
                Some([_, ..]) => return Fast::Found(Prefix::at(self.text, start)),
                _ => return if closer.is_none() { Fast::End } else { Fast::Unknown },
            }
        }
    }

    /// Moves to the next entry of `object` and returns its key, or moves past the object's end.
    #[inline]
    pub(super) fn try_entry(&mut self, object: &mut Object) -> Fast<&'de str> {
        match self.try_line(object.opener.map(|_| b'}')) {
            Fast::Found(prefix) => self
                .try_expected_entry(object, prefix)
                .or_else(|| self.try_other_entry(object, prefix))
                .map_or(Fast::Unknown, Fast::Found),
            Fast::End => {
                object.keys.close(&mut self.keys);
                Fast::End
            }
            Fast::Unknown => Fast::Unknown,
        }
    }

    /// Takes the entry if it has the predicted key, without quotes. A longer key that starts the same way
    /// fails in `try_value`, since no sign follows the predicted part.
    #[inline]
    fn try_expected_entry(&mut self, object: &mut Object, prefix: Prefix) -> Option<&'de str> {
        let name = object.keys.expected_at(&self.keys, self.text, prefix.key_start)?;
        self.cursor = self.try_value(prefix, prefix.key_start + name.len())?;
        object.keys.add_expected(&self.keys);
        object.key = self.key;
        Some(name)
    }

    /// Takes an entry whose key has quotes or was not predicted.
    #[inline(never)]
    fn try_other_entry(&mut self, object: &mut Object, prefix: Prefix) -> Option<&'de str> {
        let key = prefix.key(self.text)?;
        let quotes = usize::from(byte_at(self.text, key.start) == b'"');
        let name = self.text.get(key.start + quotes..key.end - quotes)?;
        let next_line = self.try_value(prefix, key.end)?;
        if object.keys.expected(&self.keys) == Some(name) {
            object.keys.add_expected(&self.keys);
        } else if !object.keys.add_borrowed(&mut self.keys, name) {
            return None;
        }
        (object.key, self.cursor) = (key, next_line);
        Some(name)
    }

    /// Moves to the next element of a block array, or past the array's end. `count` is the number of
    /// elements so far.
    #[inline]
    pub(super) fn try_element(&mut self, count: &mut usize) -> Fast<()> {
        let prefix = match self.try_line(Some(b']')) {
            Fast::Found(prefix) => prefix,
            Fast::End => return Fast::End,
            Fast::Unknown => return Fast::Unknown,
        };
        let key_end = index_end(self.text, prefix.key_start, *count);
        let Some(next_line) = key_end.and_then(|end| self.try_value(prefix, end)) else {
            return Fast::Unknown;
        };
        self.cursor = next_line;
        *count += 1;
        Fast::Found(())
    }

    /// Moves to the next item of an inline array, or past the array's end.
    #[inline(never)]
    pub(super) fn try_item(&mut self, items: &mut Items) -> Fast<()> {
        let mut rest = *items;
        let Some(token) = rest.next(self.text) else { return Fast::End };
        let Some(fast_value) = fast::value(self.text, token, Place::Item(items.style)) else {
            return Fast::Unknown;
        };
        (self.node, self.value, self.fast_value) = (Node::Item(items.style), token, fast_value);
        *items = rest;
        Fast::Found(())
    }

    /// Makes the value after the key the next value, and returns the offset of the following line.
    #[inline(always)]
    fn try_value(&mut self, prefix: Prefix, key_end: usize) -> Option<usize> {
        let (form, start) = prefix.form(self.text, key_end)?;
        self.key = Span::new(prefix.key_start, key_end);
        let end = match form {
            Form::Scalar(style @ (Style::Colon | Style::Ampersand)) => {
                self.try_number(style, start)?
            }
            Form::Scalar(style) => self.try_scalar(style, start)?,
            Form::Object => self.found_container(Node::Object, Plain::Map, start),
            _ => self.found_container(Node::Block, Plain::Seq, start),
        };
        if prefix.is_marked {
            // The general parser checks a `!` before any other value.
            match self.fast_value {
                Plain::Seq => {}
                Plain::Unsigned(number) if self.primes.contains(number) => {}
                _ => return None,
            }
            self.tags.note_marker(self.key);
        }
        Some(end + 1)
    }

    /// Makes the container that opens on this line the next value, and returns `end`, the end of the line.
    #[inline]
    fn found_container(&mut self, node: Node, fast_value: Plain<'de>, end: usize) -> usize {
        (self.node, self.fast_value) = (node, fast_value);
        end
    }

    // The next two functions are kept out of line. Inlined, their loops have too few registers.

    /// Makes the number at `start` the next value, and returns the end of its line. Any other value goes
    /// on to [`try_scalar`](Self::try_scalar).
    #[inline(never)]
    fn try_number(&mut self, style: Style, start: usize) -> Option<usize> {
        let Some((fast_value, end)) = fast::number(self.text, self.key, style, start) else {
            return self.try_scalar(style, start);
        };
        (self.node, self.value, self.fast_value) =
            (Node::Scalar(style), Span::new(start, end), fast_value);
        Some(end)
    }

    /// Makes the token at `start` the next value, and returns the end of its line.
    #[inline(never)]
    fn try_scalar(&mut self, style: Style, start: usize) -> Option<usize> {
        let (value, fast_value, end) = fast::scalar(self.text, style, start)?;
        (self.node, self.value, self.fast_value) = (Node::Scalar(style), value, fast_value);
        Some(end)
    }
}

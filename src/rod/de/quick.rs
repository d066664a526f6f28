//! Fast paths to the next element, entry or scalar, for text with no comment or annotation in the way,
//! such as `{a: 1, b: [2, 3]}`.
//!
//! A fast path that does not apply gives `Unknown` or `None` and changes nothing. The general parser then
//! reads the same text, and reports any error.

use super::entries::{Duplicates, Entries};
use super::{Brackets, Parser};
use crate::common::de::{Plain, Quick, Want};
use crate::common::scan::{Block, Span, byte_at, find, position};

impl<'de> Parser<'de> {
    /// The offset at which the next item starts. If the closing bracket comes instead, the scanner
    /// moves past it.
    #[inline]
    fn item_start(&mut self, brackets: &Brackets) -> Quick<usize> {
        let (text, mut at) = (self.scanner.text, self.scanner.at);
        if brackets.is_started {
            match text.as_bytes().get(at..at + 3) {
                Some(&[b',', b' ', first @ b'!'..=0xFF]) if first != brackets.closer => {
                    return Quick::Found(at + 2);
                }
                Some([b',', ..]) => at += 1,
                Some(&[first, ..]) if first == brackets.closer => {}
                _ => return Quick::Unknown,
            }
        }
        while matches!(byte_at(text, at), b' ' | b'\n' | b'\t') {
            at += 1;
        }
        if byte_at(text, at) == brackets.closer {
            self.scanner.at = at + 1;
            return Quick::End;
        }
        Quick::Found(at)
    }

    /// Moves to the next element of an array.
    #[inline]
    pub(super) fn quick_item(&mut self, brackets: &mut Brackets) -> Quick<()> {
        match self.item_start(brackets) {
            Quick::Found(start) if starts_literal(byte_at(self.scanner.text, start)) => {
                (self.scanner.at, self.annotation, brackets.is_started) = (start, None, true);
                Quick::Found(())
            }
            Quick::End => Quick::End,
            _ => Quick::Unknown,
        }
    }

    /// Moves to the value of the next entry, and gives its key.
    #[inline]
    pub(super) fn quick_entry(&mut self, entries: &mut Entries) -> Quick<&'de str> {
        match self.item_start(&entries.brackets) {
            Quick::Found(start) => {
                self.take_entry(entries, start).map_or(Quick::Unknown, Quick::Found)
            }
            Quick::End => {
                entries.keys.close(&mut self.keys);
                Quick::End
            }
            Quick::Unknown => Quick::Unknown,
        }
    }

    /// Takes a short number, if it is of a type that the target type wants.
    #[inline(always)]
    pub(super) fn take_number(&mut self, want: Want) -> Option<Plain<'de>> {
        let (number, end) = Plain::number(self.scanner.text, self.scanner.at)?;
        let goes_on = matches!(byte_at(self.scanner.text, end), b'.' | b'0'..=b'9' | b'e' | b'E');
        (!goes_on && number.token(want).is_some()).then_some(())?;
        self.scanner.at = end;
        Some(number)
    }

    /// Takes a string with no escape.
    #[inline(never)]
    pub(super) fn take_plain_string(&mut self) -> Option<&'de str> {
        let (content, end) = plain_string(self.scanner.text, self.scanner.at)?;
        self.scanner.at = end;
        Some(content)
    }

    /// Takes the `name: ` or `"key": ` at `start`, if the key is not a repeat and the value itself follows
    /// directly. The text is first compared with the key that is expected next (`due`), which saves
    /// searching for the key's end.
    #[inline]
    fn take_entry(&mut self, entries: &mut Entries, start: usize) -> Option<&'de str> {
        (matches!(self.duplicates, Duplicates::Refuse) && !entries.has_typed_keys).then_some(())?;
        let (text, is_struct) = (self.scanner.text, entries.brackets.closer == b'}');
        // A map's key is in quotes.
        let quotes = usize::from(!is_struct);
        let is_whole = |name: &&str| match is_struct {
            true => byte_at(text, start + name.len()) == b':',
            false => byte_at(text, start) == b'"' && byte_at(text, start + name.len() + 1) == b'"',
        };
        let due = entries.keys.due_at(&self.keys, text, start + quotes).filter(is_whole);
        let (name, colon) = match due {
            Some(name) => (name, start + name.len() + 2 * quotes),
            None => plain_key(text, start, is_struct)?,
        };
        let &[b':', b' ', first] = text.as_bytes().get(colon..colon + 3)? else { return None };
        starts_literal(first).then_some(())?;
        if due.is_some() {
            entries.keys.add_due(&self.keys);
        } else {
            entries.keys.add_borrowed(&mut self.keys, name).then_some(())?;
        }
        (entries.offset, entries.brackets.is_started) = (start, true);
        (self.scanner.at, self.annotation) = (colon + 2, None);
        Some(name)
    }
}

/// Whether a byte is neither white space nor the start of a comment or annotation.
#[inline]
fn starts_literal(first: u8) -> bool {
    matches!(first, b'"'..=b'~') && first != b'#' && first != b'<'
}

/// An ASCII `ident` or a `string` with no escape, and where it ends.
#[inline]
fn plain_key(text: &str, start: usize, is_ident: bool) -> Option<(&str, usize)> {
    let rest = Span::new(start, text.len());
    match (is_ident, byte_at(text, start)) {
        (true, b'A'..=b'Z' | b'a'..=b'z' | b'_') => {
            let end = position(text, rest, Block::non_word);
            Some((text.get(start..end)?, end))
        }
        (false, b'"') => plain_string(text, start),
        _ => None,
    }
}

/// The content of the string whose quote is at `start`, and where it ends, if it has no escape.
#[inline(always)]
fn plain_string(text: &str, start: usize) -> Option<(&str, usize)> {
    let end = find(text, Span::new(start + 1, text.len()), *b"\"\\\r");
    (byte_at(text, end) == b'"').then_some((text.get(start + 1..end)?, end + 1))
}

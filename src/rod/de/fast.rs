//! Fast paths to the next element, entry or scalar, for text with no comment or annotation in the way,
//! such as `{a: 1, b: [2, 3]}`.
//!
//! A fast path that does not apply gives `Unknown` or `None` and changes nothing. The general parser then
//! reads the same text, and reports any error.

use super::entries::{Duplicates, Entries};
use super::{Brackets, Parser};
use crate::common::de::{Fast, Plain, Want};
use crate::common::scan::{Block, Span, byte_at, find, has_at, position};

impl<'de> Parser<'de> {
    /// The offset at which the next item starts. If the closing bracket comes instead, the scanner
    /// moves past it.
    #[inline]
    fn item_start(&mut self, brackets: &Brackets) -> Fast<usize> {
        let (text, mut at) = (self.scanner.text, self.scanner.at);
        if brackets.is_started {
            match text.as_bytes().get(at..at + 3) {
                Some(&[b',', b' ', first @ b'!'..=0xFF]) if first != brackets.closer => {
                    return Fast::Found(at + 2);
                }
                Some([b',', ..]) => at += 1,
                Some(&[first, ..]) if first == brackets.closer => {}
                _ => return Fast::Unknown,
            }
        }
        while matches!(byte_at(text, at), b' ' | b'\n' | b'\t') {
            at += 1;
        }
        if byte_at(text, at) == brackets.closer {
            self.scanner.at = at + 1;
            return Fast::End;
        }
        Fast::Found(at)
    }

    /// Moves to the next element of an array.
    #[inline]
    pub(super) fn try_item(&mut self, brackets: &mut Brackets) -> Fast<()> {
        match self.item_start(brackets) {
            Fast::Found(start) if starts_literal(byte_at(self.scanner.text, start)) => {
                (self.scanner.at, self.annotation, brackets.is_started) = (start, None, true);
                Fast::Found(())
            }
            Fast::End => Fast::End,
            _ => Fast::Unknown,
        }
    }

    /// Moves to the value of the next entry, if that has the expected key and is on the same line.
    #[inline]
    pub(super) fn try_expected_entry(&mut self, entries: &mut Entries) -> Fast<&'de str> {
        let start = match self.scanner.text.as_bytes().get(self.scanner.at..) {
            Some([b',', b' ', ..]) if entries.brackets.is_started => self.scanner.at + 2,
            Some(_) if !entries.brackets.is_started => self.scanner.at,
            _ => return Fast::Unknown,
        };
        self.try_expected_key(entries, start).map_or(Fast::Unknown, Fast::Found)
    }

    /// Moves to the value of the next entry, and gives its key.
    #[inline]
    pub(super) fn try_entry(&mut self, entries: &mut Entries) -> Fast<&'de str> {
        match self.item_start(&entries.brackets) {
            Fast::Found(start) => {
                let key = self.try_expected_key(entries, start);
                let key = key.or_else(|| self.try_other_key(entries, start));
                key.map_or(Fast::Unknown, Fast::Found)
            }
            Fast::End => {
                entries.keys.close(&mut self.keys);
                Fast::End
            }
            Fast::Unknown => Fast::Unknown,
        }
    }

    /// Takes a short number, if it is of a type that the target type wants.
    #[inline(always)]
    pub(super) fn try_number(&mut self, want: Want) -> Option<Plain<'de>> {
        let (number, end) = Plain::number(self.scanner.text, self.scanner.at)?;
        let goes_on = matches!(byte_at(self.scanner.text, end), b'.' | b'0'..=b'9' | b'e' | b'E');
        if goes_on || number.token(want).is_none() {
            return None;
        }
        self.scanner.at = end;
        Some(number)
    }

    /// Takes a string with no escape.
    #[inline(never)]
    pub(super) fn try_plain_string(&mut self) -> Option<&'de str> {
        let (content, end) = plain_string(self.scanner.text, self.scanner.at)?;
        self.scanner.at = end;
        Some(content)
    }

    /// Takes the `name: ` or `"key": ` at `start`, if it has the key that is expected next. That saves
    /// searching for the key's end.
    #[inline(always)]
    fn try_expected_key(&mut self, entries: &mut Entries, start: usize) -> Option<&'de str> {
        let name = entries.keys.expected(&self.keys)?;
        let mut rest = self.scanner.text.as_bytes().get(start..)?;
        let is_map = entries.brackets.closer == b')';
        if is_map {
            rest = rest.strip_prefix(b"\"")?;
        }
        let (key, mut rest) = rest.split_at_checked(name.len())?;
        if is_map {
            rest = rest.strip_prefix(b"\"")?;
        }
        if !has_at(key, 0, name) || !self.may_enter(entries, rest) {
            return None;
        }
        self.enter(entries, start, self.scanner.text.len() - rest.len());
        entries.keys.add_expected(&self.keys);
        Some(name)
    }

    /// Takes any other `name: ` or `"key": ` at `start`, unless the key has an escape or is a repeat.
    #[inline(never)]
    fn try_other_key(&mut self, entries: &mut Entries, start: usize) -> Option<&'de str> {
        let text = self.scanner.text;
        let (name, colon) = plain_key(text, start, entries.brackets.closer == b'}')?;
        if !self.may_enter(entries, text.as_bytes().get(colon..)?)
            || !entries.keys.add_borrowed(&mut self.keys, name)
        {
            return None;
        }
        self.enter(entries, start, colon);
        Some(name)
    }

    /// Whether a fast path may take an entry. `rest` follows its key, and must be `: ` and the value itself.
    #[inline]
    fn may_enter(&self, entries: &Entries, rest: &[u8]) -> bool {
        matches!(*rest, [b':', b' ', first, ..] if starts_literal(first))
            && matches!(self.duplicates, Duplicates::Refuse)
            && !entries.has_typed_keys
    }

    /// Moves to the value of the entry that starts at `start`.
    #[inline]
    fn enter(&mut self, entries: &mut Entries, start: usize, colon: usize) {
        (entries.offset, entries.brackets.is_started) = (start, true);
        (self.scanner.at, self.annotation) = (colon + ": ".len(), None);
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

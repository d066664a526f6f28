//! Moves the parser to the next entry or element by the fast path in `syntax::quick`.
//!
//! For any line that the fast path does not take, these functions give `Quick::Unknown` or `None`. They
//! then leave the parser where it was, for the general parser.

use super::{Object, Parser};
use crate::common::de::Quick;
use crate::common::number::plain_integer;
use crate::common::scan::{Span, byte_at, skip_run};
use crate::roml::syntax::quick::Prefix;

impl<'de> Parser<'de> {
    /// Returns the next line's prefix. If the line holds only the closing bracket `closer`, it moves past
    /// the line and returns `Quick::End`.
    #[inline(always)]
    fn quick_line(&mut self, closer: Option<u8>) -> Quick<Prefix> {
        if self.cursor >= self.text.len() {
            return Quick::Unknown;
        }
        let start = skip_run(self.text, self.cursor, b' ');
        if Some(byte_at(self.text, start)) == closer && byte_at(self.text, start + 1) == b'\n' {
            self.cursor = start + 2;
            return Quick::End;
        }
        Quick::Found(Prefix::at(self.text, start))
    }

    /// Moves to the next entry of `object` and returns its key, or moves past the object's end.
    #[inline]
    pub(super) fn quick_entry(&mut self, object: &mut Object) -> Quick<&'de str> {
        match self.quick_line(object.opener.map(|_| b'}')) {
            Quick::Found(prefix) => {
                self.take_entry(object, prefix).map_or(Quick::Unknown, Quick::Found)
            }
            Quick::End => {
                object.keys.close(&mut self.keys);
                Quick::End
            }
            Quick::Unknown => Quick::Unknown,
        }
    }

    /// Takes the entry that starts with `prefix` and returns its key. The predicted key is tried first.
    #[inline]
    fn take_entry(&mut self, object: &mut Object, prefix: Prefix) -> Option<&'de str> {
        let (text, start) = (self.text, prefix.key_start);
        let is_whole = |name: &&str| !matches!(byte_at(text, start + name.len()), b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z');
        let due = object.keys.due_at(&self.keys, text, start).filter(is_whole);
        let key = due
            .map_or_else(|| prefix.key(text), |name| Some(Span::new(start, start + name.len())))?;
        let (entry, plain, end) = prefix.entry(text, key)?;
        let name = match due {
            Some(name) => {
                object.keys.add_due(&self.keys);
                name
            }
            None => {
                let quotes = usize::from(byte_at(text, start) == b'"');
                let name = text.get(key.start + quotes..key.end - quotes)?;
                object.keys.add_borrowed(&mut self.keys, name).then_some(name)?
            }
        };
        self.found(entry);
        (object.key, self.plain, self.cursor) = (key, plain, end + 1);
        Some(name)
    }

    /// Moves to the next element of a block array, or past the array's end. `count` is the number of
    /// elements so far.
    #[inline]
    pub(super) fn quick_indexed(&mut self, count: &mut usize) -> Quick<()> {
        match self.quick_line(Some(b']')) {
            Quick::Found(prefix) if self.take_element(prefix, *count).is_some() => {
                *count += 1;
                Quick::Found(())
            }
            Quick::End => Quick::End,
            _ => Quick::Unknown,
        }
    }

    #[inline]
    fn take_element(&mut self, prefix: Prefix, index: usize) -> Option<()> {
        let key = prefix.key(self.text)?;
        is_index(key.bytes(self.text), index).then_some(())?;
        let (entry, plain, end) = prefix.entry(self.text, key)?;
        self.found(entry);
        (self.plain, self.cursor) = (plain, end + 1);
        Some(())
    }
}

/// Whether a key is `[index]`, with or without quotes.
#[inline]
pub fn is_index(key: &[u8], index: usize) -> bool {
    match key {
        [b'"', b'[', digits @ .., b']', b'"'] | [b'[', digits @ .., b']'] => {
            plain_integer(digits) == Some(index as u64)
        }
        _ => false,
    }
}

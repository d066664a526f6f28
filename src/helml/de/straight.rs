//! Reads a document straight through, line by line, without an outline.
//!
//! This works for text as serializers write it. It guesses that no key comes again, and that a container
//! has the type that its opening line suggests. Once a line disproves that, or anything else is unusual,
//! the parser *gives up*, and `from_str` starts again with an outline. So every error comes from that second
//! reading.

use core::cell::Cell;

use serde::Deserialize;

use super::outline::{Children, Entry, Kind};
use super::usual::UsualLines;
use super::{Keys, Parser};
use crate::common::de::{
    EntryKeys, Fast, FieldNames, Progress, ReadShapes, Root, fast_paths_are_on,
};
use crate::common::input::bom_len;
use crate::common::scan::{Span, has_at};
use crate::error::{Result, error};
use crate::helml::syntax::NEXT_NUMBER;
use crate::helml::syntax::line::KeyForm;

/// The parser's place in a document that it reads straight through.
pub struct Straight<'de> {
    lines: UsualLines<'de>,
    /// Where the next line's key starts.
    key_start: usize,
    /// How many containers are around the next line: one more than its colons. It is 0 at the end of the text.
    depth: usize,
    shapes: ReadShapes<'de>,
    /// A `Cell`, because the methods that describe a failure take `&self`.
    has_given_up: Cell<bool>,
}

impl<'de> Straight<'de> {
    #[inline]
    pub fn new(text: &'de str) -> Self {
        let (lines, has_given_up) = (UsualLines::new(text), Cell::new(false));
        Self { lines, key_start: 0, depth: 0, shapes: ReadShapes::new(), has_given_up }
    }

    /// Moves to the first line, and returns an entry for the root.
    pub fn start(&mut self) -> Entry {
        let start = bom_len(self.lines.text);
        self.move_to_line(start);
        let is_list = has_at(self.lines.text, self.key_start, NEXT_NUMBER);
        let kind = if is_list { Kind::List } else { Kind::NumberedMap };
        Entry::new(Span::new(start, start), KeyForm::Other, 0, kind)
    }

    pub fn give_up(&self) {
        self.has_given_up.set(true);
    }

    /// Whether every line has been read, and no guess has proved wrong.
    pub fn has_succeeded(&self) -> bool {
        self.depth == 0 && !self.has_given_up.get()
    }

    #[inline]
    fn move_to_line(&mut self, start: usize) {
        if start >= self.lines.text.len() {
            self.depth = 0;
            return;
        }
        let (level, key_start) = self.lines.indentation(start);
        (self.depth, self.key_start) = (level + 1, key_start);
    }

    /// Takes the next `--` line of the list that is open at `depth`, and puts it in `entry`.
    #[inline]
    pub fn next_element(&mut self, depth: usize, entry: &mut Entry) -> Fast<()> {
        if self.depth < depth {
            return Fast::End;
        }
        if self.depth > depth || !has_at(self.lines.text, self.key_start, NEXT_NUMBER) {
            return Fast::Unknown;
        }
        let key = Span::new(self.key_start, self.key_start + NEXT_NUMBER.len());
        let Some((found, end)) = self.lines.entry(key, KeyForm::NextNumber) else {
            return Fast::Unknown;
        };
        *entry = found;
        self.move_to_line(end + 1);
        Fast::Found(())
    }

    /// Opens the map that `entry` starts, at `depth`.
    #[inline]
    pub fn open_map(&self, depth: usize, entry: Entry, fields: FieldNames) -> EntryKeys {
        // Maps under the same key tend to have the same keys. The depth and the key's length are a cheap
        // stand-in for that key.
        EntryKeys::open(&self.shapes, fields, depth * 7 + entry.key().len())
    }

    /// Takes the next line of the map that is open at `depth`, puts it in `entry`, and gives its key.
    #[inline]
    pub fn next_key(
        &mut self,
        depth: usize,
        keys: &mut EntryKeys,
        entry: &mut Entry,
    ) -> Fast<&'de str> {
        if self.depth < depth {
            keys.close(&mut self.shapes);
            return Fast::End;
        }
        if self.depth > depth {
            return Fast::Unknown;
        }
        let name = match keys.expected(&self.shapes) {
            Some(name) if self.lines.has_key(self.key_start, name) => {
                keys.add_expected(&self.shapes);
                name
            }
            _ => match self.try_other_key(keys) {
                Some(name) => name,
                None => return Fast::Unknown,
            },
        };
        let key = Span::new(self.key_start, self.key_start + name.len());
        let Some((found, end)) = self.lines.entry(key, KeyForm::Plain) else {
            // The key has been recorded, so this line must not be tried again.
            self.depth = usize::MAX;
            return Fast::Unknown;
        };
        *entry = found;
        self.move_to_line(end + 1);
        Fast::Found(name)
    }

    /// Takes a key that was not expected, unless it is a repeat or needs decoding.
    #[inline(never)]
    fn try_other_key(&mut self, keys: &mut EntryKeys) -> Option<&'de str> {
        let (key, KeyForm::Plain) = self.lines.key(self.key_start)? else { return None };
        let name = self.lines.text.get(key.start..key.end)?;
        keys.add_borrowed(&mut self.shapes, name).then_some(name)
    }

    pub fn shapes(&self) -> &ReadShapes<'de> {
        &self.shapes
    }
}

impl<'de> Parser<'de> {
    /// Reads the document straight through, and again with an outline if that does not succeed.
    #[inline]
    pub(super) fn read_straight_or_again<T: Deserialize<'de>>(self) -> Result<T> {
        let mut root = Root::new(self);
        root.reader().go_straight();
        // A loop, so that the code that reads a `T` exists once.
        loop {
            let outcome = root.read_whole();
            if !root.reader().try_restart(outcome.is_ok()) {
                return outcome;
            }
            root.restart();
        }
    }

    /// Makes the parser read straight through, unless the user's handler would then see a token twice.
    fn go_straight(&mut self) {
        if fast_paths_are_on() && !self.values.has_handler() {
            self.straight = Some(Straight::new(self.text));
        }
    }

    /// Gives up reading straight through, and returns whether the parser was doing that. What the caller
    /// returns then does not matter, because the document is read again.
    pub(super) fn give_up_if_straight(&self) -> bool {
        self.straight.as_ref().inspect(|straight| straight.give_up()).is_some()
    }

    /// If the parser was reading straight through and that has not succeeded, goes back to the start of the
    /// document and returns `true`.
    fn try_restart(&mut self, is_read: bool) -> bool {
        match &self.straight {
            Some(straight) if !(is_read && straight.has_succeeded()) => {
                (self.straight, self.progress) = (None, Progress::new(self.options.max_depth));
                true
            }
            _ => false,
        }
    }

    /// Turns the outcome of a move into the result of `next_element` or `next_key`.
    pub(super) fn found_or_give_up<T>(&self, outcome: Fast<T>) -> Result<bool> {
        match outcome {
            Fast::Found(_) => Ok(true),
            Fast::End => Ok(false),
            Fast::Unknown => {
                self.give_up_if_straight();
                Err(error!(Syntax, "this line cannot be read without an outline"))
            }
        }
    }

    #[inline]
    pub(super) fn straight_element(&mut self, _: &mut Children) -> Fast<()> {
        let Some(straight) = &mut self.straight else { return Fast::Unknown };
        straight.next_element(self.progress.depth.open(), &mut self.entry)
    }

    #[inline]
    pub(super) fn straight_key(&mut self, keys: &mut Keys) -> Fast<&'de str> {
        let (Some(straight), Keys::Straight(keys)) = (&mut self.straight, keys) else {
            return Fast::Unknown;
        };
        straight.next_key(self.progress.depth.open(), keys, &mut self.entry)
    }
}

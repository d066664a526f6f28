//! [`ElementAccess`] and [`EntryAccess`], serde's `SeqAccess` and `MapAccess` over a [`Reader`]. They cope with
//! any order of calls: a value that the visitor leaves unread is skipped, and an impossible order is an
//! error.
//!
//! The methods that are generic over a seed are compiled once for each of a program's types. To keep
//! builds small, they only call functions that are compiled once for each format, and those do the work.

use alloc::format;
use core::mem;

use serde::de::{self, DeserializeSeed, IgnoredAny};

use super::Decoder;
use super::next_key::NextKey;
use crate::common::de::{Fast, FieldNames, Next, Reader, fast_paths_are_on, with_span_at};
use crate::error::{Error, ErrorKind, Excerpt, Result, error, typos};

/// What walking an array and walking a map have in common.
struct Container<'a, R> {
    reader: &'a mut R,
    /// The reader's depth between this container's values, or [`CLOSED`] or [`FAILED`].
    depth: usize,
}

/// The `depth` of a container whose end has been read. These two states are special depths so that one
/// comparison in [`Container::is_ready`] rules them out too.
const CLOSED: usize = usize::MAX;
/// The `depth` of a container in which the reader has failed.
const FAILED: usize = usize::MAX - 1;

impl<'a, 'de, R: Reader<'de>> Container<'a, R> {
    #[inline]
    fn open(reader: &'a mut R) -> Result<Self> {
        let progress = reader.progress();
        progress.depth.descend()?;
        Ok(Self { depth: progress.depth.open(), reader })
    }

    /// Whether the container is open and its last value has been read to the end, so that the reader can
    /// move straight to the next element or key.
    #[inline]
    fn is_ready(&mut self) -> bool {
        let progress = self.reader.progress();
        progress.next == Next::Read && progress.depth.open() == self.depth
    }

    /// Handles a container that is not [ready](Self::is_ready). It returns `false` if the container is
    /// closed. Otherwise it skips any value that the visitor left unread, and returns `true`. A half-read
    /// value or an earlier failure is an error.
    #[inline(never)]
    fn make_ready(&mut self) -> Result<bool> {
        if self.depth == CLOSED {
            return Ok(false);
        }
        if self.reader.progress().depth.open() != self.depth {
            return Err(out_of_order());
        }
        if self.reader.progress().next == Next::Unread {
            Decoder(&mut *self.reader).skip().inspect_err(|_| self.depth = FAILED)?;
        }
        self.reader.progress().next = Next::Read;
        Ok(true)
    }

    /// Tries a fast path to the next value. If it finds one, `offset` is set to where that value starts.
    #[inline(always)]
    fn try_fast_path<T>(
        &mut self,
        offset: &mut usize,
        fast_path: impl FnOnce(&mut R) -> Fast<T>,
    ) -> Fast<T> {
        let reader = &mut *self.reader;
        let outcome = fast_path(reader);
        match outcome {
            Fast::Found(_) => (*offset, reader.progress().next) = (reader.offset(), Next::Unread),
            Fast::End => self.close(),
            Fast::Unknown => {}
        }
        outcome
    }

    /// Records the result of the reader's `next_element` or `next_key`, and returns it.
    #[inline]
    fn record_move(&mut self, advanced: Result<bool>) -> Result<bool> {
        match advanced {
            Ok(true) => self.reader.progress().next = Next::Unread,
            Ok(false) => self.close(),
            Err(_) => self.depth = FAILED,
        }
        advanced
    }

    #[inline]
    fn close(&mut self) {
        self.depth = CLOSED;
        self.reader.progress().depth.ascend();
    }
}

#[cold]
pub fn out_of_order() -> Error {
    error!(Data, "a `Deserialize` implementation made its calls out of order or ignored an error")
}

/// An array that is being read.
pub struct ElementAccess<'a, 'de, R: Reader<'de>> {
    container: Container<'a, R>,
    cursor: R::Seq,
    /// How many elements have begun.
    count: usize,
    /// Where the current element starts in the input.
    offset: usize,
}

impl<'a, 'de, R: Reader<'de>> ElementAccess<'a, 'de, R> {
    #[inline(never)]
    pub fn open(reader: &'a mut R) -> Result<Self> {
        let container = Container::open(reader)?;
        Ok(Self { cursor: container.reader.open_seq()?, container, count: 0, offset: 0 })
    }

    /// Moves to the next element, and returns whether there is one.
    #[inline(never)]
    fn advance(&mut self) -> Result<bool> {
        if !self.container.is_ready() || !fast_paths_are_on() {
            return self.advance_in_full();
        }
        R::fast_element(self)
    }

    /// Tries `fast_path` to the next element, and calls `otherwise` if it does not apply.
    #[inline(always)]
    pub fn advance_or_else(
        &mut self,
        fast_path: impl FnOnce(&mut R, &mut R::Seq) -> Fast<()>,
        otherwise: impl FnOnce(&mut Self) -> Result<bool>,
    ) -> Result<bool> {
        let Self { container, offset, cursor, .. } = self;
        match container.try_fast_path(offset, |reader| fast_path(reader, cursor)) {
            Fast::Found(()) => {
                self.count += 1;
                Ok(true)
            }
            Fast::End => Ok(false),
            Fast::Unknown => otherwise(self),
        }
    }

    /// Moves to the next element with the general parser.
    #[inline(never)]
    pub fn advance_in_full(&mut self) -> Result<bool> {
        let container = &mut self.container;
        if !container.is_ready() && !container.make_ready()? {
            return Ok(false);
        }
        let advanced = container.reader.next_element(&mut self.cursor);
        let has_element = container.record_move(advanced)?;
        self.count += usize::from(has_element);
        self.offset = container.reader.offset();
        Ok(has_element)
    }

    /// Whether [`expect_end`](Self::expect_end) has nothing to do.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.container.depth == CLOSED
    }

    /// Reads to the end of the array, and fails if it has more elements than the visitor took. This is
    /// needed because a tuple's visitor stops after its last element, without asking for another.
    #[inline(never)]
    pub fn expect_end(&mut self) -> Result<()> {
        let expected = self.count;
        while self.advance()? {}
        if self.count == expected {
            return Ok(());
        }
        Err(error!(Data, "invalid length {}, expected {expected} elements", self.count))
    }

    /// Gives an error the span and the index of the current element.
    #[cold]
    #[inline(never)]
    fn in_element(&self, error: Error) -> Error {
        with_span_at(self.container.reader, error, self.offset).in_element(self.count - 1)
    }
}

impl<'de, R: Reader<'de>> de::SeqAccess<'de> for ElementAccess<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        match self.advance() {
            Ok(true) => match seed.deserialize(Decoder(&mut *self.container.reader)) {
                Ok(value) => Ok(Some(value)),
                Err(error) => Err(self.in_element(error)),
            },
            Ok(false) => Ok(None),
            Err(error) => Err(error),
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.container.reader.seq_len(&self.cursor)?.checked_sub(self.count)
    }
}

/// A map that is being read.
pub struct EntryAccess<'a, 'de, R: Reader<'de>> {
    container: Container<'a, R>,
    cursor: R::Map,
    /// Empty unless the target type is a struct.
    fields: FieldNames,
    /// Where the current entry's value starts in the input.
    offset: usize,
    /// Where this struct's keys start in `Progress::ignored`, once it has ignored one.
    first_ignored: Option<usize>,
}

impl<'a, 'de, R: Reader<'de>> EntryAccess<'a, 'de, R> {
    /// Enters the map that is the next value.
    #[inline(never)]
    pub fn open(reader: &'a mut R, fields: FieldNames) -> Result<Self> {
        if reader.progress().depth.has_room() && fast_paths_are_on() {
            if let Some(cursor) = reader.fast_map(fields) {
                return Ok(Self::new(Container::open(reader)?, cursor, fields));
            }
        }
        Self::open_in_full(reader, fields)
    }

    #[inline(never)]
    fn open_in_full(reader: &'a mut R, fields: FieldNames) -> Result<Self> {
        let container = Container::open(reader)?;
        let cursor = container.reader.open_map(fields)?;
        Ok(Self::new(container, cursor, fields))
    }

    #[inline(always)]
    fn new(container: Container<'a, R>, cursor: R::Map, fields: FieldNames) -> Self {
        Self { container, cursor, fields, offset: 0, first_ignored: None }
    }

    /// Tells the reader that the next value is a struct variant with these fields.
    #[inline]
    pub fn expect_fields(&mut self, fields: FieldNames) {
        self.container.reader.expect_names(fields);
    }

    /// Moves to the next entry and returns its key, if a fast path finds it. `None` means that the map
    /// has been closed, or that the general parser is needed. Unlike a `Result`, this type is returned in
    /// registers.
    #[inline(never)]
    fn fast_key(&mut self) -> Option<&'de str> {
        if !self.container.is_ready() || !fast_paths_are_on() {
            return None;
        }
        R::fast_key(self)
    }

    /// Tries `fast_path` to the next key, and calls `otherwise` if it does not apply.
    #[inline(always)]
    pub fn key_or_else(
        &mut self,
        fast_path: impl FnOnce(&mut R, &mut R::Map) -> Fast<&'de str>,
        otherwise: impl FnOnce(&mut Self) -> Option<&'de str>,
    ) -> Option<&'de str> {
        let Self { container, offset, cursor, .. } = self;
        match container.try_fast_path(offset, |reader| fast_path(reader, cursor)) {
            Fast::Found(key) => Some(key),
            Fast::End => None,
            Fast::Unknown => otherwise(self),
        }
    }

    #[inline(never)]
    fn advance_in_full(&mut self) -> Result<bool> {
        if !self.container.is_ready() && !self.make_ready()? {
            return Ok(false);
        }
        let container = &mut self.container;
        let advanced = container.reader.next_key(&mut self.cursor);
        let has_key = container.record_move(advanced)?;
        self.offset = container.reader.offset();
        Ok(has_key)
    }

    /// Like [`Container::make_ready`], but first deals with an entry that the target type has just ignored. A
    /// stray key is an error, and any other key is kept for hints.
    fn make_ready(&mut self) -> Result<bool> {
        if self.container.depth < FAILED && self.container.reader.progress().next == Next::Ignored {
            if let Some(error) = self.stray_key() {
                return self.container.record_move(Err(error));
            }
            self.note_ignored_key();
        }
        self.container.make_ready()
    }

    /// Keeps the current key of a struct, in case it is a typo for a field that proves missing.
    fn note_ignored_key(&mut self) {
        /// A struct stops keeping ignored keys once they take this many bytes.
        const MAX_BYTES: usize = 64 * typos::MAX_LEN;
        if self.fields.is_empty() {
            return;
        }
        let reader = &mut *self.container.reader;
        let mut ignored = mem::take(&mut reader.progress().ignored);
        let first = *self.first_ignored.get_or_insert(ignored.len());
        let key = reader.key(&self.cursor).text.as_str();
        if key.len() <= typos::MAX_LEN && ignored.len() < first + MAX_BYTES {
            ignored.push_str(key);
            ignored.push('\n');
        }
        reader.progress().ignored = ignored;
    }

    /// Adds a hint to an error that this map's visitor returned, if the keys show its cause: two aliases
    /// of one field, or an ignored key that resembles a missing field.
    #[cold]
    #[inline(never)]
    pub fn explain(&mut self, mut error: Error) -> Error {
        if error.kind() == ErrorKind::DuplicateKey
            && error.span().is_none()
            && self.container.depth < FAILED
            && !self.fields.is_empty()
        {
            // The parser would have caught the same key twice, so this key is an alias of an earlier one.
            let key = self.container.reader.key(&self.cursor).text.as_str();
            let hint = format!(
                "`{}` and an earlier key are two names for this field: keep only one",
                Excerpt(key)
            );
            error = self.at_key(error.with_hint(hint));
        }
        let ignored = &self.container.reader.progress().ignored;
        let own = self.first_ignored.and_then(|first| ignored.get(first..));
        error.suggest_among(own.unwrap_or_default().lines());
        error
    }

    /// The error for the current key, if it is one of the struct's fields with stray characters.
    fn stray_key(&mut self) -> Option<Error> {
        let reader = &mut *self.container.reader;
        let is_unknown = !self.fields.is_empty()
            && !self.fields.contains(&reader.key(&self.cursor).text.as_str());
        is_unknown.then(|| reader.stray_key(&self.cursor, self.fields))?
    }

    /// Whether [`expect_end`](Self::expect_end) has nothing to do.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.container.depth == CLOSED && self.first_ignored.is_none()
    }

    /// Fails if the map has more entries than the visitor took. Otherwise it forgets the map's ignored
    /// keys.
    #[inline(never)]
    pub fn expect_end(&mut self) -> Result<()> {
        if de::MapAccess::next_key::<IgnoredAny>(self)?.is_none() {
            let ignored = &mut self.container.reader.progress().ignored;
            ignored.truncate(self.first_ignored.unwrap_or(usize::MAX));
            return Ok(());
        }
        Err(self.in_value(error!(Data, "invalid length: the map has more entries than expected")))
    }

    /// Gives an error the span of the current key.
    #[cold]
    #[inline(never)]
    fn at_key(&mut self, error: Error) -> Error {
        let offset = self.container.reader.key(&self.cursor).offset;
        with_span_at(self.container.reader, error, offset)
    }

    /// Gives an error the span of the current value, and adds the current key to its path.
    #[cold]
    #[inline(never)]
    fn in_value(&mut self, error: Error) -> Error {
        // The text after a stray key is seldom a valid value. Then the key is the real fault, so report it.
        let is_syntax = matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnterminatedString);
        is_syntax.then(|| self.stray_key()).flatten().unwrap_or_else(|| {
            let error = with_span_at(self.container.reader, error, self.offset);
            error.in_key(self.container.reader.key(&self.cursor).text.as_str())
        })
    }
}

impl<'de, R: Reader<'de>> de::MapAccess<'de> for EntryAccess<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let found = self.fast_key();
        if found.is_none() && (self.container.depth == CLOSED || !self.advance_in_full()?) {
            return Ok(None);
        }
        match seed.deserialize(NextKey { reader: self.container.reader, map: &self.cursor, found })
        {
            Ok(key) => Ok(Some(key)),
            Err(error) => Err(self.at_key(error)),
        }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        if self.container.reader.progress().next != Next::Unread {
            return Err(out_of_order());
        }
        let mut value = seed.deserialize(Decoder(&mut *self.container.reader));
        if let Err(error) = value {
            value = Err(self.in_value(error));
        }
        value
    }
}

//! Walks arrays and maps for a visitor, whatever order it makes its calls in.

use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, Visitor};

use super::key::KeyDecoder;
use super::{Decoder, Details, FieldNames, Next, Reader, blame};
use crate::error::{Error, ErrorKind, Result, error};

/// What walking an array and walking a map have in common.
struct Container<'a, R> {
    reader: &'a mut R,
    /// The reader's depth between this container's values.
    depth: usize,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Closed,
    Failed,
}

impl<'a, 'de, R: Reader<'de>> Container<'a, R> {
    #[inline(always)]
    fn open(reader: &'a mut R) -> Result<Self> {
        let depth = &mut reader.progress().depth;
        depth.descend()?;
        Ok(Self { depth: depth.open(), reader, state: State::Open })
    }

    /// Whether the reader can be asked for another element or key without further ado.
    #[inline(always)]
    fn is_ready(&mut self) -> bool {
        let progress = self.reader.progress();
        self.state == State::Open
            && progress.next == Next::Read
            && progress.depth.open() == self.depth
    }

    /// Whether the container is open, once any value that the visitor left unread is skipped. One
    /// that it left half read cannot be.
    #[inline(never)]
    fn recover(&mut self) -> Result<bool> {
        match self.state {
            State::Closed => Ok(false),
            State::Open if self.reader.progress().depth.open() == self.depth => {
                if self.reader.progress().next == Next::Unread {
                    self.state = State::Failed;
                    Decoder(&mut *self.reader).skip()?;
                    self.state = State::Open;
                }
                self.reader.progress().next = Next::Read;
                Ok(true)
            }
            _ => Err(out_of_order()),
        }
    }

    /// Takes note of how the reader's move to another value went.
    #[inline(always)]
    fn note(&mut self, advanced: Result<bool>) -> Result<bool> {
        match advanced {
            Ok(true) => self.reader.progress().next = Next::Unread,
            Ok(false) => {
                self.state = State::Closed;
                self.reader.progress().depth.ascend();
            }
            Err(_) => self.state = State::Failed,
        }
        advanced
    }

    #[inline(always)]
    fn read<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let offset = self.reader.offset();
        seed.deserialize(Decoder(&mut *self.reader))
            .map_err(|error| blame(self.reader, error, offset))
    }
}

#[cold]
pub(super) fn out_of_order() -> Error {
    error!(Data, "a `Deserialize` implementation made its calls out of order or ignored an error")
}

pub(super) struct Elements<'a, 'de, R: Reader<'de>> {
    container: Container<'a, R>,
    cursor: R::Seq,
    count: usize,
}

impl<'a, 'de, R: Reader<'de>> Elements<'a, 'de, R> {
    #[inline(always)]
    pub fn open(reader: &'a mut R) -> Result<Self> {
        let container = Container::open(reader)?;
        Ok(Self { cursor: container.reader.open_seq()?, container, count: 0 })
    }

    #[inline(always)]
    fn advance(&mut self) -> Result<bool> {
        let container = &mut self.container;
        if !container.is_ready() && !container.recover()? {
            return Ok(false);
        }
        let advanced = container.reader.next_element(&mut self.cursor);
        let has_element = container.note(advanced)?;
        self.count += usize::from(has_element);
        Ok(has_element)
    }

    #[inline(always)]
    pub fn finish(&mut self) -> Result<()> {
        if self.container.state == State::Closed { Ok(()) } else { self.expect_end() }
    }

    /// A tuple's visitor stops after its last element, without asking for another.
    #[inline(never)]
    fn expect_end(&mut self) -> Result<()> {
        let expected = self.count;
        while self.advance()? {}
        if self.count == expected {
            return Ok(());
        }
        Err(error!(Data, "invalid length {}, expected {expected} elements", self.count))
    }
}

impl<'de, R: Reader<'de>> de::SeqAccess<'de> for Elements<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.advance()? {
            return Ok(None);
        }
        match self.container.read(seed) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.in_element(self.count - 1)),
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.container.reader.seq_len(&self.cursor)?.checked_sub(self.count)
    }
}

pub(super) struct Entries<'a, 'de, R: Reader<'de>> {
    container: Container<'a, R>,
    cursor: R::Map,
    /// Empty unless the target is a struct.
    fields: FieldNames,
}

impl<'a, 'de, R: Reader<'de>> Entries<'a, 'de, R> {
    #[inline(always)]
    pub fn open(reader: &'a mut R, fields: FieldNames) -> Result<Self> {
        let container = Container::open(reader)?;
        Ok(Self { cursor: container.reader.open_map()?, container, fields })
    }

    #[inline(never)]
    fn recover(&mut self) -> Result<bool> {
        let is_ignored = self.container.state == State::Open
            && self.container.reader.progress().next == Next::Ignored;
        match is_ignored.then(|| self.stray_key()).flatten() {
            Some(error) => self.container.note(Err(error)),
            None => self.container.recover(),
        }
    }

    fn stray_key(&mut self) -> Option<Error> {
        let reader = &mut *self.container.reader;
        let is_unknown = !self.fields.is_empty()
            && !self.fields.contains(&reader.key(&self.cursor).text.as_str());
        is_unknown.then(|| reader.stray_key(&self.cursor, self.fields))?
    }

    #[inline(always)]
    pub fn finish(&mut self) -> Result<()> {
        if self.container.state == State::Closed { Ok(()) } else { self.expect_end() }
    }

    #[inline(never)]
    fn expect_end(&mut self) -> Result<()> {
        if de::MapAccess::next_key::<IgnoredAny>(self)?.is_none() {
            return Ok(());
        }
        let reader = &*self.container.reader;
        let error = error!(Data, "invalid length: the map has more entries than expected");
        let error = blame(reader, error, reader.offset());
        Err(self.in_entry(error))
    }

    #[cold]
    #[inline(never)]
    fn in_entry(&mut self, error: Error) -> Error {
        // What follows a stray key is seldom a value that can be skipped.
        let stray = (error.kind() == ErrorKind::Syntax
            || error.kind() == ErrorKind::UnterminatedString)
            .then(|| self.stray_key());
        stray
            .flatten()
            .unwrap_or_else(|| error.in_key(self.container.reader.key(&self.cursor).text.as_str()))
    }
}

impl<'de, R: Reader<'de>> de::MapAccess<'de> for Entries<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.container.is_ready() && !self.recover()? {
            return Ok(None);
        }
        let container = &mut self.container;
        let advanced = container.reader.next_key(&mut self.cursor);
        if !container.note(advanced)? {
            return Ok(None);
        }
        let key = container.reader.key(&self.cursor);
        let offset = key.offset;
        seed.deserialize(KeyDecoder(key))
            .map(Some)
            .map_err(|error| blame(container.reader, error, offset))
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        if self.container.reader.progress().next != Next::Unread {
            return Err(out_of_order());
        }
        self.container.read(seed).map_err(|error| self.in_entry(error))
    }
}

/// Answers a request for [`Details`] as a newtype variant: they are its tag, and `value` follows.
pub(super) struct Detailed<'a, D> {
    pub details: Details<'a>,
    pub value: D,
}

impl<'de, D: de::Deserializer<'de, Error = Error>> de::EnumAccess<'de> for Detailed<'_, D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let tag = [&*self.details.spelling].into_iter().chain(self.details.annotation);
        let tag = seed.deserialize(SeqDeserializer::<_, Error>::new(tag))?;
        Ok((tag, self))
    }
}

impl<'de, D: de::Deserializer<'de, Error = Error>> de::VariantAccess<'de> for Detailed<'_, D> {
    type Error = Error;

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.value)
    }

    fn unit_variant(self) -> Result<()> {
        self.value.deserialize_ignored_any(IgnoredAny).map(drop)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.value.deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value> {
        self.value.deserialize_map(visitor)
    }
}

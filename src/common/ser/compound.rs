//! One state type behind serde's seven compound traits.

use core::mem;

use serde::{Serialize, ser};

use super::key::KeyEncoder;
use super::{Document, Emit, MapKind, Then};
use crate::common::de::Text;
use crate::common::details;
use crate::common::key::{KeyKind, duplicate_key};
use crate::common::key_set::KeyScope;
use crate::common::number::{Numeral, check_magnitude};
use crate::error::{Error, Excerpt, Result, error};

/// An array or object being written.
pub struct Compound<'a, E, T> {
    document: &'a mut Document<E>,
    then: T,
    state: State,
    keys: KeyScope,
    /// The index of the next element, or the id of the last key.
    current: usize,
    /// The variant whose one-entry object surrounds this value.
    variant: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Ready,
    AfterKey,
    /// A map whose first key may yet show it to be one of `serde_json`'s markers.
    Unopened,
    BeforeJsonNumber,
    AfterJsonNumber,
    /// A call is under way, or has failed and left the writer in the middle of a value.
    Interrupted,
}

impl<'a, E: Emit, T: Then> Compound<'a, E, T> {
    #[inline]
    fn new(document: &'a mut Document<E>, then: T, state: State) -> Self {
        Self { keys: document.keys.open(), document, then, state, current: 0, variant: None }
    }

    #[inline]
    pub(super) fn seq(document: &'a mut Document<E>, then: T, len: Option<usize>) -> Result<Self> {
        document.begin_seq(len)?;
        Ok(Self::new(document, then, State::Ready))
    }

    #[inline]
    pub(super) fn fields(document: &'a mut Document<E>, then: T) -> Result<Self> {
        document.begin_map(MapKind::Struct)?;
        Ok(Self::new(document, then, State::Ready))
    }

    #[inline]
    pub(super) fn map(document: &'a mut Document<E>, then: T) -> Result<Self> {
        let mut map = Self::new(document, then, State::Ready);
        map.open_map()?;
        Ok(map)
    }

    #[inline]
    pub(super) fn unopened_map(document: &'a mut Document<E>, then: T) -> Self {
        Self::new(document, then, State::Unopened)
    }

    pub(super) fn in_variant(self, variant: &'static str) -> Self {
        Self { variant: Some(variant), ..self }
    }

    /// Starts a call. Only its success puts another state in place of `Interrupted`.
    #[inline(always)]
    fn enter(&mut self) -> State {
        mem::replace(&mut self.state, State::Interrupted)
    }

    #[cold]
    fn blame(&self, error: Error) -> Error {
        match self.variant {
            Some(variant) => error.in_key(variant),
            None => error,
        }
    }

    #[inline]
    fn element<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        if self.enter() != State::Ready {
            return Err(out_of_order());
        }
        self.document.writer.element();
        self.document.write(value).map_err(|error| self.blame(error.in_element(self.current)))?;
        self.current += 1;
        self.state = State::Ready;
        Ok(())
    }

    /// In line, all that depends on the name alone is computed at compile time.
    #[inline(always)]
    fn field<V: Serialize + ?Sized>(&mut self, name: &'static str, value: &V) -> Result<()> {
        if self.state != State::Ready {
            return self.marker_field(name, value);
        }
        self.state = State::Interrupted;
        if self.document.keys.insert(&mut self.keys, Text::Borrowed(name)).is_err() {
            return Err(self.blame(duplicate_key(name)));
        }
        self.document.writer.field(name);
        self.document.write(value).map_err(|error| self.blame(error.in_key(name)))?;
        self.state = State::Ready;
        Ok(())
    }

    #[cold]
    fn marker_field<V: Serialize + ?Sized>(&mut self, name: &str, value: &V) -> Result<()> {
        self.key(name, KeyKind::Text)?;
        self.json_number(value)
    }

    #[inline]
    fn key(&mut self, key: &str, kind: KeyKind) -> Result<()> {
        match (self.enter(), key) {
            (State::Ready, _) => {}
            (State::Unopened, details::JSON_NUMBER) => {
                self.state = State::BeforeJsonNumber;
                return Ok(());
            }
            (State::Unopened, details::JSON_RAW_VALUE) => return Err(raw_json()),
            (State::Unopened, _) => self.open_map()?,
            _ => return Err(out_of_order()),
        }
        if kind != KeyKind::Text && !E::HAS_TYPED_KEYS {
            check_text_key(key, kind)?;
        }
        let keys = &mut self.document.keys;
        self.current = if E::HAS_TYPED_KEYS {
            keys.replace(self.keys, key)
        } else {
            keys.insert(&mut self.keys, Text::Transient(key)).map_err(|_| duplicate_key(key))?
        };
        self.document.writer.key(key, kind);
        self.state = State::AfterKey;
        Ok(())
    }

    #[inline]
    fn open_map(&mut self) -> Result<()> {
        let kind = mem::replace(&mut self.document.next_map, MapKind::Map);
        self.document.begin_map(kind)
    }

    #[inline]
    fn value<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        if self.state != State::AfterKey {
            return self.json_number(value);
        }
        self.state = State::Interrupted;
        let written = self.document.write(value);
        written.map_err(|error| error.in_key(self.document.keys.get(self.current).as_str()))?;
        self.state = State::Ready;
        Ok(())
    }

    #[cold]
    fn json_number<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        if self.enter() != State::BeforeJsonNumber {
            return Err(out_of_order());
        }
        value.serialize(KeyEncoder::new(|numeral, _| {
            if Numeral::parse_json(numeral).is_none() {
                return Err(error!(
                    Data,
                    "{:?} is marked as a number but is none",
                    Excerpt(numeral)
                ));
            }
            check_magnitude(numeral)?;
            self.document.writer.numeral(numeral);
            Ok(())
        }))?;
        self.state = State::AfterJsonNumber;
        Ok(())
    }

    #[inline]
    fn end_seq(self) -> Result<()> {
        if self.state != State::Ready {
            return Err(out_of_order());
        }
        self.document.end_seq();
        self.complete()
    }

    #[inline]
    fn end_map(mut self) -> Result<()> {
        match self.state {
            State::Ready => {}
            State::Unopened => self.open_map()?,
            State::AfterJsonNumber => return self.complete(),
            _ => return Err(out_of_order()),
        }
        self.document.keys.close(self.keys);
        self.document.end_map()?;
        self.complete()
    }

    #[inline]
    fn complete(self) -> Result<()> {
        if self.variant.is_some() {
            self.document.end_map()?;
        }
        self.then.complete(&mut self.document.writer)
    }
}

/// Refuses the keys that would not read back from a string.
fn check_text_key(key: &str, kind: KeyKind) -> Result<()> {
    let refused = match kind {
        KeyKind::Null => "null",
        KeyKind::Bytes => "bytes",
        KeyKind::Float if Numeral::parse(key).is_none() => key,
        _ => return Ok(()),
    };
    Err(super::key::unsupported(refused))
}

#[cold]
pub(super) fn raw_json() -> Error {
    error!(Unsupported, "a `serde_json` `RawValue` is JSON text and fits no other format")
        .with_hint("parse it into a `serde_json::Value` first")
}

#[cold]
fn out_of_order() -> Error {
    error!(Data, "a `Serialize` implementation made its calls out of order or ignored an error")
}

macro_rules! implement {
    ($($name:ident { $method:ident($($key:ident)?) => $write:ident, $end:ident })*) => {$(
        impl<E: Emit, T: Then> ser::$name for Compound<'_, E, T> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn $method<V: Serialize + ?Sized>(
                &mut self,
                $($key: &'static str,)?
                value: &V,
            ) -> Result<()> {
                self.$write($($key,)? value)
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.$end()
            }
        }
    )*};
}

implement! {
    SerializeSeq { serialize_element() => element, end_seq }
    SerializeTuple { serialize_element() => element, end_seq }
    SerializeTupleStruct { serialize_field() => element, end_seq }
    SerializeTupleVariant { serialize_field() => element, end_seq }
    SerializeStruct { serialize_field(name) => field, end_map }
    SerializeStructVariant { serialize_field(name) => field, end_map }
}

impl<E: Emit, T: Then> ser::SerializeMap for Compound<'_, E, T> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        key.serialize(KeyEncoder::new(|key, kind| self.key(key, kind)))
    }

    #[inline]
    fn serialize_value<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        self.value(value)
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.end_map()
    }
}

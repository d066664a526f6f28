//! One state type behind serde's seven compound traits.
//!
//! The methods that are generic over a value exist once for each of a program's types, so they only
//! hand over to functions that exist once for each format. The exception is a field's name, which is
//! cheapest where it is a constant.

use core::mem;

use serde::{Serialize, ser};

use super::key::KeyEncoder;
use super::{Document, Emit, Then};
use crate::common::details;
use crate::common::key::{KeyKind, duplicate_key};
use crate::common::number::{Numeral, check_magnitude};
use crate::common::scan::is_word;
use crate::common::shapes::{Cursor, Known, StepId};
use crate::common::text::Text;
use crate::error::{Error, Excerpt, Result, error};

/// An array or object being written.
pub struct Compound<'a, E: Emit, T> {
    document: &'a mut Document<E>,
    then: T,
    state: State,
    keys: Cursor,
    /// How many elements it has had.
    count: usize,
    /// Where its last key starts among the typed keys, if that is one.
    typed_key: Option<u32>,
    /// The variant whose one-entry object surrounds this value.
    variant: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Ready,
    AfterKey,
    /// A map whose first key may yet show it to be one of `serde_json`'s markers.
    Unopened,
    BeforeJsonNumber,
    AfterJsonNumber,
    /// A call is under way, or has failed and left the writer in the middle of a value.
    Interrupted,
}

/// How far a struct's field has been written.
pub(super) enum FieldStart {
    Written,
    NeedsName,
    /// Nothing has, since it needs the general way.
    Unusual,
}

impl<'a, E: Emit, T: Then> Compound<'a, E, T> {
    #[inline]
    fn new(document: &'a mut Document<E>, then: T, state: State) -> Self {
        Self {
            document,
            then,
            state,
            keys: Cursor::UNUSED,
            count: 0,
            typed_key: None,
            variant: None,
        }
    }

    #[inline]
    pub(super) fn seq(document: &'a mut Document<E>, then: T, len: Option<usize>) -> Result<Self> {
        document.begin_seq(len)?;
        Ok(Self::new(document, then, State::Ready))
    }

    /// Tells the writer that this array is a tuple.
    #[inline]
    pub(super) fn of_tuple(self) -> Self {
        self.document.writer.mark_tuple();
        self
    }

    /// `name` is that of the struct or variant. Its address tells which shape to expect.
    #[inline]
    pub(super) fn fields(
        document: &'a mut Document<E>,
        then: T,
        name: &'static str,
    ) -> Result<Self> {
        document.begin_struct()?;
        let keys = document.shapes.open(name.as_ptr().addr());
        Ok(Self { keys, ..Self::new(document, then, State::Ready) })
    }

    #[inline]
    pub(super) fn map(document: &'a mut Document<E>, then: T, len: usize) -> Result<Self> {
        let mut map = Self::new(document, then, State::Ready);
        map.open_map(len)?;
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
    #[inline]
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
        if let Err(error) = self.document.write(value) {
            return Err(self.in_element(error));
        }
        self.count += 1;
        self.state = State::Ready;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn in_element(&self, error: Error) -> Error {
        self.blame(error.in_element(self.count))
    }

    #[inline(always)]
    fn field<V: Serialize + ?Sized>(&mut self, name: &'static str, value: &V) -> Result<()> {
        // `is_word` of a constant is a constant.
        let is_usual = is_word(name) && self.state == State::Ready;
        match if is_usual {
            self.document.begin_field(&mut self.keys, name)
        } else {
            FieldStart::Unusual
        } {
            FieldStart::NeedsName => self.document.writer.field_name(name),
            FieldStart::Written => {}
            FieldStart::Unusual => return self.unusual_field(name, value),
        }
        self.field_value(name, value)
    }

    #[inline]
    fn field_value<V: Serialize + ?Sized>(&mut self, name: &str, value: &V) -> Result<()> {
        self.state = State::Interrupted;
        if let Err(error) = self.document.write(value) {
            return Err(self.in_field(error, name));
        }
        self.state = State::Ready;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn in_field(&self, error: Error, name: &str) -> Error {
        self.blame(error.in_key(name))
    }

    /// A field whose name is no word or is a repeat, or one of `serde_json`'s markers.
    #[inline(never)]
    fn unusual_field<V: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &V,
    ) -> Result<()> {
        let is_struct = self.state == State::Ready;
        self.key(name, KeyKind::Text)
            .map_err(|error| if is_struct { self.blame(error) } else { error })?;
        if !is_struct {
            return self.json_number(value);
        }
        self.field_value(name, value)
    }

    #[inline]
    fn key(&mut self, key: &str, kind: KeyKind) -> Result<()> {
        let is_usual = self.state == State::Ready
            && kind == KeyKind::Text
            && (!E::HAS_TYPED_KEYS || self.typed_key.is_none());
        if !is_usual || !self.document.writes_due_key(&mut self.keys, key) {
            return self.unusual_key(key, kind);
        }
        self.state = State::AfterKey;
        Ok(())
    }

    fn new_key(&mut self, key: &str) -> Result<()> {
        self.state = State::Interrupted;
        let known =
            self.document.shapes.add(&mut self.keys, Text::Transient(key), || E::label(key));
        self.write_key(key, KeyKind::Text, known.ok_or_else(|| duplicate_key(key))?);
        Ok(())
    }

    fn write_key(&mut self, key: &str, kind: KeyKind, known: Known<E::Label>) {
        self.state = State::AfterKey;
        self.forget_typed_key();
        self.document.writer.key(key, kind, known);
    }

    #[inline]
    fn forget_typed_key(&mut self) {
        if let Some(start) = self.typed_key.take_if(|_| E::HAS_TYPED_KEYS) {
            self.document.forget_typed_keys(start);
        }
    }

    /// A key that was not due, or is of another type than text, or is the first of a map and so may be one
    /// of `serde_json`'s markers.
    #[inline(never)]
    fn unusual_key(&mut self, key: &str, kind: KeyKind) -> Result<()> {
        match (self.enter(), key) {
            (State::Ready, _) => {}
            (State::Unopened, details::JSON_NUMBER) => {
                self.state = State::BeforeJsonNumber;
                return Ok(());
            }
            (State::Unopened, details::JSON_RAW_VALUE) => return Err(raw_json()),
            (State::Unopened, _) => self.open_map(key.len())?,
            _ => return Err(out_of_order()),
        }
        if !E::HAS_TYPED_KEYS || kind == KeyKind::Text {
            check_text_key(key, kind)?;
            return self.new_key(key);
        }
        self.write_key(key, kind, Known { step: StepId::NONE, label: E::Label::default() });
        self.typed_key = self.document.typed_keys.len().try_into().ok();
        self.document.typed_keys.extend([key, "\n"]);
        Ok(())
    }

    /// Maps of one kind tend to share a `hint` and a depth.
    #[inline]
    fn open_map(&mut self, hint: usize) -> Result<()> {
        self.document.begin_next_map()?;
        self.keys = self.document.shapes.open(hint.wrapping_add(self.document.depth.open() << 10));
        Ok(())
    }

    #[inline]
    fn value<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        if self.state != State::AfterKey {
            return self.json_number(value);
        }
        self.state = State::Interrupted;
        if let Err(error) = self.document.write(value) {
            return Err(self.in_entry(error));
        }
        self.state = State::Ready;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn in_entry(&self, error: Error) -> Error {
        let Document { shapes, typed_keys, .. } = &*self.document;
        let typed_key =
            self.typed_key.and_then(|start| typed_keys[start as usize..].lines().next());
        error.in_key(typed_key.unwrap_or_else(|| shapes.last_key(self.keys).as_str()))
    }

    #[cold]
    fn json_number<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        if self.enter() != State::BeforeJsonNumber {
            return Err(out_of_order());
        }
        value.serialize(KeyEncoder::new(self.numeral_writer()))
    }

    /// Being generic over no value, this gives them all the same key encoder.
    fn numeral_writer(&mut self) -> impl FnOnce(&str, KeyKind) -> Result<()> {
        |numeral, _| self.numeral(numeral)
    }

    fn numeral(&mut self, numeral: &str) -> Result<()> {
        if Numeral::parse_json(numeral).is_none() {
            return Err(error!(Data, "{:?} is marked as a number but is none", Excerpt(numeral)));
        }
        check_magnitude(numeral)?;
        self.document.writer.numeral(numeral);
        self.state = State::AfterJsonNumber;
        Ok(())
    }

    // These two pass on single values. With a reference to `self`, serde's `end(self)` would copy it first.

    #[inline(always)]
    fn end_seq(&mut self) -> Result<()> {
        self.document.end_elements(self.state, self.variant.is_some())
    }

    #[inline(always)]
    fn end_map(&mut self) -> Result<()> {
        if let Some(start) = self.typed_key.filter(|_| E::HAS_TYPED_KEYS) {
            self.document.forget_typed_keys(start);
        }
        self.document.end_entries(self.state, self.keys, self.variant.is_some())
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
pub(super) fn out_of_order() -> Error {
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
            fn end(mut self) -> Result<()> {
                self.$end()?;
                self.then.complete(&mut self.document.writer)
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
    fn end(mut self) -> Result<()> {
        self.end_map()?;
        self.then.complete(&mut self.document.writer)
    }
}

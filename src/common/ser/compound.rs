//! [`Compound`], which writes the contents of an array or object. It implements all seven of serde's
//! compound traits, such as `SerializeSeq`, and refuses calls that come out of order.
//!
//! The methods that are generic over a value are compiled once for each of a program's types. To keep
//! builds small, they only call functions that are compiled once for each format. The exception is
//! writing a field's name, which is cheapest where the name is a constant.
//!
//! `serde_json` sends a number of arbitrary precision, or a raw value, as an object with one reserved
//! key. These comments call such an object a *marker*.

use core::mem;

use serde::{Serialize, ser};

use super::key::KeyEncoder;
use super::per_format::{FieldStart, State, Wrapper, out_of_order};
use super::{AfterValue, Document, Emit};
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
    after_value: T,
    state: State,
    /// An object's place in the tree of shapes. An array does not use it.
    keys: Cursor,
    /// How many elements have been written, for the path of an error.
    count: usize,
    /// Where the current key starts in `Document::typed_keys`, if that key is not a string.
    typed_key: Option<u32>,
    /// The variant whose one-entry object surrounds this value.
    variant: Option<&'static str>,
}

impl<'a, E: Emit, T: AfterValue> Compound<'a, E, T> {
    #[inline]
    fn new(document: &'a mut Document<E>, after_value: T, state: State) -> Self {
        Self {
            document,
            after_value,
            state,
            keys: Cursor::UNUSED,
            count: 0,
            typed_key: None,
            variant: None,
        }
    }

    #[inline]
    pub(super) fn seq(
        document: &'a mut Document<E>,
        after_value: T,
        len: Option<usize>,
    ) -> Result<Self> {
        document.begin_seq(len)?;
        Ok(Self::new(document, after_value, State::Ready))
    }

    /// Tells the writer that this array is a tuple.
    #[inline]
    pub(super) fn of_tuple(self) -> Self {
        self.document.writer.mark_tuple();
        self
    }

    /// Opens a struct or struct variant called `name`. The address of `name` picks the shape to expect.
    #[inline]
    pub(super) fn fields(
        document: &'a mut Document<E>,
        after_value: T,
        name: &'static str,
    ) -> Result<Self> {
        document.begin_struct()?;
        let keys = document.shapes.open(name.as_ptr().addr());
        Ok(Self { keys, ..Self::new(document, after_value, State::Ready) })
    }

    #[inline]
    pub(super) fn map(document: &'a mut Document<E>, after_value: T, len: usize) -> Result<Self> {
        let mut map = Self::new(document, after_value, State::Ready);
        map.open_map(len)?;
        Ok(map)
    }

    #[inline]
    pub(super) fn unopened_map(document: &'a mut Document<E>, after_value: T) -> Self {
        Self::new(document, after_value, State::Unopened)
    }

    pub(super) fn in_variant(self, variant: &'static str) -> Self {
        Self { variant: Some(variant), ..self }
    }

    /// Starts a call, and returns the state before it. The state stays `Interrupted` unless the call
    /// succeeds and sets another.
    #[inline]
    fn enter(&mut self) -> State {
        mem::replace(&mut self.state, State::Interrupted)
    }

    /// Puts the variant's name in an error's path, if this container is the content of one.
    #[cold]
    fn add_variant_to_path(&self, error: Error) -> Error {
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
        self.add_variant_to_path(error.in_element(self.count))
    }

    #[inline(always)]
    fn field<V: Serialize + ?Sized>(&mut self, name: &'static str, value: &V) -> Result<()> {
        // `name` is a constant once this is inlined, so `is_word` is worked out at compile time.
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
        self.add_variant_to_path(error.in_key(name))
    }

    /// Writes a field whose name is not a word, is a duplicate, or is the key of a `serde_json` marker.
    #[inline(never)]
    fn unusual_field<V: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &V,
    ) -> Result<()> {
        let is_struct = self.state == State::Ready;
        self.key(name, KeyKind::Text)
            .map_err(|error| if is_struct { self.add_variant_to_path(error) } else { error })?;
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
        if !is_usual || !self.document.try_write_expected_key(&mut self.keys, key) {
            return self.unusual_key(key, kind);
        }
        self.state = State::AfterKey;
        Ok(())
    }

    /// Writes a string key other than the one expected next, or fails if it is a duplicate.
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

    /// Writes a key that the fast path did not take: one that was not expected next, one that is not a
    /// string or follows such a key, or the first of an unopened map, which may be a `serde_json` marker.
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

    /// Opens a map. `hint` is a number that maps of one shape tend to share, such as their length.
    /// Together with the depth, it picks the shape to expect.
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

    /// Writes the digits of a `serde_json` number marker. In any other state, the call is out of order.
    #[cold]
    fn json_number<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        if self.enter() != State::BeforeJsonNumber {
            return Err(out_of_order());
        }
        value.serialize(KeyEncoder::new(self.numeral_writer()))
    }

    /// Returns a closure that calls `numeral`. It is built outside `json_number` so that its type does
    /// not depend on `V`, and only one `KeyEncoder` is compiled for it.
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

    #[inline(always)]
    fn wrapper(&self) -> Wrapper {
        if self.variant.is_some() { Wrapper::Variant } else { Wrapper::None }
    }

    // `end_seq` and `end_map` pass on single fields. If they passed a reference to `self`, serde's
    // `end(self)` would have to copy the whole `Compound` first.

    #[inline(always)]
    fn end_seq(&mut self) -> Result<()> {
        self.document.end_elements(self.state, self.wrapper())
    }

    #[inline(always)]
    fn end_map(&mut self) -> Result<()> {
        if let Some(start) = self.typed_key.filter(|_| E::HAS_TYPED_KEYS) {
            self.document.forget_typed_keys(start);
        }
        self.document.end_entries(self.state, self.keys, self.wrapper())
    }
}

/// For a format whose keys are all strings: refuses null, bytes, infinity and NaN, which would not read
/// back.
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

/// Implements serde's compound traits. Each line names a trait and its method, and then the methods of
/// [`Compound`] that write one item and end the container.
macro_rules! implement {
    ($($name:ident { $method:ident($($key:ident)?) => $write:ident, $end:ident })*) => {$(
        impl<E: Emit, T: AfterValue> ser::$name for Compound<'_, E, T> {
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
                self.after_value.complete(&mut self.document.writer)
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

impl<E: Emit, T: AfterValue> ser::SerializeMap for Compound<'_, E, T> {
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
        self.after_value.complete(&mut self.document.writer)
    }
}

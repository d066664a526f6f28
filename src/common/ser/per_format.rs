//! The part of writing keys and closing containers that does not depend on the type being written.
//!
//! [`Compound`](super::Compound) is compiled for each of a program's types. It calls these functions,
//! which are compiled once for each format. They form chains: each function handles the most common case,
//! and passes any other to the next function.

use core::mem;

use super::{Document, Emit, MapKind};
use crate::common::key::KeyKind;
use crate::common::shapes::{Cursor, Known};
use crate::common::text::Text;
use crate::error::{Error, Result, error};

/// Which call a [`Compound`] expects next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// An element, a key or the end may come.
    Ready,
    /// A key has been written, and its value must come.
    AfterKey,
    /// Nothing has been written, because the first key may show this map to be a `serde_json` marker.
    Unopened,
    /// The key of the marker for a number has come, and the digits must follow.
    BeforeJsonNumber,
    /// The marker's number has been written, and only the end may come.
    AfterJsonNumber,
    /// A call is under way, or has failed and left the writer in the middle of a value.
    Interrupted,
}

/// How far a struct's field has been written.
pub(super) enum FieldStart {
    /// The name has been written.
    Written,
    /// The caller must write the name with `Emit::field_name`.
    NeedsName,
    /// Nothing has been written. The field must go through `unusual_field`.
    Unusual,
}

/// Whether a container is the content of an enum variant. Such a container is wrapped in a one-entry
/// object, which must be closed with it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    None,
    Variant,
}

impl<E: Emit> Document<E> {
    /// Starts a struct's field whose name is a word. This handles the field that is expected next, which is
    /// the one that came next in the last object of this shape.
    #[inline(never)]
    pub(super) fn begin_field(&mut self, keys: &mut Cursor, name: &'static str) -> FieldStart {
        let Some(known) = self.shapes.add_if_same(keys, name) else {
            return self.begin_new_field(keys, name);
        };
        self.start_field(name, known)
    }

    /// Starts a field that is not expected next. This handles one that can be added without searching the
    /// tree of shapes.
    #[inline(never)]
    fn begin_new_field(&mut self, keys: &mut Cursor, name: &'static str) -> FieldStart {
        match self.shapes.add_if_new(keys, Text::Borrowed(name), || E::word_label(name)) {
            Some(known) => self.start_field(name, known),
            None => self.begin_other_field(keys, name),
        }
    }

    /// Starts any field. A duplicate gives `Unusual`, and the caller then reports it.
    #[inline(never)]
    fn begin_other_field(&mut self, keys: &mut Cursor, name: &'static str) -> FieldStart {
        let known = self.shapes.add(keys, Text::Borrowed(name), || E::word_label(name));
        known.map_or(FieldStart::Unusual, |known| self.start_field(name, known))
    }

    #[inline(always)]
    fn start_field(&mut self, name: &'static str, known: Known<E::Label>) -> FieldStart {
        if self.writer.begin_field(name, known) {
            FieldStart::NeedsName
        } else {
            FieldStart::Written
        }
    }

    /// Writes a map's key if it is the one that is expected next, or can be added without searching the
    /// tree of shapes. Otherwise it writes nothing and returns `false`.
    #[inline(never)]
    pub(super) fn try_write_expected_key(&mut self, keys: &mut Cursor, key: &str) -> bool {
        let Some(known) = self.shapes.add_if_equal(keys, key) else {
            return self.try_write_new_key(keys, key);
        };
        self.writer.key(key, KeyKind::Text, known);
        true
    }

    #[inline(never)]
    fn try_write_new_key(&mut self, keys: &mut Cursor, key: &str) -> bool {
        let known = self.shapes.add_if_new(keys, Text::Transient(key), || E::label(key));
        known.map(|known| self.writer.key(key, KeyKind::Text, known)).is_some()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn forget_typed_keys(&mut self, start: u32) {
        self.typed_keys.truncate(start as usize);
    }

    /// Closes an array whose `Compound` is in `state`.
    #[inline(never)]
    pub(super) fn end_elements(&mut self, state: State, wrapper: Wrapper) -> Result<()> {
        if state != State::Ready {
            return Err(out_of_order());
        }
        if wrapper == Wrapper::Variant {
            return self.end_tuple_variant();
        }
        self.end_seq();
        Ok(())
    }

    #[inline(never)]
    fn end_tuple_variant(&mut self) -> Result<()> {
        self.end_elements(State::Ready, Wrapper::None)?;
        self.end_variant()
    }

    /// Closes an object whose `Compound` is in `state`.
    #[inline(never)]
    pub(super) fn end_entries(
        &mut self,
        state: State,
        keys: Cursor,
        wrapper: Wrapper,
    ) -> Result<()> {
        if state != State::Ready || wrapper == Wrapper::Variant || keys.is_in_set() {
            return self.end_unusual_entries(state, keys, wrapper);
        }
        self.end_map()
    }

    #[inline(never)]
    fn end_unusual_entries(&mut self, state: State, keys: Cursor, wrapper: Wrapper) -> Result<()> {
        match state {
            State::Ready => {}
            State::Unopened => self.begin_next_map()?,
            State::AfterJsonNumber => return Ok(()),
            _ => return Err(out_of_order()),
        }
        self.shapes.close(keys);
        self.end_entries(State::Ready, Cursor::UNUSED, Wrapper::None)?;
        if wrapper == Wrapper::Variant { self.end_variant() } else { Ok(()) }
    }

    /// Opens an object of the kind in `next_map`, and resets that field.
    #[inline]
    pub(super) fn begin_next_map(&mut self) -> Result<()> {
        let kind = mem::replace(&mut self.next_map, MapKind::Map);
        self.begin_map(kind)
    }
}

#[cold]
pub(super) fn out_of_order() -> Error {
    error!(Data, "a `Serialize` implementation made its calls out of order or ignored an error")
}

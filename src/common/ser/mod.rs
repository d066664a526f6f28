//! Serde's side of writing, for all formats.
//!
//! [`Encoder`] reduces serde's data model to the calls of [`Emit`]. It also keeps every promise that
//! does not depend on the format: calls arrive in a valid order, keys are unique, depth is
//! bounded, and errors have a path.

mod compound;
mod encoder;
mod key;
mod per_format;

use alloc::string::String;

use serde::Serialize;

pub use compound::Compound;
pub use encoder::Encoder;

use super::key::KeyKind;
use super::limits::Depth;
use super::number::Float;
use super::output::Output;
use super::scan::is_word;
use super::shapes::{Known, Shapes, StepId};
use crate::error::{Result, error};

/// A format's writer.
pub trait Emit {
    /// What the writer works out about a key. It is kept for the next object of the same shape.
    type Label: Copy + Default;

    /// Whether the format has a type for bytes. If not, they arrive as an array of numbers.
    const HAS_BYTES: bool = false;
    /// Whether keys keep their type. If so, the writer finds the duplicates that are no text.
    const HAS_TYPED_KEYS: bool = false;
    /// Whether the format's reader takes numbers beyond `f64`.
    const HAS_ANY_MAGNITUDE: bool = false;

    fn null(&mut self);
    fn bool(&mut self, value: bool);
    fn unsigned(&mut self, value: u64);
    fn negative(&mut self, value: i64);
    fn float(&mut self, value: impl Float);
    /// A number in JSON's syntax that may have more digits than the types above.
    fn numeral(&mut self, numeral: &str);
    fn text(&mut self, value: &str);
    fn bytes(&mut self, _value: &[u8]) {}

    /// `len` is a guess.
    fn begin_seq(&mut self, len: Option<usize>);
    /// Says that the array that has just begun is a tuple, or a Rust array of a fixed length.
    #[inline]
    fn mark_tuple(&mut self) {}
    /// Precedes each element.
    fn element(&mut self) {}
    fn end_seq(&mut self);

    fn begin_map(&mut self, kind: MapKind);
    fn label(key: &str) -> Self::Label;
    /// In a format with typed keys, a key that is no text has the default label.
    fn key(&mut self, key: &str, kind: KeyKind, known: Known<Self::Label>);
    /// Starts a struct's field whose name is a word, such as `due_date`. Any other goes to [`key`](Self::key).
    /// If this returns `true`, [`field_name`](Self::field_name) comes next.
    fn begin_field(&mut self, name: &'static str, known: Known<Self::Label>) -> bool;
    /// This is compiled where the name is a constant, so that writing it needs no call to `memcpy`.
    fn field_name(&mut self, _name: &'static str) {}
    /// The label of a word, in a format that does not need [`label`](Self::label) to find it.
    fn word_label(name: &str) -> Self::Label {
        Self::label(name)
    }
    fn end_map(&mut self) -> Result<()>;

    /// Precedes the value that it belongs to. Formats without annotations drop it.
    fn annotation(&mut self, _text: &str) -> Result<()> {
        Ok(())
    }

    /// Hands over the document.
    fn finish(&mut self) -> Result<String>;
}

#[derive(Clone, Copy, PartialEq)]
pub enum MapKind {
    Map,
    Struct,
}

/// A document being written.
#[derive(Clone)]
pub struct Document<E: Emit> {
    pub writer: E,
    shapes: Shapes<'static, E::Label>,
    /// The last key of each open map where that is no text, one a line, for the path of an error.
    typed_keys: String,
    depth: Depth,
    /// What the next `serialize_map` opens.
    next_map: MapKind,
    /// Holds a value that is written through its `Display`.
    scratch: String,
}

impl<E: Emit> Document<E> {
    #[inline(always)]
    pub fn new(writer: E, max_depth: usize) -> Self {
        Self {
            writer,
            shapes: Shapes::new(),
            typed_keys: String::new(),
            depth: Depth::new(max_depth),
            next_map: MapKind::Map,
            scratch: String::new(),
        }
    }

    #[inline]
    pub fn write<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(Encoder::new(self, Nested))
    }

    #[inline(never)]
    pub fn begin_seq(&mut self, len: Option<usize>) -> Result<()> {
        self.depth.descend()?;
        self.writer.begin_seq(len);
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self) {
        self.depth.ascend();
        self.writer.end_seq();
    }

    #[inline(never)]
    pub fn begin_map(&mut self, kind: MapKind) -> Result<()> {
        self.depth.descend()?;
        self.writer.begin_map(kind);
        Ok(())
    }

    #[inline(never)]
    fn begin_struct(&mut self) -> Result<()> {
        self.depth.descend()?;
        self.writer.begin_map(MapKind::Struct);
        Ok(())
    }

    #[inline(always)]
    fn end_map(&mut self) -> Result<()> {
        self.depth.ascend();
        self.writer.end_map()
    }

    /// Opens the one-entry object that holds a variant's content.
    fn begin_variant(&mut self, variant: &'static str) -> Result<()> {
        self.begin_map(MapKind::Struct)?;
        let known = Known { step: StepId::NONE, label: E::label(variant) };
        if !is_word(variant) {
            self.writer.key(variant, KeyKind::Text, known);
        } else if self.writer.begin_field(variant, known) {
            self.writer.field_name(variant);
        }
        Ok(())
    }

    #[inline(never)]
    fn end_variant(&mut self) -> Result<()> {
        self.end_map()
    }
}

/// What happens once a value is complete.
pub trait Then {
    fn complete(self, writer: &mut impl Emit) -> Result<()>;
}

/// Nothing: the document goes on, or its owner finishes it.
pub struct Nested;

impl Then for Nested {
    #[inline]
    fn complete(self, _: &mut impl Emit) -> Result<()> {
        Ok(())
    }
}

/// Where a `Serializer`'s one document goes.
pub struct Destination<W> {
    pub output: W,
    is_used: bool,
}

impl<W> Destination<W> {
    pub fn new(output: W) -> Self {
        Self { output, is_used: false }
    }

    pub fn check_unused(&self) -> Result<()> {
        if self.is_used {
            return Err(error!(
                Unsupported,
                "a document has one root value, and this serializer has written it"
            )
            .with_hint(
                "put the values in a sequence, or give each its own serializer and output",
            ));
        }
        Ok(())
    }
}

/// The value was the root, so its text goes to the output.
impl<W: Output> Then for &mut Destination<W> {
    fn complete(self, writer: &mut impl Emit) -> Result<()> {
        let text = writer.finish()?;
        self.is_used = true;
        self.output.write_text(&text)
    }
}

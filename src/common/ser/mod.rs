//! Serde's side of writing, for all formats.
//!
//! [`Encoder`] is the serde `Serializer` that reduces serde's data model to the calls of [`Emit`], which
//! each format's writer implements. The encoder also does all that does not depend on the format. It
//! checks that calls arrive in a valid order, that keys are unique and that depth is bounded, and it
//! gives errors a path.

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

/// A format's writer. It gets one call for each scalar and key, and for the start and end of each
/// container.
pub trait Emit {
    /// What the writer works out about a key, such as whether it needs quotes. The label is cached, and
    /// comes back with the same key in the next object of the same shape.
    type Label: Copy + Default;

    /// Whether the format has a type for bytes. If not, they arrive as an array of numbers.
    const HAS_BYTES: bool = false;
    /// Whether keys keep their type, so that `1` and `"1"` differ. If so, the writer itself must find
    /// duplicates among the keys that are not strings.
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

    /// Starts an array. `len` is serde's length hint, which may be wrong.
    fn begin_seq(&mut self, len: Option<usize>);
    /// Says that the array that has just begun is a tuple, or a Rust array of a fixed length.
    #[inline]
    fn mark_tuple(&mut self) {}
    /// Precedes each element.
    fn element(&mut self) {}
    fn end_seq(&mut self);

    fn begin_map(&mut self, kind: MapKind);
    /// Works out the label of a string key.
    fn label(key: &str) -> Self::Label;
    /// Writes a key, whose value comes next. In a format with typed keys, a key that is not a string has
    /// the default label.
    fn key(&mut self, key: &str, kind: KeyKind, known: Known<Self::Label>);
    /// Starts a struct's field whose name is a word, such as `due_date`. Any other name goes to
    /// [`key`](Self::key). If this returns `true`, [`field_name`](Self::field_name) comes next.
    fn begin_field(&mut self, name: &'static str, known: Known<Self::Label>) -> bool;
    /// Writes the name after `begin_field`. It is a separate method so that it can be inlined where the
    /// name is a constant, and writing it then needs no call to `memcpy`.
    fn field_name(&mut self, _name: &'static str) {}
    /// The label of a key that is known to be a word. A format overrides this if that is quicker than
    /// [`label`](Self::label).
    fn word_label(name: &str) -> Self::Label {
        Self::label(name)
    }
    fn end_map(&mut self) -> Result<()>;

    /// Writes the annotation of the value that comes next. Formats without annotations drop it.
    fn annotation(&mut self, _text: &str) -> Result<()> {
        Ok(())
    }

    /// Returns the finished text.
    fn finish(&mut self) -> Result<String>;
}

/// Whether an object comes from a map or from a struct.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MapKind {
    /// Its keys are data.
    Map,
    /// Its keys are the names of fields.
    Struct,
}

/// A document being written: the format's writer, and the state that the encoder keeps beside it.
#[derive(Clone)]
pub struct Document<E: Emit> {
    pub writer: E,
    shapes: Shapes<'static, E::Label>,
    /// The current key of each open map whose current key is not a string, one on each line. They are
    /// kept for the path of an error, since `shapes` holds only string keys.
    typed_keys: String,
    depth: Depth,
    /// What the next `serialize_map` opens. It is `Struct` only after the marker `details::STRUCT`.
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

/// What an [`Encoder`] does once its value is complete: nothing for [`Nested`], and writing out the text
/// for a [`Destination`].
pub trait AfterValue {
    fn complete(self, writer: &mut impl Emit) -> Result<()>;
}

/// Does nothing after the value. Either the document goes on, or its owner calls `finish`.
pub struct Nested;

impl AfterValue for Nested {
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

    /// Fails if a document has already been written here.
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
impl<W: Output> AfterValue for &mut Destination<W> {
    fn complete(self, writer: &mut impl Emit) -> Result<()> {
        let text = writer.finish()?;
        self.is_used = true;
        self.output.write_text(&text)
    }
}

//! Serde's side of reading, for all formats.
//!
//! A format's [`Reader`] is a pull parser that knows nothing of visitors. [`Decoder`] drives it,
//! bounds the depth, refuses leftovers, and gives every error a position and a path.

mod access;
mod decoder;
mod key;
mod root;
mod stray;
mod token;
mod untyped;

pub use decoder::Decoder;
pub use root::Root;
pub use stray::{EntrySyntax, FieldNames, is_json_object, stray_key};
pub use token::{Details, Key, Token, Want};
pub use untyped::Untyped;

use super::limits::Depth;
pub use super::text::Text;
use crate::error::{Error, Result};

/// A format's parser.
///
/// After [`start`](Self::start), and after each element or key, the reader stands before the
/// *next value*. That value is read before the reader is asked for anything else.
pub trait Reader<'de> {
    /// The reader's place in an open array.
    type Seq;
    /// The reader's place in an open map.
    type Map;

    /// Moves to the root value.
    fn start(&mut self) -> Result<()>;
    /// Checks what follows the root value.
    fn finish(&mut self) -> Result<()>;

    /// Consumes the next value if it is a scalar. An array or map is only announced.
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>>;
    /// Consumes the next value if it is null.
    fn take_null(&mut self) -> bool;
    /// The same for a reader that tells options apart by `V`, the type of their visitor.
    #[inline]
    fn take_null_for<V>(&mut self) -> bool {
        self.take_null()
    }

    fn open_seq(&mut self) -> Result<Self::Seq>;
    /// Moves to the next element, or closes the array.
    fn next_element(&mut self, seq: &mut Self::Seq) -> Result<bool>;
    /// How many elements the array has in all, if that is certain and small.
    fn seq_len(&self, _seq: &Self::Seq) -> Option<usize> {
        None
    }

    fn open_map(&mut self) -> Result<Self::Map>;
    /// Moves to the value of the next entry, or closes the map.
    fn next_key(&mut self, map: &mut Self::Map) -> Result<bool>;
    /// The key of the entry that `next_key` moved to. It stays known while its value is read.
    fn key(&mut self, map: &Self::Map) -> Key<'de, '_>;

    /// The offset at which the next value starts.
    fn offset(&self) -> usize;
    fn progress(&mut self) -> &mut Progress;

    /// The next value's annotation and spelling, if it has any worth knowing.
    fn take_details(&mut self) -> Option<Details<'de>>;

    /// The error for the entry that a struct has just ignored, if its key is a slip for one of the
    /// struct's `fields` and no writer spells a key so.
    fn stray_key(&self, _map: &Self::Map, _fields: FieldNames) -> Option<Error> {
        None
    }

    // The rest is called only after a failure.

    /// Gives the error the span of the key or value at `offset`.
    fn point_at(&self, error: Error, offset: usize) -> Error;
    /// How to fix the last token, which is not what the target wanted.
    fn mismatch_hint(&self, _want: Want) -> Option<&'static str> {
        None
    }
    /// Turns the error's span into a line and column.
    fn locate(&self, error: Error) -> Error;
}

/// What [`Decoder`] remembers between values. The reader stores it, so that a decoder is one
/// pointer wide and a reader can use one to skip ahead.
#[derive(Clone, Copy)]
pub struct Progress {
    pub depth: Depth,
    next: Next,
}

/// What has become of the next value.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Read,
    Unread,
    Ignored,
}

impl Progress {
    pub fn new(max_depth: usize) -> Self {
        Self { depth: Depth::new(max_depth), next: Next::Unread }
    }
}

/// Blames the key or value at `offset` for an error that has no position yet.
#[cold]
#[inline(never)]
pub fn blame<'de>(reader: &impl Reader<'de>, error: Error, offset: usize) -> Error {
    if error.span().is_some() || error.kind() == crate::ErrorKind::Io {
        return error;
    }
    reader.point_at(error, offset)
}

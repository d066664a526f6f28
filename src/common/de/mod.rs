//! Serde's side of reading, for all formats.
//!
//! A format's [`Reader`] is a pull parser that knows nothing of visitors. [`Decoder`] drives it,
//! bounds the depth, refuses leftovers, and gives every error a position and a path.

mod decoder;
mod detailed;
mod entry_keys;
mod key;
mod quick;
mod root;
mod stray;
mod token;
mod untyped;

pub use decoder::Decoder;
pub use entry_keys::{EntryKeys, ReadShapes};
#[cfg(all(test, feature = "default"))]
pub use quick::without_short_cuts;
pub use quick::{Plain, Quick, takes_short_cuts};
pub use root::Root;
pub use stray::{EntrySyntax, FieldNames, is_json_object, stray_key};
pub use token::{Details, Key, Token, Want};
pub use untyped::Untyped;

use alloc::string::String;

use super::limits::Depth;
use super::scan::Span;
pub use super::text::Text;
use crate::error::{Error, Result};

/// A format's parser.
///
/// After [`start`](Self::start), and after each element or key, the reader stands before the
/// *next value*. That value is read before the reader is asked for anything else.
pub trait Reader<'de> {
    /// Whether the format has a type for bytes, which also fills a sequence.
    const HAS_BYTES: bool = false;

    /// The reader's place in an open array.
    type Seq;
    /// The reader's place in an open map.
    type Map;

    /// Moves to the root value.
    fn start(&mut self) -> Result<()>;
    /// Checks what follows the root value.
    fn finish(&mut self) -> Result<()>;

    /// Says that the next value is an enum with these variants, or a struct variant with these fields.
    #[inline]
    fn expect_names(&mut self, _names: FieldNames) {}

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

    /// `fields` are those of the target, if it is a struct.
    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map>;
    /// Moves to the value of the next entry, or closes the map.
    fn next_key(&mut self, map: &mut Self::Map) -> Result<bool>;
    /// The key of the entry that `next_key` moved to. It stays known while its value is read.
    fn key(&mut self, map: &Self::Map) -> Key<'de, '_>;

    /// The offset at which the next value starts.
    fn offset(&self) -> usize;
    fn progress(&mut self) -> &mut Progress;

    /// The next value's annotation and spelling, if it has any worth knowing.
    fn take_details(&mut self) -> Option<Details<'de>>;

    /// Where the next value stands, with all that it holds.
    fn value_span(&self) -> Span;
    /// Where the key at `offset` stands, whose text is `length` long.
    fn key_span(&self, offset: usize, length: usize) -> Span;

    /// The error for the entry that a struct has just ignored, if its key is a slip for one of the
    /// struct's `fields` and no writer spells a key so.
    fn stray_key(&self, _map: &Self::Map, _fields: FieldNames) -> Option<Error> {
        None
    }

    // The short cuts, which a reader need not have. See `quick.rs`.
    //
    // Where a call has several, they are tried in order, and each is compiled into a function of its own. So
    // a simple one does not pay for saving the registers that a later one needs.

    /// For [`token`](Self::token). Any result but [`Plain::Unknown`] consumes a scalar.
    #[inline]
    fn quick_value(&mut self, _want: Want) -> Plain<'de> {
        Plain::Unknown
    }

    /// For [`next_element`](Self::next_element).
    #[inline]
    fn quick_element(&mut self, _seq: &mut Self::Seq) -> Quick<()> {
        Quick::Unknown
    }
    #[inline]
    fn second_quick_element(&mut self, _seq: &mut Self::Seq) -> Quick<()> {
        Quick::Unknown
    }

    /// For [`open_map`](Self::open_map).
    #[inline]
    fn quick_map(&mut self, _fields: FieldNames) -> Option<Self::Map> {
        None
    }
    #[inline]
    fn second_quick_map(&mut self, _fields: FieldNames) -> Option<Self::Map> {
        None
    }

    /// For [`next_key`](Self::next_key) and [`key`](Self::key) in one.
    #[inline]
    fn quick_key(&mut self, _map: &mut Self::Map) -> Quick<&'de str> {
        Quick::Unknown
    }
    #[inline]
    fn second_quick_key(&mut self, _map: &mut Self::Map) -> Quick<&'de str> {
        Quick::Unknown
    }
    #[inline]
    fn third_quick_key(&mut self, _map: &mut Self::Map) -> Quick<&'de str> {
        Quick::Unknown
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
#[derive(Clone)]
pub struct Progress {
    pub depth: Depth,
    next: Next,
    /// The keys that the open structs have ignored, one a line, in case a field proves missing.
    ignored: String,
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
        Self { depth: Depth::new(max_depth), next: Next::Unread, ignored: String::new() }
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

/// Defines the methods of a [`Reader`] that a layer leaves to the reader in its field `$inner`.
macro_rules! leave_to {
    ($inner:ident: $($method:ident)+) => {$($crate::common::de::leave_to!(@$method $inner);)+};
    (@start $inner:ident) => { fn start(&mut self) -> Result<()> { self.$inner.start() } };
    (@finish $inner:ident) => { fn finish(&mut self) -> Result<()> { self.$inner.finish() } };
    (@take_null $inner:ident) => { fn take_null(&mut self) -> bool { self.$inner.take_null() } };
    (@offset $inner:ident) => { #[inline] fn offset(&self) -> usize { self.$inner.offset() } };
    (@progress $inner:ident) => {
        #[inline]
        fn progress(&mut self) -> &mut $crate::common::de::Progress { self.$inner.progress() }
    };
    (@take_details $inner:ident) => {
        fn take_details(&mut self) -> Option<$crate::common::de::Details<'de>> {
            self.$inner.take_details()
        }
    };
    (@spans $inner:ident) => {
        fn value_span(&self) -> $crate::common::scan::Span { self.$inner.value_span() }
        fn key_span(&self, offset: usize, length: usize) -> $crate::common::scan::Span {
            self.$inner.key_span(offset, length)
        }
    };
    (@point_at $inner:ident) => {
        fn point_at(&self, error: Error, at: usize) -> Error { self.$inner.point_at(error, at) }
    };
    (@mismatch_hint $inner:ident) => {
        fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
            self.$inner.mismatch_hint(want)
        }
    };
    (@locate $inner:ident) => {
        fn locate(&self, error: Error) -> Error { self.$inner.locate(error) }
    };
}
pub(crate) use leave_to;

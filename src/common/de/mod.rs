//! Serde's side of reading, for all formats.
//!
//! A format's [`Reader`] is a pull parser that knows nothing of visitors. [`Decoder`] is the serde
//! `Deserializer` that drives it. The decoder bounds the depth, refuses elements and entries that the
//! target leaves over, and gives every error a position and a path. The *target* is the Rust type being
//! read.

mod decoder;
mod detailed;
mod entry_keys;
mod fast;
mod key;
mod root;
mod stray;
mod token;
mod untyped;

pub use decoder::{Decoder, ElementAccess, EntryAccess};
pub use entry_keys::{EntryKeys, ReadShapes};
#[cfg(all(test, feature = "default"))]
pub use fast::without_fast_paths;
pub use fast::{Fast, Plain, fast_paths_are_on};
pub use root::{Pass, Root};
pub use stray::{EntrySyntax, FieldNames, Names, is_json_object, stray_key};
pub use token::{Details, Key, Token, Want};
pub use untyped::Untyped;

use alloc::string::String;

use serde::Deserialize;

use super::limits::Depth;
use super::scan::Span;
pub use super::text::Text;
use crate::error::{Error, Result};

/// A format's parser.
///
/// After [`start`](Self::start), and after each move to an element or key, the reader stands before a
/// value, which these comments call the *next value*. The decoder reads or skips that value before it
/// asks the reader to move on.
pub trait Reader<'de>: Sized {
    /// Whether the format has a type for bytes. If so, such a value can also fill a sequence such as
    /// `Vec<u8>`.
    const HAS_BYTES: bool = false;

    /// The reader's place in an open array.
    type Seq;
    /// The reader's place in an open map.
    type Map;

    /// Reads the whole document, for `from_str`.
    #[inline]
    fn read_whole<T: Deserialize<'de>>(self) -> Result<T> {
        Root::new(self).read_whole()
    }

    /// Moves to the root value.
    fn start(&mut self) -> Result<()>;
    /// Checks what follows the root value.
    fn finish(&mut self) -> Result<()>;

    /// Says that the next value is an enum with these variants, or a struct variant with these fields.
    #[inline]
    fn expect_names(&mut self, _names: Names<'de>) {}

    /// Consumes and returns the next value if it is a scalar. For an array or map it returns
    /// [`Token::Seq`] or [`Token::Map`], and the caller then calls `open_seq` or `open_map`.
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>>;
    /// Consumes the next value if it is null, and returns whether it was.
    fn take_null(&mut self) -> bool;
    /// Like [`take_null`](Self::take_null), for an `Option` whose visitor has the type `V`. The reader of
    /// model replies uses `V` to tell one `Option` type from another.
    #[inline]
    fn take_null_for<V>(&mut self) -> bool {
        self.take_null()
    }
    /// Like [`take_null`](Self::take_null), where a schema says what else the value may be. In a model's
    /// reply, a word such as `None` is null unless `is_content` accepts it. A key with no value is passed to
    /// it as `None`.
    fn take_null_unless(&mut self, _is_content: &dyn Fn(Option<&str>) -> bool) -> bool {
        self.take_null()
    }

    /// Enters the array that is the next value.
    fn open_seq(&mut self) -> Result<Self::Seq>;
    /// Moves to the next element and returns `true`, or closes the array and returns `false`.
    fn next_element(&mut self, seq: &mut Self::Seq) -> Result<bool>;
    /// How many elements the array has in all, if that is certain and is small enough to reserve room
    /// for.
    fn seq_len(&self, _seq: &Self::Seq) -> Option<usize> {
        None
    }

    /// Enters the map that is the next value. `fields` are the target's if it is a struct, and otherwise
    /// empty.
    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map>;
    /// Moves to the value of the next entry and returns `true`, or closes the map and returns `false`.
    fn next_key(&mut self, map: &mut Self::Map) -> Result<bool>;
    /// The key of the entry that `next_key` moved to. It must stay available while the entry's value is
    /// read, and afterwards for the path of an error.
    fn key(&mut self, map: &Self::Map) -> Key<'de, '_>;

    /// Says that the current key is none of the fields that a schema lists, although the target will read
    /// its value. Serde does that under `flatten` and in tagged enums, before it drops the value.
    fn note_unknown_key(&mut self, _fate: KeyFate) {}

    /// The offset at which the next value starts.
    fn offset(&self) -> usize;
    /// The decoder's state, which the reader only stores.
    fn progress(&mut self) -> &mut Progress;

    /// The next value's annotation and exact text, if it has any that serde's data model would lose.
    fn take_details(&mut self) -> Option<Details<'de>>;

    /// The span of the next value, including everything nested in it.
    fn value_span(&self) -> Span;
    /// The span of the key that starts at `offset`, and whose text is `length` bytes long.
    fn key_span(&self, offset: usize, length: usize) -> Span;

    /// The error for the entry that a struct has just ignored, if its key is one of the struct's `fields`
    /// with stray characters, as in `port = 80`. A key that a writer could have produced gives `None`.
    fn stray_key(&self, _map: &Self::Map, _fields: FieldNames) -> Option<Error> {
        None
    }

    // The fast paths, which a reader need not have. See `fast.rs`.

    /// The fast path for [`token`](Self::token). Like `token`, it consumes a scalar that it returns.
    /// [`Plain::Unknown`] means that nothing was consumed.
    #[inline]
    fn fast_value(&mut self, _want: Want) -> Plain<'de> {
        Plain::Unknown
    }

    /// The fast path for [`next_element`](Self::next_element). A reader passes each of its fast paths
    /// to [`ElementAccess::advance_or_else`].
    #[inline]
    fn fast_element(elements: &mut ElementAccess<'_, 'de, Self>) -> Result<bool> {
        elements.advance_in_full()
    }

    /// The fast path for [`open_map`](Self::open_map).
    #[inline]
    fn fast_map(&mut self, _fields: FieldNames) -> Option<Self::Map> {
        None
    }

    /// The fast path for [`next_key`](Self::next_key) and [`key`](Self::key) together. A reader passes
    /// each of its fast paths to [`EntryAccess::key_or_else`].
    #[inline]
    fn fast_key(_entries: &mut EntryAccess<'_, 'de, Self>) -> Option<&'de str> {
        None
    }

    // The remaining methods are called only after a failure.

    /// Gives the error the span of the key or value at `offset`.
    fn point_at(&self, error: Error, offset: usize) -> Error;
    /// A hint on how to fix the last token, after it proved not to be of the type that the target wanted.
    fn mismatch_hint(&self, _want: Want) -> Option<&'static str> {
        None
    }
    /// Turns the error's span into a line and column.
    fn locate(&self, error: Error) -> Error;
}

/// What becomes of an entry whose key a schema does not list.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyFate {
    /// The target is the type that the schema was made from, so it has no place for the entry.
    Dropped,
    /// The target may be any type, such as `serde_json::Value`.
    MayBeKept,
}

/// What [`Decoder`] remembers between values. The reader stores it, so that a decoder is one
/// pointer wide and a reader can use one to skip ahead.
#[derive(Clone)]
pub struct Progress {
    pub depth: Depth,
    next: Next,
    /// The keys that the open structs have ignored, one on each line. If a field proves missing, the
    /// error suggests the one that resembles it.
    ignored: String,
}

/// What the target has done with the next value.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Read,
    Unread,
    /// The target skipped it with `deserialize_ignored_any`, as a struct does for an unknown key.
    Ignored,
}

impl Progress {
    pub fn new(max_depth: usize) -> Self {
        Self { depth: Depth::new(max_depth), next: Next::Unread, ignored: String::new() }
    }
}

/// Gives `error` the span of the key or value at `offset`, unless it has a span already or is an I/O
/// error.
#[cold]
#[inline(never)]
pub fn with_span_at<'de>(reader: &impl Reader<'de>, error: Error, offset: usize) -> Error {
    if error.span().is_some() || error.kind() == crate::ErrorKind::Io {
        return error;
    }
    reader.point_at(error, offset)
}

/// For a [`Reader`] that wraps another: defines the listed methods as calls to the reader in the field
/// `$inner`, as in `delegate_to!(parser: start finish)`. The word `spans` stands for `value_span` and
/// `key_span`.
macro_rules! delegate_to {
    ($inner:ident: $($method:ident)+) => {$($crate::common::de::delegate_to!(@$method $inner);)+};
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
pub(crate) use delegate_to;

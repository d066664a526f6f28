//! The public items that every format module has, written once.
//!
//! A format calls [`format_api`] with its name, its writer and its reader, and gets `to_string`,
//! `from_str` and their relatives, a `Serializer` and a `Deserializer`. The calling module must provide:
//!
//! - `WriteOptions`, with a field `max_depth`, a method `writer` that returns its
//!   [`Emit`](super::ser::Emit), and a function `for_pretty` that returns the options of
//!   `to_string_pretty`.
//! - `ReadOptions`, with fields `max_depth` and `max_bytes`, a method `reader` that returns its
//!   [`Reader`](super::de::Reader), and a method `validate`.
//! - A function `validate`, to which the documentation links.
//!
//! The examples in these macros run once for each format. So they cannot spell out a document's text, and
//! their root value is an array or a map, since a HELML document cannot be a single scalar.

mod forward;
mod read;
mod write;

pub(crate) use forward::{compound_types, forward_deserialize, forward_serialize, same_as};
pub(crate) use read::read_api;
pub(crate) use write::write_api;

/// Defines the entry functions, `Serializer`, `Deserializer` and the methods that all options have.
///
/// `module` is the module's name in the examples (`"toon"`), and `name` is the format's name in prose
/// (`"TOON"`).
macro_rules! format_api {
    (module: $module:literal, name: $name:literal, writer: $writer:ty, reader: $reader:ident) => {
        pub use $crate::{Error, ErrorKind, Result};

        $crate::common::api::write_api!($module, $name, $writer);
        $crate::common::api::read_api!($module, $name, $reader);
    };
}
pub(crate) use format_api;

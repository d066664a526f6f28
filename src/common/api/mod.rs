//! The public items that every format module has, written once.
//!
//! A module that uses [`format_api`] provides:
//!
//! - `WriteOptions`, with a field `max_depth`, a method `writer` that returns its
//!   [`Emit`](super::ser::Emit), and a function `for_pretty`.
//! - `ReadOptions`, with fields `max_depth` and `max_bytes`, and a method `reader` that returns its
//!   [`Reader`](super::de::Reader).

mod forward;
mod read;
mod write;

pub(crate) use forward::{compound_types, forward_deserialize, forward_serialize, same_as};
pub(crate) use read::read_api;
pub(crate) use write::write_api;

/// Defines the entry functions, `Serializer`, `Deserializer` and the methods that all options have.
macro_rules! format_api {
    (module: $module:literal, name: $name:literal, writer: $writer:ty, reader: $reader:ident) => {
        pub use $crate::{Error, ErrorKind, Result};

        $crate::common::api::write_api!($module, $name, $writer);
        $crate::common::api::read_api!($module, $name, $reader);
    };
}
pub(crate) use format_api;

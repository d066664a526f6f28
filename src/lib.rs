//! Serde data formats that go straight from structs to text and back, with no intermediate tree.
//!
//! | Module | Format | Good for |
//! |---|---|---|
//! | [`toon`] | Token-Oriented Object Notation | Rows in a language model's prompt or reply |
//! | [`rod`] | Readable Object Description | Typed configuration and golden files |
//! | [`helml`] | Header-Like Markup Language | Settings in layers, and data on one line |
//! | [`roml`] | Robert's Opaque Mangling Language | Exchange with its one other implementation |
//!
//! Each module has `serde_json`'s functions, so one line chooses the format:
//!
//! ```
//! # #[cfg(feature = "toon")] {
//! use notations::toon as format;
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize, PartialEq, Debug)]
//! struct Stop<'a> {
//!     name: &'a str,
//!     minutes: u32,
//! }
//!
//! let stop = Stop { name: "Harbour", minutes: 4 };
//! let text = format::to_string(&stop)?;
//! assert_eq!(text, "name: Harbour\nminutes: 4");
//! assert_eq!(format::from_str::<Stop>(&text)?, stop);
//! # }
//! # Ok::<(), notations::Error>(())
//! ```
//!
//! Each also has `WriteOptions` and `ReadOptions`, a `Serializer` and a `Deserializer`. [`Format`]
//! chooses at run time, and [`from_file`] by extension. Every [`Error`] in reading has a line and a
//! column, and the path of the value. The [`manual`] has a page for each format, and a
//! [guide](manual::guide) that builds two small programs step by step.
//!
//! # Features
//!
//! | Feature | Default | Enables |
//! |---|---|---|
//! | `toon`, `rod`, `helml`, `roml` | on | That module |
//! | `std` | on | Readers, writers, files and TOON streams. Without it the crate needs only `alloc`. |
//! | `schemars` | off | Templates and grammars for a model, and ROD files with a type's doc comments. It turns on `serde_json`'s `preserve_order`. |
//! | `jsonschema` | off | `SchemaReader`, which checks replies and files against a type's schema. It turns on `schemars`. |
//! | `settings` | off | `rod::SettingsFile`, which creates, loads, locks and saves a file. It turns on `std` and `rod`. |
//! | `cli` | off | The `notations` command |

#![no_std]
#![forbid(unsafe_code)]
// With a nightly compiler and `--cfg docsrs`, each item shows the features that it needs as a badge.
#![cfg_attr(docsrs, feature(doc_cfg))]
// Each format uses only part of `common`.
#![cfg_attr(
    not(feature = "default"),
    allow(dead_code, unused_imports, unused_macros, unused_variables)
)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod checked;
mod common;
mod error;
#[cfg(all(test, feature = "default"))]
mod fast_path_tests;
#[cfg(feature = "std")]
mod file;
mod format;
mod notice;
#[cfg(feature = "settings")]
mod replace;
mod scalar;
#[cfg(feature = "schemars")]
mod schema;
#[cfg(feature = "jsonschema")]
mod schema_reader;
// Only the command uses all of the tree.
#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
mod tree;

#[cfg(feature = "helml")]
pub mod helml;
#[cfg(feature = "rod")]
pub mod rod;
#[cfg(feature = "roml")]
pub mod roml;
#[cfg(feature = "toon")]
pub mod toon;

#[cfg(feature = "cli")]
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use checked::Checked;
pub use common::input::decode;
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "std")]
pub use file::{from_file, from_file_checked};
pub use format::Format;
pub use notice::{Notice, NoticeKind, Report};
pub use scalar::Scalar;
#[cfg(feature = "jsonschema")]
pub use schema_reader::SchemaReader;
pub use serde_spanned::Spanned;

// Its examples use every feature of the library.
#[cfg(all(
    feature = "default",
    any(all(doc, not(doctest)), all(doctest, feature = "jsonschema", feature = "settings"))
))]
pub mod manual;

//! ROD, Readable Object Description: a text format for configuration and for the expected output of tests
//! (golden files). The way a value is written shows its type: `1` is an integer, `1.0` a float and `"1"` a
//! string. This module writes Rust values as ROD, and reads them from it.
//!
//! ```
//! use notations::rod;
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Server {
//!     host: String,
//!     ports: Vec<u16>,
//! }
//!
//! let server: Server = rod::from_str(
//!     r#"{
//!         host: "localhost", # Comments and trailing commas are fine.
//!         ports: [80, 443,],
//!     }"#,
//! )?;
//! assert_eq!(rod::to_string(&server)?, r#"{host: "localhost", ports: [80, 443]}"#);
//! # Ok::<(), notations::Error>(())
//! ```
//!
//! Map entries are written in sorted order, so equal values give equal text. [`Annotated`]
//! reads and writes annotations, which are labels before a value, such as `<seconds>` in `<seconds> 30`.
//! [`Value`] holds any document without loss. [`update`], [`patch`], [`Document`] and [`reformat`] change
//! an existing document and keep its comments. With the feature `settings`, `SettingsFile` loads and saves a
//! whole file.

mod annotated;
#[cfg(feature = "schemars")]
mod commented;
mod de;
mod detailed;
mod edit;
mod layout;
#[cfg(feature = "schemars")]
mod missing;
mod options;
mod ser;
#[cfg(feature = "settings")]
mod settings;
mod syntax;
mod validate;
mod value;

pub use annotated::Annotated;
#[cfg(feature = "schemars")]
pub use commented::to_string_commented;
use de::Parser;
pub use edit::{Document, patch, update};
pub use layout::reformat;
#[cfg(feature = "schemars")]
pub use missing::add_missing;
pub use options::{ReadOptions, WriteOptions};
#[cfg(feature = "settings")]
pub use settings::SettingsFile;
pub use validate::validate;
pub use value::{Fields, Float, Int, Value};

crate::common::api::format_api! {
    module: "rod", name: "ROD", writer: ser::Writer, reader: Parser
}

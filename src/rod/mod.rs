//! ROD, Readable Object Description: typed text for configuration and golden files.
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
//! Map entries are always written in sorted order, so equal values give equal text. [`Annotated`]
//! reads and writes annotations, and [`Value`] holds any document without loss. [`update`] and
//! [`reformat`] change a text and keep its comments.

mod annotated;
mod de;
mod detailed;
mod edit;
mod options;
mod ser;
mod syntax;
mod validate;
mod value;

pub use annotated::Annotated;
use de::Parser;
pub use edit::{reformat, update};
pub use options::{ReadOptions, WriteOptions};
pub use validate::validate;
pub use value::{Fields, Float, Int, Value};

crate::common::api::format_api! {
    module: "rod", name: "ROD", writer: ser::Writer, reader: Parser
}

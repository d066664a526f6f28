//! ROML, Robert's Opaque Mangling Language: JSON's data model in sixteen alternating line styles.
//!
//! ```
//! use notations::roml;
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize, PartialEq, Debug)]
//! struct Server {
//!     host: String,
//!     port: u16,
//!     active: bool,
//! }
//!
//! let server = Server { host: "localhost".into(), port: 8080, active: true };
//! let text = roml::to_string(&server)?;
//! assert_eq!(text, "~ROML~\n//host//localhost\nport:8080\nactive<true>");
//! assert_eq!(roml::from_str::<Server>(&text)?, server);
//! # Ok::<(), notations::Error>(())
//! ```
//!
//! The format's guide and its implementation disagree, so there are two [`Dialect`]s to write. One
//! reader takes both. ROML has one layout, so the `_pretty` functions write the same text as the
//! others.

mod de;
mod options;
mod ser;
mod syntax;
mod validate;

use de::Parser;
pub use options::{Dialect, ReadOptions, WriteOptions};
pub use validate::validate;

crate::common::api::format_api! {
    module: "roml", name: "ROML", writer: ser::Writer, reader: Parser
}

//! HELML, Header-Like Markup Language: one `key: value` a line, with colons for levels.
//!
//! ```
//! use notations::helml;
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Server {
//!     host: String,
//!     ports: Vec<u16>,
//! }
//!
//! let server: Server = helml::from_str("host: localhost\nports\n  :--: 80\n  :--: 443")?;
//! assert_eq!(helml::to_string(&server)?, "host: localhost\nports\n:--:  80\n:--:  443");
//! # Ok::<(), notations::Error>(())
//! ```
//!
//! One space after the colon makes a string, and two make a typed value: a number, a bool or null. A
//! number or bool field takes either. A document is a map or a list, so writing a scalar as the root is
//! an error.
//!
//! A later line may replace an earlier key. [`from_str`] reads as if none does, and starts again when it
//! meets a repeated key, an error, or a line that serializers do not write, such as a comment. So a
//! `Deserialize` implementation may run twice. If yours has side effects, read through [`Deserializer`],
//! which runs it once.

mod de;
mod options;
mod ser;
mod syntax;
mod validate;

use de::Parser;
pub use options::{Layout, ReadOptions, WriteOptions};
pub use validate::validate;

crate::common::api::format_api! {
    module: "helml", name: "HELML", writer: ser::Writer, reader: Parser
}

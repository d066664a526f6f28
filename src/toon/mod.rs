//! TOON, Token-Oriented Object Notation: JSON's data model in few tokens, for language models.
//!
//! ```
//! use notations::toon;
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize, PartialEq, Debug)]
//! struct Stop {
//!     name: String,
//!     minutes: u32,
//! }
//!
//! let stops = vec![
//!     Stop { name: "Harbour".into(), minutes: 4 },
//!     Stop { name: "Old Town".into(), minutes: 11 },
//! ];
//! let text = toon::to_string(&stops)?;
//! assert_eq!(text, "[2]{name,minutes}:\n  Harbour,4\n  Old Town,11");
//! assert_eq!(toon::from_str::<Vec<Stop>>(&text)?, stops);
//! # Ok::<(), notations::Error>(())
//! ```
//!
//! The default is version 4.4 of the specification, and [`Spec`] selects an older one. TOON has one
//! layout, so the `_pretty` functions write the same text as the plain ones.
//!
//! Beyond the functions that every format has, [`to_string_compact`] makes tables of irregular data for a
//! prompt, [`from_reply`] and [`from_partial_reply`] read what a model returns, [`validate`] lists every
//! error in a document, and `stream` works in constant memory.
//! With the feature `schemars`, `template` tells a model what to write, and `grammar` makes an
//! inference engine enforce it.

pub(crate) mod compact;
mod de;
#[cfg(feature = "schemars")]
mod grammar;
mod options;
pub(crate) mod reply;
mod ser;
#[cfg(feature = "std")]
pub mod stream;
mod syntax;
#[cfg(feature = "schemars")]
mod template;
mod validate;

pub use compact::{CompactOptions, Cut, Fitted, to_string_compact};
use de::TextParser;
#[cfg(feature = "schemars")]
pub use grammar::{Grammar, GrammarOptions, grammar};
pub use options::{Delimiter, ReadOptions, Spec, WriteOptions};
pub use reply::{Reply, from_partial_reply, from_reply};
#[cfg(feature = "schemars")]
pub use template::{Template, template};
pub use validate::validate;

pub use crate::{Notice, NoticeKind, Report};

crate::common::api::format_api! {
    module: "toon", name: "TOON", writer: ser::Writer, reader: TextParser
}

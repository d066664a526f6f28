//! Changes a ROD text that a person maintains. It takes the text and a change, and gives a text that
//! keeps what no value holds: comments, layout and unknown fields.
//!
//! There are two layers. [`document`] makes exact edits to a text, with no guessing. [`save`] works
//! out which edits turn one value into another, and checks the result.

mod document;
mod save;

pub use self::document::Document;
#[cfg(any(feature = "schemars", feature = "settings"))]
pub use self::document::{has_no_value, with_first_value};
pub use self::save::{patch, update};
#[cfg(feature = "schemars")]
pub(super) use save::Letter;

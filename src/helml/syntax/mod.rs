//! The grammar of HELML's lines and values, shared by the reader, the writer and the validator.
//!
//! In `::port: 80` the leading colons give the level, the next colon is the divider, and the value
//! follows it. "The reference" in these files is HELML's reference implementation.

pub mod authorship;
pub mod encoding;
pub mod line;

/// The key of a list item, as in `--: a`. It stands for the number of distinct keys before it in its
/// container.
pub const NEXT_NUMBER: &str = "--";

/// The line that we write for an empty list at the root, since an empty document is an empty map. The
/// specification leaves this special key to implementations, and the reference ignores it.
pub const EMPTY_LIST: &str = "---";

/// Opens and closes a multi-line value.
pub const BACKTICK: &str = "`";

//! The grammar of HELML's lines and values.

pub mod encoding;
pub mod habits;
pub mod line;

/// The key that stands for the number of entries before it.
pub const NEXT_NUMBER: &str = "--";

/// A special key that the specification leaves to implementations and the reference passes over.
/// It is how an empty list at the root differs from an empty map.
pub const EMPTY_LIST: &str = "---";

/// Opens and closes a multi-line value.
pub const BACKTICK: &str = "`";

//! From a value to text, and from there to a file or standard output.

pub mod output;
mod replacement;
pub mod target;

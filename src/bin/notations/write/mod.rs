//! From a value to text, and from there to a file or standard output.

mod attributes;
pub mod identity;
pub mod output;
mod replacement;
pub mod target;

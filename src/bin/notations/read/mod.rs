//! From a file or standard input to a value that any target can write.

pub mod document;
pub mod input;
pub mod json;
mod settings;
mod sniff;
pub mod stop;

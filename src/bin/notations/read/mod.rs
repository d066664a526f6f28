//! Reads a file or standard input in any format, and gives a value that any target can write.

pub mod document;
pub mod failure_site;
pub mod input;
pub mod json;
mod settings;
mod sniff;

//! Reads a file or standard input in any format, and gives a value that can be written in any output format.

pub mod document;
pub mod failure_site;
pub mod input;
pub mod json;
pub mod schema;
mod settings;
mod sniff;

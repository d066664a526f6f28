//! Turns a value into text in a [`target`] format, and writes that to a file or standard [`output`].

pub mod identity;
pub mod json;
pub mod output;
pub mod target;

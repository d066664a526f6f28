//! Turns a value into text in a [`target`] format, and writes that to a file or standard [`output`].

mod attributes;
pub mod identity;
pub mod output;
mod replacement;
pub mod target;

//! Formats errors and warnings, and prints them on the terminal.

pub mod failure;
pub mod terminal;
pub mod visible;

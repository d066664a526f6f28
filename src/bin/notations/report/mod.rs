//! Errors and warnings, and their way to the terminal.

pub mod failure;
pub mod terminal;
pub mod visible;

//! The subcommands. Each takes its parsed arguments, does its work, and returns the outcome to `main`.

pub mod check;
pub mod convert;
pub mod diff;
mod each_file;
pub mod fmt;
mod ignored;
pub mod schema;
pub mod stats;

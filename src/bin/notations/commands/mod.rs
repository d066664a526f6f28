//! The subcommands.

pub mod check;
pub mod convert;
pub mod diff;
mod each_file;
pub mod fmt;
pub mod schema;
pub mod stats;

//! Serde data formats that go straight from structs to text and back.

#![no_std]
#![forbid(unsafe_code)]
// Each format uses only part of `common`.
#![cfg_attr(
    not(feature = "default"),
    allow(dead_code, unused_imports, unused_macros, unused_variables)
)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod common;
mod error;
#[cfg(feature = "std")]
mod file;
mod format;
mod scalar;

#[cfg(feature = "helml")]
pub mod helml;
#[cfg(feature = "rod")]
pub mod rod;
#[cfg(feature = "roml")]
pub mod roml;
#[cfg(feature = "toon")]
pub mod toon;

pub use common::input::decode;
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "std")]
pub use file::from_file;
pub use format::Format;
pub use scalar::Scalar;

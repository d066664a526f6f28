//! TOON of any size in constant memory.
//!
//! Needs the feature `std`.
//!
//! ```
//! use notations::toon::stream::{self, RowWriter};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Square {
//!     side: u64,
//!     area: u64,
//! }
//!
//! let mut writer = RowWriter::new(Vec::new(), 1000);
//! for side in 0..1000 {
//!     writer.write(&Square { side, area: side * side })?;
//! }
//! let text = writer.finish()?;
//!
//! let mut total = 0;
//! for square in stream::elements::<Square, _>(&text[..], &[]) {
//!     total += square?.area;
//! }
//! assert_eq!(total, 332_833_500);
//! # Ok::<(), notations::Error>(())
//! ```
//!
//! [`ItemWriter`] takes elements of any shape, and [`ObjectWriter`] puts arrays under keys.
//!
//! The readers run the same parser as [`from_str`](super::from_str), so they make the same checks
//! and report the same positions. They cannot look ahead: `expand_paths` is an error, and with
//! `strict(false)` a repeated key comes through each time. `max_bytes` bounds one line.

mod arrays;
mod elements;
mod events;
mod lines;
mod object;
mod sink;

use std::io::BufRead;

pub use self::arrays::{ItemWriter, RowWriter};
pub use self::elements::{Elements, elements};
pub use self::events::{Event, Events, events};
use self::lines::Lines;
pub use self::object::ObjectWriter;
use super::ReadOptions;
use super::de::{Merging, Walker};
use crate::common::de::Reader;
use crate::error::Result;

/// A step-by-step parser over the lines of a reader.
type Walk<R> = Walker<'static, Lines<R>>;

fn walk<R: BufRead>(reader: R, options: &ReadOptions) -> Walk<R> {
    Walker::new(Merging::new(Lines::new(reader, options.max_bytes), options.clone()))
}

/// Turns the result of reading on into an iterator's item. An error gets its line and column and stops
/// the walk, so it is the last item.
fn item<R: BufRead, T>(walk: &mut Walk<R>, outcome: Result<Option<T>>) -> Option<Result<T>> {
    let located = outcome.map_err(|error| {
        walk.stop();
        walk.reader.locate(error)
    });
    located.transpose()
}

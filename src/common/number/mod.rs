//! Converts between decimal text and numbers, exactly.
//!
//! `read` finds a number in text and converts it. `tokens` is a faster way for a number whose end is
//! already known. `write` appends numbers to a `String`.

mod read;
mod tokens;
mod write;

pub use read::{Numeral, Short, check_magnitude, out_of_range, plain_integer, short_decimal};
pub use tokens::{decimal_in, unsigned_in};
pub use write::{
    Float, Notation, push_any_float, push_float, push_integer, push_numeral, push_unsigned,
};

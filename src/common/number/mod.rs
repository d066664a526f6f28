//! Decimal numbers, read and written exactly.

mod read;
mod tokens;
mod write;

pub use read::{Numeral, Short, check_magnitude, out_of_range, plain_integer, short_decimal};
pub use tokens::{decimal_in, unsigned_in};
pub use write::{
    Float, Notation, push_any_float, push_float, push_integer, push_numeral, push_unsigned,
};

//! Decimal numbers, read and written exactly.

mod read;
mod write;

pub use read::{Numeral, check_magnitude, out_of_range, plain_integer};
pub use write::{
    Float, Notation, push_any_float, push_float, push_integer, push_numeral, push_unsigned,
};

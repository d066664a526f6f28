//! [`Int`] and [`Float`], the numbers of a [`Value`](super::Value). Each takes ROD's spelling or a Rust
//! number, and keeps it as text in one canonical form, so that no digit is lost: `+007` is kept as `7`.
//!
//! A *spelling* is one way to write a number: `1.50` and `1.5` are two spellings of the same float.

use alloc::string::{String, ToString};
use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use crate::common::number::{self, Numeral};
use crate::error::{Error, Excerpt, Result, error};
use crate::rod::syntax::number::{NON_FINITE, compare, push_canonical};

/// An integer of any size. It parses from and displays as ROD's spelling.
///
/// ```
/// let int: notations::rod::Int = "+007".parse()?;
/// assert_eq!((int.as_str(), int.as_str().parse()), ("7", Ok(7_u8)));
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Int(String);

/// A decimal number of any precision, an infinity or NaN. It parses from and displays as ROD's
/// spelling.
///
/// NaN equals NaN and sorts last. `-0.0` differs from `0.0`, because it is written differently.
///
/// ```
/// let float: notations::rod::Float = "+0.250".parse()?;
/// assert_eq!((float.as_str(), float.to_f64()), ("0.25", 0.25));
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Float(String);

impl Float {
    /// The nearest `f64`, which is infinite for a number beyond its range.
    pub fn to_f64(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }

    /// The shortest decimal that reads back as `value`.
    fn shortest(value: impl number::Float) -> Self {
        let mut text = String::new();
        number::push_any_float(&mut text, value, NON_FINITE);
        Self(text)
    }
}

impl From<f32> for Float {
    fn from(value: f32) -> Self {
        Self::shortest(value)
    }
}

impl From<f64> for Float {
    fn from(value: f64) -> Self {
        Self::shortest(value)
    }
}

macro_rules! int_from {
    ($($integer:ty)+) => {$(
        impl From<$integer> for Int {
            fn from(value: $integer) -> Self {
                Self(value.to_string())
            }
        }
    )+};
}

int_from!(i8 i16 i32 i64 i128 u8 u16 u32 u64 u128);

fn is_int(text: &str) -> bool {
    Numeral::parse(text).is_some_and(Numeral::is_integer)
}

fn is_float(text: &str) -> bool {
    matches!(text, "inf" | "+inf" | "-inf" | "nan")
        || Numeral::parse(text).is_some_and(|number| !number.is_integer() && !number.has_exponent())
}

macro_rules! canonical_text {
    ($($number:ident: $is_valid:ident, $name:literal;)+) => {$(
        impl $number {
            /// The number without a plus sign or needless zeros.
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl FromStr for $number {
            type Err = Error;

            /// Parses ROD's spelling of the number.
            ///
            /// # Errors
            ///
            /// [`Syntax`](crate::ErrorKind::Syntax) for any other text. `1` is not a float, `1.0` is not an
            /// int, and `1e3` is neither.
            fn from_str(text: &str) -> Result<Self> {
                if !$is_valid(text) {
                    return Err(error!(Syntax, "{:?} is not a ROD {}", Excerpt(text), $name));
                }
                let mut canonical = String::new();
                push_canonical(&mut canonical, text);
                Ok(Self(canonical))
            }
        }

        impl fmt::Display for $number {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(&self.0)
            }
        }

        impl PartialOrd for $number {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $number {
            fn cmp(&self, other: &Self) -> Ordering {
                compare(&self.0, &other.0)
            }
        }
    )+};
}

canonical_text! {
    Int: is_int, "int";
    Float: is_float, "float";
}

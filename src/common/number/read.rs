//! Parses decimal numbers such as `-12.5e3` into integers and correctly rounded floats.
//!
//! [`Numeral`] takes every form. [`short_decimal`] and [`plain_integer`] are fast paths for the common
//! ones.

use core::any::type_name;
use core::str::FromStr;

use crate::common::scan::{byte_at, has_any};
use crate::error::{Error, Excerpt, Result, error};

/// A number in the widest syntax of any format: `[+-]? digits (. digits)? ([eE] [+-]? digits)?`.
/// Each format then refuses the parts that it lacks.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    text: &'a str,
    /// All digits as one integer, which is exact up to [`EXACT_DIGITS`] of them.
    mantissa: u64,
    whole_digits: usize,
    fraction_digits: usize,
    has_exponent: bool,
}

/// The most digits that always fit a `u64`.
pub(super) const EXACT_DIGITS: usize = 19;

pub(super) static POWERS_OF_TEN: [u64; EXACT_DIGITS] = {
    let mut powers = [1; EXACT_DIGITS];
    let mut exponent = 1;
    while exponent < EXACT_DIGITS {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

impl<'a> Numeral<'a> {
    /// The longest number that `text` starts with.
    #[inline(always)]
    pub fn prefix(text: &'a str) -> Option<Self> {
        let bytes = text.as_bytes();
        let whole_start = usize::from(matches!(bytes.first()?, b'-' | b'+'));
        let mut mantissa = 0;
        let mut end = accumulate_few(bytes, whole_start, &mut mantissa);
        let whole_digits = end - whole_start;
        if whole_digits == 0 {
            return None;
        }
        let mut fraction_digits = 0;
        if byte_at(text, end) == b'.' {
            fraction_digits = accumulate(bytes, end + 1, &mut mantissa) - (end + 1);
            end += fraction_digits + usize::from(fraction_digits > 0);
        }
        let exponent =
            if matches!(byte_at(text, end), b'e' | b'E') { exponent_len(&bytes[end..]) } else { 0 };
        let text = text.get(..end + exponent)?;
        Some(Self { text, mantissa, whole_digits, fraction_digits, has_exponent: exponent > 0 })
    }

    /// The number that is all of `text`.
    #[inline]
    pub fn parse(text: &'a str) -> Option<Self> {
        Self::prefix(text).filter(|numeral| numeral.text.len() == text.len())
    }

    /// The number that is all of `text`, if it has neither a plus sign nor a leading zero.
    #[inline]
    pub fn parse_json(text: &'a str) -> Option<Self> {
        match text.as_bytes() {
            [b'+', ..] | [b'0', b'0'..=b'9', ..] | [b'-', b'0', b'0'..=b'9', ..] => None,
            _ => Self::parse(text),
        }
    }

    #[inline]
    pub fn text(self) -> &'a str {
        self.text
    }

    #[inline]
    pub fn has_exponent(self) -> bool {
        self.has_exponent
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self.fraction_digits == 0 && !self.has_exponent
    }

    /// How many digits stand before any exponent.
    #[inline]
    pub fn digits(self) -> usize {
        self.whole_digits + self.fraction_digits
    }

    /// Whether all digits are zeros. It is `false` for more than [`EXACT_DIGITS`] of them.
    pub fn is_zero(self) -> bool {
        self.mantissa == 0 && self.digits() <= EXACT_DIGITS
    }

    /// Whether converting to `f64` could lose digits. Up to 15 digits with no exponent always survive.
    pub fn may_lose_digits(self) -> bool {
        self.digits() > f64::DIGITS as usize || self.has_exponent
    }

    #[inline]
    fn is_negative(self) -> bool {
        self.text.as_bytes().first() == Some(&b'-')
    }

    /// Its value, if it is an integer of up to 18 digits.
    #[inline]
    pub fn to_short_integer(self) -> Option<i64> {
        let magnitude = self.mantissa as i64;
        let is_short = self.is_integer() && self.whole_digits < EXACT_DIGITS;
        is_short.then(|| if self.is_negative() { -magnitude } else { magnitude })
    }

    /// The nearest `f32`, widened to `f64`. Rounding to `f64` first could give a different `f32`.
    pub fn to_f32(self) -> Result<f64> {
        parse_float::<f32>(self.text)
    }

    #[inline]
    pub fn to_f64(self) -> Result<f64> {
        if self.digits() > EXACT_DIGITS || self.has_exponent {
            return parse_float::<f64>(self.text);
        }
        let magnitude = divide(self.mantissa, POWERS_OF_TEN[self.fraction_digits]);
        Ok(if self.is_negative() { -magnitude } else { magnitude })
    }
}

/// A number that [`short_decimal`] has converted.
#[derive(Clone, Copy)]
pub enum Short {
    Unsigned(u64),
    Negative(i64),
    Float(f64),
}

/// Converts the number at `at`, in JSON's syntax, and returns it with the offset of its end. It returns
/// `None` for negative zero, an integer of more than 18 digits, or a decimal of more than 19.
///
/// It stops before an exponent, so the caller must check what follows.
#[inline(always)]
pub fn short_decimal(bytes: &[u8], at: usize) -> Option<(Short, usize)> {
    let is_negative = *bytes.get(at)? == b'-';
    let start = at + usize::from(is_negative);
    let mut mantissa = u64::from(bytes.get(start)?.checked_sub(b'0').filter(|&digit| digit < 10)?);
    // In `01` the number ends after the `0`. The caller then finds the `1` and refuses the token.
    let point =
        if mantissa == 0 { start + 1 } else { accumulate_few(bytes, start + 1, &mut mantissa) };
    if bytes.get(point) != Some(&b'.') {
        if point - start >= EXACT_DIGITS || is_negative && mantissa == 0 {
            return None;
        }
        let integer = if is_negative {
            Short::Negative(-(mantissa as i64))
        } else {
            Short::Unsigned(mantissa)
        };
        return Some((integer, point));
    }
    let end = accumulate(bytes, point + 1, &mut mantissa);
    if end == point + 1 || end - start > EXACT_DIGITS + 1 || is_negative && mantissa == 0 {
        return None;
    }
    let magnitude = divide(mantissa, *POWERS_OF_TEN.get(end - (point + 1))?);
    Some((Short::Float(if is_negative { -magnitude } else { magnitude }), end))
}

/// The length of the exponent at the `e` that starts `bytes`, or 0 if it has no digits.
#[cold]
fn exponent_len(bytes: &[u8]) -> usize {
    match bytes {
        [_, b'0'..=b'9', ..] | [_, b'+' | b'-', b'0'..=b'9', ..] => accumulate(bytes, 2, &mut 0),
        _ => 0,
    }
}

/// The value of `token` if it is 1 to 18 digits with no leading zero. This is the most common kind of
/// number, and every format reads it alike.
#[inline]
pub fn plain_integer(token: &[u8]) -> Option<u64> {
    if token.len() >= EXACT_DIGITS || matches!(token, [] | [b'0', _, ..]) {
        return None;
    }
    let mut value = 0;
    (accumulate_few(token, 0, &mut value) == token.len()).then_some(value)
}

/// `0x0101…01`. Multiplying a byte by this repeats it in all eight bytes of a `u64`.
pub(super) const ONE_PER_BYTE: u64 = u64::from_le_bytes([1; 8]);

/// Whether no byte is over 9. Adding 0x76 sets the high bit of one that is.
#[inline(always)]
pub(super) fn are_digits(digits: u64) -> bool {
    (digits | digits.wrapping_add(ONE_PER_BYTE * 0x76)) & (ONE_PER_BYTE * 0x80) == 0
}

/// The `f64` that is nearest to `dividend / divisor`, where `divisor` is a power of ten.
#[inline(always)]
pub(super) fn divide(dividend: u64, divisor: u64) -> f64 {
    if dividend <= 1 << f64::MANTISSA_DIGITS {
        // Both are exact as floats, so the division is the only rounding.
        return dividend as i64 as f64 / divisor as i64 as f64;
    }
    // Scale the dividend so that the integer quotient has over 60 bits, and set its lowest bit if there is
    // a remainder. That quotient rounds to the same float as the exact one.
    let shift = 63 + dividend.leading_zeros() - divisor.leading_zeros();
    let (scaled, divisor) = (u128::from(dividend) << shift, u128::from(divisor));
    let quotient = (scaled / divisor) as u64;
    let is_inexact = u128::from(quotient) * divisor != scaled;
    let unscale =
        f64::from_bits(1_f64.to_bits() - (u64::from(shift) << (f64::MANTISSA_DIGITS - 1)));
    (quotient | u64::from(is_inexact)) as f64 * unscale
}

/// Parses `text` as the float type `F`, and widens the result. A number too large for `F` is
/// `OutOfRange`.
fn parse_float<F: FromStr + Into<f64>>(text: &str) -> Result<f64> {
    let value = text.parse::<F>().ok().map(F::into).filter(|value| value.is_finite());
    value.ok_or_else(|| out_of_range(text, &type_name::<F>()))
}

/// Appends the digits from `at` on to the decimal digits of `value`, and returns where they end. It takes
/// eight at a time where it can, and `value` wraps on overflow.
#[inline(always)]
fn accumulate(bytes: &[u8], mut at: usize, value: &mut u64) -> usize {
    while let Some(run) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let digits = u64::from_le_bytes(*run) ^ (ONE_PER_BYTE * u64::from(b'0'));
        if !are_digits(digits) {
            break;
        }
        *value = value.wrapping_mul(100_000_000).wrapping_add(join_digits(digits));
        at += 8;
    }
    accumulate_few(bytes, at, value)
}

/// Like [`accumulate`], but one digit at a time, which is quicker for a few digits.
#[inline]
pub(super) fn accumulate_few(bytes: &[u8], mut at: usize, value: &mut u64) -> usize {
    while let Some(digit @ 0..10) = bytes.get(at).map(|&byte| u64::from(byte) ^ u64::from(b'0')) {
        *value = value.wrapping_mul(10).wrapping_add(digit);
        at += 1;
    }
    at
}

/// The value of eight digits, one in each byte with the first in the lowest. Three multiplications join
/// them into pairs, then fours, and then one number.
#[inline]
pub(super) fn join_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// Refuses a number that is too large for `f64`, or whose exponent is beyond ±1000. Written without its
/// exponent, such a number could need a huge run of zeros.
pub fn check_magnitude(numeral: &str) -> Result<()> {
    const MAX_EXPONENT: u16 = 1000;
    if numeral.len() < f64::MAX_10_EXP as usize && !has_any(numeral, |block| block.any_of(*b"eE")) {
        return Ok(());
    }
    let exponent =
        numeral.split_once(['e', 'E']).map_or(Ok(0), |(_, digits)| digits.parse::<i16>());
    let is_modest = exponent.is_ok_and(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
    if is_modest && numeral.parse().is_ok_and(f64::is_finite) {
        Ok(())
    } else {
        Err(out_of_range(numeral, &"f64"))
    }
}

#[cold]
pub fn out_of_range(number: &str, target: &dyn core::fmt::Display) -> Error {
    error!(OutOfRange, "number `{}` is out of range for {target}", Excerpt(number))
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    fn assert_agrees(text: &str) {
        let fast = Numeral::parse(text).unwrap().to_f64().unwrap();
        assert_eq!(fast.to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
    }

    #[test]
    fn decimals_agree_with_the_standard_parser() {
        let mut seed = 1_u64;
        for _ in 0..300_000 {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let digits = format!(
                "{:01$}",
                seed >> (seed % 20 * (seed >> 40 & 3)),
                (seed >> 8) as usize % 22
            );
            let (whole, fraction) = digits.split_at(1 + (seed >> 16) as usize % digits.len());
            assert_agrees(format!("-{whole}.{fraction}").trim_end_matches('.'));
        }
    }

    #[test]
    fn decimals_at_and_beside_a_tie_agree_with_the_standard_parser() {
        for whole in (1_u64 << 52..).take(4).chain((1 << 53..).take(4)) {
            for fraction in ["0", "001", "499", "5", "501", "999"] {
                assert_agrees(&format!("{whole}.{fraction}"));
            }
        }
    }

    #[test]
    fn plain_integers_agree_with_the_full_grammar() {
        for text in ["0", "7", "10", "123456789", "999999999999999999"] {
            assert_eq!(
                plain_integer(text.as_bytes()),
                Some(Numeral::parse_json(text).unwrap().mantissa)
            );
        }
        for text in ["", "00", "01", "-1", "+1", "1.0", "1e1", "1 ", "1000000000000000000"] {
            assert_eq!(plain_integer(text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn a_run_of_digits_stops_at_any_other_byte() {
        for (at, other) in
            (1..18).flat_map(|at| ['/', ':', ' ', 'é', '\0'].map(|other| (at, other)))
        {
            let text = format!("{}{other}12345678", &"987654321987654321"[..at]);
            assert_eq!(
                Numeral::prefix(&text).unwrap().mantissa,
                text[..at].parse::<u64>().unwrap()
            );
        }
    }
}

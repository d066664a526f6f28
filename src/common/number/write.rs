//! Appends integers, floats and numbers of arbitrary precision to a `String`. A float gets the fewest
//! digits that read back as the same value, laid out in the format's [`Notation`].

use alloc::string::String;

use crate::common::output::push_run;
use crate::common::scan::has_any;

/// How a format lays out a number that is not an integer type.
#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// `1`, `0.5`, `1e-7` and `1e+21`, with no negative zero.
    JavaScript,
    /// Like `JavaScript`, but never with an exponent: `1`, `0.0000001`.
    Plain,
    /// Always a point and never an exponent: `1.0`, `-0.0`.
    AlwaysPoint,
}

/// `f32` or `f64`, each printed at its own width.
pub trait Float: ryu::Float + Into<f64> + Copy {
    /// Below this magnitude, any two numbers with four decimal places are different values of this type.
    const SHORT_LIMIT: f64;

    /// Whether the magnitude of `self` is `wide`, rounded to this type.
    fn is_nearest_to(self, wide: f64) -> bool;
}

impl Float for f32 {
    const SHORT_LIMIT: f64 = 1e2;

    #[inline]
    fn is_nearest_to(self, wide: f64) -> bool {
        self.abs() == wide as f32
    }
}

impl Float for f64 {
    const SHORT_LIMIT: f64 = 1e11;

    #[inline]
    fn is_nearest_to(self, wide: f64) -> bool {
        self.abs() == wide
    }
}

#[inline]
pub fn push_integer(out: &mut String, value: impl itoa::Integer) {
    out.push_str(itoa::Buffer::new().format(value));
}

/// Appends an unsigned integer. Most counts and indices have up to three digits. Those are pushed one by
/// one, which is quicker than the call to `memcpy` in [`push_integer`].
#[inline(always)]
pub fn push_unsigned(out: &mut String, value: u64) {
    match value {
        0..10 => out.push(digit(value)),
        10..100 => push_pair(out, value as u32),
        100..1000 => {
            out.push(digit((value as u32 / 100).into()));
            push_pair(out, value as u32 % 100);
        }
        _ => push_integer(out, value),
    }
}

/// Appends a value below 100 as exactly two digits.
#[inline(always)]
fn push_pair(out: &mut String, value: u32) {
    out.push(digit((value / 10).into()));
    out.push(digit((value % 10).into()));
}

#[inline]
fn digit(value: u64) -> char {
    char::from(b'0' | (value & 0xF) as u8)
}

/// Appends the fewest digits that read back as the finite `value`.
#[inline]
pub fn push_float<F: Float>(out: &mut String, value: F, notation: Notation) {
    // In this range, `ryu` uses no exponent for either width.
    let magnitude = value.into().abs();
    if !(1e-4..1e11).contains(&magnitude) {
        return push_shortest(out, value, notation);
    }
    if let Some(scaled) = ten_thousandths(value) {
        return push_short_decimal(out, value.into(), scaled, notation);
    }
    let mut buffer = ryu::Buffer::new();
    let shortest = buffer.format_finite(value);
    // Only an `f32` can end in `.0` here, because `ten_thousandths` takes every whole `f64` in this range.
    match shortest
        .strip_suffix(".0")
        .filter(|_| F::SHORT_LIMIT < 1e11 && notation != Notation::AlwaysPoint)
    {
        Some(whole) => out.push_str(whole),
        None => out.push_str(shortest),
    }
}

/// Like [`push_float`], but without the fast paths, so that it works at any magnitude.
#[inline(never)]
fn push_shortest(out: &mut String, value: impl Float, notation: Notation) {
    push_decimal(out, ryu::Buffer::new().format_finite(value), notation);
}

/// Appends a finite float in [`Notation::AlwaysPoint`], and any other as one of `words`. Those are the
/// format's words for infinity, negative infinity and NaN, in that order.
#[inline]
pub fn push_any_float(out: &mut String, value: impl Float, words: [&str; 3]) {
    match value.into() {
        wide if wide.is_finite() => push_float(out, value, Notation::AlwaysPoint),
        f64::INFINITY => out.push_str(words[0]),
        f64::NEG_INFINITY => out.push_str(words[1]),
        _ => out.push_str(words[2]),
    }
}

const SCALE: u64 = 10_000;

/// The magnitude of `value` times [`SCALE`], if `value` has at most four decimal places, as a price does.
///
/// No two decimals of up to 15 digits are the same `f64`, and no two of up to 6 digits are the same
/// `f32`. So if such a decimal reads back as `value`, it is the shortest one that does.
#[inline]
fn ten_thousandths<F: Float>(value: F) -> Option<u64> {
    let magnitude = value.into().abs();
    if magnitude >= F::SHORT_LIMIT {
        return None;
    }
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (1_u64 << 52) as f64;
    let rounded = magnitude * SCALE as f64 + ROUNDER;
    value
        .is_nearest_to((rounded - ROUNDER) / SCALE as f64)
        .then_some(rounded.to_bits() - ROUNDER.to_bits())
}

/// Appends `value`, whose magnitude in ten-thousandths is `scaled`. Trailing zeros are left out.
fn push_short_decimal(out: &mut String, value: f64, scaled: u64, notation: Notation) {
    if value < 0.0 {
        out.push('-');
    }
    push_unsigned(out, scaled / SCALE);
    let fraction = (scaled % SCALE) as u32;
    if fraction == 0 && notation != Notation::AlwaysPoint {
        return;
    }
    out.push('.');
    let (high, low) = (fraction / 100, fraction % 100);
    let pair = if low == 0 {
        high
    } else {
        push_pair(out, high);
        low
    };
    out.push(digit((pair / 10).into()));
    if pair % 10 != 0 {
        out.push(digit((pair % 10).into()));
    }
}

/// Appends a number in JSON's syntax with all of its digits.
pub fn push_numeral(out: &mut String, numeral: &str, notation: Notation) {
    if numeral == "-0" {
        out.push('0');
    } else if is_in_every_notation(numeral) || !numeral.contains(['.', 'e', 'E']) {
        out.push_str(numeral);
    } else {
        push_decimal(out, numeral, notation);
    }
}

/// Whether every notation writes `numeral` just as it is. That holds if its first and last digits are not
/// zero, it has no exponent, and it is too short to need one.
fn is_in_every_notation(numeral: &str) -> bool {
    let has_nonzero_ends = matches!(
        numeral.as_bytes(),
        [b'1'..=b'9', .., b'1'..=b'9'] | [b'-', b'1'..=b'9', .., b'1'..=b'9']
    );
    has_nonzero_ends && numeral.len() <= 21 && !has_any(numeral, |block| block.any_of(*b"eE"))
}

/// Appends `numeral`, a number in JSON's syntax, laid out in `notation`.
fn push_decimal(out: &mut String, numeral: &str, notation: Notation) {
    let magnitude = numeral.trim_start_matches('-');
    let Some(digits) = Digits::of(magnitude) else {
        return out.push_str(match notation {
            Notation::AlwaysPoint if numeral.starts_with('-') => "-0.0",
            Notation::AlwaysPoint => "0.0",
            _ => "0",
        });
    };
    out.push_str(&numeral[..numeral.len() - magnitude.len()]);
    if notation == Notation::JavaScript && !(-5..=21).contains(&digits.point) {
        digits.push_with_exponent(out);
    } else {
        digits.push_in_full(out, notation == Notation::AlwaysPoint);
    }
}

/// The significant digits of a number and the place of its point. `0.0120` has the digits `12` and the
/// point -1.
struct Digits<'a> {
    /// The digits, in up to two slices of the text, because a point may have stood between them.
    pieces: [&'a str; 2],
    /// How many digits stand before the point. If that is more than `pieces` has, zeros follow them. If
    /// it is negative, that many zeros stand between the point and the digits.
    point: isize,
}

impl<'a> Digits<'a> {
    /// Splits a number that has no sign. It returns `None` for zero, which has no significant digits.
    fn of(magnitude: &'a str) -> Option<Self> {
        let (mantissa, exponent) = magnitude.split_once(['e', 'E']).unwrap_or((magnitude, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let (pieces, point) = match (whole, fraction) {
            ("", "") => return None,
            (_, "") => ([whole.trim_end_matches('0'), ""], whole.len() as isize),
            ("", _) => {
                let digits = fraction.trim_start_matches('0');
                ([digits, ""], digits.len() as isize - fraction.len() as isize)
            }
            _ => ([whole, fraction], whole.len() as isize),
        };
        Some(Self { pieces, point: point + exponent.parse::<isize>().ok()? })
    }

    fn len(&self) -> usize {
        self.pieces[0].len() + self.pieces[1].len()
    }

    /// Appends the digits, with a point after the first `whole` of them if more follow.
    fn push(&self, out: &mut String, whole: usize) {
        let start = out.len();
        out.extend(self.pieces);
        if whole < self.len() {
            out.insert(start + whole, '.');
        }
    }

    fn push_with_exponent(&self, out: &mut String) {
        self.push(out, 1);
        out.push_str(if self.point > 0 { "e+" } else { "e" });
        push_integer(out, self.point - 1);
    }

    /// Appends the number without an exponent. With `needs_point`, a whole number ends in `.0`.
    fn push_in_full(&self, out: &mut String, needs_point: bool) {
        const ZEROS: &str = "0000000000000000";
        let places = self.point.unsigned_abs();
        if self.point <= 0 {
            out.push_str("0.");
            push_run(out, ZEROS, places);
            return out.extend(self.pieces);
        }
        self.push(out, places);
        if let Some(zeros) = places.checked_sub(self.len()) {
            push_run(out, ZEROS, zeros);
            out.push_str(if needs_point { ".0" } else { "" });
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    fn written(push: impl FnOnce(&mut String)) -> String {
        let mut out = String::new();
        push(&mut out);
        out
    }

    #[test]
    fn floats_agree_with_the_standard_printer_at_every_magnitude() {
        for exponent in -40..38 {
            for mantissa in ["1", "-1.5", "9.999999", "1.25"] {
                let text = format!("{mantissa}e{exponent}");
                let (wide, narrow) = (text.parse::<f64>().unwrap(), text.parse::<f32>().unwrap());
                assert_eq!(
                    written(|out| push_float(out, wide, Notation::Plain)),
                    format!("{wide}")
                );
                let narrow_text = written(|out| push_float(out, narrow, Notation::Plain));
                assert_eq!(narrow_text, format!("{narrow}"));
            }
        }
    }

    #[test]
    fn the_fast_path_for_decimals_agrees_with_ryu() {
        let (mut seed, mut taken) = (1_u64, 0);
        for _ in 0..200_000 {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let decimal =
                (seed as i64 >> (8 + seed % 56)) as f64 / 10_f64.powi((seed >> 8) as i32 & 7);
            // Its neighbour must not pass for it.
            for value in [decimal, f64::from_bits(decimal.to_bits() + 1)] {
                for notation in [Notation::JavaScript, Notation::AlwaysPoint] {
                    let plain = written(|out| push_shortest(out, value, notation));
                    assert_eq!(written(|out| push_float(out, value, notation)), plain);
                }
                taken += usize::from(ten_thousandths(value).is_some());
            }
        }
        assert!(taken > 50_000, "{taken}");
    }

    #[test]
    fn the_fast_path_agrees_with_ryu_for_every_short_f32_and_its_neighbour() {
        for decimal in (1..1_100_000).map(|scaled| (f64::from(scaled) / 1e4) as f32) {
            for value in [decimal, -f32::from_bits(decimal.to_bits() + 1)] {
                let plain = written(|out| push_shortest(out, value, Notation::JavaScript));
                assert_eq!(written(|out| push_float(out, value, Notation::JavaScript)), plain);
            }
        }
        assert_eq!(ten_thousandths(0.3_f32), Some(3000));
    }

    #[test]
    fn numerals_keep_their_digits_in_each_notation() {
        for (numeral, javascript, pointed) in [
            ("-0.0", "0", "-0.0"),
            ("-65.613616999999977", "-65.613616999999977", "-65.613616999999977"),
            (
                "1234567890123456789012.5",
                "1.2345678901234567890125e+21",
                "1234567890123456789012.5",
            ),
            ("1.50E2", "150", "150.0"),
            ("0.0010e-3", "0.000001", "0.000001"),
            ("1e-7", "1e-7", "0.0000001"),
            ("12.5e20", "1.25e+21", "1250000000000000000000.0"),
            ("0.12345678901234567890123", "0.12345678901234567890123", "0.12345678901234567890123"),
        ] {
            assert_eq!(written(|out| push_numeral(out, numeral, Notation::JavaScript)), javascript);
            assert_eq!(written(|out| push_numeral(out, numeral, Notation::AlwaysPoint)), pointed);
        }
    }
}

use crate::common::de::{Token, Want};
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
const EXACT_DIGITS: usize = 19;

const POWERS_OF_TEN: [f64; EXACT_DIGITS + 1] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19,
];

impl<'a> Numeral<'a> {
    /// The longest number that `text` starts with.
    #[inline(always)]
    pub fn prefix(text: &'a str) -> Option<Self> {
        let bytes = text.as_bytes();
        let whole_start = usize::from(matches!(bytes.first()?, b'-' | b'+'));
        let mut mantissa = 0;
        let mut end = accumulate(bytes, whole_start, &mut mantissa);
        let whole_digits = end - whole_start;
        if whole_digits == 0 {
            return None;
        }
        let mut fraction_digits = 0;
        if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
            let fraction_start = end + 1;
            end = accumulate(bytes, fraction_start, &mut mantissa);
            fraction_digits = end - fraction_start;
        }
        let mut has_exponent = false;
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            bytes[end..]
        {
            has_exponent = true;
            end = accumulate(bytes, end + 2, &mut 0);
        }
        Some(Self { text: &text[..end], mantissa, whole_digits, fraction_digits, has_exponent })
    }

    /// The number that is all of `text`.
    #[inline(always)]
    pub fn parse(text: &'a str) -> Option<Self> {
        Self::prefix(text).filter(|numeral| numeral.text.len() == text.len())
    }

    /// The number that is all of `text`, if it has neither a plus sign nor a leading zero.
    #[inline(always)]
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

    pub fn is_zero(self) -> bool {
        self.mantissa == 0 && self.digits() <= EXACT_DIGITS
    }

    /// Up to 15 digits always survive an `f64`.
    pub fn may_lose_digits(self) -> bool {
        self.digits() > f64::DIGITS as usize || self.has_exponent
    }

    #[inline]
    fn is_negative(self) -> bool {
        self.text.starts_with('-')
    }

    /// The value for a target of the wanted type.
    #[inline(always)]
    pub fn token<'de>(self, want: Want) -> Result<Token<'de, 'a>> {
        match want {
            Want::Nothing => Ok(Token::Null),
            Want::F32 => self.to_f32().map(|value| Token::Float(value.into())),
            Want::F64 => self.to_f64().map(Token::Float),
            _ if !self.is_integer() => self.to_f64().map(Token::Float),
            _ if self.whole_digits >= EXACT_DIGITS => self.long_integer(want),
            _ if self.is_negative() && self.mantissa != 0 => {
                Ok(Token::Signed(-(self.mantissa as i64)))
            }
            _ => Ok(Token::Unsigned(self.mantissa)),
        }
    }

    fn long_integer<'de>(self, want: Want) -> Result<Token<'de, 'a>> {
        if let Ok(value) = self.text.parse() {
            Ok(Token::Unsigned(value))
        } else if let Ok(value) = self.text.parse() {
            Ok(Token::Signed(value))
        } else if want == Want::Integer {
            Ok(Token::WideInteger(self.text))
        } else {
            self.to_f64().map(Token::Float)
        }
    }

    #[inline(always)]
    pub fn to_f64(self) -> Result<f64> {
        // Both operands are exact, so the one rounding of the division gives the nearest float.
        let is_short = self.digits() <= EXACT_DIGITS;
        if is_short && self.mantissa <= 1 << f64::MANTISSA_DIGITS && !self.has_exponent {
            let magnitude = self.mantissa as f64 / POWERS_OF_TEN[self.fraction_digits];
            return Ok(if self.is_negative() { -magnitude } else { magnitude });
        }
        let value = self.text.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| out_of_range(self.text, &"f64"))
    }

    fn to_f32(self) -> Result<f32> {
        let value = self.text.parse().ok().filter(|value: &f32| value.is_finite());
        value.ok_or_else(|| out_of_range(self.text, &"f32"))
    }
}

/// Appends the digits from `at` on to `value`, and returns where they end.
#[inline(always)]
fn accumulate(bytes: &[u8], mut at: usize, value: &mut u64) -> usize {
    while let Some(&digit @ b'0'..=b'9') = bytes.get(at) {
        *value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        at += 1;
    }
    at
}

/// Refuses a number that is beyond `f64`, or whose exponent would unfold into endless zeros.
pub fn check_magnitude(numeral: &str) -> Result<()> {
    const MAX_EXPONENT: u16 = 1000;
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

    #[test]
    fn short_decimals_agree_with_the_standard_parser() {
        let mut seed = 1_u64;
        for _ in 0..200_000 {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let digits = format!("{:01$}", seed >> (seed % 60), (seed >> 8) as usize % 22);
            let (whole, fraction) = digits.split_at(1 + (seed >> 16) as usize % digits.len());
            let text = format!("-{whole}.{fraction}0");
            let fast = Numeral::parse(&text).unwrap().to_f64().unwrap();
            assert_eq!(fast.to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
        }
    }
}

//! Converts a number whose start and end in the text are already known, such as a cell of a TOON row.
//!
//! The eight bytes before the number's end are loaded as one `u64`, and their digits are joined with no
//! loop.

use super::read::{
    EXACT_DIGITS, ONE_PER_BYTE, POWERS_OF_TEN, accumulate_few, are_digits, divide, join_digits,
};
use crate::common::scan::Span;

/// The value of a token inside a longer text, if it is 1 to 18 digits with no leading zero.
#[inline(always)]
pub fn unsigned_in(bytes: &[u8], token: Span) -> Option<u64> {
    let before = bytes.get(..token.end)?;
    if *before.get(token.start)? == b'0' && token.len() != 1 {
        return None;
    }
    final_digits(before, token.len())
}

/// The value of a token inside a longer text, if it is a number in JSON's syntax with a point, no exponent
/// and at most [`EXACT_DIGITS`], and is not negative zero.
#[inline(always)]
pub fn decimal_in(bytes: &[u8], token: Span) -> Option<f64> {
    let before = bytes.get(..token.end)?;
    let is_negative = *before.get(token.start)? == b'-';
    let start = token.start + usize::from(is_negative);
    let magnitude = match (before.get(start..)?, before.last_chunk()) {
        ([b'0', b'.', ..] | [b'1'..=b'9', ..], Some(&last)) if token.end - start <= 8 => {
            last_decimal(last, token.end - start)?
        }
        _ => long_decimal(before, start)?,
    };
    match is_negative {
        true => (magnitude != 0.0).then_some(-magnitude),
        false => Some(magnitude),
    }
}

/// The value of the last `count` of eight bytes, if those start with a digit and are digits around a point.
#[inline(always)]
fn last_decimal(bytes: [u8; 8], count: usize) -> Option<f64> {
    let digits = (u64::from_le_bytes(bytes) ^ (ONE_PER_BYTE * u64::from(b'0')))
        & (u64::MAX << (64 - 8 * count));
    // A point has this bit, and no digit does.
    let point = (digits & (ONE_PER_BYTE * 0x10)).trailing_zeros() as usize / 8;
    if point >= 7 || (digits >> (8 * point)) as u8 != b'.' ^ b'0' {
        return None;
    }
    // The digits before the point move up by one byte, and take its place.
    let joined = (digits & ((1 << (8 * point)) - 1)) << 8 | digits & (!0xFF << (8 * point));
    if !are_digits(joined) {
        return None;
    }
    Some(divide(join_digits(joined), POWERS_OF_TEN[7 - point]))
}

/// The value of the bytes from `start` on, if those are digits around a point, with no leading zero.
#[inline(never)]
fn long_decimal(bytes: &[u8], start: usize) -> Option<f64> {
    let mut whole = u64::from(bytes.get(start)?.checked_sub(b'0').filter(|&digit| digit < 10)?);
    let point = if whole == 0 { start + 1 } else { accumulate_few(bytes, start + 1, &mut whole) };
    if *bytes.get(point)? != b'.' || bytes.len() - start > EXACT_DIGITS + 1 {
        return None;
    }
    let places = bytes.len() - (point + 1);
    let scale = *POWERS_OF_TEN.get(places)?;
    Some(divide(whole * scale + final_digits(bytes, places)?, scale))
}

/// The value of the last `count` bytes, if they are 1 to 18 digits. Up to sixteen need no branch for each.
#[inline(always)]
fn final_digits(bytes: &[u8], count: usize) -> Option<u64> {
    match (count, bytes.last_chunk::<16>()) {
        (1..=8, Some(last)) => last_digits(*last.last_chunk()?, count),
        (9..=16, Some(last)) => {
            let high = last_digits(*last.first_chunk()?, count - 8)?;
            Some(high * 100_000_000 + last_digits(*last.last_chunk()?, 8)?)
        }
        (1..EXACT_DIGITS, _) => {
            let mut value = 0;
            (accumulate_few(bytes, bytes.len() - count, &mut value) == bytes.len()).then_some(value)
        }
        _ => None,
    }
}

/// The value of the last `count` of eight bytes, if those are all digits.
#[inline(always)]
fn last_digits(bytes: [u8; 8], count: usize) -> Option<u64> {
    let digits = (u64::from_le_bytes(bytes) ^ (ONE_PER_BYTE * u64::from(b'0')))
        & (u64::MAX << (64 - 8 * count));
    are_digits(digits).then_some(join_digits(digits))
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::string::String;

    use super::*;
    use crate::common::number::Numeral;

    /// Each function must take exactly the tokens that it promises to, wherever they stand in the text.
    fn check(token: &str) {
        let numeral = Numeral::parse_json(token).filter(|numeral| !numeral.has_exponent());
        let unsigned =
            numeral.and_then(|_| token.parse().ok()).filter(|_| token.len() < EXACT_DIGITS);
        let decimal = numeral
            .filter(|numeral| !numeral.is_integer() && numeral.digits() <= EXACT_DIGITS)
            .map(|_| token.parse::<f64>().unwrap().to_bits())
            .filter(|&bits| bits != (-0.0_f64).to_bits());
        for before in ["", "7.7", "-1234567.1234567890"] {
            let (text, span) = (
                format!("{before}{token}5.5"),
                Span::new(before.len(), before.len() + token.len()),
            );
            assert_eq!(unsigned_in(text.as_bytes(), span), unsigned, "{text}");
            assert_eq!(decimal_in(text.as_bytes(), span).map(f64::to_bits), decimal, "{text}");
        }
    }

    #[test]
    fn short_tokens_agree_with_the_full_grammar() {
        const CHARACTERS: [char; 8] = ['0', '1', '9', '.', '-', '/', ':', 'é'];
        for length in 0..=5 {
            for number in 0..8_usize.pow(length) {
                check(
                    &(0..length)
                        .map(|place| CHARACTERS[number >> (3 * place) & 7])
                        .collect::<String>(),
                );
            }
        }
    }

    #[test]
    fn long_tokens_agree_with_the_full_grammar() {
        for digits in (1..=22).map(|length| &"9876543210987654321098"[..length]) {
            check(digits);
            for at in 0..=digits.len() {
                for (sign, other) in
                    [("", "."), ("-", "."), ("0", "."), ("", "e"), ("", " "), ("1.", ".")]
                {
                    check(&format!("{sign}{}{other}{}", &digits[..at], &digits[at..]));
                }
            }
        }
    }
}

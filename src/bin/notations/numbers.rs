//! Numbers with more digits than serde's types hold.

use notations::rod;
use serde::ser::{Error, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::details::JSON_NUMBER;

/// A number in JSON's syntax that neither a 64-bit integer nor an `f64` would keep.
pub struct LongNumber(String);

impl LongNumber {
    /// `None` for a number that serde's types hold.
    pub fn new(spelling: &str) -> Option<Self> {
        let (mantissa, exponent) =
            spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
        let is_held = if spelling.contains(['.', 'e', 'E']) {
            prints_back(spelling)
        } else {
            spelling.parse::<u64>().is_ok() || spelling.parse::<i64>().is_ok()
        };
        if is_held {
            return None;
        }
        let canonical = match mantissa.parse::<rod::Int>() {
            Ok(int) => int.to_string(),
            Err(_) => mantissa.parse::<rod::Float>().ok()?.to_string(),
        };
        Some(Self(canonical + exponent))
    }

    pub fn serialize<S: Serializer>(self, serializer: S, is_json: bool) -> Result<S::Ok, S::Error> {
        if is_json {
            return RawValue::from_string(self.0).map_err(Error::custom)?.serialize(serializer);
        }
        let mut number = serializer.serialize_struct(JSON_NUMBER, 1)?;
        number.serialize_field(JSON_NUMBER, &self.0)?;
        number.end()
    }
}

/// Whether the nearest `f64` is printed as the same number.
fn prints_back(spelling: &str) -> bool {
    let is_short = spelling.len() <= f64::DIGITS as usize + 1 && !spelling.contains(['e', 'E']);
    let is_same = |nearest: f64| {
        nearest.is_finite()
            && significand(ryu::Buffer::new().format_finite(nearest)).eq(significand(spelling))
    };
    is_short || spelling.parse().is_ok_and(is_same)
}

/// The digits of a number without the zeros at their ends. Those of two numbers that round to one
/// `f64` are the same only if the numbers are.
fn significand(spelling: &str) -> impl Iterator<Item = u8> {
    let mantissa = spelling.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['+', '-', '0', '.']).bytes().filter(u8::is_ascii_digit)
}

/// The spellings of a JSON text's numbers, in the order in which `serde_json` will come to them.
pub struct JsonSpellings<'a>(pub &'a str);

impl<'a> Iterator for JsonSpellings<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let (mut is_in_string, mut is_escaped) = (false, false);
        let start = self.0.bytes().position(|byte| {
            is_in_string ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            !is_in_string && matches!(byte, b'-' | b'0'..=b'9')
        })?;
        let rest = &self.0[start..];
        let length = rest
            .bytes()
            .position(|byte| !matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'));
        let spelling;
        (spelling, self.0) = rest.split_at(length.unwrap_or(rest.len()));
        Some(spelling)
    }
}

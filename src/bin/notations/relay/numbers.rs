//! Keeps all digits of numbers that serde's types would round, such as `0.12345678901234567890123`.
//!
//! [`JsonSpellings`] finds a number's text in JSON, and [`LongNumber`] passes that text to a serializer.

use std::borrow::Cow;

use notations::__private::JSON_NUMBER;
use notations::rod;
use serde::ser::{Error, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// A number such as `1.25` loses no digit in an `f64` if it has at most this many characters, counting the
/// decimal point.
const MAX_EXACT_LEN: usize = f64::DIGITS as usize + 1;

/// A number in JSON's syntax that neither a 64-bit integer nor an `f64` can hold without losing digits.
#[derive(Clone)]
pub struct LongNumber<'a>(pub Cow<'a, str>);

impl<'a> LongNumber<'a> {
    /// Like [`new`](Self::new), but faster, for JSON that is converted to one of the library's formats.
    ///
    /// It keeps the digits of any number that has a point, no exponent and more than [`MAX_EXACT_LEN`]
    /// characters, without checking whether an `f64` holds them. The check is not needed: if an `f64` does
    /// hold them, those formats write the same text from the digits as from the `f64`.
    pub fn of_json(spelling: &'a str) -> Option<Self> {
        let has_exponent = memchr::memchr2(b'e', b'E', spelling.as_bytes()).is_some();
        if has_exponent || !spelling.contains('.') {
            return Self::new(spelling);
        }
        (spelling.len() > MAX_EXACT_LEN).then(|| Self(spelling.into()))
    }

    /// The number whose text in the input is `spelling`. Returns `None` if a 64-bit integer or an `f64`
    /// holds it without losing digits, or if the text is not a number.
    pub fn new(spelling: &str) -> Option<Self> {
        let (mantissa, exponent) =
            spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
        let is_held = if spelling.contains(['.', 'e', 'E']) {
            survives_f64(spelling)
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
        Some(Self((canonical + exponent).into()))
    }

    /// Writes the number with all its digits. `is_json` says whether `serializer` writes JSON. If it does,
    /// the digits are passed as raw JSON text. Otherwise they are passed in `serde_json`'s private struct
    /// for numbers, which the library's serializers recognize.
    pub fn serialize<S: Serializer>(self, serializer: S, is_json: bool) -> Result<S::Ok, S::Error> {
        if is_json {
            return RawValue::from_string(self.0.into())
                .map_err(Error::custom)?
                .serialize(serializer);
        }
        let mut number = serializer.serialize_struct(JSON_NUMBER, 1)?;
        number.serialize_field(JSON_NUMBER, &self.0)?;
        number.end()
    }
}

/// Whether parsing `spelling` as an `f64` and printing that gives the same number. This is true for `0.10`,
/// and false for `0.10000000000000000001`.
fn survives_f64(spelling: &str) -> bool {
    let is_short = spelling.len() <= MAX_EXACT_LEN && !spelling.contains(['e', 'E']);
    let is_same = |nearest: f64| {
        nearest.is_finite()
            && significand(ryu::Buffer::new().format_finite(nearest)).eq(significand(spelling))
    };
    is_short || spelling.parse().is_ok_and(is_same)
}

/// The digits of a number, without its exponent and without leading and trailing zeros: `-0.0120e5` gives
/// `12`. Two numbers that round to the same `f64` are equal if and only if these digits are equal.
fn significand(spelling: &str) -> impl Iterator<Item = u8> {
    let mantissa = spelling.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['+', '-', '0', '.']).bytes().filter(u8::is_ascii_digit)
}

/// Finds the original text of each float in a JSON document, because `serde_json` gives a visitor only the
/// `f64`. The visitor in the parent module calls a method here for each number and key that it visits, so
/// that this can track the position in the document.
pub struct JsonSpellings<'a> {
    /// The text that has not been scanned yet.
    rest: &'a str,
    /// How many numbers at the start of `rest` have been visited already, and must be skipped.
    passed: usize,
}

impl<'a> JsonSpellings<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, passed: 0 }
    }

    /// Skips an integer. Its text is not needed, since the visitor got all of its digits.
    pub fn skip_integer(&mut self) {
        self.passed += 1;
    }

    /// Skips past `key` and its closing quote, if `key` is a slice of the JSON text. The slice's address
    /// gives the position without any scanning. For any other key, such as one with escapes, it does
    /// nothing.
    pub fn skip_past_key(&mut self, key: &str) {
        let start = key.as_ptr().addr().checked_sub(self.rest.as_ptr().addr());
        if let Some(rest) = start.and_then(|start| self.rest.get(start + key.len() + 1..)) {
            *self = Self::new(rest);
        }
    }

    /// The original text of the float that is being visited.
    pub fn take_float(&mut self) -> Option<&'a str> {
        for _ in 0..std::mem::take(&mut self.passed) {
            self.take_number()?;
        }
        self.take_number()
    }

    /// Scans to the next number outside a string, and returns its text.
    fn take_number(&mut self) -> Option<&'a str> {
        let (bytes, mut start) = (self.rest.as_bytes(), 0);
        loop {
            match *bytes.get(start)? {
                b'-' | b'0'..=b'9' => break,
                b'"' => start = string_end(bytes, start + 1)?,
                _ => start += 1,
            }
        }
        let rest = &self.rest[start..];
        let length =
            rest.bytes().position(|byte| !byte.is_ascii_digit() && !b"+-.eE".contains(&byte));
        let spelling;
        (spelling, self.rest) = rest.split_at(length.unwrap_or(rest.len()));
        Some(spelling)
    }
}

/// The offset after the quote that closes a string whose content starts at `at`.
fn string_end(json: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr2(b'"', b'\\', json.get(at..)?)?;
        if json[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}

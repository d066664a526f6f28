//! Ints and floats of any precision, as text. It takes any spelling and gives the canonical one, such
//! as `7.5` for `+007.50`, and it orders canonical spellings by value.
//!
//! A *spelling* is one way to write a number: `1.50` and `1.5` are two spellings of the same float.

use alloc::string::String;
use core::cmp::Ordering;

/// ROD's spellings of infinity, negative infinity and NaN, in that order.
pub const NON_FINITE: [&str; 3] = ["inf", "-inf", "nan"];

/// Appends an `int` or `float` without a plus sign or needless zeros.
pub fn push_canonical(out: &mut String, spelling: &str) {
    let magnitude = spelling.trim_start_matches(['+', '-']);
    let (whole, fraction) =
        magnitude.split_once('.').map_or((magnitude, None), |(w, f)| (w, Some(f)));
    let whole = whole.trim_start_matches('0');
    if spelling.starts_with('-') && !(whole.is_empty() && fraction.is_none()) {
        out.push('-');
    }
    out.push_str(if whole.is_empty() { "0" } else { whole });
    if let Some(fraction) = fraction.map(|digits| digits.trim_end_matches('0')) {
        out.push('.');
        out.push_str(if fraction.is_empty() { "0" } else { fraction });
    }
}

/// The spelling by which a canonical number is compared as a key. There `-0.0` is the same as `0.0`.
pub fn as_key(canonical: &str) -> &str {
    if canonical == "-0.0" { "0.0" } else { canonical }
}

/// Orders two canonical numbers of one type by value. `-0.0` comes before `0.0`, and `nan` last.
pub fn compare(a: &str, b: &str) -> Ordering {
    fn by_size(magnitude: &str) -> (usize, &str) {
        match magnitude {
            "inf" | "nan" => (usize::MAX, magnitude),
            _ => (magnitude.find('.').unwrap_or(magnitude.len()), magnitude),
        }
    }
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (Some(a), Some(b)) => by_size(b).cmp(&by_size(a)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
        (None, None) => by_size(a).cmp(&by_size(b)),
    }
}

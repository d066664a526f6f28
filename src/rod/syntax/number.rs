//! Ints and floats of any precision, kept as text in one spelling.

use alloc::string::String;
use core::cmp::Ordering;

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

/// As a key, negative zero is the same as zero.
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

//! Hints for error messages, about syntax that people bring from other languages. The `for_` functions
//! take text that did not read as the wanted type, such as `yes` or `1_000`, and say what to write.

use super::number::Numeral;

/// The hint for a word such as `yes` or `True` where a bool should be.
pub fn for_bool(word: &str) -> Option<&'static str> {
    let words = ["true", "false", "yes", "no", "on", "off", "y", "n"];
    let is_bool = words.iter().any(|known| known.eq_ignore_ascii_case(word));
    is_bool.then_some("write `true` or `false`")
}

/// The hint for text that only starts as a number, such as `1_000`, `1,5`, `0xFF` or `30s`.
pub fn for_number(text: &str) -> Option<&'static str> {
    let rest = &text[Numeral::prefix(text)?.text().len()..];
    let is_lone_zero = text.len() - rest.len() == 1 + usize::from(text.starts_with(['-', '+']))
        && text[..text.len() - rest.len()].ends_with('0');
    Some(match rest.as_bytes() {
        [b'_', ..] => "write a number without underscores",
        [b',', b'0'..=b'9', ..] => {
            "a number cannot have a comma: write a decimal point, and no separator of thousands"
        }
        [b'x' | b'X' | b'o' | b'b', digit, ..] if is_lone_zero && digit.is_ascii_hexdigit() => {
            "write the number in decimal, not in hex, octal or binary"
        }
        [letter, ..] if letter.is_ascii_alphabetic() || *letter == b'%' => {
            "write a number without a unit"
        }
        _ => return None,
    })
}

/// The hint for a bool or number with something around it: a trailing comment, spaces or curly quotes.
pub fn for_padded(text: &str) -> Option<&'static str> {
    if text.contains(" #") || text.contains(" //") {
        Some(NO_TRAILING_COMMENT)
    } else if text.trim() != text && !text.trim().is_empty() {
        Some("remove the space beside the value")
    } else if text.starts_with(CURLY_QUOTES) {
        Some("remove the curly quotes")
    } else {
        None
    }
}

/// The hint for a string that should have ended in `text`, and has a curly quote there instead.
pub fn for_open_string(text: &str) -> Option<&'static str> {
    let has_curly_end = text.contains(['”', '“']) || text.trim_end().ends_with(['’', '‘']);
    has_curly_end.then_some("close the string with a straight quote, not a curly one")
}

pub const NO_TRAILING_COMMENT: &str = "a comment needs a line of its own";

pub const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '«'];

/// Whether `text` starts like `C:\Users`, so that its backslashes are probably not meant as escapes.
pub fn is_windows_path(text: &str) -> bool {
    matches!(text.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b':', b'\\', next, ..] if *next != b'\\')
}

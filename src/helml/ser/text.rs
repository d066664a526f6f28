//! Writes a key or string in the most readable form that every HELML reader reads back unchanged.
//!
//! A key is plain or in Base64. A string is plain, in single quotes, between backticks, in double
//! quotes, or in Base64, in that order of preference.

use alloc::string::String;

use crate::common::scan::{Block, Classes, has_any, is_js_space};
use crate::helml::syntax::BACKTICK;
use crate::helml::syntax::encoding::{ESCAPES, push_base64};

const LINE_FEED: u8 = 1;
/// The class of the control characters that have an escape, other than the line feed and the tab.
const ESCAPED: u8 = 1 << 1;
/// The class of the bytes that need Base64: `~`, which breaks a line even inside quotes, and the
/// control characters with no escape.
const UNQUOTABLE: u8 = 1 << 2;

static CLASSES: Classes = Classes::EMPTY
    .with(LINE_FEED, b"\n")
    .with(ESCAPED, b"\0\x08\x0B\x0C\r")
    .with(UNQUOTABLE, b"~\x7F")
    .with_range(UNQUOTABLE, 0x01, 0x07)
    .with_range(UNQUOTABLE, 0x0E, 0x1F);

/// Whether the text is not empty and survives the trimming of its line.
#[inline(always)]
fn survives_trimming(text: &str) -> bool {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => true,
        [] => false,
        _ => !text.starts_with(is_js_space) && !text.ends_with(is_js_space),
    }
}

/// Marks the bytes of `block` that are in any of the `CLASSES`.
#[inline]
fn special(block: Block) -> u32 {
    block.control() & block.other_than(b'\t') | block.within(b'~', 0x7F)
}

/// Appends a key. `starts_line` says that no colon precedes it, so that `#` or `//` would start a
/// comment.
pub fn push_key(out: &mut String, key: &str, starts_line: bool) {
    let is_syntax = match key.as_bytes() {
        [b'-', ..] | b"<<" | b">>" => true,
        [b'#', ..] | [b'/', b'/', ..] => starts_line,
        _ => false,
    };
    let has_sign = has_any(key, |block| special(block) | block.any_of(*b":"));
    if !has_sign && survives_trimming(key) && !is_syntax {
        out.push_str(key);
    } else {
        push_base64(out, key.as_bytes());
    }
}

/// Appends the divider and the string. `allows_lines` permits a multi-line value between backticks.
#[inline]
pub fn push_value(out: &mut String, text: &str, allows_lines: bool) {
    if !has_any(text, special) && survives_trimming(text) {
        out.push_str(": ");
        out.push_str(text);
    } else {
        out.push(':');
        push_protected(out, text, allows_lines);
    }
}

/// Appends a string that cannot stand plain after one space.
fn push_protected(out: &mut String, text: &str, allows_lines: bool) {
    let classes = CLASSES.in_text(text);
    let closes_value = |line: &str| line.trim_matches(is_js_space) == BACKTICK;
    if classes == 0 {
        out.extend(["'", text, "'"]);
    } else if classes == LINE_FEED && allows_lines && !text.split('\n').any(closes_value) {
        out.extend([BACKTICK, "\n", text, "\n", BACKTICK]);
    } else if classes & UNQUOTABLE == 0 {
        push_double_quoted(out, text);
    } else {
        push_base64(out, text.as_bytes());
    }
}

/// Appends the string in double quotes, with escapes. Inner quotes stay as they are: the reference does
/// not know `\"`, and strips only the outer ones.
fn push_double_quoted(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    while let Some(at) = rest.bytes().position(|byte| byte == b'\\' || byte < b' ') {
        let special = char::from(rest.as_bytes()[at]);
        out.push_str(&rest[..at]);
        out.push('\\');
        out.extend(
            ESCAPES.iter().find(|(_, meaning)| *meaning == special).map(|(letter, _)| letter),
        );
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
    out.push('"');
}

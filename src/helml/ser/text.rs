//! The most readable form of a key or string that every reader takes back unchanged.

use alloc::string::String;

use crate::common::scan::{Block, Classes, has_any, is_js_space};
use crate::helml::syntax::BACKTICK;
use crate::helml::syntax::encoding::{ESCAPES, push_base64};

const LINE_FEED: u8 = 1;
/// Another control character that has an escape.
const ESCAPED: u8 = 1 << 1;
/// Has no escape: `~`, which breaks a line even inside quotes, and the other control characters.
const UNQUOTABLE: u8 = 1 << 2;

static CLASSES: Classes = Classes::EMPTY
    .with(LINE_FEED, b"\n")
    .with(ESCAPED, b"\0\x08\x0B\x0C\r")
    .with(UNQUOTABLE, b"~\x7F")
    .with_range(UNQUOTABLE, 0x01, 0x07)
    .with_range(UNQUOTABLE, 0x0E, 0x1F);

/// Whether the text is not empty and survives the trimming of its line.
#[inline(always)]
fn has_firm_edges(text: &str) -> bool {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => true,
        [] => false,
        _ => !text.starts_with(is_js_space) && !text.ends_with(is_js_space),
    }
}

/// The bytes of any class.
#[inline]
fn special(block: Block) -> u32 {
    block.control() & block.other_than(b'\t') | block.within(b'~', 0x7F)
}

pub fn push_key(out: &mut String, key: &str, starts_line: bool) {
    let is_syntax = match key.as_bytes() {
        [b'-', ..] | b"<<" | b">>" => true,
        [b'#', ..] | [b'/', b'/', ..] => starts_line,
        _ => false,
    };
    let has_sign = has_any(key, |block| special(block) | block.any_of(*b":"));
    if !has_sign && has_firm_edges(key) && !is_syntax {
        out.push_str(key);
    } else {
        push_base64(out, key.as_bytes());
    }
}

/// Appends the divider and the string.
#[inline]
pub fn push_value(out: &mut String, text: &str, allows_lines: bool) {
    if !has_any(text, special) && has_firm_edges(text) {
        out.push_str(": ");
        out.push_str(text);
    } else {
        out.push(':');
        push_protected(out, text, allows_lines);
    }
}

fn push_protected(out: &mut String, text: &str, allows_lines: bool) {
    let classes = CLASSES.in_text(text);
    let closes_value = |line: &str| line.trim_matches(is_js_space) == BACKTICK;
    match classes {
        0 => out.extend(["'", text, "'"]),
        LINE_FEED if allows_lines && !text.split('\n').any(closes_value) => {
            out.extend([BACKTICK, "\n", text, "\n", BACKTICK]);
        }
        _ if classes & UNQUOTABLE == 0 => push_double_quoted(out, text),
        _ => push_base64(out, text.as_bytes()),
    }
}

/// Inner quotes stay as they are: the reference does not know `\"`, and strips only the outer ones.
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

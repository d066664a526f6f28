//! Appends ROD's text for strings and bytes to the output: `"a \"b\""`, `|00ff|`, or a hex dump.

use alloc::string::String;

use super::push_line;
use crate::common::output::{SPACES, push_escaped, push_hex, push_run};
use crate::common::scan::has_any;

/// Appends `text` in quotes. With `keeps_lines`, line breaks are not escaped, except for CRLF, which a
/// reader would turn into LF.
#[inline]
pub fn push_string(out: &mut String, text: &str, keeps_lines: bool) {
    out.push('"');
    if needs_no_escape(text) {
        out.push_str(text);
    } else {
        push_with_escapes(out, text, keeps_lines);
    }
    out.push('"');
}

#[inline]
pub fn needs_no_escape(text: &str) -> bool {
    !has_any(text, |block| block.any_of(*b"\"\\\r\n"))
}

fn push_with_escapes(out: &mut String, text: &str, keeps_lines: bool) {
    if !keeps_lines {
        return push_escaped(out, text, |byte| matches!(byte, b'"' | b'\\' | b'\r' | b'\n'));
    }
    for (index, piece) in text.split("\r\n").enumerate() {
        out.push_str(if index == 0 { "" } else { "\\r\\n" });
        push_escaped(out, piece, |byte| matches!(byte, b'"' | b'\\'));
    }
}

pub fn push_blob(out: &mut String, bytes: &[u8]) {
    out.push('|');
    bytes.iter().for_each(|&byte| push_hex(out, byte));
    out.push('|');
}

/// Appends a byte string over several lines. Each has sixteen bytes in two groups, and their ASCII in a
/// comment. `depth` is the indentation of the closing bar.
pub fn push_hex_dump(out: &mut String, bytes: &[u8], depth: usize) {
    const PER_LINE: usize = 16;
    const HEX_WIDTH: usize = PER_LINE * 3 + 1;
    out.push('|');
    for line in bytes.chunks(PER_LINE) {
        push_line(out, depth + 1);
        let comment = out.len() + HEX_WIDTH;
        for (index, &byte) in line.iter().enumerate() {
            push_hex(out, byte);
            out.push_str(if index + 1 == PER_LINE / 2 { "  " } else { " " });
        }
        push_run(out, SPACES, comment - out.len());
        out.push('#');
        out.extend(line.iter().enumerate().map(|(index, &byte)| match byte {
            // `#<` would open a block comment.
            b'<' if index == 0 => '.',
            b' '..=b'~' => char::from(byte),
            _ => '.',
        }));
        out.push('#');
    }
    push_line(out, depth);
    out.push('|');
}

//! Helpers for writers: [`Output`], which receives a finished document, and the `push_` functions, which
//! append indentation, bools and escaped strings to a `String`.

use alloc::string::String;

use crate::Result;
use crate::common::scan::{Block, Span, has_any, position};

/// What a `Serializer` writes to: any `std::io::Write`, or a `Vec<u8>` without `std`.
pub trait Output {
    fn write_text(&mut self, text: &str) -> Result<()>;
}

#[cfg(feature = "std")]
impl<W: std::io::Write> Output for W {
    fn write_text(&mut self, text: &str) -> Result<()> {
        Ok(self.write_all(text.as_bytes())?)
    }
}

#[cfg(not(feature = "std"))]
impl Output for alloc::vec::Vec<u8> {
    fn write_text(&mut self, text: &str) -> Result<()> {
        self.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

#[cfg(not(feature = "std"))]
impl<W: Output> Output for &mut W {
    fn write_text(&mut self, text: &str) -> Result<()> {
        (**self).write_text(text)
    }
}

/// An empty output buffer with room for a small document, which then needs a single allocation.
#[inline]
pub fn new_text() -> String {
    String::with_capacity(1024)
}

pub const SPACES: &str = "                                ";

/// Appends `count` bytes of `run`, a constant that repeats one character.
///
/// Copying the whole constant and cutting it back is a fixed-size move, where copying `count`
/// bytes would be a call to `memcpy`.
#[inline]
pub fn push_run(out: &mut String, run: &'static str, count: usize) {
    let end = out.len() + count;
    out.push_str(run);
    while out.len() < end {
        out.push_str(run);
    }
    out.truncate(end);
}

/// Appends the first `length` bytes of `text`. Where it can, it copies sixteen bytes and then truncates,
/// to avoid a call to `memcpy` as [`push_run`] does.
#[inline(always)]
pub fn push_start_of(out: &mut String, text: &str, length: usize) {
    match text.split_at_checked(Block::LEN) {
        Some((block, _)) if length <= Block::LEN => {
            let end = out.len() + length;
            out.push_str(block);
            out.truncate(end);
        }
        _ => out.push_str(&text[..length]),
    }
}

/// Appends `true` or `false`. It copies five bytes either way and then truncates, which needs neither a
/// call nor a branch.
#[inline(always)]
pub fn push_bool(out: &mut String, value: bool) {
    let end = out.len() + "false".len() - usize::from(value);
    out.push_str(if value { "true " } else { "false" });
    out.truncate(end);
}

/// Starts a line that is indented by `spaces`. Like [`push_run`], it copies a constant and cuts it back, so
/// the processor need not guess how deep the next line is.
#[inline(always)]
pub fn push_line(out: &mut String, spaces: usize) {
    const LINE: &str = "\n               ";
    if spaces >= LINE.len() {
        return push_other_line(out, spaces);
    }
    let end = out.len() + 1 + spaces;
    out.push_str(LINE);
    out.truncate(end);
}

#[inline(never)]
fn push_other_line(out: &mut String, spaces: usize) {
    const LINE: &str = "\n                               ";
    let end = out.len() + 1 + spaces;
    out.push_str(LINE);
    if spaces >= LINE.len() {
        push_run(out, SPACES, end - out.len());
    }
    out.truncate(end);
}

/// Appends `text` with backslash escapes. `needs_escape` is asked about each double quote, backslash and
/// C0 control character, and decides which of them are escaped.
#[inline]
pub fn push_escaped(out: &mut String, text: &str, needs_escape: impl Fn(u8) -> bool) {
    if !has_any(text, Block::escapable) {
        return out.push_str(text);
    }
    let (mut copied, mut rest) = (0, Span::new(0, text.len()));
    loop {
        let at = position(text, rest, Block::escapable);
        let Some(&byte) = text.as_bytes().get(at) else { break };
        rest.start = at + 1;
        if needs_escape(byte) {
            out.push_str(&text[copied..at]);
            push_escape(out, byte);
            copied = rest.start;
        }
    }
    out.push_str(&text[copied..]);
}

fn push_escape(out: &mut String, byte: u8) {
    match byte {
        b'"' => out.push_str("\\\""),
        b'\\' => out.push_str("\\\\"),
        b'\n' => out.push_str("\\n"),
        b'\r' => out.push_str("\\r"),
        b'\t' => out.push_str("\\t"),
        _ => {
            out.push_str("\\u00");
            push_hex(out, byte);
        }
    }
}

pub fn push_hex(out: &mut String, byte: u8) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    out.push(char::from(DIGITS[usize::from(byte >> 4)]));
    out.push(char::from(DIGITS[usize::from(byte & 0xF)]));
}

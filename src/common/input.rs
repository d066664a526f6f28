//! From bytes to text: the one place that knows about encodings.

use crate::error::{Error, Position, Result, error};

pub const BOM: &str = "\u{feff}";

/// Where the content starts: after the byte-order mark, if there is one.
#[inline]
pub fn bom_len(text: &str) -> usize {
    if text.starts_with(BOM) { BOM.len() } else { 0 }
}

/// Checks that a whole document is UTF-8.
pub fn decode(bytes: &[u8]) -> Result<&str> {
    reject_utf16(bytes)?;
    core::str::from_utf8(bytes).map_err(|cause| {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        not_utf8(bytes, cause).located_in(valid)
    })
}

/// ASCII text in UTF-16 is valid UTF-8 with a NUL beside each character, so it needs a test of its
/// own. The test takes in the last pair of bytes, which tells it from a quoted string of NULs.
pub fn reject_utf16(bytes: &[u8]) -> Result<()> {
    let is_utf16 = match bytes {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => true,
        [_, 0, _, 0] | [_, 0, _, 0, .., _, 0] | [0, _, 0, _, ..] => bytes.len() % 2 == 0,
        _ => false,
    };
    if !is_utf16 {
        return Ok(());
    }
    Err(error!(Encoding, "the input is UTF-16, not UTF-8")
        .with_hint("save it as UTF-8")
        .at(0..2)
        .located(|_| Position { line: 1, column: 1 }))
}

#[cold]
pub fn not_utf8(bytes: &[u8], cause: core::str::Utf8Error) -> Error {
    let hint = match cause.error_len() {
        None => "the input is cut off inside a character, or is in a legacy code page",
        Some(_) => {
            "the input is probably in a legacy code page such as Windows-1252: save it as UTF-8"
        }
    };
    let at = cause.valid_up_to();
    error!(Encoding, "byte {:#04X} is not valid UTF-8", bytes[at]).with_hint(hint).at(at..at + 1)
}

#[cfg(feature = "std")]
pub fn read_to_end(reader: impl std::io::Read, max_bytes: usize) -> Result<alloc::vec::Vec<u8>> {
    use std::io::Read;

    let mut bytes = alloc::vec::Vec::new();
    reader.take((max_bytes as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > max_bytes {
        return Err(super::limits::too_long("the input", max_bytes));
    }
    Ok(bytes)
}

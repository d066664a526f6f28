//! Turns input bytes into text, or into an error that names the likely encoding. No other module deals
//! with encodings.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::error::{Error, Position, Result, error};

pub const BOM: &str = "\u{feff}";

/// Where the content starts: after the byte-order mark, if there is one.
#[inline]
pub fn bom_len(text: &str) -> usize {
    if text.starts_with(BOM) { BOM.len() } else { 0 }
}

/// The text of a file's bytes, as `from_file` reads it: UTF-8, or UTF-16 with a byte-order mark.
///
/// A byte-order mark stays in the text, since every format's reader skips it.
///
/// ```
/// assert_eq!(notations::decode(b"\xFF\xFEh\0i\0")?, "\u{feff}hi");
/// assert_eq!(notations::decode(b"a: 1\nb: Z\xFCrich").unwrap_err().line(), Some(2));
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// [`Encoding`](crate::ErrorKind::Encoding) if the bytes are in any other encoding, or are damaged. The
/// error gives the line and the likely cause.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    match bytes {
        // `FF FE 00 00` is the byte-order mark of UTF-32, which `utf8` refuses by name.
        [0xFF, 0xFE, rest @ ..] if !rest.starts_with(&[0, 0]) => {
            utf16(bytes, u16::from_le_bytes).map(Cow::Owned)
        }
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes).map(Cow::Owned),
        _ => utf8(bytes).map(Cow::Borrowed),
    }
}

/// Decodes UTF-16. `unit` joins two bytes in the input's byte order.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
    if text.encode_utf16().count() * 2 == bytes.len() {
        return Ok(text);
    }
    let error = error!(Encoding, "the input is UTF-16, but has half of a character");
    Err(error.at(text.len()..text.len()).located_in(&text))
}

/// Checks that a whole document is UTF-8.
pub fn utf8(bytes: &[u8]) -> Result<&str> {
    reject_utf16(bytes)?;
    core::str::from_utf8(bytes).map_err(|cause| {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        not_utf8(bytes, cause).located_in(valid)
    })
}

/// How many bytes [`reject_utf16`] needs.
pub const SNIFFED_BYTES: usize = 4;

/// Fails if `bytes` starts like UTF-16 or UTF-32. ASCII text in UTF-16 is valid UTF-8 with a NUL beside
/// each character, so checking for UTF-8 does not catch it.
pub fn reject_utf16(bytes: &[u8]) -> Result<()> {
    // A UTF-8 document may start with a string or annotation that holds NULs. Its closing `"` or `>` then
    // has no NUL after it, as it would in UTF-16.
    let has_without_nul =
        |sign| bytes.split(|&byte| byte == sign).skip(1).any(|after| !after.starts_with(&[0]));
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(other_encoding("UTF-32")),
        [b'"', 0, ..] if has_without_nul(b'"') => Ok(()),
        [b'<', 0, ..] if has_without_nul(b'>') => Ok(()),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [_, 0, _, 0, ..] | [0, _, 0, _, ..] => {
            Err(other_encoding("UTF-16"))
        }
        _ => Ok(()),
    }
}

#[cold]
fn other_encoding(name: &str) -> Error {
    let error = error!(Encoding, "the input is {name}, not UTF-8").with_hint("save it as UTF-8");
    error.at(0..2).located(|_| Position { line: 1, column: 1 })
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

/// Reads all of `reader`, or fails with `SizeLimit` as soon as it has given more than `max_bytes`.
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

//! ROD's tokens. The names of rules are those of the specification's grammar.

pub mod complaints;
pub mod number;
mod scanner;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

pub use self::scanner::Scanner;
use crate::common::scan::Classes;

pub const ESCAPED: u8 = 1;
/// Escaped in the one-line layout, and in any layout when it is part of CRLF.
pub const LINE_BREAK: u8 = 1 << 1;
const NOT_IN_ASCII_IDENT: u8 = 1 << 2;

pub static CLASSES: Classes = Classes::EMPTY
    .with(ESCAPED, b"\"\\")
    .with(LINE_BREAK, b"\r\n")
    .with_non_word(NOT_IN_ASCII_IDENT, b"_");

/// The length of the `ident` that starts `text`, or 0.
#[inline]
pub fn ident_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    if bytes.first().is_some_and(u8::is_ascii_digit) {
        return 0;
    }
    match bytes.iter().position(|&byte| CLASSES.of(byte) & NOT_IN_ASCII_IDENT != 0) {
        Some(end) if bytes[end].is_ascii() => end,
        Some(_) => unicode_ident_len(text),
        None => text.len(),
    }
}

#[cold]
fn unicode_ident_len(text: &str) -> usize {
    let is_letter = |c: char| c.general_category_group() == GeneralCategoryGroup::Letter;
    text.find(|c: char| !(c == '_' || c.is_ascii_digit() || is_letter(c))).unwrap_or(text.len())
}

#[inline]
pub fn is_ident(name: &str) -> bool {
    !name.is_empty() && ident_len(name) == name.len()
}

//! ROD's tokens. The names of rules are those of the specification's grammar.

pub mod causes;
pub mod complaints;
pub mod number;
pub mod pieces;
mod scanner;
pub mod tree;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

pub use self::scanner::Scanner;
use crate::common::scan::{Block, Span, has_any, position};
use crate::error::{Excerpt, Result, error};

/// The length of the `ident` that starts `text`, or 0.
#[inline]
pub fn ident_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    if bytes.first().is_some_and(u8::is_ascii_digit) {
        return 0;
    }
    match position(text, Span::new(0, text.len()), Block::non_word) {
        end if bytes.get(end).is_none_or(u8::is_ascii) => end,
        _ => unicode_ident_len(text),
    }
}

#[cold]
fn unicode_ident_len(text: &str) -> usize {
    let is_letter = |c: char| c.general_category_group() == GeneralCategoryGroup::Letter;
    text.find(|c: char| !(c == '_' || c.is_ascii_digit() || is_letter(c))).unwrap_or(text.len())
}

#[inline]
pub fn is_ident(name: &str) -> bool {
    !matches!(name.as_bytes(), [] | [b'0'..=b'9', ..])
        && (!has_any(name, Block::non_word) || unicode_ident_len(name) == name.len())
}

/// Checks that `text` can be the annotation of a value.
pub fn check_annotation(text: &str, has_one_already: bool) -> Result<()> {
    if has_one_already {
        return Err(error!(Unsupported, "a value can have only one annotation"));
    }
    if text.contains('>') || text.contains("\r\n") {
        return Err(error!(Unsupported, "the annotation {:?} has a `>` or CRLF", Excerpt(text)));
    }
    Ok(())
}

//! ROD's grammar, free of serde. The functions here tell whether a text is an identifier or can be an
//! annotation. A name such as `ident` in a comment is a rule of the specification's grammar.
//!
//! | Module | Takes | Gives |
//! |---|---|---|
//! | [`scanner`] | A text and an offset | The token there, checked and decoded, for the parser |
//! | [`pieces`] | Any text, even a broken one | The spans of its tokens and comments |
//! | [`tree`] | A well-formed text | The spans of its values, as a tree |
//! | [`number`] | A number's text | Its canonical text, and its order |
//! | [`errors`] | The place at which reading failed | An error with a hint |
//! | [`causes`] | An error | The earlier mistake that caused it |

pub mod causes;
pub mod errors;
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

/// Checks that `text` can be the annotation of a value. `has_one_already` says that the value has
/// another.
pub fn check_annotation(text: &str, has_one_already: bool) -> Result<()> {
    if has_one_already {
        return Err(error!(Unsupported, "a value can have only one annotation"));
    }
    if text.contains('>') || text.contains("\r\n") {
        return Err(error!(Unsupported, "the annotation {:?} has a `>` or CRLF", Excerpt(text)));
    }
    Ok(())
}

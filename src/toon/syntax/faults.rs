//! Builds the errors for an array whose lines do not fit its header, such as `[3]: a,b`. The parser and
//! the reader of replies share them.

use alloc::format;

use super::line::{Cells, has_open_quote};
use crate::common::scan::{Span, unterminated};
use crate::error::{Error, error};
use crate::toon::Delimiter;

/// The error for a wrong number of elements. `noun` names one of them, such as "row". `declared` is
/// `usize::MAX` if the header's length was too large to represent.
#[cold]
pub fn count_mismatch(declared: usize, found: usize, noun: &str) -> Error {
    match declared {
        usize::MAX => error!(CountMismatch, "the header declares too many {noun}s: found {found}"),
        1 => error!(CountMismatch, "the header declares 1 {noun}, found {found}"),
        _ => error!(CountMismatch, "the header declares {declared} {noun}s, found {found}"),
    }
}

#[cold]
pub fn blank_line_in_array() -> Error {
    error!(BlankLineInArray, "blank line inside an array")
}

pub const COMMENT_SIGN: &str = "a comment starts with `#`";

#[cold]
pub fn expected_row() -> Error {
    error!(Syntax, "expected a row, found a `key: value` line")
        .with_hint("quote a cell that has a colon, or indent a field less")
}

/// The error for a row that does not have `width` cells. It names the likely cause: an unclosed quote,
/// another delimiter, or a delimiter inside an unquoted cell.
#[cold]
pub fn width_mismatch(text: &str, row: Span, width: usize, delimiter: Delimiter) -> Error {
    if has_open_quote(text, row) {
        return unterminated(row.of(text)).at(row);
    }
    let count_with = |delimiter: Delimiter| Cells::new(row, delimiter.byte()).count(text);
    let found = count_with(delimiter);
    let plural = if width == 1 { "" } else { "s" };
    let error = error!(CountMismatch, "expected {width} cell{plural} in the row, found {found}");
    let fitting = Delimiter::ALL.into_iter().find(|&other| width > 1 && count_with(other) == width);
    let hint = if let Some(other) = fitting {
        format!("the row uses {}, but its header declares {}", other.name(), delimiter.name())
    } else if row.of(text).starts_with("//") {
        COMMENT_SIGN.into()
    } else if found > width {
        format!("quote a cell that contains {}", delimiter.name())
    } else {
        return error.at(row);
    };
    error.with_hint(hint).at(row)
}

//! Shows the line of input that an error is on, with carets under its span:
//!
//! ```text
//! 2 |  true]
//!   |  ^^^^
//! ```

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::Error;
use super::excerpt::printable;

/// The most characters that are shown of each part of the line: before the span, in it, and after it.
const CONTEXT: usize = 40;

impl Error {
    /// The line at fault, with carets under the error's span. `text` is the input that was read.
    ///
    /// A long line is cut, and control characters are escaped. The result is empty if the error has
    /// no span, or the span does not start in `text`.
    ///
    /// ```
    /// # #[cfg(feature = "rod")] {
    /// let text = "[80,\n true]";
    /// let error = notations::rod::from_str::<Vec<u16>>(text).unwrap_err();
    /// assert_eq!(error.snippet(text).to_string(), "2 |  true]\n  |  ^^^^");
    /// # }
    /// ```
    pub fn snippet(&self, text: &str) -> impl Display + use<> {
        self.span().and_then(|span| render(text, span.start, span.len())).unwrap_or_default()
    }
}

/// The two lines of the snippet for `length` bytes at `start`. Only the first line of a longer span is
/// shown.
fn render(text: &str, start: usize, length: usize) -> Option<String> {
    let (head, tail) = text.split_at_checked(start)?;
    let before = head.rsplit('\n').next()?.trim_start_matches('\u{feff}');
    let rest = tail.lines().next().unwrap_or_default();
    let (place, after) = rest.split_at_checked(length).unwrap_or((rest, ""));

    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((at, c)) => format!("…{}", shown(&before[at + c.len_utf8()..])),
        None => shown(before),
    };
    let (place, after) = (cut(place), cut(after));
    let number = (1 + head.matches('\n').count()).to_string();
    let (margin, carets) = (" ".repeat(before.width()), "^".repeat(place.width().max(1)));
    Some(format!(
        "{number} | {before}{place}{after}\n{} | {margin}{carets}",
        " ".repeat(number.len())
    ))
}

/// Like [`shown`], but cut after [`CONTEXT`] characters.
fn cut(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => shown(&text[..end]) + "…",
        None => shown(text),
    }
}

/// `text` as it is printed: tabs become four spaces, and control and invisible characters are spelled
/// out.
fn shown(text: &str) -> String {
    printable(text.replace('\t', "    "))
}

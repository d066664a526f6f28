//! The line at fault, with carets under the place.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::Error;
use super::excerpt::printable;

/// The most characters that are shown before the place, of it, and after it.
const CONTEXT: usize = 40;

impl Error {
    /// The line at fault, with carets under the place. `text` is what was read.
    ///
    /// A long line is cut, and control characters are escaped. An error with no place in `text` shows
    /// nothing.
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

fn cut(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => shown(&text[..end]) + "…",
        None => shown(text),
    }
}

fn shown(text: &str) -> String {
    printable(text.replace('\t', "    "))
}

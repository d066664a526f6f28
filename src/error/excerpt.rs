//! Keeps messages short and safe to print, whatever the input holds. Long text is cut with `…`, control
//! characters are escaped, and invisible ones are shown as `<U+200B>`.

use alloc::string::String;
use core::fmt::{self, Write};

use super::invisible::{CodePoint, is_invisible};

/// Displays a piece of input, cut after [`LIMIT`](Self::LIMIT) characters. `Debug` adds quotes and
/// escapes.
pub(crate) struct Excerpt<'a>(pub &'a str);

impl Excerpt<'_> {
    /// The most characters that a message quotes.
    pub const LIMIT: usize = 40;
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (head, ellipsis) = shorten(self.0, Self::LIMIT);
        write!(f, "{head}{ellipsis}")
    }
}

impl fmt::Debug for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (head, ellipsis) = shorten(self.0, Self::LIMIT);
        // `printable` names the invisible characters, so they are left as they are.
        f.write_char('"')?;
        for c in head.chars() {
            if c == '\'' || is_invisible(c) {
                f.write_char(c)
            } else {
                write!(f, "{}", c.escape_debug())
            }?;
        }
        write!(f, "\"{ellipsis}")
    }
}

/// Returns the first `limit` characters of `text`, and `"…"` if there were more or else `""`.
fn shorten(text: &str, limit: usize) -> (&str, &'static str) {
    match text.char_indices().nth(limit) {
        Some((end, _)) => (&text[..end], "…"),
        None => (text, ""),
    }
}

/// Escapes control characters, names invisible ones and bounds the length, since custom messages may
/// quote anything.
pub(super) fn printable(message: String) -> String {
    const LIMIT: usize = 1000;
    if message.len() <= LIMIT && !message.contains(|c: char| c.is_control() || is_invisible(c)) {
        return message;
    }
    let (head, ellipsis) = shorten(&message, LIMIT);
    let mut escaped = String::new();
    for c in head.chars() {
        if c.is_control() {
            escaped.extend(c.escape_debug());
        } else if is_invisible(c) {
            escaped += &alloc::format!("<{}>", CodePoint(c));
        } else {
            escaped.push(c);
        }
    }
    escaped + ellipsis
}

//! Keeps messages short and safe to print, whatever the input holds. [`Excerpt`] cuts a long quotation from
//! the input, and ends it with `…`. [`printable`] then goes over the whole message: it escapes control
//! characters, and shows invisible ones by their code point, as in `<U+200B>`.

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
        // Invisible characters are not escaped here, because `printable` later shows them as in `<U+200B>`.
        // An apostrophe needs no escape between double quotes.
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

/// Escapes control characters, shows invisible ones as in `<U+200B>`, and cuts a very long message. This is
/// needed because a message may quote any input, for example one that a `Deserialize` implementation passes
/// to `Error::custom`.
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

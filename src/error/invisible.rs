//! Recognises characters that cannot be seen, such as a zero-width or no-break space. They often come
//! with pasted text, so messages name them by their code point.

use core::fmt;

/// Whether a character takes no room: joiners, marks of direction, and the like.
pub fn is_zero_width(c: char) -> bool {
    matches!(
        c,
        '\u{ad}'
            | '\u{34f}'
            | '\u{61c}'
            | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}'
            | '\u{feff}'
    )
}

/// Whether a character takes no room, or is white space outside ASCII.
pub fn is_invisible(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || is_zero_width(c))
}

/// Displays as `U+200B`.
pub struct CodePoint(pub char);

impl fmt::Display for CodePoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "U+{:04X}", u32::from(self.0))
    }
}

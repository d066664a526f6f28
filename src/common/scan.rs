//! Searching and classifying bytes.

use core::ops::Range;

use crate::error::{Error, error};

/// A range of bytes in the input. Unlike `Range`, it is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From `start` to the last visible character of its line.
    pub fn rest_of_line(text: &str, start: usize) -> Self {
        let line = &text.as_bytes()[start..line_end(text, start)];
        Self::new(start, start + line.trim_ascii_end().len())
    }

    #[inline]
    pub fn len(self) -> usize {
        self.end - self.start
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    #[inline]
    pub fn bytes(self, text: &str) -> &[u8] {
        &text.as_bytes()[self.start..self.end]
    }

    /// The part from `start` on.
    #[inline]
    pub fn from(self, start: usize) -> Self {
        Self { start, ..self }
    }

    /// The part before `end`.
    #[inline]
    pub fn until(self, end: usize) -> Self {
        Self { end, ..self }
    }

    #[inline]
    pub fn trim_start_spaces(mut self, text: &str) -> Self {
        while self.start < self.end && text.as_bytes()[self.start] == b' ' {
            self.start += 1;
        }
        self
    }

    #[inline]
    pub fn trim_end_spaces(mut self, text: &str) -> Self {
        while self.start < self.end && text.as_bytes()[self.end - 1] == b' ' {
            self.end -= 1;
        }
        self
    }

    #[inline]
    pub fn trim_spaces(self, text: &str) -> Self {
        self.trim_start_spaces(text).trim_end_spaces(text)
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

/// Up to eight sets of bytes, one bit each, so that one pass answers every question about a text.
pub struct Classes([u8; 256]);

impl Classes {
    pub const EMPTY: Self = Self([0; 256]);

    pub const fn with(mut self, class: u8, members: &[u8]) -> Self {
        let mut index = 0;
        while index < members.len() {
            self.0[members[index] as usize] |= class;
            index += 1;
        }
        self
    }

    pub const fn with_range(mut self, class: u8, first: u8, last: u8) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[byte] |= class;
            byte += 1;
        }
        self
    }

    /// Puts in `class` every byte but ASCII letters, digits and `extra`.
    pub const fn with_non_word(mut self, class: u8, extra: &[u8]) -> Self {
        let word = Self::EMPTY.with(1, extra);
        let mut byte = 0;
        while byte < 256 {
            if word.0[byte] == 0 && !(byte as u8).is_ascii_alphanumeric() {
                self.0[byte] |= class;
            }
            byte += 1;
        }
        self
    }

    #[inline]
    pub fn of(&self, byte: u8) -> u8 {
        self.0[usize::from(byte)]
    }

    /// The classes that occur anywhere in `text`.
    #[inline]
    pub fn in_text(&self, text: &str) -> u8 {
        text.bytes().fold(0, |seen, byte| seen | self.of(byte))
    }
}

const ONES: u64 = u64::from_le_bytes([1; 8]);

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The offset of the first of `needles` in `span`, or the span's end.
///
/// Tokens are too short to repay a call to `memchr`, so this compares a word at a time in line.
#[inline(always)]
pub fn find<const N: usize>(text: &str, span: Span, needles: [u8; N]) -> usize {
    let bytes = text.as_bytes();
    let mut at = span.start;
    while at < span.end {
        let Some(word) = word_at(bytes, at) else {
            let tail = &bytes[at..span.end];
            return at + tail.iter().take_while(|byte| !needles.contains(byte)).count();
        };
        // The lowest byte whose high bit survives is the first that equals a needle.
        let mut matches = 0;
        for needle in needles {
            let difference = word ^ (ONES * u64::from(needle));
            matches |= difference.wrapping_sub(ONES) & !difference & (ONES << 7);
        }
        if matches != 0 {
            return span.end.min(at + matches.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    span.end
}

/// The offset of the first byte from `at` on that is not `repeated`.
#[inline(always)]
pub fn skip_run(text: &str, mut at: usize, repeated: u8) -> usize {
    let bytes = text.as_bytes();
    while let Some(word) = word_at(bytes, at) {
        let difference = word ^ (ONES * u64::from(repeated));
        if difference != 0 {
            return at + difference.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + bytes[at..].iter().take_while(|&&byte| byte == repeated).count()
}

/// The offset of the line feed that ends the line at `at`, or the text's length.
#[inline]
pub fn line_end(text: &str, at: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length)
}

/// The offset of the quote that closes a string whose content starts `span`.
#[inline]
pub fn closing_quote(text: &str, mut span: Span) -> Option<usize> {
    while span.start < span.end {
        let at = find(text, span, [b'"', b'\\']);
        if at < span.end && text.as_bytes()[at] == b'"' {
            return Some(at);
        }
        span.start = at + 2;
    }
    None
}

#[cold]
pub fn unterminated() -> Error {
    error!(UnterminatedString, "unterminated string: no closing quote")
}

/// Like [`find`], but passes over quoted stretches. `needles` must include the quote.
#[inline(always)]
pub fn find_unquoted<const N: usize>(text: &str, mut span: Span, needles: [u8; N]) -> usize {
    loop {
        let at = find(text, span, needles);
        if at == span.end || text.as_bytes()[at] != b'"' {
            return at;
        }
        match closing_quote(text, span.from(at + 1)) {
            Some(close) => span.start = close + 1,
            None => return span.end,
        }
    }
}

/// What JavaScript's `trim` removes, which is what the references of three formats go by.
#[inline]
pub fn is_js_space(c: char) -> bool {
    c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}')
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "   a,é\"b;\u{1}-+, \u{7f}          ,,0123456789abcdef;  ";

    #[test]
    fn find_agrees_with_a_plain_search_in_every_span() {
        for start in 0..=TEXT.len() {
            for end in start..=TEXT.len() {
                let plain = (start..end).find(|&at| b",;".contains(&TEXT.as_bytes()[at]));
                assert_eq!(find(TEXT, Span::new(start, end), *b",;"), plain.unwrap_or(end));
            }
        }
    }

    #[test]
    fn skip_run_agrees_with_a_plain_search_from_every_offset() {
        for start in 0..=TEXT.len() {
            let plain = (start..TEXT.len()).find(|&at| TEXT.as_bytes()[at] != b' ');
            assert_eq!(skip_run(TEXT, start, b' '), plain.unwrap_or(TEXT.len()));
        }
    }
}

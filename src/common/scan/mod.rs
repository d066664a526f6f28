//! Searches and classifies the bytes of a text, mostly sixteen at a time.
//!
//! Most functions take a text and a *test*: a function from a [`Block`] of sixteen bytes to a bit mask of
//! those that match, such as `Block::control`. They give an offset, or whether any byte matched.

mod block;
mod blocks;
mod classes;
mod packed;
mod span;
mod window;

pub use block::Block;
pub use blocks::Blocks;
pub use classes::Classes;
use packed::Packed;
pub use span::Span;
pub use window::Window;

use crate::error::{Error, error};

/// The byte at `at`, or zero past the end of the text.
#[inline]
pub fn byte_at(text: &str, at: usize) -> u8 {
    text.as_bytes().get(at).copied().unwrap_or(0)
}

/// The offset of the first byte in `span` that passes `test`, or the span's end.
///
/// Tokens and lines are too short to repay a call to `memchr`, so the search is inlined.
#[inline]
pub fn position(text: &str, span: Span, test: impl Fn(Block) -> u32) -> usize {
    let mut at = span.start;
    loop {
        let matches = test(Block::at(text, at));
        if matches != 0 {
            return span.end.min(at + matches.trailing_zeros() as usize);
        }
        at += Block::LEN;
        if at >= span.end {
            return span.end;
        }
    }
}

/// Runs several tests in one pass, and returns for each whether any byte of `text` passes it. Empty text
/// is tested as if it were `a`.
#[inline(always)]
pub fn has_any_each<const N: usize>(
    text: &(impl AsRef<[u8]> + ?Sized),
    tests: impl Fn(Block) -> [u32; N],
) -> [bool; N] {
    let text = text.as_ref();
    let Some(last) = text.last_chunk() else {
        return tests(Packed::new(text).block()).map(|matches| matches != 0);
    };
    let mut found = tests(Block::new(*last));
    let mut rest = &text[..text.len() - 1];
    while let Some((block, after)) = rest.split_first_chunk() {
        let matches = tests(Block::new(*block));
        found = core::array::from_fn(|test| found[test] | matches[test]);
        rest = after;
    }
    found.map(|matches| matches != 0)
}

/// Whether any byte of `text` passes `test`. Empty text is tested as if it were `a`.
#[inline(always)]
pub fn has_any(text: &(impl AsRef<[u8]> + ?Sized), test: impl Fn(Block) -> u32) -> bool {
    let text = text.as_ref();
    let Some(&last) = text.last_chunk() else { return test(Packed::new(text).block()) != 0 };
    let mut rest = &text[..text.len() - 1];
    while let Some((&block, after)) = rest.split_first_chunk() {
        if test(Block::new(block)) != 0 {
            return true;
        }
        rest = after;
    }
    test(Block::new(last)) != 0
}

/// Whether `text` is a *word*, such as `due_date`: one or more ASCII letters, digits and `_`, the first
/// of which is not a digit.
#[inline]
pub fn is_word(text: &str) -> bool {
    !matches!(text.as_bytes(), [] | [b'0'..=b'9', ..]) && !has_any(text, Block::non_word)
}

/// Whether `text` has `word` at `at`. A call to `memcmp` would cost more than the comparison.
#[inline(always)]
pub fn has_at(
    text: &(impl AsRef<[u8]> + ?Sized),
    at: usize,
    word: &(impl AsRef<[u8]> + ?Sized),
) -> bool {
    #[inline(always)]
    fn ends_agree<const N: usize>(found: &[u8], word: &[u8]) -> bool {
        found.first_chunk::<N>() == word.first_chunk()
            && found.last_chunk::<N>() == word.last_chunk()
    }
    let word = word.as_ref();
    let Some(found) = text.as_ref().get(at..).and_then(|rest| rest.get(..word.len())) else {
        return false;
    };
    match word.len() {
        4..8 => ends_agree::<4>(found, word),
        8..=16 => ends_agree::<8>(found, word),
        17..=32 => ends_agree::<16>(found, word),
        2..4 => ends_agree::<2>(found, word),
        _ => found.iter().zip(word).all(|(found, expected)| found == expected),
    }
}

/// The offset of the first of `needles` in `span`, or the span's end.
#[inline]
pub fn find<const N: usize>(text: &str, span: Span, needles: [u8; N]) -> usize {
    position(text, span, |block| block.any_of(needles))
}

/// The offset of the first byte from `at` on that is not `repeated`.
#[inline]
pub fn skip_run(text: &str, at: usize, repeated: u8) -> usize {
    position(text, Span::new(at, text.len()), |block| block.other_than(repeated))
}

/// The offset of the line feed that ends the line at `at`, or the text's length.
#[inline]
pub fn line_end(text: &str, at: usize) -> usize {
    find(text, Span::new(at, text.len()), [b'\n'])
}

/// The offset of the quote that closes a string. `span` starts just after the opening quote, and
/// backslash escapes are skipped.
#[inline(never)]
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

/// The span between the quotes of `token`, which starts with a quote. It is `None` if the string has an
/// escape, or if the token does not end at the closing quote.
#[inline(always)]
pub fn plain_content(text: &str, token: Span) -> Option<Span> {
    let inside = token.from(token.start + 1);
    let stop = find(text, inside, *b"\"\\");
    (inside.from(stop).bytes(text) == b"\"").then(|| inside.until(stop))
}

/// The error for a string without its closing quote, which should have come in `line`.
#[cold]
pub fn unterminated(line: &str) -> Error {
    let error = error!(UnterminatedString, "unterminated string: no closing quote");
    super::hints::for_open_string(line).into_iter().fold(error, Error::with_hint)
}

/// Like [`find`], but skips strings in double quotes. `needles` must include `"`.
#[inline]
pub fn find_unquoted<const N: usize>(text: &str, mut span: Span, needles: [u8; N]) -> usize {
    loop {
        let at = find(text, span, needles);
        if byte_at(text, at) != b'"' || at == span.end {
            return at;
        }
        match closing_quote(text, span.from(at + 1)) {
            Some(close) => span.start = close + 1,
            None => return span.end,
        }
    }
}

/// Whether JavaScript's `trim` removes `c`. The reference implementations of three formats trim that way.
#[inline]
pub fn is_js_space(c: char) -> bool {
    c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}')
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "   a,é\"b;\u{1}-+, \u{7f}          ,,0123456789abcdef;  ";

    #[test]
    fn has_any_each_sees_every_byte_of_every_length() {
        for length in 0..70 {
            let tests = |block: Block| [block.any_of(*b"!"), block.other_than(b'a')];
            assert_eq!(has_any_each(&"a".repeat(length), tests), [false; 2], "{length}");
            for at in 0..length {
                let text = ["a".repeat(at), "a".repeat(length - at - 1)].join("!");
                assert_eq!(has_any_each(&text, tests), [true; 2], "{text}");
            }
        }
    }

    #[test]
    fn has_at_compares_every_byte_of_every_length() {
        let text = "-abcdefghijklmnopqrstuvwxyz0123456789";
        for length in 1..text.len() {
            let word = &text[1..=length];
            assert!(has_at(text, 1, word) && !has_at(&text[..length], 1, word));
            assert!(word.chars().all(|c| !has_at(&text.replace(c, "!"), 1, word)), "{word}");
        }
    }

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
    fn block_tests_agree_with_plain_ones_for_every_character() {
        for c in '\0'..='\u{ff}' {
            let text = alloc::format!("{c}");
            let (block, byte) = (Block::at(&text, 0), text.as_bytes()[0]);
            assert_eq!(block.non_word() & 1 == 0, byte.is_ascii_alphanumeric() || byte == b'_');
            assert_eq!(block.within(0, 0x1F) & 1 == 1, byte < 0x20);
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

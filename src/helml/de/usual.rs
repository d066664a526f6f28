//! Splits a line that is written as serializers write it, for the two fast paths that read lines.

use super::outline::{Entry, Kind};
use crate::common::scan::{Block, Span, byte_at, has_at, is_js_space, position};
use crate::helml::syntax::NEXT_NUMBER;
use crate::helml::syntax::line::KeyForm;

/// A text whose lines are expected in their usual form: with LF at the end, and nothing to trim or decode.
/// A method returns `None` for any other line.
#[derive(Clone, Copy)]
pub struct UsualLines<'de> {
    pub text: &'de str,
}

impl<'de> UsualLines<'de> {
    #[inline]
    pub fn new(text: &'de str) -> Self {
        Self { text }
    }

    /// The offset of the first byte from `at` on that passes `test`, or the length of the text.
    #[inline(always)]
    fn find(self, mut at: usize, test: impl Fn(Block) -> u32 + Copy) -> usize {
        // Most searches end within two blocks, which need no loop.
        if let Some(bytes) = self.text.as_bytes().get(at..at + 2 * Block::LEN) {
            for &block in [bytes.first_chunk(), bytes.last_chunk()].into_iter().flatten() {
                match test(Block::new(block)) {
                    0 => at += Block::LEN,
                    matches => return at + matches.trailing_zeros() as usize,
                }
            }
        }
        self.find_further(at, test)
    }

    #[inline(never)]
    fn find_further(self, at: usize, test: impl Fn(Block) -> u32) -> usize {
        position(self.text, Span::new(at, self.text.len()), test)
    }

    /// The level of the line at `start`, which is its number of colons, and where its key starts.
    #[inline(always)]
    pub fn indentation(self, mut start: usize) -> (usize, usize) {
        if byte_at(self.text, start) == b' ' {
            start = self.find(start, |block| block.other_than(b' '));
        }
        let key_start = self.find(start, |block| block.other_than(b':'));
        (key_start - start, key_start)
    }

    /// Whether the key at `at` is `name`.
    #[inline(always)]
    pub fn has_key(self, at: usize, name: &str) -> bool {
        has_at(self.text, at, name) && matches!(byte_at(self.text, at + name.len()), b':' | b'\n')
    }

    /// The key at `at`, if it is `--` or starts as a word does.
    #[inline]
    pub fn key(self, at: usize) -> Option<(Span, KeyForm)> {
        if has_at(self.text, at, NEXT_NUMBER) {
            return Some((Span::new(at, at + NEXT_NUMBER.len()), KeyForm::NextNumber));
        }
        let mut end = self.find(at, Block::non_word);
        if end == at {
            return None;
        }
        if byte_at(self.text, end) != b':' {
            end = self.find(end, |block| block.any_of(*b":\n~\r"));
        }
        let is_trimmed = byte_at(self.text, end - 1).is_ascii_graphic();
        is_trimmed.then_some((Span::new(at, end), KeyForm::Plain))
    }

    /// The entry of the line that has `key`, and where that line ends. A container's entry is still open.
    #[inline(always)]
    pub fn entry(self, key: Span, form: KeyForm) -> Option<(Entry, usize)> {
        let (end, kind) = match *self.text.as_bytes().get(key.end..)? {
            [b':', b' ' | b'"' | b'\'' | b'-', ..] => (self.value_end(key.end + 2)?, Kind::Value),
            [b':'] | [b':', b'\n', ..] => (key.end + 1, Kind::NumberedMap),
            [] | [b'\n', ..] => (key.end, Kind::List),
            _ => return None,
        };
        Some((Entry::new(key, form, end, kind), end))
    }

    /// The end of the line of a value, unless white space would have to be trimmed there.
    #[inline(always)]
    fn value_end(self, start: usize) -> Option<usize> {
        let end = self.find(start, |block| block.any_of(*b"\n~\r"));
        if matches!(byte_at(self.text, end), b'~' | b'\r') {
            return None;
        }
        let is_trimmed =
            byte_at(self.text, end - 1).is_ascii_graphic() || !ends_in_space(self.text, end);
        is_trimmed.then_some(end)
    }
}

#[inline(never)]
fn ends_in_space(text: &str, end: usize) -> bool {
    text[..end].ends_with(is_js_space)
}

//! Searches a text of at least sixteen bytes without calling any function.
//!
//! A call, even one that is seldom made, forces the code around it to save registers. [`Block::at`] makes
//! a call to pad the end of a text. Near the end, [`Blocks`] tests the text's last sixteen bytes instead,
//! and shifts the resulting mask.

use super::Block;

/// A text together with its last sixteen bytes.
#[derive(Clone, Copy)]
pub struct Blocks<'a> {
    bytes: &'a [u8],
    last: &'a [u8; Block::LEN],
}

impl<'a> Blocks<'a> {
    /// `None` for a text that is shorter than one block.
    #[inline(always)]
    pub fn new(text: &'a str) -> Option<Self> {
        Some(Self { bytes: text.as_bytes(), last: text.as_bytes().last_chunk()? })
    }

    /// A mask of which of the sixteen bytes from `at` on pass `test`. Bit 0 is the byte at `at`, and no
    /// bit is set past the end of the text.
    #[inline(always)]
    pub fn test(self, at: usize, test: impl Fn(Block) -> u32) -> u32 {
        let last_start = self.bytes.len() - Block::LEN;
        if at <= last_start {
            let whole = self.bytes[at..].first_chunk().unwrap_or(self.last);
            return test(Block::new(*whole));
        }
        test(Block::new(*self.last)) >> (at - last_start).min(Block::LEN)
    }

    /// The offset of the first byte from `at` on that passes `test`, or the length of the text.
    #[inline(always)]
    pub fn find(self, mut at: usize, test: impl Fn(Block) -> u32) -> usize {
        loop {
            let matches = self.test(at, &test);
            if matches != 0 {
                return at + matches.trailing_zeros() as usize;
            }
            at += Block::LEN;
            if at >= self.bytes.len() {
                return self.bytes.len();
            }
        }
    }

    /// The offset of the line feed that ends the line at `at`, or the length of the text.
    #[inline(always)]
    pub fn line_end(self, at: usize) -> usize {
        self.find(at, |block| block.any_of([b'\n']))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn find_agrees_with_a_plain_search_from_every_offset() {
        let text = "a\nbcdefghijklmnopqrstuvwxyz0123456789abcdef\n\nghijklmnopqrs\nt";
        for text in (Block::LEN..=text.len()).map(|length| &text[..length]) {
            for at in 0..text.len() + 40 {
                let plain = (at..text.len()).find(|&at| text.as_bytes()[at] == b'\n');
                assert_eq!(Blocks::new(text).unwrap().line_end(at), plain.unwrap_or(text.len()));
            }
        }
    }
}

//! Fills a [`Block`] from a text of under sixteen bytes by repeating bytes of the text. Padding with
//! zeros would be slower, and would match a test for control characters.

use super::Block;

/// A text's first and last bytes in two `u64`s, which may overlap. They cover a text of up to sixteen
/// bytes.
#[derive(Clone, Copy)]
pub struct Packed {
    words: [u64; 2],
}

impl Packed {
    /// Packs `bytes`. Every byte of the result is one of the text's, except that empty text gives all
    /// `a`.
    #[inline]
    pub fn new(bytes: &[u8]) -> Self {
        let words = if let (Some(head), Some(tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [u64::from_le_bytes(*head), u64::from_le_bytes(*tail)]
        } else if let (Some(head), Some(tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [u64::from(u32::from_le_bytes(*head)) | u64::from(u32::from_le_bytes(*tail)) << 32; 2]
        } else {
            let word = match *bytes {
                [first, ..] => [first, bytes[bytes.len() / 2], bytes[bytes.len() - 1], first],
                [] => [b'a'; 4],
            };
            [u64::from(u32::from_le_bytes(word)) * 0x1_0000_0001; 2]
        };
        Self { words }
    }

    /// A block that has each of the bytes at least once. A test on it shows whether a byte matches, but
    /// not where.
    #[inline]
    pub fn block(self) -> Block {
        Block::new((u128::from(self.words[1]) << 64 | u128::from(self.words[0])).to_le_bytes())
    }
}

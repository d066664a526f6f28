use super::Block;

/// A text's first and last bytes in two words. Up to sixteen bytes, that is all of it.
#[derive(Clone, Copy)]
pub struct Packed {
    words: [u64; 2],
}

impl Packed {
    /// Each byte of the words is one of the text's. Empty text gives letters.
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

    /// The bytes, each at least once and in no certain place.
    #[inline]
    pub fn block(self) -> Block {
        Block::new((u128::from(self.words[1]) << 64 | u128::from(self.words[0])).to_le_bytes())
    }
}

//! Tests 64 bytes of a text after a single bounds check. Most lines fit in that.

use super::Block;

#[derive(Clone, Copy)]
pub struct Window<'a>(&'a [u8; 4 * Block::LEN]);

impl<'a> Window<'a> {
    /// The bytes from `at` on, if the text has that many left.
    #[inline(always)]
    pub fn at(text: &'a str, at: usize) -> Option<Self> {
        text.as_bytes().get(at..)?.first_chunk().map(Self)
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8; 4 * Block::LEN] {
        self.0
    }

    /// One of its four blocks.
    #[inline(always)]
    pub fn block(self, index: usize) -> Block {
        Block::new(self.0[index * Block::LEN..].first_chunk().copied().unwrap_or_default())
    }

    /// For each of the `tests`, one bit for each byte that passes it, the first byte's lowest. The second half
    /// of the window is left out if the first test has a match in the first half.
    #[inline(always)]
    pub fn test_up_to_first<const N: usize>(self, tests: impl Fn(Block) -> [u32; N]) -> [u64; N] {
        let mut found = [0; N];
        for index in 0..4 {
            if index == 2 && found[0] != 0 {
                break;
            }
            for (found, matches) in found.iter_mut().zip(tests(self.block(index))) {
                *found |= u64::from(matches) << (index * Block::LEN);
            }
        }
        found
    }
}

//! Tests 64 bytes of a text after a single bounds check. Most lines fit in that.

use super::Block;

/// 64 consecutive bytes of a text.
#[derive(Clone, Copy)]
pub struct Window<'a>(&'a [u8; 4 * Block::LEN]);

impl<'a> Window<'a> {
    /// The 64 bytes from `at` on, or `None` if the text has fewer left.
    #[inline(always)]
    pub fn at(text: &'a str, at: usize) -> Option<Self> {
        text.as_bytes().get(at..)?.first_chunk().map(Self)
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8; 4 * Block::LEN] {
        self.0
    }

    /// The block with this index, from 0 to 3.
    #[inline(always)]
    pub fn block(self, index: usize) -> Block {
        Block::new(self.0[index * Block::LEN..].first_chunk().copied().unwrap_or_default())
    }

    /// Returns a mask for each of the `tests`, in which bit 0 is the window's first byte. If the first
    /// test matches in the first 32 bytes, the other 32 are not tested and their bits stay zero.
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

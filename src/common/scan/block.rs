//! [`Block`], which compares sixteen bytes at once with SIMD instructions and gives a bit mask of the
//! matches.

use wide::u8x16;

/// Sixteen bytes that are tested at once. Each test returns one bit for each byte, and bit 0 is the first
/// byte.
#[derive(Clone, Copy)]
pub struct Block(u8x16);

impl Block {
    pub const LEN: usize = 16;
    const ALL: u32 = (1 << Self::LEN) - 1;

    /// The bytes from `at` on, with zeros past the end of the text.
    #[inline]
    pub fn at(text: &str, at: usize) -> Self {
        let bytes = text.as_bytes();
        match bytes.len().checked_sub(Self::LEN) {
            Some(last) if at <= last => {
                Self::new(bytes[at..].first_chunk().copied().unwrap_or_default())
            }
            _ => Self::new(padded(bytes, at).to_le_bytes()),
        }
    }

    #[inline]
    pub fn new(bytes: [u8; Self::LEN]) -> Self {
        Self(u8x16::new(bytes))
    }

    #[inline]
    pub fn any_of<const N: usize>(self, needles: [u8; N]) -> u32 {
        let mut matches = u8x16::splat(0);
        for needle in needles {
            matches |= self.0.cmp_eq(u8x16::splat(needle));
        }
        matches.move_mask() as u32
    }

    #[inline]
    pub fn other_than(self, byte: u8) -> u32 {
        self.any_of([byte]) ^ Self::ALL
    }

    /// The bytes in the range `first..=last`.
    #[inline]
    pub fn within(self, first: u8, last: u8) -> u32 {
        let distance = self.0 - u8x16::splat(first);
        distance.min(u8x16::splat(last - first)).cmp_eq(distance).move_mask() as u32
    }

    /// The C0 control characters.
    #[inline]
    pub fn control(self) -> u32 {
        self.within(0, 0x1F)
    }

    /// The bytes that some format escapes with a backslash: C0 control characters, `"` and `\`.
    #[inline]
    pub fn escapable(self) -> u32 {
        self.control() | self.any_of(*b"\"\\")
    }

    /// Sets bit 5 of each byte, which makes a letter lowercase. Other bytes change too: `[\]` becomes
    /// `{|}`.
    #[inline]
    pub fn lowercase(self) -> Self {
        Self(self.0 | u8x16::splat(b'a' - b'A'))
    }

    /// Anything but ASCII letters, digits and `_`.
    #[inline]
    pub fn non_word(self) -> u32 {
        (self.lowercase().within(b'a', b'z') | self.within(b'0', b'9') | self.any_of([b'_']))
            ^ Self::ALL
    }
}

/// The last bytes of `text` from `at` on, which must be fewer than sixteen, padded with zeros.
#[cold]
#[inline(never)]
fn padded(text: &[u8], at: usize) -> u128 {
    let count = text.len().saturating_sub(at);
    match text.last_chunk() {
        Some(&last) => {
            u128::from_le_bytes(last).checked_shr(8 * (Block::LEN - count) as u32).unwrap_or(0)
        }
        None => text.iter().rev().take(count).fold(0, |tail, &byte| tail << 8 | u128::from(byte)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tests_agree_with_plain_comparisons_for_every_byte() {
        for byte in 0..=u8::MAX {
            let block = Block(u8x16::splat(byte));
            let is_word = byte.is_ascii_alphanumeric() || byte == b'_';
            assert_eq!(block.non_word() == 0, is_word, "{byte}");
            assert_eq!(block.within(b'[', b']') != 0, (b'['..=b']').contains(&byte), "{byte}");
            assert_eq!(block.control() != 0, byte < b' ', "{byte}");
        }
    }
}

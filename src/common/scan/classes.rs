//! [`Classes`], a table built at compile time that maps each byte to the sets it belongs to.

/// Up to eight sets of bytes, called classes. Each class is one bit of a `u8`, so a single pass over a
/// text finds all the classes that occur in it.
pub struct Classes([u8; 256]);

impl Classes {
    pub const EMPTY: Self = Self([0; 256]);

    /// Adds the bytes `members` to the class whose bit is `class`.
    pub const fn with(mut self, class: u8, members: &[u8]) -> Self {
        let mut index = 0;
        while index < members.len() {
            self.0[members[index] as usize] |= class;
            index += 1;
        }
        self
    }

    /// Adds the bytes `first..=last` to the class whose bit is `class`.
    pub const fn with_range(mut self, class: u8, first: u8, last: u8) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[byte] |= class;
            byte += 1;
        }
        self
    }

    /// The bits of the classes that `byte` is in.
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

//! Turns text back into the encoding that its file had. A byte-order mark is part of the text.

use alloc::borrow::Cow;

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// The encoding of bytes that [`decode`](crate::decode) has accepted.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Utf8 => text.as_bytes().into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    pub fn space(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b" ",
            Self::Utf16Le => b" \0",
            Self::Utf16Be => b"\0 ",
        }
    }
}

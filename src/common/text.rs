//! [`Text`], a string slice that says whether a target type may keep borrowing it from the input.

use alloc::borrow::Cow;
use core::ops::Range;

/// A string from the input itself, or from a buffer that the reader will reuse.
#[derive(Clone, Copy, Debug)]
pub enum Text<'de, 'a> {
    /// A slice of the input, which lives as long as the input does.
    Borrowed(&'de str),
    /// A slice of a buffer, such as an unescaped string. It must be copied to be kept.
    Transient(&'a str),
}

impl<'de: 'a, 'a> Text<'de, 'a> {
    #[inline]
    pub fn as_str(self) -> &'a str {
        match self {
            Text::Borrowed(text) => text,
            Text::Transient(text) => text,
        }
    }

    /// The substring at `range`, which is `Borrowed` if the whole is.
    pub fn part(self, range: Range<usize>) -> Self {
        match self {
            Text::Borrowed(text) => Text::Borrowed(&text[range]),
            Text::Transient(text) => Text::Transient(&text[range]),
        }
    }
}

impl<'de> From<Text<'de, '_>> for Cow<'de, str> {
    #[inline]
    fn from(text: Text<'de, '_>) -> Self {
        match text {
            Text::Borrowed(text) => Cow::Borrowed(text),
            Text::Transient(text) => Cow::Owned(text.into()),
        }
    }
}

impl<'de, 'a> From<&'a Cow<'de, str>> for Text<'de, 'a> {
    #[inline]
    fn from(text: &'a Cow<'de, str>) -> Self {
        match text {
            Cow::Borrowed(text) => Text::Borrowed(text),
            Cow::Owned(text) => Text::Transient(text),
        }
    }
}

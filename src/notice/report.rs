use alloc::vec::Vec;

use super::{Notice, Notices};
use crate::error::Error;

/// What a format's `validate` found, each list in the order of the text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// There are none exactly when the document reads into an untyped value. TOON goes on after an
    /// error: it lists 100 of each kind, and one more counts the rest. The other formats stop at the first.
    pub errors: Vec<Error>,
    /// What reads, but is hardly what was meant or not what a writer produces. After 100 warnings
    /// that are alike, one more counts the rest.
    pub warnings: Vec<Notice>,
    leftovers: Leftovers,
}

/// How much of a document is no part of its value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leftovers {
    pub comments: usize,
    /// The values in layers that are not read.
    pub unread: usize,
    /// The values that a later one for the same key replaces.
    pub replaced: usize,
}

impl Report {
    pub(crate) fn new(
        text: &str,
        errors: impl IntoIterator<Item = Error>,
        warnings: Notices,
        leftovers: Leftovers,
    ) -> Self {
        Self { errors: errors.into_iter().collect(), warnings: warnings.finish(text), leftovers }
    }

    /// For the command, which warns of what a conversion drops. It is no part of the API.
    #[doc(hidden)]
    pub fn __leftovers(&self) -> Leftovers {
        self.leftovers
    }
}

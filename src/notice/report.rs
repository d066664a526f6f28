//! [`Report`], the errors and warnings that a format's `validate` returns.

use alloc::vec::Vec;

use super::{Notice, Notices};
use crate::error::Error;

/// What a format's `validate` found, each list in the order of the text.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// use notations::rod;
///
/// assert!(rod::validate("[80, 443]").errors.is_empty());
///
/// let report = rod::validate("[80, 443");
/// assert!(report.errors[0].is_eof());
/// # }
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The errors. The list is empty exactly when the document can be read into a type that holds any
    /// document.
    ///
    /// TOON goes on after an error. It lists at most 100 of each kind, and one more entry says how many
    /// were left out. The other formats stop at the first error.
    pub errors: Vec<Error>,
    /// Text that can be read, but is probably a mistake or is not what a writer produces. At most 100
    /// warnings that are alike are listed, and one more entry says how many were left out.
    pub warnings: Vec<Notice>,
    /// For the `notations` command, which warns of what a conversion drops.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) leftovers: DroppedCounts,
}

/// Counts the parts of a document that are not in its value, and that a conversion therefore drops.
#[derive(Clone, Copy, Debug, Default)]
pub struct DroppedCounts {
    pub comments: usize,
    /// How many values are in HELML layers that are not read.
    pub unread: usize,
    /// How many values are replaced by a later one for the same key.
    pub replaced: usize,
}

impl Report {
    pub(crate) fn new(
        text: &str,
        errors: impl IntoIterator<Item = Error>,
        warnings: Notices,
        leftovers: DroppedCounts,
    ) -> Self {
        Self { errors: errors.into_iter().collect(), warnings: warnings.finish(text), leftovers }
    }
}

//! Makes one failure out of the two errors of a failed conversion. The position comes from the source, and
//! the message from whichever side failed first.

use crate::report::failure::{Failure, Fault};

/// Where the source stood when a conversion failed.
pub struct FailureSite {
    pub place: Fault,
    /// Whether the failure began in the source. If it began in the serializer, only the position and the
    /// quoted line of `place` are useful.
    pub has_source_failed: bool,
}

/// The failure to report for a conversion of `file`, whose serializer returned `target_error`.
pub fn explain(site: Option<FailureSite>, file: &str, target_error: notations::Error) -> Failure {
    match site {
        Some(FailureSite { place, has_source_failed: true }) => place.into(),
        Some(FailureSite { place: Fault { position, quote, .. }, .. }) => {
            Fault { position, quote, ..Fault::of_error(file, &target_error, None) }.into()
        }
        None => Failure::of_library(file, target_error, None),
    }
}

use crate::report::failure::{Failure, Fault};

/// Where the source stood when a conversion failed.
pub struct Stop {
    pub place: Fault,
    /// If not, the target has, and the fault is only a position.
    pub has_source_failed: bool,
}

/// What went wrong, given the error that the target returned.
pub fn explain(stop: Option<Stop>, file: &str, target_error: notations::Error) -> Failure {
    match stop {
        Some(Stop { place, has_source_failed: true }) => place.into(),
        Some(Stop { place: Fault { position, quote, .. }, .. }) => {
            Fault { position, quote, ..Fault::of_error(file, &target_error, None) }.into()
        }
        None => Failure::of_library(file, target_error, None),
    }
}

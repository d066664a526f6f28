//! How large the largest test inputs are.

/// `full` if `NOTATIONS_FULL_SIZE` is set, as it is for the optimised run of `.ci/run`. Otherwise 4%
/// of it, which an unoptimised build gets through in seconds.
pub fn scaled(full: usize) -> usize {
    if std::env::var_os("NOTATIONS_FULL_SIZE").is_some() { full } else { full / 25 }
}

//! Compares two pieces of work by running them right beside each other.

use std::hint::black_box;
use std::time::Instant;

use crate::median::median;

/// The time includes dropping the result.
fn seconds<T>(run: impl Fn() -> T) -> f64 {
    let start = Instant::now();
    black_box(run());
    start.elapsed().as_secs_f64()
}

/// The median of the ratios of pairs of runs.
pub fn ratio<A, B>(run: impl Fn() -> A, baseline: impl Fn() -> B) -> f64 {
    median(|| seconds(&run) / seconds(&baseline))
}

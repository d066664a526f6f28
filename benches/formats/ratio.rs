//! Compares two pieces of work by running them right beside each other.

use std::hint::black_box;
use std::time::Instant;

/// The time includes dropping the result.
fn seconds<T>(run: impl Fn() -> T) -> f64 {
    let start = Instant::now();
    black_box(run());
    start.elapsed().as_secs_f64()
}

/// The median of the ratios of 21 pairs of runs.
pub fn ratio<A, B>(run: impl Fn() -> A, baseline: impl Fn() -> B) -> f64 {
    let mut ratios: Vec<_> = (0..21).map(|_| seconds(&run) / seconds(&baseline)).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[ratios.len() / 2]
}

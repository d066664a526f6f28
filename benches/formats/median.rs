//! Steadies a measurement on a noisy machine.

/// The median of 41 measurements.
///
/// To compare two pieces of work, measure the ratio of their times. They then run right beside each
/// other, so a slow moment of the machine slows both.
pub fn median(measure: impl Fn() -> f64) -> f64 {
    let mut results: Vec<_> = (0..41).map(|_| measure()).collect();
    results.sort_by(f64::total_cmp);
    results[results.len() / 2]
}

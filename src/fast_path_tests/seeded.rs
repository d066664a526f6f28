//! The settings of all property tests.

use proptest::test_runner::{Config, RngSeed};

/// A fixed seed, and `cases` at [full size](super::size). `PROPTEST_CASES` and `PROPTEST_RNG_SEED`
/// ask for more or other cases.
pub fn config(cases: usize) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = super::size::scaled(cases) as u32;
    }
    config
}

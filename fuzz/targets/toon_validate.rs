//! The validator finds an error exactly when strict reading does.

#![no_main]

use notations_fuzz::{check_toon, invariants};

libfuzzer_sys::fuzz_target!(|input: &[u8]| check_toon(input, invariants::validating));

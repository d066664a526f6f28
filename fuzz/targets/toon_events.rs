//! A stream gives the value or error that `from_str` gives.

#![no_main]

use notations_fuzz::{check_toon, invariants};

libfuzzer_sys::fuzz_target!(|input: &[u8]| check_toon(input, invariants::streaming));

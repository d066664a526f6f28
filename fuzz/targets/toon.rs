//! An error or the validator's warning has a position, and an accepted value is written and read back
//! equal.

#![no_main]

use notations_fuzz::{check_reader, check_toon, codec::Codec, invariants};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check_reader(input, |codec| matches!(codec, Codec::Toon(..)));
    check_toon(input, invariants::recovering);
});

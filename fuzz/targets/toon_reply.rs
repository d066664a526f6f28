#![no_main]

use notations_fuzz::{check_toon, invariants, typed};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check_toon(input, invariants::replying);
    typed::check_any_reply(input);
});

//! For whole and partial replies, repairs are places in the reply, and the value is written and read
//! back equal. What a `SchemaReader` accepts fits its schema.

#![no_main]

use notations_fuzz::{check_toon, invariants, typed};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check_toon(input, invariants::replying);
    typed::check_any_reply(input);
});

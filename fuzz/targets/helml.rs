#![no_main]

use notations_fuzz::{check_reader, codec::Codec};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check_reader(input, |codec| matches!(codec, Codec::Helml(..)));
});

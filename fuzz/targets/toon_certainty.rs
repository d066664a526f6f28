#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    notations_fuzz::certainty::check(input);
    notations_fuzz::typed::check_written(input);
});

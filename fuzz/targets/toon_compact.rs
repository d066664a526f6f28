#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    notations_fuzz::compact::check(input);
});

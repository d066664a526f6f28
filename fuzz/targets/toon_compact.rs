//! Undoing the rules of compact TOON gives the value again, and `fit` stays within its limit.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    notations_fuzz::compact::check(input);
});

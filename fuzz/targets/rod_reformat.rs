//! The value and the comments stay, and a second run changes nothing.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| notations_fuzz::editing::reformatting(text));

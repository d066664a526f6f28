//! A reply that is damaged as models damage it gives its value whenever it is certain, and an undamaged
//! one is certain. A `SchemaReader` reads what any writer writes, with no warning.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    notations_fuzz::certainty::check(input);
    notations_fuzz::typed::check_written(input);
});

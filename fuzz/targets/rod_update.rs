#![no_main]

use notations::rod;

// A text and the new value, with a NUL between them.
libfuzzer_sys::fuzz_target!(|input: &str| {
    let (text, value) = input.split_once('\0').unwrap_or((input, "null"));
    if let (Ok(_), Ok(value)) =
        (rod::from_str::<rod::Value>(text), rod::from_str::<rod::Value>(value))
    {
        notations_fuzz::editing::updating(text, &value);
    }
});

//! The old value changes nothing, and the new text reads as the new value. With types that mask,
//! expand, skip and reorder, `update`, `patch` and `Document` keep each line that the change did not
//! touch. When two sides edit a list or a map, what only one touched comes out as that side has it.

#![no_main]

use notations::rod::{self, Value};

// A text and the new value, with a NUL between them. Any other input chooses a typed file and its changes.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text_and_value = std::str::from_utf8(input).ok().and_then(|input| {
        let (text, value) = input.split_once('\0').unwrap_or((input, "null"));
        rod::from_str::<Value>(text)
            .ok()
            .zip(rod::from_str::<Value>(value).ok())
            .map(|(_, value)| (text, value))
    });
    match text_and_value {
        Some((text, value)) => drop(notations_fuzz::editing::updating(text, &value)),
        None => {
            notations_fuzz::saving::check(input);
            notations_fuzz::saving::two_sides::check(input);
        }
    }
});

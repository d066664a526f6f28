//! The checks of the test suite, for the fuzz targets. An input's first byte chooses the options.

#[path = "../tests/support/certainty/mod.rs"]
pub mod certainty;
#[path = "../tests/support/choices.rs"]
mod choices;
#[path = "../tests/support/compact/mod.rs"]
pub mod compact;
#[path = "../tests/support/editing.rs"]
pub mod editing;
#[path = "../tests/support/codec.rs"]
#[macro_use]
pub mod codec;
#[path = "../tests/support/events.rs"]
mod events;
#[path = "../tests/support/invariants.rs"]
pub mod invariants;
#[path = "../tests/support/meaning.rs"]
mod meaning;
#[path = "../tests/support/saving/mod.rs"]
pub mod saving;
#[path = "../tests/support/typed/mod.rs"]
pub mod typed;

use notations::toon;

use crate::codec::Codec;

/// Checks the reader of one format, with one of its sets of options.
pub fn check_reader(input: &[u8], is_format: fn(&Codec) -> bool) {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let codecs: Vec<_> = Codec::all().into_iter().filter(is_format).collect();
    let codec = &codecs[usize::from(choice) % codecs.len()];
    invariants::reading(codec, bytes);
    invariants::warning(codec, &String::from_utf8_lossy(bytes));
}

/// Checks one of TOON's tools on input that is text.
pub fn check_toon(input: &[u8], check: fn(&toon::ReadOptions, &str)) {
    let Some((&choice, bytes)) = input.split_first() else { return };
    check(&invariants::toon_options(choice), &String::from_utf8_lossy(bytes));
}

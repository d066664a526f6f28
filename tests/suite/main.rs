//! The library's tests, by topic. Those outside a format's own module run on every format.

#[path = "../support/certainty/mod.rs"]
mod certainty;
#[path = "../support/choices.rs"]
mod choices;
#[path = "../support/codec.rs"]
#[macro_use]
mod codec;
#[path = "../support/compact/mod.rs"]
mod compact;
#[path = "../support/editing.rs"]
mod editing;
#[path = "../support/events.rs"]
mod events;
#[path = "../support/gbnf.rs"]
mod gbnf;
#[path = "../support/invariants.rs"]
mod invariants;
#[path = "../support/meaning.rs"]
mod meaning;
#[path = "../support/saving/mod.rs"]
mod saving;
#[path = "../../src/fast_path_tests/seeded.rs"]
mod seeded;
#[path = "../../src/fast_path_tests/size.rs"]
mod size;
#[cfg(feature = "jsonschema")]
#[path = "../support/typed/mod.rs"]
mod typed;

mod causes;
mod checked;
mod data_model;
mod documents;
mod errors;
mod helml;
mod input;
mod known_shapes;
mod manual;
mod misuse;
mod places;
mod properties;
mod released;
mod rod;
mod roml;
#[cfg(feature = "jsonschema")]
mod schema_reader;
mod slips;
mod support;
mod swapping;
mod toon;
mod vectors;

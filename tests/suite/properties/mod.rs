//! Properties of generated values and texts. The seed is fixed, so every run tries the same cases.
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for more or other ones.

mod edits;
mod generate;
mod plain_roml;
mod plain_toon;
mod replies;
mod slips;
mod typed;

use notations::{roml, toon};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::codec::Codec;
use crate::invariants;
use crate::support::{round_trips, same_meaning};

fn config() -> ProptestConfig {
    crate::seeded::config(256)
}

/// What JavaScript's `trim` removes.
fn is_js_space(c: char) -> bool {
    c == '\u{feff}' || c.is_whitespace() && c != '\u{85}'
}

fn is_scalar(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// A document with `text` as a key and as a value in each kind of place.
fn in_every_position(text: &str) -> Value {
    json!({
        text: text,
        "inline array": [text, text],
        "single item": [text],
        "one column": [{text: text}, {text: text}],
        "nested table": [{"group": {text: text}, "last one": text}],
        "keyed table": {text: {"cell": text}, "other row": {"cell": text}},
        "mixed list": [text, [text], {text: [text]}, {text: {}}],
        "keywords": {"name": text, "active": text, "tags": text, "id": text, "date": text},
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn untyped_values_round_trip(value in generate::container(generate::any_number())) {
        Codec::all().iter().for_each(|codec| invariants::survives(codec, &value));
    }

    #[test]
    fn typed_values_round_trip(value in typed::record()) {
        round_trips(value);
    }

    #[test]
    fn folded_keys_expand_again(value in generate::container((0..9).prop_map(Value::from).boxed())) {
        // A literal dotted key would be expanded too.
        let value: Value = serde_json::from_str(&value.to_string().replace('.', "_"))?;
        let text = toon::WriteOptions::new().spec(toon::Spec::V3_0).key_folding(true).to_string(&value)?;
        let read = toon::ReadOptions::new().spec(toon::Spec::V3_0).expand_paths(true).from_str(&text)?;
        prop_assert!(same_meaning(&value, &read), "{text}");
    }

    #[test]
    fn hostile_text_stays_data(text in generate::text()) {
        let (hostile, harmless) = (in_every_position(&text), in_every_position("harmless"));
        for codec in Codec::all() {
            invariants::survives(&codec, &hostile);
        }
        // The other layouts keep line breaks as they are.
        for codec in Codec::defaults() {
            let outline = |value| {
                let text = codec.write(value).unwrap();
                let lines = text.split(['\n', '\r']);
                lines.map(|line| line.trim_start_matches([' ', '\t']).starts_with('#')).collect::<Vec<_>>()
            };
            prop_assert_eq!(outline(&hostile), outline(&harmless), "{:?}", codec);
        }
    }

    #[test]
    fn the_toon_writer_agrees_with_a_plain_one(
        value in generate::value(generate::modest_number()),
        layout in plain_toon::layout(),
    ) {
        prop_assert_eq!(layout.options().to_string(&value)?, layout.write(&value));
    }

    #[test]
    fn the_roml_writer_agrees_with_a_plain_one(value in generate::value(generate::modest_number())) {
        for dialect in [roml::Dialect::Reference, roml::Dialect::Guide] {
            let written = roml::WriteOptions::new().dialect(dialect).to_string(&value)?;
            prop_assert_eq!(written, plain_roml::write(&value, dialect));
        }
    }

    #[test]
    fn damaged_documents_keep_the_invariants(
        value in generate::container(generate::any_number()),
        damage in generate::damage(),
        choice: u8,
    ) {
        for codec in Codec::all() {
            let text = damage.apply(&codec.write(&value)?);
            invariants::reading(&codec, text.as_bytes());
            invariants::warning(&codec, &text);
            if let Codec::Toon(_, own) = codec {
                for options in [own, invariants::toon_options(choice)] {
                    invariants::recovering(&options, &text);
                    invariants::streaming(&options, &text);
                    invariants::validating(&options, &text);
                    invariants::replying(&options, &text);
                }
            } else if let Codec::Rod(..) = codec {
                invariants::lossless_reading(text.as_bytes());
            }
        }
    }

    /// Readers take fast paths on lines that end in a bare line feed and on rows without padding.
    #[test]
    fn fast_paths_agree_with_the_general_parser(value in generate::container(generate::modest_number())) {
        for codec in Codec::defaults() {
            let text = codec.write(&value)?;
            let slow: Value = codec.read(&text.replace('\n', "\r\n"))?;
            prop_assert_eq!(slow.to_string(), codec.read::<Value>(&text)?.to_string());
        }
    }

    #[test]
    fn rows_split_alike_with_and_without_padding(
        cells in prop::collection::vec(("[a-z]([a-z ]{0,20}[a-z])?|", " ?", " ?"), 2..8),
    ) {
        let names: Vec<_> = (0..cells.len()).map(|column| format!("c{column}")).collect();
        let row: Vec<_> = cells.iter().map(|(cell, before, after)| format!("{before}{cell}{after}")).collect();
        let text = format!("[1]{{{}}}:\n  {}", names.join(","), row.join(",").trim_start());
        let expected: Value = names.into_iter().zip(cells.into_iter().map(|(cell, ..)| cell)).collect();
        prop_assert_eq!(toon::from_str::<Value>(&text)?, json!([expected]));
    }
}

use std::fmt::Debug;

use fastrand::Rng;
use notations::ErrorKind;
use notations::toon::GrammarOptions;
use schemars::{JsonSchema, Schema, schema_for};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::engine::Engine;
use crate::schemas;
use crate::size::scaled;
use crate::trial::{DEFAULT, LAYOUTS, Tally, Trial};

fn rng() -> Rng {
    Rng::with_seed(std::env::var("NOTATIONS_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

fn recorded() -> Vec<Schema> {
    let folder =
        std::env::var("NOTATIONS_RECORDED").expect("set NOTATIONS_RECORDED: see docs/testing.md");
    let lines = std::fs::read_to_string(format!("{folder}/schemas.jsonl")).unwrap();
    let schema =
        |line| serde_json::from_str::<Value>(line).unwrap()["schema"].take().try_into().unwrap();
    let schemas = lines.lines().map(schema).collect::<Vec<_>>();
    assert_eq!(schemas.len(), 117);
    schemas
}

#[test]
fn each_text_for_a_type_is_certain_and_reads_into_it() {
    fn check<T: JsonSchema + DeserializeOwned>(rng: &mut Rng, tally: &mut Tally) {
        for trial in LAYOUTS.into_iter().flat_map(|layout| Trial::both(&schema_for!(T), layout)) {
            trial.walk::<T>(scaled(50), rng, tally);
        }
    }
    let (mut rng, mut tally) = (rng(), Tally::default());
    for_each_type!(check(&mut rng, &mut tally));
    for_each_edge_type!(check(&mut rng, &mut tally));
    tally.assert_valid_share(95);
}

#[test]
fn each_text_for_a_recorded_schema_is_certain_and_fits_it() {
    let (mut rng, mut tally) = (rng(), Tally::default());
    for trial in recorded().iter().flat_map(|schema| Trial::both(schema, DEFAULT)) {
        trial.walk::<Value>(scaled(50), &mut rng, &mut tally);
    }
    tally.assert_valid_share(98);
}

#[test]
fn each_text_for_a_generated_schema_fits_it_but_for_what_is_listed() {
    let (mut rng, mut tally) = (rng(), Tally::default());
    for _ in 0..scaled(2500) {
        let schema = schemas::any(&mut rng).try_into().unwrap();
        let options = GrammarOptions::new().bare_strings(rng.bool()).recursion(rng.usize(1..4));
        match Trial::new(&schema, rng.choice(LAYOUTS).unwrap(), options) {
            Ok(trial) => trial.walk::<Value>(8, &mut rng, &mut tally),
            Err(error) if error.kind() == ErrorKind::SizeLimit => {}
            Err(error) => assert!(error.message().contains("no value fits"), "{error}"),
        }
    }
    tally.assert_valid_share(75);
}

#[test]
fn each_value_has_a_text() {
    fn check<T: JsonSchema + DeserializeOwned + Debug>(rng: &mut Rng) {
        Trial::both(&schema_for!(T), DEFAULT)
            .iter()
            .for_each(|trial| trial.spell::<T>(scaled(100), rng));
    }
    let mut rng = rng();
    for_each_type!(check(&mut rng));
    for trial in recorded().iter().flat_map(|schema| Trial::both(schema, DEFAULT)) {
        trial.spell::<Value>(scaled(25), &mut rng);
    }
}

#[test]
fn large_counts_and_deep_recursion_stay_within_the_engines_limits() {
    let engine = |schema: Value| {
        Trial::new(&schema.try_into().unwrap(), DEFAULT, GrammarOptions::new().recursion(128))
            .unwrap()
            .engine
    };
    let long = engine(json!({"type": "string", "minLength": 2500, "maxLength": 65536}));
    for (length, fits) in [(2499, false), (2500, true), (65536, true), (65537, false)] {
        assert_eq!(long.admits(&format!("\"{}\"\n", "a".repeat(length))), fits, "{length}");
    }
    let rows = engine(
        json!({"items": {"properties": {"a": {"const": 1}}, "required": ["a"]}, "maxItems": 5000}),
    );
    for (count, fits) in [(5000, true), (5001, false)] {
        assert_eq!(rows.admits(&format!("[N]{{a}}:\n{}", "  1\n".repeat(count))), fits, "{count}");
    }
    let nested = (0..128).map(|level| format!("{}a:\n", "  ".repeat(level)));
    assert!(engine(json!({})).admits(&nested.take(127).collect::<String>()));

    let fields = (0..300).map(|number| (format!("f{number}"), json!({"type": "integer"})));
    let wide = engine(json!({"items": {"properties": fields.collect::<Value>()}}));
    assert!(wide.admits("[N]:\n  - f3: 1\n    f299: 2\n  - f299: 3\n"));
}

fn engines(schema: Value) -> [Engine; 2] {
    Trial::both(&schema.try_into().unwrap(), DEFAULT).map(|trial| trial.engine)
}

#[test]
fn a_string_in_quotes_never_makes_the_engine_try_each_token() {
    for string in [
        json!({"type": "string"}),
        json!({"type": ["string", "null"]}),
        json!({"type": "string", "minLength": 2, "maxLength": 20}),
        json!({"type": "string", "maxLength": 5000}),
    ] {
        let row = json!({"properties": {"a": string, "b": string}, "required": ["a", "b"]});
        for (schema, start) in [
            (row.clone(), "a: \""),
            (json!({"items": row}), "[N]{a,b}:\n  \"xy\",\""),
            (json!({"items": string}), "[N]: \"xy\",\""),
        ] {
            for engine in engines(schema) {
                for content in ["", "Old", "a\\n"] {
                    let mut inside = engine.after(&format!("{start}{content}")).unwrap();
                    assert!(inside.uses_slicer(), "{string} after {start}{content}");
                }
            }
        }
    }
}

#[test]
fn lines_that_start_alike_do_not_hide_one_another() {
    let with = |a: Value, next: &str| json!({"properties": {"a": a, next: {"const": 1}}, "required": ["a", next]});
    let schema = json!({"anyOf": [
        with(json!({"type": "string"}), "b"),
        with(json!({"enum": ["x, y", "x", null]}), "c"),
        with(json!({"items": {"const": 1}}), "d"),
        with(json!({"items": {"type": ["integer", "string"]}}), "e f"),
    ]});
    for engine in engines(schema) {
        for text in [
            "a: \"x, y\"\nb: 1\n",
            "a: \"x, z\"\nb: 1\n",
            "a: \"x, y\"\nc: 1\n",
            "a: x\nc: 1\n",
            "a[N]: 1,1\nd: 1\n",
            "a[N]: 1,12,\"x\"\n\"e f\": 1\n",
        ] {
            assert!(engine.admits(text), "{text}");
        }
        assert!(!engine.admits("a: \"x, z\"\nc: 1\n") && !engine.admits("a[N]: 1,12\nd: 1\n"));
    }
}

#[test]
fn no_placeholder_is_admitted_whatever_its_choices() {
    for engine in engines(json!({"type": "string"})) {
        for text in ["<key>", "<string or null>", "<any or a|b>", "<choice or integer or été>"] {
            assert!(!engine.admits(&format!("\"{text}\"\n")), "{text}");
            assert!(engine.admits(&format!("\"{text}.\"\n")), "{text}");
        }
    }
}

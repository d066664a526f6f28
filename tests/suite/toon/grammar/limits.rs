//! Large counts, large schemas, and schemas that nothing fits.

use notations::ErrorKind;
use notations::toon::GrammarOptions;
use schemars::schema_for;
use serde_json::{Value, json};

use super::{Formula, Tree, field, of};
use crate::gbnf::Gbnf;

#[test]
fn large_lengths_are_exact_within_the_limits_of_llama_cpp() {
    for (least, most) in
        [(0, 1), (3, 199), (0, 200), (101, 401), (0, 2000), (2500, 2500), (450, 5001)]
    {
        let gbnf = |schema| {
            Gbnf::parse(
                &of(field(schema), GrammarOptions::new().bare_strings(true)).unwrap().to_gbnf(),
            )
        };
        let string = gbnf(json!({"type": "string", "minLength": least, "maxLength": most}));
        let array = gbnf(json!({"items": {"const": 1}, "minItems": least, "maxItems": most}));
        let header = if least == most { most.to_string() } else { "N".into() };
        for length in
            [least.max(2) - 1, least.max(1), usize::midpoint(least, most + 1), most, most + 1]
        {
            let texts = [
                (&string, format!("a: \"{}\"\n", "\\n".repeat(length))),
                (&string, format!("a: \"<{}\"\n", "é".repeat(length - 1))),
                (&string, format!("a: {}\n", "t".repeat(length))),
                (&array, format!("a[{header}]: 1{}\n", ",1".repeat(length - 1))),
            ];
            for (gbnf, text) in texts {
                assert_eq!(
                    gbnf.admits(&text),
                    (least..=most).contains(&length),
                    "{length}: {text}"
                );
            }
        }
    }
}

#[test]
fn the_size_grows_in_step_with_the_recursion() {
    for schema in [schema_for!(Tree), schema_for!(Formula), schema_for!(Value)] {
        let rules = |levels| {
            GrammarOptions::new()
                .recursion(levels)
                .grammar_of(&schema)
                .unwrap()
                .to_gbnf()
                .lines()
                .count()
        };
        assert!(rules(20) > rules(10));
        assert_eq!(rules(30) - rules(20), rules(20) - rules(10));
    }
}

#[test]
fn the_prompt_promises_no_more_than_128_levels() {
    let grammar = GrammarOptions::new().recursion(usize::MAX).grammar::<Tree>().unwrap();
    assert!(grammar.instructions().contains("up to 128 levels"));
}

#[test]
fn definitions_that_all_refer_to_one_another_share_their_rules() {
    let references =
        (0..10).map(|number| (format!("f{number}"), json!({"$ref": format!("#/$defs/f{number}")})));
    let object = json!({"properties": references.collect::<Value>()});
    let definitions: Value = (0..10).map(|number| (format!("f{number}"), object.clone())).collect();
    let gbnf = of(json!({"$ref": "#/$defs/f0", "$defs": definitions}), GrammarOptions::new())
        .unwrap()
        .to_gbnf();
    assert!(gbnf.len() < 100_000 && Gbnf::parse(&gbnf).admits("f3:\n  f9:\n    f3:\n"));
}

#[test]
fn a_schema_that_is_too_large_is_refused() {
    let fields = (0..20_000)
        .map(|number| (format!("f{number}"), json!({"type": "integer", "maximum": number})));
    let wide = json!({"properties": fields.collect::<Value>()});
    let twice = |number: usize| {
        let next = json!({"$ref": format!("#/$defs/{}", number + 1)});
        (
            number.to_string(),
            if number == 40 { json!(true) } else { json!({"properties": {"a": next, "b": next}}) },
        )
    };
    let doubling = json!({"$ref": "#/$defs/0", "$defs": (0..=40).map(twice).collect::<Value>()});
    for schema in [wide, doubling, json!({"type": "string", "minLength": 1e12})] {
        assert_eq!(of(schema, GrammarOptions::new()).unwrap_err().kind(), ErrorKind::SizeLimit);
    }
}

#[test]
fn a_schema_that_nothing_fits_is_refused() {
    for schema in [
        json!({"type": "integer", "minimum": 1.2, "maximum": 1.8}),
        field(json!({"type": "string", "minLength": 3, "maxLength": 2})),
        field(json!({"$ref": "#"})),
    ] {
        let error = of(schema, GrammarOptions::new()).unwrap_err();
        assert!(error.message().contains("no value fits"), "{error}");
    }
    let error = GrammarOptions::new().recursion(0).grammar::<u8>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);
}

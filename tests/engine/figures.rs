//! Prints the figures of `docs/grammars.md`: the tokens of the same data as JSON and as TOON, and the
//! time that llguidance takes for each of them. `NOTATIONS_DATA` names the folder with `github-repos.json`.

#![allow(dead_code)]

mod engine;
mod spelling;
#[path = "../../benches/formats/workloads.rs"]
mod workloads;

use std::sync::Arc;
use std::time::Instant;

use llguidance::api::TopLevelGrammar;
use llguidance::toktrie::{ApproximateTokEnv, TokEnv, TokRxInfo, TokTrie};
use llguidance::{Matcher, ParserFactory};
use notations::toon::GrammarOptions;
use serde_json::{Value, json, to_value};

/// A schema that all of `samples` fit.
fn schema_of(samples: &[&Value]) -> Value {
    let kind = |sample: &&Value| match sample {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    };
    let mut schema =
        json!({"type": std::collections::BTreeSet::from_iter(samples.iter().map(kind))});
    if let Some(Value::Object(first)) = samples.first() {
        let field = |key: &String| {
            (key.clone(), schema_of(&Vec::from_iter(samples.iter().map(|sample| &sample[key]))))
        };
        schema["properties"] = first.keys().map(field).collect();
        schema["required"] = first.keys().cloned().collect();
        schema["additionalProperties"] = false.into();
    }
    let items = Vec::from_iter(samples.iter().filter_map(|sample| sample.as_array()).flatten());
    if !items.is_empty() {
        schema["items"] = schema_of(&items);
    }
    schema
}

/// The mean microseconds for a token's mask, as the best of five runs.
fn time_per_token(factory: &ParserFactory, grammar: &TopLevelGrammar, tokens: &[u32]) -> f64 {
    let run = |_| {
        let mut matcher = Matcher::new(factory.create_parser(grammar.clone()));
        let start = Instant::now();
        for &token in tokens {
            assert!(matcher.compute_mask().unwrap().is_allowed(token));
            matcher.consume_token(token).unwrap();
        }
        start.elapsed().as_secs_f64() * 1e6 / tokens.len() as f64
    };
    (0..5).map(run).fold(f64::MAX, f64::min)
}

fn main() {
    let tokenizer = bpe_openai::o200k_base();
    let end = tokenizer.bpe.num_tokens() as u32;
    let mut vocabulary =
        Vec::from_iter((0..end).map(|token| tokenizer.bpe.token_bytes(token).to_vec()));
    vocabulary.push(b"\xff<end>".into());
    let tokens: TokEnv =
        Arc::new(ApproximateTokEnv::new(TokTrie::from(&TokRxInfo::new(end + 1, end), &vocabulary)));
    let factory = ParserFactory::new_simple(&tokens).unwrap();

    let folder = std::env::var("NOTATIONS_DATA").expect("set NOTATIONS_DATA: see docs/testing.md");
    let repos = std::fs::read_to_string(format!("{folder}/github-repos.json")).unwrap();
    println!("| Data | JSON | Quoted TOON | Bare TOON |\n|---|---:|---:|---:|");
    for (name, value) in [
        ("100 repositories", serde_json::from_str(&repos).unwrap()),
        ("100 orders", to_value(&workloads::orders()[..100]).unwrap()),
        ("1 order", to_value(&workloads::orders()[0]).unwrap()),
    ] {
        let schema = schema_of(&[&value]);
        let mut texts =
            vec![(TopLevelGrammar::from_json_schema(schema.clone()), value.to_string())];
        for bare in [false, true] {
            let grammar = GrammarOptions::new()
                .bare_strings(bare)
                .grammar_of(&schema.clone().try_into().unwrap());
            let lark = grammar.unwrap().to_lark();
            let text = spelling::find(&engine::Engine::new(&lark), &value).unwrap();
            texts.push((TopLevelGrammar::from_lark(lark), text));
        }
        let cells = texts.iter().map(|(grammar, text)| {
            let tokens = tokenizer.encode(text.as_str());
            format!("{} tokens, {:.0} µs", tokens.len(), time_per_token(&factory, grammar, &tokens))
        });
        println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
    }
}

//! Prints the figures of `docs/grammars.md`: the tokens of the same data as JSON and as TOON, and the
//! time that llguidance takes for each of them. `NOTATIONS_DATA` names the folder with `github-repos.json`.

#![allow(dead_code)]

mod engine;
mod spelling;
#[path = "../../benches/formats/workloads.rs"]
mod workloads;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use cpu_time::ThreadTime;
use llguidance::api::TopLevelGrammar;
use llguidance::toktrie::{ApproximateTokEnv, TokEnv, TokRxInfo, TokTrie};
use llguidance::{Matcher, ParserFactory};
use notations::toon::GrammarOptions;
use serde_json::{Value, json, to_value};

/// How often each text is timed.
const RUNS: usize = 7;

/// A schema that all of `samples` fit. Its strings get `max_length`, if that is given.
fn schema_of(samples: &[&Value], max_length: Option<usize>) -> Value {
    let kind = |sample: &&Value| match sample {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    };
    let kinds: BTreeSet<_> = samples.iter().map(kind).collect();
    let mut schema = json!({"type": kinds});
    if kinds.contains("string") && max_length.is_some() {
        schema["maxLength"] = max_length.into();
    }
    if let Some(Value::Object(first)) = samples.first() {
        let field = |key: &String| {
            let values: Vec<_> = samples.iter().map(|sample| &sample[key]).collect();
            (key.clone(), schema_of(&values, max_length))
        };
        schema["properties"] = first.keys().map(field).collect();
        schema["required"] = first.keys().cloned().collect();
        schema["additionalProperties"] = false.into();
    }
    let items: Vec<_> = samples.iter().filter_map(|sample| sample.as_array()).flatten().collect();
    if !items.is_empty() {
        schema["items"] = schema_of(&items, max_length);
    }
    schema
}

/// A text under a grammar, and the time of each run so far.
struct Timing {
    grammar: TopLevelGrammar,
    tokens: Vec<u32>,
    times: Vec<Duration>,
}

impl Timing {
    fn new(grammar: TopLevelGrammar, text: &str) -> Self {
        Self { grammar, tokens: bpe_openai::o200k_base().encode(text), times: Vec::new() }
    }

    /// Each run has a new parser, as each request to a server has, so the lexer's caches start empty.
    fn run(&mut self, factory: &ParserFactory) {
        let mut matcher = Matcher::new(factory.create_parser(self.grammar.clone()));
        // The thread's processor time leaves out the time that other processes take.
        let start = ThreadTime::now();
        for &token in &self.tokens {
            assert!(matcher.compute_mask().unwrap().is_allowed(token));
            matcher.consume_token(token).unwrap();
        }
        self.times.push(start.elapsed());
    }

    /// The mean time for a token in the median run.
    fn microseconds_per_token(&mut self) -> f64 {
        self.times.sort();
        self.times[RUNS / 2].as_secs_f64() * 1e6 / self.tokens.len() as f64
    }
}

/// The cells for JSON, quoted TOON and bare TOON.
fn row(factory: &ParserFactory, value: &Value, max_length: Option<usize>) -> String {
    let schema = schema_of(&[value], max_length);
    let toon = |bare| {
        let options = GrammarOptions::new().bare_strings(bare);
        let lark = options.grammar_of(&schema.clone().try_into().unwrap()).unwrap().to_lark();
        let text = spelling::find(&engine::Engine::new(&lark), value).unwrap();
        Timing::new(TopLevelGrammar::from_lark(lark), &text)
    };
    let json = Timing::new(TopLevelGrammar::from_json_schema(schema.clone()), &value.to_string());
    let mut timings = [json, toon(false), toon(true)];
    // The three take turns, so that a change in the machine's speed affects them alike.
    for _ in 0..RUNS {
        timings.iter_mut().for_each(|timing| timing.run(factory));
    }
    let [json, quoted, bare] =
        timings.map(|mut timing| (timing.tokens.len(), timing.microseconds_per_token()));
    let cell = |(tokens, time)| format!("{tokens} tokens, {time:.1} µs");
    let compared = |toon: (usize, f64)| format!("{} ({:.1}×)", cell(toon), toon.1 / json.1);
    format!("{} | {} | {}", cell(json), compared(quoted), compared(bare))
}

fn main() {
    let tokenizer = bpe_openai::o200k_base();
    let end = tokenizer.bpe.num_tokens() as u32;
    let mut vocabulary: Vec<_> =
        (0..end).map(|token| tokenizer.bpe.token_bytes(token).to_vec()).collect();
    vocabulary.push(b"\xff<end>".into());
    let tokens: TokEnv =
        Arc::new(ApproximateTokEnv::new(TokTrie::from(&TokRxInfo::new(end + 1, end), &vocabulary)));
    let factory = ParserFactory::new_simple(&tokens).unwrap();

    let folder = std::env::var("NOTATIONS_DATA").expect("set NOTATIONS_DATA: see docs/testing.md");
    let repos = std::fs::read_to_string(format!("{folder}/github-repos.json")).unwrap();
    let repos = serde_json::from_str(&repos).unwrap();
    let orders = to_value(&workloads::orders()[..100]).unwrap();
    println!("| Data | JSON | Quoted TOON | Bare TOON |\n|---|---:|---:|---:|");
    for (name, value, max_length) in [
        ("100 repositories, as a table", &repos, None),
        ("100 nested orders", &orders, None),
        ("1 order", &orders[0], None),
        ("The repositories, with a `maxLength` of 1,000", &repos, Some(1000)),
        ("The orders, with a `maxLength` of 60", &orders, Some(60)),
        ("1 order, with a `maxLength` of 60", &orders[0], Some(60)),
    ] {
        println!("| {name} | {} |", row(&factory, value, max_length));
    }
}

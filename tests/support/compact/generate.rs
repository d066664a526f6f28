//! Generates values that are nearly tables, from keys and strings that could confuse compact TOON.

use serde_json::{Map, Value, json};

use crate::choices::Choices;

const KEYS: [&str; 16] = [
    "id",
    "name",
    "created_by_user",
    "description",
    "a b",
    "",
    "1",
    "null",
    "x: y",
    "<<",
    "{k}",
    "é",
    "rows",
    "common_to_all",
    "other_fields",
    "rows_left_out",
];

const STRINGS: [&str; 36] = [
    "kim",
    "a text that is long enough to be worth stating once, and even worth cutting off",
    "",
    "[a,b]",
    "{a: 1}",
    "[[1],[2]]",
    "[]",
    "{}",
    "'[x]'",
    "\"[x]\"",
    "\\{x}",
    "[line\nbreak]",
    "[Bug] crash",
    "null",
    "No",
    "~",
    "12",
    "1e3",
    "0x1F",
    ".inf",
    "2026-03-01",
    "it's",
    "say \"so\"",
    "a, b",
    "a: b",
    "a:",
    "a #b",
    " pad ",
    "- item",
    "tab\there",
    "a|b",
    "https://example.com/a?b=c",
    "*x",
    "\u{85}\u{7f}\u{2028}",
    "\u{feff}x",
    "日本語\u{a0}",
];

pub fn value(choices: &mut Choices, depth: usize) -> Value {
    match if depth == 0 { 0 } else { choices.below(10) } {
        0..=3 => scalar(choices),
        4 => (0..choices.below(4)).map(|_| value(choices, depth - 1)).collect(),
        5 => object(choices, depth).into(),
        6 => (0..choices.below(4)).map(|_| rows(choices, depth - 1)).collect(),
        7 => KEYS[choices.below(KEYS.len())..].iter().copied().zip(rows(choices, depth)).collect(),
        _ => rows(choices, depth).into(),
    }
}

fn scalar(choices: &mut Choices) -> Value {
    match choices.below(8) {
        0 => Value::Null,
        1 => choices.one_in(2).into(),
        2 => json!(choices.pick(&[0, 7, -1, 1 << 40, i64::MIN])),
        3 => json!(choices.pick(&[0.5, -2.25, 1e-7, 1.5e300])),
        _ => choices.pick(&STRINGS).into(),
    }
}

fn object(choices: &mut Choices, depth: usize) -> Map<String, Value> {
    let entry = |choices: &mut Choices| {
        (choices.pick(&KEYS).into(), value(choices, depth.saturating_sub(1)))
    };
    (0..choices.below(5)).map(|_| entry(choices)).collect()
}

/// Copies of one object, each with some changes.
fn rows(choices: &mut Choices, depth: usize) -> Vec<Value> {
    let model = Value::Object(object(choices, depth));
    (0..choices.below(7)).map(|_| varied(&model, choices, depth)).collect()
}

fn varied(model: &Value, choices: &mut Choices, depth: usize) -> Value {
    match (model, choices.below(12)) {
        (_, 11) => Value::Null,
        (Value::Object(entries), _) => {
            let mut row = Map::new();
            for (key, value) in entries {
                if !choices.one_in(10) {
                    row.insert(key.clone(), varied(value, choices, depth.saturating_sub(1)));
                }
            }
            if choices.one_in(4) {
                row.insert(choices.pick(&KEYS).into(), scalar(choices));
            }
            row.into()
        }
        (_, 10) => value(choices, depth.min(1)),
        (_, 9) => scalar(choices),
        _ => model.clone(),
    }
}

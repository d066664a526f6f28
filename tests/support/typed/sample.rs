//! Makes a value that fits a derived schema.

use schemars::Schema;
use serde_json::{Map, Value, json};

use crate::choices::Choices;

/// Strings that a reader without types would take for something else.
#[rustfmt::skip]
const STRINGS: [&str; 16] = [
    "plain words", "", "02134", "3.10", "408", "-7", "1e3", "true", "True", "null", "None", "a,b", "[1]",
    "key: value", "two\nlines", "é \"quoted\"",
];

pub fn of(schema: &Schema, choices: &mut Choices) -> Value {
    sample(schema.as_value(), schema.as_value(), choices)
}

fn one_of<'a>(list: &'a Value, choices: &mut Choices) -> &'a Value {
    list.as_array().map_or(list, |list| &list[choices.below(list.len())])
}

fn sample(schema: &Value, root: &Value, choices: &mut Choices) -> Value {
    if let Some(reference) = schema["$ref"].as_str() {
        return sample(root.pointer(&reference[1..]).unwrap(), root, choices);
    }
    if let Some(alternatives) = schema.get("oneOf").or(schema.get("anyOf")) {
        return sample(one_of(alternatives, choices), root, choices);
    }
    if let Some(literals) = schema.get("enum").or(schema.get("const")) {
        return one_of(literals, choices).clone();
    }
    let bound = |keyword: &str, unsaid: f64| schema[keyword].as_f64().unwrap_or(unsaid);
    match one_of(&schema["type"], choices).as_str().unwrap() {
        "null" => Value::Null,
        "boolean" => choices.one_in(2).into(),
        "integer" => {
            (choices.pick(&[bound("minimum", 0.0), bound("maximum", 9000.0)]) as u64).into()
        }
        "number" => choices.pick(&[bound("minimum", -2.5), 0.25, bound("maximum", 1e21)]).into(),
        "string" => string(schema, choices).into(),
        "array" => {
            let length = bound("minItems", 0.0) as usize + choices.below(4);
            (0..length).map(|_| sample(&schema["items"], root, choices)).collect()
        }
        _ => {
            let mut object = Map::new();
            for (name, field) in schema["properties"].as_object().into_iter().flatten() {
                object.insert(name.clone(), sample(field, root, choices));
            }
            if let Some(others) = schema.get("additionalProperties") {
                for _ in 0..choices.below(3) {
                    object.insert(choices.pick(&STRINGS).into(), sample(others, root, choices));
                }
            }
            json!(object)
        }
    }
}

fn string(schema: &Value, choices: &mut Choices) -> &'static str {
    match schema["format"].as_str().or(schema["pattern"].as_str()) {
        None => choices.pick(&STRINGS),
        Some("date") => "2025-03-01",
        Some("email") => "kim@example.com",
        Some("^[A-Z]{3}$") => "EUR",
        Some("^[a-z]{2}$") => "no",
        Some(r"^\d{2}:\d{2}$") => "09:30",
        Some(other) => panic!("no sample for {other}"),
    }
}

//! The promise of compact TOON: undoing its rules gives the value again, with null and missing taken as
//! equal.

mod generate;
mod undo;

use notations::toon::{CompactOptions, Delimiter, ReadOptions, Spec, WriteOptions};
use serde_json::Value;

pub use self::undo::{Rules, undo};
use crate::choices::Choices;
use crate::meaning::same_meaning;

/// Checks one generated value with one set of options, and returns its text.
pub fn check(bytes: &[u8]) -> String {
    let choices = &mut Choices(bytes);
    let spec = choices.pick(&[Spec::V4_4, Spec::V4_4, Spec::V3_0, Spec::V1_1]);
    let delimiter = choices.pick(&[Delimiter::Comma, Delimiter::Tab, Delimiter::Pipe]);
    let rules = Rules { inline_values: !choices.one_in(4), common_values: !choices.one_in(4) };
    let share = choices.below(100);
    let value = generate::value(choices, 4);
    let options = CompactOptions::new()
        .write_options(WriteOptions::new().spec(spec).delimiter(delimiter))
        .inline_values(rules.inline_values)
        .common_values(rules.common_values);
    let read = |text: &str| ReadOptions::new().spec(spec).from_str::<Value>(text).expect(text);

    let text = options.to_string(&value).unwrap();
    let undone = undo(read(&text), Some(&value), rules);
    assert!(look_alike(&undone, &value), "{value}\n{text}\n{undone}");

    let limit = text.len() * share / 100;
    if let Ok(fitted) = options.fit(&value, limit, str::len) {
        read(&fitted.text);
        assert!(fitted.text.len() <= limit, "{value}\n{fitted:?}");
        let notes =
            fitted.text.matches("left_out").count() + fitted.text.matches("left out").count();
        assert!(text.is_empty() || notes > 0 && !fitted.cuts.is_empty(), "{value}\n{fitted:?}");
    }
    text
}

/// Whether two values differ only in null against a missing field or an object of nulls.
pub fn look_alike(a: &Value, b: &Value) -> bool {
    same_meaning(&without_nulls(a), &without_nulls(b))
}

fn without_nulls(value: &Value) -> Value {
    match value {
        Value::Array(elements) => elements.iter().map(without_nulls).collect(),
        Value::Object(entries) => {
            let entries = entries.iter().map(|(key, value)| (key.clone(), without_nulls(value)));
            let entries: serde_json::Map<_, _> =
                entries.filter(|entry| !entry.1.is_null()).collect();
            if entries.is_empty() { Value::Null } else { entries.into() }
        }
        scalar => scalar.clone(),
    }
}

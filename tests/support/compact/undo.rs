//! Undoes the rules of compact TOON. A real YAML parser reads the inline values.
//!
//! The text does not say whether a key such as `rows` is ours or the data's. So the original value is asked
//! whether it has that key at that place, and nothing else.

use serde_json::{Map, Value};

#[derive(Clone, Copy)]
pub struct Rules {
    pub inline_values: bool,
    pub common_values: bool,
}

pub fn undo(read: Value, original: Option<&Value>, rules: Rules) -> Value {
    match read {
        Value::String(text) if rules.inline_values && is_inline(&text) => yaml(&text),
        Value::Array(elements) => {
            let originals = (0..).map(|index: usize| original.and_then(|array| array.get(index)));
            elements
                .into_iter()
                .zip(originals)
                .map(|(read, original)| undo(read, original, rules))
                .collect()
        }
        Value::Object(entries) => undo_object(entries, original, rules),
        scalar => scalar,
    }
}

fn undo_object(mut entries: Map<String, Value>, original: Option<&Value>, rules: Rules) -> Value {
    let field = |key: &str| original.and_then(|object| object.get(key));
    let is_ours =
        |key: &str| entries.get(key).is_some_and(|value| !value.is_null()) && field(key).is_none();
    let is_null =
        |key: &str| original.is_none_or(Value::is_null) || field(key).is_some_and(Value::is_null);
    let is_table = |rows: &Value| rows.is_array() || rows.is_object() && !is_null("rows");
    // A group `rows` that only fills in for a missing field is all null, and has no `common_to_all` of ours.
    let stands_for_table = rules.common_values
        && is_ours("rows")
        && is_table(&entries["rows"])
        && !super::look_alike(&Value::Object(entries.clone()), &Value::Null)
        && entries.keys().all(|key| key == "rows" || key == "common_to_all")
        && (entries["rows"].is_array()
            || is_ours("common_to_all")
            || !super::look_alike(&entries["rows"], &Value::Null));
    let has_rare_fields =
        rules.inline_values && is_ours("other_fields") && entries["other_fields"].is_string();
    if stands_for_table {
        let mut rows = entries.shift_remove("rows").unwrap();
        if let Some(common) = entries.get("common_to_all") {
            match &mut rows {
                Value::Array(rows) => rows.iter_mut().for_each(|row| add_common(row, common)),
                rows => rows
                    .as_object_mut()
                    .unwrap()
                    .values_mut()
                    .for_each(|row| add_common(row, common)),
            }
        }
        return undo(rows, original, rules);
    }
    let rare = if has_rare_fields { entries.shift_remove("other_fields") } else { None };
    let mut object: Map<_, _> = entries
        .into_iter()
        .map(|(key, value)| {
            let value = undo(value, field(&key), rules);
            (key, value)
        })
        .collect();
    if let Some(Value::String(rare)) = rare {
        for (key, value) in yaml(&rare).as_object().unwrap() {
            assert!(object.insert(key.clone(), value.clone()).is_none(), "{key} is there twice");
        }
    }
    object.into()
}

fn add_common(row: &mut Value, common: &Value) {
    let row = row.as_object_mut().unwrap();
    for (key, value) in common.as_object().unwrap() {
        match row.get_mut(key) {
            Some(group) => add_common(group, value),
            None => _ = row.insert(key.clone(), value.clone()),
        }
    }
}

fn is_inline(text: &str) -> bool {
    let inside = text.trim_matches(['\'', '"', '\\']);
    inside.starts_with('[') && inside.ends_with(']')
        || inside.starts_with('{') && inside.ends_with('}')
}

fn yaml(text: &str) -> Value {
    serde_saphyr::from_str(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

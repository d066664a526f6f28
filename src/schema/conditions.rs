//! Takes an object's schema and lists the fields that its conditions name, such as `zip` in
//! `"then": {"required": ["zip"]}`. Such a field may be missing from `properties`.

use alloc::vec::Vec;

use serde_json::Value;

use super::Keywords;
use super::references::References;

/// The keywords that make an object's fields depend on one another.
pub const CONDITIONS: [&str; 4] = ["if", "dependencies", "dependentRequired", "dependentSchemas"];

/// The field names in the conditions of an object's schema, and in the conditions of its `allOf` parts.
pub fn conditional_names<'a>(keywords: &'a Keywords, references: &References) -> Vec<&'a str> {
    let parts = keywords
        .get("allOf")
        .and_then(Value::as_array)
        .into_iter()
        .flatten()
        .filter(|part| !references.is_only_reference(part))
        .filter_map(Value::as_object);
    let mut names = Vec::new();
    for (keyword, value) in [keywords].into_iter().chain(parts).flatten() {
        match keyword.as_str() {
            "then" | "else" => add_names(value, &mut names),
            keyword if keyword != "if" && CONDITIONS.contains(&keyword) => {
                value
                    .as_object()
                    .into_iter()
                    .flatten()
                    .for_each(|(_, needed)| add_names(needed, &mut names));
            }
            _ => {}
        }
    }
    names
}

/// Adds the field names in `needed`. That is either a list of names, or a schema with `properties` or
/// `required`.
fn add_names<'a>(needed: &'a Value, names: &mut Vec<&'a str>) {
    let properties = needed.get("properties").and_then(Value::as_object).into_iter().flatten();
    names.extend(properties.map(|(name, _)| name.as_str()));
    let listed = needed.get("required").unwrap_or(needed).as_array().into_iter().flatten();
    names.extend(listed.filter_map(Value::as_str));
}

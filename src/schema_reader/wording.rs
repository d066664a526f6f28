//! Puts a fault into words that a model or a person can act on, as in "expected at most 5, found 8".

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use jsonschema::JsonType;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value as Json;

use super::instance::to_json;
use crate::common::hints;
use crate::error::typos::closest;
use crate::error::{Error, Excerpt, error};
use crate::tree::{Node, Number, Value};

/// A broken rule, such as a range or a pattern.
#[derive(Clone, PartialEq)]
pub struct Rule {
    /// The words after "expected", such as "at most 5".
    pub expected: String,
    /// Whether to say how long the value is, in place of quoting it.
    pub is_about_length: bool,
    /// Whether more elements or entries could satisfy it.
    pub may_pass_with_more: bool,
}

/// The rule that the keyword at the pointer `keyword` of `document` states.
pub fn rule_in_words(kind: &Kind, keyword: &str, document: &Json) -> Rule {
    let count = |bound: &str, limit: u64, unit: &str| {
        format!("{bound} {limit} {unit}{}", if limit == 1 { "" } else { "s" })
    };
    let sibling = |name: &str| {
        let (schema, _) = keyword.rsplit_once('/').unwrap_or_default();
        let sibling = document.pointer(schema).and_then(|schema| schema.get(name));
        sibling.map_or_else(|| format!("the schema's `{name}`"), Json::to_string)
    };
    let expected = match kind {
        Kind::Minimum { limit } => format!("at least {}", number(limit)),
        Kind::Maximum { limit } => format!("at most {}", number(limit)),
        Kind::ExclusiveMinimum { limit } => format!("more than {}", number(limit)),
        Kind::ExclusiveMaximum { limit } => format!("less than {}", number(limit)),
        Kind::MultipleOf { multiple_of } => format!("a multiple of {multiple_of}"),
        Kind::MinLength { limit } => count("at least", *limit, "character"),
        Kind::MaxLength { limit } => count("at most", *limit, "character"),
        Kind::MinItems { limit } => count("at least", *limit, "item"),
        Kind::MaxItems { limit } => count("at most", *limit, "item"),
        Kind::AdditionalItems { limit } => count("at most", *limit as u64, "item"),
        Kind::MinProperties { limit } => count("at least", *limit, "key"),
        Kind::MaxProperties { limit } => count("at most", *limit, "key"),
        Kind::UniqueItems => "a list with no item twice".into(),
        Kind::Pattern { pattern } => format!("a string that matches the pattern `{pattern}`"),
        Kind::BacktrackLimitExceeded { .. } => {
            format!("a string short enough to match with {}", sibling("pattern"))
        }
        Kind::Format { format } => format_in_words(format),
        Kind::Contains => format!("a list with an item that fits {}", sibling("contains")),
        Kind::MinContains { limit } => {
            format!("{} like {}", count("at least", *limit, "item"), sibling("contains"))
        }
        Kind::MaxContains { limit } => {
            format!("{} like {}", count("at most", *limit, "item"), sibling("contains"))
        }
        Kind::Not { schema } => format!("a value that does not fit {schema}"),
        Kind::FalseSchema => "no value in this place".into(),
        Kind::UnevaluatedItems { .. } => "fewer items".into(),
        Kind::ContentEncoding { content_encoding } => format!("a string in {content_encoding}"),
        Kind::ContentMediaType { content_media_type } => {
            format!("a string that holds {content_media_type}")
        }
        Kind::PropertyNames { error } => {
            let rule = match error.kind() {
                Kind::Enum { options } => format!("one of {options}"),
                other => rule_in_words(other, error.schema_path().as_str(), document).expected,
            };
            format!(
                "{rule} in place of the key {:?}",
                Excerpt(error.instance().as_str().unwrap_or_default())
            )
        }
        other => format!("a value that fits the schema's `{}`", other.keyword()),
    };
    let keyword = kind.keyword();
    Rule {
        expected,
        is_about_length: ["Length", "Items", "Properties"].iter().any(|end| keyword.ends_with(end))
            && keyword != "uniqueItems",
        may_pass_with_more: matches!(
            keyword,
            "uniqueItems"
                | "minItems"
                | "minProperties"
                | "contains"
                | "minContains"
                | "not"
                | "anyOf"
                | "oneOf"
        ),
    }
}

fn format_in_words(format: &str) -> String {
    String::from(match format {
        "date" => "a date such as 2025-12-31",
        "time" => "a time with its zone, such as 23:59:00Z",
        "date-time" => "a date and time with its zone, such as 2025-12-31T23:59:00Z",
        "duration" => "a duration such as P1DT12H",
        "email" | "idn-email" => "an e-mail address",
        "uri" | "iri" => "a URI in ASCII with its scheme, such as https://example.com",
        _ => return format!("a string in the format `{format}`"),
    })
}

/// A number as text, with `5.0` written as `5`.
fn number(number: &Json) -> String {
    number.to_string().trim_end_matches(".0").into()
}

pub fn broken_rule(rule: &Rule, found: &Node) -> Error {
    let expected = &rule.expected;
    match (&found.value, rule.is_about_length) {
        (Value::Text(text), true) => {
            error!(Constraint, "expected {expected}, found {}", text.chars().count())
        }
        (_, true) => error!(Constraint, "expected {expected}, found {}", found.children().count()),
        (Value::Array(_) | Value::Object(..), false) => error!(Constraint, "expected {expected}"),
        (_, false) => error!(Constraint, "expected {expected}, found {}", described(found)),
    }
}

/// The error for a value that has none of the `types` and is none of the `literals`.
pub fn unexpected(types: &[JsonType], literals: &[&Json], found: &Node) -> Error {
    const MAX_LISTED: usize = 30;
    let literal = |value: &&Json| match value {
        Json::String(text) => format!("`{text}`"),
        other => other.to_string(),
    };
    let mut choices: Vec<_> = literals.iter().take(MAX_LISTED).map(literal).collect();
    if literals.len() > MAX_LISTED {
        choices.push(format!("one of {} more values", literals.len() - MAX_LISTED));
    }
    for kind in types.iter().map(|&kind| String::from(type_in_words(kind))) {
        if !choices.contains(&kind) {
            choices.push(kind);
        }
    }
    let last = choices.pop().unwrap_or_else(|| "no value in this place".into());
    let expected =
        if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) };
    let error = error!(Constraint, "expected {expected}, found {}", described(found));
    let Value::Text(text) = &found.value else {
        let is_scalar = matches!(found.value, Value::Number(_) | Value::Bool(_));
        return error.with_hint_if(
            is_scalar && types.contains(&JsonType::String),
            "put it in quotes to make it a string",
        );
    };
    if let Some(meant) = closest(text, literals.iter().filter_map(|value| value.as_str())) {
        return error.with_hint(format!("did you mean `{meant}`?"));
    }
    let hint = types.iter().find_map(|kind| match kind {
        JsonType::Boolean => hints::for_padded(text).or(hints::for_bool(text)),
        JsonType::Integer | JsonType::Number => hints::for_padded(text).or(hints::for_number(text)),
        _ => None,
    });
    hint.into_iter().fold(error, Error::with_hint)
}

/// The error for an `object` that lacks `key`. `is_field` tells the object's other fields from its typos.
pub fn missing(key: &str, object: &Node, is_field: impl Fn(&str) -> bool) -> Error {
    let error = error!(Constraint, "missing field `{key}`");
    let keys = object.entries().unwrap_or_default().iter().map(|entry| &*entry.key.text);
    match closest(key, keys.filter(|key| !is_field(key))) {
        Some(typo) => {
            error.with_hint(format!("the key `{typo}` is unknown: did you mean `{key}`?"))
        }
        None => error,
    }
}

pub fn unknown_key<'a>(key: &str, fields: impl Iterator<Item = &'a str>) -> Error {
    let error = error!(Constraint, "unknown field `{}`", Excerpt(key));
    match closest(key, fields) {
        Some(field) => error.with_hint(format!("did you mean `{field}`?")),
        None => error.with_hint("leave it out"),
    }
}

fn type_in_words(kind: JsonType) -> &'static str {
    match kind {
        JsonType::Null => "null",
        JsonType::Boolean => "`true` or `false`",
        JsonType::Integer => "a whole number",
        JsonType::Number => "a number",
        JsonType::String => "a string",
        JsonType::Array => "a list",
        JsonType::Object => "an object",
    }
}

fn described(value: &Node) -> String {
    match &value.value {
        Value::Text(text) => format!("{:?}", Excerpt(text)),
        Value::Number(Number::Long(digits)) => Excerpt(digits).to_string(),
        Value::Number(Number::F64(number)) => format!("{number:?}"),
        Value::Bytes(_) => "bytes".into(),
        Value::Array(_) => "a list".into(),
        Value::Object(..) => "an object".into(),
        _ => to_json(value).to_string(),
    }
}

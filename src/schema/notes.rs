//! Puts what a schema says besides its shape into short [`Note`]s, for comments in prompts and files.
//!
//! `{"description": "Stars", "minimum": 1, "maximum": 5}` gives the notes `Stars` and `1 to 5`.
//!
//! An *outline* is the sketch of a document, with placeholders for values, that shows a language model what
//! to write.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use serde_json::Value;

use super::{Budget, Keywords, Node, Note, Shape, Width};
use crate::Result;
use crate::error::typos::is_same_name;

/// JavaScript's largest safe integer. Zod gives every integer this bound, so the notes leave it out.
const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

/// Keywords that restrict a value in a way that a [`Shape`] cannot express.
const CONDITIONS: [&str; 6] =
    ["not", "if", "dependencies", "dependentSchemas", "dependentRequired", "contains"];

/// The most examples that are shown for one value.
const MAX_EXAMPLES: usize = 3;

/// One line, for a comment in a prompt.
impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Description(text) => f.write_str(&verbatim(one_line(text).trim_end_matches('.'))),
            Self::Remark(text) => f.write_str(text),
        }
    }
}

/// Each note as one line. Empty notes are left out.
pub fn texts(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).filter(|text| !text.is_empty()).collect()
}

/// The notes for one schema: its description or title, and then its limits, default, conditions and
/// examples. `name` is the name of the field that the schema describes, if any.
pub fn of(keywords: &Keywords, name: Option<&str>, budget: &mut Budget) -> Result<Vec<Note>> {
    let conditions =
        CONDITIONS.iter().filter_map(|&name| Some(condition(name, keywords.get(name)?)));
    let remarks = limits(keywords).chain(default(keywords)).chain(conditions);
    collect(keywords, name, remarks.chain(examples(keywords)), budget)
}

/// Like [`of`], but only the notes that restrict nothing.
pub fn of_annotations(
    keywords: &Keywords,
    name: Option<&str>,
    budget: &mut Budget,
) -> Result<Vec<Note>> {
    collect(keywords, name, default(keywords).into_iter().chain(examples(keywords)), budget)
}

/// The schema's description or title, and then `remarks`.
fn collect(
    keywords: &Keywords,
    name: Option<&str>,
    remarks: impl Iterator<Item = String>,
    budget: &mut Budget,
) -> Result<Vec<Note>> {
    let text = |name| keywords.get(name).and_then(Value::as_str);
    let written = ["description", "title", "format"].into_iter().filter_map(text);
    budget.spend(keywords.len() + written.map(str::len).sum::<usize>())?;

    // Schema generators turn the name of each field or type into a title. Such a title adds nothing.
    let says_more = |title: &&str| match name {
        Some(name) => !is_same_name(title, name),
        None => title.contains(' ') || keywords.contains_key("const"),
    };
    let description = text("description").or(text("title").filter(says_more));
    let mut notes: Vec<_> =
        description.map(|text| Note::Description(text.into())).into_iter().collect();
    for remark in remarks.filter(|remark| !remark.is_empty()) {
        budget.spend(remark.len())?;
        notes.push(Note::Remark(verbatim(&remark)));
    }
    Ok(notes)
}

/// The format, pattern, bounds and counts of a schema, in words.
fn limits(keywords: &Keywords) -> impl Iterator<Item = String> {
    let text = |name| keywords.get(name).and_then(Value::as_str);
    let is_width =
        |format: &str| integer_bounds(format).is_some() || matches!(format, "float" | "double");
    // The outline of a tuple already shows its length. A note on the number of items is needed only if
    // `minItems` or `maxItems` says something more.
    let places = ["prefixItems", "items"]
        .iter()
        .find_map(|&name| keywords.get(name)?.as_array())
        .map(Vec::len);
    let is_tuple = places.is_some_and(|places| {
        let count = |name| keywords.get(name).and_then(Value::as_u64).map(|count| count as usize);
        let has_rest = ["additionalItems", "items"]
            .iter()
            .any(|&name| keywords.get(name).is_some_and(Value::is_object));
        count("minItems").is_none_or(|least| least <= places)
            && (!has_rest || count("maxItems").is_none_or(|most| most <= places))
    });
    let remarks = [
        text("format").filter(|format| !is_width(format)).map(String::from),
        // Next to a `format`, a long pattern only repeats what the format says.
        text("pattern")
            .filter(|pattern| pattern.len() < 60 || text("format").is_none())
            .map(|pattern| format!("matches {pattern}")),
        range(keywords),
        number(keywords, "multipleOf").map(|step| format!("a multiple of {step}")),
        count(keywords, ["minLength", "maxLength"], "character"),
        count(keywords, ["minItems", "maxItems"], "item").filter(|_| !is_tuple),
        count(keywords, ["minProperties", "maxProperties"], "key"),
        keywords
            .get("uniqueItems")
            .filter(|&unique| unique == true)
            .map(|_| "no item twice".into()),
    ];
    remarks.into_iter().flatten()
}

/// The default in words, if it is a number, a boolean or a string.
fn default(keywords: &Keywords) -> Option<String> {
    let default = keywords.get("default")?;
    let is_shown = default.is_number() || default.is_boolean() || default.is_string();
    is_shown.then(|| format!("default {default}"))
}

/// The first of the schema's `examples`, or OpenAPI's one `example`, in words such as `e.g. "AB-12", "C-7"`.
fn examples(keywords: &Keywords) -> Option<String> {
    let listed = keywords.get("examples").and_then(Value::as_array).into_iter().flatten();
    let shown: Vec<_> =
        listed.chain(keywords.get("example")).take(MAX_EXAMPLES).map(Value::to_string).collect();
    (!shown.is_empty()).then(|| format!("e.g. {}", shown.join(", ")))
}

/// A condition in words, such as `not 0` or `card needs address`. For a more complex one, a sentence that
/// only names its keyword.
fn condition(keyword: &str, value: &Value) -> String {
    let entries = value.as_object();
    let stated = match keyword {
        "not" => entries
            .filter(|schema| schema.len() == 1)
            .and_then(|schema| schema.get("const"))
            .map(|constant| format!("not {constant}")),
        "dependencies" | "dependentRequired" => entries.and_then(|entries| {
            let rule = |(field, needed): (&String, &Value)| {
                let needed: Option<Vec<_>> = needed.as_array()?.iter().map(Value::as_str).collect();
                Some(format!("{field} needs {}", needed?.join(" and ")))
            };
            Some(entries.iter().map(rule).collect::<Option<Vec<_>>>()?.join(", "))
        }),
        _ => None,
    };
    stated.unwrap_or_else(|| format!("the schema's `{keyword}` adds a condition that is not shown"))
}

/// The note for a `propertyNames` schema, such as `the key: "a" or "b"`.
pub fn of_keys(keys: &Node) -> Option<Note> {
    let mut rules = texts(&keys.notes);
    let names = keys.forms.iter().filter_map(|form| match &form.shape {
        Shape::Literal(name) => Some(verbatim(&name.to_string())),
        _ => None,
    });
    let names: Vec<_> = names.collect();
    if !names.is_empty() {
        rules.push(names.join(" or "));
    }
    (!rules.is_empty()).then(|| Note::Remark(format!("the key: {}", rules.join(", "))))
}

/// Joins the words of `text` with single spaces and replaces triple backticks, so that the text can neither
/// end its comment nor close a code fence.
pub fn one_line(text: &str) -> String {
    let words =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").replace("```", "'''")
}

/// Like [`one_line`], for text in which every character matters, such as a pattern. Spaces are kept, and
/// line breaks and triple backticks are escaped.
pub fn verbatim(text: &str) -> String {
    let breaks_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let escaped = |c: char| if breaks_line(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(escaped).collect::<String>().replace("```", "`\\``")
}

/// The least and the greatest value of a format such as `uint8`.
fn integer_bounds(format: &str) -> Option<[f64; 2]> {
    Width::of(format).map(|width| [width.least() as f64, width.most() as f64])
}

fn number<'a>(keywords: &'a Keywords, name: &str) -> Option<&'a Value> {
    keywords.get(name).filter(|value| value.is_number())
}

/// The bounds of a number in words, such as `1 to 5` or `over 0 and under 1`. Bounds that only repeat the
/// range of the integer `format` are left out. The text is empty if no bound remains.
pub fn range(keywords: &Keywords) -> Option<String> {
    let width = keywords.get("format").and_then(Value::as_str).and_then(integer_bounds);
    let is_real = |bound: &&Value| bound.as_f64().map(f64::abs) != Some(MAX_SAFE_INTEGER);
    // In draft 4, `"exclusiveMinimum": true` makes `minimum` exclusive, and likewise for `maximum`.
    let bounds = |inclusive, exclusive| match keywords.get(exclusive) {
        Some(Value::Bool(true)) => (None, number(keywords, inclusive)),
        _ => (number(keywords, inclusive).filter(is_real), number(keywords, exclusive)),
    };
    let ((min, low), (max, high)) =
        (bounds("minimum", "exclusiveMinimum"), bounds("maximum", "exclusiveMaximum"));
    let is_plain = |[low, high]: [f64; 2]| {
        min.is_none_or(|min| min == low) && max.is_none_or(|max| max == high)
    };
    let parts = [
        low.map(|low| format!("over {}", spelled(low))),
        between(min, max).filter(|_| !width.is_some_and(is_plain)),
        high.map(|high| format!("under {}", spelled(high))),
    ];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" and "))
}

/// The range that the keywords named `min` and `max` give, in words such as `1 to 5 items`.
fn count(keywords: &Keywords, [min, max]: [&str; 2], unit: &str) -> Option<String> {
    let (min, max) = (number(keywords, min).filter(|&min| min != 0), number(keywords, max));
    let plural = if max.or(min).is_some_and(|amount| amount == 1.0) { "" } else { "s" };
    between(min, max).map(|amount| format!("{amount} {unit}{plural}"))
}

fn between(min: Option<&Value>, max: Option<&Value>) -> Option<String> {
    Some(match (min.map(spelled), max.map(spelled)) {
        (Some(min), Some(max)) if min == max => format!("exactly {min}"),
        (Some(min), Some(max)) => format!("{min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, max) => format!("at most {}", max?),
    })
}

/// A number as text, with `5.0` written as `5`.
fn spelled(number: &Value) -> String {
    number.to_string().trim_end_matches(".0").into()
}

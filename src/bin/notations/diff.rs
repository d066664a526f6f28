//! Compares two documents as [`rod::Value`]s, which can hold any of them.

use std::collections::{BTreeMap, BTreeSet};

use notations::rod::{self, Value};

use crate::args::DiffArgs;
use crate::document::Document;
use crate::failure::{Failure, Verdict};
use crate::syntax::Syntax;
use crate::target::Target;
use crate::terminal::{report, visible};

pub fn run(args: &DiffArgs) -> Result<Verdict, Failure> {
    let (a, b) = (Document::load(&args.a, &args.read)?, Document::load(&args.b, &args.read)?);
    let is_all_rod = a.syntax == Syntax::Rod && b.syntax == Syntax::Rod;
    let value = |document: &Document| {
        if is_all_rod { document.rod_value() } else { common_value(document) }
    };
    let mut differences = Vec::new();
    compare(&mut String::new(), Some(&value(&a)?), Some(&value(&b)?), &mut differences);
    differences.iter().try_for_each(|line| report(visible(line)))?;
    Ok(if differences.is_empty() { Verdict::Fine } else { Verdict::Faulty })
}

/// The value without the distinctions that only some formats make.
fn common_value(document: &Document) -> Result<Value, Failure> {
    let max_depth = document.read.max_depth;
    let (text, _) =
        document.transcode(&Target::Rod(rod::WriteOptions::new().max_depth(max_depth)))?;
    let value = rod::ReadOptions::new().max_depth(max_depth).from_str(&text);
    value.map(level).map_err(|error| Failure::of_library(&document.name, error, None))
}

/// Makes `1.0` the same as `1`, and bytes the same as their numbers.
fn level(value: Value) -> Value {
    match value {
        Value::Float(float) => float
            .as_str()
            .strip_suffix(".0")
            .and_then(|whole| whole.parse().ok())
            .map_or(float.into(), Value::Int),
        Value::Blob(bytes) => Value::Array(bytes.into_iter().map(Value::from).collect()),
        Value::Array(elements) => Value::Array(elements.into_iter().map(level).collect()),
        Value::Map(entries) => {
            Value::Map(entries.into_iter().map(|(key, value)| (key, level(value))).collect())
        }
        other => other,
    }
}

fn compare(path: &mut String, a: Option<&Value>, b: Option<&Value>, differences: &mut Vec<String>) {
    let mut descend = |segment: String, a: Option<&Value>, b: Option<&Value>| {
        let length = path.len();
        path.push_str(if length == 0 { segment.trim_start_matches('.') } else { &segment });
        compare(path, a, b, differences);
        path.truncate(length);
    };
    match (a, b) {
        (Some(Value::Array(a)), Some(Value::Array(b))) => {
            (0..a.len().max(b.len()))
                .for_each(|index| descend(format!("[{index}]"), a.get(index), b.get(index)));
        }
        (Some(Value::Map(a)), Some(Value::Map(b))) => {
            BTreeSet::from_iter(a.keys().chain(b.keys()))
                .into_iter()
                .for_each(|key| descend(segment(key), a.get(key), b.get(key)));
        }
        (Some(Value::Struct(a)), Some(Value::Struct(b))) => {
            let names = BTreeMap::from_iter(a.iter().chain(b.iter())).into_keys();
            names.for_each(|name| descend(segment(&name.into()), a.get(name), b.get(name)));
        }
        (Some(Value::Annotated(a_text, a)), Some(Value::Annotated(b_text, b)))
            if a_text == b_text =>
        {
            descend(String::new(), Some(a), Some(b));
        }
        _ if a == b => {}
        _ => {
            let path = if path.is_empty() { "(root)" } else { path };
            differences.push(format!("{path}: {} -> {}", summary(a), summary(b)));
        }
    }
}

fn segment(key: &Value) -> String {
    match key {
        Value::String(name)
            if !name.is_empty()
                && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) =>
        {
            format!(".{name}")
        }
        _ => format!("[{}]", summary(Some(key))),
    }
}

fn summary(value: Option<&Value>) -> String {
    const MAX_CHARS: usize = 60;
    let Some(value) = value else { return "(absent)".into() };
    let text = rod::WriteOptions::new().max_depth(usize::MAX).to_string(value).unwrap_or_default();
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

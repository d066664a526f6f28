//! The `diff` command. It reads two documents as [`rod::Value`]s, which can hold the data of any format,
//! and prints a line such as `users[0].age: 30 -> 31` for each difference.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use notations::rod::{self, Value};

use crate::args::{DiffArgs, ReadArgs};
use crate::read::document::Document;
use crate::report::failure::{Failure, Verdict};
use crate::report::terminal::{report, tell};
use crate::report::visible::visible;
use crate::syntax::{Syntax, is_standard};
use crate::write::target::Target;

pub fn run(args: &DiffArgs) -> Result<Verdict, Failure> {
    let (a, b) = (load(&args.a, &args.b, &args.read)?, load(&args.b, &args.a, &args.read)?);
    args.read.warn_of_unused(&[a.syntax, b.syntax], None);
    [&a, &b].into_iter().for_each(note_unread_layers);
    let is_all_rod = a.syntax == Syntax::Rod && b.syntax == Syntax::Rod;
    let value = |document: &Document| {
        if is_all_rod { document.rod_value() } else { common_value(document) }
    };
    let mut differences = Vec::new();
    compare(&mut String::new(), Some(&value(&a)?), Some(&value(&b)?), &mut differences);
    differences.iter().try_for_each(|line| report(visible(line)))?;
    Ok(if differences.is_empty() { Verdict::Fine } else { Verdict::Faulty })
}

/// Loads the side at `path`. If the `other` side is standard input, `--from` is meant for that side, so
/// this side's extension takes precedence.
fn load<'a>(path: &Path, other: &Path, read: &'a ReadArgs) -> Result<Document<'a>, Failure> {
    let from = match (is_standard(path), is_standard(other)) {
        (true, true) => return Err(Failure::Usage("only one side can be standard input".into())),
        (false, true) => Syntax::of_path(path).ok().flatten().or(read.from),
        _ => read.from,
    };
    let document = Document::load(path, from, read)?;
    document.warnings.iter().for_each(tell);
    Ok(document)
}

fn note_unread_layers(document: &Document) {
    let report = (document.syntax == Syntax::Helml).then(|| document.validate()).flatten();
    if let Some(count @ 1..) = report.map(|report| report.__leftovers().unread) {
        let name = visible(&document.name);
        tell(format_args!(
            "warning: {name}: layers that --layers does not name are not compared: {count} of their values left out"
        ));
    }
}

/// The document's value without the distinctions that only some formats make, such as struct against map.
fn common_value(document: &Document) -> Result<Value, Failure> {
    let max_depth = document.read.max_depth;
    let (text, _) =
        document.transcode(&Target::Rod(rod::WriteOptions::new().max_depth(max_depth)))?;
    let value = rod::ReadOptions::new().max_depth(max_depth).from_str(&text);
    value.map(normalize).map_err(|error| Failure::of_library(&document.name, error, None))
}

/// Makes `1.0` the same as `1`, and bytes the same as their numbers.
fn normalize(value: Value) -> Value {
    match value {
        Value::Float(float) => float
            .as_str()
            .strip_suffix(".0")
            .and_then(|whole| whole.parse().ok())
            .map_or(float.into(), Value::Int),
        Value::Blob(bytes) => Value::Array(bytes.into_iter().map(Value::from).collect()),
        Value::Array(elements) => Value::Array(elements.into_iter().map(normalize).collect()),
        Value::Map(entries) => {
            Value::Map(entries.into_iter().map(|(key, value)| (key, normalize(value))).collect())
        }
        other => other,
    }
}

/// Adds a line to `differences` for each difference at or below `path`. A side is `None` if it has no value
/// there.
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
            let [a, b] = [a, b].map(spelling);
            let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
            // If the difference is too far in to be seen, both values are shown from just before it.
            let skipped = if shared + LEAD_CHARS > MAX_CHARS { shared - LEAD_CHARS } else { 0 };
            differences.push(format!("{path}: {} -> {}", window(&a, skipped), window(&b, skipped)));
        }
    }
}

/// The part of a path for `key`: `.name` for a plain word, and otherwise the key in brackets.
fn segment(key: &Value) -> String {
    match key {
        Value::String(name)
            if !name.is_empty()
                && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) =>
        {
            format!(".{name}")
        }
        _ => format!("[{}]", window(&spelling(Some(key)), 0)),
    }
}

fn spelling(value: Option<&Value>) -> String {
    let Some(value) = value else { return "(absent)".into() };
    rod::WriteOptions::new().max_depth(usize::MAX).to_string(value).unwrap_or_default()
}

/// How many characters of a value are shown.
const MAX_CHARS: usize = 60;
/// How many characters are shown before a difference, if a value's start is cut off.
const LEAD_CHARS: usize = 20;

/// At most [`MAX_CHARS`] characters of `text` after the first `skipped`, with `…` at each end that is cut.
fn window(text: &str, skipped: usize) -> String {
    let mut rest = text.chars().skip(skipped);
    let shown = String::from_iter(rest.by_ref().take(MAX_CHARS));
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{shown}{}", ellipsis(skipped > 0), ellipsis(rest.next().is_some()))
}

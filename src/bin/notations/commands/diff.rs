//! The `diff` command. It reads two documents as trees, and prints a line such as
//! `users[0].age: 30 -> 31` for each difference.

use std::collections::BTreeMap;

use notations::__private::{Entry, Key, KeyKind, Node, Number, Path, Step, Value};
use notations::__private::{dropped_counts, read_rod};
use notations::rod;

use crate::args::{DiffArgs, ReadArgs};
use crate::read::document::Document;
use crate::report::failure::{Failure, Verdict};
use crate::report::terminal::{report, tell};
use crate::report::visible::visible;
use crate::syntax::{Syntax, is_standard};
use crate::write::target::Tree;

pub fn run(args: &DiffArgs) -> Result<Verdict, Failure> {
    let (a, b) = (load(&args.a, &args.b, &args.read)?, load(&args.b, &args.a, &args.read)?);
    args.read.warn_of_unused(&[a.syntax, b.syntax], None);
    [&a, &b].into_iter().for_each(note_unread_layers);
    let is_all_rod = a.syntax == Syntax::Rod && b.syntax == Syntax::Rod;
    let value = |document: &Document| {
        if is_all_rod { rod_value(document) } else { common_value(document) }
    };
    let mut differences = Vec::new();
    compare(&mut Path::default(), Some(&value(&a)?), Some(&value(&b)?), &mut differences);
    differences.iter().try_for_each(|line| report(visible(line)))?;
    Ok(if differences.is_empty() { Verdict::Fine } else { Verdict::Faulty })
}

/// Loads the side at `path`. If the `other` side is standard input, `--from` is meant for that side, so
/// this side's extension takes precedence.
fn load<'a>(
    path: &std::path::Path,
    other: &std::path::Path,
    read: &'a ReadArgs,
) -> Result<Document<'a>, Failure> {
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
    if let Some(count @ 1..) = report.map(|report| dropped_counts(&report).unread) {
        let name = visible(&document.name);
        tell(format_args!(
            "warning: {name}: layers that --layers does not name are not compared: {count} of their values left out"
        ));
    }
}

/// A ROD document's value, with its annotations, its structs and the types of its keys.
fn rod_value(document: &Document) -> Result<Node, Failure> {
    read_rod(&document.read.rod(), &document.text).map_err(|error| document.failure(error))
}

/// The document's value without the distinctions that only some formats make, such as struct against map.
fn common_value(document: &Document) -> Result<Node, Failure> {
    let (mut tree, _) = document.transcode(&Tree::Exact(document.read.max_depth))?;
    normalize(&mut tree);
    Ok(tree)
}

/// Makes `1.0` the same as `1`, and bytes the same as their numbers.
fn normalize(node: &mut Node) {
    match &mut node.value {
        Value::Number(Number::F64(_) | Number::Long(_)) => {
            if let Some(whole) = spelling(Some(node)).strip_suffix(".0") {
                node.value = Value::Number(Number::Long(whole.into()));
            }
        }
        Value::Bytes(bytes) => {
            let number = |&byte: &u8| Value::Number(Number::Unsigned(byte.into())).into();
            node.value = Value::Array(bytes.iter().map(number).collect());
        }
        Value::Array(elements) => elements.iter_mut().for_each(normalize),
        Value::Object(_, entries) => {
            entries.iter_mut().for_each(|entry| normalize(&mut entry.node))
        }
        _ => {}
    }
}

/// Adds a line to `differences` for each difference at or below `path`. A side is `None` if it has no value
/// there.
fn compare(path: &mut Path, a: Option<&Node>, b: Option<&Node>, differences: &mut Vec<String>) {
    match (a.map(|a| &a.value), b.map(|b| &b.value)) {
        (Some(Value::Array(a)), Some(Value::Array(b))) => {
            for index in 0..a.len().max(b.len()) {
                path.with(Step::Index(index), |path| {
                    compare(path, a.get(index), b.get(index), differences)
                });
            }
        }
        (Some(Value::Object(a_kind, a)), Some(Value::Object(b_kind, b))) if a_kind == b_kind => {
            for (key, [a, b]) in by_key(a, b) {
                path.with(Step::Key(key.clone()), |path| compare(path, a, b, differences));
            }
        }
        (Some(Value::Annotated(a_text, a)), Some(Value::Annotated(b_text, b)))
            if a_text == b_text =>
        {
            compare(path, Some(a), Some(b), differences);
        }
        _ if a == b => {}
        _ => differences.extend(difference(path, &spelling(a), &spelling(b))),
    }
}

/// Each key of two objects with its value in each, in the order of the keys.
fn by_key<'a>(a: &'a [Entry], b: &'a [Entry]) -> Vec<(&'a Key, [Option<&'a Node>; 2])> {
    let mut values = BTreeMap::<_, [_; 2]>::new();
    for (side, entries) in [a, b].into_iter().enumerate() {
        for entry in entries {
            values.entry(&entry.key).or_default()[side] = Some(&entry.node);
        }
    }
    let number = |key: &Key| match key.kind {
        KeyKind::Int | KeyKind::Float => key.text.parse().unwrap_or(f64::NAN),
        _ => 0.0,
    };
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(|(a, _), (b, _)| a.kind.cmp(&b.kind).then(number(a).total_cmp(&number(b))));
    values
}

/// The line for two values with these spellings. One number can be held in two ways, so they may be equal.
fn difference(path: &Path, a: &str, b: &str) -> Option<String> {
    if a == b {
        return None;
    }
    let path = if path.0.is_empty() { "(root)".into() } else { path.to_string() };
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    // If the difference is too far in to be seen, both values are shown from just before it.
    let skipped = if shared + LEAD_CHARS > MAX_CHARS { shared - LEAD_CHARS } else { 0 };
    Some(format!("{path}: {} -> {}", window(a, skipped), window(b, skipped)))
}

fn spelling(value: Option<&Node>) -> String {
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
    let shown: String = rest.by_ref().take(MAX_CHARS).collect();
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{shown}{}", ellipsis(skipped > 0), ellipsis(rest.next().is_some()))
}

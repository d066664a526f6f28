//! Warnings for YAML that is valid, but that its author or another parser may read differently.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::rc::Rc;

use serde_saphyr::granit_parser::{Event, Parser};

use super::Source;
use crate::report::failure::Fault;

/// The warning for an unquoted value that reads as a number, but may be meant as a string.
pub fn for_number(source: Source, scalar: &str, span: Range<usize>) -> Option<Fault> {
    let (message, hint) = if has_leading_zero(scalar) {
        (
            "a number with a leading zero is decimal, and loses the zero",
            "put it in quotes, or write `0o` for octal",
        )
    } else if may_be_hex(scalar) {
        (
            "digits around an `e` are a number with an exponent",
            "put it in quotes if it is a hash or a colour",
        )
    } else {
        return None;
    };
    Some(source.fault(message, span).with_hint(hint).into_warning())
}

/// The warning for an unquoted value such as `3.10`. It is pedantic, since a price looks the same as a
/// version.
pub fn for_trailing_zero(source: Source, scalar: &str, span: Range<usize>) -> Option<Fault> {
    let (whole, fraction) = scalar.split_once('.')?;
    let loses_zero =
        is_digits(whole) && is_digits(fraction) && fraction.len() > 1 && fraction.ends_with('0');
    loses_zero.then(|| {
        let fault = source.fault("a number loses the zero at its end", span);
        fault.with_hint("put it in quotes if it is a version").into_warning()
    })
}

/// The warning for a document at `start` whose `%YAML` line names a version before 1.2.
pub fn for_old_version(source: Source, start: usize) -> Fault {
    let directive = source.text[..start].rfind("%YAML").unwrap_or(start);
    let message = "the text is read as YAML 1.2, where `yes` is a string and `010` is 10";
    let fault = source.fault(message, directive..start);
    fault.with_hint("write `true`, `false` and `0o10`, and remove this line").into_warning()
}

/// Whether `scalar` is an integer such as `0644` or `02134`. That is decimal in YAML 1.2, but was octal in
/// 1.1.
pub fn has_leading_zero(scalar: &str) -> bool {
    let digits = scalar.strip_prefix(['+', '-']).unwrap_or(scalar);
    digits.len() > 1 && digits.starts_with('0') && is_digits(digits)
}

/// Whether `scalar` is a number that is also hexadecimal, and as long as a colour or a short hash.
fn may_be_hex(scalar: &str) -> bool {
    const SHORTEST: usize = "12e345".len();
    let parts = scalar.split_once(['e', 'E']);
    scalar.len() >= SHORTEST
        && parts.is_some_and(|(left, right)| is_digits(left) && is_digits(right))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The hashes of a map's keys and values.
type Entries = BTreeMap<u64, u64>;

/// A value, reduced to what is needed to compare it and to merge it.
#[derive(Clone, Default)]
struct Summary {
    hash: u64,
    /// What `<<` takes from the value: a map's entries, or those of a list's maps.
    entries: Rc<Entries>,
    /// Where the value stands, if it is an unquoted `<<`.
    merge_key: Option<Range<usize>>,
}

/// Warnings for the maps in which two `<<` keys give one key different values. The survey must have
/// accepted the text, since that bounds the work.
pub fn for_merges(source: Source) -> Vec<Fault> {
    let mut warnings = Vec::new();
    if source.text.matches("<<").nth(1).is_none() {
        return warnings;
    }
    let hasher = RandomState::new();
    // The open containers, each with the id of its anchor and its values so far.
    let mut open: Vec<(usize, Vec<Summary>)> = Vec::new();
    let mut anchored: BTreeMap<usize, Summary> = BTreeMap::new();
    for (event, span) in Parser::new_from_str(source.text).map_while(Result::ok) {
        let (anchor, summary) = match event {
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                open.push((anchor_id, Vec::new()));
                continue;
            }
            Event::Scalar { value, style, anchor_id, .. } => {
                let is_merge_key = style.is_plain() && value == "<<";
                let merge_key = if is_merge_key { span.byte_range() } else { None };
                (
                    anchor_id,
                    Summary { hash: hasher.hash_one(value), merge_key, ..Summary::default() },
                )
            }
            Event::Alias { anchor_id, .. } => {
                (0, anchored.get(&anchor_id).cloned().unwrap_or_default())
            }
            Event::SequenceEnd { .. } => {
                let (anchor, items) = open.pop().unwrap_or_default();
                let hashes: Vec<_> = items.iter().map(|item| item.hash).collect();
                // In a list, every parser lets the first map win.
                let entries = items.iter().rev().flat_map(|item| Entries::clone(&item.entries));
                let entries = Rc::new(entries.collect());
                (anchor, Summary { hash: hasher.hash_one(hashes), entries, merge_key: None })
            }
            Event::MappingEnd { .. } => {
                let (anchor, items) = open.pop().unwrap_or_default();
                let (entries, conflict) = merge(&items);
                warnings.extend(conflict.map(|span| conflict_warning(source, span)));
                let hash = hasher.hash_one(&entries);
                (anchor, Summary { hash, entries: Rc::new(entries), merge_key: None })
            }
            _ => continue,
        };
        anchored.insert(anchor, summary.clone());
        if let Some((_, items)) = open.last_mut() {
            items.push(summary);
        }
    }
    warnings
}

/// The entries of a map whose keys and values alternate in `items`, and the place of a `<<` that disagrees
/// with an earlier one.
fn merge(items: &[Summary]) -> (Entries, Option<Range<usize>>) {
    let (merges, own): (Vec<_>, Vec<_>) =
        items.chunks_exact(2).partition(|pair| pair[0].merge_key.is_some());
    let own: Entries = own.iter().map(|pair| (pair[0].hash, pair[1].hash)).collect();
    let (mut entries, mut conflict) = (own.clone(), None);
    for pair in merges {
        for (&key, &value) in pair[1].entries.iter() {
            if *entries.entry(key).or_insert(value) != value && !own.contains_key(&key) {
                conflict = pair[0].merge_key.clone();
            }
        }
    }
    (entries, conflict)
}

fn conflict_warning(source: Source, span: Range<usize>) -> Fault {
    let message =
        "this `<<` disagrees with an earlier one, which wins here and loses in other parsers";
    let hint = "write one list, as in `<<: [*a, *b]`, where the first always wins";
    source.fault(message, span).with_hint(hint).into_warning()
}

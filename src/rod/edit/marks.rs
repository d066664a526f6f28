//! Tells the elements of two arrays apart by what each holds that no other does, wherever it stands.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use super::likeness::{entries, spelling, split_annotation};
use crate::rod::Value;

/// How many levels of arrays inside an element have marks. Deeper ones would be visited again for each
/// array around them.
pub const LEVELS: usize = 1;

/// What an annotation counts for, against one scalar.
pub const ANNOTATION_WEIGHT: usize = 1 << 12;

/// The hash of a scalar with its path, and its weight.
type Mark = (u64, usize);

fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Adds the marks of `value`, and returns a hash of all of them in their order. A path has no indices,
/// since an array may be a set.
fn collect(value: &Value, path: u64, levels: usize, marks: &mut Vec<Mark>) -> u64 {
    match (split_annotation(value).1, entries(value)) {
        (_, Some(entries)) => entries.into_iter().fold(path, |whole, (key, value)| {
            whole.wrapping_add(collect(value, hash((path, spelling(&key))), levels, marks))
        }),
        (Value::Array(_), _) if levels == 0 => path,
        (Value::Array(elements), _) => elements
            .iter()
            .fold(path, |whole, element| hash((whole, collect(element, path, levels - 1, marks)))),
        (scalar, _) => {
            marks.push((hash((path, spelling(scalar))), 1));
            marks[marks.len() - 1].0
        }
    }
}

fn marks(element: &Value) -> Vec<Mark> {
    let mut marks = Vec::new();
    let whole = collect(element, 0, LEVELS, &mut marks);
    marks.push((whole, 1));
    marks.extend(split_annotation(element).0.map(|text| (hash(text), ANNOTATION_WEIGHT)));
    marks.sort_unstable();
    marks.dedup();
    marks
}

/// Pairs the indices of the old and the new elements that alone share a mark. Those that share the most
/// go first, and then those that have moved the least.
pub fn pair<'a>(
    old: impl Iterator<Item = (usize, &'a Value)>,
    new: impl Iterator<Item = (usize, &'a Value)>,
) -> Vec<(usize, usize)> {
    let sides = old.map(|element| (false, element)).chain(new.map(|element| (true, element)));
    let mut owners = Vec::from_iter(sides.flat_map(|(is_new, (index, element))| {
        marks(element).into_iter().map(move |mark| (mark, is_new, index))
    }));
    owners.sort_unstable();
    let mut shared = BTreeMap::<_, usize>::new();
    for owners in owners.chunk_by(|a, b| a.0 == b.0) {
        if let [((_, weight), false, old), (_, true, new)] = *owners {
            *shared.entry((old, new)).or_default() += weight;
        }
    }
    let mut pairs = Vec::from_iter(shared);
    pairs.sort_by_key(|&((old, new), weight)| (Reverse(weight), old.abs_diff(new)));
    let length = pairs.iter().map(|&((old, new), _)| old.max(new) + 1).max().unwrap_or(0);
    let mut is_taken = alloc::vec![[false; 2]; length];
    let take = |&(old, new): &(usize, usize)| {
        let is_free = !is_taken[old][0] && !is_taken[new][1];
        is_taken[old][0] |= is_free;
        is_taken[new][1] |= is_free;
        is_free
    };
    pairs.into_iter().map(|(pair, _)| pair).filter(take).collect()
}

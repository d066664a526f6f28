//! Which elements of two arrays correspond.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;

use super::likeness::entries;
use super::marks::{self, ANNOTATION_WEIGHT};
use crate::rod::Value;

/// Up to this many changed elements on each side are all compared with each other.
const WINDOW: usize = 24;

/// Where an element of the new array comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub index: usize,
    /// Whether it has left its place among the others.
    pub is_moved: bool,
}

/// Which of the elements that were `read` each one that is `written` is. A set reads in another order,
/// and takes equal elements for one.
pub fn readings(written: &[Value], read: &[Value]) -> Option<Vec<usize>> {
    let mut seen = BTreeMap::new();
    let firsts = Vec::from_iter(written.iter().enumerate().map(|(index, element)| {
        if written.len() == read.len() { index } else { *seen.entry(element).or_insert(index) }
    }));
    let distinct = || written.iter().enumerate().filter(|&(index, _)| firsts[index] == index);
    (distinct().count() == read.len()).then_some(())?;
    let (mut readings, mut is_taken) = (vec![None; written.len()], vec![false; read.len()]);
    for (index, at) in marks::pair(distinct(), read.iter().enumerate()) {
        (readings[index], is_taken[at]) = (Some(at), true);
    }
    let mut rest = (0..read.len()).filter(|&at| !is_taken[at]);
    distinct().for_each(|(index, _)| readings[index] = readings[index].or_else(|| rest.next()));
    firsts.iter().map(|&first| readings[first]).collect()
}

/// The origins of the elements that are equal to an old one, or alone share a mark with one, and
/// which old ones are used for that.
fn recognized(before: &[Value], after: &[Value]) -> (Vec<Option<Origin>>, Vec<bool>) {
    let prefix = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let ends = before[prefix..].iter().rev().zip(after[prefix..].iter().rev());
    let suffix = ends.take_while(|(a, b)| a == b).count();
    let mut unused = BTreeMap::<_, VecDeque<_>>::new();
    (prefix..before.len() - suffix)
        .for_each(|index| unused.entry(&before[index]).or_default().push_back(index));
    let mut equal = |at: usize| match at {
        _ if at < prefix => Some(at),
        _ if at >= after.len() - suffix => Some(at + before.len() - after.len()),
        _ if before.len() == after.len() && before[at] == after[at] => Some(at),
        // In an array of the same length, the elements that are in place are spoken for.
        _ => core::iter::from_fn(|| unused.get_mut(&after[at])?.pop_front())
            .find(|&index| before.len() != after.len() || before[index] != after[index]),
    };
    let mut origins = Vec::from_iter(
        (0..after.len()).map(|at| equal(at).map(|index| Origin { index, is_moved: true })),
    );
    let mut is_used = vec![false; before.len()];
    origins.iter().flatten().for_each(|origin| is_used[origin.index] = true);

    let old = before.iter().enumerate().filter(|&(index, _)| !is_used[index]);
    let new = after.iter().enumerate().filter(|&(at, _)| origins[at].is_none());
    for (index, at) in marks::pair(old, new) {
        (origins[at], is_used[index]) = (Some(Origin { index, is_moved: true }), true);
    }
    (origins, is_used)
}

/// The origin of each element of a set, whose order says nothing. If only one container is left on each
/// side, it has changed.
pub fn members(before: &[Value], after: &[Value]) -> Vec<Option<usize>> {
    let (origins, is_used) = recognized(before, after);
    let mut origins = Vec::from_iter(origins.into_iter().map(|origin| Some(origin?.index)));
    let old = Vec::from_iter((0..before.len()).filter(|&index| !is_used[index]));
    let new = Vec::from_iter((0..after.len()).filter(|&at| origins[at].is_none()));
    if let (&[index], &[at]) = (&*old, &*new) {
        origins[at] = entries(&after[at]).map(|_| index);
    }
    origins
}

/// The origin of each element of `after`. Those that are not recognized pair with those that stand
/// between the same two that are.
pub fn elements(before: &[Value], after: &[Value]) -> Vec<Option<Origin>> {
    let (mut origins, is_used) = recognized(before, after);
    let (mut from, mut to) = (0, 0);
    for (index, at) in longest_in_order(&origins).into_iter().chain([(before.len(), after.len())]) {
        let old = Vec::from_iter((from..index).filter(|&index| !is_used[index]));
        let new = Vec::from_iter((to..at).filter(|&at| origins[at].is_none()));
        let likeness = |i: usize, j: usize| likeness(&before[old[i]], &after[new[j]]);
        for (i, j) in changed(old.len(), new.len(), likeness) {
            origins[new[j]] = Some(Origin { index: old[i], is_moved: false });
        }
        origins.get_mut(at).into_iter().flatten().for_each(|origin| origin.is_moved = false);
        (from, to) = (index + 1, at + 1);
    }
    origins
}

/// The most pairs of an old and a new index in which both rise.
fn longest_in_order(origins: &[Option<Origin>]) -> Vec<(usize, usize)> {
    // The last pair of the best run of each length, and the pair before each one.
    let (mut ends, mut previous) = (Vec::<(usize, usize)>::new(), vec![None; origins.len()]);
    for (index, at) in
        origins.iter().enumerate().filter_map(|(at, origin)| Some((origin.as_ref()?.index, at)))
    {
        let length = ends.partition_point(|end| end.0 < index);
        previous[at] = ends[..length].last().copied();
        match ends.get_mut(length) {
            Some(end) => *end = (index, at),
            None => ends.push((index, at)),
        }
    }
    let mut run =
        Vec::from_iter(core::iter::successors(ends.last().copied(), |&(_, at)| previous[at]));
    run.reverse();
    run
}

/// Pairs old and new elements in order, so that they are as alike as can be. Long runs are taken a
/// window at a time.
fn changed(
    old: usize,
    new: usize,
    likeness: impl Fn(usize, usize) -> usize,
) -> Vec<(usize, usize)> {
    let (mut pairs, mut from, mut to) = (Vec::new(), 0, 0);
    while from < old && to < new {
        let (rows, columns) = (WINDOW.min(old - from), WINDOW.min(new - to));
        // The best score from each two places on. Any likeness outweighs the number of pairs.
        let mut best = vec![[0; WINDOW + 1]; rows + 1];
        for (i, j) in (0..rows).rev().flat_map(|i| (0..columns).rev().map(move |j| (i, j))) {
            let paired = best[i + 1][j + 1] + 1 + WINDOW * likeness(from + i, to + j);
            best[i][j] = paired.max(best[i + 1][j]).max(best[i][j + 1]);
        }
        let is_last = (from + rows, to + columns) == (old, new);
        let (mut i, mut j) = (0, 0);
        while i < rows && j < columns && (is_last || i.max(j) < WINDOW / 2) {
            if best[i][j] == best[i + 1][j + 1] + 1 + WINDOW * likeness(from + i, to + j) {
                pairs.push((from + i, to + j));
                (i, j) = (i + 1, j + 1);
            } else if best[i][j] == best[i + 1][j] {
                i += 1;
            } else {
                j += 1;
            }
        }
        (from, to) = (from + i, to + j);
    }
    pairs
}

/// How many items two containers have in common at the same place. An annotation counts for all.
fn likeness(a: &Value, b: &Value) -> usize {
    match (a, b) {
        (Value::Annotated(a_text, a), Value::Annotated(b_text, b)) => {
            ANNOTATION_WEIGHT * usize::from(a_text == b_text) + likeness(a, b)
        }
        (Value::Struct(a), Value::Struct(b)) => {
            a.iter().filter(|&(name, value)| b.get(name) == Some(value)).count()
        }
        (Value::Map(a), Value::Map(b)) => {
            a.iter().filter(|&(key, value)| b.get(key) == Some(value)).count()
        }
        (Value::Array(a), Value::Array(b)) => a.iter().zip(b).filter(|(a, b)| a == b).count(),
        _ => 0,
    }
}

//! Checks that an edited text reads back as the value that it is meant to hold. It takes the snapshots
//! of the wanted value and of what the text reads as, and gives a [`Mismatch`] for each difference.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::change::UncertainPaths;
use super::probe::SetProber;
use super::snapshot::{Kind, Snapshot};
use crate::rod::edit::document::Step;

/// A path at which the edited text does not read as the wanted value.
pub struct Mismatch {
    pub path: Vec<Step>,
    pub kind: MismatchKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MismatchKind {
    /// The text reads as having this entry, and the value has none.
    ExtraEntry,
    /// A struct reads as a map or the reverse, or the annotations differ.
    Form,
    /// Any other difference: another scalar or kind, a missing entry, or another number of elements.
    Value,
}

pub struct Verifier<'a> {
    /// Knows which lists of the edited text are sets.
    pub sets: SetProber<'a>,
    /// The ids of the sets and maps whose order differs from one reading to the next.
    pub shuffled: &'a BTreeSet<u64>,
    pub uncertain: &'a UncertainPaths,
    /// The path of the values that are being compared.
    pub path: Vec<Step>,
    pub mismatches: Vec<Mismatch>,
}

impl Verifier<'_> {
    /// Adds each difference between `wanted` and `read` to `mismatches`.
    pub fn compare(&mut self, wanted: &Snapshot, read: &Snapshot) {
        if wanted.hashes.exact == read.hashes.exact {
            return;
        }
        if wanted.scalar != read.scalar
            || !wanted.kind.is_like(read.kind) && wanted.kind != read.kind
        {
            return self.add(MismatchKind::Value);
        }
        if wanted.annotation != read.annotation
            || wanted.kind.has_keys() && wanted.kind != read.kind
        {
            self.add(MismatchKind::Form);
        }
        if wanted.kind.has_keys() {
            self.compare_entries(wanted, read)
        } else {
            self.compare_elements(wanted, read)
        }
    }

    fn add(&mut self, kind: MismatchKind) {
        self.mismatches.push(Mismatch { path: self.path.clone(), kind });
    }

    /// Runs `check` with `step` added to the path.
    fn at(&mut self, step: Step, check: impl FnOnce(&mut Self)) {
        self.path.push(step);
        check(self);
        self.path.pop();
    }

    fn compare_entries(&mut self, wanted: &Snapshot, read: &Snapshot) {
        let mut unmatched = BTreeMap::from_iter(read.items.iter().map(|item| (&item.key, item)));
        for item in &wanted.items {
            match unmatched.remove(&item.key) {
                Some(read) => self.at(item.step(0), |verifier| verifier.compare(item, read)),
                None => self.at(item.step(0), |verifier| verifier.add(MismatchKind::Value)),
            }
        }
        // Inside a struct of which only the changed fields are known, further entries are expected.
        if !(0..=self.path.len())
            .any(|length| self.uncertain.partial.contains(&self.path[..length]))
        {
            unmatched.into_values().for_each(|extra| {
                self.at(extra.step(0), |verifier| verifier.add(MismatchKind::ExtraEntry))
            });
        }
    }

    fn compare_elements(&mut self, wanted: &Snapshot, read: &Snapshot) {
        if wanted.items.len() != read.items.len() {
            return self.add(MismatchKind::Value);
        }
        let [mut wanted_order, mut read_order] =
            [(); 2].map(|()| Vec::from_iter(0..read.items.len()));
        let is_in_order = wanted
            .items
            .iter()
            .zip(&read.items)
            .all(|(wanted, read)| wanted.hashes.content == read.hashes.content);
        if !is_in_order && read.kind == Kind::List && self.are_equal_as_sets(wanted, read) {
            wanted_order.sort_by_key(|&index| wanted.items[index].hashes.content);
            read_order.sort_by_key(|&index| read.items[index].hashes.content);
        }
        for (index, other) in wanted_order.into_iter().zip(read_order) {
            self.at(Step::Index(index), |verifier| {
                verifier.compare(&wanted.items[index], &read.items[other])
            });
        }
    }

    /// Whether two lists that differ in their order are equal as sets.
    fn are_equal_as_sets(&self, wanted: &Snapshot, read: &Snapshot) -> bool {
        wanted.hashes.content == read.hashes.content
            && (self.shuffled.contains(&read.id())
                || self.uncertain.merged.contains(&self.path)
                || self.sets.is_set(read.hashes.place))
    }
}

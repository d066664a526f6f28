//! Matches the items of a new container with those of an old one.
//!
//! Entries are paired by key. Serde gives the elements of a list no identity, so they are paired by content, and
//! only on strong evidence:
//!
//! 1. They are equal.
//! 2. They have the same annotation or the same [name](super::names), which no other element has.
//! 3. They stand between the same neighbours in a list that has kept its length there, and are alike.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::names::name_of;
use super::values::{Kind, hash};
use crate::tree::{Key, Node};

/// The pairs that have been found so far. An item without a partner is called *free*. `by_position`, `by_key`
/// and `by_equality` have to come first, and the other `by_…` methods pair only free items.
#[derive(Clone)]
pub struct Pairing<'a> {
    old: &'a Node,
    new: &'a Node,
    /// For each new item, the index of the old item that it is paired with.
    pub origins: Vec<Option<usize>>,
    /// For each old item, whether it is paired.
    pub is_taken: Vec<bool>,
}

/// Free items of both containers that stand between the same paired neighbours.
pub struct Gap {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl<'a> Pairing<'a> {
    pub fn new(old: &'a Node, new: &'a Node) -> Self {
        Self { old, new, origins: vec![None; new.len()], is_taken: vec![false; old.len()] }
    }

    /// Pairs the items of a container in the text with those that it reads as, as far as their keys and contents
    /// show it.
    pub fn of_text(written: &'a Node, value: &'a Node) -> Self {
        let mut pairing = Self::new(written, value);
        match value.kind() {
            Kind::Tuple => pairing.by_position(),
            Kind::List => {
                pairing.by_equal(|_, item| item.content_hash());
                pairing.by_unique(|item| {
                    name_of(item, false).map(|(key, name)| hash((key, name.content_hash())))
                });
            }
            _ => {
                pairing.by_key();
                // A map with strings as keys reads `404` as `"404"`.
                pairing.by_equal(|key, _| key.map(|key| &key.text));
            }
        }
        pairing
    }

    pub fn pair(&mut self, old: usize, new: usize) {
        (self.origins[new], self.is_taken[old]) = (Some(old), true);
    }

    pub fn unpair(&mut self, new: usize) {
        if let Some(old) = self.origins[new].take() {
            self.is_taken[old] = false;
        }
    }

    /// The index of each paired new item, with that of its old one.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.origins.iter().enumerate().filter_map(|(new, old)| Some((new, (*old)?)))
    }

    pub fn free_old(&self) -> Vec<usize> {
        (0..self.old.len()).filter(|&index| !self.is_taken[index]).collect()
    }

    pub fn free_new(&self) -> Vec<usize> {
        (0..self.new.len()).filter(|&index| self.origins[index].is_none()).collect()
    }

    pub fn by_position(&mut self) {
        self.by_position_if(|_| true);
    }

    fn by_position_if(&mut self, confirms: impl Fn(usize) -> bool) {
        let common = 0..self.old.len().min(self.new.len());
        common.filter(|&index| confirms(index)).for_each(|index| self.pair(index, index));
    }

    pub fn by_key(&mut self) {
        let (old, new) = (self.old, self.new);
        self.by_position_if(|index| old.key(index) == new.key(index));
        self.by_equal(|key, _| key);
    }

    /// Pairs equal elements, then those with the same unique annotation, then those with the same content. The
    /// common start and end of the two lists go first, so that the fewest elements seem to have moved.
    pub fn by_equality(&mut self) {
        let (old, new) = (self.old, self.new);
        let common = old.len().min(new.len());
        let start =
            (0..common).take_while(|&index| old.item(index).is_same(new.item(index))).count();
        self.by_position_if(|index| {
            index < start || old.len() == new.len() && old.item(index).is_same(new.item(index))
        });
        let ends = (1..=common - start).map(|back| (old.len() - back, new.len() - back));
        ends.take_while(|&(a, b)| old.item(a).is_same(new.item(b)))
            .for_each(|(a, b)| self.pair(a, b));
        self.by_equal(|_, item| item.exact_hash());
        self.by_unique(|item| item.annotation().map(hash));
        self.by_equal(|_, item| item.content_hash());
    }

    /// Pairs the free items for which `feature` is equal, in their order.
    pub fn by_equal<K: Ord>(&mut self, feature: impl Fn(Option<&'a Key>, &'a Node) -> K) {
        let free_new = self.free_new();
        let mut waiting = BTreeMap::<_, VecDeque<_>>::new();
        for old in if free_new.is_empty() { Vec::new() } else { self.free_old() } {
            waiting
                .entry(feature(self.old.key(old), self.old.item(old)))
                .or_default()
                .push_back(old);
        }
        for new in free_new {
            let equal = waiting.get_mut(&feature(self.new.key(new), self.new.item(new)));
            if let Some(old) = equal.and_then(VecDeque::pop_front) {
                self.pair(old, new);
            }
        }
    }

    /// Pairs two free items if they have the same `name`, and no other item has it, free or not.
    pub fn by_name(&mut self, name: impl Fn(&Node) -> Option<u64>) {
        if !self.is_taken.contains(&false) || !self.origins.contains(&None) {
            return;
        }
        let mut whole = Self::new(self.old, self.new);
        whole.by_unique(name);
        for (new, old) in whole.pairs() {
            if self.origins[new].is_none() && !self.is_taken[old] {
                self.pair(old, new);
            }
        }
    }

    /// Pairs an old and a new item if they have the same `feature`, and no other free item has it.
    pub fn by_unique(&mut self, feature: impl Fn(&Node) -> Option<u64>) {
        self.by_unique_if(feature, |_, _| true);
    }

    /// Like [`by_unique`](Self::by_unique), but only for the pairs that `confirms` accepts.
    pub fn by_unique_if(
        &mut self,
        feature: impl Fn(&Node) -> Option<u64>,
        confirms: impl Fn(&Node, &Node) -> bool,
    ) {
        let owners = |container: &Node, free: Vec<usize>| {
            let mut owners = BTreeMap::new();
            for (feature, index) in
                free.into_iter().filter_map(|index| Some((feature(container.item(index))?, index)))
            {
                owners.entry(feature).and_modify(|only| *only = None).or_insert(Some(index));
            }
            owners
        };
        let olds = owners(self.old, self.free_old());
        for (feature, new) in owners(self.new, self.free_new()) {
            if let (Some(&Some(old)), Some(new)) = (olds.get(&feature), new) {
                if confirms(self.old.item(old), self.new.item(new)) {
                    self.pair(old, new);
                }
            }
        }
    }

    /// Each gap that has new items, such as `b` and `x` in `[a, b, c]` and `[a, x, c]`.
    pub fn gaps(&self) -> Vec<Gap> {
        let (mut gaps, mut start) = (Vec::new(), 0);
        while start < self.origins.len() {
            let end =
                start + self.origins[start..].iter().take_while(|origin| origin.is_none()).count();
            let old_start =
                self.origins[..start].last().copied().flatten().map_or(0, |above| above + 1);
            let old_end = self.origins.get(end).copied().flatten().unwrap_or(self.old.len());
            if start < end
                && self.is_taken.get(old_start..old_end).is_some_and(|old| !old.contains(&true))
            {
                gaps.push(Gap { old: old_start..old_end, new: start..end });
            }
            start = end + 1;
        }
        gaps
    }

    /// Pairs the items of each gap that is equally long in both lists, if `confirms` accepts their indices.
    pub fn by_neighbours(&mut self, confirms: impl Fn(usize, usize) -> bool) {
        for gap in self.gaps().into_iter().filter(|gap| gap.old.len() == gap.new.len()) {
            let pairs = gap.old.zip(gap.new).filter(|&(old, new)| confirms(old, new));
            pairs.for_each(|(old, new)| self.pair(old, new));
        }
    }
}

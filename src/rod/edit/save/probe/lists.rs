//! The prober's questions about the order of lists and maps.

use alloc::vec::Vec;

use super::{Prober, Site};
use crate::error::Result;
use crate::rod::edit::save::place::{MAX_FIELDS, Place};
use crate::rod::edit::save::values::{Item, hash};
use crate::tree::Node;

/// What a type does to the order of a container's items.
#[derive(Clone, Copy, PartialEq)]
pub enum Ordering {
    /// It keeps the order of the text, as a `Vec` does.
    Kept,
    /// It has an order of its own, as a `BTreeSet` has.
    Sorted,
    /// The order differs from one reading to the next, as that of a `HashSet` does.
    Shuffled,
}

impl Prober<'_> {
    /// `Kept` if nothing shows otherwise. That is the safe answer, since the check at the end then insists on
    /// the exact order.
    pub fn ordering(&self, place: &Place) -> Ordering {
        let ask = |question: &dyn Fn(&Site, &Node) -> Result<Option<bool>>| {
            Ok(self.ask(place, |container| container.len() > 1, question)?.unwrap_or(false))
        };
        let reorders =
            self.remembered(place, "reorders", || ask(&|site, node| self.reorders(site, node)));
        if !reorders.unwrap_or(false) {
            return Ordering::Kept;
        }
        match self.remembered(place, "shuffles", || ask(&|site, node| self.shuffles(site, node))) {
            Ok(true) => Ordering::Shuffled,
            _ => Ordering::Sorted,
        }
    }

    /// Whether the type drops a repeated element, so that a position means nothing.
    pub fn is_set(&self, place: &Place) -> bool {
        let drops_repeat = |site: &Site, list: &Node| {
            let twice = list.cloned_items().take(1).flat_map(|item| [item.clone(), item]);
            Ok(self
                .read_at(site, list.with_items(twice))?
                .map(|read| read.len())
                .filter(|&length| length > 0)
                .map(|length| length == 1))
        };
        let answer = || Ok(self.ask(place, |list| list.len() > 0, drops_repeat)?.unwrap_or(false));
        self.remembered(place, "is a set", answer).unwrap_or(false)
    }

    /// A type keeps the order if it reads the reversed items as the reverse, each time.
    fn reorders(&self, site: &Site, container: &Node) -> Result<Option<bool>> {
        let forward = sample_of(container);
        let backward: Vec<_> = forward.iter().rev().cloned().collect();
        let Some(first) = self.order_of(site, container, &forward)? else { return Ok(None) };
        for _ in 0..readings_for(&first) {
            let order = self.order_of(site, container, &backward)?;
            if order.is_some_and(|order| !order.iter().eq(first.iter().rev())) {
                return Ok(Some(true));
            }
        }
        Ok(Some(false))
    }

    fn shuffles(&self, site: &Site, container: &Node) -> Result<Option<bool>> {
        let items = sample_of(container);
        let Some(first) = self.order_of(site, container, &items)? else { return Ok(None) };
        for _ in 0..readings_for(&first) {
            if self.order_of(site, container, &items)?.is_some_and(|order| order != first) {
                return Ok(Some(true));
            }
        }
        Ok(Some(false))
    }

    /// A hash of each item that `items` read as, if two of them differ.
    fn order_of(&self, site: &Site, container: &Node, items: &[Item]) -> Result<Option<Vec<u64>>> {
        let Some(read) = self.read_at(site, container.with_items(items.iter().cloned()))? else {
            return Ok(None);
        };
        let order: Vec<_> =
            read.items().map(|(key, item)| hash((key, item.content_hash()))).collect();
        Ok(order.windows(2).any(|pair| pair[0] != pair[1]).then_some(order))
    }
}

/// Enough items to show an order. A small object stays whole, since it may have required fields.
fn sample_of(container: &Node) -> Vec<Item> {
    container
        .cloned_items()
        .take(if container.kind().has_keys() { MAX_FIELDS } else { 17 })
        .collect()
}

/// Shuffled items repeat an order of n at most once in 2^(n - 1) readings. This many readings miss a shuffle
/// about once in 2^32.
fn readings_for(order: &[u64]) -> usize {
    32_usize.div_ceil(order.len() - 1)
}

//! The order of an edited container's items.

use alloc::vec::Vec;

use crate::common::sort::{sort_by, sort_by_key};

/// How [`arrange`] orders a container's items.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// The items take the program's order.
    Wanted,
    /// The old items keep their order. A new item goes behind the old one that it follows in the program's order,
    /// or last if no old item comes after it there.
    Old,
    /// The old items keep their order, and the new ones go last.
    OldThenNew,
}

/// Sorts the items of an edited container. `old_index` gives an item's index in the old container, unless it is
/// new.
///
/// The first `wanted` items are those that the program wants, in its order. The others stay although the program
/// does not know them, each behind the old item that it followed.
pub fn arrange<T>(
    items: &mut Vec<T>,
    wanted: usize,
    order: Order,
    old_index: impl Fn(&T) -> Option<usize>,
) {
    let indices = || items[..wanted].iter().map(&old_index);
    if wanted == items.len() && indices().all(|old| old.is_some()) && indices().is_sorted() {
        return;
    }
    let mut kept: Vec<_> =
        indices().enumerate().filter_map(|(position, old)| Some((old?, position))).collect();
    let last_old = kept.last().map(|&(_, position)| position);
    sort_by(&mut kept, Ord::cmp);
    let mut above = None;
    // A rank is a position, and whether the item goes behind the one that has that position.
    let mut rank = |position, old: Option<usize>| {
        above = old.or(above);
        match (order, old) {
            (Order::Wanted, Some(old)) if position >= wanted => {
                let followed = kept[..kept.partition_point(|&(other, _)| other < old)].last();
                (followed.map(|&(_, position)| position), true)
            }
            (Order::Wanted, _) => (Some(position), false),
            (_, Some(_)) => (old, false),
            (Order::Old, None) if Some(position) < last_old => (above, true),
            (Order::Old | Order::OldThenNew, None) => (Some(usize::MAX), false),
        }
    };
    let ranked = items
        .drain(..)
        .enumerate()
        .map(|(position, item)| (rank(position, old_index(&item)), item));
    let mut ranked: Vec<_> = ranked.collect();
    sort_by_key(&mut ranked, |&(rank, _)| rank);
    items.extend(ranked.into_iter().map(|(_, item)| item));
}

//! Works out what a program changed. It compares values only, and knows nothing of the text.
//!
//! It takes three snapshots: what the text reads as (`current`), and the program's value `before` and
//! `after` its change. It gives the [`Change`] that makes the same difference to `current`.
//!
//! For `update`, `before` is `current` itself. For `patch` the two can differ, because the program took
//! a value from a flag or because somebody else has edited the file.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::pairing::{Order, Pairing, are_alike, arrange, have_same_name, name_of};
use super::snapshot::{Kind, Snapshot};
use crate::error::{Result, error};
use crate::rod::Value;
use crate::rod::edit::document::{Step, within};

/// What is to become of one value of `current`.
pub enum Change<'a> {
    Keep,
    /// The value is replaced with this one, as a whole.
    Write(&'a Snapshot),
    /// The program changed a struct or map that `current` lacks. The snapshot has only the changed
    /// entries.
    WritePart(Snapshot),
    /// The container is to have these items, in this order. `after` is what the program has there.
    Items {
        after: &'a Snapshot,
        items: Vec<ItemChange<'a>>,
        order: Order,
    },
}

/// One item that a container is to have.
pub struct ItemChange<'a> {
    /// The index of this item in `current`'s container, or `None` for a new item.
    pub origin: Option<usize>,
    /// The key that the item is to have, or `None` in an array.
    pub key: Option<&'a Value>,
    pub change: Change<'a>,
}

impl<'a> ItemChange<'a> {
    fn keep(container: &'a Snapshot, index: usize) -> Self {
        Self { origin: Some(index), key: container.items[index].key.as_ref(), change: Change::Keep }
    }
}

/// Compares snapshots, with the help of what is known about the type.
pub struct Comparison<'a> {
    /// The ids of the sets and maps whose order differs from one reading to the next.
    pub shuffled: &'a BTreeSet<u64>,
    /// The content hashes of the strings that the type writes in place of those in the text.
    pub substitutes: &'a BTreeSet<u64>,
    /// Whether the lists at a place are sets, in which a position means nothing.
    pub is_set: &'a dyn Fn(u64) -> bool,
    /// Whether a value is a string such as `***`, which the type writes whatever the real one is.
    pub is_mask: &'a dyn Fn(&Snapshot) -> bool,
}

impl Comparison<'_> {
    /// The change that does to `current` what the program did between `before` and `after`. Items that
    /// only `current` has are kept.
    pub fn change<'a>(
        &self,
        current: &'a Snapshot,
        before: &Snapshot,
        after: &'a Snapshot,
    ) -> Result<Change<'a>> {
        if before.hashes.exact == after.hashes.exact {
            return Ok(Change::Keep);
        }
        if !before.kind.is_like(after.kind) {
            return Ok(Change::Write(after));
        }
        if !current.kind.is_like(after.kind) {
            return changed_part(before, after);
        }
        let is_shuffled =
            [current, before, after].iter().any(|value| self.shuffled.contains(&value.id()));
        let has_positions = || !is_shuffled && !(self.is_set)(current.hashes.place);
        let origins = self.origins(before, after, has_positions);
        // For each item of `before`, the index of the same item in `current`.
        let in_current = match core::ptr::eq(current, before) {
            true => (0..before.items.len()).map(Some).collect(),
            false => self.origins(current, before, has_positions),
        };
        // An item of `current` is unclaimed while no item of the program's value is paired with it.
        let mut is_unclaimed = alloc::vec![true; current.items.len()];
        in_current.iter().flatten().for_each(|&index| is_unclaimed[index] = false);

        self.check_moved_masks(before, after, &origins)?;

        let mut wanted = Vec::new();
        let same_additions = self.same_additions(current, after, &is_unclaimed);
        let stable = if is_shuffled {
            self.stable_order(after)
        } else {
            Vec::from_iter(0..after.items.len())
        };
        for index in stable {
            let new = &after.items[index];
            let same_addition = same_additions[index]
                .filter(|_| new.key.is_some() || origins[index].is_none())
                .filter(|&same_addition| core::mem::take(&mut is_unclaimed[same_addition]));
            let origin = origins[index].and_then(|old| in_current[old]).or(same_addition);
            let change = match (origin, origins[index].map(|old| &before.items[old])) {
                (Some(origin), Some(old)) => self.change(&current.items[origin], old, new),
                // The program and somebody else have both added this container. It gets the items of
                // both.
                (Some(origin), None) if new.kind == Kind::List || new.kind.has_keys() => self
                    .change(
                        &current.items[origin],
                        &new.without_items().hashed_at(new.hashes.place),
                        new,
                    ),
                (Some(origin), None) => {
                    self.change(&current.items[origin], &current.items[origin], new)
                }
                (None, Some(old)) if old.key != new.key => Ok(Change::Write(new)),
                // `current` lacks this item and the program has not changed it, so it stays out.
                (None, Some(old)) if old.hashes.content == new.hashes.content => continue,
                (None, Some(old)) if new.key.is_some() => changed_part(old, new),
                (None, Some(_)) => Err(error!(
                    Unsupported,
                    "the text does not have this element, so the change to it cannot be saved"
                )),
                (None, None) => Ok(Change::Write(new)),
            };
            let change = change.map_err(|error| within(error, &[new.step(index)]))?;
            let is_renamed = origins[index].is_none_or(|old| before.items[old].key != new.key);
            let key = origin
                .filter(|_| !is_renamed)
                .map_or(&new.key, |origin| &current.items[origin].key)
                .as_ref();
            wanted.push((origin, ItemChange { origin, key, change }));
        }
        let mut unclaimed = Vec::from_iter(
            (0..current.items.len())
                .filter(|&index| is_unclaimed[index])
                .map(|index| (index, ItemChange::keep(current, index))),
        );
        if after.kind == Kind::Struct && !core::ptr::eq(current, before) {
            let removed = (0..before.items.len()).filter(|old| !origins.contains(&Some(*old)));
            unclaimed.extend(removed.filter_map(|old| {
                self.additions_to_removed_field(current, in_current[old]?, &before.items[old])
            }));
        }
        let order = order_for(before, after, &origins, is_shuffled.then_some(Order::OldThenNew));
        let items = arrange(wanted, unclaimed, order);

        let is_untouched = |(index, item): (usize, &ItemChange)| {
            item.origin == Some(index)
                && matches!(item.change, Change::Keep)
                && item.key == current.items[index].key.as_ref()
        };
        let is_same =
            items.len() == current.items.len() && items.iter().enumerate().all(is_untouched);
        Ok(match is_same && before.annotation == after.annotation && before.kind == after.kind {
            true => Change::Keep,
            false => Change::Items { after, items, order },
        })
    }

    /// Keeps the items that somebody else has added to a list or map whose field is missing from
    /// `after`. A struct may leave out such a field only because the program has emptied it.
    ///
    /// The field is item `index` of `current`, and was `old` in `before`. Returns that index with the
    /// change, or `None` if nothing was added.
    fn additions_to_removed_field<'a>(
        &self,
        current: &'a Snapshot,
        index: usize,
        old: &Snapshot,
    ) -> Option<(usize, ItemChange<'a>)> {
        let field = Some(&current.items[index])
            .filter(|field| matches!(old.kind, Kind::List | Kind::Map) && field.kind == old.kind)?;
        let has_positions = || false;
        let known =
            BTreeSet::from_iter(self.origins(field, old, has_positions).into_iter().flatten());
        let added = (0..field.items.len()).filter(|item| !known.contains(item));
        let items = Vec::from_iter(added.map(|item| ItemChange::keep(field, item)));
        let change = (!items.is_empty()).then_some(Change::Items {
            after: field,
            items,
            order: Order::Old,
        })?;
        Some((index, ItemChange { change, ..ItemChange::keep(current, index) }))
    }

    /// For each item of `after`, the unclaimed item of `current` that has the same key, content or
    /// name. Such a pair arises when the program and somebody else have both added the same item.
    fn same_additions(
        &self,
        current: &Snapshot,
        after: &Snapshot,
        is_unclaimed: &[bool],
    ) -> Vec<Option<usize>> {
        let mut pairing = Pairing::new(&current.items, &after.items, self.substitutes);
        pairing.is_taken = is_unclaimed.iter().map(|is_unclaimed| !is_unclaimed).collect();
        match after.kind {
            _ if !is_unclaimed.contains(&true) => {}
            Kind::List => {
                pairing.by_equal(|item| item.hashes.content);
                pairing.by_name();
            }
            Kind::Struct | Kind::Map => pairing.by_key(),
            Kind::Tuple | Kind::Scalar => {}
        }
        pairing.origins
    }

    /// Fails if an item that holds a mask has taken on the name or content of another item of `before`.
    /// The program may have swapped or copied the two. Their masks look the same, so the text would
    /// then keep the wrong password.
    fn check_moved_masks(
        &self,
        before: &Snapshot,
        after: &Snapshot,
        origins: &[Option<usize>],
    ) -> Result<()> {
        if self.substitutes.is_empty() {
            return Ok(());
        }
        let identity =
            |item: &Snapshot| name_of(item, self.substitutes).unwrap_or(item.hashes.content);
        let known = BTreeSet::from_iter(before.items.iter().map(identity));
        let has_moved = |(index, new): &(usize, &Snapshot)| {
            origins[*index].is_some_and(|old| identity(&before.items[old]) != identity(new))
                && known.contains(&identity(new))
                && self.holds_mask(new)
        };
        let Some((index, item)) = after.items.iter().enumerate().find(has_moved) else {
            return Ok(());
        };
        let error = error!(
            Unsupported,
            "this value has a masked string and may have been moved here, so it cannot be saved"
        );
        Err(within(error.with_hint("make this change with `Document`"), &[item.step(index)]))
    }

    fn holds_mask(&self, value: &Snapshot) -> bool {
        (self.is_mask)(value) || value.items.iter().any(|item| self.holds_mask(item))
    }

    /// The indices of a shuffled container's items, in an order that is the same on every run.
    fn stable_order(&self, container: &Snapshot) -> Vec<usize> {
        container.in_stable_order(&BTreeSet::from([container.id()]))
    }

    /// For each item of `new`, the index of the item of `old` that it comes from, or `None` if it was
    /// added. `has_positions` tells whether an element's position is evidence, which in a set it is
    /// not.
    fn origins(
        &self,
        old: &Snapshot,
        new: &Snapshot,
        has_positions: impl Fn() -> bool,
    ) -> Vec<Option<usize>> {
        let mut pairing = Pairing::new(&old.items, &new.items, self.substitutes);
        match new.kind {
            Kind::Tuple => pairing.by_position(),
            Kind::List => {
                pairing.by_equality();
                pairing.by_name();
                // An element with another name and a mask may be a new one, since all masks look the
                // same.
                let may_be_another = |old: &Snapshot, new: &Snapshot| {
                    !have_same_name(old, new) && self.holds_mask(new)
                };
                pairing.by_neighbours(|old, new| {
                    are_alike(old, new, self.is_mask)
                        && has_positions()
                        && !may_be_another(old, new)
                });
            }
            Kind::Map => {
                pairing.by_key();
                // A value that has gone from one key to another is taken as a renamed entry. A null or
                // a bool is too common to show that.
                let is_distinctive = |item: &Snapshot| {
                    item.kind != Kind::Scalar
                        || !matches!(item.scalar, Value::Null | Value::Bool(_))
                };
                pairing.by_unique(|item| is_distinctive(item).then_some(item.hashes.content));
                pairing.by_unique(|item| name_of(item, self.substitutes));
            }
            _ => pairing.by_key(),
        }
        pairing.origins
    }
}

/// The order of a container's items: the program's if it has moved any, and otherwise the text's.
fn order_for(
    before: &Snapshot,
    after: &Snapshot,
    origins: &[Option<usize>],
    forced: Option<Order>,
) -> Order {
    // A renamed entry has not moved, wherever its new key sorts.
    let is_in_place = |(index, old): (usize, &Option<usize>)| {
        old.filter(|&old| before.items[old].key == after.items[index].key)
    };
    let has_moved = !origins.iter().enumerate().filter_map(is_in_place).is_sorted();
    match forced {
        Some(order) => order,
        None if has_moved => Order::Wanted,
        None if after.kind == Kind::Struct => Order::OldThenNew,
        None => Order::Old,
    }
}

/// The change to a value that `current` lacks, because the program had it from a flag or the like. Of a
/// struct or map, only the changed entries are written.
fn changed_part<'a>(before: &Snapshot, after: &'a Snapshot) -> Result<Change<'a>> {
    if before.kind.has_keys() && after.kind.has_keys() {
        return Ok(Change::WritePart(difference(before, after)));
    }
    Ok(Change::Write(after))
}

/// `after` without the entries that are the same in `before`. Nested structs and maps are reduced
/// likewise.
pub fn difference(before: &Snapshot, after: &Snapshot) -> Snapshot {
    let old = BTreeMap::from_iter(before.items.iter().map(|item| (&item.key, item)));
    let changed = after.items.iter().filter_map(|item| match old.get(&item.key) {
        Some(old) if old.hashes.exact == item.hashes.exact => None,
        Some(old) if old.kind.has_keys() && item.kind.has_keys() => Some(difference(old, item))
            .filter(|part| !part.items.is_empty() || old.hashes.content != item.hashes.content),
        _ => Some(item.clone()),
    });
    Snapshot { items: changed.collect(), ..after.without_items() }
}

impl Change<'_> {
    /// The value that `current` becomes through this change. Its hashes are not up to date.
    ///
    /// `path` leads to `current`. The paths at which the result is not known in full are added to
    /// `uncertain`.
    pub fn result(
        &self,
        current: Option<&Snapshot>,
        path: &mut Vec<Step>,
        uncertain: &mut UncertainPaths,
    ) -> Snapshot {
        match (self, current) {
            (Self::Keep, current) => current.cloned().unwrap_or_default(),
            (Self::Write(value), _) => (*value).clone(),
            (Self::WritePart(part), _) => {
                uncertain.partial.insert(path.clone());
                part.clone()
            }
            (Self::Items { after, items, .. }, current) => {
                if items.len() != after.items.len() {
                    uncertain.merged.insert(path.clone());
                }
                let item = |(index, item): (usize, &ItemChange)| {
                    let key = item.key.cloned();
                    path.push(Snapshot { key: key.clone(), ..Snapshot::default() }.step(index));
                    let old =
                        current.zip(item.origin).map(|(current, origin)| &current.items[origin]);
                    let value = Snapshot { key, ..item.change.result(old, path, uncertain) };
                    path.pop();
                    value
                };
                Snapshot {
                    items: items.iter().enumerate().map(item).collect(),
                    ..after.without_items()
                }
            }
        }
    }
}

/// The paths at which the result of a patch is not known in full, so that the check has to allow for
/// more.
#[derive(Default)]
pub struct UncertainPaths {
    /// Structs of which only the changed fields are known.
    pub partial: BTreeSet<Vec<Step>>,
    /// Containers that have another number of items than the program's own, as when the text adds some.
    /// A set may put the merged items in any order.
    pub merged: BTreeSet<Vec<Step>>,
}

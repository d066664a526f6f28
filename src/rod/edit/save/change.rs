//! Works out what a program changed. It compares values only, and knows nothing of the text.
//!
//! It takes three snapshots: what the text reads as (`current`), and the program's value `before` and
//! `after`. It gives the [`Change`] that makes the same difference to `current`.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::pairing::{Order, Pairing, are_alike, arrange, have_same_name, name_of};
use super::snapshot::{Kind, Snapshot};
use crate::error::{Result, error};
use crate::rod::Value;
use crate::rod::edit::document::{Step, within};

pub enum Change<'a> {
    Keep,
    Write(&'a Snapshot),
    /// A struct that `current` lacks, although the program had one. Only the fields that it changed are here.
    WritePart(Snapshot),
    /// The container is to have these items, in this order. `after` is what the program has there.
    Items {
        after: &'a Snapshot,
        items: Vec<ItemChange<'a>>,
        order: Order,
    },
}

pub struct ItemChange<'a> {
    /// The item of `current` that it is, if any.
    pub origin: Option<usize>,
    pub key: Option<&'a Value>,
    pub change: Change<'a>,
}

impl<'a> ItemChange<'a> {
    fn keep(container: &'a Snapshot, index: usize) -> Self {
        Self { origin: Some(index), key: container.items[index].key.as_ref(), change: Change::Keep }
    }
}

pub struct Comparison<'a> {
    /// The ids of the sets and maps whose order is chance.
    pub shuffled: &'a BTreeSet<u64>,
    /// The strings that the type writes in place of others.
    pub stand_ins: &'a BTreeSet<u64>,
    /// Whether the lists at a place are sets, in which a position means nothing.
    pub is_set: &'a dyn Fn(u64) -> bool,
    /// Whether a value is a string such as `***`, which the type writes whatever the real one is.
    pub is_mask: &'a dyn Fn(&Snapshot) -> bool,
}

impl Comparison<'_> {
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
        // Where `current` has each item of `before`.
        let places = match core::ptr::eq(current, before) {
            true => (0..before.items.len()).map(Some).collect(),
            false => self.origins(current, before, has_positions),
        };
        let mut is_bystander = alloc::vec![true; current.items.len()];
        places.iter().flatten().for_each(|&place| is_bystander[place] = false);

        self.check_moved_masks(before, after, &origins)?;

        let mut wanted = Vec::new();
        let namesakes = self.namesakes(current, after, &is_bystander);
        let stable = if is_shuffled {
            self.stable_order(after)
        } else {
            Vec::from_iter(0..after.items.len())
        };
        for index in stable {
            let new = &after.items[index];
            let namesake = namesakes[index]
                .filter(|_| new.key.is_some() || origins[index].is_none())
                .filter(|&namesake| core::mem::take(&mut is_bystander[namesake]));
            let origin = origins[index].and_then(|old| places[old]).or(namesake);
            let change = match (origin, origins[index].map(|old| &before.items[old])) {
                (Some(origin), Some(old)) => self.change(&current.items[origin], old, new),
                // Both have added a container, so it gets the items of both.
                (Some(origin), None) if new.kind == Kind::List || new.kind.has_keys() => self
                    .change(&current.items[origin], &new.shell().hashed_at(new.hashes.place), new),
                (Some(origin), None) => {
                    self.change(&current.items[origin], &current.items[origin], new)
                }
                (None, Some(old)) if old.key != new.key => Ok(Change::Write(new)),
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
        let mut bystanders = Vec::from_iter(
            (0..current.items.len())
                .filter(|&index| is_bystander[index])
                .map(|index| (index, ItemChange::keep(current, index))),
        );
        if after.kind == Kind::Struct && !core::ptr::eq(current, before) {
            let removed = (0..before.items.len()).filter(|old| !origins.contains(&Some(*old)));
            bystanders.extend(
                removed.filter_map(|old| self.remainder(current, places[old]?, &before.items[old])),
            );
        }
        let order = order_for(before, after, &origins, is_shuffled.then_some(Order::OldThenNew));
        let items = arrange(wanted, bystanders, order);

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

    /// A struct may leave out a list or map that the program has emptied. What somebody else has added
    /// to it stays. It was `old`, and is the field number `index` of `current`.
    fn remainder<'a>(
        &self,
        current: &'a Snapshot,
        index: usize,
        old: &Snapshot,
    ) -> Option<(usize, ItemChange<'a>)> {
        let field = Some(&current.items[index])
            .filter(|field| matches!(old.kind, Kind::List | Kind::Map) && field.kind == old.kind)?;
        let known = BTreeSet::from_iter(self.origins(field, old, || false).into_iter().flatten());
        let added = (0..field.items.len()).filter(|item| !known.contains(item));
        let items = Vec::from_iter(added.map(|item| ItemChange::keep(field, item)));
        let change = (!items.is_empty()).then_some(Change::Items {
            after: field,
            items,
            order: Order::Old,
        })?;
        Some((index, ItemChange { change, ..ItemChange::keep(current, index) }))
    }

    /// For each item of `after`, the same one that somebody else has added to the text.
    fn namesakes(
        &self,
        current: &Snapshot,
        after: &Snapshot,
        is_bystander: &[bool],
    ) -> Vec<Option<usize>> {
        let mut pairing = Pairing::new(&current.items, &after.items, self.stand_ins);
        pairing.is_taken = is_bystander.iter().map(|is_bystander| !is_bystander).collect();
        match after.kind {
            _ if !is_bystander.contains(&true) => {}
            Kind::List => {
                pairing.by_equal(|item| item.hashes.content);
                pairing.by_name();
            }
            Kind::Struct | Kind::Map => pairing.by_key(),
            Kind::Tuple | Kind::Scalar => {}
        }
        pairing.origins
    }

    /// Refuses an item with a mask that has become like one of its neighbours. The program may have
    /// swapped or copied them, and the text would then keep the wrong password.
    fn check_moved_masks(
        &self,
        before: &Snapshot,
        after: &Snapshot,
        origins: &[Option<usize>],
    ) -> Result<()> {
        if self.stand_ins.is_empty() {
            return Ok(());
        }
        let identity =
            |item: &Snapshot| name_of(item, self.stand_ins).unwrap_or(item.hashes.content);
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

    fn stable_order(&self, container: &Snapshot) -> Vec<usize> {
        container.in_stable_order(&BTreeSet::from([container.id()]))
    }

    /// For each item of `new`, the item of `old` that it is.
    fn origins(
        &self,
        old: &Snapshot,
        new: &Snapshot,
        has_positions: impl Fn() -> bool,
    ) -> Vec<Option<usize>> {
        let mut pairing = Pairing::new(&old.items, &new.items, self.stand_ins);
        match new.kind {
            Kind::Tuple => pairing.by_position(),
            Kind::List => {
                pairing.by_equality();
                pairing.by_name();
                // Under another name, it may be a new element whose password only looks the same.
                let may_be_another = |old: &Snapshot, new: &Snapshot| {
                    !have_same_name(old, new) && self.holds_mask(new)
                };
                pairing.by_place(|old, new| {
                    are_alike(old, new, self.is_mask)
                        && has_positions()
                        && !may_be_another(old, new)
                });
            }
            Kind::Map => {
                pairing.by_key();
                // A value that has gone from one key to another was renamed, unless it says too little.
                let is_telling = |item: &Snapshot| {
                    item.kind != Kind::Scalar
                        || !matches!(item.scalar, Value::Null | Value::Bool(_))
                };
                pairing.by_unique(|item| is_telling(item).then_some(item.hashes.content));
                pairing.by_unique(|item| name_of(item, self.stand_ins));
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

/// The change to a value that the text does not have, because it came from somewhere else.
fn changed_part<'a>(before: &Snapshot, after: &'a Snapshot) -> Result<Change<'a>> {
    if before.kind.has_keys() && after.kind.has_keys() {
        return Ok(Change::WritePart(difference(before, after)));
    }
    Ok(Change::Write(after))
}

/// `after` without the entries that `before` has too.
pub fn difference(before: &Snapshot, after: &Snapshot) -> Snapshot {
    let old = BTreeMap::from_iter(before.items.iter().map(|item| (&item.key, item)));
    let changed = after.items.iter().filter_map(|item| match old.get(&item.key) {
        Some(old) if old.hashes.exact == item.hashes.exact => None,
        Some(old) if old.kind.has_keys() && item.kind.has_keys() => Some(difference(old, item))
            .filter(|part| !part.items.is_empty() || old.hashes.content != item.hashes.content),
        _ => Some(item.clone()),
    });
    Snapshot { items: changed.collect(), ..after.shell() }
}

impl Change<'_> {
    /// What `current` is after this change. The places where that is not known in full go into `open`.
    pub fn result(
        &self,
        current: Option<&Snapshot>,
        path: &mut Vec<Step>,
        open: &mut OpenEnds,
    ) -> Snapshot {
        match (self, current) {
            (Self::Keep, current) => current.cloned().unwrap_or_default(),
            (Self::Write(value), _) => (*value).clone(),
            (Self::WritePart(part), _) => {
                open.partial.insert(path.clone());
                part.clone()
            }
            (Self::Items { after, items, .. }, current) => {
                if items.len() != after.items.len() {
                    open.merged.insert(path.clone());
                }
                let item = |(index, item): (usize, &ItemChange)| {
                    let key = item.key.cloned();
                    path.push(Snapshot { key: key.clone(), ..Snapshot::default() }.step(index));
                    let old =
                        current.zip(item.origin).map(|(current, origin)| &current.items[origin]);
                    let value = Snapshot { key, ..item.change.result(old, path, open) };
                    path.pop();
                    value
                };
                Snapshot { items: items.iter().enumerate().map(item).collect(), ..after.shell() }
            }
        }
    }
}

/// The places at which the result of a patch is not known in full.
#[derive(Default)]
pub struct OpenEnds {
    /// Structs of which only the changed fields are known.
    pub partial: BTreeSet<Vec<Step>>,
    /// Containers that have items from both the text and the program, so that a set may sort them anew.
    pub merged: BTreeSet<Vec<Step>>,
}

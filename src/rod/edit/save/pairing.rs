//! Tells which element of a new list is which of the old one. Serde gives an element no identity, so
//! this goes by content, and pairs two elements only on strong evidence:
//!
//! 1. They are equal.
//! 2. They have the same annotation or the same name, which no other element has.
//! 3. They stand between the same neighbours in a list that has kept its length there, and are alike.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;

use super::snapshot::{Kind, Snapshot, hash};
use crate::rod::Value;
use crate::rod::edit::document::key_in_path;

/// The fields that say which thing an element is, best first.
const NAMING_FIELDS: [&str; 12] = [
    "id", "uuid", "name", "key", "title", "label", "user", "host", "url", "address", "addr", "path",
];

/// The fields that only say what kind of thing it is.
const TAG_FIELDS: [&str; 4] = ["type", "kind", "tag", "t"];

pub struct Pairing<'a> {
    old: &'a [Snapshot],
    new: &'a [Snapshot],
    /// For each new item, the old one that it is.
    pub origins: Vec<Option<usize>>,
    pub is_taken: Vec<bool>,
    /// The strings that the type writes in place of others, such as `***`. They are no evidence.
    stand_ins: &'a BTreeSet<u64>,
}

impl<'a> Pairing<'a> {
    pub fn new(old: &'a [Snapshot], new: &'a [Snapshot], stand_ins: &'a BTreeSet<u64>) -> Self {
        Self {
            old,
            new,
            origins: alloc::vec![None; new.len()],
            is_taken: alloc::vec![false; old.len()],
            stand_ins,
        }
    }

    pub fn pair(&mut self, old: usize, new: usize) {
        (self.origins[new], self.is_taken[old]) = (Some(old), true);
    }

    pub fn free_old(&self) -> Vec<usize> {
        (0..self.old.len()).filter(|&index| !self.is_taken[index]).collect()
    }

    pub fn free_new(&self) -> Vec<usize> {
        (0..self.new.len()).filter(|&index| self.origins[index].is_none()).collect()
    }

    pub fn by_position(&mut self) {
        (0..self.old.len().min(self.new.len())).for_each(|index| self.pair(index, index));
    }

    pub fn by_key(&mut self) {
        self.by_equal(|item| &item.key);
    }

    /// Pairs equal elements. Those at the two ends go first, so that the fewest seem to have moved.
    pub fn by_equality(&mut self) {
        let is_same = |(old, new): &(&Snapshot, &Snapshot)| old.hashes.exact == new.hashes.exact;
        let start = self.old.iter().zip(self.new).take_while(is_same).count();
        let end = self.old[start..]
            .iter()
            .rev()
            .zip(self.new[start..].iter().rev())
            .take_while(is_same)
            .count();
        (0..start).for_each(|index| self.pair(index, index));
        (1..=end).for_each(|back| self.pair(self.old.len() - back, self.new.len() - back));
        self.by_equal(|item| item.hashes.exact);
        self.by_unique(|item| item.annotation.as_ref().map(hash));
        self.by_equal(|item| item.hashes.content);
    }

    /// Pairs the free items for which `feature` is equal, in their order.
    pub fn by_equal<K: Ord>(&mut self, feature: impl Fn(&'a Snapshot) -> K) {
        let mut waiting = BTreeMap::<_, VecDeque<_>>::new();
        for old in self.free_old() {
            waiting.entry(feature(&self.old[old])).or_default().push_back(old);
        }
        for new in self.free_new() {
            if let Some(old) =
                waiting.get_mut(&feature(&self.new[new])).and_then(VecDeque::pop_front)
            {
                self.pair(old, new);
            }
        }
    }

    /// Pairs two free items if they are the only free ones with their `feature`.
    pub fn by_unique(&mut self, feature: impl Fn(&Snapshot) -> Option<u64>) {
        self.by_unique_if(feature, |_, _| true);
    }

    fn by_unique_if(
        &mut self,
        feature: impl Fn(&Snapshot) -> Option<u64>,
        confirms: impl Fn(&Snapshot, &Snapshot) -> bool,
    ) {
        let mut owners = BTreeMap::<_, [Vec<usize>; 2]>::new();
        for (side, (items, free)) in
            [(self.old, self.free_old()), (self.new, self.free_new())].into_iter().enumerate()
        {
            for (feature, index) in
                free.into_iter().filter_map(|index| Some((feature(&items[index])?, index)))
            {
                owners.entry(feature).or_default()[side].push(index);
            }
        }
        for [old, new] in owners.into_values() {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                if confirms(&self.old[old], &self.new[new]) {
                    self.pair(old, new);
                }
            }
        }
    }

    /// Pairs elements by a field such as `name`. Without one, their first string has to do, if they are alike too.
    pub fn by_name(&mut self) {
        let stand_ins = self.stand_ins;
        self.by_unique(|item| name_of(item, stand_ins));
        let unnamed = |item: &Snapshot| {
            evidence(first_field(item).filter(|_| naming_field(item).is_none())?, stand_ins)
        };
        let is_stand_in = |value: &Snapshot| stand_ins.contains(&value.hashes.content);
        self.by_unique_if(unnamed, |old, new| are_alike(old, new, &is_stand_in));
    }

    /// Pairs the free items that stand between the same neighbours, if they are as many on both sides
    /// and `confirms` it.
    pub fn by_place(&mut self, confirms: impl Fn(&Snapshot, &Snapshot) -> bool) {
        let mut new = 0;
        while new < self.new.len() {
            let end = (new..self.new.len())
                .find(|&index| self.origins[index].is_some())
                .unwrap_or(self.new.len());
            let old = new
                .checked_sub(1)
                .and_then(|before| self.origins[before])
                .map_or(0, |before| before + 1);
            let old_end = self.origins.get(end).copied().flatten().unwrap_or(self.old.len());
            if old_end == old + (end - new) && !self.is_taken[old..old_end].contains(&true) {
                for (old, new) in (old..old_end).zip(new..end) {
                    if confirms(&self.old[old], &self.new[new]) {
                        self.pair(old, new);
                    }
                }
            }
            new = end + 1;
        }
    }
}

/// Pairs the items of a container in the text (`written`) with those that it reads as, as far as their
/// keys and contents show it.
pub fn by_content<'a>(
    written: &'a Snapshot,
    value: &'a Snapshot,
    none: &'a BTreeSet<u64>,
) -> Pairing<'a> {
    let mut pairing = Pairing::new(&written.items, &value.items, none);
    match value.kind {
        Kind::Tuple => pairing.by_position(),
        Kind::List => {
            pairing.by_equal(|item| item.hashes.content);
            pairing.by_name();
        }
        _ => {
            pairing.by_key();
            // A map with strings as keys reads `404` as `"404"`.
            pairing.by_equal(|item| item.key.as_ref().map(key_in_path));
        }
    }
    pairing
}

/// The hash of a field with its value, unless the type writes that value in place of another.
fn evidence(field: &Snapshot, stand_ins: &BTreeSet<u64>) -> Option<u64> {
    (!stand_ins.contains(&field.hashes.content)).then(|| hash((&field.key, &field.scalar)))
}

/// The hash of the field that says which thing `item` is, if it has one.
pub fn name_of(item: &Snapshot, stand_ins: &BTreeSet<u64>) -> Option<u64> {
    evidence(naming_field(item)?, stand_ins)
}

/// Whether two elements agree in the field that names them, or else in their first string.
pub fn have_same_name(old: &Snapshot, new: &Snapshot) -> bool {
    let [old, new] =
        [old, new].map(|item| naming_field(item).or(first_field(item)).map(|field| &field.scalar));
    old == new
}

/// The struct that an element is, or that its variant holds.
fn fields_of(mut item: &Snapshot) -> &Snapshot {
    while let (Kind::Struct, [only]) = (item.kind, &item.items[..]) {
        if only.kind == Kind::Scalar {
            break;
        }
        item = only;
    }
    item
}

fn is_named(field: &Snapshot, name: &str) -> bool {
    matches!(&field.key, Some(Value::String(key)) if key.eq_ignore_ascii_case(name))
}

fn naming_field(item: &Snapshot) -> Option<&Snapshot> {
    let scalars = || fields_of(item).items.iter().filter(|field| field.scalar != Value::Null);
    NAMING_FIELDS.iter().find_map(|name| scalars().find(|field| is_named(field, name)))
}

fn first_field(item: &Snapshot) -> Option<&Snapshot> {
    let item =
        Some(fields_of(item)).filter(|item| matches!(item.kind, Kind::Struct | Kind::Tuple))?;
    let fields = || {
        item.items.iter().filter(|field| {
            field.scalar != Value::Null && !TAG_FIELDS.iter().any(|tag| is_named(field, tag))
        })
    };
    fields().find(|field| field.text().is_some()).or(fields().next())
}

/// Whether `new` may be `old` after a change: both are scalars, or half of what they hold is the same.
/// A mask does not count. Between two different names, nor does a null, `false`, 0 or empty string,
/// which is likely a default.
pub fn are_alike(old: &Snapshot, new: &Snapshot, is_mask: &dyn Fn(&Snapshot) -> bool) -> bool {
    let has_new_name = naming_field(old).is_some() && !have_same_name(old, new);
    let is_blank = |value: &Snapshot| {
        matches!(value.scalar, Value::Null | Value::Bool(false))
            || value.scalar == 0.into()
            || value.text() == Some("")
    };
    let scalars = |item: &Snapshot| {
        let mut scalars = BTreeSet::new();
        item.each(&mut |value| {
            if value.kind == Kind::Scalar && !(has_new_name && is_blank(value)) && !is_mask(value) {
                scalars.insert(hash((&value.key, &value.scalar)));
            }
        });
        scalars
    };
    if old.kind == Kind::Scalar || new.kind == Kind::Scalar {
        return old.kind == new.kind;
    }
    let (old, new) = (scalars(old), scalars(new));
    2 * old.intersection(&new).count() >= old.len().min(new.len())
}

/// Puts the items of a container in order. `wanted` are the old items that stay, by their indices,
/// and the new ones. Each of the `bystanders`, which are old items too, stays behind the one that it
/// followed.
pub fn arrange<T>(
    wanted: Vec<(Option<usize>, T)>,
    bystanders: Vec<(usize, T)>,
    order: Order,
) -> Vec<T> {
    let mut kept = Vec::from_iter(
        wanted.iter().enumerate().filter_map(|(position, (old, _))| Some(((*old)?, position))),
    );
    kept.sort_unstable();
    let (mut above, last_old) = (None, wanted.iter().rposition(|(old, _)| old.is_some()));
    let mut ranked =
        Vec::from_iter(wanted.into_iter().enumerate().map(|(position, (old, item))| {
            above = old.or(above);
            let rank = match (order, old) {
                (Order::Wanted, _) => (Some(position), 0),
                (_, Some(_)) => (old, 0),
                (Order::Old, None) if Some(position) < last_old => (above, 1),
                (Order::Old | Order::OldThenNew, None) => (Some(usize::MAX), 0),
            };
            (rank, item)
        }));
    ranked.extend(bystanders.into_iter().map(|(old, item)| {
        match order {
            Order::Wanted => (
                (
                    kept[..kept.partition_point(|&(other, _)| other < old)]
                        .last()
                        .map(|&(_, position)| position),
                    1,
                ),
                item,
            ),
            _ => ((Some(old), 0), item),
        }
    }));
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, item)| item).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// The items go as they are wanted.
    Wanted,
    /// The old items keep their order. A new one goes behind the item that it is wanted behind, or last
    /// if no old one is wanted behind it.
    Old,
    /// The old items keep their order, and the new ones go last.
    OldThenNew,
}

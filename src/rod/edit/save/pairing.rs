//! Matches the items of a new container with those of an old one. It takes the two lists of items, and
//! gives the index of the old item for each new one. [`arrange`] then puts the items of the result in
//! order.
//!
//! Entries are paired by key. Serde gives the elements of a list no identity, so they are paired by
//! content, and only on strong evidence:
//!
//! 1. They are equal.
//! 2. They have the same annotation or the same name, which no other element has.
//! 3. They stand between the same neighbours in a list that has kept its length there, and are alike.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;

use super::snapshot::{Kind, Snapshot, hash};
use crate::rod::Value;
use crate::rod::edit::document::key_in_path;

/// The fields that identify an element, best first. The value of such a field is the element's name.
const NAMING_FIELDS: [&str; 12] = [
    "id", "uuid", "name", "key", "title", "label", "user", "host", "url", "address", "addr", "path",
];

/// The fields that hold an enum's tag. Many elements share a tag, so it identifies none of them.
const TAG_FIELDS: [&str; 4] = ["type", "kind", "tag", "t"];

/// The pairs that have been found so far. An item without a partner is called free. `by_position` and
/// `by_equality` have to come first, and the other `by_…` methods pair only free items.
pub struct Pairing<'a> {
    old: &'a [Snapshot],
    new: &'a [Snapshot],
    /// For each new item, the index of the old item that it is paired with.
    pub origins: Vec<Option<usize>>,
    /// For each old item, whether it is paired.
    pub is_taken: Vec<bool>,
    /// The content hashes of the strings that the type writes in place of others, such as `***`. Two
    /// items that share such a string need not be the same item.
    substitutes: &'a BTreeSet<u64>,
}

impl<'a> Pairing<'a> {
    pub fn new(old: &'a [Snapshot], new: &'a [Snapshot], substitutes: &'a BTreeSet<u64>) -> Self {
        Self {
            old,
            new,
            origins: alloc::vec![None; new.len()],
            is_taken: alloc::vec![false; old.len()],
            substitutes,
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

    /// Pairs equal elements, then those with the same unique annotation, then those with the same
    /// content. The common start and end of the two lists go first, so that the fewest elements seem to
    /// have moved.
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

    /// Pairs an old and a new item if they have the same `feature`, and no other free item has it.
    pub fn by_unique(&mut self, feature: impl Fn(&Snapshot) -> Option<u64>) {
        self.by_unique_if(feature, |_, _| true);
    }

    /// Like [`by_unique`](Self::by_unique), but only for the pairs that `confirms` accepts.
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

    /// Pairs elements by a field such as `name`. Elements that have no such field are paired by their
    /// [`first_field`], if they are alike too.
    pub fn by_name(&mut self) {
        let substitutes = self.substitutes;
        self.by_unique(|item| name_of(item, substitutes));
        let unnamed = |item: &Snapshot| {
            field_hash(first_field(item).filter(|_| naming_field(item).is_none())?, substitutes)
        };
        let is_substitute = |value: &Snapshot| substitutes.contains(&value.hashes.content);
        self.by_unique_if(unnamed, |old, new| are_alike(old, new, &is_substitute));
    }

    /// Pairs the free items that stand between the same paired neighbours, such as `b` and `x` in
    /// `[a, b, c]` and `[a, x, c]`. The gap must be equally long in both lists, and `confirms` must
    /// accept the pair.
    pub fn by_neighbours(&mut self, confirms: impl Fn(&Snapshot, &Snapshot) -> bool) {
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

/// Pairs the items of a container in the text (`written`) with those that it reads as (`value`), as far
/// as their keys and contents show it. `no_substitutes` is an empty set for the pairing to borrow.
pub fn by_content<'a>(
    written: &'a Snapshot,
    value: &'a Snapshot,
    no_substitutes: &'a BTreeSet<u64>,
) -> Pairing<'a> {
    let mut pairing = Pairing::new(&written.items, &value.items, no_substitutes);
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

/// A hash of a field's key and scalar, or `None` if the scalar is a substitute and so identifies
/// nothing.
fn field_hash(field: &Snapshot, substitutes: &BTreeSet<u64>) -> Option<u64> {
    (!substitutes.contains(&field.hashes.content)).then(|| hash((&field.key, &field.scalar)))
}

/// A hash of the field that identifies `item`. It is `None` if there is none, or if it holds a
/// substitute.
pub fn name_of(item: &Snapshot, substitutes: &BTreeSet<u64>) -> Option<u64> {
    field_hash(naming_field(item)?, substitutes)
}

/// Whether two elements agree in the field that names them, or else in their first string.
pub fn have_same_name(old: &Snapshot, new: &Snapshot) -> bool {
    let [old, new] =
        [old, new].map(|item| naming_field(item).or(first_field(item)).map(|field| &field.scalar));
    old == new
}

/// The value that has an element's fields. A struct whose only field is a container is looked through,
/// so the variant `{Tcp: {port: 80}}` gives `{port: 80}`.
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

/// The best of the [`NAMING_FIELDS`] that `item` has with a scalar other than null.
fn naming_field(item: &Snapshot) -> Option<&Snapshot> {
    let scalars = || fields_of(item).items.iter().filter(|field| field.scalar != Value::Null);
    NAMING_FIELDS.iter().find_map(|name| scalars().find(|field| is_named(field, name)))
}

/// The first string in a struct or tuple, or else its first other scalar. Nulls and tags do not count.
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

/// Whether `new` may be `old` after a change. Two scalars always may. Two containers must share at
/// least half of the scalars of the one that has fewer.
///
/// Masks are not counted. If the two have different names, then neither are null, `false`, 0 and the
/// empty string, which are likely to be defaults.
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

/// Puts the items of an edited container in order.
///
/// `wanted` has the items that the program wants, in its order, each with its old index unless it is
/// new. `unclaimed` has the old items that stay although the program does not know them, each with its
/// old index. Each of those stays behind the old item that it followed.
pub fn arrange<T>(
    wanted: Vec<(Option<usize>, T)>,
    unclaimed: Vec<(usize, T)>,
    order: Order,
) -> Vec<T> {
    // The old index and the wanted position of each old item in `wanted`, sorted by old index.
    let mut kept = Vec::from_iter(
        wanted.iter().enumerate().filter_map(|(position, (old, _))| Some(((*old)?, position))),
    );
    kept.sort_unstable();
    let (mut above, last_old) = (None, wanted.iter().rposition(|(old, _)| old.is_some()));
    // Each item gets a rank to sort by: a position, and then 0 for the item at that position or 1 for
    // an item that goes behind it.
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
    ranked.extend(unclaimed.into_iter().map(|(old, item)| {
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

/// How [`arrange`] orders a container's items.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// The items take the program's order.
    Wanted,
    /// The old items keep their order. A new item goes behind the old one that it follows in the
    /// program's order, or last if no old item comes after it there.
    Old,
    /// The old items keep their order, and the new ones go last.
    OldThenNew,
}

//! Step 2: a three-way merge. It compares values only, and gives the [`Change`] to make to the text's value.
//!
//! *Our* change leads from `before` to `after`. *Theirs* leads from `before` to `current`, which is what the text
//! reads as now. For `update` those two are the same. For `patch` they differ if somebody else has edited the file,
//! or if the program took a value from a flag.

mod identity;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ptr;

use self::identity::Identities;
use super::change::{Change, ItemChange, Items, difference};
use super::order::{Order, arrange};
use super::place::Place;
use super::probe::{Ordering, Prober};
use super::values::Kind;
use crate::error::{Error, Result, error};
use crate::tree::Node;

/// The three versions of one value.
#[derive(Clone, Copy)]
pub struct Sides<'s, 'a> {
    pub before: &'s Node,
    pub current: &'s Node,
    pub after: &'a Node,
}

impl Sides<'_, '_> {
    fn has_their_change(&self) -> bool {
        !ptr::eq(self.before, self.current) && !self.before.has_content_of(self.current)
    }
}

pub fn merge<'a>(sides: Sides<'_, 'a>, prober: &Prober) -> Result<Change<'a>> {
    Merger { prober, place: Place::default() }.merge(sides)
}

struct Merger<'p> {
    prober: &'p Prober<'p>,
    /// The place in `after`.
    place: Place,
}

impl Merger<'_> {
    fn merge<'a>(&mut self, sides: Sides<'_, 'a>) -> Result<Change<'a>> {
        let Sides { before, current, after } = sides;
        if before.is_same(after) {
            return Ok(Change::Keep);
        }
        if !before.kind().is_like(after.kind()) {
            return Ok(Change::Write(after));
        }
        if !ptr::eq(before, current) && before.is_same(current) {
            return self.items(Sides { before: current, ..sides });
        }
        if current.unannotated().is_null() {
            if after.kind().has_keys()
                && !before.has_content_of(after)
                && self.prober.is_null_in_text(&self.place)?
            {
                return Err(self.conflict("the text has null here"));
            }
            return self.change_to_absent(before, after);
        }
        let are_other_variants = |a: &Node, b: &Node| {
            Ok::<_, Error>(
                !a.kind().is_like(b.kind())
                    || a.kind().has_keys() && self.prober.are_other_variants(&self.place, a, b)?,
            )
        };
        if !sides.has_their_change() || !are_other_variants(current, after)? {
            return self.items(sides);
        }
        // A set may only have another order.
        if before.has_content_of(after) {
            return Ok(Change::Keep);
        }
        // If we have chosen the variant, our choice wins, as it would for a scalar.
        if are_other_variants(before, after)? {
            return self.merge(Sides { before: current, ..sides });
        }
        Err(self.conflict("the text now has another variant here"))
    }

    #[cold]
    fn conflict(&self, cause: &str) -> Error {
        let error = error!(Conflict, "the change cannot be saved, since {cause}");
        self.place.attach_to(error.with_hint("read the text again, and then make the change"))
    }

    fn items<'a>(&mut self, sides: Sides<'_, 'a>) -> Result<Change<'a>> {
        let Sides { before, current, after } = sides;
        let mut identities = Identities::of(sides, self.prober, &self.place)?;
        if identities.have_both_replaced {
            return Err(
                self.conflict("the text now has other elements in place of those that it replaces")
            );
        }
        let (order, indices) = self.order_of(sides, &identities);
        let mut items = Vec::with_capacity(after.len());
        for index in indices {
            self.place.enter(after, after.step(index));
            items.extend(self.item(sides, index, &mut identities)?);
            self.place.leave();
        }
        let wanted = items.len();
        items.extend(identities.theirs_alone().map(|index| ItemChange::keep(current, index)));
        for (old, index) in identities.removed() {
            items.extend(self.rest_of_removed_field(sides, old, index)?);
        }
        arrange(&mut items, wanted, order, |item| item.origin);

        let is_untouched = |(index, item): (usize, &ItemChange)| {
            item.origin == Some(index)
                && matches!(item.change, Change::Keep)
                && item.key.as_ref() == current.key(index)
        };
        let has_new_shell =
            before.annotation() != after.annotation() || before.kind() != after.kind();
        if !has_new_shell
            && items.len() == current.len()
            && items.iter().enumerate().all(is_untouched)
        {
            return Ok(Change::Keep);
        }
        let shell = if has_new_shell { after } else { current }.with_items([]);
        Ok(Change::Items(Box::new(Items { shell, items, order, is_partial: false })))
    }

    /// The order of the result, and the indices of our items in an order that is the same on every run. The text's
    /// order stays, unless we have moved an item.
    fn order_of(
        &self,
        Sides { before, after, .. }: Sides,
        identities: &Identities,
    ) -> (Order, Vec<usize>) {
        // A renamed entry has not moved, wherever its new key sorts.
        let in_place =
            identities.ours.pairs().filter(|&(new, old)| before.key(old) == after.key(new));
        let has_moved = !in_place.clone().map(|(_, old)| old).is_sorted();
        let matters = has_moved || after.len() > 1 && in_place.count() < after.len();
        let order = match after.kind() {
            Kind::List | Kind::Map if matters => match self.prober.ordering(&self.place) {
                Ordering::Shuffled => return (Order::OldThenNew, after.stable_order()),
                Ordering::Kept if has_moved => Order::Wanted,
                Ordering::Kept | Ordering::Sorted => Order::Old,
            },
            Kind::Struct if has_moved => Order::Wanted,
            Kind::Struct => Order::OldThenNew,
            _ => Order::Old,
        };
        (order, (0..after.len()).collect())
    }

    /// What becomes of item `index` of `after`, or `None` if it stays out of the text.
    fn item<'a>(
        &mut self,
        sides: Sides<'_, 'a>,
        index: usize,
        identities: &mut Identities,
    ) -> Result<Option<ItemChange<'a>>> {
        let Sides { before, current, after } = sides;
        let (new, mut key, is_renamed) =
            (after.item(index), after.key(index), identities.is_renamed(index));
        let old = identities.ours.origins[index];
        let origin = identities.take_origin(index);
        let change =
            match (old.map(|old| before.item(old)), origin.map(|origin| current.item(origin))) {
                (None, None) => Change::Write(new),
                (None, Some(theirs)) => self.added_by_both(sides, theirs, new)?,
                (Some(old), Some(current)) => {
                    let sides = Sides { before: old, current, after: new };
                    if is_renamed && sides.has_their_change() {
                        return Err(self.conflict(
                            "it gives a new name to an item that has changed in the text",
                        ));
                    }
                    self.merge(sides)?
                }
                (Some(old), None) if old.has_content_of(new) && !is_renamed => return Ok(None),
                (Some(old), None) if self.is_field_of(after)? => self.change_to_absent(old, new)?,
                (Some(_), None) if key.is_some() => {
                    return Err(self.conflict("the text does not have this entry"));
                }
                (Some(_), None) => return Err(self.conflict("the text does not have this element")),
            };
        if let (Some(origin), false) = (origin, is_renamed) {
            key = current.key(origin);
        }
        Ok(Some(ItemChange { origin, key: key.cloned(), change, is_renamed }))
    }

    /// Whether the item at the current place is a field of `container`, and not an entry that comes and goes.
    fn is_field_of(&self, container: &Node) -> Result<bool> {
        let mut place = self.place.clone();
        place.leave();
        Ok(container.kind().has_keys() && self.prober.is_record(&place, container)?)
    }

    /// Both sides have added an item. A container gets the items of both.
    fn added_by_both<'a>(
        &mut self,
        parent: Sides,
        current: &Node,
        after: &'a Node,
    ) -> Result<Change<'a>> {
        let is_mergeable = after.kind() != Kind::Tuple && current.kind().is_like(after.kind());
        if !is_mergeable
            || after.kind().has_keys()
                && self.prober.are_other_variants(&self.place, current, after)?
        {
            return self.merge(Sides { before: current, current, after });
        }
        // If the type left out a section at its default, we have not touched the fields that are still there.
        let mut defaults = Vec::new();
        if after.kind() == Kind::Struct && self.is_field_of(parent.after)? {
            for (key, value) in after.cloned_items().filter_map(|(key, value)| Some((key?, value)))
            {
                if self.prober.is_default(&self.place, after, &key)? {
                    defaults.push((Some(key), value));
                }
            }
        }
        self.items(Sides { before: &after.with_items(defaults), current, after })
    }

    /// A struct may leave out a list that we have emptied, or a section that we have set to its default. What they
    /// have added or changed in it stays. It is item `old` of `before`, and item `index` of `current`.
    fn rest_of_removed_field<'a>(
        &mut self,
        parent: Sides,
        old: usize,
        index: usize,
    ) -> Result<Option<ItemChange<'a>>> {
        let (before, current) = (parent.before.item(old), parent.current.item(index));
        let sides = Sides { before, current, after: &before.with_items([]) };
        let is_changed_container = before.kind() == current.kind()
            && !matches!(before.kind(), Kind::Scalar | Kind::Tuple)
            && sides.has_their_change();
        if !is_changed_container
            || !parent.after.kind().has_keys()
            || !self.prober.is_record(&self.place, parent.after)?
        {
            return Ok(None);
        }
        let place = self.place.of_item(parent.current, parent.current.step(index));
        let is_partial = current.kind().has_keys() && self.prober.is_record(&place, current)?;
        if is_partial && self.prober.is_optional(&place)? {
            return Ok(None);
        }
        let identities = Identities::of(sides, self.prober, &place)?;
        let changed = identities.removed().filter(|&(old, index)| {
            is_partial && !before.item(old).has_content_of(current.item(index))
        });
        let mut indices: Vec<_> =
            changed.map(|(_, index)| index).chain(identities.theirs_alone()).collect();
        indices.sort_unstable();
        let items: Vec<_> =
            indices.into_iter().map(|index| ItemChange::keep(current, index)).collect();
        if items.is_empty() {
            return Ok(None);
        }
        let items = Items { shell: current.with_items([]), items, order: Order::Old, is_partial };
        Ok(Some(ItemChange {
            change: Change::Items(Box::new(items)),
            ..ItemChange::keep(parent.current, index)
        }))
    }

    /// Our change to a field that the text lacks: the program had it from a flag, or they have emptied it. Of a
    /// container, only what we have changed or added is written.
    fn change_to_absent<'a>(&mut self, before: &Node, after: &'a Node) -> Result<Change<'a>> {
        if before.has_content_of(after) {
            return Ok(Change::Keep);
        }
        if before.kind().has_keys() && after.kind().has_keys() {
            return Ok(Change::WritePart(Box::new(difference(before, after))));
        }
        if before.kind() != Kind::List || after.kind() != Kind::List {
            return Ok(Change::Write(after));
        }
        let empty = after.with_items([]);
        Ok(match self.items(Sides { before, current: &empty, after })? {
            Change::Keep => Change::Keep,
            change => Change::WritePart(Box::new(change.result(empty).value)),
        })
    }
}

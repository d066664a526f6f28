//! Works out which item is which, in the three versions of one container.
//!
//! On our side an element may get another name, since the program has had it in its hands. Across the two sides,
//! elements with different names are always different elements.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::LazyCell;
use core::{mem, ptr};

use super::Sides;
use crate::error::{Result, error};
use crate::rod::edit::save::names::{
    Field, are_alike, first_scalar, host_of_user, name_of, naming_field,
};
use crate::rod::edit::save::pairing::{Gap, Pairing};
use crate::rod::edit::save::place::Place;
use crate::rod::edit::save::probe::{Ordering, Prober};
use crate::rod::edit::save::values::{Kind, hash};
use crate::tree::{Node, Step, Value};

pub struct Identities<'s> {
    /// From `before` to `after`.
    pub ours: Pairing<'s>,
    /// For each item of `before`, its index in `current`.
    in_current: Vec<Option<usize>>,
    /// From the items that only `current` has to those that we have added too.
    added_by_both: Pairing<'s>,
    /// The items of `after` that have got another name or key.
    renamed: BTreeSet<usize>,
    /// Whether both sides have put different elements in place of the same ones.
    pub have_both_replaced: bool,
}

/// What tells the items at one place apart.
struct Evidence<'e> {
    prober: &'e Prober<'e>,
    /// Whether an element's position means something, which in a set it does not.
    has_positions: &'e dyn Fn() -> bool,
    /// Whether the elements are maps whose keys come in any order.
    has_shuffled_keys: &'e dyn Fn() -> bool,
}

impl<'s> Identities<'s> {
    pub fn of(sides: Sides<'s, 's>, prober: &Prober, place: &Place) -> Result<Self> {
        let Sides { before, current, after } = sides;
        let has_positions = LazyCell::new(|| !prober.is_set(place));
        let has_shuffled_keys = LazyCell::new(|| {
            prober.ordering(&place.of_item(after, Step::Index(0))) == Ordering::Shuffled
        });
        let evidence = Evidence {
            prober,
            has_positions: &|| *has_positions,
            has_shuffled_keys: &|| *has_shuffled_keys,
        };

        let mut ours = evidence.sure_pairs(before, after);
        let our_gaps = if after.kind() == Kind::List { ours.gaps() } else { Vec::new() };
        evidence.add_likely_pairs(&mut ours, before, after);
        let mut identities = Self {
            in_current: (0..before.len()).map(Some).collect(),
            added_by_both: Pairing::new(current, after),
            renamed: evidence.renamed(&ours, sides, place)?,
            ours,
            have_both_replaced: false,
        };
        if ptr::eq(before, current) {
            identities.added_by_both.is_taken.fill(true);
        } else {
            identities.add_their_side(sides, &evidence, &our_gaps);
        }
        Ok(identities)
    }

    fn add_their_side(
        &mut self,
        Sides { before, current, after }: Sides<'s, 's>,
        evidence: &Evidence,
        our_gaps: &[Gap],
    ) {
        let mut theirs = evidence.sure_pairs(before, current);
        if after.kind() == Kind::List {
            // A scalar in another's position is their version of it only if we have changed that one too.
            theirs.by_neighbours(|old, new| {
                let (is_ours_too, old, new) =
                    (self.ours.is_taken[old], before.item(old), current.item(new));
                let is_same_element = if old.kind() == Kind::Scalar {
                    is_ours_too
                } else {
                    evidence.have_same_name(old, new)
                };
                is_same_element && evidence.are_alike(old, new) && (evidence.has_positions)()
            });
        }
        self.in_current = vec![None; before.len()];
        theirs.pairs().for_each(|(new, old)| self.in_current[old] = Some(new));
        // A new key is no renaming if the text has it already, or has another scalar under the old key.
        for (new, old) in self.ours.pairs().collect::<Vec<_>>() {
            let is_intact = self.in_current[old]
                .is_some_and(|index| current.item(index).has_content_of(before.item(old)));
            let key = after.key(new).filter(|_| self.renamed.contains(&new));
            if key.is_some_and(|key| {
                current.entry(key).is_some() || !is_intact && after.item(new).kind() == Kind::Scalar
            }) {
                self.ours.unpair(new);
                self.renamed.remove(&new);
            }
        }
        let both = &mut self.added_by_both;
        both.is_taken.clone_from(&theirs.origins.iter().map(Option::is_some).collect());
        // Only the items that we have added may get a partner, so the others count as paired until then.
        both.origins.clone_from(&self.ours.origins);
        if after.kind() == Kind::List {
            evidence.add_same_additions(both);
        } else if after.kind().has_keys() {
            both.by_equal(|key, _| key);
        }
        self.ours.pairs().for_each(|(new, _)| both.origins[new] = None);
        self.have_both_replaced = !our_gaps.is_empty() && {
            let is_nameless = |item: &Node| evidence.name(item).is_none();
            let is_ours_alone = |new: usize| {
                self.ours.origins[new].or(both.origins[new]).is_none()
                    && is_nameless(after.item(new))
            };
            let is_theirs_alone =
                |new: usize| !both.is_taken[new] && is_nameless(current.item(new));
            let replaced = |gaps: &[Gap], is_alone: &dyn Fn(usize) -> bool| -> BTreeSet<usize> {
                gaps.iter()
                    .filter(|gap| gap.new.clone().any(is_alone))
                    .flat_map(|gap| gap.old.clone())
                    .collect()
            };
            !replaced(our_gaps, &is_ours_alone)
                .is_disjoint(&replaced(&theirs.gaps(), &is_theirs_alone))
                && (evidence.has_positions)()
        };
    }

    pub fn is_renamed(&self, index: usize) -> bool {
        self.renamed.contains(&index)
    }

    /// The index in `current` of item `index` of `after`.
    pub fn take_origin(&mut self, index: usize) -> Option<usize> {
        self.ours.origins[index]
            .map_or(mem::take(&mut self.added_by_both.origins[index]), |old| self.in_current[old])
    }

    /// The indices of the items that only `current` has.
    pub fn theirs_alone(&self) -> impl Iterator<Item = usize> + use<> {
        self.added_by_both.free_old().into_iter()
    }

    /// The items that we have removed and the text still has, by their indices in `before` and `current`.
    pub fn removed(&self) -> impl Iterator<Item = (usize, usize)> {
        self.ours.free_old().into_iter().filter_map(|old| Some((old, self.in_current[old]?)))
    }
}

impl Evidence<'_> {
    fn name<'n>(&self, element: &'n Node) -> Option<Field<'n>> {
        naming_field(element)
            .or_else(|| name_of(element, element.kind() == Kind::Map && (self.has_shuffled_keys)()))
    }

    /// A string such as `***` names nothing.
    fn field_hash(&self, (key, value): Field) -> Option<u64> {
        (!self.prober.holds_mask(value)).then(|| hash((key, value.content_hash())))
    }

    fn name_hash(&self, element: &Node) -> Option<u64> {
        self.field_hash(self.name(element)?).map(|name| hash((name, host_of_user(element))))
    }

    fn have_same_name(&self, a: &Node, b: &Node) -> bool {
        let [a, b] = [a, b].map(|element| {
            self.name(element).map(|(_, name)| (name.content_hash(), host_of_user(element)))
        });
        a == b
    }

    /// Masks are no evidence. If a field such as `name` differs, then neither are blanks, which may be defaults.
    fn are_alike(&self, old: &Node, new: &Node) -> bool {
        let counts_blanks = naming_field(old).is_none() || self.have_same_name(old, new);
        are_alike(old, new, |scalar| {
            (counts_blanks || !scalar.is_blank()) && !self.prober.holds_mask(scalar)
        })
    }

    /// The pairs that hold on either side: by key, by position in a tuple, or by content or name in a list.
    fn sure_pairs<'n>(&self, old: &'n Node, new: &'n Node) -> Pairing<'n> {
        let mut pairing = Pairing::new(old, new);
        match new.kind() {
            Kind::Tuple => pairing.by_position(),
            Kind::List => {
                pairing.by_equality();
                pairing.by_name(|item| self.name_hash(item));
                let first = |item: &Node| {
                    self.field_hash(first_scalar(item).filter(|_| self.name(item).is_none())?)
                };
                pairing.by_unique_if(first, |old, new| self.are_alike(old, new));
            }
            _ => pairing.by_key(),
        }
        pairing
    }

    /// Pairs the elements that both sides have added. In `["-I", "a"]` and `["-I", "b"]`, the `"-I"` is not the same
    /// addition if the lists have it elsewhere too, unless one side has added nothing that the other has not.
    fn add_same_additions(&self, both: &mut Pairing) {
        let mut all_equal = both.clone();
        all_equal.by_equal(|_, item| item.content_hash());
        if all_equal.free_old().is_empty() || all_equal.free_new().is_empty() {
            *both = all_equal;
        }
        both.by_name(|item| Some(item.content_hash()));
        both.by_name(|item| self.name_hash(item));
    }

    /// Adds the items that we seem to have changed in place, or to have given another key.
    fn add_likely_pairs(&self, ours: &mut Pairing, before: &Node, after: &Node) {
        if after.kind() == Kind::List {
            ours.by_neighbours(|old, new| {
                let (old, new) = (before.item(old), after.item(new));
                // An element with another name and a mask may be a new one, since all masks look the same.
                let may_be_another = !self.have_same_name(old, new) && self.prober.holds_mask(new);
                self.are_alike(old, new) && !may_be_another && (self.has_positions)()
            });
        } else if after.kind() == Kind::Map {
            // A null or a bool is too common to show that a value has moved to another key.
            let is_common =
                |item: &Node| matches!(item.unannotated().value, Value::Null | Value::Bool(_));
            ours.by_unique(|item| (!is_common(item)).then(|| item.content_hash()));
            ours.by_unique(|item| self.field_hash(naming_field(item)?));
        }
    }

    /// The items of `after` that have another key or name than they had. In a tuple or struct, that counts only if
    /// it is the name of another item, as after a swap.
    ///
    /// It fails for a swapped item with a mask. The masks look the same, so the text would keep the wrong password.
    fn renamed(
        &self,
        ours: &Pairing,
        Sides { before, after, .. }: Sides,
        place: &Place,
    ) -> Result<BTreeSet<usize>> {
        let identity = |item: &Node| {
            naming_field(item)
                .and_then(|name| self.field_hash(name))
                .unwrap_or_else(|| item.content_hash())
        };
        let known = LazyCell::new(|| {
            before.items().map(|(_, item)| identity(item)).collect::<BTreeSet<_>>()
        });
        let mut renamed = BTreeSet::new();
        for (new, old) in ours.pairs() {
            let (a, b) = (before.item(old), after.item(new));
            let may_be_swapped =
                (b.kind() != Kind::Scalar || self.prober.substitutes.contains(b)) && !a.is_same(b);
            let is_swapped = may_be_swapped
                && after.kind() != Kind::List
                && identity(a) != identity(b)
                && known.contains(&identity(b));
            if is_swapped && self.prober.holds_mask(b) {
                let error = error!(
                    Unsupported,
                    "this value has a masked string and may have been moved here, so it cannot be saved"
                );
                return Err(place
                    .of_item(after, after.step(new))
                    .attach_to(error.with_hint("make this change with `Document`")));
            }
            let has_new_name =
                after.kind() == Kind::List && may_be_swapped && !self.have_same_name(a, b);
            if has_new_name
                || is_swapped && naming_field(b).is_some()
                || before.key(old) != after.key(new)
            {
                renamed.insert(new);
            }
        }
        Ok(renamed)
    }
}

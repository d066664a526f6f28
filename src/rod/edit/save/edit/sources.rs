//! Finds the item of the text that each item of a value was read from, which is called its *source*.
//!
//! The two differ wherever the type does more than copy: it fills in defaults, knows a key by an alias, sorts a set,
//! skips an element, or spells a scalar its own way.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Editor, Fate, Source};
use crate::error::Result;
use crate::rod::edit::save::pairing::Pairing;
use crate::rod::edit::save::place::may_be_struct;
use crate::rod::edit::save::probe::Ordering;
use crate::rod::edit::save::values::Kind;
use crate::tree::{Key, Node};

pub struct Sources<'a> {
    /// From the text's items to the value's.
    pairing: Pairing<'a>,
    /// The elements of the text that a set drops as repeats, and the equal element of the value.
    repeats: BTreeMap<usize, usize>,
    /// The entries of the text that had no use at first, by their keys.
    spare: BTreeMap<&'a str, usize>,
}

impl Sources<'_> {
    /// The source of item `origin` of the value.
    pub fn of(&self, origin: usize) -> Option<usize> {
        self.pairing.origins[origin]
    }

    /// The items of the text that are no source.
    pub fn unused(&self) -> Vec<usize> {
        self.pairing.free_old()
    }

    pub fn repeated(&self, index: usize) -> Option<usize> {
        self.repeats.get(&index).copied()
    }

    pub fn are_in_order(&self) -> bool {
        self.pairing.origins.iter().flatten().is_sorted()
    }
}

impl Editor<'_> {
    /// Fails if an element that is not untouched has no source.
    pub(super) fn sources<'a>(&self, source: Source<'a>, fates: &[Fate]) -> Result<Sources<'a>> {
        let Source { written, value } = source;
        let is_copied = value.kind() == Kind::List
            && written.len() == value.len()
            && (value.len() < 2
                || written.is_same(value)
                || self.prober.ordering(&self.site.place) == Ordering::Kept);
        let mut pairing =
            if is_copied { Pairing::new(written, value) } else { Pairing::of_text(written, value) };
        if is_copied {
            pairing.by_position();
        }
        let spare = pairing
            .free_old()
            .into_iter()
            .filter_map(|index| Some((&*written.key(index)?.text, index)))
            .collect();
        let mut sources = Sources { pairing, repeats: BTreeMap::new(), spare };
        let lacking = |sources: &Sources| -> Vec<_> {
            sources
                .pairing
                .free_new()
                .into_iter()
                .filter(|&origin| fates[origin] != Fate::Untouched)
                .collect()
        };
        if value.kind() == Kind::List {
            self.find_respelled_elements(source, &mut sources)?;
        } else if value.kind() == Kind::Map && !lacking(&sources).is_empty() {
            self.find_respelled_keys(source, &mut sources)?;
        }
        for origin in lacking(&sources) {
            let Some(key) = value.key(origin) else {
                return Err(self
                    .refusal("cannot tell which element of the text a changed one was read from"));
            };
            sources.pairing.origins[origin] =
                self.take_entry(source, &mut sources, key, value.item(origin))?;
        }
        Ok(sources)
    }

    /// What item `index` of `written` reads as in a container of its own.
    fn read_alone(&self, written: &Node, index: usize) -> Result<Option<Node>> {
        let item = (written.key(index).cloned(), written.item(index).clone());
        self.prober.read_at(&self.site, written.with_items([item]))
    }

    /// Reads each unused element alone. That shows what it becomes, or that the type skips it.
    fn find_respelled_elements(
        &self,
        Source { written, value }: Source,
        sources: &mut Sources,
    ) -> Result<()> {
        let unused = sources.unused();
        let mut by_content = BTreeMap::<_, Vec<_>>::new();
        for origin in (0..value.len()).rev().filter(|_| !unused.is_empty()) {
            by_content.entry(value.item(origin).content_hash()).or_default().push(origin);
        }
        let mut is_sure = true;
        for index in unused {
            let read = self.read_alone(written, index)?;
            if read.as_ref().is_some_and(|read| read.len() == 0) {
                continue;
            }
            let only = read.filter(|read| read.len() == 1);
            let Some(equal) =
                only.and_then(|only| by_content.get_mut(&only.item(0).content_hash()))
            else {
                is_sure = false;
                continue;
            };
            while equal.len() > 1
                && equal.last().is_some_and(|&origin| sources.of(origin).is_some())
            {
                equal.pop();
            }
            match equal[equal.len() - 1] {
                origin if sources.of(origin).is_none() => sources.pairing.pair(index, origin),
                origin => _ = sources.repeats.insert(index, origin),
            }
        }
        // A wrong guess does not pass the check at the end.
        if !is_sure {
            sources.pairing.by_neighbours(|_, _| true);
        }
        Ok(())
    }

    /// Finds the entries whose keys the type spells its own way, as it writes the address `"0::1"` as `"::1"`.
    fn find_respelled_keys(
        &self,
        Source { written, value }: Source,
        sources: &mut Sources,
    ) -> Result<()> {
        let waiting = sources.pairing.free_new().into_iter();
        let mut waiting: BTreeMap<_, _> =
            waiting.filter_map(|origin| Some((value.key(origin)?, origin))).collect();
        // A struct with a flattened field serializes as a map, and may give its one field for any key.
        let is_unclear = value.len() == 1 && written.len() > 1;
        for index in sources.unused().into_iter().filter(|_| !is_unclear) {
            let read = self.read_alone(written, index)?.filter(|read| read.len() == 1);
            if let Some(origin) = read.and_then(|read| waiting.remove(read.key(0)?)) {
                sources.pairing.pair(index, origin);
            }
        }
        Ok(())
    }

    /// Finds an unused entry of the text that has `key` or an alias of it, and marks it as used. `value` is one that
    /// the field takes.
    pub(super) fn take_entry(
        &self,
        object: Source,
        sources: &mut Sources,
        key: &Key,
        value: &Node,
    ) -> Result<Option<usize>> {
        let mut found = sources
            .spare
            .get(&*key.text)
            .copied()
            .filter(|&index| !sources.pairing.is_taken[index]);
        if found.is_none() && !sources.spare.is_empty() && may_be_struct(object.value) {
            found =
                self.prober.alias_of(&self.site, object.written, &sources.unused(), key, value)?;
        }
        if let Some(index) = found {
            sources.pairing.is_taken[index] = true;
        }
        Ok(found)
    }
}

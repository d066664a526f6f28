//! Finds the item of the text that each item of a value was read from, which is called its source. It
//! takes one container as an editor's [`Source`], and gives [`Sources`].
//!
//! The items of the text and of the value differ wherever the type does more than copy: it fills in
//! defaults, knows a key by an alias, sorts a set, skips an element, or spells a scalar its own way.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::vec::Vec;

use super::change::{Change, ItemChange};
use super::editor::{Editor, Source};
use super::pairing::{Pairing, by_content};
use super::snapshot::{Kind, Snapshot, hash};
use crate::error::{ErrorKind, Result};
use crate::rod::edit::document::{Edit, ItemEdit};
use crate::rod::{Value, to_string};

impl<'a> Editor<'a> {
    /// Finds the source of each element of a list or tuple. Fails if it is unknown which one was
    /// removed.
    pub(super) fn sources_of_elements(
        &mut self,
        list: Source<'a>,
        changes: &[ItemChange],
    ) -> Result<Sources<'a>> {
        let (Source { node, written, value }, no_substitutes) = (list, BTreeSet::new());
        let mut pairing = by_content(written, value, &no_substitutes);
        // The elements of the value that have no source yet, by their content hashes.
        let mut waiting = BTreeMap::<u64, Vec<usize>>::new();
        pairing.free_new().into_iter().rev().for_each(|index| {
            waiting.entry(value.items[index].hashes.content).or_default().push(index)
        });
        let by_hash = BTreeMap::from_iter(
            value.items.iter().enumerate().map(|(index, item)| (item.hashes.content, index)),
        );

        // Read each unpaired element of the text as a list of one. That shows what the element becomes,
        // or that the type skips it.
        let (mut repeats, mut is_sure) = (BTreeMap::new(), true);
        for index in pairing.free_old().into_iter().filter(|_| value.kind == Kind::List) {
            let element = &node.items[index].node;
            let alone = format!("[{}]", &self.text[element.start()..element.literal.end]);
            match self
                .prober
                .read_at(self.text, &self.ancestors, node, &alone)
                .and_then(Result::ok)
                .as_ref()
                .map(|read| &read.items[..])
            {
                Some([]) => {}
                Some([only]) => match (
                    waiting.get_mut(&only.hashes.content).and_then(Vec::pop),
                    by_hash.get(&only.hashes.content),
                ) {
                    (Some(item), _) => pairing.pair(index, item),
                    (None, Some(&item)) => _ = repeats.insert(index, item),
                    (None, None) => is_sure = false,
                },
                _ => is_sure = false,
            }
        }
        // If those readings did not explain every element, guess by position. A wrong guess is left to
        // the check that the edited text reads back.
        if !is_sure {
            pairing.by_neighbours(|_, _| true);
        }
        let sources = Sources::new(pairing, repeats);
        self.check_look_alikes(list, changes, &sources).map(|()| sources)
    }

    /// Fails if the program has removed some, but not all, of several elements that serialize alike and
    /// differ in the text. Of two passwords that are both `***`, it is unknown which one was removed.
    fn check_look_alikes(
        &self,
        list: Source,
        changes: &[ItemChange],
        sources: &Sources,
    ) -> Result<()> {
        let stays = BTreeSet::from_iter(changes.iter().filter_map(|item| item.origin));
        let mut groups = BTreeMap::<u64, Vec<(usize, &Snapshot)>>::new();
        for (origin, item) in
            list.value.items.iter().enumerate().filter(|_| list.value.kind == Kind::List)
        {
            groups
                .entry(item.hashes.content)
                .or_default()
                .extend(sources.of_items[origin].map(|index| (origin, &list.written.items[index])));
        }
        let is_unclear = |group: &Vec<(usize, &Snapshot)>| {
            let staying = group.iter().filter(|(origin, _)| stays.contains(origin)).count();
            (1..group.len()).contains(&staying)
                && group
                    .iter()
                    .any(|(_, written)| written.hashes.content != group[0].1.hashes.content)
                && group
                    .iter()
                    .any(|&(origin, written)| hides_something(written, &list.value.items[origin]))
        };
        match groups.values().any(is_unclear) {
            true => Err(self.refusal(
                "several elements serialize alike but differ in the text, so it is unknown which one was removed",
                "remove it with `Document`",
            )),
            false => Ok(()),
        }
    }

    /// Finds the sources of the entries of a struct or map. `is_kept` says for each entry of the value
    /// whether it stays. Aliases and respelled keys are searched for only if a changed or removed entry
    /// has no source.
    pub(super) fn sources_of_entries(
        &mut self,
        object: Source<'a>,
        changes: &[ItemChange],
        is_kept: &[bool],
    ) -> Sources<'a> {
        let no_substitutes = BTreeSet::new();
        let pairing = by_content(object.written, object.value, &no_substitutes);
        let mut sources = Sources::new(pairing, BTreeMap::new());
        let is_changed = |item: &&ItemChange| {
            !matches!(item.change, Change::Keep)
                || item
                    .origin
                    .is_some_and(|origin| object.value.items[origin].key.as_ref() != item.key)
        };
        let changed = changes.iter().filter(is_changed).filter_map(|item| item.origin);
        let touched = Vec::from_iter(
            changed
                .chain((0..is_kept.len()).filter(|&origin| !is_kept[origin]))
                .filter(|&origin| sources.of_items[origin].is_none()),
        );
        if object.value.kind == Kind::Map && !touched.is_empty() {
            self.find_respelled_keys(object, &mut sources);
        }
        for origin in touched {
            if let (None, Some(key)) = (sources.of_items[origin], &object.value.items[origin].key) {
                sources.of_items[origin] = self.unused_entry(object, key, &mut sources);
            }
        }
        sources
    }

    /// Finds the sources of entries whose keys the type spells its own way, as it writes the IP address
    /// `"0::1"` as `"::1"`. Each unused entry of the text is read as a map of one, which shows its key.
    fn find_respelled_keys(&self, map: Source, sources: &mut Sources) {
        let by_key = BTreeMap::from_iter(
            map.value.items.iter().enumerate().map(|(index, item)| (&item.key, index)),
        );
        let brackets = map.node.literal.of(self.text);
        for (index, entry) in map
            .node
            .items
            .iter()
            .enumerate()
            .filter(|&(index, _)| !sources.is_used[index])
            .collect::<Vec<_>>()
        {
            let alone = [
                &brackets[..1],
                &self.text[entry.start()..entry.node.literal.end],
                &brackets[brackets.len() - 1..],
            ]
            .concat();
            let read = self
                .prober
                .read_at(self.text, &self.ancestors, map.node, &alone)
                .and_then(Result::ok);
            let Some([only]) = read.as_ref().map(|read| &read.items[..]) else { continue };
            if let Some(&origin) = by_key
                .get(&only.key)
                .filter(|_| map.value.items.len() > 1 || map.node.items.len() == 1)
            {
                if sources.of_items[origin].is_none() {
                    (sources.of_items[origin], sources.is_used[index]) = (Some(index), true);
                }
            }
        }
    }

    /// Finds an entry of the text that is not yet a source and has `key` or an alias of it. Marks that
    /// entry as used, and returns its index.
    pub(super) fn unused_entry(
        &mut self,
        object: Source<'a>,
        key: &'a Value,
        sources: &mut Sources<'a>,
    ) -> Option<usize> {
        let Sources { unused, is_used, .. } = sources;
        let unused = unused.get_or_insert_with(|| {
            let unused =
                object.written.items.iter().enumerate().filter(|&(index, _)| !is_used[index]);
            unused.filter_map(|(index, item)| Some((item.key.as_ref()?, index))).collect()
        });
        let found = unused.get(key).copied().filter(|&index| !is_used[index]).or_else(|| {
            let candidates = unused.iter().take(MOST_ALIASES).map(|(&name, &index)| (name, index));
            let mut candidates = candidates.filter(|&(_, index)| !is_used[index]);
            candidates
                .find(|&candidate| self.is_alias(object, candidate, key))
                .map(|(_, index)| index)
        })?;
        is_used[found] = true;
        Some(found)
    }

    /// Whether `name`, the key of entry `index` in the text, is an alias of the field `key`. It is if
    /// the type refuses the two together as duplicates, but accepts the entry when it is renamed to
    /// `key`.
    fn is_alias(
        &mut self,
        object: Source<'a>,
        (name, index): (&'a Value, usize),
        key: &'a Value,
    ) -> bool {
        // Answers are cached for each type of struct, which is recognised by its field names. If two
        // types have the same names and the answer is wrong, the edited text does not read back.
        let fields = object.value.items.iter().take(MOST_ALIASES).map(|field| &field.key);
        let question = (hash(Vec::from_iter(fields)), name, key);
        if let Some(&answer) = self.aliases.get(&question) {
            return answer;
        }
        if !self.prober.has_budget() {
            return false;
        }
        let entry = &object.node.items[index].node;
        let all = || Vec::from_iter((0..object.node.items.len()).map(ItemEdit::keep));
        let (mut both, mut renamed, key) = (all(), all(), to_string(key).ok());
        both.push(ItemEdit::New { key: key.clone(), value: entry.literal.of(self.text).into() });
        renamed[index] = ItemEdit::Old { index, key, edit: Edit::default() };
        let is_duplicate = |read: Result<Snapshot>| {
            read.is_err_and(|error| error.kind() == ErrorKind::DuplicateKey)
        };
        let answer = self.read_with(object, both).is_some_and(is_duplicate)
            && self.read_with(object, renamed).is_some_and(|read| read.is_ok());
        self.aliases.insert(question, answer);
        answer
    }
}

/// How many unknown keys of a struct are tried as aliases.
const MOST_ALIASES: usize = 64;

/// Which item of the text each item of a container was read from.
pub struct Sources<'a> {
    /// For each item of the value, the index of its source in the text.
    pub of_items: Vec<Option<usize>>,
    /// For each item of the text, whether it is the source of an item of the value.
    pub is_used: Vec<bool>,
    /// The elements of the text that a set drops as repeats. Each one's index in the text leads to the
    /// index of the equal element in the value.
    pub repeats: BTreeMap<usize, usize>,
    /// The indices of the text's unused entries, by their keys. The first call of `unused_entry` builds
    /// this, so an entry in it may have been used since.
    unused: Option<BTreeMap<&'a Value, usize>>,
}

impl Sources<'_> {
    fn new(pairing: Pairing, repeats: BTreeMap<usize, usize>) -> Self {
        Self { of_items: pairing.origins, is_used: pairing.is_taken, repeats, unused: None }
    }
}

/// Whether the text of an item has a string that its value does not show.
fn hides_something(written: &Snapshot, value: &Snapshot) -> bool {
    let (mut shown, mut is_hidden) = (BTreeSet::new(), false);
    value.each(&mut |value| _ = shown.insert(value.text()));
    written.each(&mut |written| {
        is_hidden |= written.text().is_some() && !shown.contains(&written.text())
    });
    is_hidden
}

//! Holds the keys of the open maps that the tree of shapes has no room for, and finds duplicates among
//! them.
//!
//! Open maps nest, so their keys form one stack. Each map has a 64-bit filter, in which every key sets
//! one bit. A key whose bit is not yet set is new, and needs no search. Otherwise a small map is scanned,
//! and only a large map pays for hashing.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::common::key::KeyKind;
use crate::common::text::Text;

/// The most keys of one map that are scanned rather than hashed.
const SCAN_LIMIT: usize = 48;

#[derive(Clone, Default)]
pub struct KeySet<'a> {
    stack: Stack<'a>,
    index: Option<Index>,
}

/// The part of a [`KeySet`] that belongs to one open map.
#[derive(Clone, Copy, Default)]
pub struct KeyScope {
    /// The id of the map's first key.
    first: usize,
    /// Where the map's keys start in `Stack::copies`.
    copied: usize,
    /// The filter bits of the map's keys. It is zero only if the map has no keys.
    filter: u64,
}

/// Names a key for as long as its map is open. Keys are numbered in the order of their arrival.
pub type KeyId = usize;

#[derive(Clone, Default)]
struct Stack<'a> {
    entries: Vec<Entry<'a>>,
    /// The keys that could not be borrowed, end to end.
    copies: String,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    fingerprint: Fingerprint,
    place: Place<'a>,
}

#[derive(Clone, Copy)]
enum Place<'a> {
    Borrowed(&'a str),
    Copied { start: usize },
}

/// A key's length, its kind and three of its bytes in one word. Equal keys have equal fingerprints, and
/// one is cheap to compute.
#[derive(Clone, Copy, PartialEq)]
struct Fingerprint(u64);

impl Fingerprint {
    const LENGTH_SHIFT: u32 = 27;

    #[inline]
    fn new(key: &str, kind: KeyKind) -> Self {
        let sample = match key.as_bytes() {
            [] => 0,
            all @ [first, ..] => {
                u32::from_le_bytes([*first, all[all.len() / 2], all[all.len() - 1], 0])
            }
        };
        Self((key.len() as u64) << Self::LENGTH_SHIFT | (kind as u64) << 24 | u64::from(sample))
    }

    #[inline]
    fn filter_bit(self) -> u64 {
        1 << (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
    }

    fn key_len(self) -> usize {
        (self.0 >> Self::LENGTH_SHIFT) as usize
    }
}

/// A hash table of the keys of every open map that has passed [`SCAN_LIMIT`]. The seed is random, so an
/// attacker cannot prepare keys that collide.
#[derive(Clone, Default)]
struct Index {
    ids: HashTable<KeyId>,
    hasher: RandomState,
}

impl<'a> KeySet<'a> {
    #[inline]
    pub fn open(&self) -> KeyScope {
        KeyScope { first: self.stack.entries.len(), copied: self.stack.copies.len(), filter: 0 }
    }

    /// Adds a key to the innermost map and returns its id. For a duplicate, the `Err` holds the earlier
    /// key's id.
    #[inline(always)]
    pub fn insert(
        &mut self,
        scope: &mut KeyScope,
        key: Text<'a, '_>,
        kind: KeyKind,
    ) -> Result<KeyId, KeyId> {
        let fingerprint = Fingerprint::new(key.as_str(), kind);
        let id = self.stack.entries.len();
        if scope.filter & fingerprint.filter_bit() != 0 || id - scope.first >= SCAN_LIMIT {
            self.search_and_index(scope.first, key.as_str(), fingerprint)?;
        }
        scope.filter |= fingerprint.filter_bit();
        self.stack.push(key, fingerprint);
        Ok(id)
    }

    /// Whether the innermost map has a key with this text and another kind, as `"1"` is to `1`.
    pub fn has_lookalike(&self, scope: &KeyScope, key: &str, kind: KeyKind) -> bool {
        use KeyKind::*;
        let mut others =
            [Null, Bool, Int, Float, Text, Bytes].into_iter().filter(|&other| other != kind);
        others.any(|other| {
            let fingerprint = Fingerprint::new(key, other);
            scope.filter & fingerprint.filter_bit() != 0
                && self.find(scope.first, key, fingerprint).is_some()
        })
    }

    /// Searches for a key in the innermost map, whose keys start at `first`.
    fn find(&self, first: KeyId, key: &str, fingerprint: Fingerprint) -> Option<KeyId> {
        let is_match = |&id: &KeyId| id >= first && self.stack.holds(id, key, fingerprint);
        let ids = first..self.stack.entries.len();
        match &self.index {
            Some(index) if ids.len() > SCAN_LIMIT => {
                index.ids.find(index.hasher.hash_one(key), is_match).copied()
            }
            _ => ids.into_iter().find(is_match),
        }
    }

    /// Searches for a key that is about to be added, and fails with the id of a duplicate. If the map is
    /// large, it also puts the key in the hash table.
    #[inline(never)]
    fn search_and_index(
        &mut self,
        first: KeyId,
        key: &str,
        fingerprint: Fingerprint,
    ) -> Result<(), KeyId> {
        if let Some(earlier) = self.find(first, key, fingerprint) {
            return Err(earlier);
        }
        let id = self.stack.entries.len();
        if id - first >= SCAN_LIMIT {
            let Index { ids, hasher } = self.index.get_or_insert_default();
            let hash_of = |&id: &KeyId| hasher.hash_one(self.stack.get(id));
            if id - first == SCAN_LIMIT {
                for earlier in first..id {
                    ids.insert_unique(hash_of(&earlier), earlier, hash_of);
                }
            }
            ids.insert_unique(hasher.hash_one(key), id, hash_of);
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, id: KeyId) -> Text<'a, '_> {
        self.stack.text(id)
    }

    /// Forgets the keys of the innermost map.
    #[inline]
    pub fn close(&mut self, scope: KeyScope) {
        if scope.filter == 0 {
            return;
        }
        if self.stack.entries.len() > scope.first + SCAN_LIMIT {
            self.unindex(scope.first);
        }
        self.stack.entries.truncate(scope.first);
        self.stack.copies.truncate(scope.copied);
    }

    /// Removes the keys from `first` on from the hash table.
    #[cold]
    fn unindex(&mut self, first: KeyId) {
        let Some(Index { ids, hasher }) = &mut self.index else { return };
        let closing = first..self.stack.entries.len();
        // `retain` visits the table's whole capacity, which may be left from a much larger map. So a few
        // keys are removed one by one.
        if closing.len() >= ids.capacity() / 8 {
            return ids.retain(|id| *id < first);
        }
        for id in closing {
            if let Ok(entry) = ids.find_entry(hasher.hash_one(self.stack.get(id)), |&i| i == id) {
                entry.remove();
            }
        }
    }
}

impl<'a> Stack<'a> {
    #[inline(always)]
    fn push(&mut self, key: Text<'a, '_>, fingerprint: Fingerprint) {
        let place = match key {
            Text::Borrowed(key) => Place::Borrowed(key),
            Text::Transient(key) => {
                let start = self.copies.len();
                self.copies.push_str(key);
                Place::Copied { start }
            }
        };
        self.entries.push(Entry { fingerprint, place });
    }

    #[inline]
    fn text(&self, id: KeyId) -> Text<'a, '_> {
        match self.entries.get(id) {
            Some(Entry { place: Place::Borrowed(key), .. }) => Text::Borrowed(key),
            Some(Entry { place: Place::Copied { start }, fingerprint }) => {
                Text::Transient(&self.copies[*start..start + fingerprint.key_len()])
            }
            None => Text::Borrowed(""),
        }
    }

    fn get(&self, id: KeyId) -> &str {
        self.text(id).as_str()
    }

    fn holds(&self, id: KeyId, key: &str, fingerprint: Fingerprint) -> bool {
        self.entries[id].fingerprint == fingerprint && self.get(id) == key
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;
    use alloc::format;

    use super::*;

    /// Fills a map with keys that repeat, with two smaller maps nested halfway.
    fn check_against_a_plain_map(set: &mut KeySet, size: usize) {
        let mut scope = set.open();
        let mut plain = BTreeMap::new();
        for step in 0..size * 2 {
            let key = format!("k{}x", step * step % size);
            match set.insert(&mut scope, Text::Transient(&key), KeyKind::Text) {
                Ok(id) => assert_eq!(plain.insert(key, id), None),
                Err(id) => assert_eq!((plain[&key], set.get(id).as_str()), (id, key.as_str())),
            }
            if step == size / 3 && size > 3 {
                check_against_a_plain_map(set, size / 2);
                check_against_a_plain_map(set, size / 20);
            }
        }
        set.close(scope);
    }

    #[test]
    fn agrees_with_a_plain_map_at_every_size() {
        let mut set = KeySet::default();
        for size in [5003, 1, 7, 89, 97, 101, 211] {
            check_against_a_plain_map(&mut set, size);
        }
    }
}

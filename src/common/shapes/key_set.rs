//! Holds the keys of the open maps that the tree of shapes has no room for, and finds repeated ones.
//!
//! Open maps nest, so their keys form one stack. Most keys are cleared by a one-word filter, the
//! rest of a small map by a scan, and only large maps pay for hashing.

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

/// One open map's share of a [`KeySet`].
#[derive(Clone, Copy, Default)]
pub struct KeyScope {
    first: usize,
    copied: usize,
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
    summary: Summary,
    place: Place<'a>,
}

#[derive(Clone, Copy)]
enum Place<'a> {
    Borrowed(&'a str),
    Copied { start: usize },
}

/// A key's length and kind with three of its bytes: equal for equal keys, and cheap to compute.
#[derive(Clone, Copy, PartialEq)]
struct Summary(u64);

impl Summary {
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

/// The keys of every open map that has passed [`SCAN_LIMIT`]. The seed is random, so that no
/// prepared set of keys collides.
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

    /// Adds a key to the innermost map. If it is there already, the error names the earlier one.
    #[inline(always)]
    pub fn insert(
        &mut self,
        scope: &mut KeyScope,
        key: Text<'a, '_>,
        kind: KeyKind,
    ) -> Result<KeyId, KeyId> {
        let summary = Summary::new(key.as_str(), kind);
        let id = self.stack.entries.len();
        if scope.filter & summary.filter_bit() != 0 || id - scope.first >= SCAN_LIMIT {
            self.admit(scope.first, key.as_str(), summary)?;
        }
        scope.filter |= summary.filter_bit();
        self.stack.push(key, summary);
        Ok(id)
    }

    /// Whether the innermost map has the same text as a key of another kind.
    pub fn has_twin(&self, scope: &KeyScope, key: &str, kind: KeyKind) -> bool {
        use KeyKind::*;
        let mut others =
            [Null, Bool, Int, Float, Text, Bytes].into_iter().filter(|&other| other != kind);
        others.any(|other| {
            let summary = Summary::new(key, other);
            scope.filter & summary.filter_bit() != 0
                && self.find(scope.first, key, summary).is_some()
        })
    }

    fn find(&self, first: KeyId, key: &str, summary: Summary) -> Option<KeyId> {
        let is_match = |&id: &KeyId| id >= first && self.stack.holds(id, key, summary);
        let ids = first..self.stack.entries.len();
        match &self.index {
            Some(index) if ids.len() > SCAN_LIMIT => {
                index.ids.find(index.hasher.hash_one(key), is_match).copied()
            }
            _ => ids.into_iter().find(is_match),
        }
    }

    /// Searches for a key that the filter did not clear, and indexes it if its map is large.
    #[inline(never)]
    fn admit(&mut self, first: KeyId, key: &str, summary: Summary) -> Result<(), KeyId> {
        if let Some(earlier) = self.find(first, key, summary) {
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

    #[cold]
    fn unindex(&mut self, first: KeyId) {
        let Some(Index { ids, hasher }) = &mut self.index else { return };
        let closing = first..self.stack.entries.len();
        // A sweep costs the table's capacity, which a much larger map may have left behind.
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
    fn push(&mut self, key: Text<'a, '_>, summary: Summary) {
        let place = match key {
            Text::Borrowed(key) => Place::Borrowed(key),
            Text::Transient(key) => {
                let start = self.copies.len();
                self.copies.push_str(key);
                Place::Copied { start }
            }
        };
        self.entries.push(Entry { summary, place });
    }

    #[inline]
    fn text(&self, id: KeyId) -> Text<'a, '_> {
        match self.entries.get(id) {
            Some(Entry { place: Place::Borrowed(key), .. }) => Text::Borrowed(key),
            Some(Entry { place: Place::Copied { start }, summary }) => {
                Text::Transient(&self.copies[*start..start + summary.key_len()])
            }
            None => Text::Borrowed(""),
        }
    }

    fn get(&self, id: KeyId) -> &str {
        self.text(id).as_str()
    }

    fn holds(&self, id: KeyId, key: &str, summary: Summary) -> bool {
        self.entries[id].summary == summary && self.get(id) == key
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

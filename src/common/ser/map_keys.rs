//! Finds a map's key that is written twice, and remembers what the writer made of each.
//!
//! The maps of a document are of a few kinds. So the sequences of keys seen so far are kept as a
//! tree, in which no path has a key twice. A key that is the next step on a known path costs one
//! comparison and no copy. A map that outgrows the tree goes on in a [`KeySet`].

use alloc::string::String;
use alloc::vec::Vec;
use core::{iter, mem};

use crate::common::key_set::{KeyId, KeyScope, KeySet};
use crate::common::scan::{Span, has_at};
use crate::common::text::Text;

/// An index into the steps, one of the [`ROOTS`] after them, [`SPILLED`] or [`NONE`].
type StepId = u16;

const MAX_STEPS: usize = 4096;
const ROOTS: usize = 32;
const SPILLED: StepId = StepId::MAX - 1;
const NONE: StepId = StepId::MAX;
/// The most keys on one path, and the most successors of one key that are tried.
const MAX_PATH: u8 = 128;
const MAX_TRIED: usize = 8;

/// `L` is the writer's label for a key.
#[derive(Clone)]
pub struct MapKeys<L> {
    steps: Vec<Step<L>>,
    /// The first key that each root led to last.
    roots: [StepId; ROOTS],
    /// The keys of the steps, end to end.
    names: String,
    /// The keys of the open maps that have left the tree, and each map's share and last key.
    spilled: KeySet<'static>,
    spilled_maps: Vec<(KeyScope, KeyId)>,
}

#[derive(Clone)]
struct Step<L> {
    name: Span,
    label: L,
    parent: StepId,
    /// The successor that was taken last, which links to the others.
    child: StepId,
    sibling: StepId,
    /// How many keys the path has up to here, and one bit for each, chosen by its bytes.
    length: u8,
    filter: u64,
}

/// One open map's place in the tree.
#[derive(Clone, Copy)]
pub struct Cursor {
    last: StepId,
    due: StepId,
    /// Its number among the maps that have left the tree.
    spilled_map: u32,
}

impl Cursor {
    /// That of a container with no keys of this kind.
    pub const UNUSED: Self = Self { last: NONE, due: NONE, spilled_map: 0 };
}

impl<L: Copy> MapKeys<L> {
    pub fn new() -> Self {
        Self {
            steps: Vec::new(),
            roots: [NONE; ROOTS],
            names: String::new(),
            spilled: KeySet::default(),
            spilled_maps: Vec::new(),
        }
    }

    /// `hint` is any number that tends to be the same for maps of one kind.
    #[inline]
    pub fn open(&self, hint: usize) -> Cursor {
        let root = hint % ROOTS;
        Cursor { last: (MAX_STEPS + root) as StepId, due: self.roots[root], spilled_map: 0 }
    }

    /// Takes the key if it is the one that came next last time.
    #[inline(always)]
    pub fn admit_due(&self, cursor: &mut Cursor, key: &str) -> Option<L> {
        let step = self.steps.get(usize::from(cursor.due))?;
        if step.name.len() != key.len() || !has_at(&self.names, step.name.start, key) {
            return None;
        }
        (cursor.last, cursor.due) = (cursor.due, step.child);
        Some(step.label)
    }

    /// Adds any key to the innermost map, unless it is there already.
    pub fn admit(
        &mut self,
        cursor: &mut Cursor,
        key: &str,
        label: impl FnOnce() -> L,
    ) -> Option<L> {
        if cursor.last != SPILLED {
            if self.promote(cursor, key) {
                return self.admit_due(cursor, key);
            }
            let last = self.steps.get(usize::from(cursor.last));
            let (length, filter) = last.map_or((0, 0), |step| (step.length, step.filter));
            let bit = filter_bit(key);
            if filter & bit != 0
                && path(&self.steps, &self.names, cursor.last).any(|name| name == key)
            {
                return None;
            }
            if length < MAX_PATH && self.steps.len() < MAX_STEPS {
                let label = label();
                self.add_step(cursor, key, label, length + 1, filter | bit);
                return Some(label);
            }
            self.spill(cursor);
        }
        let (scope, last) = self.spilled_maps.get_mut(cursor.spilled_map as usize)?;
        *last = self.spilled.insert(scope, Text::Transient(key)).ok()?;
        Some(label())
    }

    fn first_child(&mut self, id: StepId) -> &mut StepId {
        match self.steps.get_mut(usize::from(id)) {
            Some(step) => &mut step.child,
            None => &mut self.roots[usize::from(id) % ROOTS],
        }
    }

    /// Makes the key the one that is due, if it has followed the last key before.
    fn promote(&mut self, cursor: &mut Cursor, key: &str) -> bool {
        let first = *self.first_child(cursor.last);
        let (mut before, mut id) = (NONE, first);
        for _ in 0..MAX_TRIED {
            let Some(&Step { name, sibling, .. }) = self.steps.get(usize::from(id)) else { break };
            if name.len() == key.len() && has_at(&self.names, name.start, key) {
                if let Some(before) = self.steps.get_mut(usize::from(before)) {
                    before.sibling = sibling;
                    self.steps[usize::from(id)].sibling = first;
                    *self.first_child(cursor.last) = id;
                }
                cursor.due = id;
                return true;
            }
            (before, id) = (id, sibling);
        }
        false
    }

    fn add_step(&mut self, cursor: &mut Cursor, key: &str, label: L, length: u8, filter: u64) {
        let (parent, id) = (cursor.last, self.steps.len() as StepId);
        if id == 0 {
            self.steps.reserve(16);
            self.names.reserve(256);
        }
        self.names.push_str(key);
        let name = Span::new(self.names.len() - key.len(), self.names.len());
        let sibling = mem::replace(self.first_child(parent), id);
        self.steps.push(Step { name, label, parent, child: NONE, sibling, length, filter });
        (cursor.last, cursor.due) = (id, NONE);
    }

    #[cold]
    fn spill(&mut self, cursor: &mut Cursor) {
        let mut scope = self.spilled.open();
        for name in path(&self.steps, &self.names, cursor.last) {
            _ = self.spilled.insert(&mut scope, Text::Transient(name));
        }
        *cursor = Cursor { last: SPILLED, due: NONE, spilled_map: self.spilled_maps.len() as u32 };
        self.spilled_maps.push((scope, 0));
    }

    /// The last key of a map, for the path of an error. Maps inside it may have been left open.
    #[cold]
    pub fn last_key(&self, cursor: Cursor) -> &str {
        if cursor.last != SPILLED {
            return path(&self.steps, &self.names, cursor.last).next().unwrap_or_default();
        }
        let map = self.spilled_maps.get(cursor.spilled_map as usize);
        map.map_or("", |&(_, id)| self.spilled.get(id).as_str())
    }

    /// Forgets the keys of the innermost map.
    #[inline]
    pub fn close(&mut self, cursor: Cursor) {
        if cursor.last == SPILLED {
            self.close_spilled();
        }
    }

    #[cold]
    fn close_spilled(&mut self) {
        self.spilled_maps.pop().into_iter().for_each(|(scope, _)| self.spilled.close(scope));
    }
}

/// The keys from the step `last` back to its root.
fn path<'a, L>(
    steps: &'a [Step<L>],
    names: &'a str,
    last: StepId,
) -> impl Iterator<Item = &'a str> {
    let step = |id: StepId| steps.get(usize::from(id));
    iter::successors(step(last), move |child| step(child.parent)).map(|step| step.name.of(names))
}

#[inline]
fn filter_bit(key: &str) -> u64 {
    match *key.as_bytes() {
        [first, .., last] => 1 << ((usize::from(first ^ last << 2) + key.len() * 7) % 64),
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;
    use alloc::format;

    use super::*;

    /// Each key's label is its length.
    fn check_map(keys: &mut MapKeys<usize>, dice: &mut impl FnMut(u64) -> u64, depth: usize) {
        let (size, choices) = [(4, 3), (12, 14), (40, 1000), (300, 1000)][dice(13) as usize / 4];
        let (mut cursor, mut plain) = (keys.open(dice(3) as usize), BTreeSet::new());
        for _ in 0..size {
            let number = dice(choices) as usize;
            let key = format!("{number:-<0$}", number % 23).replace('0', "");
            let due = keys.admit_due(&mut cursor, &key);
            let label = due.or_else(|| keys.admit(&mut cursor, &key, || key.len()));
            assert_eq!(label, plain.insert(key.clone()).then_some(key.len()), "{key}");
            if depth > 0 && dice(size) == 0 {
                check_map(keys, dice, depth - 1);
            }
            assert!(label.is_none() || keys.last_key(cursor) == key, "{key}");
        }
        keys.close(cursor);
    }

    #[test]
    fn agrees_with_a_plain_set_before_and_after_the_tree_is_full() {
        let (mut keys, mut seed) = (MapKeys::new(), 1_u64);
        let mut dice = |sides| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 33) % sides
        };
        (0..300).for_each(|_| check_map(&mut keys, &mut dice, 3));
        assert_eq!((keys.steps.len(), keys.spilled_maps.len()), (MAX_STEPS, 0));
    }
}

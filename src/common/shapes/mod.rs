//! Remembers which keys the objects of a document have had, and finds a key that comes twice.
//!
//! The objects of a document have few shapes: 5,000 orders have the same six keys in the same order.
//! So the sequences of keys seen so far are kept as a tree, in which no path has a key twice. A key that
//! is the next step on a known path costs one comparison. It cannot be a duplicate, and what a writer or
//! reader worked out about it the first time is still there, as the step's *label*.
//!
//! The tree lives for one document, and its size is capped. An object that outgrows it goes on in a
//! [`KeySet`]. All four formats use it, for writing and for reading.

mod key_set;

use alloc::string::String;
use alloc::vec::Vec;
use core::{iter, mem, ptr};

pub use self::key_set::KeyId;
use self::key_set::{KeyScope, KeySet};
use super::key::KeyKind;
use super::scan::has_at;
use super::text::Text;

const MAX_STEPS: usize = 4096;
/// The most keys on one path.
const MAX_PATH: u8 = 128;
/// The longest key in the tree.
const MAX_NAME: usize = 255;
/// The most successors of one key that are compared with a key that was not due.
const MAX_TRIED: usize = 8;
/// If all of those differ, the keys are probably data, such as ids. Then this many objects with a key that
/// was not due go straight to the set, before the tree is tried again.
const PAUSE: usize = 64;
const ROOTS: usize = 64;

/// Names a step, and so a key with all the keys before it in its object.
#[derive(Clone, Copy, PartialEq)]
pub struct StepId(u16);

impl StepId {
    /// That of a key which is not in the tree.
    pub const NONE: Self = Self(u16::MAX);

    /// A small number for a step in the tree, and a large one for [`NONE`](Self::NONE).
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A key that has been added to its object.
#[derive(Clone, Copy)]
pub struct Known<L> {
    pub step: StepId,
    pub label: L,
}

/// `L` is the type of the labels, and `'a` the lifetime of the keys that need no copy.
#[derive(Clone)]
pub struct Shapes<'a, L> {
    steps: Vec<Step<'a, L>>,
    /// The first key that each root led to last. The ids after those of the steps stand for the roots.
    roots: [StepId; ROOTS],
    /// The keys that had to be copied, end to end.
    copies: String,
    /// How many more objects skip the tree. See [`PAUSE`].
    pause: usize,
    set: KeySet<'a>,
    /// For each open object that has moved to the set: its share of the set, and its last key.
    in_set: Vec<(KeyScope, KeyId)>,
}

#[derive(Clone)]
struct Step<'a, L> {
    /// The key is borrowed, or else copied, or both if it has come in both ways.
    borrowed: Option<&'a str>,
    copy_start: u32,
    is_copied: bool,
    key_len: u8,
    label: L,
    parent: StepId,
    /// The successor that was taken last. It links to the other successors as its siblings.
    child: StepId,
    sibling: StepId,
    /// How many keys the path has up to here, and one bit for each, chosen by its bytes.
    length: u8,
    filter: u64,
}

/// One open object's place in the tree. It is two plain numbers, so that it is passed in registers.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The index of its last step, or of its root, or [`IN_SET`].
    last: usize,
    /// The index of the step that is due. For an object in the set, [`IN_SET`] plus its number among those.
    due: usize,
}

/// Larger than the index of any step or root.
const IN_SET: usize = 1 << 16;

impl Cursor {
    /// That of a container with no keys.
    pub const UNUSED: Self = Self { last: 0, due: StepId::NONE.index() };

    /// Whether its object has moved to the set. Only then must it be [closed](Shapes::close).
    #[inline]
    pub fn is_in_set(self) -> bool {
        self.last == IN_SET
    }

    /// Moves on to `step`, which is the one that is due.
    #[inline(always)]
    fn advance<L: Copy>(&mut self, step: &Step<L>) -> Known<L> {
        (self.last, self.due) = (self.due, step.child.index());
        Known { step: StepId(self.last as u16), label: step.label }
    }
}

impl<'a, L: Copy> Shapes<'a, L> {
    #[inline]
    pub fn new() -> Self {
        let (steps, copies, set, in_set) = Default::default();
        Self { steps, roots: [StepId::NONE; ROOTS], copies, pause: 0, set, in_set }
    }

    /// Opens an object. `hint` is any number that tends to be the same for objects of one shape.
    #[inline]
    pub fn open(&self, hint: usize) -> Cursor {
        let root =
            ((hint as u32).wrapping_mul(0x9E37_79B1) >> (u32::BITS - ROOTS.ilog2())) as usize;
        Cursor { last: MAX_STEPS + root, due: self.roots[root].index() }
    }

    /// The key that came next last time and its label, if that key was borrowed.
    #[inline]
    pub fn due(&self, cursor: Cursor) -> Option<(&'a str, L)> {
        let step = self.steps.get(cursor.due)?;
        Some((step.borrowed?, step.label))
    }

    /// Adds the key that is [due](Self::due).
    #[inline]
    pub fn add_due(&self, cursor: &mut Cursor) {
        if let Some(step) = self.steps.get(cursor.due) {
            cursor.advance(step);
        }
    }

    /// Adds a struct's field if it is the one that is due. Its address and length show that.
    #[inline(always)]
    pub fn add_if_same(&self, cursor: &mut Cursor, name: &'a str) -> Option<Known<L>> {
        let step = self.steps.get(cursor.due)?;
        ptr::eq(step.borrowed?, name).then_some(())?;
        Some(cursor.advance(step))
    }

    /// Adds a map's key if it is the one that is due.
    #[inline(always)]
    pub fn add_if_equal(&self, cursor: &mut Cursor, key: &str) -> Option<Known<L>> {
        let step = self.steps.get(cursor.due)?;
        (usize::from(step.key_len) == key.len() && step.is_copied).then_some(())?;
        has_at(&self.copies, step.copy_start as usize, key).then_some(())?;
        Some(cursor.advance(step))
    }

    /// Adds a key that is new to its object and needs no search in the tree. Such are most keys of a small
    /// document, and of one that never repeats them. `None` leaves the key to [`add`](Self::add).
    #[inline(always)]
    pub fn add_if_new(
        &mut self,
        cursor: &mut Cursor,
        key: Text<'a, '_>,
        label: impl FnOnce() -> L,
    ) -> Option<Known<L>> {
        if cursor.due != StepId::NONE.index() {
            let (scope, last) = self.in_set.get_mut(cursor.due.wrapping_sub(IN_SET))?;
            *last = self.set.insert(scope, key, KeyKind::Text).ok()?;
            return Some(Known { step: StepId::NONE, label: label() });
        }
        let (length, filter) = self.path_to(cursor.last);
        let bit = filter_bit(key.as_str());
        (filter & bit == 0
            && self.has_room(length, key)
            && self.steps.len() < self.steps.capacity())
        .then_some(())?;
        Some(self.add_step(cursor, key, label(), length + 1, filter | bit))
    }

    /// Adds any key to the innermost object, unless it has that key already. Either way the key becomes
    /// the [last](Self::last_key) one. `label` is called only for a key that the tree does not know.
    #[inline(always)]
    pub fn add(
        &mut self,
        cursor: &mut Cursor,
        key: Text<'a, '_>,
        label: impl FnOnce() -> L,
    ) -> Option<Known<L>> {
        if !cursor.is_in_set() && !self.skips_object(*cursor) {
            if self.find_successor(cursor, key.as_str()) {
                self.steps[cursor.due].keep(key, &mut self.copies);
                return Some(cursor.advance(&self.steps[cursor.due]));
            }
            let ((length, filter), bit) = (self.path_to(cursor.last), filter_bit(key.as_str()));
            if self.has_room(length, key)
                && (filter & bit == 0 || !self.is_on_path(cursor.last, key.as_str()))
            {
                if self.steps.is_empty() {
                    // Enough for a small document, and little enough for the allocator's quickest way.
                    self.steps = Vec::with_capacity(24);
                }
                return Some(self.add_step(cursor, key, label(), length + 1, filter | bit));
            }
        }
        self.add_to_set(cursor, key, KeyKind::Text)
            .then(|| Known { step: StepId::NONE, label: label() })
    }

    /// Whether learning is paused, at a key that was not the one that was due.
    #[inline]
    fn skips_object(&mut self, cursor: Cursor) -> bool {
        let is_paused = self.pause > 0 && cursor.due != StepId::NONE.index();
        self.pause -= usize::from(is_paused);
        is_paused
    }

    /// Makes the key `text` the one that is due, if it has followed the last key before.
    #[inline(never)]
    fn find_successor(&mut self, cursor: &mut Cursor, text: &str) -> bool {
        let first = *self.first_child(cursor.last);
        let (mut before, mut id) = (StepId::NONE, first);
        for _ in 0..MAX_TRIED {
            let Some(step) = self.steps.get(id.index()) else { return false };
            let sibling = step.sibling;
            if step.is(text, &self.copies) {
                if let Some(before) = self.steps.get_mut(before.index()) {
                    before.sibling = sibling;
                    self.steps[id.index()].sibling = first;
                    *self.first_child(cursor.last) = id;
                }
                cursor.due = id.index();
                return true;
            }
            (before, id) = (id, sibling);
        }
        self.pause = PAUSE;
        false
    }

    /// The length and filter of the path that ends at `last`.
    #[inline(always)]
    fn path_to(&self, last: usize) -> (u8, u64) {
        self.steps.get(last).map_or((0, 0), |step| (step.length, step.filter))
    }

    /// Whether `key` may be added to a path that is `length` long.
    #[inline(always)]
    fn has_room(&self, length: u8, key: Text) -> bool {
        length < MAX_PATH && self.steps.len() < MAX_STEPS && key.as_str().len() <= MAX_NAME
    }

    #[inline(never)]
    fn is_on_path(&self, last: usize, key: &str) -> bool {
        let mut steps =
            iter::successors(self.steps.get(last), |step| self.steps.get(step.parent.index()));
        steps.any(|step| step.is(key, &self.copies))
    }

    #[inline(always)]
    fn add_step(
        &mut self,
        cursor: &mut Cursor,
        key: Text<'a, '_>,
        label: L,
        length: u8,
        filter: u64,
    ) -> Known<L> {
        let (parent, id) = (StepId(cursor.last as u16), StepId(self.steps.len() as u16));
        let (sibling, child) = (mem::replace(self.first_child(cursor.last), id), StepId::NONE);
        let (borrowed, copy_start, is_copied, key_len) = (None, 0, false, key.as_str().len() as u8);
        let mut step = Step {
            borrowed,
            copy_start,
            is_copied,
            key_len,
            label,
            parent,
            child,
            sibling,
            length,
            filter,
        };
        step.keep(key, &mut self.copies);
        self.steps.push(step);
        (cursor.last, cursor.due) = (id.index(), child.index());
        Known { step: id, label }
    }

    #[inline]
    fn first_child(&mut self, index: usize) -> &mut StepId {
        match self.steps.get_mut(index) {
            Some(step) => &mut step.child,
            None => &mut self.roots[index % ROOTS],
        }
    }

    /// Adds a key past the tree, and says whether it is new. The set can tell the key `1` from `"1"`, and
    /// gives each key a [number](Self::last_id).
    #[inline(never)]
    pub fn add_to_set(&mut self, cursor: &mut Cursor, key: Text<'a, '_>, kind: KeyKind) -> bool {
        if cursor.last != IN_SET {
            let mut scope = self.set.open();
            for name in path(&self.steps, &self.copies, cursor.last) {
                _ = self.set.insert(&mut scope, name, KeyKind::Text);
            }
            *cursor = Cursor { last: IN_SET, due: IN_SET + self.in_set.len() };
            self.in_set.push((scope, 0));
        }
        let Some((scope, last)) = self.in_set.get_mut(cursor.due - IN_SET) else {
            return false;
        };
        let inserted = self.set.insert(scope, key, kind);
        *last = inserted.unwrap_or_else(|earlier| earlier);
        inserted.is_ok()
    }

    fn in_set(&self, cursor: Cursor) -> Option<&(KeyScope, KeyId)> {
        self.in_set.get(cursor.due.checked_sub(IN_SET)?)
    }

    /// The number of the last key of an object that is in the set. Such keys count up as they come.
    pub fn last_id(&self, cursor: Cursor) -> Option<KeyId> {
        self.in_set(cursor).map(|&(_, id)| id)
    }

    /// The last key of an object. Objects inside it may have been left open.
    pub fn last_key(&self, cursor: Cursor) -> Text<'a, '_> {
        let in_tree = || path(&self.steps, &self.copies, cursor.last).next();
        self.last_id(cursor)
            .map(|id| self.set.get(id))
            .or_else(in_tree)
            .unwrap_or(Text::Borrowed(""))
    }

    /// Whether the innermost object has the same text as a key of another kind.
    pub fn has_twin(&self, cursor: Cursor, key: &str, kind: KeyKind) -> bool {
        self.in_set(cursor).is_some_and(|(scope, _)| self.set.has_twin(scope, key, kind))
    }

    /// Closes the innermost object.
    #[inline]
    pub fn close(&mut self, cursor: Cursor) {
        if cursor.last == IN_SET {
            self.close_in_set(cursor);
        }
    }

    #[cold]
    #[inline(never)]
    fn close_in_set(&mut self, cursor: Cursor) {
        let open = self.in_set.len().min(cursor.due - IN_SET);
        self.in_set.drain(open..).rev().for_each(|(scope, _)| self.set.close(scope));
    }
}

impl<'a, L> Step<'a, L> {
    #[inline]
    fn name<'s>(&self, copies: &'s str) -> Text<'a, 's> {
        let copy = || Text::Transient(&copies[self.copy_start as usize..][..self.key_len.into()]);
        self.borrowed.map_or_else(copy, Text::Borrowed)
    }

    #[inline(always)]
    fn is(&self, key: &str, copies: &str) -> bool {
        usize::from(self.key_len) == key.len() && has_at(self.name(copies).as_str(), 0, key)
    }

    /// Keeps the key in the way that it has come now, so that it is quickly known when it comes so again.
    #[inline]
    fn keep(&mut self, key: Text<'a, '_>, copies: &mut String) {
        match key {
            Text::Borrowed(key) => self.borrowed = Some(key),
            Text::Transient(key) if !self.is_copied => {
                (self.copy_start, self.is_copied) = (copies.len() as u32, true);
                copies.reserve(MAX_NAME);
                copies.push_str(key);
            }
            Text::Transient(_) => {}
        }
    }
}

/// The keys from the step `last` back to its root.
fn path<'a, 's, L>(
    steps: &'s [Step<'a, L>],
    copies: &'s str,
    last: usize,
) -> impl Iterator<Item = Text<'a, 's>> {
    iter::successors(steps.get(last), move |child| steps.get(child.parent.index()))
        .map(|step| step.name(copies))
}

#[inline]
fn filter_bit(key: &str) -> u64 {
    let sample = match *key.as_bytes() {
        [first, .., before_last, last] => [first, before_last, last, key.len() as u8],
        [first, ..] => [first, 0, 0, key.len() as u8],
        [] => [0; 4],
    };
    1 << (u32::from_le_bytes(sample).wrapping_mul(0x9E37_79B1) >> 26)
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;
    use alloc::format;

    use super::*;

    /// Each key's label is its length. Keys come copied, or borrowed from `names`.
    fn check_object<'a>(
        shapes: &mut Shapes<'a, usize>,
        names: &'a [String],
        dice: &mut impl FnMut(u64) -> u64,
        depth: usize,
    ) {
        let (size, choices) = [(4, 3), (12, 14), (40, 1000), (300, 1000)][dice(13) as usize / 4];
        let (mut cursor, mut plain) = (shapes.open(dice(3) as usize), BTreeSet::new());
        for _ in 0..size {
            // Some keys start at the address of a longer one.
            let name = names[dice(choices) as usize].as_str();
            let key = if dice(5) == 0 { &name[..name.len() / 2] } else { name };
            let (due, text) = match dice(2) {
                0 => (shapes.add_if_same(&mut cursor, key), Text::Borrowed(key)),
                _ => (shapes.add_if_equal(&mut cursor, key), Text::Transient(key)),
            };
            let known = due.or_else(|| shapes.add(&mut cursor, text, || key.len()));
            assert_eq!(
                known.map(|known| known.label),
                plain.insert(key).then_some(key.len()),
                "{key}"
            );
            if depth > 0 && dice(size) == 0 {
                check_object(shapes, names, dice, depth - 1);
            }
            assert_eq!(shapes.last_key(cursor).as_str(), key);
        }
        shapes.close(cursor);
    }

    #[test]
    fn agrees_with_a_plain_set_before_and_after_the_tree_is_full() {
        let name = |number: usize| {
            format!("{number:-<0$}", number % 23 + number / 990 * 300).replace('0', "")
        };
        let names = Vec::from_iter((0..1000).map(name));
        let (mut shapes, mut seed) = (Shapes::new(), 1_u64);
        let mut dice = |sides| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 33) % sides
        };
        (0..4000).for_each(|_| check_object(&mut shapes, &names, &mut dice, 3));
        assert_eq!((shapes.steps.len(), shapes.in_set.len()), (MAX_STEPS, 0));
    }
}

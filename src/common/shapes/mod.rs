//! Remembers which keys the objects of a document have had, to predict the next key and to find
//! duplicates.
//!
//! An object's *shape* is its sequence of keys. A document has few shapes: 5,000 orders have the same six
//! keys in the same order. So the shapes seen so far are kept as a tree, in which each node, or *step*,
//! is a key, and no path has a key twice. `{id, name}` and `{id, tags}` share the step `id`, which has
//! two children.
//!
//! The child that was taken last time is *expected*. An expected key costs one comparison. It cannot be a
//! duplicate, and what a writer or reader worked out about it the first time is still there, as the
//! step's *label*.
//!
//! The tree lives for one document, and has at most 4,096 keys. An object that does not fit moves its keys to
//! a [`KeySet`], here called *the set*, and so do most objects once the keys have proved not to repeat. All four
//! formats use this module, for writing and for reading.

mod key_set;
#[cfg(test)]
mod tests;

use alloc::string::String;
use alloc::vec::Vec;
use core::{iter, mem, ptr};

pub use self::key_set::KeyId;
use self::key_set::{KeyScope, KeySet};
use super::key::KeyKind;
use super::scan::has_at;
use super::text::Text;

/// The most steps in the tree.
const MAX_STEPS: usize = 4096;
/// The most keys on one path.
const MAX_PATH: u8 = 128;
/// The length in bytes of the longest key in the tree.
const MAX_NAME: usize = 255;
/// When a key is not the expected one, it is compared with at most this many children of the last
/// step.
const MAX_TRIED: usize = 8;
/// If a key differs from [`MAX_TRIED`] children, the keys are probably data, such as ids. Then the next
/// `PAUSE` objects that have a key other than the expected one go straight to the set, before the tree is
/// tried again.
const PAUSE: usize = 64;
/// How many roots the tree has. The hint passed to [`Shapes::open`] picks one.
const ROOTS: usize = 64;

/// Names a step, and so a key with all the keys before it in its object.
#[derive(Clone, Copy, PartialEq)]
pub struct StepId(u16);

impl StepId {
    /// The id of a key that is not in the tree. As a link between steps, it means that there is no such
    /// step.
    pub const NONE: Self = Self(u16::MAX);

    /// The step's index in the tree. For [`NONE`](Self::NONE) it is beyond any step, so a lookup finds
    /// nothing.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What is known about a key that has been added to its object: its step in the tree, and its label.
#[derive(Clone, Copy)]
pub struct Known<L> {
    pub step: StepId,
    pub label: L,
}

/// The tree of shapes and the set, for one document. `L` is the type of the labels, and `'a` the lifetime
/// of the keys that need no copy.
#[derive(Clone)]
pub struct Shapes<'a, L> {
    steps: Vec<Step<'a, L>>,
    /// For each root, the first key that is expected. Where an index may name a step or a root, root `n` has
    /// the index `MAX_STEPS + n`.
    roots: [StepId; ROOTS],
    /// The keys that had to be copied, end to end.
    copies: String,
    /// How many more objects skip the tree. See [`PAUSE`].
    pause: usize,
    set: KeySet<'a>,
    /// For each open object that has moved to the set: its part of the set, and its last key.
    in_set: Vec<(KeyScope, KeyId)>,
}

/// A node of the tree: one key, after the keys on the path to it.
#[derive(Clone)]
struct Step<'a, L> {
    /// The key, if it has ever come as a borrowed string. A key may be both borrowed and copied.
    borrowed: Option<&'a str>,
    /// Where the key starts in `Shapes::copies`, if `is_copied`.
    copy_start: u32,
    is_copied: bool,
    key_len: u8,
    label: L,
    parent: StepId,
    /// The child that was taken last, and so is expected. The other children follow it through `sibling`.
    child: StepId,
    sibling: StepId,
    /// How many keys the path has, up to and including this one.
    length: u8,
    /// The [`filter_bit`]s of those keys. A key whose bit is not set here is not on the path.
    filter: u64,
}

/// One open object's place in the tree. It is two plain numbers, so that it is passed in registers.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The index of the step of the object's last key, or of its root if it has no key yet, or
    /// [`IN_SET`].
    last: usize,
    /// The index of the expected step. For an object in the set, [`IN_SET`] plus its index in
    /// `Shapes::in_set`.
    expected: usize,
}

/// Marks the cursor of an object that has moved to the set. It is larger than the index of any step or
/// root.
const IN_SET: usize = 1 << 16;

impl Cursor {
    /// The cursor of a container that has no keys, such as an array.
    pub const UNUSED: Self = Self { last: 0, expected: StepId::NONE.index() };

    /// Whether its object has moved to the set. Only then must it be [closed](Shapes::close).
    #[inline]
    pub fn is_in_set(self) -> bool {
        self.last == IN_SET
    }

    /// Moves on to `step`, which is the expected one.
    #[inline(always)]
    fn advance<L: Copy>(&mut self, step: &Step<L>) -> Known<L> {
        (self.last, self.expected) = (self.expected, step.child.index());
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
        Cursor { last: MAX_STEPS + root, expected: self.roots[root].index() }
    }

    /// The expected key and its label, if the tree holds that key as a borrowed string.
    #[inline]
    pub fn expected(&self, cursor: Cursor) -> Option<(&'a str, L)> {
        let step = self.steps.get(cursor.expected)?;
        Some((step.borrowed?, step.label))
    }

    /// Adds the key that is [expected](Self::expected).
    #[inline]
    pub fn add_expected(&self, cursor: &mut Cursor) {
        if let Some(step) = self.steps.get(cursor.expected) {
            cursor.advance(step);
        }
    }

    /// Adds a struct's field if it is the expected one. Only its address and length are compared.
    #[inline(always)]
    pub fn add_if_same(&self, cursor: &mut Cursor, name: &'a str) -> Option<Known<L>> {
        let step = self.steps.get(cursor.expected)?;
        if !ptr::eq(step.borrowed?, name) {
            return None;
        }
        Some(cursor.advance(step))
    }

    /// Adds a map's key if it is the expected one.
    #[inline(always)]
    pub fn add_if_equal(&self, cursor: &mut Cursor, key: &str) -> Option<Known<L>> {
        let step = self.steps.get(cursor.expected)?;
        if usize::from(step.key_len) != key.len() || !step.is_copied {
            return None;
        }
        if !has_at(&self.copies, step.copy_start as usize, key) {
            return None;
        }
        Some(cursor.advance(step))
    }

    /// Adds a key that is new to its object, if that needs no search in the tree: either no key is expected,
    /// or the object is in the set. This covers most keys of a small document, and of one that never
    /// repeats its keys. On `None`, the caller must use [`add`](Self::add).
    #[inline(always)]
    pub fn add_if_new(
        &mut self,
        cursor: &mut Cursor,
        key: Text<'a, '_>,
        label: impl FnOnce() -> L,
    ) -> Option<Known<L>> {
        if cursor.expected != StepId::NONE.index() {
            let (scope, last) = self.in_set.get_mut(cursor.expected.wrapping_sub(IN_SET))?;
            *last = self.set.insert(scope, key, KeyKind::Text).ok()?;
            return Some(Known { step: StepId::NONE, label: label() });
        }
        let (length, filter) = self.path_to(cursor.last);
        let bit = filter_bit(key.as_str());
        if filter & bit != 0
            || !self.has_room(length, key)
            || self.steps.len() >= self.steps.capacity()
        {
            return None;
        }
        Some(self.add_step(cursor, key, label(), length + 1, filter | bit))
    }

    /// Adds any string key to the innermost object, or returns `None` if the object has it already.
    /// Either way the key becomes the [last](Self::last_key) one. `label` is called only for a key that
    /// the tree does not know.
    #[inline(always)]
    pub fn add(
        &mut self,
        cursor: &mut Cursor,
        key: Text<'a, '_>,
        label: impl FnOnce() -> L,
    ) -> Option<Known<L>> {
        if !cursor.is_in_set() && !self.skip_tree_if_paused(*cursor) {
            if self.find_successor(cursor, key.as_str()) {
                self.steps[cursor.expected].store_key(key, &mut self.copies);
                return Some(cursor.advance(&self.steps[cursor.expected]));
            }
            let ((length, filter), bit) = (self.path_to(cursor.last), filter_bit(key.as_str()));
            if self.has_room(length, key)
                && (filter & bit == 0 || !self.is_on_path(cursor.last, key.as_str()))
            {
                if self.steps.is_empty() {
                    // Enough for a small document, and small enough for the allocator's fast path.
                    self.steps = Vec::with_capacity(24);
                }
                return Some(self.add_step(cursor, key, label(), length + 1, filter | bit));
            }
        }
        self.add_to_set(cursor, key, KeyKind::Text)
            .then(|| Known { step: StepId::NONE, label: label() })
    }

    /// Returns whether this object should go straight to the set, and if so counts it against the
    /// [`PAUSE`]. That applies only where some key was expected.
    #[inline]
    fn skip_tree_if_paused(&mut self, cursor: Cursor) -> bool {
        let is_paused = self.pause > 0 && cursor.expected != StepId::NONE.index();
        self.pause -= usize::from(is_paused);
        is_paused
    }

    /// Looks for the key `text` among the children of the object's last step. If it is there, it moves to
    /// the front of the children and becomes expected, and the result is `true`.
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
                cursor.expected = id.index();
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

    /// Whether the tree's limits allow `key` to be added to a path of `length` keys.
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
        step.store_key(key, &mut self.copies);
        self.steps.push(step);
        (cursor.last, cursor.expected) = (id.index(), child.index());
        Known { step: id, label }
    }

    /// The link to the first child of the step or root at `index`.
    #[inline]
    fn first_child(&mut self, index: usize) -> &mut StepId {
        match self.steps.get_mut(index) {
            Some(step) => &mut step.child,
            None => &mut self.roots[index % ROOTS],
        }
    }

    /// Moves the object to the set if it is not there yet, and adds the key. It returns `false` for a
    /// duplicate. Unlike the tree, the set can tell the key `1` from `"1"`, and gives each key a
    /// [number](Self::last_id).
    #[inline(never)]
    pub fn add_to_set(&mut self, cursor: &mut Cursor, key: Text<'a, '_>, kind: KeyKind) -> bool {
        if cursor.last != IN_SET {
            let mut scope = self.set.open();
            for name in path(&self.steps, &self.copies, cursor.last) {
                _ = self.set.insert(&mut scope, name, KeyKind::Text);
            }
            *cursor = Cursor { last: IN_SET, expected: IN_SET + self.in_set.len() };
            self.in_set.push((scope, 0));
        }
        let Some((scope, last)) = self.in_set.get_mut(cursor.expected - IN_SET) else {
            return false;
        };
        let inserted = self.set.insert(scope, key, kind);
        *last = inserted.unwrap_or_else(|earlier| earlier);
        inserted.is_ok()
    }

    fn in_set(&self, cursor: Cursor) -> Option<&(KeyScope, KeyId)> {
        self.in_set.get(cursor.expected.checked_sub(IN_SET)?)
    }

    /// The number of an object's last key, if the object is in the set. The set numbers keys in order of
    /// arrival.
    pub fn last_id(&self, cursor: Cursor) -> Option<KeyId> {
        self.in_set(cursor).map(|&(_, id)| id)
    }

    /// The last key of an object, or `""` if it has none. This works even if objects inside it were left
    /// open, as they are after an error.
    pub fn last_key(&self, cursor: Cursor) -> Text<'a, '_> {
        let in_tree = || path(&self.steps, &self.copies, cursor.last).next();
        self.last_id(cursor)
            .map(|id| self.set.get(id))
            .or_else(in_tree)
            .unwrap_or(Text::Borrowed(""))
    }

    /// Whether the innermost object has a key with this text and another kind, as `"1"` is to `1`.
    pub fn has_lookalike(&self, cursor: Cursor, key: &str, kind: KeyKind) -> bool {
        self.in_set(cursor).is_some_and(|(scope, _)| self.set.has_lookalike(scope, key, kind))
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
        let open = self.in_set.len().min(cursor.expected - IN_SET);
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

    /// Stores the key in the form in which it has just come, borrowed or copied. `add_if_same` needs the
    /// borrowed form to recognise it next time, and `add_if_equal` needs the copy.
    #[inline]
    fn store_key(&mut self, key: Text<'a, '_>, copies: &mut String) {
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

/// One of 64 bits, chosen by a hash of the key's length and three of its bytes.
#[inline]
fn filter_bit(key: &str) -> u64 {
    let sample = match *key.as_bytes() {
        [first, .., before_last, last] => [first, before_last, last, key.len() as u8],
        [first, ..] => [first, 0, 0, key.len() as u8],
        [] => [0; 4],
    };
    1 << (u32::from_le_bytes(sample).wrapping_mul(0x9E37_79B1) >> 26)
}

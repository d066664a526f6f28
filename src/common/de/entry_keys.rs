//! Tracks the keys of one object that is being read. It predicts the next key, and finds duplicates.
//!
//! A struct lists its fields, and they mostly come in that order. So the input is compared with the
//! expected field, which cannot be a duplicate. For other target types, [`Shapes`] knows which key came
//! next in an earlier object.

use core::num::NonZeroUsize;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::{FieldNames, Text};
use crate::common::key::KeyKind;
use crate::common::scan::{has_at, is_word};
use crate::common::shapes::{Cursor, Shapes};

/// The shapes of a document that is being read. A key's label says whether the key [is a word](is_word),
/// which every format writes without quotes or escapes.
pub type ReadShapes<'de> = Shapes<'de, bool>;

pub struct EntryKeys {
    /// The object's place in the tree of shapes, for keys that are not in `fields`.
    cursor: Cursor,
    /// Empty unless the target type is a struct whose names can be compared with the input as they are.
    fields: FieldNames,
    /// The index of the field that is expected next. It is one past the highest index seen so far.
    expected: usize,
    /// One bit for each field before `expected` that has not been seen yet.
    skipped: u64,
    /// The index of the current key in `fields` plus one, or `None` if that key is not a field.
    after_current: Option<NonZeroUsize>,
}

impl EntryKeys {
    /// `hint` is any number that tends to be the same for objects of one shape, such as their depth.
    #[inline]
    pub fn open(shapes: &ReadShapes, fields: FieldNames, hint: usize) -> Self {
        let fields = if fields.is_empty() || are_words(fields) { fields } else { &[] };
        Self { cursor: shapes.open(hint), fields, expected: 0, skipped: 0, after_current: None }
    }

    /// The key that is expected next, if it is a word.
    #[inline(always)]
    pub fn expected<'de>(&self, shapes: &ReadShapes<'de>) -> Option<&'de str> {
        match self.fields.get(self.expected) {
            Some(&name) => Some(name),
            None if self.fields.is_empty() => {
                shapes.expected(self.cursor).and_then(|(name, is_word)| is_word.then_some(name))
            }
            None => None,
        }
    }

    /// The expected key, if `text` has it at `at`. The caller checks what follows.
    #[inline(always)]
    pub fn expected_at<'de>(
        &self,
        shapes: &ReadShapes<'de>,
        text: &str,
        at: usize,
    ) -> Option<&'de str> {
        let name = self.expected(shapes)?;
        has_at(text, at, name).then_some(name)
    }

    /// Records that the expected key has been read.
    #[inline]
    pub fn add_expected(&mut self, shapes: &ReadShapes) {
        if self.fields.is_empty() {
            return shapes.add_expected(&mut self.cursor);
        }
        self.expected += 1;
        self.after_current = NonZeroUsize::new(self.expected);
    }

    /// Records a string key, and returns `false` if the object already has it. Either way it becomes the
    /// current key.
    #[inline(never)]
    pub fn add<'de>(&mut self, shapes: &mut ReadShapes<'de>, key: Text<'de, '_>) -> bool {
        if let Some(field) = self.fields.iter().position(|&field| field == key.as_str()) {
            return self.add_field(field);
        }
        self.after_current = None;
        shapes.add(&mut self.cursor, key, || is_word(key.as_str())).is_some()
    }

    /// Like [`add`](Self::add), for the fast paths. It takes a plain `&str`, which keeps their code
    /// small.
    #[inline(never)]
    pub fn add_borrowed<'de>(&mut self, shapes: &mut ReadShapes<'de>, key: &'de str) -> bool {
        if self.fields.is_empty()
            && shapes.add_if_new(&mut self.cursor, Text::Borrowed(key), || is_word(key)).is_some()
        {
            return true;
        }
        self.add(shapes, Text::Borrowed(key))
    }

    /// Records the field with this index, and returns `false` if it has been seen before.
    fn add_field(&mut self, field: usize) -> bool {
        self.after_current = NonZeroUsize::new(field + 1);
        if field >= self.expected {
            self.skipped |= (1 << field) - (1 << self.expected);
            self.expected = field + 1;
            return true;
        }
        let is_new = self.skipped >> field & 1 == 1;
        self.skipped &= !(1 << field);
        is_new
    }

    /// Like [`add`](Self::add), for a key of any kind, which also gets a [number](Shapes::last_id).
    pub fn add_to_set<'de>(
        &mut self,
        shapes: &mut ReadShapes<'de>,
        key: Text<'de, '_>,
        kind: KeyKind,
    ) -> bool {
        self.after_current = None;
        shapes.add_to_set(&mut self.cursor, key, kind)
    }

    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The key that was added last.
    #[inline]
    pub fn current<'de, 'a>(&self, shapes: &'a ReadShapes<'de>) -> Text<'de, 'a> {
        match self.after_current {
            Some(after) => Text::Borrowed(self.fields[after.get() - 1]),
            None => shapes.last_key(self.cursor),
        }
    }

    #[inline]
    pub fn close(&self, shapes: &mut ReadShapes) {
        shapes.close(self.cursor);
    }
}

/// Whether there are at most 64 `fields`, so that each has a bit in `skipped`, and all are words that no
/// format would take for syntax.
///
/// The list is `'static`, so a positive answer is cached under its address. Two lists that start at the
/// same address have different lengths, and so get different slots of the cache.
#[inline]
fn are_words(fields: FieldNames) -> bool {
    const SLOTS: usize = 256;
    static KNOWN: [AtomicUsize; SLOTS] = [const { AtomicUsize::new(0) }; SLOTS];

    #[cold]
    fn check(fields: FieldNames, slot: &AtomicUsize) -> bool {
        let are_words = fields.iter().all(|name| is_word(name));
        if are_words {
            slot.store(fields.as_ptr().addr(), Ordering::Relaxed);
        }
        are_words
    }

    let address = fields.as_ptr().addr();
    let slot = &KNOWN[(address / size_of::<&str>() + fields.len()) % SLOTS];
    fields.len() <= u64::BITS as usize
        && (slot.load(Ordering::Relaxed) == address || check(fields, slot))
}

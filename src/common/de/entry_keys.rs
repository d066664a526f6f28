//! The keys of one open object: which one is expected next, and which it has had.
//!
//! A struct says which fields it has, and they mostly come in that order. So the input is compared with
//! the name that is due, and no field that is due can be a repeat. For any other key, [`Shapes`] knows
//! which one came next in an earlier object.

use core::num::NonZeroUsize;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::{FieldNames, Text};
use crate::common::key::KeyKind;
use crate::common::scan::{has_at, is_word};
use crate::common::shapes::{Cursor, Shapes};

/// The shapes of a document that is being read. A key's label says whether the key is a word, which every
/// format spells as it is.
pub type ReadShapes<'de> = Shapes<'de, bool>;

pub struct EntryKeys {
    cursor: Cursor,
    /// Empty unless the target is a struct whose names can be compared with the input as they are.
    fields: FieldNames,
    /// The field after the furthest one so far, and a bit for each field before it that has not come.
    due: usize,
    skipped: u64,
    /// One more than the number of the current key's field, if that key is a field.
    after_current: Option<NonZeroUsize>,
}

impl EntryKeys {
    /// `hint` is any number that tends to be the same for objects of one shape, such as their depth.
    #[inline]
    pub fn open(shapes: &ReadShapes, fields: FieldNames, hint: usize) -> Self {
        let fields = if fields.is_empty() || are_words(fields) { fields } else { &[] };
        Self { cursor: shapes.open(hint), fields, due: 0, skipped: 0, after_current: None }
    }

    /// The key that is expected next, if it is a word.
    #[inline(always)]
    pub fn due<'de>(&self, shapes: &ReadShapes<'de>) -> Option<&'de str> {
        match self.fields.get(self.due) {
            Some(&name) => Some(name),
            None if self.fields.is_empty() => {
                shapes.due(self.cursor).and_then(|(name, is_word)| is_word.then_some(name))
            }
            None => None,
        }
    }

    /// The key that is due, if `text` has it at `at`. The caller checks what follows.
    #[inline(always)]
    pub fn due_at<'de>(&self, shapes: &ReadShapes<'de>, text: &str, at: usize) -> Option<&'de str> {
        let name = self.due(shapes)?;
        has_at(text, at, name).then_some(name)
    }

    /// Adds the key that is due.
    #[inline]
    pub fn add_due(&mut self, shapes: &ReadShapes) {
        if self.fields.is_empty() {
            return shapes.add_due(&mut self.cursor);
        }
        self.due += 1;
        self.after_current = NonZeroUsize::new(self.due);
    }

    /// Adds any key that is a string, and says whether it is new. Either way it becomes the current one.
    #[inline(never)]
    pub fn add<'de>(&mut self, shapes: &mut ReadShapes<'de>, key: Text<'de, '_>) -> bool {
        if let Some(field) = self.fields.iter().position(|&field| field == key.as_str()) {
            return self.add_field(field);
        }
        self.after_current = None;
        shapes.add(&mut self.cursor, key, || is_word(key.as_str())).is_some()
    }

    /// [`add`](Self::add) for the short cuts, whose code it keeps small.
    #[inline(never)]
    pub fn add_borrowed<'de>(&mut self, shapes: &mut ReadShapes<'de>, key: &'de str) -> bool {
        if self.fields.is_empty()
            && shapes.add_if_new(&mut self.cursor, Text::Borrowed(key), || is_word(key)).is_some()
        {
            return true;
        }
        self.add(shapes, Text::Borrowed(key))
    }

    fn add_field(&mut self, field: usize) -> bool {
        self.after_current = NonZeroUsize::new(field + 1);
        if field >= self.due {
            self.skipped |= (1 << field) - (1 << self.due);
            self.due = field + 1;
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

/// Whether each name has a bit of its own, and is a word that no format would take for syntax.
///
/// A list of names lives forever, so a yes is remembered by its address. Lists that start at one
/// address differ in length, and so in their slot.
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

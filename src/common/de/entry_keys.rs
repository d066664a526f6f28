//! The keys of one open map: which a struct expects next, and which it has had.
//!
//! A struct's fields mostly come in their declared order. So the input is first compared with the
//! name that is due, and one bit for each field finds a repeat. Any other key goes to the [`KeySet`].

use core::sync::atomic::{AtomicUsize, Ordering};

use super::{FieldNames, Text};
use crate::common::key::KeyKind;
use crate::common::key_set::{KeyId, KeyScope, KeySet};
use crate::common::scan::{has_at, is_word};

pub struct EntryKeys {
    scope: KeyScope,
    /// Empty unless the target is a struct whose names can be compared with the input as they are.
    fields: FieldNames,
    seen: u64,
    due: usize,
    /// The last key: one of the set, or else the field before the one that is due.
    current: Option<KeyId>,
}

impl EntryKeys {
    #[inline]
    pub fn open(set: &KeySet, fields: FieldNames) -> Self {
        let fields = if fields.is_empty() || are_words(fields) { fields } else { &[] };
        Self { scope: set.open(), fields, seen: 0, due: 0, current: None }
    }

    /// The field that is due, if `text` has its name at `at`. The caller checks what follows.
    #[inline(always)]
    pub fn due_at(&self, text: &str, at: usize) -> Option<&'static str> {
        let name = *self.fields.get(self.due)?;
        (self.seen >> self.due & 1 == 0 && has_at(text, at, name)).then_some(name)
    }

    /// Adds the field that is due.
    #[inline]
    pub fn admit_due(&mut self) {
        self.seen |= 1 << self.due;
        self.due += 1;
        self.current = None;
    }

    /// Adds any key, and says whether it is new. Either way it becomes the current one.
    #[inline(always)]
    pub fn admit<'a>(&mut self, set: &mut KeySet<'a>, key: Text<'a, '_>, kind: KeyKind) -> bool {
        if !self.fields.is_empty() && kind == KeyKind::Text {
            if let Some(is_new) = self.admit_field(key.as_str()) {
                return is_new;
            }
        }
        let inserted = set.insert_typed(&mut self.scope, key, kind);
        let (Ok(id) | Err(id)) = inserted;
        self.current = Some(id);
        inserted.is_ok()
    }

    #[inline(never)]
    fn admit_field(&mut self, key: &str) -> Option<bool> {
        self.due = self.fields.iter().position(|&field| field == key)?;
        let is_new = self.seen >> self.due & 1 == 0;
        self.admit_due();
        Some(is_new)
    }

    /// The id of the current key, unless it is a struct's field.
    pub fn current_id(&self) -> Option<KeyId> {
        self.current
    }

    #[inline]
    pub fn current<'a, 'set>(&self, set: &'set KeySet<'a>) -> Text<'a, 'set> {
        match self.current {
            Some(id) => set.get(id),
            None => Text::Borrowed(self.fields.get(self.due.wrapping_sub(1)).unwrap_or(&"")),
        }
    }

    pub fn has_twin(&self, set: &KeySet, key: &str, kind: KeyKind) -> bool {
        set.has_twin(&self.scope, key, kind)
    }

    #[inline]
    pub fn close(&self, set: &mut KeySet) {
        set.close(self.scope);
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

//! A flat index of a document's entries. It holds offsets into the text, and no keys or values.
//!
//! A later line can replace an earlier key, and a container's type depends on all of its keys, so
//! no value is certain before the last line has been seen.

use alloc::vec::Vec;

use crate::common::scan::Span;
use crate::helml::syntax::line::KeyForm;

/// An index into [`Outline::entries`]. Entry 0 is the root, and the others follow in document order.
pub type EntryId = usize;

#[derive(Default)]
pub struct Outline {
    pub entries: Vec<Entry>,
    /// One pair for each repeat of a key: the first entry with that key, and the entry that repeats it.
    /// The builder sorts the pairs when it is done.
    pub replacements: Vec<(EntryId, EntryId)>,
    /// How many values are in layers that are not read.
    pub unread: usize,
    pub has_layers: bool,
    /// How many colons the lines of the root have.
    pub root_level: usize,
}

/// A key with its scalar or container. Offsets have 32 bits, which keeps the index about as small as
/// the text.
#[derive(Clone, Copy)]
pub struct Entry {
    key_start: u32,
    key_end: u32,
    /// A scalar's end in the text, or the id after a container's last descendant.
    end: u32,
    pub kind: Kind,
    pub role: Role,
    pub key_form: KeyForm,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A scalar on the line of its key.
    Value,
    /// A string between backticks, on the lines below its key.
    MultiLine,
    /// A container whose keys count up from 0, and that is opened as a list: `key` with no colon.
    List,
    /// A container whose keys count up from 0, and that is opened as a map: `key:`. It reads as a map
    /// unless the target type wants a sequence. An empty map has this kind too.
    NumberedMap,
    /// A container with any other keys.
    Map,
}

/// Whether an entry's key occurs again in the same container.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// No other entry has this key.
    Only,
    /// The first entry with this key. It gives the key's position in the map, and the last one gives
    /// the value.
    Replaced,
    /// An earlier entry has this key.
    Repeat,
}

impl Entry {
    pub const MAX_OFFSET: usize = u32::MAX as usize - 1;

    #[inline]
    pub fn new(key: Span, key_form: KeyForm, end: usize, kind: Kind) -> Self {
        Self {
            key_start: key.start as u32,
            key_end: key.end as u32,
            end: end as u32,
            kind,
            role: Role::Only,
            key_form,
        }
    }

    /// The key with any white space around it.
    #[inline]
    pub fn key(self) -> Span {
        Span::new(self.key_start as usize, self.key_end as usize)
    }

    #[inline]
    pub fn is_scalar(self) -> bool {
        matches!(self.kind, Kind::Value | Kind::MultiLine)
    }

    /// The text after a scalar's divider. For a multi-line value, it ends where the closing line
    /// starts.
    #[inline]
    pub fn value(self) -> Span {
        Span::new(self.key_end as usize + 1, self.end as usize)
    }

    /// Completes a container's entry. `end` is the id after its last descendant.
    #[inline]
    pub fn close(&mut self, end: EntryId, kind: Kind) {
        (self.end, self.kind) = (end as u32, kind);
    }
}

/// A place among the entries of one container.
#[derive(Clone, Copy, Default)]
pub struct Children {
    next: EntryId,
    end: EntryId,
}

impl Outline {
    /// An outline that has only the root's entry, and room for the lines in `body`.
    pub fn with_root(text: &str, body: Span) -> Self {
        let mut entries = Vec::with_capacity(1 + room_for_entries(body.bytes(text)));
        entries.push(Entry::new(body.until(body.start), KeyForm::Other, 0, Kind::NumberedMap));
        Self { entries, ..Self::default() }
    }

    /// The id that follows an entry and its descendants.
    #[inline]
    fn after(&self, id: EntryId) -> EntryId {
        let entry = self.entries[id];
        if entry.is_scalar() { id + 1 } else { entry.end as usize }
    }

    #[inline]
    pub fn children(&self, parent: EntryId) -> Children {
        Children { next: parent + 1, end: self.after(parent) }
    }

    /// The last descendant of the entry `id`, or that entry if it has none.
    pub fn last_under(&self, id: EntryId) -> Entry {
        self.entries[self.after(id) - 1]
    }

    pub fn is_childless(&self, id: EntryId) -> bool {
        self.after(id) == id + 1
    }

    /// The children of a container that is still being built. `parent` must be the innermost open one.
    pub fn children_so_far(&self, parent: EntryId) -> Children {
        Children { next: parent + 1, end: self.entries.len() }
    }

    #[inline]
    pub fn next_entry(&self, children: &mut Children) -> Option<EntryId> {
        let id = children.next;
        if id >= children.end {
            return None;
        }
        children.next = self.after(id);
        Some(id)
    }

    /// Like [`Self::next_entry`], but skips entries that repeat an earlier key.
    #[inline]
    pub fn next_child(&self, children: &mut Children) -> Option<EntryId> {
        core::iter::from_fn(|| self.next_entry(children))
            .find(|&id| self.entries[id].role != Role::Repeat)
    }

    /// Records that the entry `later` repeats the key of `first`, and so replaces its value.
    #[cold]
    pub fn replace(&mut self, first: EntryId, later: EntryId) {
        self.entries[first].role = Role::Replaced;
        self.entries[later].role = Role::Repeat;
        self.replacements.push((first, later));
    }

    /// The entry that holds the final value of `first`'s key.
    #[inline]
    pub fn latest(&self, first: EntryId) -> EntryId {
        if self.entries[first].role != Role::Replaced {
            return first;
        }
        let after = self.replacements.partition_point(|&(replaced, _)| replaced <= first);
        self.replacements[after - 1].1
    }

    /// The entry whose line holds `offset`.
    pub fn entry_at(&self, offset: usize) -> Entry {
        let after = self.entries.partition_point(|entry| entry.key().start <= offset);
        self.entries[after.saturating_sub(1)]
    }
}

/// How many entries to reserve: about one for each line. The number is capped at a quarter of the
/// bytes, so that a text of blank lines cannot reserve much.
fn room_for_entries(body: &[u8]) -> usize {
    // Counting the lines of a small document costs more than a wrong guess does.
    const SMALL: usize = 1024;
    const USUAL_LINE: usize = 12;
    let bound = body.len() / 4 + 1;
    let count = |end| memchr::memchr_iter(end, body).count();
    if body.len() <= SMALL {
        body.len() / USUAL_LINE
    } else {
        bound.min(1 + if body.contains(&b'\n') { count(b'\n') } else { count(b'~') })
    }
}

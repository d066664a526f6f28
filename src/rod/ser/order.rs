//! Puts the finished entries of one container in the specification's order of keys.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use super::{Frame, Writer};
use crate::Result;
use crate::common::key::{KeyKind, duplicate_key};
use crate::common::scan::{Span, find};
use crate::common::ser::MapKind;
use crate::rod::syntax::number;

/// How many orders are remembered.
const SLOTS: usize = 31;

pub struct Entry {
    /// The key and the value in the output. The end is filled in only for a rewrite.
    text: Span,
    /// What the key sorts by.
    key: Span,
    /// Whether `key` is a span of the sort keys rather than of the output.
    is_aside: bool,
    kind: KeyKind,
    /// Whether the key is a field name without quotes.
    is_bare: bool,
}

impl Entry {
    /// For a string with no escape, whose opening quote goes at `start`.
    #[inline]
    pub fn quoted(start: usize, key: &str) -> Self {
        let key = Span::new(start + 1, start + 1 + key.len());
        Self { text: key.from(start), key, is_aside: false, kind: KeyKind::Text, is_bare: false }
    }
}

/// The maps of a document tend to be of a few kinds, so what was found for one is kept.
#[derive(Default)]
pub struct Orders {
    /// Shapes that are in order as they come.
    sorted: [u64; SLOTS],
    /// The last containers that had to be put in order, by shape or else by number of entries.
    last: Vec<(Option<u64>, Vec<usize>)>,
}

impl Orders {
    #[inline]
    pub fn is_sorted(&self, shape: u64) -> bool {
        self.sorted[shape as usize % SLOTS] == shape
    }
}

/// The two texts that an entry's key may be in.
#[derive(Clone, Copy)]
struct Keys<'a> {
    out: &'a str,
    aside: &'a str,
}

impl<'a> Keys<'a> {
    #[inline]
    fn of(self, entry: &Entry) -> &'a str {
        entry.key.of(if entry.is_aside { self.aside } else { self.out })
    }

    #[inline]
    fn bytes_of(self, entry: &Entry) -> &'a [u8] {
        entry.key.bytes(if entry.is_aside { self.aside } else { self.out })
    }

    #[inline]
    fn compare(self, a: &Entry, b: &Entry) -> Ordering {
        match a.kind {
            kind if kind != b.kind => kind.cmp(&b.kind),
            KeyKind::Int | KeyKind::Float => {
                number::compare(number::as_key(self.of(a)), number::as_key(self.of(b)))
            }
            // Most keys differ in their first bytes, long before a call to `memcmp` pays.
            _ => self.bytes_of(a).iter().cmp(self.bytes_of(b)),
        }
    }
}

impl Writer {
    /// Records the key that has just been written from `start` on.
    #[inline]
    pub(super) fn note_entry(&mut self, start: usize, key: &str, kind: KeyKind, is_bare: bool) {
        let text = Span::new(start, self.out.len());
        let in_output = match kind {
            KeyKind::Text if is_bare => Some(text),
            KeyKind::Text => {
                Some(Span::new(start + 1, text.end - 1)).filter(|inside| inside.len() == key.len())
            }
            KeyKind::Bytes => None,
            _ => Some(text),
        };
        let key = in_output.unwrap_or_else(|| {
            self.sort_keys.push_str(key);
            Span::new(self.sort_keys.len() - key.len(), self.sort_keys.len())
        });
        self.entries.push(Entry { text, key, is_aside: in_output.is_none(), kind, is_bare });
    }

    /// Records the fields so far of a struct that has turned out to be a map.
    #[cold]
    pub(super) fn note_fields(&mut self, first: usize) {
        self.entries.extend(self.fields.drain(first..).map(|start| {
            let name = Span::new(start, find(&self.out, Span::new(start, self.out.len()), [b':']));
            Entry { text: name, key: name, is_aside: false, kind: KeyKind::Text, is_bare: true }
        }));
    }

    pub(super) fn put_in_order(&mut self, frame: &Frame) -> Result<()> {
        let keys = Keys { out: &self.out, aside: &self.sort_keys };
        let entries = &mut self.entries[frame.first_entry..];
        let is_converted = frame.is_map && frame.opened_as == MapKind::Struct;
        let shape = frame.shape;
        let slot = shape.map_or(entries.len(), |shape| shape as usize) % SLOTS;
        if !is_converted && entries.is_sorted_by(|a, b| keys.compare(a, b).is_lt()) {
            self.orders.sorted[slot] = shape.unwrap_or(0);
            return Ok(());
        }
        let separator_len = ", ".len() + if self.is_pretty { self.depth } else { 0 };
        let mut end = self.out.len();
        for entry in entries.iter_mut().rev() {
            entry.text.end = end;
            end = entry.text.start.saturating_sub(separator_len);
        }
        let orders = &mut self.orders.last;
        orders.resize(orders.len().max(slot + 1), Default::default());
        let (last_shape, mut order) = mem::take(&mut orders[slot]);
        if order.len() != entries.len() {
            order.clear();
            order.extend(0..entries.len());
        }
        let compare = |&a: &usize, &b: &usize| keys.compare(&entries[a], &entries[b]);
        if (shape.is_none() || shape != last_shape)
            && !order.is_sorted_by(|a, b| compare(a, b).is_lt())
        {
            order.sort_unstable_by(compare);
            if let Some(pair) = order.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
                return Err(duplicate_key(keys.of(&entries[pair[1]])));
            }
        }
        // The sorting has found any equal keys, so it is needed even if its order is not.
        if !self.keeps_order || self.sorts_fields && frame.opened_as == MapKind::Struct {
            self.rewrite(frame, &order);
        } else if is_converted {
            self.rewrite(frame, &Vec::from_iter(0..order.len()));
        }
        self.orders.last[slot] = (shape, order);
        Ok(())
    }

    fn rewrite(&mut self, frame: &Frame, order: &[usize]) {
        self.scratch.clear();
        self.scratch.push_str(&self.out[frame.open..]);
        self.out.truncate(frame.open);
        self.out.push(if frame.is_map { '(' } else { '{' });
        self.is_first = true;
        self.annotation_end = None;
        for index in order {
            self.separate();
            let Entry { text, key, is_bare, .. } = self.entries[frame.first_entry + index];
            let entry = &self.scratch[text.start - frame.open..text.end - frame.open];
            if frame.is_map && is_bare {
                let (name, value) = entry.split_at(key.len());
                self.out.extend(["\"", name, "\"", value]);
            } else {
                self.out.push_str(entry);
            }
        }
    }
}

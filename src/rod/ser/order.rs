//! Sorts the entries of a container that has just been written, in the specification's order of keys.
//! It works in the writer's output, where `("b": 1, "a": 2` becomes `("a": 2, "b": 1`.
//!
//! A container's *shape* is its sequence of keys. The order is remembered for each shape, so that many
//! maps with the same keys are sorted only once.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Frame, Writer};
use crate::Result;
use crate::common::key::{KeyKind, duplicate_key};
use crate::common::scan::{Span, byte_at, find};
use crate::common::ser::MapKind;
use crate::common::shapes::StepId;
use crate::rod::syntax::number;

/// One entry of an open struct or map.
pub struct Entry {
    /// The key and the value in the output. The end is filled in only for a rewrite.
    text: Span,
    /// What the key sorts by.
    key: Span,
    /// Whether `key` is a span of `Writer::sort_keys` rather than of the output.
    is_in_sort_keys: bool,
    kind: KeyKind,
    /// Whether the key is a field name without quotes.
    is_bare: bool,
}

/// The order that was found for each shape of container, so that no shape is sorted twice.
#[derive(Default)]
pub struct Orders {
    /// The order of each shape that has been sorted, by the index of the shape's [`StepId`].
    of_shape: Vec<Option<Order>>,
    /// The lists of [`Order::Other`], end to end. A shape has at most 128 keys, so an index fits in a
    /// byte.
    places: Vec<u8>,
    /// The indices of the entries that were sorted last, in their sorted order.
    last: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Order {
    /// The entries are already sorted.
    AsWritten,
    /// The offset in `Orders::places` of a list that has the entries' indices in sorted order.
    Other(u32),
}

impl Orders {
    /// Stores the order of `shape`. `order` is `None` if the entries are sorted as they were written.
    fn remember(&mut self, shape: StepId, order: Option<&[usize]>) {
        if shape != StepId::NONE {
            self.of_shape.resize(self.of_shape.len().max(shape.index() + 1), None);
            let start = self.places.len() as u32;
            self.places.extend(order.into_iter().flatten().map(|&entry| entry as u8));
            self.of_shape[shape.index()] =
                Some(order.map_or(Order::AsWritten, |_| Order::Other(start)));
        }
    }
}

/// The two texts that an entry's key may be in.
#[derive(Clone, Copy)]
struct Keys<'a> {
    out: &'a str,
    sort_keys: &'a str,
}

impl<'a> Keys<'a> {
    #[inline]
    fn of(self, entry: &Entry) -> &'a str {
        entry.key.of(if entry.is_in_sort_keys { self.sort_keys } else { self.out })
    }

    #[inline]
    fn bytes_of(self, entry: &Entry) -> &'a [u8] {
        entry.key.bytes(if entry.is_in_sort_keys { self.sort_keys } else { self.out })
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
                let inside = Span::new(start + 1, text.end - 1);
                (inside.len() == key.len()).then_some(inside)
            }
            KeyKind::Bytes => None,
            _ => Some(text),
        };
        let key = in_output.unwrap_or_else(|| {
            self.sort_keys.push_str(key);
            Span::new(self.sort_keys.len() - key.len(), self.sort_keys.len())
        });
        self.entries.push(Entry { text, key, is_in_sort_keys: in_output.is_none(), kind, is_bare });
    }

    /// Turns the plain keys in `starts`, from index `first` on, into full entries.
    pub(super) fn note_plain_keys(&mut self, first: usize) {
        self.entries.extend(self.starts.drain(first..).map(|start| {
            let is_bare = byte_at(&self.out, start) != b'"';
            let rest = Span::new(start + usize::from(!is_bare), self.out.len());
            let key = rest.until(find(&self.out, rest, [if is_bare { b':' } else { b'"' }]));
            Entry {
                text: key.from(start),
                key,
                is_in_sort_keys: false,
                kind: KeyKind::Text,
                is_bare,
            }
        }));
    }

    /// Sorts the entries of the container that is closing, by its shape's known order if there is one.
    /// Fails if sorting finds two equal keys.
    #[inline]
    pub(super) fn put_in_order(&mut self, frame: &Frame) -> Result<()> {
        if self.entries.len() > frame.first_entry {
            return self.sort(frame, StepId::NONE);
        }
        let keeps_order = self.keeps_order && frame.is_map;
        if keeps_order || self.starts.len() < frame.first_start + 2 {
            return Ok(());
        }
        match self.orders.of_shape.get(frame.shape.index()) {
            Some(Some(Order::AsWritten)) => {}
            Some(&Some(Order::Other(list))) => self.apply_known_order(frame, list as usize),
            _ => return self.sort(frame, frame.shape),
        }
        Ok(())
    }

    /// Moves entries with plain keys into the order that starts at offset `list` of `Orders::places`.
    /// Each run of entries that stay together takes one copy.
    #[inline(never)]
    fn apply_known_order(&mut self, frame: &Frame, list: usize) {
        // With a separator after the last entry too, each entry reaches to the start of the next.
        let end = self.out.len();
        self.separate();
        self.starts.push(self.out.len());
        let starts = &self.starts[frame.first_start..];
        self.scratch.clear();
        for run in self.orders.places[list..][..starts.len() - 1].chunk_by(|a, b| a + 1 == *b) {
            let first = usize::from(run[0]);
            self.scratch.push_str(&self.out[starts[first]..starts[first + run.len()]]);
        }
        self.out.truncate(starts[0]);
        self.out.push_str(&self.scratch[..end - starts[0]]);
        self.annotation_end = None;
    }

    /// Sorts the entries by comparing their keys, and remembers the order for `shape` unless that is
    /// `StepId::NONE`.
    #[inline(never)]
    fn sort(&mut self, frame: &Frame, shape: StepId) -> Result<()> {
        self.note_plain_keys(frame.first_start);
        let keys = Keys { out: &self.out, sort_keys: &self.sort_keys };
        let entries = &mut self.entries[frame.first_entry..];
        let is_converted = frame.is_map && frame.opened_as == MapKind::Struct;
        if !is_converted && entries.is_sorted_by(|a, b| keys.compare(a, b).is_lt()) {
            self.orders.remember(shape, None);
            return Ok(());
        }
        let separator_len = ", ".len() + if self.is_pretty { self.depth } else { 0 };
        let mut end = self.out.len();
        for entry in entries.iter_mut().rev() {
            entry.text.end = end;
            end = entry.text.start.saturating_sub(separator_len);
        }
        // Containers whose shape is not remembered often have the same order as the last one.
        let mut order = core::mem::take(&mut self.orders.last);
        if order.len() != entries.len() {
            order.clear();
            order.extend(0..entries.len());
        }
        let compare = |&a: &usize, &b: &usize| keys.compare(&entries[a], &entries[b]);
        if !order.is_sorted_by(|a, b| compare(a, b).is_lt()) {
            order.sort_unstable_by(compare);
            if let Some(pair) = order.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
                return Err(duplicate_key(keys.of(&entries[pair[1]])));
            }
        }
        self.orders.remember(shape, Some(&order));
        // With `keep_order`, the sorting above served only to find equal keys.
        if !self.keeps_order || self.sorts_fields && frame.opened_as == MapKind::Struct {
            self.rewrite(frame, &order);
        } else if is_converted {
            self.rewrite(frame, &(0..order.len()).collect::<Vec<_>>());
        }
        self.orders.last = order;
        Ok(())
    }

    /// Writes the container again with its entries in `order`. If a struct has become a map, its
    /// bracket changes and its field names get quotes.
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

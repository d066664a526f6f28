//! Limits a list of notices or errors to 100 of each kind, so that no input can make it huge.
//!
//! A *notice* is a warning, or the report of a mistake that the reader has repaired.

use alloc::vec::Vec;
use core::ops::Range;

/// How many findings of one kind are listed. One more entry then counts the rest.
const MAX_ALIKE: usize = 100;

/// Counts findings by their kind `K`, and says which of them are to be listed.
pub struct Cap<K> {
    tallies: Vec<Tally<K>>,
}

/// The findings of one kind so far.
struct Tally<K> {
    kind: K,
    count: usize,
    /// The span of the first finding over the limit. It is unused until `count` passes [`MAX_ALIKE`].
    first_unlisted: Range<usize>,
}

impl<K> Default for Cap<K> {
    fn default() -> Self {
        Self { tallies: Vec::new() }
    }
}

impl<K: PartialEq> Cap<K> {
    /// Counts a finding at `span`, and returns whether the list still has room for its kind.
    pub fn admits(&mut self, kind: K, span: &Range<usize>) -> bool {
        let Some(tally) = self.tallies.iter_mut().find(|tally| tally.kind == kind) else {
            self.tallies.push(Tally { kind, count: 1, first_unlisted: 0..0 });
            return true;
        };
        if tally.count == MAX_ALIKE {
            tally.first_unlisted = span.clone();
        }
        tally.count += 1;
        tally.count <= MAX_ALIKE
    }

    /// For each kind that went over the limit: the kind, how many findings were left out, and the span of
    /// the first of those.
    pub fn unlisted(self) -> impl Iterator<Item = (K, usize, Range<usize>)> {
        let over = self.tallies.into_iter().filter(|tally| tally.count > MAX_ALIKE);
        over.map(|tally| (tally.kind, tally.count - MAX_ALIKE, tally.first_unlisted))
    }
}

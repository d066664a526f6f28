//! Keeps a list of notices or errors short, whatever the input.

use alloc::vec::Vec;
use core::ops::Range;

/// How many findings of one kind are listed. One more entry then counts the rest.
const MAX_ALIKE: usize = 100;

/// Counts findings by their kind `K`, and says which of them are to be listed.
pub struct Cap<K> {
    tallies: Vec<Tally<K>>,
}

struct Tally<K> {
    kind: K,
    count: usize,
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

    /// Each kind that went over the cap, how many were left out, and the place of the first.
    pub fn unlisted(self) -> impl Iterator<Item = (K, usize, Range<usize>)> {
        let over = self.tallies.into_iter().filter(|tally| tally.count > MAX_ALIKE);
        over.map(|tally| (tally.kind, tally.count - MAX_ALIKE, tally.first_unlisted))
    }
}

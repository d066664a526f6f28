//! Sets of characters, for classes such as `[a-z]`.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// A set of code points, as ranges in rising order. It never contains a surrogate.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<RangeInclusive<u32>>);

impl CharSet {
    /// `ranges` must be in rising order, and must not overlap.
    pub fn of(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let codes = |range: RangeInclusive<char>| (*range.start()).into()..=(*range.end()).into();
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        Self(ranges.map(codes).collect()).without_codes(0xD800..=0xDFFF)
    }

    pub fn ranges(&self) -> &[RangeInclusive<u32>] {
        &self.0
    }

    pub fn contains(&self, character: char) -> bool {
        self.0.iter().any(|range| range.contains(&character.into()))
    }

    pub fn without(&self, characters: impl IntoIterator<Item = char>) -> Self {
        characters.into_iter().fold(self.clone(), |set, c| set.without_range(c..=c))
    }

    pub fn without_range(&self, range: RangeInclusive<char>) -> Self {
        self.without_codes((*range.start()).into()..=(*range.end()).into())
    }

    fn without_codes(&self, gap: RangeInclusive<u32>) -> Self {
        let parts = |range: &RangeInclusive<u32>| {
            let below =
                gap.start().checked_sub(1).map(|last| *range.start()..=last.min(*range.end()));
            below.into_iter().chain([(gap.end() + 1).max(*range.start())..=*range.end()])
        };
        Self(self.0.iter().flat_map(parts).filter(|range| !range.is_empty()).collect())
    }

    /// Splits the set into its ASCII characters and all others.
    pub fn split_at_ascii(&self) -> (Self, Self) {
        (self.without_range('\u{80}'..=char::MAX), self.without_range('\0'..='\u{7f}'))
    }
}

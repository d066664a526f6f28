//! Finds the most of a tree that fits a budget, by a binary search over the limits that
//! [`shorten`](super::shorten) takes.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::CompactOptions;
use super::shorten::{Limits, Measured, Shortened, Wholes, shorten};
use crate::error::{Result, error};
use crate::tree::Node;

/// What [`CompactOptions::fit`] wrote, and what it left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fitted {
    /// Compact TOON within the limit.
    pub text: String,
    /// Each array, map and string that lost its end, in the order of the value. It is empty if all fit.
    pub cuts: Vec<Cut>,
}

/// An array, map or string of which [`CompactOptions::fit`] kept only the start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// Where it is in the value, such as `items[0].body`. It is empty for the root.
    pub path: String,
    /// How many rows, or characters of a string, are in the text.
    pub kept: usize,
    /// How many the value has.
    pub total: usize,
}

/// A string of up to this many bytes, such as a cursor or a URL, is cut only once each array is down to
/// one row.
const SHORT_STRING: usize = 256;
/// A string is cut to fewer bytes than this only once the last rows have gone too.
const TINY_STRING: usize = 32;

/// The numbers to search, and the limits that each number stands for.
type Stage = (Range<usize>, fn(usize) -> Limits);

pub fn fit(
    options: &CompactOptions,
    tree: &Node,
    limit: usize,
    count: &mut dyn FnMut(&str) -> usize,
) -> Result<Fitted> {
    let text = options.write(tree, &Wholes::default())?;
    let mut least = count(&text);
    if least <= limit {
        return Ok(Fitted { text, cuts: Vec::new() });
    }
    let root = Measured::new(tree);
    let mut try_limits = |limits| -> Result<Option<Fitted>> {
        let Shortened { tree, cuts, wholes } = shorten(&root, limits, options.rules());
        let text = options.write(&tree, &wholes)?;
        let size = count(&text);
        least = least.min(size);
        Ok((size <= limit).then_some(Fitted { text, cuts }))
    };
    // Each stage gives up more than the one before, and has one number to search for.
    let stages: [Stage; 3] = [
        (0..root.size, |rows| Limits { rows, keeps_first_row: true, strings: SHORT_STRING }),
        (TINY_STRING..SHORT_STRING, |strings| Limits { rows: 0, keeps_first_row: true, strings }),
        (0..SHORT_STRING + 1, |strings| Limits { rows: 0, keeps_first_row: false, strings }),
    ];
    for (mut range, limits) in stages {
        let Some(mut best) = try_limits(limits(range.start))? else { continue };
        // The start of the range fits, and its end does not.
        while range.len() > 1 {
            let middle = range.start + range.len() / 2;
            match try_limits(limits(middle))? {
                Some(fitted) => (range.start, best) = (middle, fitted),
                None => range.end = middle,
            }
        }
        return Ok(best);
    }
    Err(error!(SizeLimit, "nothing fits the limit of {limit}: the shortest text takes {least}")
        .with_hint("raise the limit, or choose fewer fields with `only` or `omit`"))
}

//! Which name a misspelt one was meant to be.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

/// No longer name is compared, which bounds the work.
pub const MAX_LEN: usize = 64;

/// Whether two names differ only in letter case, spaces, `-` and `_`, as `dueDate` and `due_date` do.
pub fn is_same_name(a: &str, b: &str) -> bool {
    a == b
        || a.len() <= 2 * MAX_LEN
            && letters_of(a).next().is_some()
            && letters_of(a).eq(letters_of(b))
}

/// The one spelling of all names that are [the same](is_same_name).
pub fn fold_name(name: &str) -> String {
    letters_of(name).collect()
}

fn letters_of(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !"-_ ".contains(*c)).flat_map(char::to_lowercase)
}

/// The candidate that is closest to `name`, if any is within a slip for every three characters. Case
/// and the choice of `-` or `_` are no slips.
#[cold]
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |text: &str| (text.len() <= MAX_LEN).then(|| Vec::from_iter(letters_of(text)));
    let letters = folded(name)?;
    let close = candidates.filter(|&candidate| candidate != name).filter_map(|candidate| {
        let other = folded(candidate)?;
        let slips = distance(&letters, &other);
        (slips <= letters.len().max(other.len()) / 3).then_some((slips, candidate))
    });
    close.min_by_key(|&(slips, _)| slips).map(|(_, candidate)| candidate)
}

/// How many characters must be added, dropped, changed or swapped with a neighbour.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut row = Vec::from_iter(0..=b.len());
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for i in 0..a.len() {
        mem::swap(&mut two_above, &mut above);
        mem::swap(&mut above, &mut row);
        row[0] = i + 1;
        for j in 0..b.len() {
            let changed = above[j] + usize::from(a[i] != b[j]);
            let is_swap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let swapped = if is_swap { two_above[j - 1] + 1 } else { changed };
            row[j + 1] = changed.min(swapped).min(row[j] + 1).min(above[j + 1] + 1);
        }
    }
    row[b.len()]
}

//! Finds the name that a misspelt one was meant to be, for "did you mean" hints: `tsl` gives `tls`.

use alloc::vec::Vec;
use core::mem;

/// The longest name, in bytes, that [`closest`] compares. This bounds the work.
pub const MAX_LEN: usize = 64;

/// Whether two names differ only in letter case, spaces, `-` and `_`, as `dueDate` and `due_date` do.
pub fn is_same_name(a: &str, b: &str) -> bool {
    a == b
        || a.len() <= 2 * MAX_LEN
            && letters_of(a).next().is_some()
            && letters_of(a).eq(letters_of(b))
}

fn letters_of(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !"-_ ".contains(*c)).flat_map(char::to_lowercase)
}

/// The candidate with the smallest edit distance to `name`, other than `name` itself. At most one edit
/// for every three characters is allowed. Letter case, spaces, `-` and `_` are ignored.
#[cold]
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |text: &str| (text.len() <= MAX_LEN).then(|| letters_of(text).collect::<Vec<_>>());
    let letters = folded(name)?;
    let close = candidates.filter(|&candidate| candidate != name).filter_map(|candidate| {
        let other = folded(candidate)?;
        let edits = distance(&letters, &other);
        (edits <= letters.len().max(other.len()) / 3).then_some((edits, candidate))
    });
    close.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

/// The edit distance: how many characters must be added, dropped, changed or swapped with a neighbour to
/// turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<_> = (0..=b.len()).collect();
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

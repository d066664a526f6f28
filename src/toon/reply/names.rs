//! Compares a key in a reply with the names that the target type knows, however the model has spelled it.
//!
//! For example, the key `**Due date**` matches the field `due_date`.

use crate::error::invisible::is_invisible;
use crate::error::typos::{MAX_LEN, fold_name, is_same_name};

/// Names for a tag or key that only say that the answer is inside.
#[rustfmt::skip]
const ANSWER_NAMES: &[&str] = &[
    "answer", "final answer", "final", "result", "results", "output", "response", "reply", "data",
    "value", "values", "items", "list", "rows", "records", "root", "toon",
];

/// `key` without the Markdown and quotes around it, as in `**name**`.
///
/// A backtick or quote that the key does not close stays, since it may end inside the value.
pub fn undecorated(key: &str) -> &str {
    let is_quote = |c: char| "`'\"“”‘’".contains(c);
    let quoted = key.trim_matches(|c: char| "*#> ".contains(c) || is_invisible(c));
    if quoted.starts_with(is_quote) != quoted.ends_with(is_quote) {
        return quoted;
    }
    quoted.trim_matches(|c: char| is_quote(c) || "*#> ".contains(c) || is_invisible(c))
}

/// Whether `key` is `name`, ignoring letter case, spaces, `_`, `-`, and Markdown or quotes around it.
pub fn means(key: &str, name: &str) -> bool {
    is_same_name(undecorated(key), name)
}

pub fn means_any(key: &str, names: &[&str]) -> bool {
    let key = undecorated(key);
    names.iter().any(|name| is_same_name(key, name))
}

/// The one of `names` that `key` [`means`], if there is exactly one.
pub fn only_match<'a>(key: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut matches = names.filter(|name| means(key, name));
    matches.next().filter(|_| matches.next().is_none())
}

/// Whether one of two names abbreviates the other: they start alike, and the shorter one only leaves letters
/// out, as with `qty` and `quantity`.
pub fn is_abbreviation_pair(a: &str, b: &str) -> bool {
    if a.len().max(b.len()) > MAX_LEN {
        return false;
    }
    let (a, b) = (fold_name(a), fold_name(b));
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut rest = long.chars();
    short.chars().next() == long.chars().next()
        && short.chars().all(|letter| rest.any(|other| other == letter))
}

/// The words of a key such as `due_date`, `dueDate` or `Due date`.
pub fn words_of(key: &str) -> impl Iterator<Item = &str> {
    key.split(|c: char| !c.is_alphanumeric()).flat_map(|mut rest| {
        core::iter::from_fn(move || {
            let mut pairs = rest.chars().zip(rest.char_indices().skip(1));
            let hump = pairs.find(|&(before, (_, c))| before.is_lowercase() && c.is_uppercase());
            let word;
            (word, rest) = rest.split_at(hump.map_or(rest.len(), |(_, (at, _))| at));
            Some(word).filter(|word| !word.is_empty())
        })
    })
}

/// Whether a tag or key only says that the answer is inside, as `<answer>` and `result:` do.
pub fn is_answer_name(name: &str) -> bool {
    means_any(name, ANSWER_NAMES)
}

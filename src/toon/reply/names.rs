//! Compares a key in a reply with the names that the target type knows, however the model has spelled it.
//!
//! For example, the key `**Due date**` matches the field `due_date`.

use crate::error::invisible::is_invisible;
use crate::error::typos::is_same_name;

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
    let is_quote = |c: char| matches!(c, '`' | '"');
    let quoted = key.trim_matches(|c: char| "*#> ".contains(c) || is_invisible(c));
    if quoted.starts_with(is_quote) != quoted.ends_with(is_quote) {
        return quoted;
    }
    quoted.trim_matches(|c: char| is_quote(c) || "*#> ".contains(c) || is_invisible(c))
}

/// Whether `key` names `name`: the two differ only in letter case, spaces, `_`, `-` and Markdown's marks.
pub fn means(key: &str, name: &str) -> bool {
    means_any(key, &[name])
}

pub fn means_any(key: &str, names: &[&str]) -> bool {
    let key = undecorated(key);
    // Markdown escapes an underscore: `due\_date`.
    let unescaped = key.contains("\\_").then(|| key.replace("\\_", "_"));
    names.iter().any(|name| is_same_name(unescaped.as_deref().unwrap_or(key), name))
}

/// Whether the last words of `text` name `name`, as those of `Kim, **Date of birth**` name `date_of_birth`.
pub fn ends_in_name(text: &str, name: &str) -> bool {
    let is_ignored = |c: char| " _-*`\"'\\".contains(c) || is_invisible(c);
    let mut rest = text;
    for wanted in name.chars().rev().filter(|&c| !is_ignored(c)) {
        let mut letters = rest.trim_end_matches(is_ignored).chars();
        if !letters.next_back().is_some_and(|c| c.to_lowercase().eq(wanted.to_lowercase())) {
            return false;
        }
        rest = letters.as_str();
    }
    // In `Kim\nage` with a literal backslash, the `n` is not part of the key.
    rest.len() < text.len() && (!rest.ends_with(char::is_alphanumeric) || rest.ends_with("\\n"))
}

/// The one of `names` that `key` [`means`], if there is exactly one.
pub fn only_match<'a>(key: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut matches = names.filter(|name| means(key, name));
    matches.next().filter(|_| matches.next().is_none())
}

/// Whether a tag or key only says that the answer is inside, as `<answer>` and `result:` do.
pub fn is_answer_name(name: &str) -> bool {
    means_any(name, ANSWER_NAMES)
}

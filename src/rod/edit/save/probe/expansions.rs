//! Remembers what the type has put in place of variables such as `$TOKEN`, so that a new string can be
//! saved without the secret.
//!
//! If the text has `"Bearer $TOKEN"` and the type gives `"Bearer s3cret"`, then `s3cret` is the
//! expansion of `$TOKEN`. The new string `"key=s3cret"` is then saved as `"key=$TOKEN"`.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// The most expansions that are remembered. Each new string is searched for all of them.
const MOST_EXPANSIONS: usize = 256;
/// The fewest bytes of an expansion. A shorter one would be found in other strings by chance.
const LEAST_LENGTH: usize = 4;

/// Each expansion with its variable, the longest first.
#[derive(Default)]
pub struct Expansions<'a>(BTreeMap<(Reverse<usize>, &'a str), String>);

impl<'a> Expansions<'a> {
    /// Learns from a string that the text has as `written`, and that the type gives as `expanded`.
    pub fn add(&mut self, written: &str, expanded: &'a str) {
        let pairs = aligned(written, expanded)
            .unwrap_or_else(|| [differing_parts(written, expanded)].into());
        for (variable, expansion) in pairs {
            let is_expansion = expansion.len() >= LEAST_LENGTH
                && !variable.is_empty()
                && !variable.eq_ignore_ascii_case(expansion);
            if is_expansion && self.0.len() < MOST_EXPANSIONS {
                self.0
                    .entry((Reverse(expansion.len()), expansion))
                    .or_insert_with(|| variable.into());
            }
        }
    }

    /// Each known expansion that `string` holds, with its variable.
    pub fn found_in(&self, string: &str) -> impl Iterator<Item = (&str, &str)> {
        let all = self.0.iter().map(|(&(_, expansion), variable)| (expansion, variable.as_str()));
        all.filter(move |(expansion, _)| string.contains(expansion))
    }

    /// The ways to write `string` with variables in place of the known expansions: as the text has them, and with
    /// braces, which `$A` needs before a letter. There is none if it holds no expansion.
    pub fn undo(&self, string: &str) -> Vec<String> {
        let undone = |has_braces: bool| {
            self.found_in(string).fold(String::from(string), |text, (expansion, variable)| {
                match variable.strip_prefix('$').filter(|name| has_braces && !name.starts_with('{'))
                {
                    Some(name) => text.replace(expansion, &["${", name, "}"].concat()),
                    None => text.replace(expansion, variable),
                }
            })
        };
        [false, true].map(undone).into_iter().filter(|undone| undone != string).collect()
    }
}

/// The text before the first variable, that variable, and the rest. A variable is spelled `$A`, `${A}`,
/// `%A%`, `{A}` or `~`.
fn split_at_variable(text: &str) -> Option<[&str; 3]> {
    let (before, rest) = text.split_at(text.find(['$', '%', '{', '~'])?);
    let word_end = || {
        rest.len() - rest[1..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').len()
    };
    let end = match rest.as_bytes() {
        [b'{', ..] | [b'$', b'{', ..] => {
            rest.len() - rest.split_once('}')?.1.trim_start_matches('}').len()
        }
        [b'%', ..] => word_end() + usize::from(rest[word_end()..].starts_with('%')),
        _ => word_end(),
    };
    Some([before, &rest[..end], &rest[end..]])
}

/// Each variable of `written` with its part of `expanded`, if the text between them is the same in both.
fn aligned<'w, 'e>(written: &'w str, expanded: &'e str) -> Option<Vec<(&'w str, &'e str)>> {
    let [start, mut variable, mut after] = split_at_variable(written)?;
    let (mut rest, mut pairs) = (expanded.strip_prefix(start)?, Vec::new());
    while let Some([between, next, after_next]) = split_at_variable(after) {
        let expansion;
        (expansion, rest) = rest.split_once(between).filter(|_| !between.is_empty())?;
        pairs.push((variable, expansion));
        (variable, after) = (next, after_next);
    }
    pairs.push((variable, rest.strip_suffix(after)?));
    Some(pairs)
}

/// The two strings without the start and the end that they share.
fn differing_parts<'a, 'b>(a: &'a str, b: &'b str) -> (&'a str, &'b str) {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    let start = shared(&mut a.chars().zip(b.chars()));
    let (a, b) = (&a[start..], &b[start..]);
    let end = shared(&mut a.chars().rev().zip(b.chars().rev()));
    (&a[..a.len() - end], &b[..b.len() - end])
}

//! Parses a path, as [`Error::path`] spells it, into steps. `hosts[0].port` gives the key `hosts`, the
//! index 0 and the key `port`.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Error, Excerpt, Result, error};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Key(String),
    Index(usize),
}

/// Puts `steps` before the path of `error`.
pub fn within(error: Error, steps: &[Step]) -> Error {
    steps.iter().rfold(error, |error, step| match step {
        Step::Key(key) => error.in_key(key),
        Step::Index(index) => error.in_element(*index),
    })
}

/// The steps of `path`. The empty path has none, and means the root.
pub fn parse(path: &str) -> Result<Vec<Step>> {
    let (mut steps, mut rest) = (Vec::new(), path);
    while !rest.is_empty() {
        let Some((step, after)) = first_step(rest, &steps) else {
            let error = error!(
                Syntax,
                "the path {:?} cannot be read from {:?} on",
                Excerpt(path),
                Excerpt(rest)
            );
            return Err(error.with_hint(
                r#"write it as `hosts[0].port`, and a key that is not a plain word as `env["a b"]`"#,
            ));
        };
        steps.push(step);
        rest = after;
    }
    Ok(steps)
}

/// The step that starts `text`, and what follows it. `before` are the steps so far.
fn first_step<'a>(text: &'a str, before: &[Step]) -> Option<(Step, &'a str)> {
    if let Some(quoted) = text.strip_prefix("[\"") {
        let (key, after) = unescaped(quoted)?;
        return Some((Step::Key(key), after.strip_prefix(']')?));
    }
    if let Some(inside) = text.strip_prefix('[') {
        let (digits, after) =
            inside.split_once(']').filter(|(digits, _)| !digits.starts_with('+'))?;
        return Some((Step::Index(digits.parse().ok()?), after));
    }
    let word = if before.is_empty() { text } else { text.strip_prefix('.')? };
    let after = word.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
    (after.len() < word.len()).then(|| (Step::Key(word[..word.len() - after.len()].into()), after))
}

/// Reads a quoted key with Rust's escapes. `text` starts after the opening quote. Returns the key and
/// the text after the closing quote.
fn unescaped(text: &str) -> Option<(String, &str)> {
    let (mut key, mut characters) = (String::new(), text.chars());
    loop {
        key.push(match characters.next()? {
            '"' => return Some((key, characters.as_str())),
            '\\' => match characters.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'u' => {
                    let (digits, after) = characters.as_str().strip_prefix('{')?.split_once('}')?;
                    characters = after.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                escaped @ ('\\' | '"' | '\'') => escaped,
                _ => return None,
            },
            character => character,
        });
    }
}

//! The prober's questions about *substitutes*: the strings that the type serializes in place of those in the
//! text. The text has `"$USER"`, say, and the type gives `"ann"`.
//!
//! A *mask* is a substitute that stays the same when the real string changes, such as `***` for a password.
//! Saving a mask would destroy the real string.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;

use super::expansions::Expansions;
use super::{Prober, Site};
use crate::error::{Excerpt, Result, error};
use crate::rod::edit::save::pairing::Pairing;
use crate::rod::edit::save::place::Place;
use crate::rod::edit::save::values::Kind;
use crate::rod::from_str;
use crate::rod::syntax::pieces::tokens;
use crate::rod::to_string;
use crate::tree::{Key, Node, Value};

/// The substitutes of one text.
#[derive(Default)]
pub struct Substitutes<'a> {
    /// For each substitute, one string that it was read from, and the key of that string's field.
    originals: BTreeMap<&'a str, (&'a str, Option<&'a Key>)>,
    expansions: Expansions<'a>,
}

impl<'a> Substitutes<'a> {
    /// Compares what a text says with the `value` that it reads as.
    pub fn of(written: &'a Node, value: &'a Node) -> Self {
        let mut substitutes = Self::default();
        substitutes.add(written, value, None);
        substitutes
    }

    fn add(&mut self, written: &'a Node, value: &'a Node, field: Option<&'a Key>) {
        if let (Some(original), Some(shown)) = (written.text(), value.text()) {
            if original != shown {
                self.originals.entry(shown).or_insert((original, field));
                self.expansions.add(original, shown);
            }
        } else if written.kind().is_like(value.kind()) && !written.is_same(value) {
            let mut pairing = Pairing::of_text(written, value);
            if value.kind() == Kind::List {
                pairing.by_neighbours(|_, _| true);
            }
            for (new, old) in pairing.pairs() {
                self.add(written.item(old), value.item(new), value.key(new).or(field));
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.originals.is_empty()
    }

    pub fn contains(&self, value: &Node) -> bool {
        value.text().is_some_and(|text| self.originals.contains_key(text))
    }
}

impl Prober<'_> {
    /// Whether `value` is or holds a mask. What the budget leaves open counts as one, which is the safe answer.
    pub fn holds_mask(&self, value: &Node) -> bool {
        let mut holds_mask = false;
        if !self.substitutes.is_empty() {
            value.each_scalar(None, &mut |_, scalar| {
                holds_mask = holds_mask || self.is_mask(scalar)
            });
        }
        holds_mask
    }

    fn is_mask(&self, scalar: &Node) -> bool {
        let Some(&(original, field)) =
            scalar.text().and_then(|text| self.substitutes.originals.get(text))
        else {
            return false;
        };
        let root = Place::default();
        let content = |text: &str| -> Result<_> {
            Ok(self.read_text(text, &root)?.map(|read| read.content_hash()))
        };
        let ignores_change = || {
            let plain = content(self.text)?;
            for letter in Letter::ALL {
                if content(&with_strings_altered(self.text, &[original].into(), letter))? == plain {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        self.remembered(&root, ("is a mask", field), ignores_change).unwrap_or(true)
    }

    /// What to write at `place` for `string`, if that holds a substitute: `"$TOKEN"` for the secret. It is `None`
    /// if the type expands nothing there. It fails if the type does, but no spelling gives `string`.
    pub fn original_of(&self, place: &Place, string: &str) -> Result<Option<String>> {
        let Substitutes { originals, expansions } = &self.substitutes;
        let whole = originals.get(string).map(|&(original, _)| String::from(original));
        let mut spellings = whole.into_iter().chain(expansions.undo(string));
        if let Some(spelling) = spellings.find(|spelling| self.reads_as(place, spelling, string)) {
            return Ok(Some(spelling));
        }
        match expansions
            .found_in(string)
            .find(|&(expansion, variable)| self.reads_as(place, variable, expansion))
        {
            Some((_, variable)) => Err(place.attach_to(
                error!(
                    Unsupported,
                    "this string cannot be saved without the secret that `{}` stands for",
                    Excerpt(variable)
                )
                .with_hint("make this change with `Document`"),
            )),
            None => Ok(None),
        }
    }

    /// If that stays open it counts as true, so that no secret is written. The check at the end then decides.
    fn reads_as(&self, place: &Place, written: &str, string: &str) -> bool {
        let gives_string = |site: &Site, _: &Node| {
            let read = self.read_at(site, Value::Text(written.into()).into())?;
            Ok(read.filter(|read| !read.is_null()).map(|read| read.text() == Some(string)))
        };
        let answer =
            || Ok(self.ask(place, |node| node.text().is_some(), gives_string)?.unwrap_or(true));
        self.remembered(place, ("reads as", written, string), answer).unwrap_or(true)
    }
}

/// `text` with one letter changed in each string value that is one of `strings`.
pub fn with_strings_altered(text: &str, strings: &BTreeSet<&str>, letter: Letter) -> String {
    let (mut altered, mut copied) = (String::new(), 0);
    let mut tokens =
        tokens(text).filter(|token| !token.is_comment()).map(|token| token.span).peekable();
    while let Some(token) = tokens.next() {
        let is_value = token.of(text).starts_with('"')
            && tokens.peek().is_none_or(|next| next.of(text) != ":");
        let string = is_value.then(|| from_str::<String>(token.of(text)).ok()).flatten();
        if let Some(string) = string.filter(|string| strings.contains(&**string)) {
            altered.extend([
                &text[copied..token.start],
                &to_string(&letter.changed_in(&string)).unwrap_or_default(),
            ]);
            copied = token.end;
        }
    }
    altered + &text[copied..]
}

/// Which character of a string to change. A mask may show the start or the end of the real string.
#[derive(Clone, Copy)]
pub enum Letter {
    First,
    Middle,
    Last,
}

impl Letter {
    pub const ALL: [Self; 3] = [Self::First, Self::Middle, Self::Last];

    /// Replaces the character with `x`, or with `y` if it is an `x` or `X`. So `***` may become `*x*`.
    pub fn changed_in(self, string: &str) -> String {
        let position = match self {
            Self::First => 0,
            Self::Middle => string.chars().count() / 2,
            Self::Last => string.chars().count().saturating_sub(1),
        };
        let (before, rest) =
            string.split_at(string.char_indices().nth(position).map_or(0, |(at, _)| at));
        let mut after = rest.chars();
        let letter = if matches!(after.next(), Some('x' | 'X')) { "y" } else { "x" };
        [before, letter, after.as_str()].concat()
    }
}

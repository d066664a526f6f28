//! Finds the substitutes of a text: the strings that the type serializes differently from how they are
//! written, such as `***` for `"hunter2"` or the secret itself for `"$TOKEN"`.
//!
//! It takes the text and what the text reads as. It gives the original literal for each substitute, so
//! that a value that is written anew keeps that literal. [`MaskProber`] tells which substitutes are
//! masks.
//!
//! A value's *literal* is its text without its annotation.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::expansions::Expansions;
use super::pairing::by_content;
use super::probe::Prober;
use super::snapshot::{Kind, Snapshot};
use crate::common::scan::Span;
use crate::error::typos::fold_name;
use crate::rod::edit::document::key_in_path;
use crate::rod::syntax::tree::Node;
use crate::rod::{from_str, to_string};

/// The substitutes of one text, and the literals that they were read from.
#[derive(Default)]
pub struct Spellings<'a> {
    /// The literal that a string was read from, by the name of its field and the string. With
    /// `token: "$TOKEN"` in the text, it leads from the secret back to `"$TOKEN"`.
    literals: BTreeMap<(String, &'a str), &'a str>,
    /// The content hashes of all substitutes.
    pub substitutes: BTreeSet<u64>,
    /// For each substitute's content hash, the span of one literal that it was read from.
    spans: BTreeMap<u64, Span>,
    expansions: Expansions<'a>,
    /// For each field name, up to two different strings that the type writes just as the text has them.
    /// With two, at least one differs from any string that `writes_others_verbatim` is asked about.
    verbatim: BTreeMap<String, Vec<&'a str>>,
}

/// The name under which the strings in `item` are remembered. `outer` is that name for `parent`.
///
/// It is the name of the nearest enclosing struct field, folded by [`fold_name`]. The key of a small
/// map that is in no field counts too, since that map may be a struct with a flattened field.
pub fn field_name(outer: &str, parent: &Snapshot, item: &Snapshot) -> String {
    const MOST_FIELDS: usize = 32;
    let is_field = parent.kind == Kind::Struct
        || parent.kind == Kind::Map && outer.is_empty() && parent.items.len() <= MOST_FIELDS;
    item.key
        .as_ref()
        .filter(|_| is_field)
        .map_or_else(|| outer.into(), |key| fold_name(&key_in_path(key)))
}

impl<'a> Spellings<'a> {
    /// Collects the substitutes by comparing what `text` says literally (`written`) with what it reads
    /// as.
    pub fn of(text: &'a str, root: &Node, written: &Snapshot, value: &'a Snapshot) -> Self {
        let mut spellings = Self::default();
        spellings.add(text, "", (root, written), value);
        spellings
    }

    /// Compares one value of the text, and all that it holds, with the `value` that it reads as.
    fn add(
        &mut self,
        text: &'a str,
        field: &str,
        (node, written): (&Node, &Snapshot),
        value: &'a Snapshot,
    ) {
        match (written.text(), value.text()) {
            (Some(read), Some(shown)) if read != shown => {
                self.literals.entry((field.into(), shown)).or_insert(node.literal.of(text));
                self.substitutes.insert(value.hashes.content);
                self.spans.insert(value.hashes.content, node.literal);
                self.expansions.add(read, shown);
            }
            (Some(_), Some(shown)) if !shown.is_empty() => {
                let known = self.verbatim.entry(field.into()).or_default();
                known.extend(Some(shown).filter(|shown| known.len() < 2 && !known.contains(shown)));
            }
            _ if written.kind.is_like(value.kind) => {
                let no_substitutes = BTreeSet::new();
                let mut pairing = by_content(written, value, &no_substitutes);
                if value.kind == Kind::List {
                    pairing.by_neighbours(|_, _| true);
                }
                for (item, source) in value.items.iter().zip(pairing.origins) {
                    if let Some(source) = source {
                        self.add(
                            text,
                            &field_name(field, value, item),
                            (&node.items[source].node, &written.items[source]),
                            item,
                        );
                    }
                }
            }
            _ => {}
        }
    }

    /// A literal for `string` with `$TOKEN` in place of the secret, or `None` if it holds no known
    /// expansion.
    pub fn unexpanded(&self, string: &str) -> Option<String> {
        to_string(&self.expansions.undo(string)?).ok()
    }

    /// If `string` is a substitute in `field`, the literal of the text that it was read from.
    pub fn literal(&self, field: &str, string: &'a str) -> Option<&'a str> {
        self.literals.get(&(field.into(), string)).copied()
    }

    /// `text` with one letter changed in the literal that `substitute` was read from.
    fn altered(&self, text: &str, substitute: &Snapshot) -> Option<String> {
        let span = self.spans.get(&substitute.hashes.content)?;
        let literal =
            to_string(&with_one_letter_changed(&from_str::<String>(span.of(text)).ok()?)).ok()?;
        Some([&text[..span.start], &literal, &text[span.end..]].concat())
    }

    /// Whether `field` writes some string other than `string` just as the text has it. If so, the field
    /// is taken not to mask its strings.
    pub fn writes_others_verbatim(&self, field: &str, string: &str) -> bool {
        self.verbatim.get(field).is_some_and(|known| known.iter().any(|known| *known != string))
    }
}

/// Finds out which of the strings that the type writes in place of others are masks.
pub struct MaskProber<'a> {
    prober: Prober<'a>,
    text: &'a str,
    /// What the text reads as.
    value: &'a Snapshot,
    spellings: &'a Spellings<'a>,
    /// Whether the substitutes at a place are masks, by that place.
    answers: RefCell<BTreeMap<u64, bool>>,
}

impl<'a> MaskProber<'a> {
    pub fn new(
        prober: Prober<'a>,
        text: &'a str,
        value: &'a Snapshot,
        spellings: &'a Spellings<'a>,
    ) -> Self {
        Self { prober, text, value, spellings, answers: RefCell::default() }
    }

    /// Whether `string` is a substitute that stays the same when the literal that it was read from
    /// changes. Once the budget is used up, a substitute at any further place counts as a mask, to be
    /// safe.
    pub fn is_mask(&self, string: &Snapshot) -> bool {
        let is_unchanged = |altered: String| {
            let read = self.prober.read(&altered).and_then(Result::ok);
            read.is_some_and(|read| read.hashes.content == self.value.hashes.content)
        };
        let ask = || {
            !self.prober.has_budget()
                || self.spellings.altered(self.text, string).is_some_and(is_unchanged)
        };
        self.spellings.substitutes.contains(&string.hashes.content)
            && *self.answers.borrow_mut().entry(string.hashes.place).or_insert_with(ask)
    }
}

/// Replaces the middle character with `x`, or with `y` if it is an `x` or `X`. So `***` becomes `*x*`.
pub fn with_one_letter_changed(string: &str) -> String {
    let middle = string.chars().count() / 2;
    let change = |(index, c)| {
        if index != middle {
            c
        } else if matches!(c, 'x' | 'X') {
            'y'
        } else {
            'x'
        }
    };
    string.chars().enumerate().map(change).collect()
}

//! Remembers how the text spells a string that the type writes otherwise, as it may write `***` for a
//! password.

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

/// How the text spells the strings that the type writes otherwise.
#[derive(Default)]
pub struct Spellings<'a> {
    /// The literal that a string was read from, by the name of its field and the string. With
    /// `token: "$TOKEN"` in the text, it leads from the secret back to `"$TOKEN"`.
    literals: BTreeMap<(String, &'a str), &'a str>,
    /// The hashes of those strings.
    pub stand_ins: BTreeSet<u64>,
    /// One literal that each of them was read from, by its hash.
    spans: BTreeMap<u64, Span>,
    expansions: Expansions<'a>,
    /// For each field, two strings that it writes just as the text has them.
    faithful: BTreeMap<String, Vec<&'a str>>,
}

/// The name by which a value is known: that of the nearest field, or its key in a small map, which
/// may be a struct with a flattened field.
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
    pub fn of(text: &'a str, root: &Node, written: &Snapshot, value: &'a Snapshot) -> Self {
        let mut spellings = Self::default();
        spellings.add(text, "", (root, written), value);
        spellings
    }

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
                self.stand_ins.insert(value.hashes.content);
                self.spans.insert(value.hashes.content, node.literal);
                self.expansions.add(read, shown);
            }
            (Some(_), Some(shown)) if !shown.is_empty() => {
                let known = self.faithful.entry(field.into()).or_default();
                known.extend(Some(shown).filter(|shown| known.len() < 2 && !known.contains(shown)));
            }
            _ if written.kind.is_like(value.kind) => {
                let none = BTreeSet::new();
                let mut pairing = by_content(written, value, &none);
                if value.kind == Kind::List {
                    pairing.by_place(|_, _| true);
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

    /// The literal for `string` with `$TOKEN` in place of the secret, if it has any such expansion in it.
    pub fn unexpanded(&self, string: &str) -> Option<String> {
        to_string(&self.expansions.undo(string)?).ok()
    }

    /// The literal of the text that `field` reads and then writes as `string`, if that is another.
    pub fn literal(&self, field: &str, string: &'a str) -> Option<&'a str> {
        self.literals.get(&(field.into(), string)).copied()
    }

    /// `text` with one letter changed in the string that the type writes as `stand_in`.
    fn altered(&self, text: &str, stand_in: &Snapshot) -> Option<String> {
        let span = self.spans.get(&stand_in.hashes.content)?;
        let literal =
            to_string(&with_one_letter_changed(&from_str::<String>(span.of(text)).ok()?)).ok()?;
        Some([&text[..span.start], &literal, &text[span.end..]].concat())
    }

    /// Whether the text shows that `field` writes another string than `string` just as it read it.
    pub fn shows_others(&self, field: &str, string: &str) -> bool {
        self.faithful.get(field).is_some_and(|known| known.iter().any(|known| *known != string))
    }
}

/// Finds out which of the strings that the type writes in place of others are masks.
pub struct MaskProber<'a> {
    prober: Prober<'a>,
    text: &'a str,
    /// What the text reads as.
    value: &'a Snapshot,
    spellings: &'a Spellings<'a>,
    /// By the place of the string.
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

    /// Whether the type still writes `string` after a change to the literal that it was read from.
    /// With no budget left to find out, it may.
    pub fn is_mask(&self, string: &Snapshot) -> bool {
        let is_unchanged = |altered: String| {
            let read = self.prober.read(&altered).and_then(Result::ok);
            read.is_some_and(|read| read.hashes.content == self.value.hashes.content)
        };
        let ask = || {
            !self.prober.has_budget()
                || self.spellings.altered(self.text, string).is_some_and(is_unchanged)
        };
        self.spellings.stand_ins.contains(&string.hashes.content)
            && *self.answers.borrow_mut().entry(string.hashes.place).or_insert_with(ask)
    }
}

/// `***` as `*x*`.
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

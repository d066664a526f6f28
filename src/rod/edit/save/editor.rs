//! Turns a [`Change`] of a value into an [`Edit`] of the text that the value was read from.
//!
//! Only what the change names is written anew. Every other item of the text is kept or moved, whether
//! the type knows it or not.
//!
//! A value's *literal* is its text without its annotation.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::change::{Change, ItemChange, difference};
use super::masks::{NewString, Paths};
use super::pairing::{Order, arrange};
use super::probe::{Ancestor, Prober};
use super::snapshot::{Kind, Snapshot};
use super::spellings::{Spellings, field_name, with_one_letter_changed};
use crate::error::{Error, Result, error};
use crate::rod::edit::document::{self, Annotation, Edit, ItemEdit, Literal, within};
use crate::rod::syntax::tree::Node;
use crate::rod::{Value, to_string};

/// One value of the text, in three forms.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// Where the value stands in the text.
    pub node: &'a Node,
    /// What the text says literally, such as `"$USER"`.
    pub written: &'a Snapshot,
    /// What the type reads it as, such as `"ann"`.
    pub value: &'a Snapshot,
}

/// The paths that need special treatment, because an earlier attempt did not read back there.
#[derive(Default)]
pub struct Adjustments {
    /// The fields that have to be set to `null`, since a default takes their place if they are removed.
    pub nulls: BTreeSet<Vec<document::Step>>,
    /// The values that have to be written anew, since the type tells `{…}` from `(…)` or reads an
    /// annotation that the value does not have.
    pub rewrites: BTreeSet<Vec<document::Step>>,
    /// The strings that have to be written as they are, since their field does not expand `$TOKEN`.
    pub plain_strings: BTreeSet<Vec<document::Step>>,
}

/// Builds the [`Edit`] for one attempt at saving. More of its methods are in
/// [`sources`](super::sources).
pub struct Editor<'a> {
    pub text: &'a str,
    pub prober: &'a Prober<'a>,
    pub spellings: &'a Spellings<'a>,
    pub shuffled: &'a BTreeSet<u64>,
    pub adjustments: &'a Adjustments,
    /// The new strings that have to be checked for being masks. The key is the field's name, and the
    /// string too if it is a known substitute. So each known substitute is checked, and one other
    /// string for each field that the text does not show to be free of masks.
    pub new_strings: BTreeMap<(String, Option<String>), NewString>,
    /// The paths of the strings to write with one letter changed, which tests whether they are masks.
    pub altered: &'a Paths,
    /// The containers that lead from the root to the value that is being edited.
    pub ancestors: Vec<Ancestor<'a>>,
    /// The path that the value being edited has after the change.
    pub path: Vec<document::Step>,
    /// The answers of `is_alias` so far. The key is a hash of the struct's field names, the key in the
    /// text, and the field that it may be an alias of.
    pub aliases: BTreeMap<(u64, &'a Value, &'a Value), bool>,
}

impl<'a> Editor<'a> {
    /// The edit that makes `change` to the value `source`. `field` is that value's [`field_name`].
    pub fn edit(
        &mut self,
        source: Source<'a>,
        field: &str,
        change: &'a Change<'a>,
    ) -> Result<Edit> {
        let after = match change {
            Change::Keep => return Ok(Edit::default()),
            Change::Write(after) | Change::Items { after, .. } => *after,
            Change::WritePart(part) => part,
        };
        let is_editable = source.written.kind.is_like(after.kind)
            && !self.adjustments.rewrites.contains(&self.path);
        let literal = match change {
            Change::Items { items, order, .. } if is_editable => {
                Literal::Items(self.items(source, field, items, *order)?)
            }
            // The container cannot be edited item by item, as when the text has a list as one string.
            Change::Items { after, .. } => {
                let result =
                    change.result(Some(source.value), &mut Vec::new(), &mut Default::default());
                Literal::Rewrite(self.literal(&result.hashed_at(after.hashes.place), field)?)
            }
            _ if after.kind == Kind::Scalar
                && source.value.kind == Kind::Scalar
                && after.scalar == source.value.scalar =>
            {
                Literal::Keep
            }
            _ if after.scalar == Value::Null || source.value.kind != after.kind => {
                Literal::Replace(self.literal(after, field)?)
            }
            _ => Literal::Rewrite(self.literal(after, field)?),
        };
        let annotation = match &after.annotation {
            // An annotation that the type does not read stays, unless an earlier attempt failed here.
            // An `Option` ignores the annotation in `<a> null`, but may read it once `null` is
            // replaced.
            None if source.value.annotation.is_none()
                && !self.adjustments.rewrites.contains(&self.path) =>
            {
                Annotation::Keep
            }
            None => Annotation::Remove,
            Some(_) if after.annotation == source.value.annotation => Annotation::Keep,
            Some(text) => Annotation::Set(text.clone()),
        };
        Ok(Edit { annotation, literal })
    }

    /// Spells a new value on one line, without its annotation. A substitute is spelled as the text has
    /// it, such as `"$TOKEN"` for the secret. Strings that may be masks are added to `new_strings`.
    pub fn literal(&mut self, value: &Snapshot, field: &str) -> Result<String> {
        let (mut out, spellings) = (String::new(), self.spellings);
        value.write(&mut out, &mut Vec::new(), self.shuffled, &mut |scalar, ancestors| {
            let string = scalar.text().filter(|string| !string.is_empty())?;
            let field = ancestors.iter().fold(String::from(field), |outer, &(parent, index)| {
                field_name(&outer, parent, &parent.items[index])
            });
            let path = || {
                Vec::from_iter(self.path.iter().cloned().chain(
                    ancestors.iter().map(|&(parent, index)| parent.items[index].step(index)),
                ))
            };
            if !self.altered.is_empty() && self.altered.contains(&path()) {
                return to_string(&with_one_letter_changed(string)).ok();
            }
            let unexpanded = || {
                spellings
                    .unexpanded(string)
                    .filter(|_| !self.adjustments.plain_strings.contains(&path()))
            };
            let literal = spellings.literal(&field, string).map(String::from).or_else(unexpanded);
            if literal.is_some() || !spellings.writes_others_verbatim(&field, string) {
                let key = (field, literal.as_ref().map(|_| string.into()));
                self.new_strings
                    .entry(key)
                    .or_insert_with(|| NewString { path: path(), string: string.into() });
            }
            literal
        })?;
        Ok(out)
    }

    /// Like [`literal`](Self::literal), with the value's annotation in front.
    pub fn annotated(&mut self, value: &Snapshot, field: &str) -> Result<String> {
        let annotation = value.annotation.as_ref().map(|text| format!("<{text}> "));
        Ok(annotation.unwrap_or_default() + &self.literal(value, field)?)
    }

    /// An `Unsupported` error at the path that is being edited.
    pub(super) fn refusal(&self, message: &str, hint: &'static str) -> Error {
        within(error!(Unsupported, "{message}").with_hint(hint), &self.path)
    }

    /// The items that the container `source` is to have in the text: those in `changes`, and those of
    /// the text that the type does not read.
    fn items(
        &mut self,
        source: Source<'a>,
        field: &str,
        changes: &'a [ItemChange<'a>],
        order: Order,
    ) -> Result<Vec<ItemEdit>> {
        let (Source { written, value, .. }, is_array) = (source, source.value.kind.is_array());
        let mut is_kept = alloc::vec![false; value.items.len()];
        changes.iter().filter_map(|item| item.origin).for_each(|origin| is_kept[origin] = true);
        let mut sources = if is_array {
            self.sources_of_elements(source, changes)?
        } else {
            self.sources_of_entries(source, changes, &is_kept)
        };

        let mut wanted = Vec::new();
        for (position, item) in changes.iter().enumerate() {
            let step = Snapshot { key: item.key.cloned(), ..Snapshot::default() };
            let field = field_name(field, value, &step);
            self.path.push(step.step(position));
            let index = match item.origin {
                Some(origin) => sources.of_items[origin],
                None => item.key.and_then(|key| self.unused_entry(source, key, &mut sources)),
            };
            wanted.extend(self.item(source, &field, item, index)?.map(|edit| (index, edit)));
            self.path.pop();
        }
        for (origin, item) in value.items.iter().enumerate().filter(|&(origin, _)| !is_kept[origin])
        {
            self.path.push(item.step(origin));
            wanted.extend(
                self.removal(item, sources.of_items[origin])?.map(|edit| (edit.index(), edit)),
            );
            self.path.pop();
        }
        // A set reads `[1, 1]` as one element. If the program removes or changes that element, the
        // repeat has to go from the text too.
        let mut is_untouched = alloc::vec![false; value.items.len()];
        changes
            .iter()
            .filter(|item| matches!(item.change, Change::Keep))
            .filter_map(|item| item.origin)
            .for_each(|origin| is_untouched[origin] = true);
        let is_unclaimed = |index: &usize| {
            !sources.is_used[*index]
                && sources.repeats.get(index).is_none_or(|&origin| is_untouched[origin])
        };
        let unclaimed = (0..written.items.len())
            .filter(is_unclaimed)
            .map(|index| (index, ItemEdit::keep(index)))
            .collect();

        // A type that reorders the items, as a sorted set does, says nothing about their order in the
        // text. Old items then stay where they are, unless the program has moved entries of a struct or
        // map.
        let keeps_order = sources.of_items.iter().flatten().is_sorted();
        let order = if keeps_order || order == Order::Wanted && !is_array {
            order
        } else {
            Order::OldThenNew
        };
        Ok(arrange(wanted, unclaimed, order))
    }

    /// The edit for one item of `parent`. `index` is the item's index in the text, if the text has it.
    /// Returns `None` for an unchanged item that the text does not have, such as a default.
    fn item(
        &mut self,
        parent: Source<'a>,
        field: &str,
        item: &'a ItemChange<'a>,
        index: Option<usize>,
    ) -> Result<Option<ItemEdit>> {
        let old = item.origin.map(|origin| &parent.value.items[origin]);
        let key = item.key.map(to_string).transpose()?;
        let is_renamed = old.is_some_and(|old| old.key.as_ref() != item.key);
        let Some(index) = index else {
            let is_unchanged = matches!(item.change, Change::Keep) && !is_renamed;
            return Ok(match old {
                Some(_) if is_unchanged => None,
                Some(_) if key.is_none() => return Err(self.no_source()),
                _ => Some(ItemEdit::New {
                    key,
                    value: self.text_for_absent_item(parent, field, item)?,
                }),
            });
        };
        let (node, written) = (&parent.node.items[index].node, &parent.written.items[index]);
        let edit = match (item.origin, &item.change) {
            (Some(origin), change) => {
                self.ancestors.push(Ancestor {
                    node: parent.node,
                    value: parent.value,
                    text_index: index,
                    value_index: origin,
                });
                let edit = self.edit(
                    Source { node, written, value: &parent.value.items[origin] },
                    field,
                    change,
                )?;
                self.ancestors.pop();
                edit
            }
            // The text has this entry, but the type left it out when serializing, as it may an empty
            // list.
            (None, change) => self.fill_skipped_entry(
                written,
                field,
                &change.result(None, &mut Vec::new(), &mut Default::default()),
            )?,
        };
        Ok(Some(ItemEdit::Old { index, key: key.filter(|_| is_renamed), edit }))
    }

    /// The edit that gives the value `new` to an entry that the text has as `written`, and that the
    /// type left out when serializing.
    fn fill_skipped_entry(
        &mut self,
        written: &Snapshot,
        field: &str,
        new: &Snapshot,
    ) -> Result<Edit> {
        let annotation = new.annotation.clone().map_or(Annotation::Keep, Annotation::Set);
        if !written.kind.is_like(new.kind) || !written.items.is_empty() {
            return Ok(Edit { annotation, literal: Literal::Replace(self.literal(new, field)?) });
        }
        // The items are added to the empty container one by one, so that the comments in it stay.
        let mut items = Vec::new();
        for index in new.in_stable_order(self.shuffled) {
            let item = &new.items[index];
            self.path.push(item.step(index));
            let value = self.annotated(item, &field_name(field, new, item))?;
            items.push(ItemEdit::New { key: item.key.as_ref().map(to_string).transpose()?, value });
            self.path.pop();
        }
        Ok(Edit { annotation, literal: Literal::Items(items) })
    }

    /// Spells an item that the text does not have. If the item is a struct that came from a default,
    /// only its changed fields are written, provided that the type fills in the others.
    fn text_for_absent_item(
        &mut self,
        parent: Source<'a>,
        field: &str,
        item: &ItemChange,
    ) -> Result<String> {
        let old = item.origin.map(|origin| &parent.value.items[origin]);
        let whole = match item.change {
            Change::Write(value) => return self.annotated(value, field),
            ref change => change.result(old, &mut Vec::new(), &mut Default::default()),
        };
        let (Some(old), Some(key), Change::Items { after, .. }) = (old, item.key, &item.change)
        else {
            return self.annotated(&whole, field);
        };
        let whole = whole.hashed_at(after.hashes.place);
        let part = Some(difference(old, &whole)).filter(|_| whole.kind.has_keys());
        let suffices = |part: &Snapshot| {
            let entry = ItemEdit::New {
                key: to_string(key).ok(),
                value: part.to_text().unwrap_or_default(),
            };
            let read = self.read_with(
                parent,
                (0..parent.node.items.len()).map(ItemEdit::keep).chain([entry]).collect(),
            );
            read.is_some_and(|read| {
                read.is_ok_and(|read| {
                    read.get(key).is_some_and(|read| read.hashes.content == whole.hashes.content)
                })
            })
        };
        match part.filter(suffices) {
            Some(part) => self.annotated(&part, field),
            None => self.annotated(&whole, field),
        }
    }

    /// The edit for an item that the program has removed. `index` is its index in the text, if the text
    /// has it.
    ///
    /// Usually this is `None`, and the item is dropped. It is set to `null` instead if an earlier
    /// attempt has shown that a default would take its place.
    fn removal(&mut self, item: &Snapshot, index: Option<usize>) -> Result<Option<ItemEdit>> {
        let null = || String::from("null");
        Ok(match (index, &item.key) {
            (None, None) => return Err(self.no_source()),
            _ if !self.adjustments.nulls.contains(&self.path) => None,
            (Some(index), _) => {
                Some(ItemEdit::Old { index, key: None, edit: Literal::Replace(null()).into() })
            }
            (None, Some(key)) => Some(ItemEdit::New { key: Some(to_string(key)?), value: null() }),
        })
    }

    /// The error for a changed or removed element that cannot be found in the text.
    fn no_source(&self) -> Error {
        self.refusal(
            "cannot tell which element of the text this one was read from",
            "make this change with `Document`",
        )
    }

    /// What `container` would read as with `items` in place of its own, or `None` once the budget is
    /// used up.
    pub(super) fn read_with(
        &self,
        container: Source,
        items: Vec<ItemEdit>,
    ) -> Option<Result<Snapshot>> {
        self.prober.has_budget().then_some(())?;
        let literal = container.node.literal.of(self.text);
        let edited = document::apply(
            literal,
            &crate::rod::syntax::tree::parse(literal),
            &Literal::Items(items).into(),
        );
        self.prober.read_at(self.text, &self.ancestors, container.node, &edited)
    }
}

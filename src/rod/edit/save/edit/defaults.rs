//! Edits of fields that are at their defaults before or after the change. The text may lack such a field, and with
//! `skip_serializing_if` the value may lack it. Either way, its comments and unknown fields stay.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Editor, Source};
use crate::common::sort::sort_by_key;
use crate::error::Result;
use crate::rod::edit::document::{Annotation, Edit, ItemEdit, Literal};
use crate::rod::edit::save::change::{Change, ItemChange, difference};
use crate::rod::edit::save::pairing::Pairing;
use crate::rod::edit::save::place::may_be_struct;
use crate::rod::edit::save::probe::{Absence, StandIn};
use crate::rod::edit::save::values::Kind;
use crate::rod::to_string;
use crate::tree::Node;

impl Editor<'_> {
    /// Spells a changed item that the text lacks, because it came from a default. Of a struct, only the changed
    /// fields are written, if the type fills in the others.
    pub(super) fn changed_default(
        &mut self,
        parent: Source,
        origin: usize,
        item: &ItemChange,
    ) -> Result<String> {
        let old = parent.value.item(origin);
        let whole = item.change.result(old.clone()).value;
        if let (Some(key), Change::Items(_), true) =
            (&item.key, &item.change, whole.kind().has_keys())
        {
            let part = difference(old, &whole);
            let read =
                self.prober.read_at(&self.site, parent.written.with_entry(key, Some(part.clone())));
            if read.is_ok_and(|read| {
                read.is_some_and(|read| {
                    read.entry(key).is_some_and(|read| read.has_content_of(&whole))
                })
            }) {
                return self.spelled(&part);
            }
        }
        self.spelled(&whole)
    }

    /// The edit that gives the value `new` to a field that the text has as `written`, and the type has left out.
    pub(super) fn leave_default(&mut self, written: &Node, new: &Node) -> Result<Edit> {
        let annotation =
            new.annotation().map_or(Annotation::Keep, |text| Annotation::Set(text.into()));
        if !written.kind().is_like(new.kind()) {
            let is_same = written.is_same_scalar(new);
            let literal =
                if is_same { Literal::Keep } else { Literal::Replace(self.literal(new)?) };
            return Ok(Edit { annotation, literal });
        }
        let mut pairing = Pairing::of_text(written, new);
        if new.kind() == Kind::List {
            pairing.by_neighbours(|_, _| true);
        }
        let is_record = new.kind().has_keys() && self.prober.is_record(&self.place, new)?;
        let mut edits = Vec::new();
        for origin in self.order_to_write(new) {
            let key = new.key(origin);
            let is_needless = |key| Ok(is_record && self.prober.is_default(&self.place, new, key)?);
            if pairing.origins[origin].is_none()
                && key.map_or(Ok::<_, crate::Error>(false), is_needless)?
            {
                continue;
            }
            self.place.enter(new, new.step(origin));
            edits.push(match pairing.origins[origin] {
                Some(index) => ItemEdit::Old {
                    index,
                    key: None,
                    edit: self.leave_default(written.item(index), new.item(origin))?,
                },
                None => ItemEdit::New {
                    key: key.map(to_string).transpose()?,
                    value: self.spelled(new.item(origin))?,
                },
            });
            self.place.leave();
        }
        if is_record {
            edits.extend(pairing.free_old().into_iter().map(ItemEdit::keep));
            sort_by_key(&mut edits, |edit| edit.index().unwrap_or(usize::MAX));
        }
        Ok(Edit { annotation, literal: Literal::Items(edits) })
    }

    /// The edit for item `origin` of the value, which the new value does not have. `index` is its source.
    pub(super) fn removal(
        &mut self,
        parent: Source,
        origin: usize,
        index: Option<usize>,
    ) -> Result<Option<ItemEdit>> {
        let (Some(key), old) = (
            parent.value.key(origin).filter(|_| may_be_struct(parent.value)),
            parent.value.item(origin),
        ) else {
            return Ok(None);
        };
        let source = index.map(|index| Source { written: parent.written.item(index), value: old });
        let others = match index.and_then(|index| parent.written.key(index)) {
            Some(name) => parent.written.with_entry(name, None),
            None => parent.written.clone(),
        };
        let absence = match self.prober.absence(&self.site, &others, key, old)? {
            Absence::Default { .. }
                if !self.prober.is_record(&self.site.place, parent.value)? =>
            {
                Absence::Removed
            }
            absence => absence,
        };
        let new = |value: Node| {
            Ok(Some(ItemEdit::New { key: Some(to_string(key)?), value: value.to_rod()? }))
        };
        let (Some(index), Some(source)) = (index, source) else {
            return match absence {
                Absence::Null => new(Node::default()),
                Absence::Written(StandIn::Empty) => new(old.with_items([])),
                Absence::Written(StandIn::Blank) => new(old.blanked()),
                Absence::Removed | Absence::Default { .. } => Ok(None),
            };
        };
        Ok(Some(match absence {
            Absence::Removed => return Ok(None),
            Absence::Null => {
                ItemEdit::Old { index, key: None, edit: Literal::Replace("null".into()).into() }
            }
            Absence::Written(stand_in) => {
                ItemEdit::Old { index, key: None, edit: reset(source, stand_in)? }
            }
            Absence::Default { stand_in: None } if has_unknown_field(source) => {
                return Err(self.refusal("the type leaves this out and does not tell its default, so its unknown fields would be lost"));
            }
            Absence::Default { stand_in } => needless(index, source, stand_in)?,
        }))
    }
}

/// The edit for a field that need not be in the text. It stays only for the sake of unknown fields or comments.
fn needless(index: usize, source: Source, stand_in: Option<StandIn>) -> Result<ItemEdit> {
    let edit = stand_in.map(|stand_in| reset(source, stand_in)).transpose()?;
    Ok(match edit {
        Some(edit) if has_unknown_field(source) => ItemEdit::Old { index, key: None, edit },
        edit => ItemEdit::Needless { index, edit },
    })
}

/// The edit that empties or blanks all that the type reads of `source`.
fn reset(source: Source, stand_in: StandIn) -> Result<Edit> {
    let Source { written, value } = source;
    if !written.kind().is_like(value.kind()) {
        let is_blank = value.is_blank() && value.kind() == Kind::Scalar;
        return Ok(if is_blank {
            Literal::Keep
        } else {
            Literal::Replace(value.unannotated().blanked().to_rod()?)
        }
        .into());
    }
    let mut edits = Vec::new();
    if value.kind() == Kind::List
        || value.kind() == Kind::Map && stand_in == StandIn::Empty && !has_unknown_field(source)
    {
        return Ok(Literal::Items(edits).into());
    }
    let pairing = Pairing::of_text(written, value);
    for (origin, index) in pairing.pairs() {
        let item = Source { written: written.item(index), value: value.item(origin) };
        edits.push(match stand_in {
            StandIn::Blank => ItemEdit::Old { index, key: None, edit: reset(item, stand_in)? },
            // A section in it stays if it has unknown fields, and any other field leaves only its comments.
            StandIn::Empty => needless(index, item, has_unknown_field(item).then_some(stand_in))?,
        });
    }
    edits.extend(pairing.free_old().into_iter().map(ItemEdit::keep));
    sort_by_key(&mut edits, ItemEdit::index);
    Ok(Literal::Items(edits).into())
}

/// Whether a struct of the text, or one nested in it, has a key that its value lacks.
fn has_unknown_field(Source { written, value }: Source) -> bool {
    if !may_be_struct(value) || !written.kind().has_keys() {
        return false;
    }
    let pairing = Pairing::of_text(written, value);
    let item = |(origin, index)| Source { written: written.item(index), value: value.item(origin) };
    written.len() > value.len()
        || value.kind() == Kind::Struct && !pairing.free_old().is_empty()
        || pairing.pairs().map(item).any(has_unknown_field)
}

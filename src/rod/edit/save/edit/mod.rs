//! Step 3: turns a [`Change`] of a value into an [`Edit`] of the text that the value was read from.
//!
//! Only what the change names is written anew. Every other item of the text is kept or moved, whether the type
//! knows it or not.

mod defaults;
mod hidden;
mod sources;
mod spelling;

use alloc::vec;
use alloc::vec::Vec;

use self::sources::Sources;
pub use self::spelling::NewString;
use self::spelling::NewStrings;
use super::change::{Change, ItemChange, Items};
use super::order::{Order, arrange};
use super::place::Place;
use super::probe::{Prober, Site};
use super::values::Kind;
use crate::error::{Error, Result, error};
use crate::rod::edit::document::{Annotation, Edit, ItemEdit, Literal};
use crate::rod::to_string;
use crate::tree::{MapKind, Node, Value};

/// One value of the text, in two forms.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// What the text says, such as `"$USER"`.
    pub written: &'a Node,
    /// What the type reads it as, such as `"ann"`.
    pub value: &'a Node,
}

/// The edit that makes `change`, and the new strings in it that have to be checked for being masks.
pub fn edit(source: Source, change: &Change, prober: &Prober) -> Result<(Edit, Vec<NewString>)> {
    let mut editor = Editor {
        prober,
        site: Site::default(),
        place: Place::default(),
        new_strings: NewStrings::new(),
    };
    Ok((editor.edit(source, change)?, editor.new_strings.into_values().collect()))
}

struct Editor<'p> {
    prober: &'p Prober<'p>,
    /// The innermost value being edited that the text has.
    site: Site,
    /// The place of the value being edited, after the change.
    place: Place,
    new_strings: NewStrings,
}

impl Editor<'_> {
    fn edit(&mut self, source: Source, change: &Change) -> Result<Edit> {
        let new = match change {
            Change::Keep => return Ok(Edit::default()),
            Change::Write(new) => *new,
            Change::WritePart(part) => part,
            Change::Items(items) => &items.shell,
        };
        let literal = match change {
            Change::Items(items) if self.is_editable(source, new)? => {
                Literal::Items(self.items(source, items)?)
            }
            // The text has the container in another form, such as a list as one string.
            Change::Items(_) => {
                Literal::Rewrite(self.literal(&change.result(source.value.clone()).value)?)
            }
            _ => self.replacement(source.value, new)?,
        };
        Ok(Edit { annotation: self.annotation(source, new)?, literal })
    }

    fn replacement(&mut self, old: &Node, new: &Node) -> Result<Literal> {
        if new.is_same_scalar(old) {
            return Ok(Literal::Keep);
        }
        let is_other_value = new.unannotated().is_null() || old.kind() != new.kind();
        Ok(if is_other_value { Literal::Replace } else { Literal::Rewrite }(self.literal(new)?))
    }

    /// Whether the brackets can stay. They cannot if the type tells `{…}` from `(…)`, and wants the other.
    fn is_editable(&self, Source { written, value }: Source, new: &Node) -> Result<bool> {
        if !written.kind().is_like(new.kind())
            || value.kind() == new.kind()
            || !new.kind().has_keys()
        {
            return Ok(written.kind().is_like(new.kind()));
        }
        let kind = if new.kind() == Kind::Map { MapKind::Map } else { MapKind::Struct };
        let keeps_brackets = || {
            let read = self.prober.read_at(&self.site, Value::Object(kind, Vec::new()).into())?;
            Ok(read.is_some_and(|read| read.kind() == new.kind() && read.len() == 0))
        };
        Ok(written.kind() == new.kind()
            || !self.prober.remembered(
                &self.site.place,
                ("keeps brackets", new.kind()),
                keeps_brackets,
            )?)
    }

    /// An annotation that the type does not read stays. An `Option` ignores that of `<a> null`, but may read it once
    /// the value is there.
    fn annotation(&self, Source { written, value }: Source, new: &Node) -> Result<Annotation> {
        let may_be_read_now = written.annotation().is_some() && value.is_null();
        Ok(match new.annotation() {
            None if may_be_read_now => {
                let read =
                    self.prober.read_at(&self.site, new.clone().annotated(written.annotation()))?;
                if read.is_some_and(|read| read.annotation().is_some()) {
                    Annotation::Remove
                } else {
                    Annotation::Keep
                }
            }
            same if same == value.annotation() => Annotation::Keep,
            None => Annotation::Remove,
            Some(text) => {
                // The writer refuses a text that cannot be an annotation.
                Node::default()
                    .annotated(Some(text))
                    .to_rod()
                    .map_err(|error| self.place.attach_to(error))?;
                Annotation::Set(text.into())
            }
        })
    }

    /// Runs `edit` on item `index` of the text, which reads as item `origin` of `value`.
    fn within<T>(
        &mut self,
        value: &Node,
        index: usize,
        origin: usize,
        edit: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.site.route.push(index);
        self.site.place.enter(value, value.step(origin));
        let outcome = edit(self);
        self.site.place.leave();
        self.site.route.pop();
        outcome
    }

    /// The items that the container `source` is to have in the text: those of `change`, and those that the type does
    /// not read.
    fn items(&mut self, source: Source, change: &Items) -> Result<Vec<ItemEdit>> {
        let Source { written, value } = source;
        let mut fates = vec![Fate::Removed; value.len()];
        for (item, origin) in change.items.iter().filter_map(|item| Some((item, item.origin?))) {
            let is_untouched =
                matches!(item.change, Change::Keep) && item.key.as_ref() == value.key(origin);
            fates[origin] = if is_untouched { Fate::Untouched } else { Fate::Changed };
        }
        let mut sources = self.sources(source, &fates)?;
        self.check_look_alikes(source, &sources, &fates)?;

        let mut edits = Vec::with_capacity(change.items.len());
        for (position, item) in change.items.iter().enumerate() {
            self.place.enter(value, item.step(position));
            edits.extend(self.item(source, item, &mut sources)?);
            self.place.leave();
        }
        let wanted = edits.len();
        for origin in (0..value.len()).filter(|&origin| fates[origin] == Fate::Removed) {
            self.place.enter(value, value.step(origin));
            edits.extend(self.removal(source, origin, sources.of(origin))?);
            self.place.leave();
        }
        // A set reads `[1, 1]` as one element. If that is removed or changed, the repeat has to go too.
        let stays = |index: &usize| {
            sources.repeated(*index).is_none_or(|origin| fates[origin] == Fate::Untouched)
        };
        edits.extend(sources.unused().into_iter().filter(stays).map(ItemEdit::keep));

        // A type that sorts the items says nothing about their order in the text.
        let is_moved_entry = change.order == Order::Wanted && written.kind().has_keys();
        let order =
            if sources.are_in_order() || is_moved_entry { change.order } else { Order::OldThenNew };
        arrange(&mut edits, wanted, order, ItemEdit::index);
        Ok(edits)
    }

    /// The edit for one item of `parent`, or `None` for an unchanged one that the text does not have, such as a default.
    fn item(
        &mut self,
        parent: Source,
        item: &ItemChange,
        sources: &mut Sources,
    ) -> Result<Option<ItemEdit>> {
        let key = || item.key.as_ref().map(to_string).transpose();
        let Some(origin) = item.origin else {
            return self.new_item(parent, item, sources).map(Some);
        };
        let has_new_key = parent.value.key(origin) != item.key.as_ref();
        let Some(index) = sources.of(origin) else {
            if matches!(item.change, Change::Keep) && !has_new_key {
                return Ok(None);
            }
            let value = self.changed_default(parent, origin, item)?;
            return Ok(Some(ItemEdit::New { key: key()?, value }));
        };
        if matches!(item.change, Change::Keep) && !item.is_renamed {
            return Ok(Some(ItemEdit::keep(index)));
        }
        let source =
            Source { written: parent.written.item(index), value: parent.value.item(origin) };
        let edit = self.within(parent.value, index, origin, |editor| {
            if item.is_renamed {
                editor.check_hidden_fields(source)?;
            }
            editor.edit(source, &item.change)
        })?;
        Ok(Some(ItemEdit::Old { index, key: if has_new_key { key()? } else { None }, edit }))
    }

    fn new_item(
        &mut self,
        parent: Source,
        item: &ItemChange,
        sources: &mut Sources,
    ) -> Result<ItemEdit> {
        let new = item.change.result(Node::default()).value;
        let Some(key) = &item.key else {
            return Ok(ItemEdit::New { key: None, value: self.spelled(&new)? });
        };
        // The text may have the field after all, at a default that the type leaves out.
        Ok(match self.take_entry(parent, sources, key, &new)? {
            Some(index) => ItemEdit::Old {
                index,
                key: None,
                edit: self.leave_default(parent.written.item(index), &new)?,
            },
            None => ItemEdit::New { key: Some(to_string(key)?), value: self.spelled(&new)? },
        })
    }

    #[cold]
    fn refusal(&self, message: &str) -> Error {
        self.place.attach_to(
            error!(Unsupported, "{message}").with_hint("make this change with `Document`"),
        )
    }
}

/// What becomes of an item of the value.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Untouched,
    Changed,
    Removed,
}

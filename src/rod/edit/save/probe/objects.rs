//! The prober's questions about the keys of structs, maps and enums.

use super::strings::Letter;
use super::{Prober, Site};
use crate::error::{Refusal, Result};
use crate::rod::edit::save::place::{MAX_FIELDS, Place, may_be_struct};
use crate::rod::edit::save::values::{Kind, hash};
use crate::tree::{Key, Node, Number, Value};

/// How a text must be changed for the type to leave out an entry when it serializes.
#[derive(Clone, Copy, PartialEq)]
pub enum Absence {
    /// The entry is gone: it is a map's, or an `Option` that is now `None`.
    Removed,
    /// It is an `Option` whose default is not `None`, so the text must say `null`.
    Null,
    /// The field is at its default, which is what it reads as if the text lacks it. `stand_in` is another way
    /// to write that.
    Default { stand_in: Option<StandIn> },
    /// The field is at a value that the type leaves out, but has another default.
    Written(StandIn),
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum StandIn {
    /// A container with no items.
    Empty,
    /// See [`Node::blanked`].
    Blank,
}

fn keys_of(object: &Node) -> u64 {
    object.items().fold(0, |sum: u64, (key, _)| sum.wrapping_add(hash(key)))
}

fn has_keys(node: &Node) -> bool {
    node.kind().has_keys()
}

impl Prober<'_> {
    /// Whether the type has fixed fields at `place`, where it serializes as `object`. A struct with a flattened
    /// field serializes as a map, and a `rod::Value` with any keys as a struct.
    pub fn is_record(&self, place: &Place, object: &Node) -> Result<bool> {
        let is_struct = object.kind() == Kind::Struct;
        if !may_be_struct(object) {
            return Ok(false);
        }
        let key = Key::from("an_unknown_key");
        let ignores_key = |site: &Site, object: &Node| {
            let read = self.read_at(site, object.with_entry(&key, Some(Node::junk())))?;
            Ok(read.map(|read| read.entry(&key).is_none()))
        };
        self.remembered(place, ("is a record", is_struct), || {
            Ok(self.ask(place, has_keys, ignores_key)?.unwrap_or(is_struct))
        })
    }

    /// Whether the text says `null` at `place`, and does not merely lack the field.
    pub fn is_null_in_text(&self, place: &Place) -> Result<bool> {
        let is_text = |site: &Site, _: &Node| Ok(Some(site.document == 0));
        self.remembered(place, "is null", || {
            Ok(self.ask(place, |node| node.unannotated().is_null(), is_text)?.unwrap_or(false))
        })
    }

    /// Whether the type takes `null` at `place`.
    pub fn is_optional(&self, place: &Place) -> Result<bool> {
        let takes_null =
            |site: &Site, _: &Node| Ok(self.read_at(site, Node::default())?.map(|_| true));
        self.remembered(place, "is optional", || {
            Ok(self.ask(place, |_| true, takes_null)?.is_some())
        })
    }

    /// Whether the field `key` of `section` is at its default, so that it need not be written.
    pub fn is_default(&self, place: &Place, section: &Node, key: &Key) -> Result<bool> {
        let comes_back = |site: &Site, _: &Node| {
            let read = self.read_at(site, section.with_entry(key, None))?;
            Ok(read.map(|read| read.has_content_of(section)))
        };
        self.remembered(place, ("is the default", key, section.content_hash()), || {
            Ok(self.ask(place, |_| true, comes_back)?.unwrap_or(false))
        })
    }

    /// Whether two objects are different variants of an enum: their tags differ, or the type cannot hold the keys
    /// of both at once.
    pub fn are_other_variants(&self, place: &Place, a: &Node, b: &Node) -> Result<bool> {
        if a.len().max(b.len()) > MAX_FIELDS {
            return Ok(false);
        }
        for (key, value) in a.items().filter_map(|(key, value)| Some((key?, value.text()?))) {
            let differs = b.entry(key).is_some_and(|other| other.text() != Some(value));
            if differs && a.kind() == Kind::Struct && self.is_tag(place, a, key)? {
                return Ok(true);
            }
        }
        Ok(self.refuses_keys_of(place, a, b)? || self.refuses_keys_of(place, b, a)?)
    }

    /// Serde reads a tag before all other keys, wherever it stands. A plain field waits for its turn.
    fn is_tag(&self, place: &Place, object: &Node, key: &Key) -> Result<bool> {
        let is_read_first = |site: &Site, _: &Node| {
            let spoilt =
                object.with_items(object.items().map(|(key, _)| (key.cloned(), Node::junk())));
            let spoilt = spoilt.with_entry(key, Some(Value::Text("\0".into()).into()));
            let refusal = self.try_at(site, spoilt)?.err().and_then(|error| error.refusal());
            Ok(Some(object.len() > 1 && refusal == Some(Refusal::UnknownVariant)))
        };
        self.remembered(place, ("is a tag", key), || {
            Ok(self.ask(place, has_keys, is_read_first)?.unwrap_or(false))
        })
    }

    fn refuses_keys_of(&self, place: &Place, object: &Node, other: &Node) -> Result<bool> {
        let is_extra = |key: Option<&Key>| key.is_some_and(|key| object.entry(key).is_none());
        if !other.items().any(|(key, _)| is_extra(key)) {
            return Ok(false);
        }
        let drops_a_key = |site: &Site, _: &Node| {
            if self.read_at(site, object.clone())?.is_none() {
                return Ok(None);
            }
            let extras = other.cloned_items().filter(|(key, _)| is_extra(key.as_ref()));
            let both = object.with_items(object.cloned_items().chain(extras));
            let length = both.len();
            Ok(Some(self.read_at(site, both)?.is_none_or(|read| read.len() < length)))
        };
        self.remembered(place, ("refuses keys", keys_of(object), keys_of(other)), || {
            Ok(self.ask(place, has_keys, drops_a_key)?.unwrap_or(false))
        })
    }

    /// The index of the entry of `written` that is an alias of the field `key`, among the `unused` ones.
    ///
    /// With an alias in the text, the type refuses the field as a duplicate, until that alias is gone.
    pub fn alias_of(
        &self,
        site: &Site,
        written: &Node,
        unused: &[usize],
        key: &Key,
        value: &Node,
    ) -> Result<Option<usize>> {
        let is_refused = |object: &Node| {
            Ok(self.read_at(site, object.with_entry(key, Some(value.clone())))?.is_none())
        };
        let question = (key, keys_of(written));
        if unused.is_empty()
            || !self.remembered(&site.place, ("has an alias", question), || is_refused(written))?
        {
            return Ok(None);
        }
        for (index, name) in unused.iter().filter_map(|&index| Some((index, written.key(index)?))) {
            let is_cause = || {
                let renamed = written
                    .with_entry(name, None)
                    .with_entry(key, Some(written.item(index).clone()));
                Ok(self.read_at(site, renamed)?.is_some())
            };
            if self.remembered(&site.place, ("is the alias", question, name), is_cause)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Whether the type reads the entry `key` of `written`, but does not write it, as with `skip_serializing`.
    pub fn is_hidden_field(
        &self,
        site: &Site,
        written: &Node,
        key: &Key,
        value: &Node,
    ) -> Result<bool> {
        let read_with = |value| self.read_at(site, written.with_entry(key, Some(value)));
        self.remembered(&site.place, ("is hidden", key, keys_of(written)), || {
            if read_with(Node::junk())?.is_some() {
                return Ok(false);
            }
            // A field that is only left out at its default shows once it has another value.
            let (plain, altered) = (read_with(value.clone())?, read_with(altered(value))?);
            Ok(plain.zip(altered).is_none_or(|(plain, altered)| plain.has_content_of(&altered)))
        })
    }

    /// How to take the entry `key` out of what `written` reads as. `old` is its value so far. `others` is
    /// `written` without that entry.
    pub fn absence(&self, site: &Site, others: &Node, key: &Key, old: &Node) -> Result<Absence> {
        let is_left_out = |form: &str, value: Option<Node>| {
            self.remembered(&site.place, ("is left out", key, form, old.kind()), || {
                let read = self.read_at(site, others.with_entry(key, value))?;
                Ok(read.is_some_and(|read| read.entry(key).is_none()))
            })
        };
        let may_lack = is_left_out("absent", None)?;
        if is_left_out("null", Some(Node::default()))? {
            return Ok(if may_lack { Absence::Removed } else { Absence::Null });
        }
        let stand_in =
            if old.kind() != Kind::Scalar && is_left_out("empty", Some(old.with_items([])))? {
                Some(StandIn::Empty)
            } else {
                is_left_out("blank", Some(old.blanked()))?.then_some(StandIn::Blank)
            };
        Ok(match stand_in {
            Some(stand_in) if !may_lack => Absence::Written(stand_in),
            None if !may_lack => Absence::Removed,
            stand_in => Absence::Default { stand_in },
        })
    }
}

/// Another value of the same type.
fn altered(value: &Node) -> Node {
    match &value.unannotated().value {
        Value::Bool(value) => Value::Bool(!value).into(),
        Value::Number(Number::Unsigned(value)) => Value::Number(Number::Unsigned(value ^ 1)).into(),
        Value::Text(text) => Value::Text(Letter::Middle.changed_in(text)).into(),
        _ => value.blanked(),
    }
}

//! [`Guided`], a layer over any [`Reader`] that says what serde does not.
//!
//! Under `flatten` and in tagged or untagged enums, serde reads a value with no type and sorts it out later.
//! The reader would then take `94107` for a number, and could not know that `maxResults` is meant as a
//! field. This layer follows the [`Guide`], and asks the reader for the kinds and names that it has there.

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::mem;

use super::aliases::Aliases;
use super::guide::{ArrayForm, Expected, Guide, Id, ObjectForm};
use crate::common::de::{
    Details, FieldNames, Key, KeyFate, Names, Pass, Reader, Text, Token, Want, delegate_to,
};
use crate::common::details::STRUCT_SPELLING;
use crate::common::number::Numeral;
use crate::error::typos::is_same_name;
use crate::error::{Error, Result};
use crate::tree::{Entry, Node};

/// What all readings of one document share.
pub struct Knowledge<'de> {
    pub guide: &'de Guide,
    /// The guide's names, in the form that a reader takes.
    pub names: Names<'de>,
    pub fate: KeyFate,
    pub aliases: Aliases<'de>,
    /// Whether a reading has met a union before the document had been seen.
    pub has_met_union: bool,
    /// The entries that a variant of an untagged enum drops, by the offset of the value and the key. The validator
    /// must not see them, or it may accept the object as another variant.
    pub left_out: BTreeSet<(usize, String)>,
}

/// Runs another pass through a [`Guided`] reader.
pub struct GuidedPass<'a, 'de, P> {
    pub pass: P,
    pub knowledge: &'a mut Knowledge<'de>,
    /// The document as the first reading saw it, by which unions are decided.
    pub seen: Option<&'a Node>,
}

impl<'de, P: Pass<'de>> Pass<'de> for GuidedPass<'_, 'de, P> {
    type Output = P::Output;

    fn run(&mut self, reader: impl Reader<'de>) -> Result<P::Output> {
        let expected = self.knowledge.guide.get(self.knowledge.guide.root);
        let seen = self.seen.map(Node::unannotated);
        self.pass.run(Guided {
            reader,
            knowledge: self.knowledge,
            expected,
            seen,
            has_names: false,
        })
    }
}

struct Guided<'a, 'de, R> {
    reader: R,
    knowledge: &'a mut Knowledge<'de>,
    /// What the next value may be.
    expected: &'de Expected,
    /// The next value as the first reading saw it.
    seen: Option<&'a Node>,
    /// Whether serde has given the names for the next value. They come first, since they include aliases.
    has_names: bool,
}

struct OpenArray<'a, 'de, S> {
    cursor: S,
    form: &'de ArrayForm,
    seen: &'a [Node],
    count: usize,
}

struct OpenObject<'a, 'de, M> {
    cursor: M,
    form: &'de ObjectForm,
    seen: &'a [Entry],
    count: usize,
    /// Whether serde has not said which fields the object has.
    is_hidden: bool,
    /// The field's own name, if the current key is an alias.
    field: Option<&'de str>,
}

impl<'a, 'de, R: Reader<'de>> Guided<'a, 'de, R> {
    fn move_to(&mut self, id: Id, seen: Option<&'a Node>) {
        self.expected = self.knowledge.guide.get(id);
        self.seen = seen.map(Node::unannotated);
        self.has_names = false;
    }

    /// The kind to ask for, in place of any kind.
    fn kind(&mut self) -> Want {
        match (&self.expected.kinds[..], self.seen) {
            ([], _) => Want::Any,
            (&[only], _) => only,
            (_, Some(seen)) => self.expected.kind_for(seen),
            (_, None) => {
                self.knowledge.has_met_union = true;
                Want::Any
            }
        }
    }

    fn object_form(&mut self) -> &'de ObjectForm {
        match (&self.expected.objects[..], self.seen.and_then(Node::entries)) {
            ([only], _) => only,
            (_, Some(seen)) => self.knowledge.guide.form_for(self.expected, seen),
            (forms, None) => {
                self.knowledge.has_met_union |= !forms.is_empty();
                &self.expected.any_object
            }
        }
    }

    fn variants(&self) -> Names<'de> {
        &self.knowledge.names[self.expected.variants.clone()]
    }

    fn take_expected_null(&mut self) -> bool {
        let (expected, variants) = (self.expected, self.variants());
        let may_be_empty = |form: &ObjectForm| form.fields.iter().all(|field| !field.is_required);
        self.reader.take_null_unless(&|word| match word {
            Some(word) => {
                expected.takes_any_word || variants.iter().any(|name| is_same_name(word, name))
            }
            None => expected.objects.iter().any(may_be_empty),
        })
    }
}

impl<'a, M> OpenObject<'a, '_, M> {
    /// The current entry's value as the first reading saw it. Both readings have the same order of keys,
    /// unless this one knows enough to merge dotted keys.
    fn seen_value(&self, key: &str, is_field: bool) -> Option<&'a Node> {
        let has_key = |entry: &&Entry| {
            is_same_name(&entry.key.text, key) || self.field == Some(&entry.key.text)
        };
        let mut entry = self.seen.get(self.count).filter(has_key);
        if is_field && entry.is_none() {
            entry = self.seen.iter().find(has_key);
        }
        entry.map(|entry| &entry.node)
    }
}

impl<'a, 'de, R: Reader<'de>> Reader<'de> for Guided<'a, 'de, R> {
    const HAS_BYTES: bool = R::HAS_BYTES;

    type Seq = OpenArray<'a, 'de, R::Seq>;
    type Map = OpenObject<'a, 'de, R::Map>;

    delegate_to!(reader: start finish take_null offset progress spans point_at mismatch_hint locate);

    fn expect_names(&mut self, names: Names<'de>) {
        self.has_names = true;
        self.reader.expect_names(names);
    }

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        if want == Want::Skip {
            self.move_to(Id::ANY, None);
        }
        // Serde reads an enum's tag as a plain string.
        if want == Want::Text && self.expected.kinds.first() == Some(&Want::Variant) {
            self.reader.expect_names(self.variants());
            return self.reader.token(Want::Variant);
        }
        if want != Want::Any {
            return self.reader.token(want);
        }
        if self.expected.is_nullable && self.take_expected_null() {
            return Ok(Token::Null);
        }
        let kind = self.kind();
        if kind == Want::Variant {
            self.reader.expect_names(self.variants());
        }
        let token = self.reader.token(kind)?;
        // A visitor that takes any value gets an integer beyond 64 bits as a float.
        match token {
            Token::WideInteger(digits) => {
                Numeral::parse(digits).map_or(Ok(token), |numeral| numeral.token(Want::Any))
            }
            _ => Ok(token),
        }
    }

    fn take_null_for<V>(&mut self) -> bool {
        if self.expected.is_nullable {
            self.take_expected_null()
        } else {
            self.reader.take_null_for::<V>()
        }
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let details = self.reader.take_details()?;
        // The digits of a long number are no number where the schema has a string.
        if self.kind().is_text() && details.spelling != STRUCT_SPELLING {
            return Some(Details { annotation: Some(details.annotation?), spelling: "".into() });
        }
        Some(details)
    }

    fn open_seq(&mut self) -> Result<Self::Seq> {
        let seen = self.seen.and_then(Node::elements).unwrap_or_default();
        Ok(OpenArray {
            cursor: self.reader.open_seq()?,
            form: &self.expected.array,
            seen,
            count: 0,
        })
    }

    fn next_element(&mut self, array: &mut Self::Seq) -> Result<bool> {
        let id = array.form.first.get(array.count).unwrap_or(&array.form.rest);
        self.move_to(*id, array.seen.get(array.count));
        array.count += 1;
        self.reader.next_element(&mut array.cursor)
    }

    fn seq_len(&self, array: &Self::Seq) -> Option<usize> {
        self.reader.seq_len(&array.cursor)
    }

    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map> {
        let form = self.object_form();
        let is_hidden = !mem::take(&mut self.has_names) && fields.is_empty();
        if is_hidden {
            self.reader.expect_names(&self.knowledge.names[form.names.clone()]);
        }
        let seen = self.seen.and_then(Node::entries).unwrap_or_default();
        let cursor = self.reader.open_map(fields)?;
        Ok(OpenObject { cursor, form, seen, count: 0, is_hidden, field: None })
    }

    fn next_key(&mut self, object: &mut Self::Map) -> Result<bool> {
        if !self.reader.next_key(&mut object.cursor)? {
            return Ok(false);
        }
        let (form, offset) = (object.form, self.reader.offset());
        let key = self.reader.key(&object.cursor).text.as_str();
        let names = &self.knowledge.names[form.names.clone()];
        let mut position = names.iter().position(|&name| name == key);
        object.field = None;
        if position.is_none() {
            object.field = self.knowledge.aliases.field_of(form, key, offset);
            position = object.field.and_then(|field| names.iter().position(|&name| name == field));
        }
        let seen = object.seen_value(key, position.is_some());
        object.count += 1;
        let is_unknown =
            object.is_hidden && form.is_closed && position.is_none() && object.field.is_none();
        if is_unknown && form.is_untagged_variant && self.knowledge.fate == KeyFate::Dropped {
            self.knowledge.left_out.insert((offset, key.into()));
        }
        self.move_to(position.map_or(form.others, |position| form.fields[position].value), seen);
        if is_unknown {
            self.reader.note_unknown_key(self.knowledge.fate);
        }
        Ok(true)
    }

    fn key(&mut self, object: &Self::Map) -> Key<'de, '_> {
        let key = self.reader.key(&object.cursor);
        object.field.map_or(key, |field| Key { text: Text::Borrowed(field), ..key })
    }

    fn stray_key(&self, object: &Self::Map, fields: FieldNames) -> Option<Error> {
        self.reader.stray_key(&object.cursor, fields)
    }
}

//! Reads the outline into the target type, and makes the repairs that depend on the target type.
//!
//! [`OutlineReader`] is a [`Reader`] like each format's parser, so serde drives it in the same way. It
//! records what became of each key in an [`Attempt`], whose record the account takes if it succeeds.

mod attempt;
mod hints;
mod members;
mod nulls;
mod scalar;
mod strings;

use alloc::string::String;
use alloc::vec::{self, Vec};

pub use self::attempt::Attempt;
use self::members::{KeyMatch, Member};
pub use self::nulls::NullWords;
use self::scalar::Scalar;
use super::account::{BareString, Ignored, KeyStatus, LastValue, Repair, RootForm};
use super::errors;
use super::outline::{ArrayForm, ObjectForm, Outline, Value};
use super::tokens::Items;
use crate::common::de::{
    Details, FieldNames, Key, KeyFate, Names, Progress, Reader, Text, Token, Want,
};
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::error::{Error, Result};
use crate::toon::ReadOptions;

/// Where to find a value that the target type is about to read.
#[derive(Clone)]
enum Place<'a, 'de> {
    Scalar(Scalar<'a, 'de>),
    /// A string whose content is final, such as a block string.
    Text(&'a str, Span),
    /// An array, object or row of the outline.
    Node(usize),
    /// The columns of a nested field group, in one row.
    Group {
        row: usize,
        column: usize,
    },
    /// An object that is put together from dotted keys.
    Merged(Vec<Member<'a, 'de>>),
    /// The items inside a scalar such as `[a, b]`.
    Items(Scalar<'a, 'de>, Items),
}

/// Hands the values of an outline to serde.
pub struct OutlineReader<'a, 'de> {
    reply: &'de str,
    outline: &'a Outline<'de>,
    options: &'a ReadOptions,
    /// The nodes from this one on are held back.
    limit: usize,
    null_words: &'a mut NullWords,
    attempt: &'a mut Attempt<'de>,
    progress: Progress,
    /// The value that the target type reads next.
    next: Place<'a, 'de>,
    /// If the next value belongs to a key: that key's number in the outline, and how it matches the
    /// target type.
    key: Option<(Option<usize>, KeyMatch<'de>)>,
    /// The variants of the enum that is wanted next, or the fields of its struct variant.
    expected_names: Names<'de>,
    /// What the target type wanted of the last value.
    want: Want,
    /// Whether the last value that the target type took was a map, to which the next key may belong.
    is_after_map: bool,
    /// While the target type reads a value that it is known to drop: the depth of that value's object.
    dropped_at: Option<usize>,
    /// The buffer for a string that has to be unescaped.
    scratch: String,
}

/// An array that the target type is reading: either a node of the outline, or the items inside one token.
pub enum OpenArray<'a, 'de> {
    Nodes { array: usize, next: usize },
    Items(Scalar<'a, 'de>, Items),
}

/// An object that the target type is reading.
pub struct OpenObject<'a, 'de> {
    members: vec::IntoIter<Member<'a, 'de>>,
    key: Key<'de, 'a>,
    /// The object's node, if it may still grow.
    unfinished: Option<usize>,
    /// Whether the target type takes any key in it.
    is_map: bool,
}

impl<'a, 'de> OutlineReader<'a, 'de> {
    pub fn new(
        (reply, options): (&'de str, &'a ReadOptions),
        (outline, limit): (&'a Outline<'de>, usize),
        null_words: &'a mut NullWords,
        attempt: &'a mut Attempt<'de>,
    ) -> Self {
        let progress = Progress::new(options.max_depth);
        let (next, key, expected_names, want) = (place_of(outline, 0), None, &[][..], Want::Any);
        let scratch = String::new();
        Self {
            reply,
            outline,
            options,
            limit,
            null_words,
            attempt,
            progress,
            next,
            key,
            expected_names,
            want,
            is_after_map: false,
            dropped_at: None,
            scratch,
        }
    }

    fn note(&mut self, repair: Repair<'de>, span: Span) {
        self.attempt.record.repairs.push((repair, span));
    }

    fn is_at_root(&self) -> bool {
        self.progress.depth.open() == 0
    }

    /// Whether a value is that of `key:` with nothing after or below it.
    fn is_empty_key(&self, place: &Place) -> bool {
        matches!(*place, Place::Node(node) if matches!(self.outline.nodes[node].value, Value::Object(ObjectForm::EmptyKey)))
    }

    fn span_of(&self, place: &Place) -> Span {
        match place {
            Place::Scalar(Scalar { span, .. })
            | Place::Items(Scalar { span, .. }, _)
            | Place::Text(_, span) => *span,
            Place::Node(node) | Place::Group { row: node, .. } => self.outline.nodes[*node].span,
            Place::Merged(members) => members.first().map_or(Span::default(), |first| first.key),
        }
    }

    /// Records the status of the key whose value the target type is asking for.
    fn record_key(&mut self, want: Want) {
        let Some((Some(key), key_match)) = self.key.take() else { return };
        let status = match (key_match, want) {
            (KeyMatch::Renamed(field), _) => KeyStatus::Renamed(field),
            (KeyMatch::Unknown(ignored), Want::Skip) => KeyStatus::Ignored(Ignored {
                has_room: ignored.has_room || self.is_after_map,
                ..ignored
            }),
            (KeyMatch::InIgnored, _) => KeyStatus::InIgnored,
            _ => KeyStatus::Handled,
        };
        self.attempt.has_taken_a_key |= want != Want::Skip;
        // A column has one status for all its rows. It gives doubt if it does in any row.
        let (_, old) = &mut self.attempt.record.keys[key];
        let has_room = matches!(status, KeyStatus::Ignored(Ignored { has_room: true, .. }));
        if has_room || matches!(old, KeyStatus::Pending | KeyStatus::Handled) {
            *old = status;
        }
    }

    /// Marks all keys in `span` as handled. It is for keys that the target type never sees, such as those in
    /// a dropped duplicate, where another reported repair gives the reason.
    fn mark_keys_handled(&mut self, span: Span) {
        let keys = &mut self.attempt.record.keys;
        let first = keys.partition_point(|(key, _)| key.start < span.start);
        let inside = keys[first..].iter_mut().take_while(|(key, _)| key.end <= span.end);
        inside.for_each(|(_, status)| *status = KeyStatus::Handled);
    }

    /// Gives the token that starts the container `node`. If the target type wants something else, an array of
    /// one object is read as that object, and an item of one field as a string.
    fn container_token(&mut self, node: usize, want: Want) -> Result<Token<'de, '_>> {
        let (outline, span) = (self.outline, self.outline.nodes[node].span);
        match (&outline.nodes[node].value, want) {
            (Value::Array(ArrayForm::TextBelowKey), _)
                if !matches!(want, Want::Seq | Want::Skip) =>
            {
                let key = span.of(self.reply).split(':').next().unwrap_or_default();
                let lines = outline
                    .children(node, self.limit)
                    .take(2)
                    .map(|line| outline.nodes[line].span.of(self.reply));
                Err(errors::text_below_key(key, &lines.collect::<Vec<_>>()))
            }
            (Value::Array(_), Want::Map) => {
                self.attempt.unfinished = (outline.nodes[node].is_growing
                    && outline.children(node, self.limit).next().is_none())
                .then_some(node);
                let object = self
                    .only_object_in(node)
                    .ok_or_else(|| errors::list_for_object(outline.is_json))?;
                self.note(Repair::RowAsObject, span);
                self.next = Place::Node(object);
                Ok(Token::Map)
            }
            (Value::Array(form), _) => {
                if *form == ArrayForm::WithoutBrackets
                    && want == Want::Any
                    && self.only_object_in(node).is_some()
                {
                    self.note(Repair::UnclearHeader, span);
                }
                Ok(Token::Seq)
            }
            (Value::Object(form), _) if self.is_meant_as_string(node, *form, want) => {
                self.note(Repair::AsString, span);
                self.attempt.record.strings.push((span, BareString::Text));
                self.mark_keys_handled(span);
                let is_last = outline.nodes[node].end == outline.nodes.len();
                if is_last {
                    self.attempt.record.target.last_value = LastValue::BareString;
                }
                Ok(Token::Text(Text::Borrowed(span.of(self.reply))))
            }
            (Value::Object(ObjectForm::OneLooseLine | ObjectForm::OneTightLine), Want::Any) => {
                self.note(Repair::StringOrOther, span);
                Ok(Token::Map)
            }
            _ => Ok(Token::Map),
        }
    }

    /// The only element of an array, if that is an object with keys of its own.
    fn only_object_in(&self, array: usize) -> Option<usize> {
        let mut elements = self.outline.children(array, self.limit);
        let only = elements.next().filter(|_| elements.next().is_none())?;
        matches!(self.outline.nodes[only].value, Value::Row { .. } | Value::Object(_))
            .then_some(only)
    }

    /// Whether to read an item such as `- Step 1: wash` as a string, although the grammar makes it an
    /// object.
    fn is_meant_as_string(&self, item: usize, form: ObjectForm, want: Want) -> bool {
        match (form, want) {
            (
                ObjectForm::OneLine | ObjectForm::OneLooseLine | ObjectForm::OneTightLine,
                Want::Text,
            ) => true,
            (ObjectForm::OneTightLine, Want::Any) => {
                !self.outline.has_tight_field
                    && strings::has_colon_inside_word(self.outline.nodes[item].span.of(self.reply))
            }
            _ => false,
        }
    }

    /// Notes that the target type has moved on to a container's next value or to its end. Any null word that
    /// it was offered has then been accepted.
    fn note_move(&mut self, unfinished: Option<usize>) {
        self.null_words.withdraw_offer();
        self.attempt.unfinished = unfinished;
        self.dropped_at.take_if(|depth| *depth >= self.progress.depth.open());
    }
}

fn place_of<'a, 'de>(outline: &'a Outline<'de>, node: usize) -> Place<'a, 'de> {
    let span = outline.nodes[node].span;
    match &outline.nodes[node].value {
        Value::Token(token) => {
            Place::Scalar(Scalar::new(token.into(), span, node + 1 == outline.nodes.len()))
        }
        Value::Text(text) => Place::Text(text, span),
        _ => Place::Node(node),
    }
}

impl<'a, 'de> Reader<'de> for OutlineReader<'a, 'de> {
    type Seq = OpenArray<'a, 'de>;
    type Map = OpenObject<'a, 'de>;

    fn start(&mut self) -> Result<()> {
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        self.null_words.withdraw_offer();
        Ok(())
    }

    fn expect_names(&mut self, names: Names<'de>) {
        self.expected_names = names;
    }

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        self.record_key(want);
        self.want = want;
        self.is_after_map &= want == Want::Skip;
        if self.is_at_root() {
            self.attempt.is_untyped = want == Want::Any;
            self.unwrap_root(want);
            self.attempt.record.target.root = match self.next {
                Place::Node(node) if !matches!(self.outline.nodes[node].value, Value::Array(_)) => {
                    RootForm::Map
                }
                Place::Scalar(_) | Place::Text(..) if want != Want::Seq => RootForm::Scalar,
                _ => RootForm::List,
            };
        }
        match self.next {
            Place::Scalar(scalar) | Place::Items(scalar, _) => self.scalar_token(scalar, want),
            Place::Text(text, _) => Ok(Token::Text(Text::Transient(text))),
            Place::Node(node) => self.container_token(node, want),
            Place::Group { .. } | Place::Merged(_) => Ok(Token::Map),
        }
    }

    fn take_null(&mut self) -> bool {
        self.take_null_for::<()>()
    }

    fn take_null_for<V>(&mut self) -> bool {
        self.take_null_word(core::any::type_name::<V>(), &|_| true)
    }

    fn take_null_unless(&mut self, is_content: &dyn Fn(Option<&str>) -> bool) -> bool {
        self.take_null_word("an option in a schema", is_content)
    }

    fn note_unknown_key(&mut self, fate: KeyFate) {
        if let Some((_, KeyMatch::Unknown(ignored))) = &mut self.key {
            ignored.fate = fate;
        }
        self.record_key(Want::Skip);
        if fate == KeyFate::Dropped {
            self.dropped_at.get_or_insert(self.progress.depth.open());
        }
    }

    fn open_seq(&mut self) -> Result<Self::Seq> {
        Ok(match self.next {
            Place::Items(scalar, items) => OpenArray::Items(scalar, items),
            Place::Node(array) => OpenArray::Nodes { array, next: array + 1 },
            _ => return Err(errors::list_for_object(self.outline.is_json)),
        })
    }

    fn next_element(&mut self, open: &mut Self::Seq) -> Result<bool> {
        let (element, unfinished) = match open {
            OpenArray::Nodes { array, next } => {
                let end = self.outline.nodes[*array].end.min(self.limit);
                let element = (*next < end).then_some(*next);
                *next = element.map_or(*next, |element| self.outline.nodes[element].end);
                (
                    element.map(|element| place_of(self.outline, element)),
                    self.may_grow(*array).then_some(*array),
                )
            }
            OpenArray::Items(scalar, items) => (
                items.next(scalar.text.as_str()).map(|item| Place::Scalar(scalar.item(item))),
                None,
            ),
        };
        self.note_move(unfinished.filter(|_| element.is_none()));
        let Some(element) = element else { return Ok(false) };
        self.next = element;
        Ok(true)
    }

    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map> {
        let offset = self.offset();
        let expected = core::mem::take(&mut self.expected_names);
        let (members, unfinished) =
            self.matched_members(if fields.is_empty() { expected } else { fields });
        let key = Key::text(Text::Borrowed(""), offset);
        let is_map = self.want == Want::Map && fields.is_empty() && expected.is_empty();
        Ok(OpenObject { members: members.into_iter(), key, unfinished, is_map })
    }

    fn next_key(&mut self, open: &mut Self::Map) -> Result<bool> {
        let Some(member) = open.members.next() else {
            self.note_move(open.unfinished);
            self.is_after_map |= open.is_map;
            return Ok(false);
        };
        self.note_move(None);
        open.key = Key::text(member.name, member.key.start);
        (self.key, self.next) = (Some((member.number, member.key_match)), member.place);
        Ok(true)
    }

    fn key(&mut self, open: &Self::Map) -> Key<'de, '_> {
        open.key
    }

    fn offset(&self) -> usize {
        self.span_of(&self.next).start
    }

    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let Place::Scalar(scalar) = self.next else { return None };
        Numeral::parse_json(scalar.text.as_str())?;
        let details = Details::of_number(scalar.text)?;
        self.record_key(Want::Any);
        Some(details)
    }

    fn value_span(&self) -> Span {
        self.span_of(&self.next)
    }

    fn key_span(&self, offset: usize, _: usize) -> Span {
        let keys = &self.outline.keys;
        let key = keys.get(keys.partition_point(|key| key.span.start < offset)).map(|key| key.span);
        key.filter(|key| key.start == offset)
            .unwrap_or_else(|| Span::rest_of_line(self.reply, offset))
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        let span = match self.next {
            Place::Scalar(scalar) if scalar.span.start == offset => scalar.span,
            _ => Span::rest_of_line(self.reply, offset),
        };
        let needs_hint = self.is_empty_key(&self.next) && error.hint().is_none();
        error.with_hint_if(needs_hint, "indent an object's fields below its key").at(span)
    }

    fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
        self.hint_for(want)
    }

    /// Leaves the error as it is. The caller adds line and column once it knows that no retry follows.
    fn locate(&self, error: Error) -> Error {
        error
    }
}

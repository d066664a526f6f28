//! The repairs that the target's type calls for: a reader around the parser.

mod nulls;
mod scalar;

use alloc::vec::Vec;
use core::any::type_name;
use core::fmt::Arguments;

pub use self::nulls::Lessons;
use super::find::LastValue;
use super::foreign;
use super::lines::{after_key, has_field_after};
use super::mended::{Mended, MendedLines};
use super::tokens::Items;
use crate::common::de::{FieldNames, Key, Reader, Token, Want, leave_to};
use crate::common::scan::{Span, line_end};
use crate::error::{Error, Excerpt, Result};
use crate::notice::{NoticeKind, Notices};
use crate::toon::de::{Array, Entries, Merging};

/// What one attempt at reading found, besides the value.
pub struct Findings {
    pub notices: Notices,
    pub last_value: LastValue,
    /// Whether the target has taken any value, and not only skipped them.
    pub has_used_a_value: bool,
    /// Whether the target takes any value at all as its root.
    pub is_untyped: bool,
    /// The offset of the container that has just ended. An error then is about the whole of it.
    pub just_closed: Option<usize>,
}

impl Findings {
    pub fn new(mended: &Mended) -> Self {
        let is_closed = ["\"", "[]", "]:"].iter().any(|end| mended.text.ends_with(end));
        Self {
            notices: Notices::default(),
            last_value: if is_closed { LastValue::Closed } else { LastValue::Open },
            has_used_a_value: false,
            is_untyped: false,
            just_closed: None,
        }
    }
}

pub struct Guided<'a, 'de> {
    reader: Merging<'de, MendedLines<'a, 'de>>,
    mended: &'a Mended<'de>,
    lessons: &'a mut Lessons,
    findings: &'a mut Findings,
    /// Where the next value stands.
    slot: Slot,
    /// The items of a scalar that has just been announced as an array.
    announced: Option<Items>,
    /// Whether the container that has just been announced is for a struct or map.
    wants_object: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Root,
    /// After the key at this offset.
    Entry(usize),
    Cell,
    Element,
    /// In an array that fills a struct.
    Position,
    /// In a scalar that is read as an array.
    Item,
}

/// The reader's place in a container, with the container's offset.
pub struct Open<T>(T, usize);

pub enum Elements {
    Parsed(Array, Slot),
    InScalar(Items),
}

impl<'a, 'de> Guided<'a, 'de> {
    pub fn new(
        reader: Merging<'de, MendedLines<'a, 'de>>,
        mended: &'a Mended<'de>,
        lessons: &'a mut Lessons,
        findings: &'a mut Findings,
    ) -> Self {
        Self {
            reader,
            mended,
            lessons,
            findings,
            slot: Slot::Root,
            announced: None,
            wants_object: false,
        }
    }

    fn text(&self) -> &'a str {
        &self.mended.text
    }

    fn rest_of_line(&self, offset: usize) -> Span {
        Span::new(offset, line_end(self.text(), offset))
    }

    fn note(&mut self, kind: NoticeKind, is_certain: bool, span: Span, message: Arguments) {
        self.findings.notices.add(kind, is_certain, self.mended.origin(span.into()), message);
    }

    /// Takes note of how a move to the next value of the container at `offset` went.
    fn moved(&mut self, has_value: Result<bool>, offset: usize) -> Result<bool> {
        self.lessons.forget_attempt();
        self.findings.just_closed = matches!(has_value, Ok(false)).then_some(offset);
        has_value
    }

    /// A line that the target ignores is lost, and one with a key like no writer's was hardly meant
    /// as a field of its own. Nor was a label that has a field after it.
    fn check_skipped_entry(&mut self, key_offset: usize) {
        let line = self.rest_of_line(key_offset);
        let text = line.of(self.text());
        let is_word = |c: char| c.is_alphanumeric() || "_-.".contains(c);
        let has_odd_key = !text.trim_start_matches(is_word).starts_with([':', '[']);
        if !text.starts_with('"')
            && (has_odd_key || has_field_after(text, ": ") && !text.contains('"'))
        {
            self.note(
                NoticeKind::Prose,
                false,
                line,
                format_args!("dropped {:?}, which is no field of the target", Excerpt(text)),
            );
        }
    }

    /// An item such as `- Step 1: wash` is an object to the grammar.
    fn check_item_with_colon(&mut self, want: Want) {
        let Some(line) = self.reader.parser.next_item_line() else { return };
        let text = line.of(self.text());
        let start = self.mended.origin(line.into()).start;
        // A line that was mended as a header is no longer the model's text.
        if want == Want::Text && self.mended.reply[start..].starts_with(text) {
            self.note(
                NoticeKind::UnquotedValue,
                true,
                line,
                format_args!("read {:?} as a string", Excerpt(text)),
            );
            self.reader.parser.take_item_line();
        } else if want == Want::Any && after_key(text).is_none() {
            self.note(
                NoticeKind::UnquotedValue,
                false,
                line,
                format_args!("read {:?} as an object, but it may be a string", Excerpt(text)),
            );
        }
    }

    #[cold]
    fn text_below_key(&self, key_offset: usize) -> Error {
        let mut lines = self.text()[key_offset..].lines();
        let key = lines.next().and_then(|header| header.strip_suffix("[0]:")).unwrap_or_default();
        let items = lines.take(2).map_while(|line| line.trim_start().strip_prefix("- "));
        foreign::text_below_key(key, &Vec::from_iter(items))
    }
}

impl<'de> Reader<'de> for Guided<'_, 'de> {
    type Seq = Open<Elements>;
    type Map = Open<Entries>;

    leave_to!(reader: start take_null offset progress take_details point_at locate);

    fn finish(&mut self) -> Result<()> {
        self.lessons.forget_attempt();
        self.reader.finish()
    }

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        let offset = self.reader.offset();
        match (self.slot, want) {
            (Slot::Entry(key), Want::Nothing) => self.check_skipped_entry(key),
            (Slot::Root, Want::Any) => self.findings.is_untyped = true,
            (Slot::Root, _) | (_, Want::Nothing) => {}
            _ => self.findings.has_used_a_value = true,
        }
        let is_above_text = self.mended.keys_above_text.binary_search(&offset).is_ok();
        if is_above_text
            && matches!(self.slot, Slot::Entry(_))
            && !matches!(want, Want::Seq | Want::Nothing)
        {
            return Err(self.text_below_key(offset));
        }
        // Serde fills a struct from an array by position, so each key would end up in its value.
        if self.slot == Slot::Position
            && want == Want::Text
            && self.reader.parser.next_scalar().is_none()
        {
            return Err(foreign::list_for_object());
        }
        self.check_item_with_colon(want);
        match self.reader.parser.next_scalar() {
            Some(token) => self.scalar(token, want),
            None => {
                self.wants_object = want == Want::Map;
                self.reader.token(want)
            }
        }
    }

    fn take_null_for<V>(&mut self) -> bool {
        self.take_null_like(type_name::<V>())
    }

    fn open_seq(&mut self) -> Result<Self::Seq> {
        let offset = self.reader.offset();
        let elements = match self.announced.take() {
            Some(items) => Elements::InScalar(items),
            None => Elements::Parsed(
                self.reader.open_seq()?,
                if self.wants_object { Slot::Position } else { Slot::Element },
            ),
        };
        Ok(Open(elements, offset))
    }

    fn next_element(&mut self, Open(elements, offset): &mut Self::Seq) -> Result<bool> {
        let has_element = match elements {
            Elements::Parsed(array, slot) => {
                self.slot = *slot;
                self.reader.next_element(array)
            }
            Elements::InScalar(items) => {
                self.slot = Slot::Item;
                Ok(items
                    .next(self.text())
                    .map(|item| self.reader.parser.put_scalar(item))
                    .is_some())
            }
        };
        self.moved(has_element, *offset)
    }

    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map> {
        let offset = self.reader.offset();
        Ok(Open(self.reader.open_map(fields)?, offset))
    }

    fn next_key(&mut self, Open(object, offset): &mut Self::Map) -> Result<bool> {
        let has_key = self.reader.next_key(object);
        if matches!(has_key, Ok(true)) {
            // A column's name is in the header, above its row.
            let key = self.reader.key(object).offset;
            self.slot = if key < *offset { Slot::Cell } else { Slot::Entry(key) };
        }
        self.moved(has_key, *offset)
    }

    fn key(&mut self, Open(object, _): &Self::Map) -> Key<'de, '_> {
        self.reader.key(object)
    }

    fn value_span(&self) -> Span {
        self.mended.origin(self.reader.value_span().into())
    }

    fn key_span(&self, offset: usize, length: usize) -> Span {
        self.mended.origin(self.reader.key_span(offset, length).into())
    }

    fn stray_key(&self, Open(object, _): &Self::Map, fields: FieldNames) -> Option<Error> {
        self.reader.stray_key(object, fields)
    }

    fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
        const ROOT_LIST: &str =
            "the answer is one list, whose header has no key, as in `[2]: a,b` or `[2]{name,age}:`";
        if self.slot == Slot::Root && want == Want::Seq {
            return Some(ROOT_LIST);
        }
        self.scalar_hint(want).or_else(|| self.reader.mismatch_hint(want))
    }
}

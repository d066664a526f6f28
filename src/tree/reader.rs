//! [`TreeReader`], through which serde reads a tree as it reads a text.

use core::slice;

use super::{Entry, MapKind, Node, Number, Value};
use crate::common::de::{Details, FieldNames, Key, Progress, Reader, Text, Token, Want};
use crate::common::details::STRUCT_SPELLING;
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::error::{Error, Result};

/// Errors get a path from it, but no position.
pub struct TreeReader<'de> {
    next: &'de Node,
    progress: Progress,
}

/// The reader's place in an open object.
pub struct OpenObject<'de> {
    entries: slice::Iter<'de, Entry>,
    key: Key<'de, 'de>,
}

impl<'de> TreeReader<'de> {
    pub fn new(root: &'de Node) -> Self {
        // Whatever built the tree has limited its depth.
        Self { next: root, progress: Progress::new(usize::MAX / 2) }
    }
}

fn number_token<'de>(number: &Number, want: Want) -> Result<Token<'de, '_>> {
    let wants_float = matches!(want, Want::F32 | Want::F64);
    Ok(match *number {
        Number::Unsigned(value) if wants_float => Token::Float(value as f64),
        Number::Negative(value) if wants_float => Token::Float(value as f64),
        Number::Unsigned(value) => Token::Unsigned(value),
        Number::Negative(value) => Token::Signed(value),
        Number::F32(value) => Token::Float(value.into()),
        Number::F64(value) => Token::Float(value),
        Number::Long(ref digits) => match Numeral::parse(digits) {
            Some(numeral) => numeral.token(want)?,
            None => Token::Text(Text::Transient(digits)),
        },
    })
}

impl<'de> Reader<'de> for TreeReader<'de> {
    const HAS_BYTES: bool = true;

    type Seq = slice::Iter<'de, Node>;
    type Map = OpenObject<'de>;

    fn start(&mut self) -> Result<()> {
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        Ok(match &self.next.value {
            Value::Null => Token::Null,
            Value::Bool(value) => Token::Bool(*value),
            Value::Number(number) => number_token(number, want)?,
            Value::Text(text) => Token::Text(Text::Borrowed(text)),
            Value::Bytes(bytes) => Token::Bytes(bytes),
            Value::Array(_) | Value::Tuple(_) => Token::Seq,
            Value::Object(..) => Token::Map,
            Value::Annotated(_, node) => {
                self.next = node;
                self.token(want)?
            }
        })
    }

    fn take_null(&mut self) -> bool {
        self.next.unannotated().is_null()
    }

    fn open_seq(&mut self) -> Result<Self::Seq> {
        Ok(self.next.elements().unwrap_or_default().iter())
    }

    fn next_element(&mut self, elements: &mut Self::Seq) -> Result<bool> {
        let Some(element) = elements.next() else { return Ok(false) };
        self.next = element;
        Ok(true)
    }

    fn open_map(&mut self, _: FieldNames) -> Result<Self::Map> {
        let entries = self.next.entries().unwrap_or_default().iter();
        Ok(OpenObject { entries, key: Key::text(Text::Borrowed(""), 0) })
    }

    fn next_key(&mut self, object: &mut Self::Map) -> Result<bool> {
        let Some(Entry { key, node }) = object.entries.next() else { return Ok(false) };
        object.key = Key { kind: key.kind, ..Key::text(Text::Borrowed(&key.text), 0) };
        self.next = node;
        Ok(true)
    }

    fn key(&mut self, object: &Self::Map) -> Key<'de, '_> {
        object.key
    }

    fn offset(&self) -> usize {
        self.next.start()
    }

    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let mut annotation = None;
        if let Value::Annotated(text, node) = &self.next.value {
            (annotation, self.next) = (Some(&**text), node);
        }
        let spelling = match &self.next.value {
            Value::Number(Number::Long(digits)) => digits,
            Value::Object(MapKind::Struct, _) => STRUCT_SPELLING,
            _ => "",
        };
        let has_details = annotation.is_some() || !spelling.is_empty();
        has_details.then(|| Details { annotation, spelling: spelling.into() })
    }

    fn value_span(&self) -> Span {
        Span::default()
    }

    fn key_span(&self, _: usize, _: usize) -> Span {
        Span::default()
    }

    fn point_at(&self, error: Error, _: usize) -> Error {
        error
    }

    fn locate(&self, error: Error) -> Error {
        error
    }
}

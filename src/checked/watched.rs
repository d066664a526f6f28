//! A reader around another, which notes each key that the target ignores.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

use crate::common::de::{FieldNames, Key, Reader, Token, Want, leave_to};
use crate::common::scan::Span;
use crate::error::typos::closest;
use crate::error::{Error, Excerpt, Result, error};
use crate::notice::{NoticeKind, Notices};

pub struct Watched<'a, R> {
    reader: R,
    warnings: &'a mut Notices,
    /// The way from the root to the next value.
    path: Vec<Step>,
    /// If the next value is that of a key which is no known field: the key's offset, and the fields.
    unknown_key: Option<(usize, FieldNames)>,
    /// How long the path is to the value that is being skipped, if one is.
    skipping_from: Option<usize>,
    /// The fields of the struct variant that comes next.
    variant_fields: FieldNames,
}

enum Step {
    Key(String),
    /// How many elements have begun.
    Elements(usize),
}

impl<'a, 'de, R: Reader<'de>> Watched<'a, R> {
    pub fn new(reader: R, warnings: &'a mut Notices) -> Self {
        Self {
            reader,
            warnings,
            path: Vec::new(),
            unknown_key: None,
            skipping_from: None,
            variant_fields: &[],
        }
    }

    #[cold]
    fn warn(&mut self, offset: usize, fields: FieldNames) {
        let Some((Step::Key(key), parents)) = self.path.split_last() else { return };
        let details = || {
            let key = key.as_str();
            let error = match closest(key, fields.iter().copied()) {
                Some(field) => {
                    error!(Data, "the key `{}` is ignored: did you mean `{field}`?", Excerpt(key))
                }
                None => error!(Data, "the key `{}` is unknown, and is ignored", Excerpt(key)),
            };
            parents.iter().rfold(error, |error, step| match step {
                Step::Key(key) => error.in_key(key),
                Step::Elements(count) => error.in_element(count - 1),
            })
        };
        self.warnings.add_with(
            NoticeKind::IgnoredKey,
            false,
            self.reader.key_span(offset, key.len()),
            details,
        );
    }

    /// Takes note of a move to the next item of the innermost container, or past its end.
    fn moved(&mut self, has_item: bool) {
        self.skipping_from = self.skipping_from.filter(|&length| length < self.path.len());
        (self.unknown_key, self.variant_fields) = (None, &[]);
        if !has_item {
            self.path.pop();
        }
    }
}

impl<'de, R: Reader<'de>> Reader<'de> for Watched<'_, R> {
    const HAS_BYTES: bool = R::HAS_BYTES;

    type Seq = R::Seq;
    type Map = (R::Map, FieldNames);

    leave_to!(reader: start finish take_null offset progress take_details point_at mismatch_hint locate);

    fn expect_names(&mut self, names: FieldNames) {
        self.variant_fields = names;
    }

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        if want == Want::Nothing && self.skipping_from.is_none() {
            self.skipping_from = Some(self.path.len());
            self.unknown_key
                .take()
                .into_iter()
                .for_each(|(offset, fields)| self.warn(offset, fields));
        }
        self.reader.token(want)
    }

    fn open_seq(&mut self) -> Result<Self::Seq> {
        self.path.push(Step::Elements(0));
        self.reader.open_seq()
    }

    fn next_element(&mut self, seq: &mut Self::Seq) -> Result<bool> {
        let has_element = self.reader.next_element(seq)?;
        if let Some(Step::Elements(count)) = self.path.last_mut() {
            *count += 1;
        }
        self.moved(has_element);
        Ok(has_element)
    }

    fn seq_len(&self, seq: &Self::Seq) -> Option<usize> {
        self.reader.seq_len(seq)
    }

    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map> {
        self.path.push(Step::Key(String::new()));
        Ok((
            self.reader.open_map(fields)?,
            if fields.is_empty() { self.variant_fields } else { fields },
        ))
    }

    fn next_key(&mut self, (map, fields): &mut Self::Map) -> Result<bool> {
        let has_key = self.reader.next_key(map)?;
        self.moved(has_key);
        if let (true, Some(Step::Key(name))) = (has_key, self.path.last_mut()) {
            let key = self.reader.key(map);
            key.text.as_str().clone_into(name);
            self.unknown_key = (!fields.contains(&name.as_str())).then_some((key.offset, *fields));
        }
        Ok(has_key)
    }

    fn key(&mut self, (map, _): &Self::Map) -> Key<'de, '_> {
        self.reader.key(map)
    }

    fn value_span(&self) -> Span {
        self.reader.value_span()
    }

    fn key_span(&self, offset: usize, length: usize) -> Span {
        self.reader.key_span(offset, length)
    }

    fn stray_key(&self, (map, _): &Self::Map, fields: FieldNames) -> Option<Error> {
        self.reader.stray_key(map, fields)
    }
}

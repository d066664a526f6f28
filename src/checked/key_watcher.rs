//! Wraps any [`Reader`], and adds a warning for each unknown key whose value the target type skips.
//!
//! Reading `{tsl: true}` into a struct with the field `tls` warns that `tsl` is ignored. The wrapper has
//! no fast paths, so it sees every key.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

use crate::common::de::{FieldNames, Key, KeyFate, Names, Reader, Token, Want, delegate_to};
use crate::common::scan::Span;
use crate::error::typos::closest;
use crate::error::{Error, Excerpt, Result, error};
use crate::notice::{NoticeKind, Notices};

pub struct KeyWatcher<'a, 'de, R> {
    reader: R,
    warnings: &'a mut Notices,
    /// The keys and indices that lead from the root to the next value.
    path: Vec<Step>,
    /// Set if the current key is not a field of the target type: the key's offset, and the target type's
    /// fields.
    unknown_key: Option<(usize, Names<'de>)>,
    /// While a value is being skipped, the length of `path` at that value. The keys inside it get no
    /// warnings of their own.
    skipping_from: Option<usize>,
    /// The names last given to `expect_names`. A struct variant opens its map without fields, so these
    /// are used in their place.
    variant_fields: Names<'de>,
}

/// The current place in one open container.
enum Step {
    Key(String),
    /// How many elements of the array have begun. The current index is one less.
    Elements(usize),
}

impl<'a, 'de, R: Reader<'de>> KeyWatcher<'a, 'de, R> {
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

    /// Warns of the last key of `path`, if it is unknown. The warning suggests the closest field, if any
    /// is close.
    #[cold]
    fn warn_if_unknown(&mut self, fate: KeyFate) {
        let Some((offset, fields)) = self.unknown_key.take() else { return };
        let Some((Step::Key(key), parents)) = self.path.split_last() else { return };
        let details = || {
            let key = key.as_str();
            let meant = closest(key, fields.iter().copied());
            let state = match (fate, meant) {
                (KeyFate::MayBeKept, _) => "is not in the schema",
                (KeyFate::Dropped, Some(_)) => "is ignored",
                (KeyFate::Dropped, None) => "is unknown, and is ignored",
            };
            let error = match meant {
                Some(field) => {
                    error!(Data, "the key `{}` {state}: did you mean `{field}`?", Excerpt(key))
                }
                None => error!(Data, "the key `{}` {state}", Excerpt(key)),
            };
            parents.iter().rfold(error, |error, step| match step {
                Step::Key(key) => error.in_key(key),
                Step::Elements(count) => error.in_element(count - 1),
            })
        };
        self.warnings.doubt_with(
            NoticeKind::IgnoredKey,
            self.reader.key_span(offset, key.len()),
            details,
        );
    }

    /// Updates the state after the reader has moved to the next item of the innermost container. If
    /// `has_item` is false, that container has ended.
    fn note_move(&mut self, has_item: bool) {
        self.skipping_from = self.skipping_from.filter(|&length| length < self.path.len());
        (self.unknown_key, self.variant_fields) = (None, &[]);
        if !has_item {
            self.path.pop();
        }
    }
}

impl<'de, R: Reader<'de>> Reader<'de> for KeyWatcher<'_, 'de, R> {
    const HAS_BYTES: bool = R::HAS_BYTES;

    type Seq = R::Seq;
    type Map = (R::Map, Names<'de>);

    delegate_to!(reader: start finish take_null offset progress take_details point_at mismatch_hint locate);

    fn expect_names(&mut self, names: Names<'de>) {
        self.variant_fields = names;
    }

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        if want == Want::Skip && self.skipping_from.is_none() {
            self.skipping_from = Some(self.path.len());
            self.warn_if_unknown(KeyFate::Dropped);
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
        self.note_move(has_element);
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
        self.note_move(has_key);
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

    fn note_unknown_key(&mut self, fate: KeyFate) {
        self.warn_if_unknown(fate);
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

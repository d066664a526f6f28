//! The keys of structs and maps, and the two policies for equal ones.

use alloc::vec::Vec;

use super::{Brackets, Parser};
use crate::common::de::{Decoder, EntryKeys, Key, Text};
use crate::common::key::{KeyKind, duplicate_key};
use crate::common::output::push_hex;
use crate::common::scan::Span;
use crate::common::shapes::KeyId;
use crate::error::Result;
use crate::rod::syntax::{Scanner, complaints, number};

/// The parser's place in a struct or map.
pub struct Entries {
    pub(super) brackets: Brackets,
    /// It has `-0.0` as `0.0`.
    pub(super) keys: EntryKeys,
    /// What else is known of the last key.
    pub(super) offset: usize,
    kind: KeyKind,
    is_negative_zero: bool,
    has_twin: bool,
    /// Whether any key so far is no string.
    pub(super) has_typed_keys: bool,
}

impl Entries {
    #[inline]
    pub(super) fn new(brackets: Brackets, keys: EntryKeys) -> Self {
        Self {
            brackets,
            keys,
            offset: 0,
            kind: KeyKind::Text,
            is_negative_zero: false,
            has_twin: false,
            has_typed_keys: false,
        }
    }
}

/// What becomes of an entry whose key comes again.
///
/// A derived struct refuses a repeated field, so it must never see the entries that lose. A skim of
/// the whole document finds them first.
pub enum Duplicates {
    Refuse,
    Skimming {
        /// The offset of each open key's latest entry, by [`KeyId`].
        latest: Vec<usize>,
        overridden: Vec<usize>,
    },
    /// The sorted offsets of the entries to pass over.
    PassOver(Vec<usize>),
}

impl Duplicates {
    pub fn new(last_wins: bool) -> Self {
        if last_wins {
            Self::Skimming { latest: Vec::new(), overridden: Vec::new() }
        } else {
            Self::Refuse
        }
    }

    pub fn is_skimming(&self) -> bool {
        matches!(self, Self::Skimming { .. })
    }

    pub fn finish_skim(&mut self) {
        if let Self::Skimming { overridden, .. } = self {
            overridden.sort_unstable();
            *self = Self::PassOver(core::mem::take(overridden));
        }
    }

    /// Notes an entry, given what the key set said of it, and says whether a later one overrides it.
    fn is_overridden(&mut self, id: Option<KeyId>, is_new: bool, offset: usize) -> bool {
        match (self, id) {
            (Self::PassOver(overridden), _) => return overridden.binary_search(&offset).is_ok(),
            (Self::Skimming { latest, .. }, Some(id)) if is_new => {
                latest.truncate(id);
                latest.push(offset);
            }
            (Self::Skimming { latest, overridden }, Some(id)) => {
                overridden.push(core::mem::replace(&mut latest[id], offset));
            }
            _ => {}
        }
        false
    }
}

impl<'de> Parser<'de> {
    pub(super) fn next_entry(&mut self, entries: &mut Entries) -> Result<bool> {
        Ok(self.has_entry(entries)? && self.any_entry(entries)?)
    }

    pub(super) fn current_key(&self, entries: &Entries) -> Key<'de, '_> {
        let text = if entries.is_negative_zero {
            Text::Borrowed("-0.0")
        } else {
            entries.keys.current(&self.keys)
        };
        Key { text, kind: entries.kind, has_twin: entries.has_twin, offset: entries.offset }
    }

    fn has_entry(&mut self, entries: &mut Entries) -> Result<bool> {
        let has_entry = self.next_item(&mut entries.brackets)?;
        if !has_entry {
            entries.keys.close(&mut self.keys);
        }
        Ok(has_entry)
    }

    /// The entry that starts here, or the next one that is not overridden.
    fn any_entry(&mut self, entries: &mut Entries) -> Result<bool> {
        loop {
            let offset = self.scanner.at;
            let (borrowed, kind) = self.read_key(&entries.brackets)?;
            let end = self.scanner.at;
            let text = borrowed.map_or(Text::Transient(&self.scratch), Text::Borrowed);
            let identity = match kind {
                KeyKind::Float => Text::Transient(number::as_key(text.as_str())),
                _ => text,
            };
            let is_new = if kind == KeyKind::Text && !self.duplicates.is_skimming() {
                entries.keys.add(&mut self.keys, identity)
            } else {
                entries.keys.add_to_set(&mut self.keys, identity, kind)
            };
            let cursor = entries.keys.cursor();
            let is_overridden = match self.duplicates {
                Duplicates::Refuse if is_new => false,
                Duplicates::Refuse => {
                    return Err(duplicate_key(text.as_str()).at(Span::new(offset, end)));
                }
                _ => self.duplicates.is_overridden(self.keys.last_id(cursor), is_new, offset),
            };
            entries.has_typed_keys |= kind != KeyKind::Text;
            entries.is_negative_zero = identity.as_str().len() != text.as_str().len();
            (entries.offset, entries.kind) = (offset, kind);
            entries.has_twin =
                entries.has_typed_keys && self.keys.has_twin(cursor, text.as_str(), kind);

            if self.scanner.skip_trivia()? != Some(b':') {
                return Err(complaints::expected_colon(self.scanner, entries.brackets.open));
            }
            self.scanner.at += 1;
            self.begin_value()?;
            if !is_overridden {
                return Ok(true);
            }
            Decoder(&mut *self).skip()?;
            if !self.has_entry(entries)? {
                return Ok(false);
            }
        }
    }

    /// The key's text, or `None` if that is in `scratch`, and its type.
    fn read_key(&mut self, brackets: &Brackets) -> Result<(Option<&'de str>, KeyKind)> {
        if brackets.closer == b'}' {
            return match self.scanner.ident() {
                "" => Err(complaints::expected_field_name(self.scanner, brackets.open)),
                name => Ok((Some(name), KeyKind::Text)),
            };
        }
        if self.scanner.peek() != Some(b'"') {
            return self.read_typed_key().map(|kind| (None, kind));
        }
        Ok(match self.scanner.string(&mut self.scratch)? {
            Text::Borrowed(key) => (Some(key), KeyKind::Text),
            Text::Transient(_) => (None, KeyKind::Text),
        })
    }

    /// Puts the canonical text of a `primitive` that is no string in `scratch`.
    fn read_typed_key(&mut self) -> Result<KeyKind> {
        let Self { scanner, scratch, blob, .. } = self;
        let start: Scanner = *scanner;
        scratch.clear();
        if scanner.peek() == Some(b'|') {
            scanner.blob(blob)?;
            blob.iter().for_each(|&byte| push_hex(scratch, byte));
            return Ok(KeyKind::Bytes);
        }
        let kind = if let Some(numeral) = scanner.numeral()? {
            if numeral.is_integer() { KeyKind::Int } else { KeyKind::Float }
        } else if scanner.non_finite().is_some() {
            KeyKind::Float
        } else if scanner.eat_keyword("true") || scanner.eat_keyword("false") {
            KeyKind::Bool
        } else if scanner.eat_keyword("null") {
            KeyKind::Null
        } else {
            return Err(complaints::expected_value(start, "a primitive key or `)`"));
        };
        number::push_canonical(scratch, &scanner.text[start.at..scanner.at]);
        Ok(kind)
    }
}

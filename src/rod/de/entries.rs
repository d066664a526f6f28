//! Reads the keys of structs and maps, such as `port:` in `{port: 80}` and `7:` in `(7: "a")`, and
//! leaves the parser at each key's value. A repeated key is an error, or with `last_duplicate_wins`
//! overrides the earlier entry.

use alloc::vec::Vec;

use super::{Brackets, Parser};
use crate::common::de::{Decoder, EntryKeys, Key, Text};
use crate::common::key::{KeyKind, duplicate_key};
use crate::common::output::push_hex;
use crate::common::scan::Span;
use crate::common::shapes::KeyId;
use crate::error::Result;
use crate::rod::syntax::{Scanner, errors, number};

/// The parser's place in a struct or map.
pub struct Entries {
    pub(super) brackets: Brackets,
    /// The keys so far. The float `-0.0` is stored as `0.0`, since the two are the same key.
    pub(super) keys: EntryKeys,
    /// Where the current key starts.
    pub(super) offset: usize,
    /// The type of the current key.
    kind: KeyKind,
    /// Whether the current key is written `-0.0`, which `keys` does not show.
    is_negative_zero: bool,
    /// Whether an earlier key differs from the current one only in its type, as `1` does from `"1"`.
    has_lookalike: bool,
    /// Whether any key so far is not a string.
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
            has_lookalike: false,
            has_typed_keys: false,
        }
    }
}

/// What becomes of an entry whose key comes again.
///
/// A derived struct refuses a repeated field, so it must never see the entries that lose. A first pass over
/// the whole document finds them.
pub enum Duplicates {
    /// A repeated key is an error.
    Refuse,
    /// The first pass with `last_duplicate_wins`, which collects the overridden entries.
    Skimming {
        /// For each key of the open structs and maps, the offset of its latest entry, by [`KeyId`].
        latest: Vec<usize>,
        /// The offsets of the entries whose key has come again.
        overridden: Vec<usize>,
    },
    /// The second pass, with the sorted offsets of the entries to skip.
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

    /// Whether the entry at `offset` is to be skipped, because a later one has the same key. The first pass
    /// skips none, and only records the entry: `id` names its key, and `is_new` says that the key is not a
    /// repeat.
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
        Key {
            text,
            kind: entries.kind,
            has_lookalike: entries.has_lookalike,
            offset: entries.offset,
        }
    }

    /// Moves to the next entry. If the closing bracket comes instead, it forgets this container's keys.
    fn has_entry(&mut self, entries: &mut Entries) -> Result<bool> {
        let has_entry = self.next_item(&mut entries.brackets)?;
        if !has_entry {
            entries.keys.close(&mut self.keys);
        }
        Ok(has_entry)
    }

    /// Reads the key and colon of the entry that starts here, with the general parser. Overridden entries
    /// are skipped, and the result is `false` if no other follows them.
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
            entries.has_lookalike =
                entries.has_typed_keys && self.keys.has_lookalike(cursor, text.as_str(), kind);

            if self.scanner.skip_trivia()? != Some(b':') {
                return Err(errors::expected_colon(self.scanner, entries.brackets.open));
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

    /// Reads a key, and returns its text and its type. The text is `None` if it had to be built in
    /// `scratch`.
    fn read_key(&mut self, brackets: &Brackets) -> Result<(Option<&'de str>, KeyKind)> {
        if brackets.closer == b'}' {
            return match self.scanner.ident() {
                "" => Err(errors::expected_field_name(self.scanner, brackets.open)),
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

    /// Reads a map's key that is not a string, puts its canonical text in `scratch`, and returns its type.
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
            return Err(errors::expected_value(start, "a primitive key or `)`"));
        };
        number::push_canonical(scratch, &scanner.text[start.at..scanner.at]);
        Ok(kind)
    }
}

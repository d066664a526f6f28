//! The [`Reader`] behind `from_str`. For each key, element and scalar of a string it tries the fast paths
//! in `fast`, and uses the general parser where they do not apply.
//!
//! It is not generic, so it is compiled here once, and not in each program that uses it.

use super::merge::{Entries, Merging};
use super::{Array, Node, Object, Whole};
use crate::common::de::{
    ElementAccess, EntryAccess, Fast, FieldNames, Key, Plain, Reader, Token, Want, delegate_to,
};
use crate::error::{Error, Result};
use crate::toon::ReadOptions;

pub struct TextParser<'de> {
    full: Merging<'de, Whole<'de>>,
    /// Whether the options allow the fast paths from line to line. These neither merge keys nor recover
    /// from faults, and they test indentation with a bit mask.
    has_fast_paths: bool,
}

impl ReadOptions {
    #[inline]
    pub(in crate::toon) fn reader<'de>(&self, text: &'de str) -> TextParser<'de> {
        TextParser {
            full: Merging::new(Whole::new(text), self.clone()),
            has_fast_paths: self.strict && !self.expand_paths && self.indent.is_power_of_two(),
        }
    }
}

impl<'de> TextParser<'de> {
    #[inline(never)]
    fn open_map_in_full(&mut self, fields: FieldNames) -> Result<Entries> {
        self.full.open_map(fields)
    }

    #[inline(never)]
    fn token_in_full(&mut self, want: Want) -> Result<Token<'de, '_>> {
        self.full.token(want)
    }
}

impl<'de> Reader<'de> for TextParser<'de> {
    type Seq = Array;
    type Map = Entries;

    delegate_to!(full: start finish offset progress take_details spans point_at mismatch_hint locate);

    /// `want` is a constant at each call site, so inlining leaves only one arm of the match.
    #[inline(always)]
    fn fast_value(&mut self, want: Want) -> Plain<'de> {
        let parser = &self.full.parser;
        let value = match (want, &parser.node) {
            (Want::Text | Want::Variant, _) => parser.try_text().map(Plain::Text),
            (Want::Integer, _) => parser.try_unsigned().map(Plain::Unsigned),
            (Want::F64, _) => parser.try_float().map(Plain::Float),
            (Want::Bool, _) => parser.try_bool().map(Plain::Bool),
            (Want::Any, &Node::Scalar(token)) => parser.try_any(token),
            (Want::Any | Want::Seq, node) if node.is_array() => Some(Plain::Seq),
            (Want::Any | Want::Map, Node::Object { .. } | Node::Record { .. }) => {
                self.has_fast_paths.then_some(Plain::Map)
            }
            _ => None,
        };
        value.unwrap_or_default()
    }

    #[inline(always)]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match self.fast_value(want).token(want) {
            Some(token) => Ok(token),
            None => self.token_in_full(want),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        self.full.parser.take_null()
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Array> {
        self.full.open_seq()
    }

    #[inline(always)]
    fn fast_element(elements: &mut ElementAccess<'_, 'de, Self>) -> Result<bool> {
        elements.advance_or_else(|reader, array| reader.full.parser.try_cell(array), next_line)
    }

    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        self.full.next_element(array)
    }

    #[inline]
    fn seq_len(&self, array: &Array) -> Option<usize> {
        self.full.seq_len(array)
    }

    #[inline(always)]
    fn fast_map(&mut self, _: FieldNames) -> Option<Entries> {
        let Node::Record { column } = self.full.parser.node else { return None };
        self.has_fast_paths.then(|| Entries::Plain(self.full.parser.open_record(column)))
    }

    #[inline]
    fn open_map(&mut self, fields: FieldNames) -> Result<Entries> {
        match self.full.parser.node {
            // With these options no keys merge, so there is nothing to look ahead for.
            Node::Object { depth, is_started } if self.has_fast_paths => {
                Ok(Entries::Plain(self.full.parser.open_fields(depth, is_started, fields)))
            }
            _ => self.open_map_in_full(fields),
        }
    }

    #[inline(always)]
    fn fast_key(entries: &mut EntryAccess<'_, 'de, Self>) -> Option<&'de str> {
        let column = |reader: &mut Self, entries: &mut Entries| match entries {
            Entries::Plain(Object::Record(record)) => reader.full.parser.try_column(record),
            _ => Fast::Unknown,
        };
        entries.key_or_else(column, expected_field)
    }

    fn next_key(&mut self, entries: &mut Entries) -> Result<bool> {
        self.full.next_key(entries)
    }

    fn key(&mut self, entries: &Entries) -> Key<'de, '_> {
        self.full.key(entries)
    }

    fn stray_key(&self, entries: &Entries, fields: FieldNames) -> Option<Error> {
        self.full.stray_key(entries, fields)
    }
}

// Each further fast path is a function of its own, so that the one before it need not save the registers
// that this one uses.

/// Moves to the next item of a list or row of a table.
#[inline(never)]
fn next_line<'de>(elements: &mut ElementAccess<'_, 'de, TextParser<'de>>) -> Result<bool> {
    let fast_path = |reader: &mut TextParser, array: &mut Array| {
        if reader.has_fast_paths { reader.full.parser.try_element(array) } else { Fast::Unknown }
    };
    elements.advance_or_else(fast_path, ElementAccess::advance_in_full)
}

/// Moves to the next field, if it has the key that is expected.
#[inline(never)]
fn expected_field<'de>(entries: &mut EntryAccess<'_, 'de, TextParser<'de>>) -> Option<&'de str> {
    let fast_path = |reader: &mut TextParser<'de>, entries: &mut Entries| match entries {
        Entries::Plain(Object::Fields(lines)) if reader.has_fast_paths => {
            reader.full.parser.try_expected_field(lines).map_or(Fast::Unknown, Fast::Found)
        }
        _ => Fast::Unknown,
    };
    entries.key_or_else(fast_path, other_field)
}

/// Moves to any other field, or closes the object.
#[inline(never)]
fn other_field<'de>(entries: &mut EntryAccess<'_, 'de, TextParser<'de>>) -> Option<&'de str> {
    let fast_path = |reader: &mut TextParser<'de>, entries: &mut Entries| match entries {
        Entries::Plain(Object::Fields(lines)) if reader.has_fast_paths => {
            reader.full.parser.try_field(lines)
        }
        _ => Fast::Unknown,
    };
    entries.key_or_else(fast_path, |_| None)
}

//! The reader behind `from_str`: short cuts first, and the full grammar for all that they leave.
//!
//! It is not generic, so it is compiled here once, and not in each program that uses it.

use super::merge::{Entries, Merging};
use super::{Array, Node, Object, Whole};
use crate::common::de::{FieldNames, Key, Plain, Quick, Reader, Token, Want, leave_to};
use crate::error::{Error, Result};
use crate::toon::ReadOptions;

pub struct TextParser<'de> {
    full: Merging<'de, Whole<'de>>,
    is_quick: bool,
}

impl ReadOptions {
    pub(in crate::toon) fn reader<'de>(&self, text: &'de str) -> TextParser<'de> {
        TextParser {
            full: Merging::new(Whole::new(text), self.clone()),
            is_quick: self.strict && !self.expand_paths && self.indent.is_power_of_two(),
        }
    }
}

impl<'de> TextParser<'de> {
    fn token_in_full(&mut self, want: Want) -> Result<Token<'de, '_>> {
        self.full.token(want)
    }

    fn open_map_in_full(&mut self, fields: FieldNames) -> Result<Entries> {
        self.full.open_map(fields)
    }
}

impl<'de> Reader<'de> for TextParser<'de> {
    type Seq = Array;
    type Map = Entries;

    leave_to!(full: start finish offset progress take_details spans point_at mismatch_hint locate);

    #[inline]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match self.full.parser.plain.token(want) {
            Some(token) => Ok(token),
            None => self.token_in_full(want),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        match self.full.parser.plain {
            Plain::Unknown => self.full.take_null(),
            plain => matches!(plain, Plain::Null),
        }
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Array> {
        self.full.open_seq()
    }

    #[inline]
    fn quick_element(&mut self, array: &mut Array) -> Quick<()> {
        if self.is_quick { self.full.parser.quick_element(array) } else { Quick::Unknown }
    }

    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        self.full.next_element(array)
    }

    #[inline]
    fn seq_len(&self, array: &Array) -> Option<usize> {
        self.full.seq_len(array)
    }

    #[inline(always)]
    fn open_map(&mut self, fields: FieldNames) -> Result<Entries> {
        // Built here, the usual two kinds go straight to where they stay.
        let parser = &self.full.parser;
        match parser.node {
            Node::Record { column } if self.is_quick => {
                Ok(Entries::Plain(parser.open_record(column)))
            }
            Node::Object { depth, is_started } if self.is_quick => {
                Ok(Entries::Plain(parser.open_fields(depth, is_started, fields)))
            }
            _ => self.open_map_in_full(fields),
        }
    }

    #[inline]
    fn is_row(entries: &Entries) -> bool {
        matches!(entries, Entries::Plain(Object::Record(_)))
    }

    #[inline(always)]
    fn quick_key(&mut self, entries: &mut Entries) -> Quick<&'de str> {
        match entries {
            Entries::Plain(Object::Record(record)) if self.is_quick => {
                self.full.parser.quick_column(record)
            }
            Entries::Plain(Object::Fields(lines)) if self.is_quick => {
                self.full.parser.quick_field(lines)
            }
            _ => Quick::Unknown,
        }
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

//! Reads a text, and notes which of its values the target ignores.

use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use crate::common::de::{FieldNames, Key, Reader, Root, Token, Want, leave_to};
use crate::error::{Error, Result};
use crate::rod::{Parser, ReadOptions};

struct Watched<'a, 'de> {
    parser: Parser<'de>,
    ignored: &'a mut Vec<usize>,
}

/// The value, and the offsets of the ignored literals in order.
pub fn read<T: DeserializeOwned>(text: &str) -> Result<(T, Vec<usize>)> {
    let mut ignored = Vec::new();
    let reader = Watched { parser: ReadOptions::new().reader(text), ignored: &mut ignored };
    let value = Root::new(reader).read_whole()?;
    Ok((value, ignored))
}

impl<'de> Reader<'de> for Watched<'_, 'de> {
    const HAS_BYTES: bool = true;

    type Seq = <Parser<'de> as Reader<'de>>::Seq;
    type Map = <Parser<'de> as Reader<'de>>::Map;

    leave_to!(parser: start finish take_null offset progress take_details spans point_at locate);

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        self.ignored.extend((want == Want::Nothing).then(|| self.parser.offset()));
        self.parser.token(want)
    }

    fn open_seq(&mut self) -> Result<Self::Seq> {
        self.parser.open_seq()
    }

    fn next_element(&mut self, seq: &mut Self::Seq) -> Result<bool> {
        self.parser.next_element(seq)
    }

    fn open_map(&mut self, fields: FieldNames) -> Result<Self::Map> {
        self.parser.open_map(fields)
    }

    fn next_key(&mut self, map: &mut Self::Map) -> Result<bool> {
        self.parser.next_key(map)
    }

    fn key(&mut self, map: &Self::Map) -> Key<'de, '_> {
        self.parser.key(map)
    }
}

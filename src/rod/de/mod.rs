//! ROD's pull parser. It implements [`Reader`], through which it gives the tokens, elements and keys of a
//! text to [`Decoder`], the serde deserializer that all formats share.
//!
//! The [`Scanner`] reads single tokens, [`entries`] reads keys, and [`fast`] has the fast paths for the
//! most common forms of input.

mod entries;
mod fast;

use alloc::string::String;
use alloc::vec::Vec;

use self::entries::{Duplicates, Entries};
use super::ReadOptions;
use super::syntax::pieces::literal_len;
use super::syntax::{Scanner, causes, errors};
use crate::common::de::{
    Decoder, Details, ElementAccess, EntryAccess, EntryKeys, FieldNames, Key, Plain, Progress,
    ReadShapes, Reader, Token, Want,
};
use crate::common::details::STRUCT_SPELLING;
use crate::common::input::bom_len;
use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Result};

pub struct Parser<'de> {
    scanner: Scanner<'de>,
    progress: Progress,
    /// The annotation of the next value: the label in angle brackets in `<seconds> 30`.
    annotation: Option<&'de str>,
    /// The keys read so far in the structs and maps that are still open. It also remembers the order of the
    /// keys in earlier ones, which lets the parser predict the next key.
    keys: ReadShapes<'de>,
    duplicates: Duplicates,
    /// A buffer for text that cannot be borrowed from the input: a string after its escapes are decoded, or
    /// the canonical text of a key that is not a string.
    scratch: String,
    /// The decoded bytes of the last blob, which is ROD's byte string in hexadecimal, such as `|CA FE|`.
    blob: Vec<u8>,
}

/// The parser's place between a pair of brackets.
pub struct Brackets {
    /// The offset of the opening bracket.
    open: usize,
    closer: u8,
    /// Whether the first item has been reached, so that any further one needs a comma before it.
    is_started: bool,
}

impl ReadOptions {
    pub(crate) fn reader<'de>(&self, text: &'de str) -> Parser<'de> {
        Parser::new(text, self)
    }
}

impl<'de> Parser<'de> {
    fn new(text: &'de str, options: &ReadOptions) -> Self {
        Self {
            scanner: Scanner { text, at: bom_len(text) },
            progress: Progress::new(options.max_depth),
            annotation: None,
            keys: ReadShapes::new(),
            duplicates: Duplicates::new(options.last_duplicate_wins),
            scratch: String::new(),
            blob: Vec::new(),
        }
    }

    /// Makes the parser read the value at `offset` as its root value.
    pub fn starting_at(mut self, offset: usize) -> Self {
        self.scanner.at = offset;
        self
    }

    /// Skips white space and comments, and reads the next value's annotation if it has one. The scanner is
    /// then at the first character of the value itself.
    #[inline]
    fn begin_value(&mut self) -> Result<()> {
        self.annotation = None;
        if self.scanner.skip_trivia()? == Some(b'<') {
            self.read_annotation()?;
        }
        Ok(())
    }

    #[cold]
    fn read_annotation(&mut self) -> Result<()> {
        self.annotation = Some(self.scanner.annotation()?);
        self.scanner.skip_trivia().map(drop)
    }

    /// Moves past an opening bracket. `closer` is the bracket that must close it.
    #[inline]
    fn open(&mut self, closer: u8) -> Brackets {
        self.scanner.at += 1;
        Brackets { open: self.scanner.at - 1, closer, is_started: false }
    }

    /// Moves past a comma to the next item and returns `true`, or past the closing bracket and returns
    /// `false`.
    #[inline]
    fn next_item(&mut self, brackets: &mut Brackets) -> Result<bool> {
        let mut next = self.scanner.skip_trivia()?;
        let is_separated = !brackets.is_started || next == Some(b',');
        if brackets.is_started && is_separated {
            self.scanner.skip_separator();
            next = self.scanner.skip_trivia()?;
        }
        brackets.is_started = true;
        match next {
            Some(closer) if closer == brackets.closer => {
                self.scanner.at += 1;
                Ok(false)
            }
            Some(_) if is_separated => Ok(true),
            _ => Err(self.expected_comma(brackets)),
        }
    }

    #[cold]
    fn expected_comma(&self, brackets: &Brackets) -> Error {
        errors::expected_comma(self.scanner, brackets.closer, brackets.open)
    }

    fn scalar(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match self.scanner.peek() {
            Some(b'"') => self.scanner.string(&mut self.scratch).map(Token::Text),
            Some(b'0'..=b'9' | b'-' | b'+') => match self.scanner.numeral()? {
                Some(numeral) => numeral.token(want),
                None => self.blob_or_non_finite(),
            },
            Some(b't') if self.scanner.eat_keyword("true") => Ok(Token::Bool(true)),
            Some(b'f') if self.scanner.eat_keyword("false") => Ok(Token::Bool(false)),
            Some(b'n') if self.scanner.eat_keyword("null") => Ok(Token::Null),
            _ => self.blob_or_non_finite(),
        }
    }

    /// Reads a blob, an infinity or `nan`. The caller has ruled out every other kind of value, so anything
    /// else is an error.
    fn blob_or_non_finite(&mut self) -> Result<Token<'de, '_>> {
        if self.scanner.peek() == Some(b'|') {
            self.scanner.blob(&mut self.blob)?;
            return Ok(Token::Bytes(&self.blob));
        }
        let float = self.scanner.non_finite().map(Token::Float);
        float.ok_or_else(|| errors::expected_value(self.scanner, "a value"))
    }

    /// Makes a first pass over the whole document for the option `last_duplicate_wins`, and then returns to
    /// the start. The pass records each entry whose key comes again later, such as `a: 1` in
    /// `{a: 1, a: 2}`, so that the second pass can skip it.
    fn find_overridden(&mut self) -> Result<()> {
        let start = (self.scanner, self.progress.clone(), self.annotation);
        Decoder(&mut *self).skip()?;
        (self.scanner, self.progress, self.annotation) = start;
        self.duplicates.finish_skim();
        Ok(())
    }
}

impl<'de> Reader<'de> for Parser<'de> {
    const HAS_BYTES: bool = true;

    type Seq = Brackets;
    type Map = Entries;

    fn start(&mut self) -> Result<()> {
        self.begin_value()?;
        if self.duplicates.is_skimming() { self.find_overridden() } else { Ok(()) }
    }

    fn finish(&mut self) -> Result<()> {
        match self.scanner.skip_trivia()? {
            None => Ok(()),
            Some(_) => Err(errors::expected(self.scanner, "the end of the input")
                .with_kind(ErrorKind::TrailingContent)),
        }
    }

    #[inline(always)]
    fn fast_value(&mut self, want: Want) -> Plain<'de> {
        match (self.scanner.peek(), want) {
            (Some(b'['), _) => Plain::Seq,
            (Some(b'{' | b'('), _) => Plain::Map,
            (Some(b'"'), Want::Any) => self.try_plain_string().map_or(Plain::Unknown, Plain::Text),
            (Some(b'0'..=b'9' | b'-'), Want::Any) => self.try_number(want).unwrap_or_default(),
            _ => Plain::Unknown,
        }
    }

    #[inline(always)]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match self.scanner.peek() {
            Some(b'[') => Ok(Token::Seq),
            Some(b'{' | b'(') => Ok(Token::Map),
            Some(b'"') if want.is_text() || want == Want::Any => {
                self.scanner.string(&mut self.scratch).map(Token::Text)
            }
            Some(b'0'..=b'9' | b'-') if want.is_number() || want == Want::Any => {
                match self.try_number(want).and_then(|number| number.token(want)) {
                    Some(token) => Ok(token),
                    None => self.scalar(want),
                }
            }
            _ => self.scalar(want),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        self.scanner.eat_keyword("null")
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Brackets> {
        Ok(self.open(b']'))
    }

    #[inline]
    fn fast_element(elements: &mut ElementAccess<'_, 'de, Self>) -> Result<bool> {
        elements.advance_or_else(Self::try_item, ElementAccess::advance_in_full)
    }

    fn next_element(&mut self, brackets: &mut Brackets) -> Result<bool> {
        let has_element = self.next_item(brackets)?;
        if has_element {
            self.begin_value()?;
        }
        Ok(has_element)
    }

    #[inline(always)]
    fn open_map(&mut self, fields: FieldNames) -> Result<Entries> {
        let closer = if self.scanner.peek() == Some(b'{') { b'}' } else { b')' };
        let keys = EntryKeys::open(&self.keys, fields, self.progress.depth.open());
        Ok(Entries::new(self.open(closer), keys))
    }

    #[inline(always)]
    fn fast_map(&mut self, fields: FieldNames) -> Option<Self::Map> {
        self.open_map(fields).ok()
    }

    #[inline(always)]
    fn fast_key(entries: &mut EntryAccess<'_, 'de, Self>) -> Option<&'de str> {
        entries.key_or_else(Self::try_expected_entry, other_entry)
    }

    fn next_key(&mut self, entries: &mut Entries) -> Result<bool> {
        self.next_entry(entries)
    }

    fn key(&mut self, entries: &Entries) -> Key<'de, '_> {
        self.current_key(entries)
    }

    #[inline]
    fn offset(&self) -> usize {
        self.scanner.at
    }

    #[inline]
    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let mut ahead = self.scanner;
        let spelling = match ahead.numeral() {
            Ok(Some(numeral)) if numeral.may_lose_digits() => numeral.text(),
            _ if self.scanner.peek() == Some(b'{') => STRUCT_SPELLING,
            _ => "",
        };
        let annotation = self.annotation.take();
        (annotation.is_some() || !spelling.is_empty())
            .then(|| Details { annotation, spelling: spelling.into() })
    }

    fn value_span(&self) -> Span {
        self.key_span(self.scanner.at, 0)
    }

    fn key_span(&self, offset: usize, _: usize) -> Span {
        Span::new(offset, offset + literal_len(&self.scanner.text[offset..]))
    }

    fn point_at(&self, error: Error, at: usize) -> Error {
        error.at(Scanner { at, ..self.scanner }.token_span())
    }

    fn locate(&self, error: Error) -> Error {
        causes::explain(error, self.scanner.text).located_in(self.scanner.text)
    }
}

/// The second fast path to a key. It is a function of its own, so that the first need not save the registers
/// that this one uses.
#[inline(never)]
fn other_entry<'de>(entries: &mut EntryAccess<'_, 'de, Parser<'de>>) -> Option<&'de str> {
    entries.key_or_else(Parser::try_entry, |_| None)
}

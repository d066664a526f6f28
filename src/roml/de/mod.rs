//! Reads ROML: takes the text, and gives its keys and values to `common::de` as a [`Reader`].
//!
//! The parser goes through the lines in order, and reads each one when the target type asks for it.

mod document;
mod fast;
mod scalar;

use alloc::string::String;
use core::cell::OnceCell;

use self::document::Tags;
use super::ReadOptions;
use super::syntax::authorship::Authorship;
use super::syntax::fast::index_end;
use super::syntax::line::{Entry, Form, Items, block_end, take_line, trim_end};
use super::syntax::prime::Primes;
use super::syntax::style::{ArrayStyle, Style};
use super::syntax::token::{self, Meaning, Place};
use super::syntax::{Tag, UNDEFINED};
use crate::common::de::{
    Details, ElementAccess, EntryAccess, EntryKeys, EntrySyntax, FieldNames, Key, Plain, Progress,
    ReadShapes, Reader, Text, Token, Want, stray_key,
};
use crate::common::input::bom_len;
use crate::common::key::duplicate_key;
use crate::common::scan::{Span, byte_at};
use crate::error::{Error, Excerpt, Result, error};

pub struct Parser<'de> {
    text: &'de str,
    /// The offset of the next line.
    cursor: usize,
    progress: Progress,
    /// The kind of the next value.
    node: Node,
    /// The next value's token, or its items if it is an inline array.
    value: Span,
    /// The key on the next value's line.
    key: Span,
    /// The next value, if the fast path has already converted it. Otherwise `Plain::Unknown`.
    fast_value: Plain<'de>,
    keys: ReadShapes<'de>,
    tags: Tags,
    primes: Primes,
    scratch: String,
    /// Whether a person wrote the document. This takes a pass over the text, so it is worked out only
    /// when a key looks like a mistake.
    authorship: OnceCell<Authorship>,
}

/// A value that has been found but not yet read.
#[derive(Clone, Copy)]
enum Node {
    Scalar(Style),
    Inline(ArrayStyle),
    Object,
    Block,
    /// A scalar in an inline array.
    Item(ArrayStyle),
    /// The root object, which has no braces and ends with the input.
    Root,
}

/// The parser's place in an open array.
pub enum Array {
    Inline(Items),
    Block { opener: usize, count: usize },
}

/// The parser's place in an open object.
pub struct Object {
    /// The offset of the key that opens the object. The root has none.
    opener: Option<usize>,
    keys: EntryKeys,
    /// The token of the current key.
    key: Span,
}

impl ReadOptions {
    pub(in crate::roml) fn reader<'de>(&self, text: &'de str) -> Parser<'de> {
        Parser::new(text, self.max_depth)
    }
}

impl<'de> Parser<'de> {
    fn new(text: &'de str, max_depth: usize) -> Self {
        Self {
            text,
            cursor: bom_len(text),
            progress: Progress::new(max_depth),
            node: Node::Root,
            value: Span::default(),
            key: Span::default(),
            fast_value: Plain::Unknown,
            keys: ReadShapes::new(),
            tags: Tags::default(),
            primes: Primes::NEW,
            scratch: String::new(),
            authorship: OnceCell::new(),
        }
    }

    /// The next line that is neither blank nor a comment.
    #[inline]
    fn next_line(&mut self) -> Result<Option<Span>> {
        while let Some(line) = take_line(self.text, &mut self.cursor) {
            if line.is_empty() {
                continue;
            }
            if byte_at(self.text, line.start) != b'#' {
                return Ok(Some(line));
            }
            self.tags.note_comment(Tag::in_comment(line.of(self.text)), line)?;
        }
        Ok(None)
    }

    /// Moves to the next entry of a block and returns `true`, or moves past the block's closing bracket
    /// `closer` and returns `false`. `opener` is the offset of the block's key, or `None` for the root.
    #[inline(never)]
    fn next_entry(&mut self, opener: Option<usize>, closer: u8) -> Result<bool> {
        let Some(line) = self.next_line()? else {
            return opener.map_or(Ok(false), |opener| Err(self.unclosed(opener, closer)));
        };
        let sign = byte_at(self.text, line.start);
        if matches!(sign, b'}' | b']') && trim_end(self.text, line).len() == 1 {
            return match opener {
                Some(_) if sign == closer => Ok(false),
                Some(_) => Err(error!(
                    Syntax,
                    "expected `{}`, found `{}`",
                    char::from(closer),
                    char::from(sign)
                )
                .at(line)),
                None => Err(error!(Syntax, "this `{}` closes nothing", char::from(sign)).at(line)),
            };
        }
        let entry = Entry::parse(self.text, line).ok_or_else(|| self.no_style(line))?;
        (self.key, self.value) = (entry.key, entry.value);
        self.node = match entry.form {
            Form::Scalar(style) => Node::Scalar(style),
            Form::Inline(style) => Node::Inline(style),
            Form::Block => Node::Block,
            Form::Object => Node::Object,
        };
        self.fast_value = Plain::Unknown;
        if entry.is_marked {
            self.check_marker()?;
        }
        Ok(true)
    }

    /// The token of a value that the fast path has not converted.
    fn token_in_full(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match (self.place(), self.node) {
            (Some(place), _) => self.scalar(place, want),
            (None, Node::Inline(_) | Node::Block) => Ok(Token::Seq),
            (None, _) => Ok(Token::Map),
        }
    }

    /// Where the next value stands, if it is a scalar.
    #[inline]
    fn place(&self) -> Option<Place> {
        match self.node {
            Node::Scalar(style) => Some(Place::Line { key: self.key, style }),
            Node::Item(style) => Some(Place::Item(style)),
            _ => None,
        }
    }

    #[cold]
    fn unclosed(&self, opener: usize, closer: u8) -> Error {
        let error = error!(UnexpectedEnd, "no `{}` closes this block", char::from(closer));
        error.at(Span::rest_of_line(self.text, opener))
    }

    #[cold]
    fn no_style(&self, line: Span) -> Error {
        error!(Syntax, "the line {:?} is in none of ROML's styles", Excerpt(line.of(self.text)))
            .with_hint(if line.of(self.text).starts_with('{') {
                "this is JSON, not ROML: write `key=value`, one entry a line"
            } else {
                "write `key=value`"
            })
            .at(line)
    }

    #[inline]
    fn next_item(&mut self, items: &mut Items) -> Result<bool> {
        let Some(token) = items.next(self.text) else { return Ok(false) };
        if token.is_empty() && items.style != ArrayStyle::Colons {
            let error = error!(Syntax, "an inline array has an item with no text");
            return Err(error.with_hint("an empty string is `__EMPTY__`").at(token));
        }
        (self.node, self.value, self.fast_value) = (Node::Item(items.style), token, Plain::Unknown);
        Ok(true)
    }

    /// Checks that an element of a block array has the key `[index]`. The key is not passed on, so any
    /// other key would be silently lost.
    #[inline]
    fn check_index(&self, index: usize) -> Result<()> {
        if index_end(self.text, self.key.start, index) == Some(self.key.end) {
            return Ok(());
        }
        let found = Excerpt(self.key.of(self.text));
        Err(error!(Syntax, "expected the index `[{index}]`, found `{found}`").at(self.key))
    }
}

impl<'de> Reader<'de> for Parser<'de> {
    type Seq = Array;
    type Map = Object;

    fn start(&mut self) -> Result<()> {
        self.read_header()?;
        self.find_root()
    }

    fn finish(&mut self) -> Result<()> {
        if let Some(line) = self.next_line()? {
            return Err(error!(TrailingContent, "unexpected line after the root value").at(line));
        }
        self.tags.check_primes()
    }

    #[inline(always)]
    fn fast_value(&mut self, _: Want) -> Plain<'de> {
        self.fast_value
    }

    #[inline]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match self.fast_value.token(want) {
            Some(token) => Ok(token),
            None => self.token_in_full(want),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        match self.fast_value {
            Plain::Unknown => {
                self.place().is_some_and(|place| token::is_null(self.value.of(self.text), place))
            }
            fast_value => matches!(fast_value, Plain::Null),
        }
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Array> {
        Ok(match self.node {
            Node::Inline(style) => Array::Inline(Items::new(self.value, style)),
            _ => Array::Block { opener: self.key.start, count: 0 },
        })
    }

    #[inline]
    fn fast_element(elements: &mut ElementAccess<'_, 'de, Self>) -> Result<bool> {
        let fast_path = |parser: &mut Self, array: &mut Array| match array {
            Array::Block { count, .. } => parser.try_element(count),
            Array::Inline(items) => parser.try_item(items),
        };
        elements.advance_or_else(fast_path, ElementAccess::advance_in_full)
    }

    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        match array {
            Array::Inline(items) => self.next_item(items),
            Array::Block { opener, count } => {
                let has_element = self.next_entry(Some(*opener), b']')?;
                if has_element {
                    self.check_index(*count)?;
                }
                *count += 1;
                Ok(has_element)
            }
        }
    }

    #[inline(always)]
    fn open_map(&mut self, fields: FieldNames) -> Result<Object> {
        let opener = matches!(self.node, Node::Object).then_some(self.key.start);
        Ok(Object {
            opener,
            keys: EntryKeys::open(&self.keys, fields, self.progress.depth.open()),
            key: Span::default(),
        })
    }

    #[inline(always)]
    fn fast_map(&mut self, fields: FieldNames) -> Option<Self::Map> {
        self.open_map(fields).ok()
    }

    #[inline(always)]
    fn fast_key(entries: &mut EntryAccess<'_, 'de, Self>) -> Option<&'de str> {
        entries.key_or_else(Self::try_entry, |_| None)
    }

    fn next_key(&mut self, object: &mut Object) -> Result<bool> {
        loop {
            if !self.next_entry(object.opener, b'}')? {
                object.keys.close(&mut self.keys);
                return Ok(false);
            }
            // An entry whose value is `__UNDEFINED__` is skipped, as JavaScript's `undefined` is in JSON.
            if self.value.bytes(self.text) != UNDEFINED.as_bytes()
                || !matches!(self.node, Node::Scalar(_))
            {
                break;
            }
        }
        object.key = self.key;
        let key = token::key(self.text, self.key, &mut self.scratch)?;
        if !object.keys.add(&mut self.keys, key) {
            return Err(duplicate_key(key.as_str()).at(self.key));
        }
        Ok(true)
    }

    fn key(&mut self, object: &Object) -> Key<'de, '_> {
        Key::text(object.keys.current(&self.keys), object.key.start)
    }

    #[inline]
    fn offset(&self) -> usize {
        if self.place().is_some() { self.value.start } else { self.key.start }
    }

    #[inline]
    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        match token::meaning(self.text, self.value, self.place()?, &mut self.scratch) {
            Ok(Meaning::Number(numeral)) => Details::of_number(Text::Borrowed(numeral.text())),
            _ => None,
        }
    }

    fn value_span(&self) -> Span {
        match self.node {
            Node::Scalar(_) | Node::Item(_) => self.value,
            Node::Inline(_) => Span::rest_of_line(self.text, self.key.start),
            Node::Block | Node::Object => {
                Span::new(self.key.start, block_end(self.text, self.cursor))
            }
            Node::Root => Span::new(bom_len(self.text), self.text.trim_end().len()),
        }
    }

    fn key_span(&self, _: usize, _: usize) -> Span {
        self.key
    }

    fn stray_key(&self, object: &Object, fields: FieldNames) -> Option<Error> {
        let key = object.key.of(self.text);
        // A key in quotes was meant as a key.
        if key.starts_with('"') {
            return None;
        }
        let error = stray_key(key, key, fields, EntrySyntax { format: "ROML", separator: "=" })?;
        let is_hand_written =
            self.authorship.get_or_init(|| Authorship::of(self.text)).is_hand_written;
        is_hand_written.then(|| error.at(object.key))
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        if self.place().is_some() && self.value.start == offset {
            return error.at(self.value);
        }
        if self.key.start == offset {
            return error.at(self.key);
        }
        error.at(Span::rest_of_line(self.text, offset))
    }

    fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
        match (self.node, want) {
            (Node::Scalar(_) | Node::Item(_) | Node::Inline(_), Want::Text | Want::Variant) => {
                Some("put it in quotes to make it a string")
            }
            _ => None,
        }
    }

    fn locate(&self, error: Error) -> Error {
        error.located_in(self.text)
    }
}

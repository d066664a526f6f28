//! Reads HELML: takes the text, and gives its keys and values to `common::de` as a [`Reader`].
//!
//! One pass builds an [`Outline`], an index of the offsets of all entries. The parser then walks that
//! index, and decodes a key or value when the target type asks for it. `from_str` first tries to do without
//! the index: see [`straight`].

mod builder;
mod fast;
mod layers;
mod outline;
mod slips;
mod straight;
mod usual;
mod value;

use core::cell::OnceCell;

use serde::Deserialize;

use self::builder::Builder;
use self::layers::Layers;
use self::outline::{Children, Role};
pub use self::outline::{Entry, EntryId, Kind, Outline};
use self::straight::Straight;
pub use self::value::Values;
use super::ReadOptions;
use super::syntax::authorship::Authorship;
use super::syntax::line::{KeyForm, split_postfix, trim};
use crate::common::de::{
    Details, ElementAccess, EntryAccess, EntryKeys, Fast, FieldNames, Key, Plain, Progress, Reader,
    Text, Token, Want,
};
use crate::common::scan::{Span, is_word};
use crate::error::{Error, Result, error};

pub struct Parser<'de> {
    text: &'de str,
    options: ReadOptions,
    progress: Progress,
    values: Values<'de>,
    /// The entry of the next value.
    entry: Entry,
    /// Set while the document is read straight through. `outline` and `current` are then unused.
    straight: Option<Straight<'de>>,
    outline: Outline,
    /// The id of `entry`.
    current: EntryId,
    /// Whether a person wrote the document. This takes a pass over the text, so it is worked out only
    /// when a key looks like a mistake.
    authorship: OnceCell<Authorship>,
}

/// The parser's place in a map.
pub enum Keys {
    Straight(EntryKeys),
    Outlined(OutlinedKeys),
}

/// The parser's place among a map's entries in the outline.
pub struct OutlinedKeys {
    parent: EntryId,
    children: Children,
    /// How many keys have been handed out.
    count: usize,
    /// The first entry that has the current key.
    last: EntryId,
}

impl ReadOptions {
    pub(in crate::helml) fn reader<'de>(&self, text: &'de str) -> Parser<'de> {
        Parser::new(text, self.clone())
    }
}

impl<'de> Parser<'de> {
    fn new(text: &'de str, mut options: ReadOptions) -> Self {
        Self {
            text,
            progress: Progress::new(options.max_depth),
            values: Values::new(text, options.handler.take()),
            options,
            outline: Outline::default(),
            current: 0,
            entry: Entry::new(Span::default(), KeyForm::Other, 0, Kind::NumberedMap),
            straight: None,
            authorship: OnceCell::new(),
        }
    }

    #[inline]
    fn move_to(&mut self, id: EntryId) {
        (self.current, self.entry) = (id, self.outline.entries[id]);
    }

    /// Moves to the next entry in the outline, if its key needs no decoding and does not come again.
    #[inline]
    fn outlined_key(&mut self, keys: &mut Keys) -> Fast<&'de str> {
        let Keys::Outlined(keys) = keys else { return Fast::Unknown };
        match self.try_child(&mut keys.children, |entry| entry.key_form == KeyForm::Plain) {
            Fast::Found(()) => {
                (keys.last, keys.count) = (self.current, keys.count + 1);
                Fast::Found(self.entry.key().of(self.text))
            }
            Fast::End => Fast::End,
            Fast::Unknown => Fast::Unknown,
        }
    }

    /// Moves to the next child, if `takes` accepts it and no other entry of the container has its key.
    #[inline]
    fn try_child(&mut self, children: &mut Children, takes: impl Fn(Entry) -> bool) -> Fast<()> {
        let mut rest = *children;
        let Some(id) = self.outline.next_entry(&mut rest) else { return Fast::End };
        let entry = self.outline.entries[id];
        if entry.role != Role::Only || !takes(entry) {
            return Fast::Unknown;
        }
        (self.current, self.entry, *children) = (id, entry, rest);
        Fast::Found(())
    }

    /// Builds the outline with the general parser, for a document that the fast path has given up on.
    fn build_in_full(&mut self) -> Result<()> {
        let (body, controls) = split_postfix(self.text)?;
        self.values.controls = controls;
        let layers = Layers::new(&self.options.layers);
        self.outline =
            Builder::new(self.text, &mut self.values, layers, self.progress.depth).build(body)?;
        Ok(())
    }

    /// Reads the current scalar with the general parser.
    fn scalar(&mut self, want: Want) -> Result<Token<'de, '_>> {
        self.values.scalar(self.entry, want)
    }

    /// Checks every value under `parent`, including those that a later line has replaced.
    fn check_all(&mut self, parent: EntryId) -> Result<()> {
        let mut children = self.outline.children(parent);
        while let Some(id) = self.outline.next_entry(&mut children) {
            let entry = self.outline.entries[id];
            let checked = if entry.is_scalar() {
                self.values.scalar(entry, Want::Skip).map(drop)
            } else {
                self.check_all(id)
            };
            checked.map_err(|error| error.in_key(trim(self.text, entry.key()).of(self.text)))?;
        }
        Ok(())
    }

    /// Builds the outline, and returns it with the decoder of its values, for the validator.
    pub fn into_outline(mut self) -> Result<(Outline, Values<'de>)> {
        self.start().map(|()| (self.outline, self.values))
    }
}

impl<'de> Reader<'de> for Parser<'de> {
    const HAS_BYTES: bool = true;

    type Seq = Children;
    type Map = Keys;

    #[inline]
    fn read_whole<T: Deserialize<'de>>(self) -> Result<T> {
        self.read_straight_or_again()
    }

    fn start(&mut self) -> Result<()> {
        if self.text.len() > Entry::MAX_OFFSET {
            return Err(error!(SizeLimit, "a HELML document cannot be longer than 4 GiB"));
        }
        if let Some(straight) = &mut self.straight {
            self.entry = straight.start();
            return Ok(());
        }
        match fast::outline(self.text, self.options.max_depth) {
            Some(outline) => self.outline = outline,
            None => self.build_in_full()?,
        }
        self.move_to(0);
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        if self.outline.replacements.is_empty() { Ok(()) } else { self.check_all(0) }
    }

    #[inline(always)]
    fn fast_value(&mut self, want: Want) -> Plain<'de> {
        let entry = self.entry;
        match entry.kind {
            Kind::Value => self.values.try_plain(entry, want),
            Kind::Map => Plain::Map,
            Kind::NumberedMap if matches!(want, Want::Any | Want::Map) => Plain::Map,
            Kind::List if want == Want::Any => Plain::Seq,
            _ => Plain::Unknown,
        }
    }

    #[inline(always)]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        let entry = self.entry;
        match (entry.kind, want) {
            (Kind::Value | Kind::MultiLine, _) => {
                match self.values.try_plain(entry, want).token(want) {
                    Some(token) => Ok(token),
                    None => self.scalar(want),
                }
            }
            (Kind::Map, _) | (_, Want::Map) => Ok(Token::Map),
            (Kind::List, _) | (_, Want::Seq | Want::Bytes) => Ok(Token::Seq),
            (Kind::NumberedMap, _) => Ok(Token::Map),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        self.entry.kind == Kind::Value && self.values.is_null(self.entry)
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Children> {
        Ok(match self.straight {
            Some(_) => Children::default(),
            None => self.outline.children(self.current),
        })
    }

    #[inline]
    fn fast_element(elements: &mut ElementAccess<'_, 'de, Self>) -> Result<bool> {
        elements.advance_or_else(Self::straight_element, element_in_outline)
    }

    fn next_element(&mut self, children: &mut Children) -> Result<bool> {
        if self.straight.is_some() {
            let outcome = self.straight_element(children);
            return self.found_or_give_up(outcome);
        }
        let Some(first) = self.outline.next_child(children) else { return Ok(false) };
        self.move_to(self.outline.latest(first));
        Ok(true)
    }

    #[inline(always)]
    fn open_map(&mut self, fields: FieldNames) -> Result<Keys> {
        if let Some(straight) = &self.straight {
            let depth = self.progress.depth.open();
            return Ok(Keys::Straight(straight.open_map(depth, self.entry, fields)));
        }
        let (parent, children) = (self.current, self.outline.children(self.current));
        Ok(Keys::Outlined(OutlinedKeys { parent, children, count: 0, last: 0 }))
    }

    #[inline(always)]
    fn fast_map(&mut self, fields: FieldNames) -> Option<Self::Map> {
        self.open_map(fields).ok()
    }

    #[inline]
    fn fast_key(entries: &mut EntryAccess<'_, 'de, Self>) -> Option<&'de str> {
        entries.key_or_else(Self::straight_key, key_in_outline)
    }

    fn next_key(&mut self, keys: &mut Keys) -> Result<bool> {
        let Keys::Outlined(keys) = keys else {
            let outcome = self.straight_key(keys);
            return self.found_or_give_up(outcome);
        };
        let Some(first) = self.outline.next_child(&mut keys.children) else { return Ok(false) };
        self.move_to(self.outline.latest(first));
        keys.last = first;
        keys.count += 1;
        Ok(true)
    }

    fn key(&mut self, keys: &Keys) -> Key<'de, '_> {
        match keys {
            Keys::Straight(keys) => {
                let text = self.straight.as_ref().map(|straight| keys.current(straight.shapes()));
                Key::text(text.unwrap_or(Text::Borrowed("")), 0)
            }
            Keys::Outlined(keys) => {
                let entry = self.outline.entries[keys.last];
                // Every key has been decoded once already, so this cannot fail.
                let text = self.values.key(entry, keys.count.saturating_sub(1));
                Key::text(text.unwrap_or(Text::Borrowed("")), entry.key().start)
            }
        }
    }

    #[inline]
    fn offset(&self) -> usize {
        let entry = self.entry;
        if entry.is_scalar() { entry.value().start } else { entry.key().start }
    }

    #[inline]
    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        if self.entry.kind != Kind::Value {
            return None;
        }
        Details::of_number(Text::Borrowed(self.values.known_token(self.entry)?))
    }

    fn value_span(&self) -> Span {
        if self.give_up_if_straight() {
            return Span::default();
        }
        let (entry, last) = (self.entry, self.outline.last_under(self.current));
        let end = match last.kind {
            Kind::Value | Kind::MultiLine => last.value().end,
            _ => last.key().end + usize::from(self.text[last.key().end..].starts_with(':')),
        };
        match entry.kind {
            Kind::Value => self.values.split_spaces(entry.value()).1,
            Kind::MultiLine => entry.value(),
            _ => Span::new(trim(self.text, entry.key()).start, end),
        }
    }

    fn key_span(&self, offset: usize, _: usize) -> Span {
        if self.give_up_if_straight() {
            return Span::default();
        }
        trim(self.text, self.outline.entry_at(offset).key())
    }

    fn stray_key(&self, keys: &Keys, fields: FieldNames) -> Option<Error> {
        match keys {
            Keys::Straight(keys) => {
                // A key that is a word is never a slip, so a struct can ignore it.
                let straight = self.straight.as_ref()?;
                if !is_word(keys.current(straight.shapes()).as_str()) {
                    straight.give_up();
                }
                None
            }
            Keys::Outlined(keys) => {
                let has_named_sibling = self.outline.entries[keys.parent].kind == Kind::Map;
                self.stray_entry(keys.last, has_named_sibling, fields)
            }
        }
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        if self.give_up_if_straight() {
            return error;
        }
        match self.outline.entry_at(offset) {
            entry if offset == entry.key().start => error.at(trim(self.text, entry.key())),
            entry if entry.kind == Kind::MultiLine => error.at(offset..offset + 1),
            entry => error.at(self.values.split_spaces(entry.value()).1),
        }
    }

    fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
        if self.give_up_if_straight() {
            return None;
        }
        let entry = self.entry;
        let is_empty = || self.outline.is_childless(self.current);
        let is_base64 = || entry.value().of(self.text).starts_with('-');
        match (entry.kind, want) {
            (Kind::Value, Want::Text | Want::Variant)
                if self.values.split_spaces(entry.value()).0 == 2 =>
            {
                Some("a string takes one space after the colon")
            }
            (Kind::NumberedMap, Want::Text | Want::Variant) if is_empty() => {
                Some("an empty string is `key:''`")
            }
            (Kind::Value, _) if want.is_number() && is_base64() => {
                Some("right after the colon, `-` starts Base64: put two spaces before a number")
            }
            (Kind::Map, Want::Seq) => Some("the keys of a list are `--`, or count up from 0"),
            _ => None,
        }
    }

    fn locate(&self, error: Error) -> Error {
        if self.give_up_if_straight() {
            return error;
        }
        self.with_tilde_hint(error).located_in(self.text)
    }
}

// The fast paths through the outline are functions of their own, so that reading straight through need not
// save the registers that they use.

#[inline(never)]
fn element_in_outline<'de>(elements: &mut ElementAccess<'_, 'de, Parser<'de>>) -> Result<bool> {
    let fast_path = |parser: &mut Parser, children: &mut Children| match parser.straight {
        Some(_) => Fast::Unknown,
        None => parser.try_child(children, |_| true),
    };
    elements.advance_or_else(fast_path, ElementAccess::advance_in_full)
}

#[inline(never)]
fn key_in_outline<'de>(entries: &mut EntryAccess<'_, 'de, Parser<'de>>) -> Option<&'de str> {
    entries.key_or_else(Parser::outlined_key, |_| None)
}

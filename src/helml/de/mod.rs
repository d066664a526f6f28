//! Reading HELML: one pass builds an [`Outline`] of offsets, and the parser then walks that.

mod builder;
mod layers;
mod outline;
mod value;

use alloc::format;
use alloc::string::String;

use self::builder::Builder;
use self::layers::Layers;
use self::outline::{Children, Entry, EntryId, Kind, Outline};
use self::value::Values;
use super::ReadOptions;
use super::syntax::line::{split_postfix, trim};
use crate::common::de::{Details, Key, Progress, Reader, Text, Token, Want};
use crate::error::{Error, Locator, Result, error};

pub struct Parser<'de> {
    text: &'de str,
    options: ReadOptions,
    progress: Progress,
    outline: Outline,
    values: Values<'de>,
    /// The entry of the next value.
    current: EntryId,
}

/// The parser's place in a map.
pub struct Keys {
    children: Children,
    count: usize,
    last: EntryId,
}

impl<'de> Parser<'de> {
    pub fn new(text: &'de str, mut options: ReadOptions) -> Self {
        Self {
            text,
            progress: Progress::new(options.max_depth),
            values: Values::new(text, options.handler.take()),
            options,
            outline: Outline::default(),
            current: 0,
        }
    }

    #[inline(always)]
    fn entry(&self) -> Entry {
        self.outline.entries[self.current]
    }

    /// A value that has been replaced must be well formed all the same.
    fn check_replaced(&mut self) -> Result<()> {
        if self.outline.replacements.is_empty() {
            return Ok(());
        }
        for &entry in self.outline.entries.iter().filter(|entry| entry.is_scalar()) {
            self.values.scalar(entry, Want::Nothing)?;
        }
        Ok(())
    }

    /// A `~` that looks typed as part of a value, in a document that is not all on one line.
    fn stray_tilde(&self, blamed: usize) -> Option<usize> {
        let content = self.text.trim_end();
        let is_one_line = !content.contains('\n');
        let is_stray = |&at: &usize| {
            let (before, after) = (&self.text[..at], &self.text[at + 1..]);
            let is_alone =
                before.is_empty() || before.ends_with('\n') || after.starts_with(['#', '~']);
            before.ends_with(": ") || !(is_one_line || is_alone || at + 1 == content.len())
        };
        let line_start = self.text[..blamed].rfind('\n').map_or(0, |at| at + 1);
        let tildes = || memchr::memchr_iter(b'~', self.text.as_bytes());
        tildes().filter(|&at| at >= line_start).find(is_stray).or_else(|| tildes().find(is_stray))
    }
}

impl<'de> Reader<'de> for Parser<'de> {
    type Seq = Children;
    type Map = Keys;

    fn start(&mut self) -> Result<()> {
        if self.text.len() > Entry::MAX_OFFSET {
            return Err(error!(SizeLimit, "a HELML document cannot be longer than 4 GiB"));
        }
        let (body, controls) = split_postfix(self.text)?;
        self.values.controls = controls;
        let layers = Layers::new(&self.options.layers);
        self.outline = Builder::new(self.text, &mut self.values, layers).build(body)?;
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        self.check_replaced()
    }

    #[inline]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        let entry = self.entry();
        match (entry.kind, want) {
            (Kind::Value | Kind::MultiLine, _) => self.values.scalar(entry, want),
            (Kind::Map, _) | (_, Want::Map) => Ok(Token::Map),
            (Kind::List, _) | (_, Want::Seq | Want::Bytes) => Ok(Token::Seq),
            (Kind::NumberedMap, _) => Ok(Token::Map),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        self.entry().kind == Kind::Value && self.values.is_null(self.entry())
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Children> {
        Ok(self.outline.children(self.current))
    }

    #[inline]
    fn next_element(&mut self, children: &mut Children) -> Result<bool> {
        let Some(first) = self.outline.next_child(children) else { return Ok(false) };
        self.current = self.outline.latest(first);
        Ok(true)
    }

    #[inline]
    fn open_map(&mut self) -> Result<Keys> {
        Ok(Keys { children: self.outline.children(self.current), count: 0, last: 0 })
    }

    #[inline]
    fn next_key(&mut self, keys: &mut Keys) -> Result<Option<Key<'de, '_>>> {
        let Some(first) = self.outline.next_child(&mut keys.children) else { return Ok(None) };
        let token = self.outline.entries[first].key();
        self.current = self.outline.latest(first);
        keys.last = first;
        keys.count += 1;
        Ok(Some(Key::text(self.values.key(token, keys.count - 1)?, token.start)))
    }

    #[inline]
    fn offset(&self) -> usize {
        let entry = self.entry();
        if entry.is_scalar() { entry.value().start } else { entry.key().start }
    }

    #[inline]
    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let entry = Some(self.entry()).filter(|entry| entry.kind == Kind::Value)?;
        Details::of_number(Text::Borrowed(self.values.known_token(entry)?))
    }

    fn last_key(&self, keys: &Keys) -> String {
        let mut values = Values::new(self.text, None);
        let key = values.key(self.outline.entries[keys.last].key(), keys.count.saturating_sub(1));
        key.map_or(String::new(), |key| key.as_str().into())
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        match self.outline.entry_at(offset) {
            entry if offset == entry.key().start => error.at(trim(self.text, entry.key())),
            entry if entry.kind == Kind::MultiLine => error.at(offset..offset + 1),
            entry => error.at(self.values.split_spaces(entry.value()).1),
        }
    }

    fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
        let entry = self.entry();
        let is_empty =
            || self.outline.next_child(&mut self.outline.children(self.current)).is_none();
        match (entry.kind, want) {
            (Kind::Value, Want::Text) if self.values.split_spaces(entry.value()).0 == 2 => {
                Some("a string takes one space after the colon")
            }
            (Kind::NumberedMap, Want::Text) if is_empty() => Some("an empty string is `key:''`"),
            (Kind::Map, Want::Seq) => Some("the keys of a list are `--`, or count up from 0"),
            _ => None,
        }
    }

    fn locate(&self, error: Error) -> Error {
        let tilde = error.span().and_then(|span| self.stray_tilde(span.start));
        let error = error.located_in(self.text);
        let Some(tilde) = tilde else { return error };
        let line = Locator::new(self.text).locate(tilde).line;
        if error.hint().is_some() && error.line() != Some(line) {
            return error;
        }
        error.with_hint(format!(
            "the `~` on line {line} is a line break: text that has one must be Base64"
        ))
    }
}

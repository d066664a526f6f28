//! Reading HELML: one pass builds an [`Outline`] of offsets, and the parser then walks that.

mod builder;
mod layers;
mod outline;
mod value;

use alloc::format;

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

    /// Checks every value under `parent`, including those that a later line has replaced.
    fn check_all(&mut self, parent: EntryId) -> Result<()> {
        let mut children = self.outline.children(parent);
        while let Some(id) = self.outline.next_entry(&mut children) {
            let entry = self.outline.entries[id];
            let checked = if entry.is_scalar() {
                self.values.scalar(entry, Want::Nothing).map(drop)
            } else {
                self.check_all(id)
            };
            checked.map_err(|error| error.in_key(trim(self.text, entry.key()).of(self.text)))?;
        }
        Ok(())
    }

    /// The `~` that may have caused an error: one that looks typed as part of a value, on the
    /// blamed line or, where it may have cut off the fields after it, on a later one.
    fn stray_tilde(&self, error: &Error) -> Option<usize> {
        let content = self.text.trim_end();
        let is_one_line = !content.contains('\n');
        let blamed = error.span()?.start;
        let mut start = self.text[..blamed].rfind('\n').map_or(0, |at| at + 1);
        let reach = if error.message().starts_with("missing field") { usize::MAX } else { 1 };
        for line in content.get(start..)?.split_inclusive('\n').take(reach) {
            let is_stray = |&(at, _): &(usize, &str)| {
                line[..at].ends_with(": ")
                    || !(is_one_line || at == 0 || line[at + 1..].starts_with(['#', '~']))
            };
            let is_comment = line.trim_start().starts_with(['#', '/']);
            if let Some((at, _)) = line.match_indices('~').find(is_stray).filter(|_| !is_comment) {
                return Some(start + at);
            }
            start += line.len();
        }
        None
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
        self.outline =
            Builder::new(self.text, &mut self.values, layers, self.progress.depth).build(body)?;
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        if self.outline.replacements.is_empty() { Ok(()) } else { self.check_all(0) }
    }

    #[inline(always)]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        let entry = self.entry();
        match (entry.kind, want) {
            (Kind::Value | Kind::MultiLine, Want::Seq | Want::Map) => {
                self.values.unwanted_scalar(entry, want)
            }
            (Kind::Value | Kind::MultiLine, _) => self.values.scalar(entry, want),
            (Kind::Map, _) | (_, Want::Map) => Ok(Token::Map),
            (Kind::List, _) | (_, Want::Seq | Want::Bytes) => Ok(Token::Seq),
            (Kind::NumberedMap, _) => Ok(Token::Map),
        }
    }

    #[inline(always)]
    fn take_null(&mut self) -> bool {
        self.entry().kind == Kind::Value && self.values.is_null(self.entry())
    }

    #[inline(always)]
    fn open_seq(&mut self) -> Result<Children> {
        Ok(self.outline.children(self.current))
    }

    #[inline(always)]
    fn next_element(&mut self, children: &mut Children) -> Result<bool> {
        let Some(first) = self.outline.next_child(children) else { return Ok(false) };
        self.current = self.outline.latest(first);
        Ok(true)
    }

    #[inline(always)]
    fn open_map(&mut self) -> Result<Keys> {
        Ok(Keys { children: self.outline.children(self.current), count: 0, last: 0 })
    }

    #[inline(always)]
    fn next_key(&mut self, keys: &mut Keys) -> Result<bool> {
        let Some(first) = self.outline.next_child(&mut keys.children) else { return Ok(false) };
        self.current = self.outline.latest(first);
        keys.last = first;
        keys.count += 1;
        Ok(true)
    }

    #[inline(always)]
    fn key(&mut self, keys: &Keys) -> Key<'de, '_> {
        let entry = self.outline.entries[keys.last];
        // Every key has been decoded once already, so this cannot fail.
        let text =
            self.values.key(entry, keys.count.saturating_sub(1)).unwrap_or(Text::Borrowed(""));
        Key::text(text, entry.key().start)
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        let entry = self.entry();
        if entry.is_scalar() { entry.value().start } else { entry.key().start }
    }

    #[inline(always)]
    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let entry = Some(self.entry()).filter(|entry| entry.kind == Kind::Value)?;
        Details::of_number(Text::Borrowed(self.values.known_token(entry)?))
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
            (Kind::Value, Want::Text | Want::Variant)
                if self.values.split_spaces(entry.value()).0 == 2 =>
            {
                Some("a string takes one space after the colon")
            }
            (Kind::NumberedMap, Want::Text | Want::Variant) if is_empty() => {
                Some("an empty string is `key:''`")
            }
            (Kind::Map, Want::Seq) => Some("the keys of a list are `--`, or count up from 0"),
            _ => None,
        }
    }

    fn locate(&self, error: Error) -> Error {
        let Some(tilde) = self.stray_tilde(&error) else { return error.located_in(self.text) };
        let line = Locator::new(self.text).locate(tilde).line;
        error.located_in(self.text).with_hint(format!(
            "the `~` on line {line} is a line break: text that has one must be Base64"
        ))
    }
}

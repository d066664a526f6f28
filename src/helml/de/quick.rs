//! A fast path from text to its [`Outline`], for a document as serializers write it: LF line ends, no
//! layers and no key twice. It gives up on anything else by returning `None`, and the full builder
//! starts again.
//!
//! The target type's field names are not known yet, so the next key is predicted from the keys of earlier
//! maps.
//!
//! The *outline* is a flat index of the offsets of all entries in the document.

use alloc::vec::Vec;
use core::mem;

use super::outline::{Entry, EntryId, Kind, Outline};
use crate::common::de::{Text, takes_short_cuts};
use crate::common::input::bom_len;
use crate::common::scan::{Block, Span, byte_at, find, has_at, is_js_space, position, skip_run};
use crate::common::shapes::{Cursor, Shapes};
use crate::helml::syntax::line::KeyForm;

/// An open container.
#[derive(Clone, Copy)]
struct Frame {
    entry: EntryId,
    keys: Cursor,
    /// Whether the container has had a key other than `--`.
    has_keys: bool,
    /// Whether the container has had the key `--`.
    has_items: bool,
}

struct Builder<'de> {
    text: &'de str,
    outline: Outline,
    /// The innermost open container.
    top: Frame,
    parents: Vec<Frame>,
    shapes: Shapes<'de, ()>,
}

pub fn outline(text: &str, max_depth: usize) -> Option<Outline> {
    takes_short_cuts().then_some(())?;
    let mut at = bom_len(text);
    let (outline, shapes) = (Outline::with_root(text, Span::new(at, text.len())), Shapes::new());
    let top = Frame { entry: 0, keys: shapes.open(0), has_keys: false, has_items: false };
    let mut builder = Builder { text, outline, top, parents: Vec::with_capacity(8), shapes };
    let max_level = max_depth.checked_sub(1)?;
    while at < text.len() {
        at = builder.add_line(at, max_level)? + 1;
    }
    builder.close_until(0)?;
    if builder.top.has_items {
        builder.outline.entries[0].kind = Kind::List;
    }
    builder.close_top().map(|()| builder.outline)
}

impl Builder<'_> {
    /// Adds the entry on the line that starts at `at`, and returns where that line ends.
    #[inline]
    fn add_line(&mut self, mut at: usize, max_level: usize) -> Option<usize> {
        let text = self.text;
        if byte_at(text, at) == b' ' {
            at = skip_run(text, at, b' ');
        }
        let rest = Span::new(skip_run(text, at, b':'), text.len());
        let level = rest.start - at;
        if level != self.parents.len() {
            self.close_until(level)?;
        }
        let (key, form) = match self.take_due(rest.start) {
            Some(key) => (key, KeyForm::Plain),
            None => self.take_key(rest)?,
        };
        self.top.has_keys |= form == KeyForm::Plain;

        let (end, kind) = match text.as_bytes()[key.end..] {
            [] | [b'\n', ..] => (key.end, Kind::List),
            [b':'] | [b':', b'\n', ..] => (key.end + 1, Kind::NumberedMap),
            [b':', b' ' | b'"' | b'\'' | b'-', ..] => {
                let end = find(text, rest.from(key.end + 2), *b"\n~\r");
                is_clean_line_end(text, end).then_some(())?;
                self.outline.entries.push(Entry::new(key, form, end, Kind::Value));
                return Some(end);
            }
            _ => return None,
        };
        (level < max_level).then_some(())?;
        // Maps under the same key tend to have the same keys. The level and the key's length are a
        // cheap stand-in for that key.
        let keys = self.shapes.open(level * 7 + key.len());
        let frame =
            Frame { entry: self.outline.entries.len(), keys, has_keys: false, has_items: false };
        self.parents.push(mem::replace(&mut self.top, frame));
        self.outline.entries.push(Entry::new(key, form, 0, kind));
        Some(end)
    }

    /// Takes the key at `at`, if it is the one that earlier maps predict.
    #[inline]
    fn take_due(&mut self, at: usize) -> Option<Span> {
        let (name, ()) = self.shapes.due(self.top.keys)?;
        let key = Span::new(at, at + name.len());
        (has_at(self.text, at, name) && matches!(byte_at(self.text, key.end), b':' | b'\n')).then(
            || {
                self.shapes.add_due(&mut self.top.keys);
                key
            },
        )
    }

    /// Takes a key that was not predicted, from the start of `rest`. Gives up on a repeated key, and on
    /// `0`, since keys that count up from there make a list.
    #[inline]
    fn take_key(&mut self, rest: Span) -> Option<(Span, KeyForm)> {
        let (key, form) = key(self.text, rest)?;
        if form == KeyForm::NextNumber {
            self.top.has_items = true;
        } else {
            let name = self.text.get(key.start..key.end).filter(|&name| name != "0")?;
            let (shapes, keys) = (&mut self.shapes, &mut self.top.keys);
            shapes
                .add_if_new(keys, Text::Borrowed(name), || ())
                .or_else(|| shapes.add(keys, Text::Borrowed(name), || ()))?;
        }
        Some((key, form))
    }

    #[inline]
    fn close_until(&mut self, level: usize) -> Option<()> {
        for _ in 0..self.parents.len().checked_sub(level)? {
            self.close_top()?;
            self.top = self.parents.pop()?;
        }
        Some(())
    }

    /// Closes the innermost container. Gives up if it has both `--` and other keys, since a key such as
    /// `1` could then repeat a number that `--` stands for.
    #[inline]
    fn close_top(&mut self) -> Option<()> {
        let Frame { entry, keys, has_keys, has_items } = self.top;
        (!(has_keys && has_items)).then_some(())?;
        self.shapes.close(keys);
        let end = self.outline.entries.len();
        let entry = &mut self.outline.entries[entry];
        entry.close(end, if has_keys { Kind::Map } else { entry.kind });
        Some(())
    }
}

/// The key at the start of `rest`, if it is `--` or needs no trimming or decoding.
#[inline]
fn key(text: &str, rest: Span) -> Option<(Span, KeyForm)> {
    let word = rest.until(position(text, rest, Block::non_word));
    match text.as_bytes()[word.end..] {
        [b':' | b'\n', ..] | [] if !word.is_empty() => Some((word, KeyForm::Plain)),
        [b'-', b'-', ..] if word.is_empty() => {
            Some((rest.until(rest.start + 2), KeyForm::NextNumber))
        }
        _ if word.is_empty() => None,
        _ => {
            let key = rest.until(find(text, rest, *b":\n~\r"));
            byte_at(text, key.end - 1).is_ascii_graphic().then_some((key, KeyForm::Plain))
        }
    }
}

/// Whether LF or the end of the text is at `end`, with no white space before it to trim.
#[inline]
fn is_clean_line_end(text: &str, end: usize) -> bool {
    let is_trimmed = match byte_at(text, end - 1) {
        b'!'..=b'~' => true,
        _ => !text[..end].ends_with(is_js_space),
    };
    is_trimmed && text.as_bytes().get(end).is_none_or(|&byte| byte == b'\n')
}

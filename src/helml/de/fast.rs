//! A fast path from text to its [`Outline`], for a document as serializers write it: LF line ends, no
//! layers and no key twice. It gives up on anything else by returning `None`, and the full builder
//! starts again.
//!
//! The target type's field names are not known yet, so the next key is predicted from the keys of earlier
//! maps.

use alloc::vec::Vec;
use core::mem;

use super::outline::{EntryId, Kind, Outline};
use super::usual::UsualLines;
use crate::common::de::{Text, fast_paths_are_on};
use crate::common::input::bom_len;
use crate::common::scan::Span;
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
    lines: UsualLines<'de>,
    outline: Outline,
    /// The innermost open container.
    top: Frame,
    parents: Vec<Frame>,
    shapes: Shapes<'de, ()>,
}

pub fn outline(text: &str, max_depth: usize) -> Option<Outline> {
    if !fast_paths_are_on() {
        return None;
    }
    let lines = UsualLines::new(text);
    let mut at = bom_len(text);
    let (outline, shapes) = (Outline::with_root(text, Span::new(at, text.len())), Shapes::new());
    let top = Frame { entry: 0, keys: shapes.open(0), has_keys: false, has_items: false };
    let mut builder = Builder { lines, outline, top, parents: Vec::with_capacity(8), shapes };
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
    fn add_line(&mut self, start: usize, max_level: usize) -> Option<usize> {
        let (level, key_start) = self.lines.indentation(start);
        if level != self.parents.len() {
            self.close_until(level)?;
        }
        let (key, form) = match self.try_expected_key(key_start) {
            Some(key) => (key, KeyForm::Plain),
            None => self.try_key(key_start)?,
        };
        self.top.has_keys |= form == KeyForm::Plain;

        let (entry, end) = self.lines.entry(key, form)?;
        if entry.kind == Kind::Value {
            self.outline.entries.push(entry);
            return Some(end);
        }
        if level >= max_level {
            return None;
        }
        // Maps under the same key tend to have the same keys. The level and the key's length are a
        // cheap stand-in for that key.
        let keys = self.shapes.open(level * 7 + key.len());
        let frame =
            Frame { entry: self.outline.entries.len(), keys, has_keys: false, has_items: false };
        self.parents.push(mem::replace(&mut self.top, frame));
        self.outline.entries.push(entry);
        Some(end)
    }

    /// Takes the key at `at`, if it is the one that earlier maps predict.
    #[inline]
    fn try_expected_key(&mut self, at: usize) -> Option<Span> {
        let (name, ()) = self.shapes.expected(self.top.keys)?;
        if !self.lines.has_key(at, name) {
            return None;
        }
        self.shapes.add_expected(&mut self.top.keys);
        Some(Span::new(at, at + name.len()))
    }

    /// Takes a key that was not predicted, at `at`. Gives up on a repeated key, and on
    /// `0`, since keys that count up from there make a list.
    #[inline]
    fn try_key(&mut self, at: usize) -> Option<(Span, KeyForm)> {
        let (key, form) = self.lines.key(at)?;
        if form == KeyForm::NextNumber {
            self.top.has_items = true;
        } else {
            let name = self.lines.text.get(key.start..key.end).filter(|&name| name != "0")?;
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
        if has_keys && has_items {
            return None;
        }
        self.shapes.close(keys);
        let end = self.outline.entries.len();
        let entry = &mut self.outline.entries[entry];
        entry.close(end, if has_keys { Kind::Map } else { entry.kind });
        Some(())
    }
}

//! Builds the [`Outline`] of any document from its lines, in one pass.
//!
//! It nests lines by their levels, applies special keys such as `>>` and `-+`, numbers `--` keys, and
//! records repeated keys.

use alloc::vec::Vec;
use core::mem;

use super::layers::Layers;
use super::outline::{Entry, EntryId, Kind, Outline};
use super::value::Values;
use crate::common::de::{Text, Want};
use crate::common::key::KeyKind;
use crate::common::limits::Depth;
use crate::common::scan::Span;
use crate::common::shapes::{Cursor, Shapes};
use crate::error::{Error, Result, error};
use crate::helml::syntax::line::{KeyForm, Line, Lines, trim};
use crate::helml::syntax::{EMPTY_LIST, NEXT_NUMBER};

pub struct Builder<'a, 'de> {
    text: &'de str,
    values: &'a mut Values<'de>,
    layers: Layers<'a>,
    outline: Outline,
    /// The innermost open container.
    top: Frame,
    parents: Vec<Frame>,
    depth: Depth,
    keys: Shapes<'de, ()>,
    /// For each key in `keys`, by its id there, the first entry that has it.
    first_entries: Vec<EntryId>,
    /// The number that is added to each line's level. A `>>` raises it by one, and a `<<` lowers it.
    shift: usize,
    /// The level of the shallowest line so far, which counts as the root's.
    root_level: usize,
    /// Whether a `---` line has been seen, which makes an empty root a list.
    has_list_marker: bool,
}

/// An open container.
struct Frame {
    entry: EntryId,
    keys: Cursor,
    /// How many distinct keys the container has so far.
    count: usize,
    numbering: Numbering,
}

/// Whether the keys of a container so far are those of a list.
#[derive(Clone, Copy, PartialEq)]
enum Numbering {
    /// Every key is `--`. These cannot repeat, so they are not in the key set.
    Implicit,
    /// The keys count up from 0.
    Ascending,
    Other,
}

impl<'a, 'de: 'a> Builder<'a, 'de> {
    pub fn new(
        text: &'de str,
        values: &'a mut Values<'de>,
        layers: Layers<'a>,
        depth: Depth,
    ) -> Self {
        let keys = Shapes::new();
        Self {
            text,
            values,
            layers,
            outline: Outline::default(),
            top: Frame { entry: 0, keys: keys.open(0), count: 0, numbering: Numbering::Implicit },
            parents: Vec::new(),
            depth,
            keys,
            first_entries: Vec::with_capacity(32),
            shift: 0,
            root_level: usize::MAX,
            has_list_marker: false,
        }
    }

    pub fn build(mut self, body: Span) -> Result<Outline> {
        self.outline = Outline::with_root(self.text, body);
        self.depth.descend().map_err(|error| error.at(body.until(body.start)))?;
        self.add_lines(Lines::new(self.text, body))
            .map_err(|error| self.in_open_containers(error))?;
        self.close_until(0);
        if self.top.numbering == Numbering::Implicit && (self.top.count > 0 || self.has_list_marker)
        {
            self.outline.entries[0].kind = Kind::List;
        }
        self.close_top();
        self.outline.replacements.sort_unstable();
        self.outline.root_level = self.root_level.min(self.text.len());
        Ok(self.outline)
    }

    fn add_lines(&mut self, mut lines: Lines) -> Result<()> {
        while let Some(line) = lines.next() {
            if let Some(line) = Line::parse(self.text, line, self.values.controls) {
                self.add_line(line, &mut lines)?;
            }
        }
        Ok(())
    }

    fn add_line(&mut self, line: Line, lines: &mut Lines) -> Result<()> {
        let Line { level, key, value } = line;
        let form = KeyForm::of(self.text, key);
        let level = level + self.shift;
        if form == KeyForm::Other && self.apply_special_key(level, key, value)? {
            return Ok(());
        }
        self.move_to(level);
        let entry = |end, kind| Entry::new(key, form, end, kind);
        let Some(value) = value else { return self.open(entry(0, Kind::List)) };
        match value.bytes(self.text) {
            opener @ (b"" | b">>") => {
                self.shift += usize::from(!opener.is_empty());
                self.open(entry(0, Kind::NumberedMap))
            }
            b"`" => {
                let end = self.multi_line_end(key, value, lines)?;
                self.add_scalar(entry(end, Kind::MultiLine))
            }
            _ => self.add_scalar(entry(value.end, Kind::Value)),
        }
    }

    /// Closes the containers that a line at `level` is outside of.
    fn move_to(&mut self, level: usize) {
        self.root_level = self.root_level.min(level);
        self.close_until(level - self.root_level);
    }

    /// Applies a line that is not an entry, such as `>>`, `<<`, `-+`, `-++` or `---`. Returns whether the
    /// line was one of those.
    #[inline(never)]
    fn apply_special_key(&mut self, level: usize, key: Span, value: Option<Span>) -> Result<bool> {
        let argument = value.map(|value| trim(self.text, value).of(self.text));
        match (trim(self.text, key).of(self.text), argument) {
            (">>", None | Some("")) => self.shift += 1,
            ("<<", None | Some("")) => self.shift = self.shift.saturating_sub(1),
            ("", None | Some("")) => {}
            ("", _) => return Err(error!(Syntax, "the line has no key").at(key)),
            ("-+", name) => {
                self.move_to(level);
                self.layers.switch(name);
                self.outline.has_layers = true;
            }
            ("-++", name) => {
                self.move_to(level);
                self.layers.switch_default(name);
                self.outline.has_layers = true;
            }
            (EMPTY_LIST, None) => {
                self.move_to(level);
                self.has_list_marker = true;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes the lines of a multi-line value, and returns where the closing one starts.
    fn multi_line_end(&self, key: Span, backtick: Span, lines: &mut Lines) -> Result<usize> {
        lines.closing_backtick().map(|closing| closing.start).ok_or_else(|| {
            error!(UnterminatedString, "unterminated multi-line value")
                .reaching_end()
                .with_hint("close it with a line that holds only a backtick")
                .at(backtick)
                .in_key(trim(self.text, key).of(self.text))
        })
    }

    fn add_scalar(&mut self, entry: Entry) -> Result<()> {
        if self.layers.is_read() {
            self.add(entry)
        } else {
            self.check_unread(entry.key(), entry.value().end, entry.kind)
        }
    }

    /// Counts and checks a value in a layer that is not read. No visitor will see it, but it must be
    /// well formed.
    #[cold]
    fn check_unread(&mut self, key: Span, end: usize, kind: Kind) -> Result<()> {
        self.outline.unread += 1;
        let entry = Entry::new(key, KeyForm::Other, end, kind);
        let checked = self.values.scalar(entry, Want::Skip).map(drop);
        checked.map_err(|error| error.in_key(trim(self.text, entry.key()).of(self.text)))
    }

    fn open(&mut self, entry: Entry) -> Result<()> {
        self.depth.descend().map_err(|error| error.at(entry.key()))?;
        self.add(entry)?;
        let entry = self.outline.entries.len() - 1;
        let frame =
            Frame { entry, keys: self.keys.open(0), count: 0, numbering: Numbering::Implicit };
        self.parents.push(mem::replace(&mut self.top, frame));
        self.layers.reset();
        Ok(())
    }

    /// Closes containers until at most `depth` are open, not counting the root.
    fn close_until(&mut self, depth: usize) {
        while self.parents.len() > depth {
            self.close_top();
            if let Some(parent) = self.parents.pop() {
                self.top = parent;
            }
            self.depth.ascend();
            self.layers.reset();
        }
    }

    #[inline]
    fn close_top(&mut self) {
        let end = self.outline.entries.len();
        let entry = &mut self.outline.entries[self.top.entry];
        entry.close(
            end,
            if self.top.numbering == Numbering::Other { Kind::Map } else { entry.kind },
        );
        self.keys.close(self.top.keys);
    }

    /// Adds an entry to the innermost container. If its key is a repeat, it replaces the earlier value.
    fn add(&mut self, entry: Entry) -> Result<()> {
        let id = self.outline.entries.len();
        if self.top.numbering == Numbering::Implicit {
            if self.values.is_next_number(entry) {
                self.top.count += 1;
                self.outline.entries.push(entry);
                return Ok(());
            }
            self.spell_out_numbers();
        }
        self.outline.entries.push(entry);
        let key = self.values.key(entry, self.top.count)?;
        let is_new = self.keys.add_to_set(&mut self.top.keys, key, KeyKind::Text);
        let key_id = self.keys.last_id(self.top.keys).unwrap_or_default();
        if !is_new {
            self.outline.replace(self.first_entries[key_id], id);
            return Ok(());
        }
        if self.top.numbering == Numbering::Ascending && !is_number(key.as_str(), self.top.count) {
            self.top.numbering = Numbering::Other;
        }
        self.first_entries.truncate(key_id);
        self.first_entries.push(id);
        self.top.count += 1;
        Ok(())
    }

    /// Adds the numbers that the container's `--` keys stand for to the key set, so that a later key
    /// such as `0` is found to be a repeat.
    #[inline]
    fn spell_out_numbers(&mut self) {
        self.top.numbering = Numbering::Ascending;
        let mut children = self.outline.children_so_far(self.top.entry);
        for number in 0..self.top.count {
            let mut digits = itoa::Buffer::new();
            self.keys.add_to_set(
                &mut self.top.keys,
                Text::Transient(digits.format(number)),
                KeyKind::Text,
            );
            self.first_entries.truncate(self.keys.last_id(self.top.keys).unwrap_or_default());
            self.first_entries.extend(self.outline.next_child(&mut children));
        }
    }

    /// Adds the path of the open containers to `error`.
    #[cold]
    fn in_open_containers(&self, mut error: Error) -> Error {
        for (depth, parent) in self.parents.iter().enumerate().rev() {
            let child = self.parents.get(depth + 1).unwrap_or(&self.top);
            let key = trim(self.text, self.outline.entries[child.entry].key()).of(self.text);
            error = if key == NEXT_NUMBER {
                error.in_element(parent.count - 1)
            } else {
                error.in_key(key)
            };
        }
        error
    }
}

/// Whether `key` is exactly the decimal digits of `number`.
#[inline]
fn is_number(key: &str, number: usize) -> bool {
    key.starts_with(|first: char| first.is_ascii_digit())
        && key == itoa::Buffer::new().format(number)
}

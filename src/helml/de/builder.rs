//! Builds the [`Outline`] in one pass: levels, layers, next numbers and repeated keys.

use alloc::vec::Vec;
use core::mem;

use super::layers::Layers;
use super::outline::{Entry, EntryId, Kind, Outline, Role};
use super::value::Values;
use crate::common::de::{Text, Want};
use crate::common::key_set::{KeyScope, KeySet};
use crate::common::limits::Depth;
use crate::common::scan::Span;
use crate::error::{Error, Result, error};
use crate::helml::syntax::line::{Line, Lines, trim};
use crate::helml::syntax::{BACKTICK, EMPTY_LIST, NEXT_NUMBER};

pub struct Builder<'a, 'de> {
    text: &'de str,
    values: &'a mut Values<'de>,
    layers: Layers<'a>,
    outline: Outline,
    top: Frame,
    parents: Vec<Frame>,
    depth: Depth,
    keys: KeySet<'de>,
    /// The first entry of each key in `keys`.
    owners: Vec<EntryId>,
    /// What `>>` lines have added to every level.
    shift: usize,
    /// The level of the shallowest line so far, which counts as the root's.
    root_level: usize,
    has_list_marker: bool,
}

/// An open container.
struct Frame {
    entry: EntryId,
    keys: KeyScope,
    /// How many distinct keys it has.
    count: usize,
    numbering: Numbering,
}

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
        let keys = KeySet::default();
        Self {
            text,
            values,
            layers,
            outline: Outline::default(),
            top: Frame { entry: 0, keys: keys.open(), count: 0, numbering: Numbering::Implicit },
            parents: Vec::new(),
            depth,
            keys,
            owners: Vec::new(),
            shift: 0,
            root_level: usize::MAX,
            has_list_marker: false,
        }
    }

    pub fn build(mut self, body: Span) -> Result<Outline> {
        // One entry a line at most, and the bound keeps blank lines from reserving much.
        let breaks =
            [b'\n', b'~'].map(|byte| memchr::memchr_iter(byte, body.bytes(self.text)).count());
        self.outline.entries.reserve_exact((breaks[0] + breaks[1] + 2).min(body.len() / 4 + 2));
        self.outline.entries.push(Entry::new(
            body.until(body.start),
            0,
            Kind::NumberedMap,
            Role::Only,
        ));

        self.depth.descend().map_err(|error| error.at(body.until(body.start)))?;
        let mut lines = Lines::new(self.text, body);
        while let Some(line) = lines.next() {
            if let Some(line) = Line::parse(self.text, line, self.values.controls) {
                self.add_line(line, &mut lines).map_err(|error| self.in_open_containers(error))?;
            }
        }
        self.close_until(0);
        if self.top.numbering == Numbering::Implicit && (self.top.count > 0 || self.has_list_marker)
        {
            self.outline.entries[0].kind = Kind::List;
        }
        self.close_top();
        self.outline.replacements.sort_unstable();
        Ok(self.outline)
    }

    #[inline(always)]
    fn add_line(&mut self, mut line: Line, lines: &mut Lines) -> Result<()> {
        let key = trim(self.text, line.key);
        let level = line.level + self.shift;
        match (key.bytes(self.text), line.value.map_or(&[][..], |value| value.bytes(self.text))) {
            (b"" | b"<<" | b">>", b"") => {
                self.shift_levels(key.of(self.text));
                return Ok(());
            }
            (b"", _) => return Err(error!(Syntax, "the line has no key").at(line.key)),
            (_, b">>") => {
                self.shift += 1;
                line.value = line.value.map(|value| value.until(value.start));
            }
            _ => {}
        }
        self.root_level = self.root_level.min(level);
        self.close_until(level - self.root_level);
        if key.bytes(self.text).starts_with(b"-") && self.obeys_special_key(key, line.value) {
            return Ok(());
        }
        match line.value {
            None => self.open(line.key, Kind::List),
            Some(value) if value.is_empty() => self.open(line.key, Kind::NumberedMap),
            Some(value) if value.bytes(self.text) == BACKTICK.as_bytes() => {
                self.add_multi_line(line.key, value, lines)
            }
            Some(value) => self.add_scalar(line.key, value.end, Kind::Value),
        }
    }

    fn shift_levels(&mut self, key: &str) {
        match key {
            ">>" => self.shift += 1,
            "<<" => self.shift = self.shift.saturating_sub(1),
            _ => {}
        }
    }

    #[inline]
    fn obeys_special_key(&mut self, key: Span, value: Option<Span>) -> bool {
        let text = self.text;
        let name = || value.map(|value| trim(text, value).of(text));
        match key.of(text) {
            "-+" => self.layers.switch(name()),
            "-++" => self.layers.switch_default(name()),
            EMPTY_LIST if value.is_none() => self.has_list_marker = true,
            _ => return false,
        }
        true
    }

    fn add_multi_line(&mut self, key: Span, backtick: Span, lines: &mut Lines) -> Result<()> {
        let Some(closing) = lines.closing_backtick() else {
            let error = error!(UnterminatedString, "unterminated multi-line value");
            let error = error.with_hint("close it with a line that holds only a backtick");
            return Err(error.at(backtick).in_key(trim(self.text, key).of(self.text)));
        };
        self.add_scalar(key, closing.start, Kind::MultiLine)
    }

    #[inline(always)]
    fn add_scalar(&mut self, key: Span, end: usize, kind: Kind) -> Result<()> {
        if !self.layers.is_read() {
            return self.check_unread(Entry::new(key, end, kind, Role::Only));
        }
        let role = self.admit_key(key)?;
        self.outline.entries.push(Entry::new(key, end, kind, role));
        Ok(())
    }

    /// A value that no visitor will see must be well formed all the same.
    #[cold]
    fn check_unread(&mut self, entry: Entry) -> Result<()> {
        let checked = self.values.scalar(entry, Want::Nothing).map(drop);
        checked.map_err(|error| error.in_key(trim(self.text, entry.key()).of(self.text)))
    }

    #[inline]
    fn open(&mut self, key: Span, kind: Kind) -> Result<()> {
        self.depth.descend().map_err(|error| error.at(key))?;
        let role = self.admit_key(key)?;
        let entry = self.outline.entries.len();
        self.outline.entries.push(Entry::new(key, 0, kind, role));
        let frame =
            Frame { entry, keys: self.keys.open(), count: 0, numbering: Numbering::Implicit };
        self.parents.push(mem::replace(&mut self.top, frame));
        self.layers.reset();
        Ok(())
    }

    /// Closes containers until at most `depth` are open beside the root.
    #[inline(always)]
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

    /// Counts the key of the entry that is about to be added.
    #[inline(always)]
    fn admit_key(&mut self, token: Span) -> Result<Role> {
        if self.top.numbering == Numbering::Implicit {
            if trim(self.text, token).bytes(self.text) == NEXT_NUMBER.as_bytes() {
                self.top.count += 1;
                return Ok(Role::Only);
            }
            self.spell_out_numbers();
        }
        let key = self.values.key(token, self.top.count)?;
        let entry = self.outline.entries.len();
        match self.keys.insert(&mut self.top.keys, key) {
            Ok(id) => {
                if self.top.numbering == Numbering::Ascending
                    && !is_number(key.as_str(), self.top.count)
                {
                    self.top.numbering = Numbering::Other;
                }
                self.owners.truncate(id);
                self.owners.push(entry);
                self.top.count += 1;
                Ok(Role::Only)
            }
            Err(id) => {
                let first = self.owners[id];
                self.outline.entries[first].role = Role::Replaced;
                self.outline.replacements.push((first, entry));
                Ok(Role::Repeat)
            }
        }
    }

    /// Puts the `--` keys so far in the key set, where another key can meet them.
    #[inline]
    fn spell_out_numbers(&mut self) {
        self.top.numbering = Numbering::Ascending;
        let mut children = self.outline.children_so_far(self.top.entry);
        for number in 0..self.top.count {
            let inserted = self
                .keys
                .insert(&mut self.top.keys, Text::Transient(itoa::Buffer::new().format(number)));
            self.owners.truncate(inserted.unwrap_or_default());
            self.owners.extend(self.outline.next_child(&mut children));
        }
    }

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

#[inline]
fn is_number(key: &str, number: usize) -> bool {
    key.starts_with(|first: char| first.is_ascii_digit())
        && key == itoa::Buffer::new().format(number)
}

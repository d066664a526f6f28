//! Rewriting a list or an object that has turned out to be a table, and remembering which guess was right.
//!
//! An object is a keyed table if its values are rows of one shape. That is rare, so it is written as
//! plain fields until its first two values look alike:
//!
//! ```text
//! from:             [2:]{x,y}:
//!   x: 1              from: 1,2
//!   y: 2      =>      to: 3,4
//! to:
//!   x: 3
//!   y: 4
//! ```
//!
//! Those lines are then read back, and their calls made again as for a table. Should they differ after
//! all, that table is given up like any other.

use core::mem;

use super::{Form, Frame, Top, Writer};
use crate::common::scan::{Span, find, line_end, skip_run};
use crate::common::ser::{Emit, MapKind};
use crate::common::shapes::StepId;
use crate::toon::Spec;
use crate::toon::syntax::header::{Fields, Header};
use crate::toon::syntax::line::{Cells, Class, classify};
use crate::toon::syntax::token;

/// The keys under which the usual guess about a form was wrong last time. A guess never changes the
/// finished text, so it does no harm that several keys share a bit.
#[derive(Clone, Default)]
pub struct Guesses {
    /// The keys of arrays of objects that were no tables.
    lists: KeyBits,
    /// The first keys of objects that were keyed tables.
    keyed_tables: KeyBits,
    /// Whether text is being rewritten. Every container then starts as a table if it can, or the same
    /// text could be rewritten again and again.
    is_replaying: bool,
}

/// A set of keys in 256 bits. Keys whose indices differ by a multiple of 256 share a bit.
#[derive(Clone, Default)]
struct KeyBits([u64; 4]);

impl KeyBits {
    #[inline]
    fn has(&self, key: StepId) -> bool {
        self.0[key.index() / 64 % 4] >> (key.index() % 64) & 1 == 1
    }

    fn add(&mut self, key: StepId) {
        self.0[key.index() / 64 % 4] |= 1 << (key.index() % 64);
    }

    fn remove(&mut self, key: StepId) {
        self.0[key.index() / 64 % 4] &= !(1 << (key.index() % 64));
    }
}

impl Guesses {
    #[inline]
    pub fn is_list(&self, key: StepId) -> bool {
        self.lists.has(key) && !self.is_replaying
    }

    #[inline]
    pub fn is_keyed_table(&self, first_key: StepId) -> bool {
        self.keyed_tables.has(first_key) || self.is_replaying
    }

    /// Notes that the table under `key` was given up in row number `rows`. Only a table that fails in its
    /// first row would have been cheaper to start as a list.
    pub fn note_abandoned_table(&mut self, key: StepId, rows: usize) {
        if rows == 1 && !self.is_replaying {
            self.lists.add(key);
        }
    }

    pub fn note_keyed_table(&mut self, first_key: StepId) {
        self.keyed_tables.add(first_key);
    }

    pub fn note_plain_object(&mut self, first_key: StepId) {
        self.keyed_tables.remove(first_key);
    }
}

impl Writer {
    /// Runs `replay` with `Guesses::is_replaying` set.
    pub(super) fn replaying(&mut self, replay: impl FnOnce(&mut Self)) {
        let was_replaying = mem::replace(&mut self.guesses.is_replaying, true);
        replay(self);
        self.guesses.is_replaying = was_replaying;
    }

    /// Closes an object that is not a row of a table, and checks whether its parent should become a table.
    #[inline(always)]
    pub(super) fn pop_object(&mut self) {
        let (Frame { may_be_row, body, .. }, count) = (*self.frame(), self.top.count);
        let parent = self.pop();
        if !may_be_row || count == 0 {
            (parent.may_be_row, parent.may_be_table) = (false, false);
        } else if parent.may_be_table {
            self.after_possible_row(count, body);
        }
    }

    /// Called after an object that could be a row. It has `width` keys, and its lines start at `body`. A
    /// list becomes a table at once, and an object does if its first two values look alike.
    #[inline(never)]
    fn after_possible_row(&mut self, width: usize, body: usize) {
        let (Top { form, count, .. }, Frame { key, first_width, .. }) = (self.top, *self.frame());
        if form == Form::List {
            self.guesses.lists.remove(key);
            self.tabulate();
        } else if count == 1 {
            self.frame().first_width = width as u32;
        } else if count == 2 && first_width == width as u32 && self.has_had_first_key_at(body) {
            self.tabulate();
        } else {
            self.frame().may_be_table = false;
        }
    }

    /// Whether the first key of the value at `body` occurs in the open object's earlier text too. It is a
    /// cheap sign that the two values have the same keys.
    fn has_had_first_key_at(&mut self, body: usize) -> bool {
        let start = self.frame().body;
        let rest = Span::new(skip_run(&self.out, body + 1, b' '), self.out.len());
        self.out[start..body].contains(rest.until(find(&self.out, rest, *b":[")).of(&self.out))
    }

    /// Writes the content of the open container again, as a table.
    fn tabulate(&mut self) {
        let (Top { form, margin, .. }, Frame { header, body, .. }) = (self.top, *self.frame());
        let mut text = mem::take(&mut self.old_text);
        text.clear();
        self.take_original_text(body, &mut text);
        self.top.count = 0;
        self.replaying(|writer| {
            if form == Form::Object {
                return writer.replay_fields(&text, skip_run(&text, 0, b'\n') + margin, margin);
            }
            writer.out.truncate(header);
            (writer.top.form, writer.frame().may_be_table) = (Form::Undecided, false);
            writer.begin_map(MapKind::Map);
            writer.replay_fields(&text, "\n- ".len() + margin, margin + writer.options.indent);
            writer.close_object();
        });
        self.old_text = text;
    }

    /// Makes the calls again that wrote the fields in `text`. The first key is at `start`, and the keys of
    /// its level have `margin` spaces before them. The fields hold only scalars, objects and keyed tables.
    fn replay_fields(&mut self, text: &str, mut start: usize, margin: usize) {
        // How deep the current line is nested, and how many objects this function has open.
        let (mut level, mut open) = (0, 0);
        // The first key keeps its `StepId`, so that the next object like this one is guessed right.
        let mut step = if self.top.form == Form::Object { self.frame().key } else { StepId::NONE };
        // The header of the keyed table that the current line is a row of, if there is one.
        let mut table = None;
        while start < text.len() {
            for _ in level..mem::replace(&mut open, level) {
                self.close_object();
                table = None;
            }
            let line = Span::new(start, line_end(text, start));
            let (key_end, header) = match classify(text, line, Spec::V4_4) {
                Class::Header { bracket } => {
                    (bracket, Header::parse(text, line.from(bracket), Spec::V4_4).ok())
                }
                Class::KeyValue { colon } => (colon, None),
                Class::Scalar => unreachable!("each of these lines has a key"),
            };
            self.replay_key(text, line.until(key_end), mem::replace(&mut step, StepId::NONE));
            if header.is_some() || key_end + 1 == line.end {
                self.begin_map(MapKind::Map);
                open += 1;
                table = header;
            } else if let Some(header) = table {
                self.replay_cells(text, header, line.from(key_end + ": ".len()));
            } else {
                self.scalar().push_str(line.from(key_end + ": ".len()).of(text));
            }
            start = skip_run(text, text.len().min(line.end + 1), b' ');
            level = start.saturating_sub(line.end + 1 + margin) / self.options.indent;
        }
        (0..open).for_each(|_| self.close_object());
    }

    /// Makes the calls again that wrote one row of a keyed table.
    fn replay_cells(&mut self, text: &str, header: Header, cells: Span) {
        let mut cells = Cells::new(cells, self.options.delimiter.byte());
        self.begin_map(MapKind::Map);
        let mut columns = Fields::new(text, header, Spec::V4_4);
        while let Ok(Some(column)) = columns.next() {
            // This key was added to `expanded` when its table ended. It will be added again with the
            // outer table, so it is taken off here.
            let length = self.replay_key(text, column.name, StepId::NONE);
            self.expanded = self.expanded.saturating_sub(length + 1);
            if column.is_group {
                self.begin_map(MapKind::Map);
            } else {
                self.scalar().push_str(cells.next(text).unwrap_or_default().of(text));
            }
            (0..column.closes).for_each(|_| self.close_object());
        }
    }

    /// Writes the key whose `token` is in `text`, and returns the key's length.
    fn replay_key(&mut self, text: &str, token: Span, step: StepId) -> usize {
        let mut unescaped = mem::take(&mut self.unescaped);
        let content = token::content(text, token, self.options.spec, &mut unescaped);
        let key = content.ok().flatten().map_or(unescaped.as_str(), |content| content.of(text));
        if self.place_key(key, step) {
            self.out.push_str(token.of(text));
        }
        let length = key.len();
        self.unescaped = unescaped;
        length
    }
}

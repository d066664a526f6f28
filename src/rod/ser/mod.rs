//! ROD's writer. It takes the [`Emit`] calls that a value's `Serialize` leads to, and gives the text in
//! one pass.
//!
//! Entries are written as they come. When a map closes with its keys out of order, [`order`] rearranges
//! its text. A key is called *plain* if it can be found again in the output from its start alone: an
//! identifier in a struct, or a string with no escape in a map.

mod literals;
mod order;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use self::order::{Entry, Orders};
use super::WriteOptions;
use super::layout;
use super::syntax::number::NON_FINITE;
use super::syntax::{check_annotation, is_ident};
use crate::common::key::{KeyKind, key_bytes};
use crate::common::number::{
    Float, Notation, push_any_float, push_integer, push_numeral, push_unsigned,
};
use crate::common::output::{new_text, push_run};
use crate::common::ser::{Emit, MapKind};
use crate::common::shapes::{Known, StepId};
use crate::error::Result;

pub struct Writer {
    out: String,
    is_pretty: bool,
    sorts_fields: bool,
    keeps_order: bool,
    /// The options, if they have a width or an indent that the finished text has to be given.
    layout: Option<WriteOptions>,
    /// Whether the innermost container is still empty.
    is_first: bool,
    depth: usize,
    /// The open structs and maps.
    frames: Vec<Frame>,
    /// The offset of each plain key of the open structs and maps. Most containers need no other record.
    starts: Vec<usize>,
    /// Full records of entries, for sorting. They are made only for a container that has a key that is
    /// not plain, or a sequence of keys whose order is not known yet.
    entries: Vec<Entry>,
    /// The text of the keys that do not sort as they are spelled: byte strings, and strings with escapes.
    sort_keys: String,
    orders: Orders,
    /// Where the last annotation ends. If that is the end of `out`, the next value already has an
    /// annotation.
    annotation_end: Option<usize>,
    /// Holds a container's text while its entries are rearranged.
    scratch: String,
}

/// An open struct or map.
struct Frame {
    /// The offset of the opening bracket.
    open: usize,
    opened_as: MapKind,
    /// Whether the container is written as a map. A struct becomes one at a name that is not an identifier.
    is_map: bool,
    /// The last key's step in the tree of shapes. It identifies the container's whole sequence of keys,
    /// and is used only if all of them are plain.
    shape: StepId,
    /// Where this container's part of `Writer::entries` starts.
    first_entry: usize,
    /// Where this container's part of `Writer::starts` starts.
    first_start: usize,
    /// Where this container's part of `Writer::sort_keys` starts.
    first_sort_key: usize,
}

impl WriteOptions {
    #[inline(always)]
    pub(in crate::rod) fn writer(&self) -> Result<Writer> {
        self.check()?;
        Ok(Writer::new(self))
    }
}

impl Writer {
    #[inline(always)]
    fn new(options: &WriteOptions) -> Self {
        Self {
            out: new_text(),
            is_pretty: options.pretty,
            sorts_fields: options.sort_fields,
            keeps_order: options.keep_order,
            layout: (options.pretty && options.width.or(options.indent).is_some())
                .then(|| options.clone()),
            is_first: true,
            depth: 0,
            frames: Vec::with_capacity(8),
            entries: Vec::new(),
            starts: Vec::with_capacity(32),
            sort_keys: String::new(),
            orders: Orders::default(),
            annotation_end: None,
            scratch: String::new(),
        }
    }

    #[inline]
    fn open(&mut self, bracket: &str) {
        self.out.push_str(bracket);
        self.is_first = true;
        self.depth += 1;
    }

    /// Writes whatever precedes an element or entry.
    #[inline]
    fn separate(&mut self) {
        match (self.is_pretty, mem::replace(&mut self.is_first, false)) {
            (false, true) => {}
            (false, false) => self.out.push_str(", "),
            (true, is_first) => self.break_line(is_first),
        }
    }

    #[inline(never)]
    fn break_line(&mut self, is_first: bool) {
        self.out.push_str(if is_first { "" } else { "," });
        push_line(&mut self.out, self.depth);
    }

    #[inline]
    fn close(&mut self, bracket: &str) {
        self.depth -= 1;
        if self.is_pretty {
            self.separate();
        }
        self.is_first = false;
        self.out.push_str(bracket);
    }

    /// Writes a key that may not be plain, and records it as an [`Entry`].
    #[inline(never)]
    fn entry_key(&mut self, key: &str, kind: KeyKind) {
        self.separate();
        let start = self.out.len();
        let Some(frame) = self.frames.last_mut() else { return };
        frame.is_map = frame.is_map || kind != KeyKind::Text || !is_ident(key);
        let (is_bare, first_start) = (!frame.is_map, frame.first_start);
        self.note_plain_keys(first_start);
        if is_bare {
            self.out.push_str(key);
        } else if kind == KeyKind::Text {
            literals::push_string(&mut self.out, key, self.is_pretty);
        } else {
            self.typed_key(key, kind);
        }
        self.note_entry(start, key, kind, is_bare);
        self.out.push_str(": ");
    }

    /// Writes a key that is not a string.
    fn typed_key(&mut self, key: &str, kind: KeyKind) {
        match kind {
            KeyKind::Bytes => self.bytes(&key_bytes(key)),
            KeyKind::Float if !NON_FINITE.contains(&key) => self.numeral(key),
            _ => self.out.push_str(key),
        }
    }
}

/// Starts a line that is indented with `depth` tabs.
fn push_line(out: &mut String, depth: usize) {
    out.push('\n');
    push_run(out, "\t\t\t\t\t\t\t\t", depth);
}

impl Emit for Writer {
    /// Whether the key needs no escape.
    type Label = bool;

    const HAS_BYTES: bool = true;
    const HAS_TYPED_KEYS: bool = true;
    const HAS_ANY_MAGNITUDE: bool = true;

    fn null(&mut self) {
        self.out.push_str("null");
    }

    fn bool(&mut self, value: bool) {
        self.out.push_str(if value { "true" } else { "false" });
    }

    fn unsigned(&mut self, value: u64) {
        push_unsigned(&mut self.out, value);
    }

    fn negative(&mut self, value: i64) {
        push_integer(&mut self.out, value);
    }

    fn float(&mut self, value: impl Float) {
        push_any_float(&mut self.out, value, NON_FINITE);
    }

    fn numeral(&mut self, numeral: &str) {
        push_numeral(&mut self.out, numeral, Notation::AlwaysPoint);
    }

    fn text(&mut self, value: &str) {
        literals::push_string(&mut self.out, value, self.is_pretty);
    }

    fn bytes(&mut self, value: &[u8]) {
        if self.is_pretty && !value.is_empty() {
            literals::push_hex_dump(&mut self.out, value, self.depth);
        } else {
            literals::push_blob(&mut self.out, value);
        }
    }

    #[inline]
    fn begin_seq(&mut self, _: Option<usize>) {
        self.open("[");
    }

    #[inline]
    fn element(&mut self) {
        self.separate();
    }

    #[inline]
    fn end_seq(&mut self) {
        self.close("]");
    }

    #[inline]
    fn begin_map(&mut self, kind: MapKind) {
        self.frames.push(Frame {
            open: self.out.len(),
            opened_as: kind,
            is_map: kind == MapKind::Map,
            shape: StepId::NONE,
            first_entry: self.entries.len(),
            first_start: self.starts.len(),
            first_sort_key: self.sort_keys.len(),
        });
        self.open(if kind == MapKind::Map { "(" } else { "{" });
    }

    #[inline]
    fn label(key: &str) -> bool {
        literals::needs_no_escape(key)
    }

    #[inline]
    fn word_label(_: &str) -> bool {
        true
    }

    #[inline(always)]
    fn key(&mut self, key: &str, kind: KeyKind, Known { step, label: is_plain }: Known<bool>) {
        let Some(frame) = self.frames.last_mut() else { return };
        frame.shape = step;
        if !is_plain || !frame.is_map {
            return self.entry_key(key, kind);
        }
        self.separate();
        self.starts.push(self.out.len());
        self.out.push('"');
        self.out.push_str(key);
        self.out.push_str("\": ");
    }

    #[inline(always)]
    fn begin_field(&mut self, name: &'static str, Known { step, .. }: Known<bool>) -> bool {
        let Some(frame) = self.frames.last_mut() else { return false };
        frame.shape = step;
        if frame.is_map {
            self.entry_key(name, KeyKind::Text);
            return false;
        }
        self.separate();
        self.starts.push(self.out.len());
        true
    }

    #[inline(always)]
    fn field_name(&mut self, name: &'static str) {
        self.out.push_str(name);
        self.out.push_str(": ");
    }

    #[inline]
    fn end_map(&mut self) -> Result<()> {
        let Some(frame) = self.frames.pop() else { return Ok(()) };
        if frame.is_map || self.sorts_fields {
            self.put_in_order(&frame)?;
        }
        self.entries.truncate(frame.first_entry);
        self.starts.truncate(frame.first_start);
        self.sort_keys.truncate(frame.first_sort_key);
        self.close(if frame.is_map { ")" } else { "}" });
        Ok(())
    }

    fn annotation(&mut self, text: &str) -> Result<()> {
        check_annotation(text, self.annotation_end == Some(self.out.len()))?;
        self.out.extend(["<", text, "> "]);
        self.annotation_end = Some(self.out.len());
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        let text = mem::take(&mut self.out);
        Ok(match &self.layout {
            Some(options) => layout::document(&text, options),
            None => text,
        })
    }
}

//! Writing ROD in one pass. Entries are written as they come, and [`order`] rearranges those of a
//! container that turns out to need it.

mod literals;
mod order;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use self::order::Entry;
use super::WriteOptions;
use super::syntax::is_ident;
use super::syntax::number::NON_FINITE;
use crate::common::key::{KeyKind, key_bytes};
use crate::common::number::{Float, Notation, push_any_float, push_integer, push_numeral};
use crate::common::output::{new_text, push_run};
use crate::common::ser::{Emit, MapKind};
use crate::error::{Excerpt, Result, error};

pub struct Writer {
    out: String,
    is_pretty: bool,
    sorts_fields: bool,
    /// Whether the innermost container is still empty.
    is_first: bool,
    depth: usize,
    /// The open structs and maps, and the entries of them all.
    frames: Vec<Frame>,
    entries: Vec<Entry>,
    /// The keys that do not sort as they are spelled.
    sort_keys: String,
    /// By number of entries, the order that the last container of that size had to be put in.
    orders: Vec<Vec<usize>>,
    /// Where the last annotation ends.
    annotation_end: Option<usize>,
    scratch: String,
}

struct Frame {
    /// The offset of the opening bracket.
    open: usize,
    opened_as: MapKind,
    /// A struct becomes a map at a name that is no identifier.
    is_map: bool,
    first_entry: usize,
    first_sort_key: usize,
}

impl WriteOptions {
    pub(in crate::rod) fn writer(&self) -> Result<Writer> {
        Ok(Writer::new(self))
    }
}

impl Writer {
    fn new(options: &WriteOptions) -> Self {
        Self {
            out: new_text(),
            is_pretty: options.pretty,
            sorts_fields: options.sort_fields,
            is_first: true,
            depth: 0,
            frames: Vec::new(),
            entries: Vec::new(),
            sort_keys: String::new(),
            orders: Vec::new(),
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
    #[inline(always)]
    fn separate(&mut self) {
        match (self.is_pretty, mem::replace(&mut self.is_first, false)) {
            (false, true) => {}
            (false, false) => self.out.push_str(", "),
            (true, is_first) => {
                self.out.push_str(if is_first { "" } else { "," });
                push_line(&mut self.out, self.depth);
            }
        }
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

    fn typed_key(&mut self, key: &str, kind: KeyKind) {
        match kind {
            KeyKind::Bytes => self.bytes(&key_bytes(key)),
            KeyKind::Float if !NON_FINITE.contains(&key) => self.numeral(key),
            _ => self.out.push_str(key),
        }
    }
}

fn push_line(out: &mut String, depth: usize) {
    out.push('\n');
    push_run(out, "\t\t\t\t\t\t\t\t", depth);
}

impl Emit for Writer {
    const HAS_BYTES: bool = true;
    const HAS_TYPED_KEYS: bool = true;
    const HAS_ANY_MAGNITUDE: bool = true;

    #[inline]
    fn null(&mut self) {
        self.out.push_str("null");
    }

    #[inline]
    fn bool(&mut self, value: bool) {
        self.out.push_str(if value { "true" } else { "false" });
    }

    #[inline]
    fn unsigned(&mut self, value: u64) {
        push_integer(&mut self.out, value);
    }

    #[inline]
    fn negative(&mut self, value: i64) {
        push_integer(&mut self.out, value);
    }

    #[inline]
    fn float(&mut self, value: impl Float) {
        push_any_float(&mut self.out, value, NON_FINITE);
    }

    fn numeral(&mut self, numeral: &str) {
        push_numeral(&mut self.out, numeral, Notation::Pointed);
    }

    #[inline]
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
            first_entry: self.entries.len(),
            first_sort_key: self.sort_keys.len(),
        });
        self.open(if kind == MapKind::Map { "(" } else { "{" });
    }

    #[inline(always)]
    fn key(&mut self, key: &str, kind: KeyKind) {
        self.separate();
        let start = self.out.len();
        let Some(frame) = self.frames.last_mut() else { return };
        frame.is_map = frame.is_map || kind != KeyKind::Text || !is_ident(key);
        let is_bare = !frame.is_map;
        match kind {
            _ if is_bare => self.out.push_str(key),
            KeyKind::Text => self.text(key),
            _ => self.typed_key(key, kind),
        }
        self.note_entry(start, key, kind, is_bare);
        self.out.push_str(": ");
    }

    #[inline]
    fn end_map(&mut self) -> Result<()> {
        let Some(frame) = self.frames.pop() else { return Ok(()) };
        if frame.is_map || self.sorts_fields {
            self.put_in_order(&frame)?;
        }
        self.entries.truncate(frame.first_entry);
        self.sort_keys.truncate(frame.first_sort_key);
        self.close(if frame.is_map { ")" } else { "}" });
        Ok(())
    }

    fn annotation(&mut self, text: &str) -> Result<()> {
        if self.annotation_end == Some(self.out.len()) {
            return Err(error!(Unsupported, "a value can have only one annotation"));
        }
        if text.contains('>') || text.contains("\r\n") {
            return Err(error!(
                Unsupported,
                "the annotation {:?} has a `>` or CRLF",
                Excerpt(text)
            ));
        }
        self.out.extend(["<", text, "> "]);
        self.annotation_end = Some(self.out.len());
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        Ok(mem::take(&mut self.out))
    }
}

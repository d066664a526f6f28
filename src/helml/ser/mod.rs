//! Writes HELML: takes the [`Emit`] calls for a value, and gives its text.
//!
//! No line depends on a later one, so a finished line is never rewritten.

mod text;

use alloc::string::String;
use core::mem;

use super::syntax::authorship::misleads_when_bare;
use super::syntax::encoding::push_base64;
use super::syntax::{EMPTY_LIST, NEXT_NUMBER};
use super::{Layout, WriteOptions};
use crate::common::key::KeyKind;
use crate::common::number::{
    Float, Notation, push_any_float, push_integer, push_numeral, push_unsigned,
};
use crate::common::output::{new_text, push_line, push_run};
use crate::common::scan::{Span, is_word};
use crate::common::ser::{Emit, MapKind};
use crate::common::shapes::Known;
use crate::error::{Result, error};

pub struct Writer {
    out: String,
    layout: Layout,
    /// How many containers are open, the root included.
    depth: usize,
    /// Whether a map or list has been opened. If none has at the end, the root was a scalar.
    has_root_container: bool,
    /// Where the last key that is not a plain word stands in `out`.
    key: Span,
}

impl WriteOptions {
    #[inline(always)]
    pub(in crate::helml) fn writer(&self) -> Result<Writer> {
        Ok(Writer::new(self.layout))
    }
}

impl Writer {
    #[inline(always)]
    fn new(layout: Layout) -> Self {
        Self { out: new_text(), layout, depth: 0, has_root_container: false, key: Span::default() }
    }

    /// Writes what precedes a key: the line break, and one colon for each level.
    #[inline]
    fn begin_line(&mut self) {
        const LINE: &str = "\n:::::::::::::::";
        let start = self.out.len();
        if self.layout != Layout::Lines || start == 0 || self.depth > LINE.len() {
            return self.begin_other_line();
        }
        self.out.push_str(LINE);
        self.out.truncate(start + self.depth);
    }

    /// Does the work of `begin_line` for the first line, a very deep line, or a layout other than the
    /// default.
    #[inline(never)]
    fn begin_other_line(&mut self) {
        let level = self.depth - 1;
        if !self.out.is_empty() {
            match self.layout {
                Layout::Lines => self.out.push('\n'),
                Layout::Indented => push_line(&mut self.out, 2 * level),
                Layout::OneLine => self.out.push('~'),
            }
        }
        push_run(&mut self.out, "::::::::", level);
    }

    /// Writes the divider and the two spaces of a typed value.
    #[inline]
    fn typed(&mut self) -> &mut String {
        self.out.push_str(":  ");
        &mut self.out
    }

    #[inline(never)]
    fn push_other_key(&mut self, key: &str) {
        self.key.start = self.out.len();
        text::push_key(&mut self.out, key, self.depth == 1);
        self.key.end = self.out.len();
    }

    /// Rewrites the key of an empty list in Base64 if it would look like a mistake. That key is alone
    /// on its line, where `port=80` would seem to be an entry with the wrong separator.
    fn protect_bare_key(&mut self) {
        if misleads_when_bare(self.key.of(&self.out)) {
            let key = self.out.split_off(self.key.start);
            push_base64(&mut self.out, key.as_bytes());
        }
    }

    #[inline]
    fn open(&mut self) {
        self.has_root_container = true;
        self.depth += 1;
    }
}

impl Emit for Writer {
    /// Whether the key is a word.
    type Label = bool;

    const HAS_BYTES: bool = true;

    fn null(&mut self) {
        self.out.push_str(":  N");
    }

    fn bool(&mut self, value: bool) {
        self.out.push_str(if value { ":  T" } else { ":  F" });
    }

    fn unsigned(&mut self, value: u64) {
        push_unsigned(self.typed(), value);
    }

    fn negative(&mut self, value: i64) {
        push_integer(self.typed(), value);
    }

    fn float(&mut self, value: impl Float) {
        push_any_float(self.typed(), value, ["INF", "NIF", "NAN"]);
    }

    fn numeral(&mut self, numeral: &str) {
        push_numeral(self.typed(), numeral, Notation::AlwaysPoint);
    }

    fn text(&mut self, value: &str) {
        text::push_value(&mut self.out, value, self.layout == Layout::Indented);
    }

    fn bytes(&mut self, value: &[u8]) {
        self.out.push(':');
        push_base64(&mut self.out, value);
    }

    #[inline]
    fn begin_seq(&mut self, _: Option<usize>) {
        self.open();
    }

    #[inline]
    fn element(&mut self) {
        self.begin_line();
        self.out.push_str(NEXT_NUMBER);
    }

    #[inline]
    fn end_seq(&mut self) {
        self.depth -= 1;
        if self.out.is_empty() {
            self.out.push_str(EMPTY_LIST);
        } else if self.key.end == self.out.len() {
            self.protect_bare_key();
        }
    }

    #[inline]
    fn begin_map(&mut self, _: MapKind) {
        if self.depth > 0 {
            self.out.push(':');
        }
        self.open();
    }

    #[inline]
    fn label(key: &str) -> bool {
        is_word(key)
    }

    #[inline(always)]
    fn key(&mut self, key: &str, _: KeyKind, Known { label: is_word, .. }: Known<bool>) {
        self.begin_line();
        if is_word {
            return self.out.push_str(key);
        }
        self.push_other_key(key);
    }

    #[inline(always)]
    fn begin_field(&mut self, _: &'static str, _: Known<bool>) -> bool {
        self.begin_line();
        true
    }

    #[inline(always)]
    fn field_name(&mut self, name: &'static str) {
        self.out.push_str(name);
    }

    #[inline]
    fn word_label(_: &str) -> bool {
        true
    }

    #[inline]
    fn end_map(&mut self) -> Result<()> {
        self.depth -= 1;
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        if !self.has_root_container {
            let error = error!(Unsupported, "a HELML document is a map or a list, not a scalar");
            return Err(error.with_hint("wrap the value in a struct"));
        }
        Ok(mem::take(&mut self.out))
    }
}

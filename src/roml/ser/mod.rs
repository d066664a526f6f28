//! Writes ROML in one pass: takes the [`Emit`] calls for a value, and gives its text.
//!
//! Two things are not known in time. One is whether an array holds only scalars, and so fits on one
//! line. The other is whether a prime will come: it adds a tag to the header, which changes the style
//! of every scalar line. The writer assumes only scalars. It leaves the first lines without a style, as
//! a [`draft`], and after those it assumes no prime. [`rewrite`] corrects the text where an assumption
//! was wrong.

mod draft;
mod inline;
mod key;
mod line;
mod rewrite;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use self::draft::DraftLine;
use self::inline::Inline;
use self::key::{Key, PendingKey, push_index};
use self::line::{Label, MAX_EXACT, Number, Scalar, push_sign};
use super::syntax::prime::{Primes, is_prime};
use super::syntax::quoting::{is_always_quoted, is_quoted_key, push_quoted};
use super::syntax::{HEADER, ITEMS_KEY, Tag, VALUE_KEY};
use super::{Dialect, WriteOptions};
use crate::Result;
use crate::common::key::KeyKind;
use crate::common::number::{
    Float, Notation, push_float, push_integer, push_numeral, push_unsigned,
};
use crate::common::output::{new_text, push_line};
use crate::common::ser::{Emit, MapKind};
use crate::common::shapes::Known;

pub struct Writer {
    out: String,
    dialect: Dialect,
    key: PendingKey,
    /// What the pending key means for the style of its line.
    label: Label,
    /// The number of the next line, whose parity chooses its style.
    line_number: usize,
    /// The number and offset of the first line after the header and tags.
    body: (usize, usize),
    root: Root,
    /// The open objects and block arrays, outermost first. A root object is not among them.
    blocks: Vec<Block>,
    /// The innermost container, if it is an array that is on one line so far.
    inline: Option<Inline>,
    has_prime_tag: bool,
    primes: Primes,
    /// The scalar lines that have no style yet. It is `None` once lines are styled as they come.
    draft: Option<Vec<DraftLine>>,
    /// A buffer for a number of arbitrary precision.
    digits: String,
    scratch: String,
    /// Two buffers for a rewrite: the text that was cut from `out`, and one string decoded from that
    /// text.
    old_text: [String; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Root {
    /// Nothing has been written yet.
    Unknown,
    Object,
    /// An array or scalar, written under `ITEMS_KEY` or `VALUE_KEY`.
    Wrapped,
}

#[derive(Clone, Copy, PartialEq)]
enum BlockKind {
    Object,
    Array,
}

/// An open container that has one line for each entry, after `key{` or `key[`.
struct Block {
    is_array: bool,
    /// How many elements the array has had.
    count: usize,
    /// The offset of the key.
    key_start: usize,
    /// The number of the first line inside the block.
    first_line: usize,
    /// Whether a prime has been written anywhere inside. If so, an array's key has its `!`.
    has_prime: bool,
}

impl WriteOptions {
    #[inline(always)]
    pub(in crate::roml) fn writer(&self) -> Result<Writer> {
        Ok(Writer::new(self.dialect))
    }
}

impl Writer {
    #[inline(always)]
    fn new(dialect: Dialect) -> Self {
        let mut out = new_text();
        out.push_str(HEADER);
        // The guide counts the header as line 1. The reference does not count it.
        let line_number = if dialect == Dialect::Guide { 2 } else { 1 };
        Self {
            body: (line_number, out.len()),
            out,
            dialect,
            key: PendingKey::default(),
            label: Label::default(),
            line_number,
            root: Root::Unknown,
            blocks: Vec::new(),
            inline: None,
            has_prime_tag: false,
            primes: Primes::NEW,
            draft: (dialect == Dialect::Reference).then(Vec::new),
            digits: String::new(),
            scratch: String::new(),
            old_text: Default::default(),
        }
    }

    fn push_tag(&mut self, tag: Tag) {
        self.out.extend(["\n# ", Tag::MARK, " ", tag.name()]);
        self.line_number += 1;
        self.body = (self.line_number, self.out.len());
    }

    /// Starts a root that is not an object: writes its tag, and makes `key` the pending key.
    #[cold]
    fn wrap_root(&mut self, tag: Tag, key: &'static str) {
        self.root = Root::Wrapped;
        self.push_tag(tag);
        self.key.kind = Key::Field(key);
    }

    /// Whether a prime gives the pending key a `!`. The guide's dialect has no markers, and the key
    /// that wraps the root never gets one.
    #[inline]
    fn marks_primes(&self) -> bool {
        let is_at_wrapper = self.root == Root::Wrapped && self.blocks.is_empty();
        self.dialect == Dialect::Reference && !is_at_wrapper
    }

    #[inline]
    fn begin_line(&mut self) {
        push_line(&mut self.out, 2 * self.blocks.len());
    }

    /// Writes a scalar as an item, a line or a line of the draft. It leaves out a number's digits and the
    /// sign that ends the line, which it returns.
    #[inline(always)]
    fn begin_scalar(&mut self, scalar: Scalar) -> &'static str {
        if self.root == Root::Unknown {
            self.wrap_root(Tag::RootPrimitive, VALUE_KEY);
        }
        if self.inline.is_some() {
            self.push_item(scalar);
            return "";
        }
        let is_marked = scalar.is_prime() && self.marks_primes();
        if is_marked {
            self.prepare_for_prime();
        }
        self.begin_line();
        if self.draft.is_some() && self.push_draft_entry(scalar) {
            return "";
        }
        self.begin_entry(scalar, is_marked)
    }

    /// Writes a scalar. For a number, `push_digits` prints it. For any other scalar, it does nothing.
    #[inline(always)]
    fn scalar(&mut self, scalar: Scalar, push_digits: impl FnOnce(&mut String)) {
        let suffix = self.begin_scalar(scalar);
        push_digits(&mut self.out);
        push_sign(&mut self.out, suffix);
    }

    #[inline]
    fn open_block(&mut self, kind: BlockKind) {
        let is_array = kind == BlockKind::Array;
        self.begin_line();
        let key_start = self.out.len();
        match self.key.kind {
            // Only an object's index has no quotes.
            Key::Index(index) if !is_array => push_index(&mut self.out, "[", index, "]{"),
            _ => {
                self.key.push_to(&mut self.out);
                self.out.push(if is_array { '[' } else { '{' });
            }
        }
        self.line_number += 1;
        let first_line = self.line_number;
        self.blocks.push(Block { is_array, count: 0, key_start, first_line, has_prime: false });
    }

    #[inline]
    fn close_block(&mut self, block: Block) {
        // An empty block gets a blank line.
        if self.line_number == block.first_line {
            self.out.push('\n');
            self.line_number += usize::from(self.dialect == Dialect::Guide);
        }
        self.begin_line();
        self.out.push(if block.is_array { ']' } else { '}' });
        self.line_number += 1;
    }
}

impl Emit for Writer {
    type Label = Label;

    fn null(&mut self) {
        self.scalar(Scalar::Null, |_| {});
    }

    fn bool(&mut self, value: bool) {
        self.scalar(Scalar::Bool(value), |_| {});
    }

    fn unsigned(&mut self, value: u64) {
        if value > MAX_EXACT {
            return self.numeral(itoa::Buffer::new().format(value));
        }
        let number = Number { is_prime: self.primes.contains(value), is_wide: false };
        self.scalar(Scalar::Number(number), |out| push_unsigned(out, value));
    }

    fn negative(&mut self, value: i64) {
        if value.unsigned_abs() > MAX_EXACT {
            return self.numeral(itoa::Buffer::new().format(value));
        }
        self.scalar(Scalar::Number(Number::ORDINARY), |out| push_integer(out, value));
    }

    fn float(&mut self, value: impl Float) {
        let wide: f64 = value.into();
        if !wide.is_finite() {
            return self.null();
        }
        // `7.0` is written as `7`, so it is a prime.
        let whole = wide as i64;
        let is_prime = whole as f64 == wide && whole as u64 <= MAX_EXACT && is_prime(whole as u64);
        let number = Number { is_prime, is_wide: false };
        self.scalar(Scalar::Number(number), |out| push_float(out, value, Notation::JavaScript));
    }

    fn numeral(&mut self, numeral: &str) {
        // The style depends on the digits, so they are needed before the key.
        let mut digits = mem::take(&mut self.digits);
        digits.clear();
        push_numeral(&mut digits, numeral, Notation::JavaScript);
        let number = Number::of_digits(&digits, &mut self.scratch);
        self.scalar(Scalar::Number(number), |out| out.push_str(&digits));
        self.digits = digits;
    }

    fn text(&mut self, value: &str) {
        self.scalar(Scalar::Text(value), |_| {});
    }

    #[inline]
    fn begin_seq(&mut self, _: Option<usize>) {
        if self.root == Root::Unknown {
            self.wrap_root(Tag::RootArray, ITEMS_KEY);
        }
        self.inline_to_block();
        // The reference puts an array on one line only at the top level.
        if self.dialect == Dialect::Guide || self.blocks.is_empty() {
            self.open_inline(None);
        } else {
            self.open_block(BlockKind::Array);
        }
    }

    #[inline]
    fn element(&mut self) {
        // An item of an inline array has no key.
        if self.inline.is_some() {
            return;
        }
        let Some(block) = self.blocks.last_mut() else { return };
        self.key.kind = Key::Index(block.count);
        self.label = Label::default();
        block.count += 1;
    }

    #[inline]
    fn end_seq(&mut self) {
        if let Some(inline) = self.inline.take() {
            self.close_inline(inline);
        } else if let Some(block) = self.blocks.pop() {
            self.close_block(block);
        }
    }

    #[inline]
    fn begin_map(&mut self, _: MapKind) {
        if self.root == Root::Unknown {
            self.root = Root::Object;
        } else {
            self.inline_to_block();
            self.open_block(BlockKind::Object);
        }
    }

    #[inline]
    fn label(key: &str) -> Label {
        Label::new(key, is_quoted_key(key))
    }

    #[inline]
    fn word_label(name: &str) -> Label {
        Label::new(name, is_always_quoted(name))
    }

    #[inline]
    fn key(&mut self, key: &str, _: KeyKind, Known { label, .. }: Known<Label>) {
        self.label = label;
        let pending = self.key.reset();
        if label.is_quoted { push_quoted(pending, key) } else { pending.push_str(key) }
    }

    #[inline]
    fn begin_field(&mut self, name: &'static str, Known { label, .. }: Known<Label>) -> bool {
        self.label = label;
        if label.is_quoted {
            push_quoted(self.key.reset(), name);
        } else {
            self.key.kind = Key::Field(name);
        }
        false
    }

    #[inline]
    fn end_map(&mut self) -> Result<()> {
        match self.blocks.pop() {
            Some(block) => self.close_block(block),
            // An empty root object is the header and a blank line.
            None if self.out.len() == HEADER.len() => self.out.push('\n'),
            None => {}
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        self.style_draft(None);
        Ok(mem::take(&mut self.out))
    }
}

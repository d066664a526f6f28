//! Writes TOON in one pass. [`Writer`] takes the calls of [`Emit`], and gives the document as a string.
//!
//! An array's form depends on all of its elements, and so does an object's, which may be a keyed table.
//! So the writer guesses. It starts an array of scalars inline, an array of objects as a table, and an
//! object as plain fields. If the guess about a table was wrong the last time under the same key, it
//! starts with the other form. When the data disproves a guess, [`replay`] rewrites the text as a list or
//! as fields, and [`tabulate`] does the reverse.
//!
//! Keys are identified by their [`StepId`], a small number that stands for a key together with the keys
//! before it in its object.

mod columns;
mod containers;
mod fold;
mod frame;
mod header;
mod original;
mod replay;
mod shuffles;
#[cfg(feature = "std")]
mod streamed;
mod table;
mod tabulate;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use self::frame::{Form, Frame, Place, Top};
use self::original::Original;
use self::table::Table;
use self::tabulate::Guesses;
use super::WriteOptions;
use super::syntax::Expansion;
use super::syntax::quoting::{Quoting, Spelling, is_bare_key};
use crate::Result;
use crate::common::input::BOM;
use crate::common::key::KeyKind;
use crate::common::number::{
    Float, Notation, push_float, push_integer, push_numeral, push_unsigned,
};
use crate::common::output::{new_text, push_bool, push_line};
use crate::common::ser::{Emit, MapKind};
use crate::common::shapes::{Known, StepId};

#[derive(Clone)]
pub struct Writer {
    out: String,
    options: WriteOptions,
    quoting: Quoting,
    /// How floats are spelled. Versions before 4 have no exponents.
    notation: Notation,
    top: Top,
    /// A frame for the document, and then one for each open container.
    frames: Vec<Frame>,
    /// The table being written, while the innermost container is a table. Tables do not nest.
    table: Table,
    /// The tables that were last written under other keys. Each keeps its columns for the next table
    /// under its key.
    spare_tables: Vec<Table>,
    /// A buffer for text that is inserted into `out`, such as a corrected header.
    scratch: String,
    /// A buffer for the text that [`tabulate`] rewrites.
    old_text: String,
    /// A buffer for one key of `old_text`, with its escapes resolved.
    unescaped: String,
    /// The bytes of keys that the rows of the finished tables repeat. It must stay within
    /// [`Expansion::budget`], or a reader would refuse the document.
    expanded: usize,
    /// The last key of a plain object.
    key: StepId,
    guesses: Guesses,
    /// Plain copies of the keyed tables whose cells were sorted, in the order of the output.
    originals: Vec<Original>,
}

impl WriteOptions {
    #[inline(always)]
    pub(in crate::toon) fn writer(&self) -> Result<Writer> {
        self.check()?;
        Ok(Writer::new(self.clone()))
    }
}

impl Writer {
    #[inline(always)]
    fn new(options: WriteOptions) -> Self {
        let has_exponents = options.spec.has_v4_syntax();
        let mut frames = Vec::with_capacity(8);
        frames.push(Frame::new(Place::Root, 0, 0));
        Self {
            out: new_text(),
            quoting: Quoting::new(options.spec, options.delimiter),
            notation: if has_exponents { Notation::JavaScript } else { Notation::Plain },
            options,
            top: Top { form: Form::Document, margin: 0, count: 0 },
            frames,
            table: Table::default(),
            spare_tables: Vec::new(),
            scratch: String::new(),
            old_text: String::new(),
            unescaped: String::new(),
            expanded: 0,
            key: StepId::NONE,
            guesses: Guesses::default(),
            originals: Vec::new(),
        }
    }

    /// Writes whatever precedes a scalar, and returns the text to append the scalar to.
    #[inline(always)]
    fn scalar(&mut self) -> &mut String {
        if self.top.form.is_table() {
            self.begin_cell();
        } else if self.top.form == Form::Object {
            self.out.push_str(": ");
        } else if self.top.form == Form::Inline {
            self.top.count += 1;
            self.quoting.push_delimiter(&mut self.out);
        } else {
            self.begin_other_scalar();
        }
        &mut self.out
    }

    #[inline(never)]
    fn begin_other_scalar(&mut self) {
        match self.top.form {
            Form::Undecided => {
                self.top.count = 1;
                self.begin_array_as(Form::Inline);
                self.out.push(' ');
            }
            Form::List => {
                self.begin_item();
                self.out.push(' ');
            }
            _ => {}
        }
    }

    #[inline(never)]
    fn quoted_text(&mut self, value: &str) {
        let out = self.scalar();
        out.push('"');
        out.push_str(value);
        out.push('"');
    }

    #[inline(never)]
    fn escaped_text(&mut self, value: &str) {
        self.quoting.push_quoted(self.scalar(), value);
    }

    /// Writes a string that may need quotes.
    #[inline(never)]
    fn other_text(&mut self, value: &str) {
        let quoting = self.quoting;
        // Without quotes at the start of a document, a byte order mark would be dropped and a NUL could
        // be taken for UTF-16.
        if self.top.form == Form::Document && (value.starts_with(BOM) || value.contains('\0')) {
            return quoting.push_quoted(&mut self.out, value);
        }
        quoting.push_string(self.scalar(), value);
    }

    /// Starts a list item's line, up to and including its hyphen.
    #[inline(always)]
    fn begin_item(&mut self) {
        self.top.count += 1;
        push_line(&mut self.out, self.top.margin);
        self.out.push('-');
    }

    /// Moves to where the key of an object's next field goes.
    #[inline(always)]
    fn begin_key(&mut self) {
        match (self.top.count == 0).then(|| self.frame().place) {
            Some(Place::Root) => {}
            Some(Place::Item) => self.out.push(' '),
            _ => push_line(&mut self.out, self.top.margin),
        }
        self.top.count += 1;
    }

    /// Prepares for the next key, and returns whether the caller must append the key's text. In a table
    /// it need not, since the key is either a column or is written here.
    #[inline(always)]
    fn place_key(&mut self, key: &str, step: StepId) -> bool {
        if self.top.form != Form::Object {
            if !self.table.columns.try_expected_key(step) {
                self.table_key(key, step);
            }
            return false;
        }
        self.key = step;
        self.begin_key();
        true
    }

    /// [`place_key`](Self::place_key) for a plain object, as a call that is not inlined.
    #[inline(never)]
    fn place_field(&mut self, step: StepId) -> bool {
        self.key = step;
        self.begin_key();
        true
    }

    /// [`place_key`](Self::place_key) as a call that is not inlined.
    #[inline(never)]
    fn place_other_key(&mut self, key: &str, step: StepId) -> bool {
        self.place_key(key, step)
    }

    /// Writes a key that comes without a [`StepId`], and has not been tested for needing quotes.
    fn unknown_key(&mut self, key: &str) {
        if self.place_key(key, StepId::NONE) {
            self.quoting.push_key(&mut self.out, key);
        }
    }
}

impl Emit for Writer {
    /// Whether the key needs no quotes.
    type Label = bool;

    fn null(&mut self) {
        self.scalar().push_str("null");
    }

    fn bool(&mut self, value: bool) {
        push_bool(self.scalar(), value);
    }

    fn unsigned(&mut self, value: u64) {
        if value > MAX_SAFE_INTEGER && self.options.quote_unsafe_integers {
            return self.numeral(itoa::Buffer::new().format(value));
        }
        push_unsigned(self.scalar(), value);
    }

    fn negative(&mut self, value: i64) {
        if value.unsigned_abs() > MAX_SAFE_INTEGER && self.options.quote_unsafe_integers {
            return self.numeral(itoa::Buffer::new().format(value));
        }
        push_integer(self.scalar(), value);
    }

    fn float(&mut self, value: impl Float) {
        let notation = self.notation;
        if value.into().is_finite() {
            push_float(self.scalar(), value, notation)
        } else {
            self.null()
        }
    }

    fn numeral(&mut self, numeral: &str) {
        if self.options.quote_unsafe_integers && is_unsafe_integer(numeral) {
            return self.scalar().extend(["\"", numeral, "\""]);
        }
        let notation = self.notation;
        push_numeral(self.scalar(), numeral, notation);
    }

    fn text(&mut self, value: &str) {
        match self.quoting.try_spelling(value) {
            Some(Spelling::Bare) => self.scalar().push_str(value),
            Some(Spelling::Quoted) => self.quoted_text(value),
            Some(Spelling::Escaped) => self.escaped_text(value),
            None => self.other_text(value),
        }
    }

    #[inline]
    fn begin_seq(&mut self, len: Option<usize>) {
        let declared = len.unwrap_or(0);
        match self.top.form {
            Form::Object if !self.options.spec.shares_item_depth() => {
                self.open_array(Place::Field, self.options.indent, declared);
            }
            _ => self.open_array_elsewhere(declared),
        }
    }

    #[inline]
    fn end_seq(&mut self) {
        let Frame { declared, place, .. } = *self.frame();
        match self.top.form {
            Form::Inline | Form::List if self.top.count == declared => {}
            Form::Undecided if place == Place::Field && self.options.spec.has_v4_syntax() => {
                self.pop().may_be_row = false;
                return self.out.push_str(": []");
            }
            _ => return self.close_other_array(place),
        }
        self.pop().may_be_row = false;
    }

    #[inline]
    fn begin_map(&mut self, _: MapKind) {
        let is_in_table = match self.top.form {
            Form::Table if !self.table.columns.is_in_row() => return self.begin_row(),
            Form::List | Form::Document | Form::Inline => false,
            Form::Object => {
                self.top.count == 1 && self.frame().may_be_table && self.try_keyed_table()
            }
            Form::Table | Form::Keyed | Form::Undecided => self.try_begin_row_or_group(),
        };
        if !is_in_table {
            self.open_object();
        }
    }

    #[inline]
    fn label(key: &str) -> bool {
        is_bare_key(key)
    }

    #[inline]
    fn word_label(_: &str) -> bool {
        true
    }

    #[inline(always)]
    fn key(&mut self, key: &str, _: KeyKind, Known { step, label: is_bare }: Known<bool>) {
        match self.place_key(key, step) {
            true if is_bare => self.out.push_str(key),
            true => self.quoting.push_key(&mut self.out, key),
            false => {}
        }
    }

    #[inline(always)]
    fn begin_field(&mut self, name: &'static str, Known { step, .. }: Known<bool>) -> bool {
        // The first and last arm are calls that are not inlined. So the middle arm, which is a table's
        // expected key, runs without saving any register.
        if self.top.form == Form::Object {
            self.place_field(step)
        } else if self.table.columns.try_expected_key(step) {
            false
        } else {
            self.place_other_key(name, step)
        }
    }

    #[inline(always)]
    fn field_name(&mut self, name: &'static str) {
        self.out.push_str(name);
    }

    #[inline(always)]
    fn end_map(&mut self) -> Result<()> {
        self.close_object();
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        let mut text = mem::take(&mut self.out);
        if self.options.key_folding {
            text = fold::fold_keys(&text, self.options.indent, self.options.flatten_depth);
        }
        if self.expanded > Expansion::DEFAULT.budget(text.len()) {
            return Err(Expansion::DEFAULT.exceeded());
        }
        Ok(text)
    }
}

/// JavaScript's `Number.MAX_SAFE_INTEGER`. Above it, two integers can round to the same float.
const MAX_SAFE_INTEGER: u64 = (1 << f64::MANTISSA_DIGITS) - 1;

fn is_unsafe_integer(numeral: &str) -> bool {
    let digits = numeral.trim_start_matches('-');
    digits.bytes().all(|byte| byte.is_ascii_digit())
        && !digits.parse().is_ok_and(|magnitude: u64| magnitude <= MAX_SAFE_INTEGER)
}

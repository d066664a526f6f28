//! Writing TOON in one pass.
//!
//! An array's form depends on all of its elements, and so does an object's, which may be a keyed table.
//! So the writer guesses. It starts an array as a table and an object as plain fields, unless that guess
//! was wrong the last time under the same key. When the data disproves a guess, [`replay`] rewrites a
//! table as a list or as fields, and [`tabulate`] does the reverse.

mod fold;
mod frame;
mod original;
mod replay;
mod shape;
mod shuffles;
#[cfg(feature = "std")]
mod streamed;
mod table;
mod tabulate;

use alloc::string::String;
use alloc::vec::Vec;

use self::frame::{Form, Frame, Place, Top};
use self::original::Original;
use self::table::Table;
use self::tabulate::Guesses;
use super::syntax::quoting::{Quoting, is_bare_key};
use super::syntax::{expansion_budget, over_budget};
use super::{Delimiter, WriteOptions};
use crate::Result;
use crate::common::input::BOM;
use crate::common::key::KeyKind;
use crate::common::number::{
    Float, Notation, push_float, push_integer, push_numeral, push_unsigned,
};
use crate::common::output::{finished_text, make_room, new_text, push_bool, push_line};
use crate::common::ser::{Emit, MapKind};
use crate::common::shapes::{Known, StepId};

#[derive(Clone)]
pub struct Writer {
    out: String,
    options: WriteOptions,
    quoting: Quoting,
    notation: Notation,
    top: Top,
    /// The open containers, after one that stands for the document.
    frames: Vec<Frame>,
    /// The table being written, when `top` is one. Tables do not nest.
    table: Table,
    /// The tables that were last written under other keys. Each keeps its columns for the next one there.
    spare_tables: Vec<Table>,
    scratch: String,
    /// Hold the text that [`tabulate`] rewrites, and one key from it.
    old_text: String,
    unescaped: String,
    /// The bytes of keys that the finished tables stand for.
    expanded: usize,
    /// The last key of a plain object.
    key: StepId,
    guesses: Guesses,
    /// In the order of the output.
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
                self.decide(Form::Inline);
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
        self.quoting.push_quoted(self.scalar(), value);
    }

    /// Writes a string that may need quotes.
    #[inline(never)]
    fn other_text(&mut self, value: &str) {
        let quoting = self.quoting;
        // Bare at the start of a document, these would pass for signs of its encoding.
        if self.top.form == Form::Document && (value.starts_with(BOM) || value.contains('\0')) {
            return quoting.push_quoted(&mut self.out, value);
        }
        quoting.push_string(self.scalar(), value);
    }

    /// Writes whatever precedes a container that is no part of a table.
    #[inline(always)]
    fn place_container(&mut self) -> Place {
        if !matches!(self.top.form, Form::Object | Form::List) && !self.make_room_for_container() {
            return Place::Root;
        }
        if self.top.form == Form::Object {
            return Place::Field;
        }
        self.begin_item();
        Place::Item
    }

    /// Turns the open container into a list or a plain object, if there is one.
    #[inline(never)]
    fn make_room_for_container(&mut self) -> bool {
        loop {
            match self.top.form {
                Form::Document => return false,
                Form::Object | Form::List => return true,
                Form::Undecided => self.decide(Form::List),
                Form::Inline => self.abandon_inline(),
                Form::Table | Form::Keyed => self.abandon_table(),
            }
        }
    }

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

    /// Gives an array its first form, and a header with the expected length.
    #[inline(always)]
    fn decide(&mut self, form: Form) {
        let frame = self.frames.last_mut().expect("a container is open");
        self.top.form = form;
        push_header(&mut self.out, &self.options, frame.declared, form, "");
        frame.body = self.out.len();
    }

    /// Replaces the header with one for `length` elements, which has a table's fields.
    #[inline(never)]
    fn rewrite_header(&mut self, length: usize) {
        let (Frame { header, body, .. }, form) = (*self.frame(), self.top.form);
        self.scratch.clear();
        let has_fields = form.is_table();
        let fields = if has_fields { self.table.shape.fields() } else { "" };
        push_header(&mut self.scratch, &self.options, length, form, fields);
        self.out.drain(header..body);
        self.out.insert_str(header, &self.scratch);
        self.frame().body = header + self.scratch.len();
    }

    #[inline(always)]
    fn push(&mut self, form: Form, frame: Frame) {
        let (parent_form, parent_count) = (self.top.form, self.top.count);
        self.top = Top { form, margin: frame.margin, count: 0 };
        self.frames.push(Frame { parent_form, parent_count, key: self.key, ..frame });
    }

    /// Closes the innermost container, and returns the frame of the one around it.
    #[inline(always)]
    fn pop(&mut self) -> &mut Frame {
        let Frame { parent_form, parent_count, .. } = *self.frame();
        self.frames.pop();
        self.top = Top { form: parent_form, margin: self.frame().margin, count: parent_count };
        self.frame()
    }

    /// That of the innermost container.
    #[inline]
    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a container is open")
    }

    /// Does all for a key but write it, and says whether it has to be written.
    #[inline(always)]
    fn place_key(&mut self, key: &str, step: StepId) -> bool {
        if self.top.form != Form::Object {
            if !self.table.shape.takes_expected_key(step) {
                self.table_key(key, step);
            }
            return false;
        }
        self.key = step;
        self.begin_key();
        true
    }

    #[inline(never)]
    fn place_field(&mut self, step: StepId) -> bool {
        self.key = step;
        self.begin_key();
        true
    }

    #[inline(never)]
    fn place_other_key(&mut self, key: &str, step: StepId) -> bool {
        self.place_key(key, step)
    }

    /// Writes a key of which nothing is known.
    fn unknown_key(&mut self, key: &str) {
        if self.place_key(key, StepId::NONE) {
            self.quoting.push_key(&mut self.out, key);
        }
    }

    /// Opens an object that is no part of a table.
    #[inline(never)]
    fn open_object(&mut self) {
        make_room(&mut self.out);
        let place = self.place_container();
        let margin = if place == Place::Root { 0 } else { self.top.margin + self.options.indent };
        let header = self.out.len();
        if place == Place::Field {
            self.out.push(':');
        }
        let may_be_table = place != Place::Item && self.options.spec.has_v4_syntax();
        self.push(
            Form::Object,
            Frame { may_be_table, body: self.out.len(), ..Frame::new(place, margin, header) },
        );
    }

    /// Opens an array whose lines are `indent` spaces deeper than those around it.
    #[inline(always)]
    fn open_array(&mut self, place: Place, indent: usize, declared: usize) {
        let frame = Frame::new(place, self.top.margin + indent, self.out.len());
        self.push(Form::Undecided, Frame { declared, ..frame });
    }

    #[inline(never)]
    fn open_other_array(&mut self, declared: usize) {
        if self.top.form == Form::List {
            self.begin_row_line();
            self.out.push_str("- ");
            return self.open_array(Place::Item, self.options.indent, declared);
        }
        self.open_unusual_array(declared);
    }

    #[inline(never)]
    fn open_unusual_array(&mut self, declared: usize) {
        let place = self.place_container();
        if place == Place::Item {
            self.out.push(' ');
        }
        let shares_depth = place == Place::Field
            && self.options.spec.shares_item_depth()
            && self.top.count == 1
            && self.frame().place == Place::Item;
        self.open_array(place, if shares_depth { 0 } else { self.options.indent }, declared);
    }

    #[inline(never)]
    fn close_other_array(&mut self, place: Place) {
        match self.top.form {
            Form::Undecided if place == Place::Root && self.options.spec.has_v4_syntax() => {
                self.out.push_str("[]");
            }
            Form::Undecided => {
                self.frame().declared = 0;
                self.decide(Form::List);
            }
            Form::Table => self.finish_table(),
            _ => {
                // Their places move, and nothing around an array can be a row.
                self.originals.clear();
                self.rewrite_header(self.top.count);
            }
        }
        self.pop().is_row = false;
    }

    #[inline(always)]
    fn close_object(&mut self) {
        if self.top.form == Form::Object || !self.closes_row() && !self.closes_in_table() {
            self.pop_object();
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
        match self.quoting.quick_needs_quotes(value) {
            Some(false) => self.scalar().push_str(value),
            Some(true) => self.quoted_text(value),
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
            _ => self.open_other_array(declared),
        }
    }

    #[inline]
    fn end_seq(&mut self) {
        let Frame { declared, place, .. } = *self.frame();
        match self.top.form {
            Form::Inline | Form::List if self.top.count == declared => {}
            Form::Undecided if place == Place::Field && self.options.spec.has_v4_syntax() => {
                self.pop().is_row = false;
                return self.out.push_str(": []");
            }
            _ => return self.close_other_array(place),
        }
        self.pop().is_row = false;
    }

    #[inline]
    fn begin_map(&mut self, _: MapKind) {
        let is_in_table = match self.top.form {
            Form::Table if !self.table.shape.is_in_row() => return self.begin_row(),
            Form::List | Form::Document | Form::Inline => false,
            Form::Object => {
                self.top.count == 1 && self.frame().may_be_table && self.tries_keyed_table()
            }
            Form::Table | Form::Keyed | Form::Undecided => self.open_group(),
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
        // With both of the other cases in functions of their own, a table's usual key saves no register.
        match self.top.form {
            Form::Object => self.place_field(step),
            _ if self.table.shape.takes_expected_key(step) => false,
            _ => self.place_other_key(name, step),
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
        let mut text = finished_text(&mut self.out);
        if self.options.key_folding {
            text = fold::fold_keys(&text, self.options.indent, self.options.flatten_depth);
        }
        if self.expanded > expansion_budget(text.len()) {
            return Err(over_budget());
        }
        Ok(text)
    }
}

/// The largest integer that JavaScript tells from its neighbours.
const MAX_SAFE_INTEGER: u64 = (1 << f64::MANTISSA_DIGITS) - 1;

fn is_unsafe_integer(numeral: &str) -> bool {
    let digits = numeral.trim_start_matches('-');
    digits.bytes().all(|byte| byte.is_ascii_digit())
        && !digits.parse().is_ok_and(|magnitude: u64| magnitude <= MAX_SAFE_INTEGER)
}

/// Appends a header from its brackets to its colon, as in `[2]{x,y}:`. `fields` has its braces, or is empty.
#[inline(always)]
fn push_header(out: &mut String, options: &WriteOptions, length: usize, form: Form, fields: &str) {
    const USUAL: [&str; 10] =
        ["[0]:", "[1]:", "[2]:", "[3]:", "[4]:", "[5]:", "[6]:", "[7]:", "[8]:", "[9]:"];
    let is_usual =
        form != Form::Keyed && !options.length_marker && options.delimiter == Delimiter::Comma;
    // With its length known, a copy needs no call.
    match USUAL.get(length).filter(|header| is_usual && header.len() == 4) {
        Some(header) if fields.is_empty() => return out.push_str(header),
        Some(header) => out.push_str(&header[..3]),
        None => push_any_brackets(out, options, length, form),
    }
    out.push_str(fields);
    out.push(':');
}

#[inline(never)]
fn push_any_brackets(out: &mut String, options: &WriteOptions, length: usize, form: Form) {
    out.push('[');
    if options.length_marker {
        out.push('#');
    }
    push_unsigned(out, length as u64);
    if form == Form::Keyed {
        out.push(':');
    }
    if options.delimiter != Delimiter::Comma {
        out.push(options.delimiter.byte().into());
    }
    out.push(']');
}

//! Writing TOON in one pass.
//!
//! An array's form depends on all of its elements. The writer assumes the most compact form that
//! the elements so far allow, and when one disproves it, [`replay`] rewrites the text so far.

mod fold;
mod replay;
mod shape;
mod shuffles;
#[cfg(feature = "std")]
mod streamed;
mod table;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use self::table::Table;
use super::syntax::quoting::{Quoting, is_bare_key};
use super::syntax::{expansion_budget, over_budget};
use super::{Delimiter, WriteOptions};
use crate::Result;
use crate::common::input::BOM;
use crate::common::key::KeyKind;
use crate::common::number::{
    Float, Notation, push_float, push_integer, push_numeral, push_unsigned,
};
use crate::common::output::{new_text, push_line};
use crate::common::scan::is_word;
use crate::common::ser::{Emit, MapKind};

#[derive(Clone)]
pub struct Writer {
    out: String,
    options: WriteOptions,
    quoting: Quoting,
    notation: Notation,
    top: Frame,
    parents: Vec<Frame>,
    /// The table being written, when `top` is one. Tables do not nest.
    table: Table,
    /// Tables whose buffers are free for reuse.
    spare_tables: Vec<Table>,
    scratch: String,
    /// The bytes of keys that the finished tables stand for.
    expanded: usize,
    /// The number of the last label.
    labels: u64,
}

/// What is known of a key. The default is nothing.
#[derive(Clone, Copy, Default)]
pub struct Label {
    /// Keys with the same length and number, other than 0, are the same. A field's number is odd and
    /// comes from its address.
    number: u64,
    is_bare: bool,
}

/// An open array or object.
#[derive(Clone, Copy)]
struct Frame {
    form: Form,
    place: Place,
    /// The spaces before each line of the content.
    margin: usize,
    count: usize,
    /// The length in the header as it stands.
    declared: usize,
    /// Where the header starts: right after the key or hyphen.
    header: usize,
    /// Where the content starts: right after the header's colon.
    body: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// No container is open.
    Document,
    /// An array with no element yet, and so no header.
    Undecided,
    Inline,
    List,
    Table,
    /// An object, and whether its first value may still start a keyed table.
    Object {
        may_be_keyed: bool,
    },
    Keyed,
}

/// Where a container stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Field,
    Item,
}

impl Frame {
    fn new(form: Form, place: Place, margin: usize, header: usize) -> Self {
        Self { form, place, margin, count: 0, declared: 0, header, body: header }
    }
}

impl WriteOptions {
    pub(in crate::toon) fn writer(&self) -> Result<Writer> {
        self.check().map(|()| Writer::new(self.clone()))
    }
}

impl Writer {
    fn new(options: WriteOptions) -> Self {
        let has_exponents = options.spec.has_v4_syntax();
        Self {
            out: new_text(),
            quoting: Quoting::new(options.spec, options.delimiter),
            notation: if has_exponents { Notation::JavaScript } else { Notation::Plain },
            options,
            top: Frame::new(Form::Document, Place::Root, 0, 0),
            parents: Vec::new(),
            table: Table::default(),
            spare_tables: Vec::new(),
            scratch: String::new(),
            expanded: 0,
            labels: 0,
        }
    }

    /// Writes whatever precedes a scalar, and returns the text to append the scalar to.
    #[inline(always)]
    fn scalar(&mut self) -> &mut String {
        match self.top.form {
            Form::Object { .. } => self.out.push_str(": "),
            Form::Table | Form::Keyed => self.begin_cell(),
            Form::Inline => {
                self.top.count += 1;
                push_delimiter(&mut self.out, self.options.delimiter);
            }
            _ => self.begin_other_scalar(),
        }
        &mut self.out
    }

    #[inline(never)]
    fn begin_other_scalar(&mut self) {
        match self.top.form {
            Form::Undecided => {
                self.decide(Form::Inline);
                self.top.count = 1;
                self.out.push(' ');
            }
            Form::List => {
                self.begin_item();
                self.out.push(' ');
            }
            _ => {}
        }
    }

    /// Writes whatever precedes a container that is no part of a table.
    #[inline(always)]
    fn place_container(&mut self) -> Place {
        loop {
            match self.top.form {
                Form::Document => return Place::Root,
                Form::Object { .. } => return Place::Field,
                Form::List => {
                    self.begin_item();
                    return Place::Item;
                }
                Form::Undecided => self.decide(Form::List),
                Form::Inline => self.abandon_inline(),
                Form::Table | Form::Keyed => self.abandon_table(),
            }
        }
    }

    #[inline]
    fn begin_item(&mut self) {
        self.top.count += 1;
        push_line(&mut self.out, self.top.margin);
        self.out.push('-');
    }

    /// Moves to where the key of an object's next field goes.
    #[inline(always)]
    fn begin_field(&mut self) {
        match (self.top.count, self.top.place) {
            (0, Place::Root) => {}
            (0, Place::Item) => self.out.push(' '),
            _ => push_line(&mut self.out, self.top.margin),
        }
        self.top.count += 1;
    }

    /// Gives an array its first form, and a header with the expected length.
    #[inline]
    fn decide(&mut self, form: Form) {
        self.top.form = form;
        push_brackets(&mut self.out, &self.options, self.top.declared, form);
        self.out.push(':');
        self.top.body = self.out.len();
    }

    /// Replaces the header with one that has the true length, and a table's fields.
    fn rewrite_header(&mut self) {
        let Frame { form, count, header, body, .. } = self.top;
        self.scratch.clear();
        push_brackets(&mut self.scratch, &self.options, count, form);
        if matches!(form, Form::Table | Form::Keyed) {
            self.table.shape.push_fields(&mut self.scratch, self.quoting, self.options.delimiter);
        }
        self.scratch.push(':');
        self.out.drain(header..body);
        self.out.insert_str(header, &self.scratch);
    }

    #[inline]
    fn push(&mut self, frame: Frame) {
        self.parents.push(mem::replace(&mut self.top, frame));
    }

    #[inline]
    fn pop(&mut self) {
        if let Some(parent) = self.parents.pop() {
            self.top = parent;
        }
    }

    #[inline(always)]
    fn any_key(&mut self, key: &str, label: Label) {
        if matches!(self.top.form, Form::Object { .. }) {
            self.begin_field();
            if label.is_bare {
                self.out.push_str(key)
            } else {
                self.quoting.push_key(&mut self.out, key)
            }
        } else if !self.table.shape.takes_expected_key(key, label.number) {
            self.table_key(key, label.number);
        }
    }

    // These three keep what is compiled for each field of a program small.

    #[inline(never)]
    fn begin_field_line(&mut self) {
        self.begin_field();
    }

    #[inline(never)]
    fn column(&mut self, key: &str, number: u64) {
        if !self.table.shape.takes_expected_key(key, number) {
            self.table_key(key, number);
        }
    }

    #[inline(never)]
    fn other_field(&mut self, name: &str, number: u64) {
        self.any_key(name, Label { number, is_bare: false });
    }

    #[inline]
    fn close_object(&mut self) {
        while !matches!(self.top.form, Form::Object { .. }) {
            if self.closes_in_table() {
                return;
            }
            self.abandon_table();
        }
        self.pop();
    }
}

impl Emit for Writer {
    type Label = Label;

    fn null(&mut self) {
        self.scalar().push_str("null");
    }

    fn bool(&mut self, value: bool) {
        self.scalar().push_str(if value { "true" } else { "false" });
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
        let quoting = self.quoting;
        // Bare at the start of a document, these would pass for signs of its encoding.
        if self.top.form == Form::Document && (value.starts_with(BOM) || value.contains('\0')) {
            return quoting.push_quoted(&mut self.out, value);
        }
        quoting.push_string(self.scalar(), value);
    }

    #[inline]
    fn begin_seq(&mut self, len: Option<usize>) {
        let place = self.place_container();
        if place == Place::Item {
            self.out.push(' ');
        }
        let is_on_hyphen =
            place == Place::Field && self.top.place == Place::Item && self.top.count == 1;
        let shares_depth = is_on_hyphen && self.options.spec.shares_item_depth();
        let margin = self.top.margin + if shares_depth { 0 } else { self.options.indent };
        let frame = Frame::new(Form::Undecided, place, margin, self.out.len());
        self.push(Frame { declared: len.unwrap_or(0), ..frame });
    }

    #[inline]
    fn end_seq(&mut self) {
        let has_empty_literal = self.options.spec.has_v4_syntax();
        match (self.top.form, self.top.place) {
            (Form::Undecided, Place::Field) if has_empty_literal => self.out.push_str(": []"),
            (Form::Undecided, Place::Root) if has_empty_literal => self.out.push_str("[]"),
            (Form::Undecided, _) => {
                self.top.declared = 0;
                self.decide(Form::List);
            }
            (Form::Table, _) => self.finish_table(),
            _ if self.top.count != self.top.declared => self.rewrite_header(),
            _ => {}
        }
        self.pop();
    }

    #[inline]
    fn begin_map(&mut self, _: MapKind) {
        if self.open_group() {
            return;
        }
        let place = self.place_container();
        let may_be_keyed = place != Place::Item && self.options.spec.has_v4_syntax();
        let margin = if place == Place::Root { 0 } else { self.top.margin + self.options.indent };
        let frame = Frame::new(Form::Object { may_be_keyed }, place, margin, self.out.len());
        if place == Place::Field {
            self.out.push(':');
        }
        self.push(Frame { body: self.out.len(), ..frame });
    }

    #[inline]
    fn label(&mut self, key: &str) -> Label {
        self.labels += 2;
        Label { number: self.labels, is_bare: is_bare_key(key) }
    }

    #[inline(always)]
    fn key(&mut self, key: &str, _: KeyKind, label: Label) {
        self.any_key(key, label);
    }

    #[inline(always)]
    fn field(&mut self, name: &'static str) {
        let number = (name.as_ptr().addr() as u64) << 1 | 1;
        match self.top.form {
            _ if !is_word(name) => self.other_field(name, number),
            Form::Object { .. } => {
                self.begin_field_line();
                self.out.push_str(name);
            }
            _ => self.column(name, number),
        }
    }

    #[inline]
    fn end_map(&mut self) -> Result<()> {
        self.close_object();
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        let mut text = mem::take(&mut self.out);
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

/// Pushing constants spares the test for a character of several bytes.
#[inline]
fn push_delimiter(out: &mut String, delimiter: Delimiter) {
    match delimiter {
        Delimiter::Comma => out.push(','),
        Delimiter::Tab => out.push('\t'),
        Delimiter::Pipe => out.push('|'),
    }
}

/// `bracket-seg` or `keyed-seg`.
#[inline]
fn push_brackets(out: &mut String, options: &WriteOptions, length: usize, form: Form) {
    out.push('[');
    if options.length_marker {
        out.push('#');
    }
    push_unsigned(out, length as u64);
    if form == Form::Keyed {
        out.push(':');
    }
    if options.delimiter != Delimiter::Comma {
        push_delimiter(out, options.delimiter);
    }
    out.push(']');
}

//! Writes the header of an array or keyed table, such as `[2]{x,y}:`, and corrects it later if need be.

use alloc::string::String;

use super::{Form, Frame, Writer};
use crate::common::number::push_unsigned;
use crate::toon::{Delimiter, WriteOptions};

impl Writer {
    /// Gives the open array its form, and writes a header with the length that was announced.
    #[inline(always)]
    pub(super) fn begin_array_as(&mut self, form: Form) {
        let frame = self.frames.last_mut().expect("a container is open");
        self.top.form = form;
        push_header(&mut self.out, &self.options, frame.declared, form, "");
        frame.body = self.out.len();
    }

    /// Replaces the innermost container's header with one for `length` elements.
    #[inline(never)]
    pub(super) fn rewrite_header(&mut self, length: usize) {
        let (Frame { header, body, .. }, form) = (*self.frame(), self.top.form);
        self.scratch.clear();
        let fields = if form.is_table() { self.table.columns.fields() } else { "" };
        push_header(&mut self.scratch, &self.options, length, form, fields);
        self.out.drain(header..body);
        self.out.insert_str(header, &self.scratch);
        self.frame().body = header + self.scratch.len();
    }
}

/// Appends a header from its brackets to its colon, as in `[2]{x,y}:`. `fields` has its braces, or is empty.
#[inline(always)]
pub fn push_header(
    out: &mut String,
    options: &WriteOptions,
    length: usize,
    form: Form,
    fields: &str,
) {
    const USUAL: [&str; 10] =
        ["[0]:", "[1]:", "[2]:", "[3]:", "[4]:", "[5]:", "[6]:", "[7]:", "[8]:", "[9]:"];
    let is_usual =
        form != Form::Keyed && !options.length_marker && options.delimiter == Delimiter::Comma;
    // The test of `len` tells the compiler that four bytes are copied, so it needs no call to `memcpy`.
    match USUAL.get(length).filter(|header| is_usual && header.len() == 4) {
        Some(header) if fields.is_empty() => return out.push_str(header),
        Some(header) => out.push_str(&header[..3]),
        None => push_any_brackets(out, options, length, form),
    }
    out.push_str(fields);
    out.push(':');
}

/// Appends a header's brackets for any length and options, such as `[12]`, `[#3]` or `[2:|]`.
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

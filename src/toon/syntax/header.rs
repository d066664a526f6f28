//! Headers and their field lists (§6).

use alloc::vec::Vec;

use super::NEEDS_V4_4;
use crate::common::scan::{Span, find_unquoted};
use crate::error::{Error, Result, error};
use crate::toon::{Delimiter, Spec};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Inline,
    List,
    Table,
    Keyed,
}

#[derive(Clone, Copy)]
pub struct Header {
    pub form: Form,
    /// A length too large to represent is `usize::MAX`, which no scope can meet.
    pub declared: usize,
    pub delimiter: Delimiter,
    /// The inline values, or the line from the field list's brace on.
    pub rest: Span,
}

impl Header {
    /// `bracket-seg` or `keyed-seg`, which starts `span`, and the colon or brace after it.
    #[inline]
    pub fn parse(text: &str, span: Span, spec: Spec) -> Result<Self> {
        Self::parse_without_hint(text, span, spec)
            .map_err(|error| with_version_hint(error, text, span, spec))
    }

    #[inline]
    fn parse_without_hint(text: &str, span: Span, spec: Spec) -> Result<Self> {
        let mut cursor = Cursor { text, rest: span.from(span.start + 1) };
        if cursor.eat(b'#') && spec != Spec::V1_1 {
            return Err(malformed("a length cannot start with `#`", span));
        }
        let declared = cursor.length(spec)?;
        let is_keyed = cursor.eat(b':');
        if is_keyed && !spec.has_v4_syntax() {
            let is_closed = matches!(cursor.peek(), Some(b']' | b'|' | b'\t'));
            let complaint = if is_closed {
                "this version has no keyed tables"
            } else {
                "expected `]` after the length"
            };
            return Err(malformed(complaint, span));
        }
        let delimiter = cursor.delimiter();
        cursor.expect(b']', "expected `]` after the length")?;
        let form = match (cursor.peek(), is_keyed) {
            (Some(b'{'), true) => Form::Keyed,
            (Some(b'{'), false) => Form::Table,
            (_, true) => return Err(cursor.error("a keyed table needs a field list")),
            (_, false) => {
                cursor.expect(b':', "expected `:` or `{` right after `]`")?;
                cursor.rest = cursor.rest.trim_start_spaces(text);
                if cursor.rest.is_empty() { Form::List } else { Form::Inline }
            }
        };
        Ok(Self { form, declared, delimiter, rest: cursor.rest })
    }

    pub fn has_fields(self) -> bool {
        matches!(self.form, Form::Table | Form::Keyed)
    }
}

/// Names another version, if that reads the whole header.
#[cold]
fn with_version_hint(error: Error, text: &str, span: Span, spec: Spec) -> Error {
    let reads = |other: Spec| {
        let Ok(header) = Header::parse_without_hint(text, span, other) else { return false };
        // Version 4's field lists take in those of the others, and their errors name no version.
        let mut fields = Fields::new(text, header, Spec::V4_4);
        let is_known = |field: Result<Field>| {
            field.is_ok_and(|field| !field.is_group || other.has_v4_syntax())
        };
        !header.has_fields() || core::iter::from_fn(|| fields.next().transpose()).all(is_known)
    };
    let hints = [
        (Spec::V4_4, NEEDS_V4_4),
        (Spec::V3_0, "only `Spec::V3_0` and `Spec::V1_1` read one"),
        (Spec::V1_1, "this is TOON 1 syntax, which `Spec::V1_1` reads"),
    ];
    let hint = hints.into_iter().find(|&(other, _)| other != spec && reads(other));
    hint.into_iter().fold(error, |error, (_, hint)| error.with_hint(hint))
}

/// One `field-entry`.
pub struct Field {
    pub name: Span,
    /// Whether the entries that follow are its own.
    pub is_group: bool,
    /// How many field lists end after it.
    pub closes: usize,
}

/// Walks a `fields-seg` depth first, without recursion.
pub struct Fields<'a> {
    cursor: Cursor<'a>,
    delimiter: Delimiter,
    spec: Spec,
    /// The offset of the first brace.
    start: usize,
    open: usize,
}

impl<'a> Fields<'a> {
    pub fn new(text: &'a str, header: Header, spec: Spec) -> Self {
        let cursor = Cursor { text, rest: header.rest.from(header.rest.start + 1) };
        Self { cursor, delimiter: header.delimiter, spec, start: header.rest.start, open: 1 }
    }

    /// The entries of a field list that is all of `braces`.
    pub fn in_braces(
        text: &'a str,
        braces: Span,
        delimiter: Delimiter,
        spec: Spec,
    ) -> Result<Vec<Field>> {
        let header = Header { form: Form::Table, declared: 0, delimiter, rest: braces };
        let (mut fields, mut entries) = (Self::new(text, header, spec), Vec::new());
        while fields.open > 0 {
            entries.extend(fields.next()?);
        }
        Ok(entries)
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Field>> {
        if self.open == 0 {
            return self.end().map(|()| None);
        }
        let Cursor { text, rest } = self.cursor;
        let token = rest.until(find_unquoted(text, rest, *b",|\t{}\""));
        let name = token.trim_spaces(text);
        self.cursor.rest.start = token.end;
        if name.is_empty() {
            return Err(self.cursor.error("expected a field name"));
        }
        if self.cursor.peek() == Some(b'{') {
            self.open_group(name.end == token.end)?;
            return Ok(Some(Field { name, is_group: true, closes: 0 }));
        }
        Ok(Some(Field { name, is_group: false, closes: self.close_groups()? }))
    }

    fn open_group(&mut self, touches_name: bool) -> Result<()> {
        if !self.spec.has_v4_syntax() {
            let error = self.cursor.error("this version has no nested field groups");
            let Cursor { text, rest } = self.cursor;
            let bracket = text[..self.start].rfind('[').unwrap_or(self.start);
            return Err(with_version_hint(error, text, rest.from(bracket), self.spec));
        }
        if !touches_name {
            return Err(self.cursor.error("no space may stand between a field name and its `{`"));
        }
        self.cursor.rest.start += 1;
        self.open += 1;
        Ok(())
    }

    /// Takes what follows a leaf: closing braces, then the delimiter if a list is still open.
    #[inline]
    fn close_groups(&mut self) -> Result<usize> {
        let was_open = self.open;
        while self.cursor.eat(b'}') {
            self.open -= 1;
            if self.open == 0 {
                return Ok(was_open);
            }
            self.cursor.rest = self.cursor.rest.trim_start_spaces(self.cursor.text);
        }
        if self.cursor.eat(self.delimiter.byte()) {
            return Ok(was_open - self.open);
        }
        Err(match self.cursor.peek() {
            Some(b',' | b'|' | b'\t') => {
                self.cursor.error("the field list uses another delimiter than its brackets declare")
            }
            _ => self.cursor.error("expected a delimiter or `}` in the field list"),
        })
    }

    fn end(&mut self) -> Result<()> {
        self.cursor.expect(b':', "expected `:` right after the field list")?;
        match self.cursor.rest.trim_start_spaces(self.cursor.text) {
            rest if rest.is_empty() => Ok(()),
            rest => Err(malformed("a table's rows start on the next line", rest)),
        }
    }
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    rest: Span,
}

impl Cursor<'_> {
    #[inline]
    fn peek(&self) -> Option<u8> {
        self.rest.bytes(self.text).first().copied()
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.rest.start += usize::from(is_next);
        is_next
    }

    #[inline]
    fn expect(&mut self, byte: u8, complaint: &str) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.error(complaint)) }
    }

    #[inline]
    fn length(&mut self, spec: Spec) -> Result<usize> {
        match self.rest.bytes(self.text) {
            [b'0', b'0'..=b'9', ..] if spec.has_v4_syntax() => {
                return Err(self.error("a length cannot have a leading zero"));
            }
            [b'0'..=b'9', ..] => {}
            _ => return Err(self.error("expected a length in decimal digits after `[`")),
        }
        let mut length = 0_usize;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            length = length.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
            self.rest.start += 1;
        }
        Ok(length)
    }

    #[inline]
    fn delimiter(&mut self) -> Delimiter {
        if self.eat(b'\t') {
            Delimiter::Tab
        } else if self.eat(b'|') {
            Delimiter::Pipe
        } else {
            Delimiter::Comma
        }
    }

    #[cold]
    fn error(&self, complaint: &str) -> Error {
        malformed(complaint, self.rest)
    }
}

#[cold]
pub fn malformed(complaint: &str, span: Span) -> Error {
    error!(MalformedHeader, "malformed array header: {complaint}").at(span)
}

//! Parses headers and their field lists (§6).
//!
//! In `users[2]{id,pos{x,y}}:`, [`Header::parse`] reads `[2]`, and [`Fields`] then gives `id`, `pos`, `x`
//! and `y`.

use alloc::vec::Vec;

use super::NEEDS_V4_4;
use crate::common::scan::{Span, find_unquoted};
use crate::error::{Error, Result, error};
use crate::toon::{Delimiter, Spec};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// `[2]: a,b`
    Inline,
    /// `[2]:`, with `- ` items below.
    List,
    /// `[2]{x,y}:`, with rows below.
    Table,
    /// `[2:]{x,y}:`, with rows such as `from: 1,2` below. It stands for an object.
    Keyed,
}

#[derive(Clone, Copy)]
pub struct Header {
    pub form: Form,
    /// The length in the brackets. One that is too large to represent becomes `usize::MAX`, which no real
    /// count equals.
    pub declared: usize,
    pub delimiter: Delimiter,
    /// The inline values, or the line from the field list's brace on.
    pub rest: Span,
}

impl Header {
    /// Parses the `bracket-seg` or `keyed-seg` at the start of `span`, and finds the form from what
    /// follows it. A field list is left for [`Fields`].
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

/// Adds a hint to `error` that names another version, if there is one that reads the whole header.
#[cold]
fn with_version_hint(error: Error, text: &str, span: Span, spec: Spec) -> Error {
    let reads = |other: Spec| {
        let Ok(header) = Header::parse_without_hint(text, span, other) else { return false };
        // Version 4 reads every field list that the others do. Its errors also ask for no version hint,
        // so this function does not call itself.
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
    /// Whether it opens a nested field group, like `pos` in `pos{x,y}`. The entries that follow are
    /// inside it.
    pub is_group: bool,
    /// How many closing braces follow it: 2 for `y` in `{id,pos{x,y}}`.
    pub closes: usize,
}

/// Walks a `fields-seg` depth first, without recursion.
pub struct Fields<'a> {
    cursor: Cursor<'a>,
    delimiter: Delimiter,
    spec: Spec,
    /// The offset of the first brace.
    start: usize,
    /// How many braces are open.
    open: usize,
}

impl<'a> Fields<'a> {
    pub fn new(text: &'a str, header: Header, spec: Spec) -> Self {
        let cursor = Cursor { text, rest: header.rest.from(header.rest.start + 1) };
        Self { cursor, delimiter: header.delimiter, spec, start: header.rest.start, open: 1 }
    }

    /// All entries of the field list `braces`, such as `{x,y}`. No colon needs to follow it.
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

    /// The next entry. After the last one, checks that only a colon follows, and returns `None`.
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

    /// Takes the `{` of a nested field group. `touches_name` says that no space stands before it.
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

    /// Takes what follows a field that is not a group: closing braces, then the delimiter if a list is still
    /// open. Returns the number of braces.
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

/// The part of a header's line that is still to be parsed.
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

    /// Takes `byte` if it comes next, and says whether it did.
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

//! Adds an object's fields to the outline.
//!
//! It takes lines such as `name: Kim` and `tags[2]: a,b`. For a `key:` with no value, it decides from
//! the lines below whether the value is an object, a list or empty.

use super::layout::PlacedLine;
use super::{ArrayForm, Builder, Name, ObjectForm, Value};
use crate::common::scan::{Span, unterminated};
use crate::error::{Error, Result, error};
use crate::toon::reply::account::Repair;
use crate::toon::reply::errors;
use crate::toon::reply::lines::{Field, Header, Kind, Look, is_block_sign};
use crate::toon::reply::tokens::{in_brackets, is_comment};
use crate::toon::syntax::header::{Header as StrictHeader, malformed};
use crate::toon::syntax::line::{Class, classify, has_open_quote};

impl<'a, 'de> Builder<'a, 'de> {
    /// Adds the fields in `column`. `parent` is the column of the key or hyphen above them.
    pub(super) fn fields(&mut self, parent: Option<usize>, column: usize) -> Result<()> {
        let step = self.layout.step;
        while let Some(line) = self.peek() {
            if parent.is_some_and(|parent| line.column < column.min(parent + step)) {
                break;
            }
            if line.column >= column + step {
                return Err(self.too_deep(line, column));
            }
            self.check_column(line, column);
            self.field_line(line)?;
        }
        Ok(())
    }

    /// Takes the next line, which is `line`, as a field.
    pub(super) fn field_line(&mut self, line: PlacedLine<'a>) -> Result<()> {
        if line.is_item || !is_entry(&line) || self.text(line.body).starts_with('{') {
            return Err(self.no_field(line));
        }
        let follows_string =
            || self.previous.is_some_and(|above| errors::open_string(self.table, &above).is_some());
        if line.look == Look::Prose && !line.is_regular_entry() && follows_string() {
            self.note(Repair::OddKey, line.field().map_or(line.content, |field| field.key));
        }
        self.outline.has_tight_field |= line.field().is_some_and(|field| field.touches_colon);
        self.take();
        self.entry(line, line.column)
    }

    /// The error for a line that stands among fields but is not one.
    #[cold]
    fn no_field(&self, line: PlacedLine) -> Error {
        if let Some(error) = self.misplaced(line) {
            return error;
        }
        let error = if self.text(line.content).starts_with('{') {
            errors::json()
        } else if line.is_item {
            error!(Syntax, "a list item stands among fields")
                .with_hint("list items stand indented under a header such as `key[2]:`")
        } else if has_open_quote(self.reply, line.content) {
            unterminated(self.text(line.content))
        } else {
            error!(MissingColon, "missing colon after key")
                .with_hint("write each field as `key: value`, and no other text between them")
        };
        error.at(line.content)
    }

    /// The grammar's own error for a header that is beyond repair.
    #[cold]
    pub(super) fn bad_header(&self, body: Span) -> Error {
        let strict = match classify(self.reply, body, self.table.spec) {
            Class::Header { bracket } => {
                StrictHeader::parse(self.reply, body.from(bracket), self.table.spec).err()
            }
            _ => None,
        };
        strict.unwrap_or_else(|| {
            malformed("expected a field list and a colon, as in `key[2]{a,b}:`", body)
        })
    }

    /// Adds the field or header in a line that has been taken, with the lines that belong to its value.
    /// Its key counts as standing in `column`.
    pub(super) fn entry(&mut self, line: PlacedLine<'a>, column: usize) -> Result<()> {
        match (line.field(), self.table.header(&line)) {
            (Some(field), _) => {
                let gap = Span::new(field.key.end, field.value.start);
                if !self.text(gap).is_ascii() {
                    self.note(Repair::InvisibleBeforeSyntax, gap);
                }
                let name = Name::Key(self.key(field.key)?);
                self.field_value(name, line, field, column)
            }
            (_, Some(header)) if header.key.is_empty() => {
                Err(malformed("among fields, a header needs a key, as in `key[2]:`", header.span))
            }
            (_, Some(header)) => {
                let name = Name::Key(self.key(header.key)?);
                if self.starts_indexes(header, column) {
                    self.indexed(name, header, column)
                } else {
                    self.array(name, header, column)
                }
            }
            _ => Err(self.bad_header(line.body)),
        }
    }

    /// Adds the value of `field`, which may continue on the lines below, as a block string or array
    /// does.
    fn field_value(
        &mut self,
        name: Name,
        line: PlacedLine,
        field: Field,
        column: usize,
    ) -> Result<()> {
        let (text, below) = (self.text(field.value), self.peek_below(column));
        if text.is_empty() {
            return self.below_key(name, line.body, field.key, column);
        }
        if is_comment(text) && below.is_some() {
            self.note_comment(field.value);
            return self.below_key(name, line.body, field.key, column);
        }
        if is_block_sign(text) && self.block_string(name, field.value, column) {
            return Ok(());
        }
        let is_array = |header: &Header| {
            header.key.is_empty()
                && (header.columns.is_some() || header.values.is_empty() && below.is_some())
        };
        match self.table.header_after_key(&line).filter(is_array) {
            Some(header) => self.array(name, Header { is_valid: false, ..header }, column),
            None if text == "[" && (below.is_some() || self.is_at_growing_end()) => {
                self.container(name, line.body, Value::Array(ArrayForm::Plain), |builder| {
                    builder.json_items().map(drop)
                })
            }
            None if text.trim_start_matches(['[', ' ']) == "{" && below.is_some() => {
                Err(errors::json().at(field.value))
            }
            None => self.scalar(name, field.value),
        }
    }

    /// The header in `line`, if it has no key and no hyphen. A model may put `[2]{a,b}:` on the line
    /// below its key, so the header is marked as not valid.
    pub(super) fn keyless_header(&self, line: &PlacedLine) -> Option<Header> {
        let header =
            self.table.header(line).filter(|header| header.key.is_empty() && !line.is_item)?;
        Some(Header { is_valid: false, ..header })
    }

    /// Adds whatever belongs to a key in `column` that has nothing after its colon.
    pub(super) fn below_key(
        &mut self,
        name: Name,
        opener: Span,
        key: Span,
        column: usize,
    ) -> Result<()> {
        let next = self.peek().filter(|line| self.is_inside_item(line));
        if let Some(error) = next.and_then(|_| self.other_syntax(self.text(key))) {
            return Err(error);
        }
        if next.is_some_and(|next| next.is_item) {
            return self.list_without_header(name, opener, column);
        }
        let next = next.filter(|next| next.column >= column);
        if let Some((line, header)) =
            next.and_then(|line| Some((line, self.keyless_header(&line)?)))
        {
            self.take();
            // Its rows may be indented further, or stand right below it.
            let is_deeper = self.peek_below(line.column).is_some();
            return self.array(name, header, if is_deeper { line.column } else { column });
        }
        let Some(first) = self.peek_below(column) else {
            return self.container(name, opener, Value::Object(ObjectForm::EmptyKey), |_| Ok(()));
        };
        if in_brackets(self.text(first.content)).is_some() {
            self.note(Repair::Brackets, first.content);
            self.take();
            self.token(name, first.content);
            Ok(())
        } else if is_entry(&first) {
            self.check_first_column(first, column);
            self.container(name, opener, Value::Object(ObjectForm::Fields), |builder| {
                builder.fields(Some(column), first.column)
            })
        } else {
            self.note(Repair::UnclearItems, first.content);
            self.container(name, opener, Value::Array(ArrayForm::TextBelowKey), |builder| {
                builder.unmarked_items(column, None).map(drop)
            })
        }
    }
}

/// Whether a line's body is meant as a field or a header.
pub fn is_entry(line: &PlacedLine) -> bool {
    matches!(line.kind, Kind::Field(_) | Kind::Header(_) | Kind::BadHeader)
}

//! Reads objects one key at a time, from fields (§8) or from the rows of a keyed table (§9.5).
//!
//! ```text
//! home:          points[2:]{x,y}:
//!   x: 1           from: 1,2
//!   y: 2           to: 3,4
//! ```

use super::scope::{Line, Scope};
use super::source::lend;
use super::table::Record;
use super::{Node, Parser, Source};
use crate::common::de::{EntryKeys, EntrySyntax, FieldNames, Key, Text, is_json_object, stray_key};
use crate::common::key::duplicate_key;
use crate::common::scan::{Span, unterminated};
use crate::error::{Error, Result, error};
use crate::toon::syntax::faults::COMMENT_SIGN;
use crate::toon::syntax::header::{Header, malformed};
use crate::toon::syntax::line::{Class, first_colon, has_open_quote};
use crate::toon::syntax::quoting::is_bare_key;
use crate::toon::syntax::{NEEDS_V4_4, token};

/// The parser's place in an open object.
pub enum Object {
    Empty,
    /// `key: value` lines.
    Fields(Lines),
    /// The rows of a keyed table.
    EntryRows(Lines),
    /// One row of a table, or a nested field group in it. Its keys are the header's columns.
    Record(Record),
}

/// The state of an object that has one line for each key.
pub struct Lines {
    pub(super) scope: Scope,
    /// The keys that the object has had so far.
    pub(super) keys: EntryKeys,
    /// The offsets of the current key's token.
    pub(super) token: Span,
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    #[inline]
    pub(super) fn open_object(&mut self, fields: FieldNames) -> Result<Object> {
        self.remember_opening_line();
        Ok(match self.node {
            Node::Record { column } => self.open_record(column),
            Node::Object { depth, is_started } => self.open_fields(depth, is_started, fields),
            Node::Headed { header, depth, is_on_hyphen } => {
                self.read_columns(header)?;
                self.check_expansion(header, depth)?;
                let scope = Scope::of_header(depth, is_on_hyphen, header.declared, self.offset);
                Object::EntryRows(self.lines(scope, fields))
            }
            _ => Object::Empty,
        })
    }

    #[inline(always)]
    pub(super) fn open_record(&self, column: usize) -> Object {
        Object::Record(self.table.record(column, self.offset))
    }

    #[inline(always)]
    pub(super) fn open_fields(&self, depth: usize, is_started: bool, fields: FieldNames) -> Object {
        Object::Fields(self.lines(Scope::of_object(depth, is_started), fields))
    }

    /// The state for an object that starts here. `fields` are the names that the target type expects.
    #[inline(always)]
    fn lines(&self, scope: Scope, fields: FieldNames) -> Lines {
        // The objects under one key tend to have the same keys, so the depth and the length of that key
        // choose which keys to expect. A list item or the root has no key of its own.
        let key_len = if scope.is_started { 0 } else { self.key.end.wrapping_sub(self.key.start) };
        let hint = (scope.depth << 8).wrapping_add(key_len);
        Lines { scope, keys: EntryKeys::open(&self.keys, fields, hint), token: Span::default() }
    }

    /// Moves to the next key and its value. Returns `false` at the object's end.
    #[inline]
    pub(super) fn advance_object(&mut self, object: &mut Object) -> Result<bool> {
        match object {
            Object::Record(record) => Ok(self.next_column(record)),
            Object::Fields(lines) => self.next_field(lines),
            Object::EntryRows(lines) => self.next_entry_row(lines),
            Object::Empty => Ok(false),
        }
    }

    #[inline]
    pub(super) fn current_key(&self, object: &Object) -> Key<'de, '_> {
        let (text, offset) = match object {
            Object::Record(record) => self.table.current_column(record),
            Object::Fields(lines) | Object::EntryRows(lines) => {
                (lines.keys.current(&self.keys), lines.token.start)
            }
            Object::Empty => (Text::Borrowed(""), self.offset),
        };
        Key::text(text, offset)
    }

    #[inline]
    fn next_field(&mut self, lines: &mut Lines) -> Result<bool> {
        let Some(line) = self.next_line(&mut lines.scope)? else {
            lines.keys.close(&mut self.keys);
            return Ok(false);
        };
        self.claim(&mut lines.scope)?;
        let (text, content) = (self.source.text(), line.content);
        let key = match self.classify(content) {
            Class::KeyValue { colon } => {
                let key = content.until(colon).trim_end_spaces(text);
                match content.from(colon + 1).trim_start_spaces(text) {
                    value if value.is_empty() => {
                        let node = Node::Object { depth: line.depth + 1, is_started: false };
                        self.found(node, content.start);
                    }
                    value => self.found_token(value),
                }
                key
            }
            Class::Header { bracket } => self.found_header(line, bracket)?,
            Class::Scalar => return Err(self.missing_colon(content).at(content)),
        };
        self.add_key(lines, key)
    }

    /// Makes the array or keyed table on a line such as `tags[2]: a,b` the next value, and returns the
    /// key.
    #[inline]
    fn found_header(&mut self, line: Line, bracket: usize) -> Result<Span> {
        let (text, key) = (self.source.text(), line.content.until(bracket));
        match key.bytes(text) {
            [] => return Err(malformed("an array inside an object needs a key", line.content)),
            [.., b' ' | b'\t'] => return Err(malformed("no space may stand before `[`", key)),
            _ => {}
        }
        let header = Header::parse(text, line.content.from(bracket), self.options.spec);
        let header = header.map_err(|error| error.in_key(key.of(text).trim_matches('"')))?;
        let Line { is_on_hyphen, depth, .. } = line;
        let depth = depth + usize::from(!(is_on_hyphen && self.options.spec.shares_item_depth()));
        self.found(Node::Headed { header, depth, is_on_hyphen }, key.start);
        Ok(key)
    }

    fn next_entry_row(&mut self, lines: &mut Lines) -> Result<bool> {
        let Some(Line { content, .. }) = self.next_line(&mut lines.scope)? else {
            lines.keys.close(&mut self.keys);
            return self.close_lines(&lines.scope, "row").map(|()| false);
        };
        self.claim(&mut lines.scope)?;
        let text = self.source.text();
        let Some(colon) = first_colon(text, content) else {
            return Err(self.missing_colon(content).at(content));
        };
        let key = content.until(colon).trim_end_spaces(text);
        let row = content.from(colon + 1).trim_start_spaces(text);
        self.split_row(row)?;
        self.found_row(content, row)?;
        self.add_key(lines, key)
    }

    /// Makes `token` the object's current key, and checks that it is not a duplicate (§14.3). The result is
    /// never `Ok(false)`, so the caller can return it as "there is another key".
    fn add_key(&mut self, lines: &mut Lines, token: Span) -> Result<bool> {
        let content =
            token::content(self.source.text(), token, self.options.spec, &mut self.scratch)?;
        self.key = Span::new(self.source.base() + token.start, self.source.base() + token.end);
        lines.token = self.key;
        let key = lend(&self.source, &self.scratch, content);
        if !lines.keys.add(&mut self.keys, key) {
            self.tolerate(|parser| {
                duplicate_key(lines.keys.current(&parser.keys).as_str()).at(token)
            })?;
        }
        Ok(true)
    }

    /// [`stray_key_error`](Self::stray_key_error) for the current key, unless that key is quoted.
    pub(super) fn stray_bare_key(&self, object: &Object, fields: FieldNames) -> Option<Error> {
        let key = self.current_key(object);
        let is_quoted = match object {
            Object::Fields(lines) | Object::EntryRows(lines) => {
                lines.token.len() != key.text.as_str().len()
            }
            Object::Record(record) => self.table.is_quoted(record),
            Object::Empty => true,
        };
        (!is_quoted).then(|| self.stray_key_error(key, fields))?
    }

    /// The error for an unquoted key that seems meant as one of `fields` but has stray syntax in it, such
    /// as JSON's braces or `=`. A writer quotes every key that is not a plain word, so only an unquoted
    /// one can be such a slip.
    pub(super) fn stray_key_error(
        &self,
        Key { text, offset, .. }: Key,
        fields: FieldNames,
    ) -> Option<Error> {
        let key = text.as_str();
        if is_bare_key(key) {
            return None;
        }
        let line = || {
            let start = offset.checked_sub(self.source.base())?;
            self.source.text().get(start..)?.lines().next().filter(|_| is_json_object(key))
        };
        let syntax = EntrySyntax { format: "TOON", separator: ": " };
        let error = stray_key(key, line().unwrap_or(key), fields, syntax)?;
        Some(self.source.point_at_line(error, offset))
    }

    /// The error for a line in an object that has no colon, with a hint at the likely cause.
    #[cold]
    pub(super) fn missing_colon(&self, content: Span) -> Error {
        if has_open_quote(self.source.text(), content) {
            return unterminated(content.of(self.source.text()));
        }
        let error = error!(MissingColon, "missing colon after key");
        match content.bytes(self.source.text()) {
            [b'#', ..] if !self.options.spec.has_v4_syntax() => error.with_hint(NEEDS_V4_4),
            [b'/', b'/' | b'*', ..] => error.with_hint(COMMENT_SIGN),
            b"---" | b"..." => error.with_hint("TOON has no document markers, as YAML does: remove this line"),
            [b'-', b' ', ..] => {
                error.with_hint("list items need a header such as `key[2]:` above them")
            }
            [b'`', b'`', b'`', ..] => error.with_hint("remove the code fence, or use `from_reply`"),
            [b'{' | b'}', ..] => {
                error.with_hint("this is JSON, not TOON: write one `key: value` a line")
            }
            line if line.contains(&b'=') => {
                error.with_hint("write `key: value`, with a colon in place of `=`")
            }
            // A value alone, below a key.
            _ if self.source.text()[..content.start].ends_with(' ') => error.with_hint(
                "write a field as `key: value`, and a list as `key[2]:` with a hyphen before each item"),
            _ => error,
        }
    }
}

//! Reads TOON. It takes lines from a [`Source`], and gives keys and values one at a time as a [`Reader`].
//!
//! [`Parser`] is the grammar, and the rest are layers on top of it:
//!
//! - [`Merging`] reads an object ahead where a later key can change an earlier one.
//! - [`Walker`] goes through a document step by step, for streams and validation.
//! - [`audit()`] goes on after faults, to find them all.
//! - [`TextParser`] tries fast paths before the general parser, for `from_str`.
//!
//! A *scope* is the lines of one array or object. The parser first *peeks* at a line, and then the
//! innermost scope that has the line's depth *claims* it.

mod array;
mod audit;
mod fast;
mod merge;
mod object;
mod scalar;
mod scope;
mod source;
mod spans;
mod table;
mod text;
mod walk;

use alloc::string::String;

pub use self::array::Array;
pub use self::audit::{Finding, audit};
pub use self::merge::{Entries, Merging};
use self::object::Object;
pub use self::scalar::number_token;
use self::scope::{Line, Slot};
pub use self::source::{Source, Whole};
use self::table::Table;
pub use self::text::TextParser;
pub use self::walk::{Step, Walker};
use super::ReadOptions;
use super::options::check_indent;
use super::syntax::header::{Form, Header};
use super::syntax::line::{Class, classify};
use crate::common::de::{Details, FieldNames, Key, Progress, ReadShapes, Reader, Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::error::{Error, Result, error};

/// A pull parser for TOON's grammar, over the lines of `S`.
pub struct Parser<'de, S> {
    pub source: S,
    options: ReadOptions,
    progress: Progress,
    /// The next value.
    node: Node,
    /// Where the next value starts in the document.
    offset: usize,
    /// A line that has been read but not yet claimed by a scope.
    peeked: Option<Line>,
    /// The offset of the first blank line since the last claimed one.
    blank: Option<usize>,
    /// How many open arrays and keyed tables have had their first line. While there is one, a blank line
    /// is a fault (§12, header span).
    started_arrays: usize,
    /// The sequences of keys seen so far, which predict the next key and find duplicates.
    keys: ReadShapes<'de>,
    /// The document offsets of the last key of a field or of a keyed table's row. Column names do not
    /// count.
    key: Span,
    /// The columns and current row of the last table. Tables do not nest, so one is enough.
    table: Table<'de>,
    /// Holds a token whose escapes have been resolved.
    scratch: String,
}

/// A value that has been found but not yet read.
#[derive(Clone, Copy)]
enum Node {
    Scalar(Span),
    EmptyArray,
    EmptyObject,
    /// An object whose fields are at `depth`. `is_started` is set for the root and for a list item, whose
    /// first field fixes that depth. Below `key:` it is not, since the first field is yet to be seen.
    Object {
        depth: usize,
        is_started: bool,
    },
    /// An array or keyed table, whose lines are at `depth`. `is_on_hyphen` says that the header is the
    /// first field of a list item, as in `- tags[2]:`.
    Headed {
        header: Header,
        depth: usize,
        is_on_hyphen: bool,
    },
    /// A row of the current table, or a nested field group in it. `column` is the index of that group,
    /// and column 0 stands for the whole row.
    Record {
        column: usize,
    },
}

impl Node {
    #[inline]
    fn is_array(&self) -> bool {
        match self {
            Self::Headed { header, .. } => header.form != Form::Keyed,
            other => matches!(other, Self::EmptyArray),
        }
    }
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    #[inline(always)]
    fn new(source: S, options: ReadOptions) -> Self {
        Self {
            progress: Progress::new(options.max_depth),
            source,
            options,
            node: Node::EmptyObject,
            offset: 0,
            peeked: None,
            blank: None,
            started_arrays: 0,
            keys: ReadShapes::new(),
            key: Span::default(),
            table: Table::default(),
            scratch: String::new(),
        }
    }

    #[inline]
    fn classify(&self, content: Span) -> Class {
        classify(self.source.text(), content, self.options.spec)
    }

    /// Makes `node` the next value. It begins at `start` in the source's text.
    #[inline]
    fn found(&mut self, node: Node, start: usize) {
        self.node = node;
        self.offset = self.source.base() + start;
    }

    /// Makes the token after a key or hyphen the next value. In that place, `[]` is an empty array.
    #[inline]
    fn found_token(&mut self, token: Span) {
        let is_empty_array =
            token.bytes(self.source.text()) == b"[]" && self.options.spec.has_v4_syntax();
        self.found(
            if is_empty_array { Node::EmptyArray } else { Node::Scalar(token) },
            token.start,
        );
    }

    /// Handles a fault that non-strict mode recovers from (§14.4). Strict mode returns it as an error,
    /// non-strict mode ignores it, and an audit records it and goes on.
    #[cold]
    fn tolerate(&mut self, fault: impl FnOnce(&Self) -> Error) -> Result<()> {
        if !self.options.strict && !S::IS_AUDITED {
            return Ok(());
        }
        let fault = fault(self);
        self.source.note_fault(fault)
    }

    /// Root form discovery (§5), for a first line that has no colon. That line is `[]`, or a scalar if no
    /// other line follows, or else a field that lacks its colon.
    fn root_token(&mut self, line: Line) -> Result<()> {
        self.peeked = None;
        self.found_token(line.content);
        if matches!(self.node, Node::EmptyArray) {
            return Ok(());
        }
        let error = self.missing_colon(line.content);
        if self.peek()?.is_none() {
            self.source.recall(Slot::ROOT);
            return Ok(());
        }
        self.node = Node::Object { depth: 0, is_started: true };
        Err(self.source.point_at_line(error, self.offset))
    }
}

impl<'de, S: Source<'de>> Reader<'de> for Parser<'de, S> {
    type Seq = Array;
    type Map = Object;

    fn start(&mut self) -> Result<()> {
        check_indent(self.options.indent)?;
        if self.options.expand_paths && !S::IS_WHOLE {
            return Err(error!(InvalidOption, "`expand_paths` looks ahead, which a stream cannot"));
        }
        let Some(line) = self.peek()? else { return Ok(()) };
        self.source.remember(Slot::ROOT);
        self.found(Node::Object { depth: 0, is_started: true }, line.content.start);
        match self.classify(line.content) {
            Class::Scalar if line.depth == 0 => self.root_token(line),
            Class::Header { bracket } if line.depth == 0 && bracket == line.content.start => {
                self.peeked = None;
                let header = Header::parse(self.source.text(), line.content, self.options.spec)?;
                self.node = Node::Headed { header, depth: 1, is_on_hyphen: false };
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn finish(&mut self) -> Result<()> {
        match self.peek()? {
            None => Ok(()),
            Some(line) if line.depth > 0 => Err(self.over_indented(line, 0)),
            Some(line) => Err(error!(TrailingContent, "unexpected line after the root value")
                .with_hint("an array without a key must be the whole document")
                .at(line.content)),
        }
    }

    #[inline]
    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        match self.node {
            Node::Scalar(token) => self.scalar(token, want),
            node => Ok(if node.is_array() { Token::Seq } else { Token::Map }),
        }
    }

    #[inline]
    fn take_null(&mut self) -> bool {
        matches!(self.node, Node::Scalar(token) if token.bytes(self.source.text()) == b"null")
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Array> {
        self.open_array()
    }

    #[inline]
    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        self.advance_array(array)
    }

    #[inline]
    fn seq_len(&self, array: &Array) -> Option<usize> {
        // Reserving this much for a false length is harmless, since strict mode then fails.
        const MAX_TRUSTED: usize = 256;
        array.declared().filter(|&declared| self.options.strict && declared <= MAX_TRUSTED)
    }

    #[inline]
    fn open_map(&mut self, fields: FieldNames) -> Result<Object> {
        self.open_object(fields)
    }

    #[inline]
    fn next_key(&mut self, object: &mut Object) -> Result<bool> {
        self.advance_object(object)
    }

    #[inline]
    fn key(&mut self, object: &Object) -> Key<'de, '_> {
        self.current_key(object)
    }

    #[inline]
    fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    fn progress(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn take_details(&mut self) -> Option<Details<'de>> {
        let Node::Scalar(token) = self.node else { return None };
        Numeral::parse_json(token.of(self.source.text()))?;
        Details::of_number(self.source.lend(token))
    }

    fn value_span(&self) -> Span {
        self.span_of_value()
    }

    fn key_span(&self, offset: usize, length: usize) -> Span {
        self.span_of_key(offset, length)
    }

    fn stray_key(&self, object: &Object, fields: FieldNames) -> Option<Error> {
        self.stray_bare_key(object, fields)
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        let base = self.source.base();
        if let Node::Scalar(token) = self.node {
            if offset == self.offset && offset == base + token.start {
                return error.at(token);
            }
        }
        if offset == self.key.start && offset >= base && self.peeked.is_none() {
            return error.at(Span::new(offset - base, self.key.end - base));
        }
        self.source.point_at_line(error, offset)
    }

    fn mismatch_hint(&self, want: Want) -> Option<&'static str> {
        self.scalar_hint(want)
    }

    fn locate(&self, error: Error) -> Error {
        self.source.locate(error)
    }
}

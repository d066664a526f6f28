//! Reads arrays one element at a time, in inline (§9.1), tabular (§9.3) and list form (§9.4, §10).
//!
//! ```text
//! tags[2]: a,b      points[2]{x,y}:      mixed[2]:
//!                     1,2                  - 1
//!                     3,4                  - x: 2
//! ```

use super::scope::{Line, Scope};
use super::{Node, Parser, Source};
use crate::common::scan::Span;
use crate::error::{Result, error};
use crate::toon::syntax::faults::expected_row;
use crate::toon::syntax::header::{Form, Header, malformed};
use crate::toon::syntax::line::{Cells, Class, is_row, list_item};

/// The parser's place in an open array.
pub struct Array {
    pub(super) form: Form,
    pub(super) scope: Scope,
    /// The values of an inline array that are still to come.
    pub(super) values: Cells,
}

impl Array {
    /// The length in the header. The empty array `[]` has no header.
    pub fn declared(&self) -> Option<usize> {
        self.scope.declared
    }
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    #[inline(always)]
    pub(super) fn open_array(&mut self) -> Result<Array> {
        self.remember_opening_line();
        let Node::Headed { header, depth, is_on_hyphen } = self.node else {
            let values = Cells::new(Span::default(), b',');
            return Ok(Array { form: Form::Inline, scope: Scope::default(), values });
        };
        if header.form == Form::Table {
            self.read_columns(header)?;
            self.check_expansion(header, depth)?;
        }
        Ok(Array {
            form: header.form,
            scope: Scope::of_header(depth, is_on_hyphen, header.declared, self.offset),
            values: Cells::new(header.rest, header.delimiter.byte()),
        })
    }

    /// Moves to the next element. At the array's end, checks its length and returns `false`.
    #[inline]
    pub(super) fn advance_array(&mut self, array: &mut Array) -> Result<bool> {
        match array.form {
            Form::Inline => self.next_value(array),
            Form::List => self.next_item(&mut array.scope),
            Form::Table | Form::Keyed => self.next_row(&mut array.scope),
        }
    }

    #[inline]
    fn next_value(&mut self, array: &mut Array) -> Result<bool> {
        let Some(token) = array.values.next(self.source.text()) else {
            return self.check_count(&array.scope, "value").map(|()| false);
        };
        array.scope.count += 1;
        self.found(Node::Scalar(token), token.start);
        Ok(true)
    }

    /// Whether the fields of the surrounding list item stand at the depth of this scope's lines. That is
    /// version 1's layout for a header on a hyphen line, where a line that is not an element ends the array.
    #[inline]
    pub(super) fn shares_depth(&self, scope: &Scope) -> bool {
        scope.is_on_hyphen && self.options.spec.shares_item_depth()
    }

    fn next_row(&mut self, scope: &mut Scope) -> Result<bool> {
        let Some(Line { content, .. }) = self.next_line(scope)? else {
            return self.close_lines(scope, "row").map(|()| false);
        };
        let (text, delimiter) = (self.source.text(), self.table.delimiter.byte());
        let is_row = is_row(text, content, delimiter);
        // The header of a sibling field, such as `b[2]{x,y}:`, has a delimiter before its colon like a
        // row. It differs in having no delimiter before its bracket.
        let is_header = || match self.classify(content) {
            Class::Header { bracket } => {
                Cells::new(content.until(bracket), delimiter).count(text) == 1
            }
            _ => false,
        };
        if self.shares_depth(scope) && (!is_row || is_header()) {
            return self.close_lines(scope, "row").map(|()| false);
        }
        if !is_row {
            return Err(expected_row().at(content));
        }
        self.claim(scope)?;
        self.split_row(content)?;
        self.found_row(content, content).map(|()| true)
    }

    fn next_item(&mut self, scope: &mut Scope) -> Result<bool> {
        if let Some(line) = self.next_line(scope)? {
            if let Some(item) = list_item(self.source.text(), line.content) {
                self.claim(scope)?;
                return self.found_item(line, item).map(|()| true);
            }
            if !self.shares_depth(scope) {
                let error = error!(Syntax, "expected a list item that starts with `- `");
                return Err(error.at(line.content));
            }
        }
        self.close_lines(scope, "item").map(|()| false)
    }

    /// Makes `item`, which is the text after the hyphen of `line`, the next value.
    #[inline]
    pub(super) fn found_item(&mut self, line: Line, item: Span) -> Result<()> {
        let depth = line.depth + 1;
        match self.classify(item) {
            Class::Scalar if item.is_empty() => self.found(Node::EmptyObject, line.content.start),
            Class::Scalar => self.found_token(item),
            Class::Header { bracket } if bracket == item.start => {
                let header = Header::parse(self.source.text(), item, self.options.spec)?;
                if header.has_fields() && self.options.spec.has_v4_syntax() {
                    return Err(malformed("a table inside an array needs a key", item));
                }
                self.found(Node::Headed { header, depth, is_on_hyphen: false }, item.start);
            }
            Class::Header { .. } | Class::KeyValue { .. } => {
                // The object reads its first field from the rest of this line.
                self.peeked = Some(Line { content: item, depth, is_on_hyphen: true });
                self.found(Node::Object { depth, is_started: true }, item.start);
            }
        }
        Ok(())
    }
}

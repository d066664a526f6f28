//! Finds the range of the document that the current key or value covers, for a target type that asks for it.

use super::{Node, Parser, Source};
use crate::common::scan::{Span, closing_quote, line_end, skip_run};
use crate::toon::syntax::line::Class;

impl<'de, S: Source<'de>> Parser<'de, S> {
    /// The span of the key at `offset`, with its quotes if it has any. `length` is the length of a bare
    /// key.
    pub(super) fn span_of_key(&self, offset: usize, length: usize) -> Span {
        let (text, base) = (self.source.text(), self.source.base());
        let start =
            offset.checked_sub(base).filter(|&start| text.as_bytes().get(start) == Some(&b'"'));
        let close = start.and_then(|start| closing_quote(text, Span::new(start + 1, text.len())));
        Span::new(offset, close.map_or(offset + length, |close| base + close + 1))
    }

    /// The span of the next value. A container's span starts at its key or header and covers all of its
    /// lines. A stream has only one line in memory, so there the span ends with that line.
    pub(super) fn span_of_value(&self) -> Span {
        let (text, base) = (self.source.text(), self.source.base());
        let start = self.offset.saturating_sub(base).min(text.len());
        let span = match self.node {
            Node::Scalar(token) => token,
            Node::Object { depth: 0, .. } if S::IS_WHOLE => {
                Span::new(start, text.trim_end().len().max(start))
            }
            Node::Object { is_started, .. } if S::IS_WHOLE => {
                self.with_lines_below(start, is_started)
            }
            Node::Headed { .. } if S::IS_WHOLE => {
                let class = self.classify(Span::rest_of_line(text, start));
                self.with_lines_below(
                    start,
                    matches!(class, Class::Header { bracket } if bracket == start),
                )
            }
            _ => Span::rest_of_line(text, start),
        };
        Span::new(base + span.start, base + span.end)
    }

    /// The span from `start` to the end of the last line that is nested under it.
    ///
    /// In `- a:`, the lines of the whole item (`is_item`) are those deeper than the hyphen. The lines of
    /// the field `a` are those deeper than the item's other fields.
    fn with_lines_below(&self, start: usize, is_item: bool) -> Span {
        let text = self.source.text();
        let line = text[..start].rfind('\n').map_or(0, |feed| feed + 1);
        let column = skip_run(text, line, b' ') - line;
        let is_field_on_hyphen = !is_item
            && text[line + column..].starts_with("- ")
            && !self.options.spec.shares_item_depth();
        let column = column + if is_field_on_hyphen { self.options.indent } else { 0 };
        let (mut span, mut at) = (Span::rest_of_line(text, start), line_end(text, start) + 1);
        while at < text.len() {
            let content = Span::rest_of_line(text, skip_run(text, at, b' '));
            let is_blank_or_comment = matches!(content.bytes(text), [] | [b'#', ..]);
            if !is_blank_or_comment {
                if content.start - at <= column {
                    break;
                }
                span.end = content.end;
            }
            at = line_end(text, at) + 1;
        }
        span
    }
}

//! Fast paths to the next element of an array: a value in `[2]: a,b`, an item such as `- id: 1`, or a
//! row.

use super::header;
use crate::common::de::Fast;
use crate::common::scan::{Block, Blocks, Span, byte_at};
use crate::toon::de::scope::{Line, Scope};
use crate::toon::de::{Array, Node, Parser, Whole};
use crate::toon::syntax::header::Form;

impl<'de> Parser<'de, Whole<'de>> {
    /// Moves to the next item of a list or row of a table, or closes the array if it has its declared
    /// length.
    #[inline(always)]
    pub(in crate::toon::de) fn try_element(&mut self, array: &mut Array) -> Fast<()> {
        let is_complete = array.scope.declared == Some(array.scope.count);
        let taken = match array.form {
            Form::Inline => None,
            form => match self.try_line(&array.scope) {
                Fast::Found(start) if form == Form::List => self.try_item(&mut array.scope, start),
                Fast::Found(start) => self.try_row(&mut array.scope, start),
                Fast::End if is_complete => {
                    self.started_arrays -= usize::from(array.scope.count > 0);
                    self.forget_key_span();
                    return Fast::End;
                }
                _ => None,
            },
        };
        taken.map_or(Fast::Unknown, Fast::Found)
    }

    /// Moves to the next value of an inline array, or closes that array.
    #[inline(always)]
    pub(in crate::toon::de) fn try_cell(&mut self, array: &mut Array) -> Fast<()> {
        match (array.form, array.values.rest()) {
            (Form::Inline, Some(_)) => {
                self.try_inline_value(array).map_or(Fast::Unknown, Fast::Found)
            }
            (Form::Inline, None)
                if array.scope.declared.is_none_or(|length| length == array.scope.count) =>
            {
                Fast::End
            }
            _ => Fast::Unknown,
        }
    }

    /// Takes an inline value that has no quote and no spaces around it, if it ends within two blocks of
    /// bytes.
    #[inline(always)]
    fn try_inline_value(&mut self, array: &mut Array) -> Option<()> {
        let (text, (rest, delimiter)) = (self.source.text, array.values.rest()?);
        let (blocks, stops) = (Blocks::new(text)?, |block: Block| block.any_of([delimiter, b'"']));
        let stops = blocks.test(rest.start, stops)
            | blocks.test(rest.start + Block::LEN, stops) << Block::LEN;
        let length = stops.trailing_zeros() as usize;
        let end = rest.end.min(rest.start + length);
        let is_whole =
            end == rest.end || length < 2 * Block::LEN && byte_at(text, end) == delimiter;
        let cell = text.as_bytes().get(rest.start..end)?;
        if !is_whole || *cell.first()? == b' ' || *cell.last()? == b' ' {
            return None;
        }
        array.values.skip_to(end + 1);
        array.scope.count += 1;
        self.found(Node::Scalar(rest.until(end)), rest.start);
        Some(())
    }

    /// Takes a list item at `start` that begins an array or an object, such as `- [2]: a,b` or `- id: 1`.
    #[inline(never)]
    fn try_item(&mut self, scope: &mut Scope, start: usize) -> Option<()> {
        let (text, blocks) = (self.source.text, Blocks::new(self.source.text)?);
        let [b'-', b' ', first, ..] = *text.as_bytes().get(start..)? else { return None };
        let (item, depth) = (Span::new(start + 2, blocks.line_end(start + 2)), scope.depth + 1);
        if first == b'[' {
            let header = header(text.as_bytes().get(item.start..item.end)?, item.end);
            let header = header.filter(|header| !header.has_fields())?;
            self.found(Node::Headed { header, depth, is_on_hyphen: false }, item.start);
            self.claim_line(scope, item.end);
            return Some(());
        }
        let key_end = blocks.find(item.start, Block::non_word);
        let is_field = key_end > item.start && byte_at(text, key_end) == b':';
        if !is_field || byte_at(text, item.end - 1) <= b' ' {
            return None;
        }
        self.found(Node::Object { depth, is_started: true }, item.start);
        self.claim_line(scope, item.end);
        self.peeked = Some(Line { content: item, depth, is_on_hyphen: true });
        Some(())
    }
}

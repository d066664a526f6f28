//! Fast paths to the next field of an object, such as `name: Ada` or `tags[2]: a,b`.

use super::header;
use crate::common::de::Fast;
use crate::common::scan::{Block, Blocks, Span, Window, byte_at, has_at};
use crate::toon::de::object::Lines;
use crate::toon::de::{Node, Parser, Whole};

impl<'de> Parser<'de, Whole<'de>> {
    /// Takes the commonest kind of line: one that has the expected key and fits in a [`Window`]. Returns
    /// the key.
    #[inline(always)]
    pub(in crate::toon::de) fn try_expected_field(
        &mut self,
        lines: &mut Lines,
    ) -> Option<&'de str> {
        let name = lines.keys.expected(&self.keys)?;
        let (start, margin) = match &self.peeked {
            None => (self.source.cursor, lines.scope.depth * self.options.indent),
            Some(line) if line.depth == lines.scope.depth => (line.content.start, 0),
            Some(_) => return None,
        };
        let window = Window::at(self.source.text, start)?;
        if self.blank.is_some() || margin > Block::LEN || name.len() > 2 * Block::LEN {
            return None;
        }
        let spaces = window.block(0).any_of([b' ']).trailing_ones() as usize;
        if spaces < margin || !has_at(window.bytes(), margin, name) {
            return None;
        }
        let [line_feeds] = window.test_up_to_first(|block| [block.any_of([b'\n'])]);
        let (key_end, end) = (margin + name.len(), line_feeds.trailing_zeros() as usize);
        let rest = window.bytes().get(key_end..end).filter(|_| line_feeds != 0)?;
        let key = Span::new(start + margin, start + key_end);
        if self.try_scalar(key, rest, lines).is_none() {
            return self.try_expected_container(key, rest, lines);
        }
        lines.keys.add_expected(&self.keys);
        Some(name)
    }

    /// The rest of [`try_expected_field`](Self::try_expected_field) for a value that is an array or object. It
    /// also adds the key, so that the caller need not keep any register across this call.
    #[inline(never)]
    fn try_expected_container(
        &mut self,
        key: Span,
        rest: &[u8],
        lines: &mut Lines,
    ) -> Option<&'de str> {
        self.try_container(key, rest, lines)?;
        let name = lines.keys.expected(&self.keys);
        lines.keys.add_expected(&self.keys);
        name
    }

    /// Takes any other field whose key is a word, or closes the object.
    #[inline(always)]
    pub(in crate::toon::de) fn try_field(&mut self, lines: &mut Lines) -> Fast<&'de str> {
        match self.try_line(&lines.scope) {
            Fast::Found(start) => {
                self.try_field_at(lines, start).map_or(Fast::Unknown, Fast::Found)
            }
            Fast::End => {
                lines.keys.close(&mut self.keys);
                self.forget_key_span();
                Fast::End
            }
            Fast::Unknown => Fast::Unknown,
        }
    }

    /// Takes the field at `start` if its key is a word, and returns the key. A duplicate key is left to
    /// the general parser.
    #[inline(never)]
    fn try_field_at(&mut self, lines: &mut Lines, start: usize) -> Option<&'de str> {
        let (text, blocks) = (self.source.text, Blocks::new(self.source.text)?);
        let expected = lines.keys.expected_at(&self.keys, text, start);
        let expected =
            expected.filter(|name| matches!(byte_at(text, start + name.len()), b':' | b'['));
        let name = expected.or_else(|| text.get(start..blocks.find(start, Block::non_word)))?;
        if name.is_empty() {
            return None;
        }
        let key = Span::new(start, start + name.len());
        let before = (self.source.cursor, self.peeked);
        let rest = text.as_bytes().get(key.end..blocks.line_end(key.end))?;
        self.try_scalar(key, rest, lines).or_else(|| self.try_container(key, rest, lines))?;
        if expected.is_some() {
            lines.keys.add_expected(&self.keys);
        } else if !lines.keys.add_borrowed(&mut self.keys, name) {
            (self.source.cursor, self.peeked) = before;
            return None;
        }
        Some(name)
    }

    /// If `rest`, which is the line after `key`, is a colon and a scalar, makes that the next value.
    #[inline(always)]
    fn try_scalar(&mut self, key: Span, rest: &[u8], lines: &mut Lines) -> Option<()> {
        let (&[colon, space, first], &last) = (rest.first_chunk()?, rest.last()?);
        if [colon, space] != *b": " || first == b'[' || first <= b' ' || last <= b' ' {
            return None;
        }
        let token = Span::new(key.end + ": ".len(), key.end + rest.len());
        self.found(Node::Scalar(token), token.start);
        self.move_past_field(key, token.end, lines);
        Some(())
    }

    /// If `rest`, which is the line after `key`, starts an array or object, makes that the next value.
    /// Examples are `:`, `: []` and `[2]: a,b`.
    #[inline(always)]
    fn try_container(&mut self, key: Span, rest: &[u8], lines: &mut Lines) -> Option<()> {
        let (depth, end, spec) = (lines.scope.depth, key.end + rest.len(), self.options.spec);
        match rest {
            b":" => self.found(Node::Object { depth: depth + 1, is_started: false }, key.start),
            b": []" if spec.has_v4_syntax() => self.found(Node::EmptyArray, key.end + ": ".len()),
            _ => {
                let header = header(rest, end)?;
                let is_on_hyphen = self.peeked.is_some_and(|line| line.is_on_hyphen);
                let depth = depth + usize::from(!(is_on_hyphen && spec.shares_item_depth()));
                self.found(Node::Headed { header, depth, is_on_hyphen }, key.start);
            }
        }
        self.move_past_field(key, end, lines);
        Some(())
    }

    /// Moves past a field's line, which ends at `end`.
    #[inline(always)]
    fn move_past_field(&mut self, key: Span, end: usize, lines: &mut Lines) {
        (self.key, lines.token) = (key, key);
        (self.source.cursor, self.peeked, lines.scope.is_started) = (end + 1, None, true);
    }
}

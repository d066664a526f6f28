//! Leaves the first scalar lines of a document without a style, until it is known whether a prime comes.
//!
//! The first prime adds a tag to the header. That moves every line down by one, and a line's style
//! depends on whether its number is odd: `name="Ada"` on line 1 becomes `name=Ada` on line 2. So a
//! scalar line starts as a *draft*, which has no signs or quotes. The draft gets its styles at the first
//! prime, at the end of the document, or when it is full.

use alloc::vec::Vec;
use core::mem;

use super::Writer;
use super::key::Key;
use super::line::{Label, Scalar, push_sign};
use crate::common::output::new_text;
use crate::roml::syntax::Tag;

/// The most scalar lines in a draft.
const MAX_LINES: usize = 64;

/// A scalar line that has no style yet. After its indentation, the output has the key if that is
/// [`Key::Copied`], and then the text if the value is a string. A number's digits come after `end`, and
/// need no change, since no style that the reference gives a number has a closing sign.
pub struct DraftLine {
    start: usize,
    key_end: usize,
    end: usize,
    line_number: usize,
    key: Key,
    label: Label,
    /// The value, with a string's text left out.
    scalar: Scalar<'static>,
}

impl Writer {
    /// Adds the pending key and a scalar that gets no `!` to the draft. If the draft is full, it ends the
    /// draft instead and returns `false`.
    #[inline(never)]
    pub(super) fn push_draft_entry(&mut self, scalar: Scalar) -> bool {
        let Some(lines) = self.draft.as_mut().filter(|lines| lines.len() < MAX_LINES) else {
            self.style_draft(None);
            return false;
        };
        let start = self.out.len();
        if let Key::Copied = self.key.kind {
            self.out.push_str(&self.key.copy);
        }
        let key_end = self.out.len();
        let scalar = match scalar {
            Scalar::Null => Scalar::Null,
            Scalar::Bool(value) => Scalar::Bool(value),
            Scalar::Number(number) => Scalar::Number(number),
            Scalar::Text(text) => {
                self.out.push_str(text);
                Scalar::Text("")
            }
        };
        // Allocating here spares a document without scalar lines the cost.
        if lines.is_empty() {
            *lines = Vec::with_capacity(16);
        }
        lines.push(DraftLine {
            start,
            key_end,
            end: self.out.len(),
            line_number: self.line_number,
            key: self.key.kind,
            label: self.label,
            scalar,
        });
        self.line_number += 1;
        true
    }

    /// Ends the draft, if there is one: adds `tag` to the header, and gives each line its style.
    pub(super) fn style_draft(&mut self, tag: Option<Tag>) {
        let Some(lines) = self.draft.take() else { return };
        let draft = mem::replace(&mut self.out, new_text());
        let added_lines = usize::from(tag.is_some());
        let pending = (mem::take(&mut self.key), self.label, self.line_number + added_lines);
        let mut copied = self.body.1;
        self.out.push_str(&draft[..copied]);
        if let Some(tag) = tag {
            self.push_tag(tag);
        }
        let mut moved_blocks = 0;
        for line in lines.iter().map(Some).chain([None]) {
            // The text up to the next line stays as it is, but the keys of open blocks in it move.
            let next = line.map_or(draft.len(), |line| line.start);
            while let Some(block) =
                self.blocks.get_mut(moved_blocks).filter(|block| block.key_start < next)
            {
                block.key_start = self.out.len() + (block.key_start - copied);
                moved_blocks += 1;
            }
            self.out.push_str(&draft[copied..next]);
            let Some(line) = line else { break };
            if let Key::Copied = line.key {
                self.key.reset().push_str(&draft[line.start..line.key_end]);
            }
            (self.key.kind, self.label) = (line.key, line.label);
            self.line_number = line.line_number + added_lines;
            let scalar = match line.scalar {
                Scalar::Text(_) => Scalar::Text(&draft[line.key_end..line.end]),
                other => other,
            };
            let suffix = self.begin_entry(scalar, false);
            push_sign(&mut self.out, suffix);
            copied = line.end;
        }
        (self.key, self.label, self.line_number) = pending;
    }
}

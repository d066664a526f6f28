//! Corrects text that the writer has already written, when later data needs another form.
//!
//! - The first prime adds a tag, which changes the style of all scalar lines so far.
//! - A container inside an inline array turns that array into a block.
//! - A number that JavaScript would spell otherwise puts its inline array in JSON style.
//!
//! The old text is cut from the output, and the reader's own grammar gets the values back from it.

use alloc::string::String;
use core::mem;

use super::inline::Inline;
use super::line::{Label, Number, Scalar, push_sign};
use super::{BlockKind, Root, Writer};
use crate::common::de::Plain;
use crate::common::scan::Span;
use crate::common::ser::Emit;
use crate::roml::syntax::Tag;
use crate::roml::syntax::fast;
use crate::roml::syntax::line::{Entry, Form, Items, take_line};
use crate::roml::syntax::style::ArrayStyle;
use crate::roml::syntax::token::{Meaning, Place, meaning};

impl Writer {
    /// Adds what a prime needs apart from its own `!`: a `!` on each array around it, and the tag if it
    /// is the document's first prime.
    pub(super) fn prepare_for_prime(&mut self) {
        if self.draft.is_some() {
            self.style_draft(Some(Tag::Primes));
            self.has_prime_tag = true;
        }
        // The key that wraps the root never gets a `!`. Going outwards keeps the other offsets valid.
        let wrappers = usize::from(self.root == Root::Wrapped);
        for block in self.blocks[wrappers..].iter_mut().rev() {
            if mem::replace(&mut block.has_prime, true) {
                break;
            }
            if block.is_array {
                self.out.insert(block.key_start, '!');
            }
        }
        if !mem::replace(&mut self.has_prime_tag, true) {
            self.restyle_lines();
        }
    }

    /// Adds the primes tag, and reads back and restyles each scalar line after it. The tag is one more
    /// line, so odd lines become even and even lines odd.
    #[cold]
    fn restyle_lines(&mut self) {
        let pending = (mem::take(&mut self.key), self.label);
        let body_start;
        (self.line_number, body_start) = self.body;
        self.rewrite_from(body_start, |writer, text, buffer| {
            writer.push_tag(Tag::Primes);
            let mut cursor = 1;
            let mut copied = 0;
            while let Some(line) = take_line(text, &mut cursor) {
                // A scalar that ends in a bracket has quotes, so such a line needs no parsing.
                let entry = match line.bytes(text) {
                    [] | [.., b'{' | b'[' | b'}' | b']'] => None,
                    _ => Entry::parse(text, line),
                };
                let Some(Entry { key, value: token, form: Form::Scalar(style), .. }) = entry else {
                    writer.line_number += usize::from(!line.is_empty());
                    continue;
                };
                writer.out.push_str(&text[copied..line.start]);
                copied = line.end;
                writer.key.reset().push_str(key.of(text));
                // The written key already has any quotes that it needs.
                writer.label = Label::new(key.of(text).trim_matches('"'), false);
                let place = Place::Line { key, style };
                let scalar = match fast::value(text, token, place) {
                    Some(Plain::Text(text)) => Scalar::Text(text),
                    Some(Plain::Bool(value)) => Scalar::Bool(value),
                    // No number before the first prime is prime.
                    Some(Plain::Unsigned(_)) => Scalar::Number(Number::ORDINARY),
                    _ => writer.read_back(text, token, place, buffer),
                };
                let suffix = writer.begin_entry(scalar, false);
                writer.out.push_str(digits(scalar, token.of(text)));
                push_sign(&mut writer.out, suffix);
            }
            writer.out.push_str(&text[copied..]);
        });
        (self.key, self.label) = pending;
    }

    /// Rewrites the open inline array, if there is one, as a block, and sets the key of its next
    /// element.
    #[inline]
    pub(super) fn inline_to_block(&mut self) {
        if let Some(inline) = self.inline.take() {
            self.replay_items(inline, |writer| writer.open_block(BlockKind::Array));
            self.element();
        }
    }

    /// Rewrites the open inline array in JSON style. In the other styles, a number that JavaScript
    /// would spell otherwise reads back as a string.
    pub(super) fn switch_to_json_style(&mut self) {
        if let Some(inline) = self.inline.take_if(|inline| inline.style != ArrayStyle::Json) {
            self.replay_items(inline, |writer| writer.open_inline(Some(ArrayStyle::Json)));
        }
    }

    /// Cuts an inline array from the output, opens it again with `reopen`, and writes its items again.
    fn replay_items(&mut self, inline: Inline, reopen: fn(&mut Self)) {
        if inline.count == 0 {
            self.out.truncate(inline.line);
            return reopen(self);
        }
        self.rewrite_from(inline.line, |writer, text, buffer| {
            reopen(writer);
            let first = inline.key.end - inline.line + inline.style.affixes()[0].len();
            let mut items = Items::new(Span::new(first, text.len()), inline.style);
            while let Some(token) = items.next(text) {
                let scalar = writer.read_back(text, token, Place::Item(inline.style), buffer);
                writer.element();
                writer.scalar(scalar, |out| out.push_str(digits(scalar, token.of(text))));
            }
        });
    }

    /// Cuts the output at `start`, and calls `write` with the text that was cut and a spare buffer.
    fn rewrite_from(&mut self, start: usize, write: impl FnOnce(&mut Self, &str, &mut String)) {
        let [mut text, mut buffer] = mem::take(&mut self.old_text);
        text.clear();
        text.push_str(&self.out[start..]);
        self.out.truncate(start);
        write(self, &text, &mut buffer);
        self.old_text = [text, buffer];
    }

    /// Decodes a token that this writer wrote. A string with escapes is decoded into `buffer`.
    fn read_back<'a>(
        &mut self,
        text: &'a str,
        token: Span,
        place: Place,
        buffer: &'a mut String,
    ) -> Scalar<'a> {
        match meaning(text, token, place, buffer).expect("the writer's own tokens are well formed")
        {
            Meaning::Null => Scalar::Null,
            Meaning::Bool(value) => Scalar::Bool(value),
            Meaning::Number(numeral) => {
                Scalar::Number(Number::of_digits(numeral.text(), &mut self.scratch))
            }
            Meaning::Text(text) => Scalar::Text(text.as_str()),
        }
    }
}

/// The digits to write after `scalar`, which was read back from `token`. Only a number has any.
fn digits<'a>(scalar: Scalar, token: &'a str) -> &'a str {
    if matches!(scalar, Scalar::Number(_)) { token } else { "" }
}

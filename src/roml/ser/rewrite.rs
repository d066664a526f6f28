//! Writing text again that later data has proved wrong. The reader's own grammar gets the values
//! back from it.

use alloc::string::String;
use core::mem;

use super::Writer;
use super::early_lines::EarlyLine;
use super::inline::Inline;
use super::line::{Label, MAX_EXACT, Number, Scalar};
use crate::common::de::Plain;
use crate::common::scan::Span;
use crate::common::ser::Emit;
use crate::roml::syntax::Tag;
use crate::roml::syntax::line::{Entry, Form, Items, take_line};
use crate::roml::syntax::quick::Prefix;
use crate::roml::syntax::quoting::Scanned;
use crate::roml::syntax::style::ArrayStyle;
use crate::roml::syntax::token::{Meaning, Place, meaning};

impl Writer {
    /// Prepares for a prime: marks the arrays around it, and adds the tag if it is the first.
    #[inline]
    pub(super) fn announce_prime(&mut self) {
        if !self.unmarked.is_empty() || !self.has_prime_tag {
            self.mark_and_tag();
        }
    }

    fn mark_and_tag(&mut self) {
        if let Some(lines) = self.early_lines.take() {
            return self.tag_early_prime(&lines);
        }
        while let Some(key) = self.unmarked.pop() {
            self.out.insert(key, '!');
        }
        if !mem::replace(&mut self.has_prime_tag, true) {
            self.flip_lines();
        }
    }

    /// Adds the marks and the tag, when all scalar lines so far are on record.
    #[cold]
    fn tag_early_prime(&mut self, lines: &[EarlyLine]) {
        let pending = (mem::take(&mut self.key), self.label, self.line_number + 1);
        let (mut marks, start) = (mem::take(&mut self.unmarked), self.body.1);
        self.rewrite_from(start, |writer, text, _| {
            writer.push_tag(Tag::Primes);
            writer.flip_recorded_lines(lines, text, start, &marks);
        });
        marks.clear();
        (self.key, self.label, self.line_number) = pending;
        (self.unmarked, self.has_prime_tag) = (marks, true);
    }

    /// The tag is one more line, so every line after it changes its parity.
    #[cold]
    fn flip_lines(&mut self) {
        let pending = (mem::take(&mut self.key), self.label);
        let body_start;
        (self.line_number, body_start) = self.body;
        self.rewrite_from(body_start, |writer, text, buffer| {
            writer.push_tag(Tag::Primes);
            let mut cursor = 1;
            let mut copied = 0;
            while let Some(line) = take_line(text, &mut cursor) {
                let (entry, plain) = parse_own_line(text, line);
                let Some(Entry { key, value: token, form: Form::Scalar(style), .. }) = entry else {
                    writer.line_number += usize::from(!line.is_empty());
                    continue;
                };
                writer.out.push_str(&text[copied..line.start]);
                copied = line.end;
                writer.key.reset().push_str(key.of(text));
                writer.label = Label::of_written(writer.key_content());
                let scalar = match plain {
                    Plain::Text(text) => Scalar::Text(Scanned::new(text)),
                    Plain::Bool(value) => Scalar::Bool(value),
                    Plain::Unsigned(..MAX_EXACT) => {
                        Scalar::Number(Number::unmarked(token.of(text)))
                    }
                    _ => writer.read_back(text, token, Place::Line { key, style }, buffer),
                };
                writer.push_entry(scalar, false);
            }
            writer.out.push_str(&text[copied..]);
        });
        (self.key, self.label) = pending;
    }

    /// Turns the open inline array, if there is one, into a block whose next element is due.
    #[inline]
    pub(super) fn leave_inline(&mut self) {
        if let Some(inline) = self.inline.take() {
            self.replay_items(inline, |writer| writer.open_block(true));
            self.element();
        }
    }

    /// Only this style keeps a number that JavaScript would spell otherwise.
    pub(super) fn switch_to_json_style(&mut self) {
        if let Some(inline) = self.inline.take_if(|inline| inline.style != ArrayStyle::Json) {
            self.replay_items(inline, |writer| writer.open_inline_as(ArrayStyle::Json));
        }
    }

    fn replay_items(&mut self, inline: Inline, reopen: fn(&mut Self)) {
        self.rewrite_from(inline.line, |writer, text, buffer| {
            reopen(writer);
            let first = inline.key_end - inline.line + inline.style.affixes()[0].len();
            let mut items = Items::new(Span::new(first.min(text.len()), text.len()), inline.style);
            while let Some(token) = items.next(text) {
                let scalar = writer.read_back(text, token, Place::Item(inline.style), buffer);
                writer.element();
                writer.scalar(scalar);
            }
        });
    }

    /// Cuts the output at `start`, and hands `write` what was cut and a buffer.
    fn rewrite_from(&mut self, start: usize, write: impl FnOnce(&mut Self, &str, &mut String)) {
        let [mut text, mut buffer] = mem::take(&mut self.old_text);
        text.clear();
        text.push_str(&self.out[start..]);
        self.out.truncate(start);
        write(self, &text, &mut buffer);
        self.old_text = [text, buffer];
    }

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
                Scalar::Number(Number::any(numeral.text(), &mut self.scratch))
            }
            Meaning::Text(text) => Scalar::Text(Scanned::new(text.as_str())),
        }
    }
}

/// A line's entry, and its value if the reader's short cut takes it.
#[inline]
fn parse_own_line(text: &str, line: Span) -> (Option<Entry>, Plain<'_>) {
    let prefix = Prefix::at(text, line.start);
    match prefix.key(text).and_then(|key| prefix.entry(text, key)) {
        Some((entry, plain, _)) => (Some(entry), plain),
        None if line.len() < 2 => (None, Plain::Unknown),
        None => (Entry::parse(text, line), Plain::Unknown),
    }
}

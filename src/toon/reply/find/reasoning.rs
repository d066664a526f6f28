//! A model's reasoning, which is never data, however much it may look like it.

use alloc::format;
use alloc::vec::Vec;

use super::fences::split_marker;
use super::tags::{Side, Tag};
use crate::common::scan::{Span, byte_at};
use crate::error::{Error, Excerpt, error};
use crate::toon::reply::lines::{
    after_key, declared_count, first_unwritten, is_item, lines, trimmed,
};

/// The names of tags around reasoning, in any letter case and after any `prefix:`.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "think", "thinking", "thought", "thoughts", "reason", "reasoning", "reflection", "analysis",
    "scratchpad", "scratch_pad", "inner_monologue", "chain_of_thought", "thought_process",
    "thinking_process",
];

/// The openers and closers that are no tags. Each is its own name.
const OTHER_PAIRS: [[&str; 2]; 5] = [
    ["[THINK]", "[/THINK]"],
    ["◁think▷", "◁/think▷"],
    ["<|begin_of_thought|>", "<|end_of_thought|>"],
    ["<|START_THINKING|>", "<|END_THINKING|>"],
    ["<|channel|>analysis", "<|channel|>final<|message|>"],
];

/// Each opener and closer of reasoning in `span`, with its offset.
fn marks(reply: &str, span: Span) -> impl Iterator<Item = (usize, Tag<'_>)> {
    let text = span.of(reply);
    let starts = text.match_indices(['<', '[', '◁']);
    starts.filter_map(move |(at, _)| Some((span.start + at, mark_at(&text[at..])?)))
}

fn mark_at(text: &str) -> Option<Tag<'_>> {
    for [opener, closer] in OTHER_PAIRS {
        for (mark, side) in [(opener, Side::Opening), (closer, Side::Closing)] {
            if text.starts_with(mark) {
                return Some(Tag { name: opener, side, len: mark.len() });
            }
        }
    }
    Tag::at(text).filter(|tag| {
        let name = tag.name.rsplit(':').next().unwrap_or_default();
        tag.side != Side::Lone && NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
    })
}

#[derive(Default)]
pub struct Reasoning {
    /// In the order of the reply.
    pub blocks: Vec<Span>,
    /// The opener of a last block that is never closed.
    pub unclosed: Option<Span>,
    /// A closer that stands where it may be a value, or the end of one.
    pub doubtful_closer: Option<Span>,
}

#[cold]
pub fn never_closed(reply: &str, opener: Span) -> Error {
    let tag = Excerpt(opener.of(reply));
    error!(UnexpectedEnd, "the reply ended while reasoning: `{tag}` is never closed")
        .with_hint(format!("keep the reasoning short, close `{tag}`, and then write the answer"))
        .at(opener)
}

pub fn find(reply: &str, whole: Span) -> Reasoning {
    let mut finder = Finder {
        reply,
        whole,
        found: Reasoning::default(),
        is_in_fence: false,
        is_in_wrapper: false,
        is_quoting_a_block: false,
        elements_due: 0,
        unwritten_line: None,
    };
    for line in lines(reply, whole) {
        let content = line.content_span();
        while !line.is_row && content.end > finder.answer_start() {
            let part = trimmed(reply, content.from(content.start.max(finder.answer_start())));
            if !finder.takes_block_in(part) {
                break;
            }
        }
        if line.is_row {
            finder.check_row(content);
        }
        if content.end > finder.answer_start() {
            finder.count_elements(
                content.from(content.start.max(finder.answer_start())),
                line.is_row,
            );
        }
    }
    finder.found
}

struct Finder<'a> {
    reply: &'a str,
    whole: Span,
    found: Reasoning,
    is_in_fence: bool,
    is_in_wrapper: bool,
    /// Whether an opener was only mentioned or shown as code, so that its closer is too.
    is_quoting_a_block: bool,
    /// How many rows and items the headers so far still call for.
    elements_due: usize,
    /// The end of a line that no writer wrote, or `usize::MAX` if none follows.
    unwritten_line: Option<usize>,
}

impl Finder<'_> {
    fn answer_start(&self) -> usize {
        self.found.blocks.last().map_or(self.whole.start, |block| block.end)
    }

    fn count_elements(&mut self, part: Span, is_row: bool) {
        let text = part.of(self.reply);
        if is_row || after_key(text).is_none() && !text.is_empty() {
            self.elements_due = self.elements_due.saturating_sub(1);
        }
        if text.ends_with("]:") || text.ends_with("}:") {
            self.elements_due = self.elements_due.saturating_add(declared_count(text).unwrap_or(0));
        }
    }

    /// A closer that ends a row is its last cell's, unless the table was a draft.
    fn check_row(&mut self, row: Span) {
        if self.is_in_fence || self.is_in_wrapper || !self.found.blocks.is_empty() {
            return;
        }
        let Some((at, mark)) = marks(self.reply, row).next() else { return };
        if mark.side == Side::Closing && at + mark.len == row.end && !self.is_all_written() {
            self.found.doubtful_closer = Some(row.from(at));
        }
    }

    /// Takes the first block that opens in part of a line, or that ends there with no opener.
    fn takes_block_in(&mut self, part: Span) -> bool {
        let text = part.of(self.reply);
        self.is_in_fence ^= split_marker(text).is_some();
        self.is_quoting_a_block &= self.is_in_fence;
        if let Some(tag) = Tag::at(text).filter(|_| mark_at(text).is_none()) {
            self.is_in_wrapper = tag.side == Side::Opening;
        }
        let value = after_key(text).or(is_item(text).then_some(text));
        if value.is_some_and(|value| value.get(1..).is_some_and(|rest| rest.starts_with(" \""))) {
            return false;
        }
        for (at, mark) in marks(self.reply, part) {
            let span = Span::new(at, at + mark.len);
            if mark.side == Side::Opening {
                if value.is_none() && self.opens_block(span, part) {
                    self.take_block(span, mark.name);
                    return true;
                }
                self.is_quoting_a_block = true;
            } else if !core::mem::take(&mut self.is_quoting_a_block)
                && self.closes_block(span, part, value.is_some())
            {
                // The server has swallowed the opener, so all that came before is reasoning.
                self.found.blocks.clear();
                if self.elements_due > 0 {
                    self.found.doubtful_closer = Some(span);
                }
                self.add(self.whole.until(span.end));
                return true;
            }
        }
        self.is_in_fence |= value.is_none() && text.ends_with(" ```toon");
        false
    }

    /// Within a sentence, a tag that no text follows at once is only being talked about. One that
    /// starts a sentence or follows another tag may have a space after it.
    fn opens_block(&self, opener: Span, part: Span) -> bool {
        let before = part.until(opener.start).of(self.reply).trim_end();
        let is_mention = match byte_at(self.reply, opener.end) {
            _ if before.is_empty() => false,
            b' ' => !before.ends_with(['.', '!', '?', '>']),
            next => b"`'\".,".contains(&next),
        };
        !self.is_in_fence && !is_mention
    }

    fn take_block(&mut self, opener: Span, name: &str) {
        let closer = marks(self.reply, self.whole.from(opener.end))
            .find(|(_, mark)| mark.side == Side::Closing && mark.name.eq_ignore_ascii_case(name));
        self.found.unclosed = closer.is_none().then_some(opener);
        self.add(opener.until(closer.map_or(self.whole.end, |(at, mark)| at + mark.len)));
    }

    fn add(&mut self, block: Span) {
        self.found.blocks.push(block);
        (self.is_in_fence, self.is_in_wrapper, self.elements_due) = (false, false, 0);
    }

    fn closes_block(&mut self, closer: Span, part: Span, is_in_value: bool) -> bool {
        let before = part.until(closer.start).of(self.reply);
        let after = part.from(closer.end).of(self.reply);
        if !is_in_value {
            let is_code =
                before.ends_with('`') && after.starts_with('`') && !after.starts_with("``");
            return !is_code && (!self.is_in_fence || before.is_empty() || after.is_empty());
        }
        let is_spaced = before.ends_with(' ');
        let is_first = self.found.blocks.is_empty();
        if self.is_in_fence || self.is_in_wrapper || is_spaced && !is_first {
            return false;
        }
        if after.is_empty() {
            return self.closes_at_end_of_value(closer, part, is_spaced);
        }
        if is_spaced || self.is_all_written() {
            return false;
        }
        // No writer leaves a colon in a bare string.
        let after = after.trim_start();
        let starts_answer = after_key(after).is_some() || split_marker(after).is_some();
        if is_first && !starts_answer {
            self.found.doubtful_closer = Some(closer);
        }
        starts_answer
    }

    /// `Plan: pick one</think>` is a field too, so what surrounds it has to decide.
    fn closes_at_end_of_value(&mut self, closer: Span, part: Span, is_spaced: bool) -> bool {
        let sequel = self.whole.from(closer.end).of(self.reply);
        let answer = sequel.trim_start();
        if answer.is_empty() || self.is_all_written() {
            return false;
        }
        let gap = &sequel[..sequel.len() - answer.len()];
        let is_set_apart = gap.matches('\n').count() > 1 || split_marker(answer).is_some();
        let is_sentence = part.of(self.reply).starts_with(char::is_uppercase);
        if is_set_apart && is_sentence {
            return true;
        }
        self.found.doubtful_closer = Some(closer);
        !is_spaced && (is_set_apart || is_sentence)
    }

    /// Whether a writer could have written all that follows the reasoning so far.
    fn is_all_written(&mut self) -> bool {
        let start = self.answer_start();
        if self.unwritten_line.is_none_or(|end| end <= start) {
            let line = first_unwritten(self.reply, self.whole.from(start));
            self.unwritten_line = Some(line.map_or(usize::MAX, |line| line.span.end));
        }
        self.unwritten_line == Some(usize::MAX)
    }
}

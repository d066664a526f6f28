//! Tags around the data, such as `<answer>`.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::tags::{Side, Tag};
use crate::common::scan::Span;
use crate::toon::reply::lines::{Line, after_key, is_item, lines, trimmed};

pub struct Wrappers<'a> {
    reply: &'a str,
    /// The offset of the last closing tag of each name.
    last_closers: BTreeMap<&'a str, usize>,
    /// The opening tags that wait for their closers.
    pub open: Vec<(Span, &'a str)>,
    /// Every tag that was found, in the order of the reply.
    pub tags: Vec<Span>,
    /// The start of the first line of data that a closer is stuck to.
    pub first_glued_line: Option<usize>,
}

/// Each tag in `span`, with its offset.
fn tags_in(reply: &str, span: Span) -> impl Iterator<Item = (usize, Tag<'_>)> {
    let text = span.of(reply);
    text.match_indices('<')
        .filter_map(move |(at, _)| Some((span.start + at, Tag::at(&text[at..])?)))
}

impl<'a> Wrappers<'a> {
    pub fn new(reply: &'a str, within: Span) -> Self {
        let closers = tags_in(reply, within).filter(|(_, tag)| tag.side == Side::Closing);
        let mut last_closers = BTreeMap::new();
        last_closers.extend(closers.map(|(at, tag)| (tag.name, at)));
        Self { reply, last_closers, open: Vec::new(), tags: Vec::new(), first_glued_line: None }
    }

    /// Finds the tags in the next stretch of the reply.
    pub fn scan(&mut self, region: Span) {
        let mut lines = lines(self.reply, region).filter(|line| !line.is_blank()).peekable();
        while let Some(line) = lines.next() {
            let (mut part, mut is_row) = (line.content_span(), line.is_row);
            while let Some((at, tag)) = self.next_tag(part, is_row, lines.peek()) {
                let span = Span::new(at, at + tag.len);
                match tag.side {
                    Side::Opening if !tag.is_end_token() => self.open.push((span, tag.name)),
                    Side::Closing if self.closes_innermost(tag) => _ = self.open.pop(),
                    _ => {}
                }
                if is_data(part.of(self.reply), is_row) {
                    self.first_glued_line.get_or_insert(line.span.start);
                }
                self.tags.push(span);
                (part, is_row) = (trimmed(self.reply, part.from(span.end)), false);
            }
        }
    }

    /// The first tag in part of a line that is markup, and not a piece of a value.
    fn next_tag(&self, part: Span, is_row: bool, next: Option<&Line>) -> Option<(usize, Tag<'a>)> {
        let text = part.of(self.reply);
        let is_data = is_data(text, is_row);
        tags_in(self.reply, part).find(|&(at, tag)| match tag.side {
            _ if at == part.start && !is_row => true,
            Side::Closing => {
                self.closes_innermost(tag) && !(is_data && self.has_better_closer(at, tag, next))
            }
            Side::Opening => {
                let after = part.from(at + tag.len).of(self.reply);
                let leads_to_data = after.is_empty() || after_key(after).is_some();
                !is_data && leads_to_data && self.is_closed_after(at, tag)
            }
            Side::Lone => false,
        })
    }

    fn closes_innermost(&self, tag: Tag) -> bool {
        self.open.last().is_some_and(|(_, name)| *name == tag.name)
    }

    fn is_closed_after(&self, at: usize, tag: Tag) -> bool {
        self.last_closers.get(tag.name).is_some_and(|&last| last > at)
    }

    /// Whether the data goes on to another closer, which makes this one part of a value.
    fn has_better_closer(&self, at: usize, tag: Tag, next: Option<&Line>) -> bool {
        let goes_on = |next: &Line| match Tag::at(next.content) {
            Some(first) if !next.is_row => first.side == Side::Closing && first.name == tag.name,
            _ => next.is_surely_data() || after_key(next.content).is_some(),
        };
        self.is_closed_after(at, tag) && next.is_none_or(goes_on)
    }
}

fn is_data(text: &str, is_row: bool) -> bool {
    is_row || after_key(text).is_some() || is_item(text)
}

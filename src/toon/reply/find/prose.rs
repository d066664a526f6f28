//! Telling data from prose where no fence does.
//!
//! A line is left out of a block only if it reads like a sentence. Anything doubtful stays in, where
//! at worst it causes an error.

use alloc::vec::Vec;

use crate::common::scan::Span;
use crate::toon::Spec;
use crate::toon::reply::foreign::is_string_list;
use crate::toon::reply::lines::{Line, declared_count, lines};
use crate::toon::reply::look::{Look, is_remark, look};

#[derive(Clone, Copy)]
struct Seen<'a> {
    line: Line<'a>,
    look: Look,
}

impl Seen<'_> {
    fn margin(&self) -> usize {
        self.line.margin()
    }

    fn is_loose_field(&self) -> bool {
        matches!(self.look, Look::Label | Look::LooseField) && !self.line.content.ends_with(':')
    }
}

fn see(reply: &str, region: Span, spec: Spec) -> impl Iterator<Item = Seen<'_>> {
    lines(reply, region).map(move |line| Seen { line, look: look(line.content, spec) })
}

fn span_of(block: &[Seen]) -> Span {
    block[0].line.span.until(block[block.len() - 1].line.span.end)
}

/// The first two blocks of data in a stretch of the reply.
pub fn blocks(reply: &str, region: Span, spec: Spec) -> impl Iterator<Item = Span> {
    let seen = Vec::from_iter(see(reply, region, spec));
    let first = next_block(&seen);
    let second = first.and_then(|(_, rest)| next_block(rest));
    [first, second].map(|found| Some(span_of(found?.0))).into_iter().flatten()
}

/// What is the data if there is no other: a lone scalar, nothing but labels and loose fields, or one
/// list, as bullet points or in brackets.
pub fn last_resort(reply: &str, region: Span, spec: Spec) -> Option<Span> {
    let seen = Vec::from_iter(see(reply, region, spec).filter(|seen| seen.look != Look::Blank));
    match seen[..] {
        [Seen { look: Look::Other, .. }] => return Some(span_of(&seen)),
        [Seen { look: Look::LooseField, .. }] | [_, _, ..]
            if seen.iter().all(Seen::is_loose_field) =>
        {
            return Some(span_of(&seen));
        }
        _ => {}
    }
    let is_bullet = |seen: &Seen| seen.look == Look::Bullet || is_string_list(seen.line.content);
    let (first, last) = (seen.iter().position(is_bullet)?, seen.iter().rposition(is_bullet)?);
    seen[first..=last].iter().all(is_bullet).then(|| span_of(&seen[first..=last]))
}

/// The first block of data, and the lines after it.
fn next_block<'a, 'b>(seen: &'a [Seen<'b>]) -> Option<(&'a [Seen<'b>], &'a [Seen<'b>])> {
    let first =
        (0..seen.len()).find(|&at| seen[at].look == Look::Data || opens_block(&seen[at..]))?;
    let margin = seen[first].margin();
    let is_item = seen[first].line.content.starts_with('-');
    let is_sibling = |seen: &&Seen| {
        seen.margin() == margin
            && if is_item { seen.look == Look::Bullet } else { seen.is_loose_field() }
    };
    let start = first - seen[..first].iter().rev().take_while(is_sibling).count();

    let mut end = first + 1;
    let mut due = Due::after(seen[first].line.content);
    for (at, next) in seen.iter().enumerate().skip(end) {
        let (is_adjacent, previous) = (at == end, seen[end - 1].line.content);
        let belongs = match next.look {
            Look::Blank => continue,
            _ if next.margin() > margin => true,
            Look::Data => true,
            // What follows a header is meant as its content, however it is indented.
            _ if Due::after(previous).is_some_and(|due| due.lines > 0) => true,
            // A comment belongs only if more data follows it.
            _ if next.line.content.starts_with('#') => continue,
            _ if is_adjacent && due.is_some_and(|due| due.takes(next.line.content)) => true,
            Look::LooseField => true,
            Look::Label => is_adjacent || opens_block(&seen[at..]),
            Look::Bullet => is_adjacent || previous.ends_with(':') || previous.starts_with('-'),
            Look::Sentence => false,
            Look::Other => is_adjacent || previous.ends_with(':'),
        };
        if !belongs {
            break;
        }
        let is_flush_row = next.margin() <= margin && next.look != Look::Data;
        let still_due = due.filter(|_| is_flush_row).map(Due::less_one);
        (due, end) = (Due::after(next.line.content).or(still_due), at + 1);
    }
    Some((&seen[start..end], &seen[end..]))
}

/// The rows or items that a header calls for, while they come without indentation.
#[derive(Clone, Copy)]
struct Due {
    lines: usize,
}

impl Due {
    fn after(header: &str) -> Option<Self> {
        let is_header = header.ends_with("]:") || header.ends_with("}:");
        is_header.then(|| Self { lines: declared_count(header).unwrap_or(usize::MAX) })
    }

    fn less_one(self) -> Self {
        Self { lines: self.lines.saturating_sub(1) }
    }

    /// A row too many is better an error than dropped.
    fn takes(self, content: &str) -> bool {
        self.lines > 0 || content.contains(',') && !is_remark(content)
    }
}

/// Whether the first line is a key with an object right below it.
fn opens_block(seen: &[Seen]) -> bool {
    matches!(seen, [key, child, ..] if matches!(key.look, Look::Label | Look::LooseField)
        && key.line.content.ends_with(':')
        && child.look != Look::Blank
        && child.margin() > key.margin())
}

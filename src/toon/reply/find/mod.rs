//! Finding the data in a reply.
//!
//! Reasoning is cut out first, then the code fences, then the tags between them. The data is the one
//! fence that can be TOON or, with none, the one block of lines in what is left.

mod dropped;
mod fences;
mod prose;
mod reasoning;
mod tags;
mod wrappers;

use alloc::vec::Vec;

pub use self::dropped::{LastValue, Sequel};
use self::fences::{Ending, Fence};
use self::tags::{Tag, before_end_tokens};
use self::wrappers::Wrappers;
use super::foreign;
use super::lines::{Line, after_key, first_unwritten, is_item, lines, trimmed};
use crate::common::input::bom_len;
use crate::common::scan::Span;
use crate::error::{Error, Locator, Result, error};
use crate::notice::{NoticeKind, Notices};
use crate::toon::Spec;

pub struct Data {
    pub lines: Span,
    /// Whether more of it may still arrive.
    pub is_growing: bool,
    /// Whether it reads like a remark, as `Error: I cannot do that.` does.
    pub is_remark: bool,
    pub sequel: Sequel,
}

/// A reply that is cut into its parts.
struct Finder<'a> {
    reply: &'a str,
    spec: Spec,
    is_partial: bool,
    /// All of the reply that counts: no mark at its start, and no end token or unfinished line.
    whole: Span,
    reasoning: Vec<Span>,
    fences: Vec<Fence<'a>>,
    wrappers: Wrappers<'a>,
    /// What is none of these three.
    regions: Vec<Span>,
}

pub fn find(reply: &str, spec: Spec, is_partial: bool, notices: &mut Notices) -> Result<Data> {
    let start = bom_len(reply);
    let end =
        if is_partial { reply.rfind('\n').map_or(start, |feed| feed + 1) } else { reply.len() };
    let arrived = Span::new(start, end);
    let whole = arrived.until(start + before_end_tokens(arrived.of(reply)).len());

    let reasoning = reasoning::find(reply, whole);
    if let Some(opener) = reasoning.unclosed.filter(|_| !is_partial) {
        return Err(reasoning::never_closed(reply, opener));
    }
    for &block in &reasoning.blocks {
        notices.certain(NoticeKind::Reasoning, block, format_args!("dropped the reasoning"));
    }
    if let Some(closer) = reasoning.doubtful_closer {
        notices.doubt(
            NoticeKind::Reasoning,
            closer,
            format_args!("this may end the reasoning, or be part of a value"),
        );
    }

    let mut finder = Finder::new(reply, spec, is_partial, whole, reasoning.blocks)?;
    if let Some(line) = finder.wrappers.first_glued_line.filter(|_| is_partial) {
        // A later closer may yet show this one to be part of a value.
        finder.regions.retain_mut(|region| {
            region.end = region.end.min(line);
            region.start < region.end
        });
    }
    let mut data = finder.choose(notices)?;
    data.sequel.add_end_token(reply, data.lines, trimmed(reply, arrived.from(whole.end)));
    if is_partial {
        finder.hold_back_last_line(&mut data);
    }
    Ok(data)
}

/// What is left of `regions` without `holes`. Both are in order, and no hole spans two regions.
fn without(regions: &[Span], holes: impl IntoIterator<Item = Span>) -> Vec<Span> {
    let (mut left, mut holes) = (Vec::new(), holes.into_iter().peekable());
    for &(mut rest) in regions {
        while let Some(hole) = holes.next_if(|hole| hole.end <= rest.end) {
            left.push(rest.until(hole.start.max(rest.start)));
            rest.start = hole.end.max(rest.start);
        }
        left.push(rest);
    }
    left.retain(|span| !span.is_empty());
    left
}

impl<'a> Finder<'a> {
    fn new(
        reply: &'a str,
        spec: Spec,
        is_partial: bool,
        whole: Span,
        reasoning: Vec<Span>,
    ) -> Result<Self> {
        let regions = without(&[whole], reasoning.iter().copied());
        let mut fences = Vec::new();
        regions.iter().try_for_each(|&region| fences::find(reply, region, &mut fences))?;
        let regions = without(&regions, fences.iter().map(|fence| fence.whole));
        let mut wrappers = Wrappers::new(reply, whole);
        regions.iter().for_each(|&region| wrappers.scan(region));
        let mut regions = without(&regions, wrappers.tags.iter().copied());
        regions.retain(|&region| !trimmed(reply, region).is_empty());
        Ok(Self { reply, spec, is_partial, whole, reasoning, fences, wrappers, regions })
    }

    fn choose(&self, notices: &mut Notices) -> Result<Data> {
        match fences::candidates(&self.fences)[..] {
            [] => {}
            [fence] => return Ok(self.take_fence(fence, notices)),
            [first, second, ..] => return Err(self.ambiguous(first.whole, second.whole)),
        }
        let mut blocks = self.regions.iter().flat_map(|&region| {
            prose::blocks(self.reply, region, self.spec).map(move |block| (region, block))
        });
        match (blocks.next(), blocks.next()) {
            (Some((_, first)), Some((_, second))) => Err(self.two_blocks(first, second)),
            // A label before the data of a partial reply may yet turn out to be prose.
            (Some((region, _)), None) if self.is_written(region) && !self.is_partial => {
                Ok(self.take_lines(region, notices))
            }
            (Some((_, block)), None) => Ok(self.take_lines(block, notices)),
            (None, _) => self.last_resort(notices).ok_or_else(|| self.no_data()),
        }
    }

    fn is_written(&self, region: Span) -> bool {
        first_unwritten(self.reply, region).is_none()
    }

    /// What would pass for prose or code if the reply had any other data.
    fn last_resort(&self, notices: &mut Notices) -> Option<Data> {
        let may_be_data = |line: &str| {
            is_item(line)
                || after_key(line).is_some()
                || Tag::at(line).is_some()
                || line == "[]"
                || foreign::is_string_list(line)
        };
        match (&self.fences[..], &self.regions[..]) {
            _ if self.is_partial => None,
            (&[fence], _) if fence.first_line.is_some_and(may_be_data) => {
                Some(self.take_fence(fence, notices))
            }
            ([], &[region]) => match prose::last_resort(self.reply, region, self.spec) {
                _ if self.is_written(region) => {
                    let is_remark = trimmed(self.reply, region).of(self.reply).lines().count() == 1;
                    Some(Data { is_remark, ..self.take_lines(region, notices) })
                }
                lines => Some(self.take_lines(lines?, notices)),
            },
            _ => None,
        }
    }

    fn take_fence(&self, fence: Fence, notices: &mut Notices) -> Data {
        let opener = Span::rest_of_line(self.reply, fence.whole.start);
        match fence.ending {
            Ending::Missing if !self.is_partial => {
                notices.doubt(
                    NoticeKind::UnclosedFence,
                    opener,
                    format_args!("the code fence is never closed"),
                );
            }
            Ending::GluedOrLater => {
                notices.doubt(
                    NoticeKind::Fence,
                    opener,
                    format_args!("the code fence may close at either of two places"),
                );
            }
            _ => {
                notices.certain(
                    NoticeKind::Fence,
                    opener,
                    format_args!("took the data from a code fence"),
                );
            }
        }
        self.note_dropped(fence.whole, Some(fence), notices);
        Data {
            lines: self.unwrap(fence, notices),
            is_growing: self.is_partial && fence.ending != Ending::OwnLine,
            is_remark: false,
            sequel: Sequel::default(),
        }
    }

    /// The content of a fence without the tags around it.
    fn unwrap(&self, fence: Fence, notices: &mut Notices) -> Span {
        if fence.first_line.and_then(Tag::at).is_none() {
            return fence.content;
        }
        let mut wrappers = Wrappers::new(self.reply, fence.content);
        wrappers.scan(fence.content);
        let mut regions = without(&[fence.content], wrappers.tags.iter().copied());
        regions.retain(|&region| !trimmed(self.reply, region).is_empty());
        match regions[..] {
            [inside] if inside.of(self.reply).contains(':') => {
                wrappers.tags.iter().for_each(|&tag| self.note_tag(tag, notices));
                inside
            }
            _ => fence.content,
        }
    }

    fn take_lines(&self, span: Span, notices: &mut Notices) -> Data {
        let kept = span.until(span.start + before_end_tokens(span.of(self.reply)).len());
        let mut sequel = self.note_dropped(span, None, notices);
        sequel.add_end_token(self.reply, kept, trimmed(self.reply, span.from(kept.end)));
        Data { lines: kept, is_growing: self.is_partial, is_remark: false, sequel }
    }

    /// Drops a last line that has lost a closer or an end token, which later lines may show to be
    /// part of its value.
    fn hold_back_last_line(&self, data: &mut Data) {
        let line_end = self.reply[data.lines.end..].trim_start_matches([' ', '\r']);
        if data.is_growing && !line_end.starts_with('\n') {
            let complete = data.lines.of(self.reply).rfind('\n').map_or(0, |feed| feed + 1);
            data.lines.end = data.lines.start + complete;
        }
        data.sequel = Sequel::default();
    }

    #[cold]
    fn no_data(&self) -> Error {
        let error = error!(NoDataInReply, "the reply has no TOON data");
        let answers = without(&[self.whole], self.reasoning.iter().copied());
        let lines = answers.iter().flat_map(|&region| lines(self.reply, region));
        let lines = Vec::from_iter(lines.filter(Line::has_content));
        let other_syntax = (0..lines.len()).find_map(|at| foreign::syntax_of("", &lines[at..]));
        let error = match other_syntax {
            Some(other) => error!(NoDataInReply, "the reply has no TOON data: {}", other.message())
                .with_hint(alloc::string::String::from(other.hint().unwrap_or_default())),
            None => error.with_hint("write the answer as TOON, in a code fence labelled `toon`"),
        };
        error.at(Span::rest_of_line(self.reply, self.whole.start))
    }

    /// Prose between two blocks parts two attempts at the answer, or is the rest of a string.
    #[cold]
    fn two_blocks(&self, first: Span, second: Span) -> Error {
        let content = |block| lines(self.reply, block).filter(Line::has_content);
        let key = |line: Line<'a>| line.content.split([':', '[']).next().unwrap_or_default();
        let next_key = content(second).next().map(key);
        let is_repeated = content(first).any(|line| Some(key(line)) == next_key);
        let between = trimmed(self.reply, Span::new(first.end, second.start));
        let between = Span::rest_of_line(self.reply, between.start);
        let string = content(first).last().and_then(|line| foreign::bare_string(line.content));
        match string {
            Some((key, value)) if !is_repeated && Tag::at(between.of(self.reply)).is_none() => {
                let run_on = foreign::run_on(key, value, between.of(self.reply));
                error!(AmbiguousReply, "ambiguous reply: text interrupts the data")
                    .with_hint(alloc::format!(
                        "if {}, {}",
                        run_on.message(),
                        run_on.hint().unwrap_or_default()
                    ))
                    .at(between)
            }
            _ => self.ambiguous(first, second),
        }
    }

    #[cold]
    fn ambiguous(&self, first: Span, second: Span) -> Error {
        let line = Locator::new(self.reply).locate(first.start).line;
        error!(
            AmbiguousReply,
            "ambiguous reply: a second block of data follows the one on line {line}"
        )
        .with_hint("reply with exactly one block")
        .at(Span::rest_of_line(self.reply, second.start))
    }
}

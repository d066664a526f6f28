//! Finds the lines of a reply that are its data.
//!
//! It takes the line table, removes the markup from its lines, and gives the range of the [`Data`]. Every
//! other line is recorded in the account. The data is the one fence that can be TOON or, with no such
//! fence, the one block of lines that reads like data.
//!
//! A *closer* is a mark that ends reasoning or other markup, such as `</think>`.

mod blocks;
mod fences;
#[cfg(feature = "jsonschema")]
mod json;
mod markup;
mod reasoning;

use alloc::vec::Vec;
use core::ops::Range;

use self::blocks::{blocks, is_loose_field, is_writer_output};
use self::fences::names_toon_or_look_alike;
use self::markup::{Fence, Markup};
use super::account::{Account, Enclosure, LineStatus, Repair};
use super::errors;
use super::lines::{Kind, Line, LineTable, Look, MarkKind, Side, starts_with_entry};
use super::names::is_answer_name;
use super::tokens::in_brackets;
use crate::common::scan::Span;
use crate::error::Result;

/// The part of a reply that holds its data.
pub struct Data {
    /// The numbers of the data's lines. A line in this range that already has a status in the account,
    /// such as a tag, is not part of the data.
    pub lines: Range<usize>,
    /// Whether more of it may still arrive.
    pub is_growing: bool,
    /// Set if it reads like prose, and was taken only because there is nothing else.
    pub prose_like: Option<ProseLike>,
    /// The data's text, if it is JSON.
    #[cfg_attr(not(feature = "jsonschema"), allow(dead_code))]
    pub json: Option<Span>,
}

/// The ways in which data can read like prose. It is then accepted only if the target type confirms it.
#[derive(Clone, Copy, PartialEq)]
pub enum ProseLike {
    /// One line such as `Error: I cannot do that.`
    Remark,
    /// Such lines with prose around them.
    Labels,
    /// Bullet points with prose around them.
    Bullets,
}

/// Whether the model has finished its reply.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    Complete,
    Partial,
}

/// What the data may be written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Toon,
    #[cfg(feature = "jsonschema")]
    ToonOrJson,
}

struct Finder<'a, 'de> {
    table: &'a LineTable<'de>,
    markup: Markup<'de>,
    arrival: Arrival,
    syntax: Syntax,
    account: &'a mut Account<'de>,
}

/// Gives the data, and an account in which every other line is recorded.
pub fn find<'de>(
    table: &mut LineTable<'de>,
    arrival: Arrival,
    syntax: Syntax,
) -> Result<(Data, Account<'de>)> {
    let markup = markup::find(table, arrival);
    if let (Some(opener), Arrival::Complete) = (markup.open_reasoning, arrival) {
        return Err(errors::unfinished_reasoning(table.reply, opener));
    }
    table.cut(&markup.cuts);
    #[cfg(feature = "jsonschema")]
    json::cut_out(table, &markup, syntax);
    let mut account = Account::new(table.lines.len());
    let mut finder = Finder { table, markup, arrival, syntax, account: &mut account };
    finder.record_markup();
    let mut data = finder.choose()?;
    #[cfg(feature = "jsonschema")]
    finder.note_json(&mut data);
    finder.record_surroundings(&mut data);
    Ok((data, account))
}

impl<'de> Finder<'_, 'de> {
    /// Records the reasoning and the tags in the account, with any doubts about them.
    fn record_markup(&mut self) {
        for &(block, name) in &self.markup.reasoning {
            self.account.record_lines(self.table.lines_in(block), LineStatus::Reasoning);
            self.account.note(Repair::Reasoning(name), block);
        }
        for tag in &self.markup.tags {
            self.account
                .record_lines(self.table.lines_in(tag.span), LineStatus::Tag(tag.kind, tag.name));
        }
        match self.markup.closer_in_value {
            Some((closer, Some(key))) => self.account.closer_after_key = Some((closer, key)),
            Some((closer, None)) => self.account.note(Repair::UnclearReasoning, closer),
            None => {}
        }
        if let Some(mark) = self.markup.in_place_of_row {
            self.account.note(Repair::UnclearTag, mark);
        }
    }

    /// The lines between a fence's markers.
    fn inside(&self, fence: &Fence) -> Range<usize> {
        let end = fence.closer.map_or(self.table.reply.len() + 1, |closer| closer.start);
        self.table.lines_in(Span::new(fence.opener.end, end))
    }

    fn with_markers(&self, fence: &Fence) -> Range<usize> {
        let inside = self.inside(fence);
        inside.start - 1..inside.end + usize::from(fence.closer.is_some())
    }

    /// The numbers of the lines in `range` that are neither blank, comments nor markup.
    fn content(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        range.filter(|&at| self.table.lines[at].has_content() && self.account.is_pending(at))
    }

    /// The number of a fence's first line, if that line is not data but a misplaced label such as
    /// `toon`, or YAML's `---`.
    fn misplaced_label(&self, fence: &Fence) -> Option<usize> {
        let mut content = self.content(self.inside(fence));
        let is_label = |&at: &usize| {
            let text = self.table.text(self.table.lines[at].content);
            names_toon_or_look_alike(text) || text == "---"
        };
        content.next().filter(|at| is_label(at) && content.next().is_some())
    }

    /// The lines inside a fence, after any misplaced label.
    fn fenced(&self, fence: &Fence) -> Range<usize> {
        let inside = self.inside(fence);
        self.misplaced_label(fence).map_or(inside.start, |label| label + 1)..inside.end
    }

    fn first_line(&self, fence: &Fence) -> Option<&Line> {
        self.content(self.fenced(fence)).next().map(|at| &self.table.lines[at])
    }

    /// Picks the data. It prefers a fence, then a block inside a tag such as `<answer>`, then any block.
    /// It fails if there is none, or if the best candidates differ.
    fn choose(&mut self) -> Result<Data> {
        let fences = self.candidate_fences()?;
        if let Some(&fence) = fences.first() {
            self.record_repeats(
                &fences.iter().map(|fence| self.fenced(fence)).collect::<Vec<_>>(),
                |at| fences[at].opener,
            )?;
            for repeat in &fences[1..] {
                self.account.record_lines(self.with_markers(repeat), LineStatus::Repeat);
            }
            return Ok(self.take_fence(fence));
        }
        let stretches = self.stretches();
        let all = stretches.iter().flat_map(|stretch| {
            blocks(self.table, stretch.clone(), self.syntax).map(move |block| (stretch, block))
        });
        let all: Vec<_> = all.collect();
        let in_answer_tag: Vec<_> =
            all.iter().filter(|(stretch, _)| self.follows_answer_tag(stretch)).cloned().collect();
        let found = if in_answer_tag.is_empty() { all } else { in_answer_tag };
        let Some((stretch, block)) = found.first().cloned() else {
            return self.fallback_data(&stretches).ok_or_else(|| self.no_data());
        };
        let table = self.table;
        self.record_repeats(
            &found.iter().map(|(_, block)| block.clone()).collect::<Vec<_>>(),
            |at| table.lines[found[at].1.start].content,
        )?;
        // In a partial reply, a label before the data may yet turn out to be prose.
        let is_whole =
            self.arrival == Arrival::Complete && is_writer_output(table, stretch.clone());
        Ok(self.take_lines(if is_whole { stretch.clone() } else { block }, None))
    }

    /// The fences that are labelled as TOON, or failing that, those that may be TOON and start like it.
    fn candidate_fences(&self) -> Result<Vec<Fence<'de>>> {
        let fences = &self.markup.fences;
        let has_data_in_label = |fence: &&Fence| {
            let after_language = fence.label.split_once(' ').filter(|_| fence.may_hold_toon());
            starts_with_entry(after_language.map_or(fence.label, |(_, rest)| rest.trim_start()))
        };
        if let Some(fence) = fences.iter().find(has_data_in_label) {
            return Err(errors::data_in_label(fence.opener));
        }
        let is_toon = |fence: &&Fence| {
            let label =
                self.misplaced_label(fence).map(|at| self.table.text(self.table.lines[at].content));
            // An empty block is an empty object, unless the reply was cut off before any data.
            (fence.is_toon() || label.is_some_and(|label| label.eq_ignore_ascii_case("toon")))
                && (fence.closer.is_some() || self.first_line(fence).is_some())
        };
        let starts_like_toon = |fence: &&Fence| {
            let is_data = |line: &Line| !matches!(line.kind, Kind::Text) || line.look == Look::Data;
            let is_json = self.syntax != Syntax::Toon && fence.is_json();
            self.first_line(fence)
                .is_some_and(|line| is_json || fence.may_hold_toon() && is_data(line))
        };
        Ok(match fences.iter().filter(is_toon).copied().collect::<Vec<_>>() {
            labelled if labelled.is_empty() => {
                fences.iter().filter(starts_like_toon).copied().collect()
            }
            labelled => labelled,
        })
    }

    /// Records each of `candidates` after the first as a repetition, and fails if one differs from the
    /// first. `start_of` gives the span to report for the candidate with an index.
    fn record_repeats(
        &mut self,
        candidates: &[Range<usize>],
        start_of: impl Fn(usize) -> Span,
    ) -> Result<()> {
        let table = self.table;
        let text_of = |block: &Range<usize>| {
            let lines: Vec<_> = block
                .clone()
                .filter(|&at| self.account.is_pending(at))
                .map(|at| &table.lines[at])
                .collect();
            let lines = lines.into_iter().filter(|line| !line.is_blank());
            let margin = lines.clone().map(Line::margin).min().unwrap_or(0);
            lines.map(|line| (line.margin() - margin, table.text(line.content))).collect::<Vec<_>>()
        };
        let first = text_of(&candidates[0]);
        for (at, other) in candidates.iter().enumerate().skip(1) {
            let (text, may_grow) =
                (text_of(other), self.arrival == Arrival::Partial && at + 1 == candidates.len());
            if text != first && !(may_grow && first.starts_with(&text)) {
                return Err(errors::two_blocks(
                    table,
                    [&candidates[0], other],
                    [start_of(0), start_of(at)],
                ));
            }
        }
        for (at, other) in candidates.iter().enumerate().skip(1) {
            self.account.record_lines(other.clone(), LineStatus::Repeat);
            self.account.note(Repair::Repeat, start_of(at));
        }
        Ok(())
    }

    /// The runs of lines that are outside all fences and have no markup between them, without the
    /// blank lines at their ends.
    fn stretches(&self) -> Vec<Range<usize>> {
        let (mut stretches, mut is_fenced, mut is_new) = (Vec::<Range<usize>>::new(), false, true);
        for (at, line) in self.table.lines.iter().enumerate().filter(|(_, line)| !line.is_blank()) {
            is_fenced ^= matches!(line.kind, Kind::Fence);
            let is_outside =
                !is_fenced && !matches!(line.kind, Kind::Fence) && self.account.is_pending(at);
            if is_outside {
                match stretches.last_mut() {
                    Some(last) if !is_new => last.end = at + 1,
                    _ => stretches.push(at..at + 1),
                }
            }
            is_new = !is_outside;
        }
        stretches
    }

    /// Whether `stretch` comes right after an opening tag such as `<answer>`.
    fn follows_answer_tag(&self, stretch: &Range<usize>) -> bool {
        let above = self.table.lines[..stretch.start].iter().rposition(|line| !line.is_blank());
        above.is_some_and(|at| matches!(self.account.status(at), LineStatus::Tag(MarkKind::Tag(Side::Opening), name) if is_answer_name(name)))
    }

    /// Finds data in a complete reply that has no fence or block of TOON. It accepts what would
    /// otherwise pass for prose or code: a fence of another language, a single line, loose fields, or a
    /// list.
    fn fallback_data(&mut self, stretches: &[Range<usize>]) -> Option<Data> {
        let table = self.table;
        let is_list = |line: &Line| line.is_item || in_brackets(table.text(line.content)).is_some();
        if self.arrival == Arrival::Partial {
            return None;
        }
        let stretch = match (&self.markup.fences[..], stretches) {
            (&[fence], _) => {
                let may_be_data = |line: &Line| line.is_regular_entry() || is_list(line);
                return self
                    .first_line(&fence)
                    .is_some_and(may_be_data)
                    .then(|| self.take_fence(fence));
            }
            ([], [stretch]) => stretch.clone(),
            _ => return None,
        };
        let content: Vec<_> = self.content(stretch.clone()).collect();
        let line = |at: &usize| &table.lines[*at];
        let is_writer_output = is_writer_output(table, stretch.clone());
        match content[..] {
            [only] if is_writer_output => {
                return Some(self.take_lines(only..only + 1, Some(ProseLike::Remark)));
            }
            [only]
                if matches!(line(&only).look, Look::Fragment | Look::Name | Look::LooseField) =>
            {
                return Some(self.take_lines(only..only + 1, None));
            }
            [_, _, ..] if is_writer_output || content.iter().map(line).all(is_loose_field) => {
                return Some(self.take_lines(stretch, None));
            }
            _ => {}
        }
        let Some(first) = content.iter().position(|at| is_list(line(at))) else {
            let from_field = content.iter().skip_while(|at| !is_loose_field(line(at)));
            let fields: Vec<_> = from_field.take_while(|at| is_loose_field(line(at))).collect();
            let lines = **fields.first()?..**fields.last()? + 1;
            return Some(self.take_lines(lines, Some(ProseLike::Labels)));
        };
        let list = &content[first..=content.iter().rposition(|at| is_list(line(at)))?];
        let prose_like =
            (list.len() < content.len() && line(&list[0]).is_item).then_some(ProseLike::Bullets);
        let lines = list[0]..list[list.len() - 1] + 1;
        let is_list = list.iter().map(line).all(is_list);
        // Bullet points are surely the answer only if the sole other line introduces them: `Two steps:`.
        let is_introduced = first == 1
            && content.len() == list.len() + 1
            && table.text(line(&content[0]).content).ends_with(':');
        if prose_like.is_some() && !is_introduced {
            self.account.note(Repair::UnclearItems, line(&list[0]).content);
        }
        is_list.then(|| self.take_lines(lines, prose_like))
    }

    /// Makes the content of `fence` the data, and records the fence in the account.
    fn take_fence(&mut self, fence: Fence<'de>) -> Data {
        let (whole, lines) = (self.with_markers(&fence), self.fenced(&fence));
        let after_language = fence.label[fence.language().len()..].trim_end();
        let has_text_in_label = after_language.starts_with(' ') && !after_language.contains('=');
        let repair = if fence.closer.is_none() && self.arrival == Arrival::Complete {
            Repair::UnclosedFence
        } else if fence.has_uncertain_closer || has_text_in_label {
            Repair::UnclearFence
        } else {
            Repair::Fence
        };
        self.account.habits.has_yaml |= matches!(fence.language(), "yaml" | "yml");
        self.account.note(repair, fence.opener);
        self.account.record_lines(whole.start..lines.start, LineStatus::Fence);
        self.account.record_lines(lines.end..whole.end, LineStatus::Fence);
        self.account.enclosure = Enclosure { data: lines.clone(), enclosed: whole, is_fence: true };
        let is_settled = fence.closer.is_some() && self.markup.first_shortened_line.is_none();
        Data {
            lines,
            is_growing: self.arrival == Arrival::Partial && !is_settled,
            prose_like: None,
            json: None,
        }
    }

    /// Makes `lines`, which are in no fence, the data, and records which tags enclose them.
    fn take_lines(&mut self, lines: Range<usize>, prose_like: Option<ProseLike>) -> Data {
        let start = self.table.lines[lines.start].content.start;
        let unclosed = self.markup.open_tags.first().filter(|tag| tag.span.start < start);
        if let (Some(tag), Arrival::Complete) = (unclosed, self.arrival) {
            self.account.note(Repair::UnclosedTag, tag.span);
        }
        let is_tag = |at: &usize, side| matches!(self.account.status(*at), LineStatus::Tag(kind, _) if kind == MarkKind::Tag(side));
        let count = self.table.lines.len();
        let closer =
            (lines.end..count).find(|at| is_tag(at, Side::Closing) || is_tag(at, Side::Opening));
        let closer = closer.filter(|at| is_tag(at, Side::Closing));
        let opener =
            (0..lines.start).rfind(|at| is_tag(at, Side::Opening)).filter(|_| closer.is_some());
        let enclosed = opener.unwrap_or(0)..closer.map_or(count, |closer| closer + 1);
        self.account.enclosure = Enclosure { data: lines.clone(), enclosed, is_fence: false };
        Data { lines, is_growing: self.arrival == Arrival::Partial, prose_like, json: None }
    }

    /// Records the remaining lines outside the data as prose. It also notes markup that casts
    /// doubt on where the data starts or ends.
    fn record_surroundings(&mut self, data: &mut Data) {
        let (table, start) = (self.table, data.lines.start);
        // A marker that is left over shows that the data may have had a fence inside it.
        let left_over = self.markup.fences.last().filter(|fence| {
            fence.closer.is_none()
                && fence.may_hold_toon()
                && self.with_markers(fence).start > start
        });
        if let (Some(fence), Arrival::Complete) = (left_over, self.arrival) {
            if self.account.enclosure.is_fence {
                self.account.note(Repair::UnclearFence, fence.opener);
            }
        }
        self.account.record_lines(0..start, LineStatus::Prose);
        self.account.record_lines(data.lines.end..table.lines.len(), LineStatus::Prose);

        let offset = table.lines.get(start).map_or(0, |line| line.whole.start);
        if let Some(closer) = self.markup.unused_closer.filter(|closer| closer.start > offset) {
            // If the data is the whole reply and has no blank line after the closer, it looks like a
            // writer's output. The closer is then surely text.
            let end =
                table.lines.iter().rposition(|line| !line.is_blank()).map_or(0, |last| last + 1);
            let first = table.lines.iter().position(|line| !line.is_blank()).unwrap_or(0);
            let is_gap = |line: &Line| line.is_blank() && line.whole.start > closer.start;
            if first < start || end > data.lines.end || table.lines[start..end].iter().any(is_gap) {
                self.account.note(Repair::UnclearReasoning, closer);
            }
        }
        // Later lines may show that the closer at the end of a value was part of it.
        if let (Some(line), Arrival::Partial) = (self.markup.first_shortened_line, self.arrival) {
            let held = table.lines.partition_point(|other| other.whole.start < line);
            if data.lines.contains(&held) {
                self.account.record_lines(held..data.lines.end, LineStatus::HeldBack);
            }
        }
    }

    #[cold]
    fn no_data(&self) -> crate::Error {
        let lines: Vec<_> =
            self.content(0..self.table.lines.len()).map(|at| self.table.lines[at]).collect();
        errors::no_data(self.table, &lines)
    }
}

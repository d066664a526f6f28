//! Recognises data that is written as JSON. It is found as TOON is, in a fence or as a block of lines.

use alloc::vec;

use serde::de::IgnoredAny;

use super::markup::Markup;
use super::{Data, Finder, Syntax};
use crate::common::scan::Span;
use crate::toon::reply::json::end_of_container;
use crate::toon::reply::lines::{Kind, Line, LineTable};

/// If `lines` start with JSON, how many of them it has. Its brackets tell, and its indentation does not.
pub fn lines_of_json(table: &LineTable, lines: &[Line], syntax: Syntax) -> Option<usize> {
    let (first, last) = (lines.first()?, lines.last()?);
    if syntax == Syntax::Toon || !matches!(first.kind, Kind::Json) || first.is_item {
        return None;
    }
    let text = first.content.until(last.content.end);
    let end = end_of_container(table.reply, text).unwrap_or(text.end);
    Some(lines.partition_point(|line| line.content.start < end))
}

/// Gives a JSON object lines of its own, where it shares them with prose: `Sure: {"a": 1} Done.`
///
/// That is only done in a reply with no fence and no other data, since TOON may have JSON in a string.
pub fn cut_out(table: &mut LineTable, markup: &Markup, syntax: Syntax) {
    if syntax == Syntax::Toon || !markup.fences.is_empty() {
        return;
    }
    let is_answer = |line: &&Line| {
        let next = markup.reasoning.partition_point(|(block, _)| block.end <= line.content.start);
        markup.reasoning.get(next).is_none_or(|(block, _)| block.start > line.content.start)
    };
    let start_of_json = |line: &Line| {
        let text = table.text(line.content);
        let start = text.find("{\"").or(text.strip_suffix('{').map(str::len))?;
        Some(line.content.start + text[..start].trim_end_matches('[').len())
    };
    let lines = || table.lines.iter().filter(is_answer);
    let Some((first, start)) = lines().find_map(|line| Some((line, start_of_json(line)?))) else {
        return;
    };
    let rest = Span::new(start, table.lines.last().map_or(start, |last| last.content.end));
    let Some(end) = end_of_container(table.reply, rest) else { return };
    let is_outside = |line: &Line| line.content.start < start || line.content.start >= end;
    let is_in_json = table.lines.iter().any(|line| {
        matches!(line.kind, Kind::Json) && line.content.start < start && is_answer(&line)
    });
    if is_in_json || first.is_item || lines().any(|line| is_outside(line) && line.is_surely_data())
    {
        return;
    }
    let mut cuts = vec![(Span::new(start, end.min(first.content.end)), Kind::Json)];
    if start > first.content.start {
        cuts.insert(0, (first.content.until(start), Kind::Text));
    }
    if end > first.content.end {
        cuts.push((Span::new(end - 1, end), Kind::Text));
    }
    table.cut(&cuts);
}

impl Finder<'_, '_> {
    /// Marks `data` as JSON if it is.
    pub(super) fn note_json(&mut self, data: &mut Data) {
        let lines = &self.table.lines[data.lines.clone()];
        let first = lines.iter().find(|line| line.has_content());
        let last = lines.iter().rfind(|line| line.has_content());
        let (Some(first), Some(last), Syntax::ToonOrJson) = (first, last, self.syntax) else {
            return;
        };
        let span = first.content.until(last.content.end);
        let text = self.table.text(span);
        let is_json = match first.kind {
            Kind::Header(_) => false,
            Kind::Json => text.starts_with('{') || !first.is_item,
            // `[a, b]` is a loose list, which TOON's reader repairs.
            _ => {
                text.starts_with('{')
                    || text.starts_with('[')
                        && (self.has_json_label(first)
                            || serde_json::from_str::<IgnoredAny>(text).is_ok())
            }
        };
        if !is_json {
            return;
        }
        (data.json, data.prose_like) = (Some(span), None);
        // JSON's brackets set it apart from the text around it, as a fence would.
        if self.account.enclosure.enclosed == (0..self.table.lines.len()) {
            self.account.enclosure.enclosed = data.lines.clone();
        }
    }

    fn has_json_label(&self, line: &Line) -> bool {
        let fence =
            self.markup.fences.iter().rfind(|fence| fence.opener.start < line.content.start);
        self.account.enclosure.is_fence && fence.is_some_and(|fence| fence.is_json())
    }
}

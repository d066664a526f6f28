//! Recognises data that is written as JSON. It is found as TOON is, in a fence or as a block of lines.

use serde::de::IgnoredAny;

use super::{Data, Finder, Syntax};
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
            _ if text.starts_with('{') => true,
            Kind::Json => !first.is_item,
            // `[a, b]` is a loose list, which TOON's reader repairs.
            _ => {
                text.starts_with('[')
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

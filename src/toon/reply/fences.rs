//! Markdown's fenced code blocks, as loosely as models write them.

use alloc::vec::Vec;

use super::{Line, lines};
use crate::common::scan::Span;
use crate::error::{Result, error};

#[derive(Clone, Copy)]
pub struct Fence<'a> {
    language: &'a str,
    pub content: Span,
    /// With the fence's own markers.
    pub whole: Span,
    pub is_closed: bool,
}

impl Fence<'_> {
    fn is_labelled(&self, languages: &[&str]) -> bool {
        languages.iter().any(|language| self.language.eq_ignore_ascii_case(language))
    }
}

/// A run of at least three backticks or tildes, and what follows it.
fn split_marker(content: &str) -> Option<(&str, &str)> {
    let sign = content.chars().next().filter(|sign| matches!(sign, '`' | '~'))?;
    let rest = content.trim_start_matches(sign);
    Some(content.split_at(content.len() - rest.len())).filter(|(marker, _)| marker.len() >= 3)
}

/// The marker and label that start a line, or that end one of prose.
fn opener(content: &str) -> Option<(&str, &str)> {
    split_marker(content).or_else(|| content.ends_with(" ```toon").then_some(("```", "toon")))
}

/// The marker that closes a block: at the start of a line, or stuck to the end of the last one.
fn closer<'a>(content: impl Iterator<Item = Line<'a>> + Clone, marker: &str) -> Option<Span> {
    let at_start = content.clone().find_map(|line| {
        let (closing, _) =
            split_marker(line.content).filter(|(closing, _)| closing.starts_with(marker))?;
        Some(line.span.until(line.content_start() + closing.len()))
    });
    at_start.or_else(|| {
        let line = content.filter(|line| line.content.ends_with(marker)).last()?;
        let end = line.content_start() + line.content.len();
        Some(Span::new(end - marker.len(), end))
    })
}

pub fn find(reply: &str, mut rest: Span) -> Result<Vec<Fence<'_>>> {
    let mut fences = Vec::new();
    while let Some((line, (marker, label))) =
        lines(reply, rest).find_map(|line| Some((line, opener(line.content)?)))
    {
        let language = label.split_whitespace().next().unwrap_or_default();
        if label.contains(':') && !label.contains('=') {
            return Err(
                error!(Syntax, "the data must start on the line after its fence").at(line.span)
            );
        }
        let content = rest.from(rest.end.min(line.span.end + 1));
        let closer = closer(lines(reply, content), marker);
        let end = closer.unwrap_or(rest.from(rest.end));
        let start = line.content_start() + line.content.len() - marker.len() - label.len();
        fences.push(Fence {
            language,
            content: content.until(end.start),
            whole: Span::new(start, end.end),
            is_closed: closer.is_some(),
        });
        rest.start = end.end;
    }
    Ok(fences)
}

/// The blocks labelled as TOON, or failing that, those that may be TOON and start like it.
pub fn candidates<'a>(reply: &str, fences: &[Fence<'a>]) -> Vec<Fence<'a>> {
    let first_line = |fence: &Fence| {
        lines(reply, fence.content).find(Line::has_content).map(|line| line.content)
    };
    // An empty block is an empty object, unless the reply was cut off before any data.
    let is_toon = |fence: &Fence| {
        fence.is_labelled(&["toon"]) && (fence.is_closed || first_line(fence).is_some())
    };
    // Models that do not know TOON take it for its look-alikes.
    let may_be_toon = |fence: &Fence| {
        fence.is_labelled(&["", "text", "txt", "plaintext", "yaml", "yml", "csv"])
            && first_line(fence).is_some_and(|line| line.contains(':') || line == "[]")
    };
    let is_candidate: &dyn Fn(&Fence) -> bool =
        if fences.iter().any(is_toon) { &is_toon } else { &may_be_toon };
    fences.iter().copied().filter(is_candidate).collect()
}

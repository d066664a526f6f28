//! Markdown's fenced code blocks.

use alloc::vec::Vec;

use super::lines;
use crate::common::scan::Span;

#[derive(Clone, Copy)]
pub struct Fence<'a> {
    language: &'a str,
    pub content: Span,
    /// With the fence's own lines.
    pub whole: Span,
    pub is_closed: bool,
}

/// A run of at least three backticks or tildes, and what follows it.
fn split_marker(content: &str) -> Option<(&str, &str)> {
    let sign = content.chars().next().filter(|sign| matches!(sign, '`' | '~'))?;
    let rest = content.trim_start_matches(sign);
    let marker = &content[..content.len() - rest.len()];
    (marker.len() >= 3 && !rest.contains('`')).then_some((marker, rest))
}

pub fn find(reply: &str, within: Span) -> Vec<Fence<'_>> {
    let mut fences = Vec::new();
    let mut lines = lines(reply, within);
    while let Some(opener) = lines.next() {
        let Some((marker, info)) = split_marker(opener.content) else { continue };
        let closer = lines.find(|line| {
            split_marker(line.content)
                .is_some_and(|(closing, rest)| closing.starts_with(marker) && rest.is_empty())
        });
        let last = closer.map_or(within.from(within.end), |line| line.span);
        fences.push(Fence {
            language: info.split_whitespace().next().unwrap_or_default(),
            content: Span::new(last.start.min(opener.span.end + 1), last.start),
            whole: opener.span.until(last.end),
            is_closed: closer.is_some(),
        });
    }
    fences
}

/// The blocks labelled as TOON, or failing that, those whose label allows it.
pub fn candidates<'a>(reply: &str, fences: &[Fence<'a>]) -> Vec<Fence<'a>> {
    let labelled = |languages: &[&str]| {
        let is_one = |fence: &Fence| {
            languages.iter().any(|language| fence.language.eq_ignore_ascii_case(language))
        };
        Vec::from_iter(fences.iter().copied().filter(is_one))
    };
    let mut candidates = labelled(&["toon"]);
    if candidates.is_empty() {
        // Models that do not know TOON take it for its look-alikes.
        candidates = labelled(&["", "text", "txt", "plaintext", "yaml", "yml", "csv"]);
        let has_key = |fence: &Fence| fence.content.of(reply).contains(':');
        if candidates.iter().any(has_key) {
            candidates.retain(has_key);
        }
    }
    candidates
}

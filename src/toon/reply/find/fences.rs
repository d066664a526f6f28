//! CommonMark's fenced code blocks, with the slips that models make in them.

use alloc::vec::Vec;

use super::tags::{after_tags, before_closing_tags};
use crate::common::scan::Span;
use crate::error::{Result, error};
use crate::toon::reply::lines::{Line, after_key, first_unwritten, is_plain_field, lines};

/// Models that do not know TOON take it for its look-alikes.
const LOOK_ALIKES: &[&str] = &["", "text", "txt", "plaintext", "yaml", "yml", "csv"];

#[derive(Clone, Copy)]
pub struct Fence<'a> {
    language: &'a str,
    pub content: Span,
    /// With the fence's own markers.
    pub whole: Span,
    pub ending: Ending,
    /// The first line that is neither blank nor a comment.
    pub first_line: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    OwnLine,
    /// The closer is stuck to the last value.
    Glued,
    /// The same, although a later line could close the block too.
    GluedOrLater,
    Missing,
}

fn is_one_of(language: &str, languages: &[&str]) -> bool {
    languages.iter().any(|known| language.eq_ignore_ascii_case(known))
}

impl Fence<'_> {
    /// An empty block is an empty object, unless the reply was cut off before any data.
    fn is_toon(&self) -> bool {
        is_one_of(self.language, &["toon"])
            && (self.ending != Ending::Missing || self.first_line.is_some())
    }

    pub fn is_look_alike(&self) -> bool {
        is_one_of(self.language, LOOK_ALIKES)
    }

    fn may_be_toon(&self) -> bool {
        self.is_look_alike()
            && self.first_line.is_some_and(|line| line.contains(':') || line == "[]")
    }
}

/// The blocks labelled as TOON, or failing that, those that may be TOON and start like it.
pub fn candidates<'a>(fences: &[Fence<'a>]) -> Vec<Fence<'a>> {
    let is_candidate =
        if fences.iter().any(Fence::is_toon) { Fence::is_toon } else { Fence::may_be_toon };
    fences.iter().copied().filter(is_candidate).collect()
}

/// A run of at least three backticks or tildes, and what follows it.
pub fn split_marker(text: &str) -> Option<(&str, &str)> {
    let sign = text.chars().next().filter(|sign| matches!(sign, '`' | '~'))?;
    let rest = text.trim_start_matches(sign);
    Some(text.split_at(text.len() - rest.len())).filter(|(marker, _)| marker.len() >= 3)
}

/// The marker and label that start a line, perhaps after a tag, or that end a line of prose.
fn opener<'a>(line: &Line<'a>) -> Option<(&'a str, &'a str)> {
    let ends_prose = line.content.ends_with(" ```toon") && !line.is_surely_data();
    let opener = split_marker(after_tags(line.content)).or(ends_prose.then_some(("```", "toon")));
    opener.filter(|_| !line.is_row)
}

/// Adds the fences of a stretch of the reply.
pub fn find<'a>(reply: &'a str, region: Span, fences: &mut Vec<Fence<'a>>) -> Result<()> {
    if first_unwritten(reply, region).is_none() {
        return Ok(());
    }
    let lines = Vec::from_iter(lines(reply, region).filter(|line| !line.is_blank()));
    let last_marker =
        lines.iter().rfind(|line| !line.is_row && split_marker(line.content).is_some());
    let mut rest = &lines[..];
    while let [line, after @ ..] = rest {
        rest = after;
        let Some((marker, label)) = opener(line) else { continue };
        // `Note: use ```toon` is a field, unless something closes it.
        if after_key(line.content).is_some()
            && last_marker.is_none_or(|last| last.span.start < line.span.start)
        {
            continue;
        }
        if label.contains(':') && !label.contains('=') {
            let error = error!(Syntax, "the data must start on the line after its fence");
            return Err(error.at(line.span));
        }
        // A line that closes what it opens is inline code.
        if label.contains(marker) {
            continue;
        }
        let closer = closer(rest, marker, line.margin());
        let (ending, end) = closer.unwrap_or((Ending::Missing, region.from(region.end)));
        let inside;
        (inside, rest) = rest.split_at(rest.partition_point(|line| line.span.start <= end.start));
        let inside = match inside {
            [content @ .., _] if ending == Ending::OwnLine => content,
            _ => inside,
        };
        let (label_line, language, inside) = match (label.split_whitespace().next(), inside) {
            (_, [slipped, data @ ..]) if is_label(slipped.content) && !data.is_empty() => {
                (slipped, slipped.content, data)
            }
            (language, _) => (line, language.unwrap_or_default(), inside),
        };
        fences.push(Fence {
            language,
            content: Span::new(end.start.min(label_line.span.end + 1), end.start),
            whole: Span::new(line.content_span().end - label.len() - marker.len(), end.end),
            ending,
            first_line: inside.iter().find(|line| line.has_content()).map(|line| line.content),
        });
    }
    Ok(())
}

fn is_label(text: &str) -> bool {
    is_one_of(text, &["toon"]) || is_one_of(text, LOOK_ALIKES)
}

/// How a block ends, and its closing marker. A marker on a line of its own is preferred, because a
/// value may end in one.
fn closer(lines: &[Line], marker: &str, margin: usize) -> Option<(Ending, Span)> {
    let mut glued = None;
    for (index, line) in lines.iter().enumerate() {
        let after = &lines[index + 1..];
        match (own_line_closer(line, marker, margin), glued) {
            (Some(_), Some(glued)) if has_one_more_marker(after) => {
                return Some((Ending::GluedOrLater, glued));
            }
            (Some(closer), _) => return Some((Ending::OwnLine, closer)),
            (None, Some(_)) if opener(line).is_some() && after_key(line.content).is_none() => break,
            (None, Some(_)) => {}
            (None, None) => glued = glued_closer(line, marker, after.first()),
        }
    }
    glued.map(|closer| (Ending::Glued, closer))
}

fn own_line_closer(line: &Line, marker: &str, margin: usize) -> Option<Span> {
    const MAX_EXTRA_MARGIN: usize = 3;
    let (closing, rest) = split_marker(line.content)?;
    let closes = !line.is_row
        && closing.starts_with(marker)
        && line.margin() <= margin + MAX_EXTRA_MARGIN
        && !rest.starts_with(char::is_alphanumeric);
    closes.then(|| line.span.until(line.content_span().start + closing.len()))
}

fn glued_closer(line: &Line, marker: &str, next: Option<&Line>) -> Option<Span> {
    let text = before_closing_tags(line.content);
    let value = text.strip_suffix(marker).filter(|value| !value.is_empty())?;
    let has_more_data = next.is_some_and(|next| next.is_row || is_plain_field(next.content));
    let start = line.content_span().start;
    (!has_more_data).then(|| Span::new(start + value.len(), start + text.len()))
}

/// Whether a lone marker is left over, so that the one before it must open a block.
fn has_one_more_marker(lines: &[Line]) -> bool {
    let mut markers = lines.iter().filter_map(opener);
    matches!((markers.next(), markers.next()), (Some((_, "")), None))
}

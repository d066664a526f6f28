//! Telling data from prose where no fence does.
//!
//! `Here you go:` is a valid key, so the grammar cannot decide. A line is left out of a block only
//! if it reads like a sentence. Anything doubtful stays in, where at worst it causes an error.

use alloc::vec::Vec;

use super::fences::Fence;
use super::{Line, ambiguous, lines};
use crate::common::scan::Span;
use crate::error::{Result, error};
use crate::toon::Spec;
use crate::toon::syntax::line::{Class, classify};

/// How a line looks on its own.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Blank,
    /// A header, or a field whose key is quoted or one word.
    Data,
    /// `Result:` or `Note: a whole sentence.`, which are data only next to other data.
    Label,
    /// A field with several words as its key.
    LooseField,
    Sentence,
    Other,
}

fn look(content: &str, spec: Spec) -> Look {
    let (key, value) = match classify(content, Span::new(0, content.len()), spec) {
        _ if content.is_empty() => return Look::Blank,
        _ if content == "[]" => return Look::Data,
        Class::Header { bracket }
            if content[bracket + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '#') =>
        {
            (&content[..bracket], None)
        }
        Class::KeyValue { colon } => (&content[..colon], Some(&content[colon + 1..])),
        Class::Header { bracket } if content[..bracket].contains(' ') => return Look::Sentence,
        _ => return if is_sentence(content) { Look::Sentence } else { Look::Other },
    };
    let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
    let words = key.split(' ');
    let is_title = words.clone().count() <= 3 && words.clone().all(is_capitalised);
    let is_clause = key.starts_with(['*', '#', '>'])
        || key.contains([',', '!', '?'])
        || is_capitalised(key) && words.count() > 3;
    match value {
        _ if key.starts_with('"') && key.ends_with('"') => Look::Data,
        Some(value) if is_clause || value.starts_with("//") => Look::Sentence,
        Some("") if is_title => Look::Label,
        Some("") if is_capitalised(key) => Look::Sentence,
        Some(value) if is_capitalised(key) && is_remark(value) => Look::Label,
        Some(_) if key.contains(' ') => Look::LooseField,
        _ => Look::Data,
    }
}

fn is_remark(value: &str) -> bool {
    value.trim().contains(' ') && value.ends_with(['.', '!', '?'])
}

fn is_sentence(content: &str) -> bool {
    let has_cells = content.contains(['|', '\t'])
        || content.split(',').skip(1).any(|rest| !rest.starts_with(' '));
    let starts_well =
        content.starts_with(|c: char| c.is_uppercase() || !c.is_ascii() || "*_(".contains(c));
    starts_well
        && !has_cells
        && (content.ends_with(['.', '!', '?']) || content.split(' ').count() >= 3)
}

#[derive(Clone, Copy)]
struct Seen<'a> {
    line: Line<'a>,
    look: Look,
}

impl Seen<'_> {
    fn margin(&self) -> usize {
        self.line.indentation.len()
    }
}

/// The one block of data outside the fences.
pub fn find_data(reply: &str, whole: Span, fences: &[Fence], spec: Spec) -> Result<Span> {
    let is_fenced = |line: &Line| {
        let after = fences.partition_point(|fence| fence.whole.start <= line.span.end);
        after > 0 && line.span.start < fences[after - 1].whole.end
    };
    let see = |line| Seen {
        line,
        look: if is_fenced(&line) { Look::Sentence } else { look(line.content, spec) },
    };
    let seen = Vec::from_iter(lines(reply, whole).map(see));
    let span_of = |block: &[Seen]| block[0].line.span.until(block[block.len() - 1].line.span.end);

    let Some((block, rest)) = next_block(&seen) else {
        // Without other data, a lone scalar or nothing but labels and loose fields is the data.
        let content = Vec::from_iter(seen.iter().copied().filter(|seen| seen.look != Look::Blank));
        let is_field = |seen: &Seen| {
            matches!(seen.look, Look::Label | Look::LooseField) && !seen.line.content.ends_with(':')
        };
        return match content[..] {
            [Seen { look: Look::Other, .. }] => Ok(span_of(&content)),
            [Seen { look: Look::LooseField, .. }] | [_, _, ..] if content.iter().all(is_field) => {
                Ok(span_of(&content))
            }
            _ => Err(error!(NoDataInReply, "the reply has no TOON data")
                .at(Span::rest_of_line(reply, whole.start))),
        };
    };
    match next_block(rest) {
        Some((second, _)) => Err(ambiguous(reply, span_of(block), span_of(second))),
        None => Ok(span_of(block)),
    }
}

/// The first block of data, and the lines after it.
fn next_block<'a, 'b>(seen: &'a [Seen<'b>]) -> Option<(&'a [Seen<'b>], &'a [Seen<'b>])> {
    let mut start =
        (0..seen.len()).find(|&at| seen[at].look == Look::Data || opens_block(&seen[at..]))?;
    let margin = seen[start].margin();
    let is_field = |seen: &Seen| match seen.look {
        Look::LooseField => seen.margin() == margin,
        Look::Label => seen.margin() == margin && !seen.line.content.ends_with(':'),
        _ => false,
    };
    start -= seen[..start].iter().rev().take_while(|seen| is_field(seen)).count();

    let mut end = start + 1;
    for (at, next) in seen.iter().enumerate().skip(end) {
        let is_adjacent = at == end;
        let belongs = match next.look {
            Look::Blank => continue,
            _ if next.margin() > margin => true,
            Look::Data => true,
            // What follows a header is meant as its content, however it is indented.
            _ if awaits_content(seen[end - 1].line.content) => true,
            // A comment belongs only if more data follows it.
            _ if next.line.content.starts_with('#') => continue,
            Look::LooseField => true,
            Look::Label => is_adjacent || opens_block(&seen[at..]),
            Look::Sentence => false,
            Look::Other => is_adjacent,
        };
        if !belongs {
            break;
        }
        end = at + 1;
    }
    Some((&seen[start..end], &seen[end..]))
}

fn awaits_content(line: &str) -> bool {
    (line.ends_with("]:") || line.ends_with("}:")) && !line.contains("[0")
}

/// Whether the first line is a key with an object right below it.
fn opens_block(seen: &[Seen]) -> bool {
    matches!(seen, [key, child, ..] if matches!(key.look, Look::Label | Look::LooseField)
        && key.line.content.ends_with(':')
        && child.look != Look::Blank
        && child.margin() > key.margin())
}

//! Reading what a language model returned. The reply is never copied or edited: the parser is given
//! a window on it, so every position is one in the original.

mod fences;
mod layout;
mod prose;

use alloc::vec::Vec;

use serde::Deserialize;

use self::fences::Fence;
use super::de::{Parser, Sight, Whole, audit};
use super::{Notice, NoticeKind, ReadOptions};
use crate::common::de::Root;
use crate::common::input::bom_len;
use crate::common::scan::{Span, line_end};
use crate::error::{Error, Excerpt, Locator, Result, error};

/// Finds the TOON in a language model's reply, and reads it leniently.
///
/// It prefers a fenced block, drops the prose around the data, removes a common margin and detects
/// the indent. It never adds data, and two candidate blocks are an error.
///
/// ```
/// use notations::toon::{self, NoticeKind};
///
/// let reply = toon::from_reply::<Vec<u8>>("Here you go:\n\n[3]: 1,2")?;
/// assert_eq!(reply.value, [1, 2]);
/// let repairs: Vec<_> = reply.repairs.iter().map(|repair| repair.kind()).collect();
/// assert_eq!(repairs, [NoticeKind::Prose, NoticeKind::Count]);
/// # Ok::<(), notations::Error>(())
/// ```
pub fn from_reply<'de, T: Deserialize<'de>>(reply: &'de str) -> Result<Reply<T>> {
    ReadOptions::new().from_reply(reply)
}

/// What [`from_reply`] read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reply<T> {
    /// The data.
    pub value: T,
    /// Everything that was done to get it, in the order of the reply.
    pub repairs: Vec<Notice>,
}

impl ReadOptions {
    /// Like the function [`from_reply`], with these options. `strict` is always off.
    #[allow(clippy::wrong_self_convention)]
    pub fn from_reply<'de, T: Deserialize<'de>>(&self, reply: &'de str) -> Result<Reply<T>> {
        let mut repairs = Vec::new();
        let data = find_data(reply, self, &mut repairs).map_err(|error| error.located_in(reply))?;

        let margin = layout::margin(reply, data);
        let indent = layout::indent(reply, data, margin).unwrap_or(self.indent);
        let first_line = Span::rest_of_line(reply, data.start);
        if margin > 0 {
            repairs.push(Notice::new(
                NoticeKind::Margin,
                first_line,
                format_args!("removed a margin of {margin}"),
            ));
        }
        if indent != self.indent {
            repairs.push(Notice::new(
                NoticeKind::Indentation,
                first_line,
                format_args!("read with an indent of {indent}"),
            ));
        }

        let parser = || {
            Parser::new(
                Whole::window(reply, data, margin),
                self.clone().indent(indent).strict(false),
            )
        };
        let mut foreign_key = None;
        let faults = audit(parser, |sight| match sight {
            Sight::Key(key) if matches!(key.bytes(reply), [b'-', b' ', ..] | [b'{', ..]) => {
                _ = foreign_key.get_or_insert(key)
            }
            _ => {}
        });
        if let Some(key) = foreign_key {
            return Err(not_toon(reply, key));
        }
        let value = Root::new(parser()).read_whole()?;
        repairs.extend(faults.tolerable.into_iter().map(Notice::of_recovery));
        Ok(Reply { value, repairs: Notice::locate_all(repairs, reply) })
    }
}

/// The lines that hold the data.
fn find_data(reply: &str, options: &ReadOptions, repairs: &mut Vec<Notice>) -> Result<Span> {
    let whole = Span::new(bom_len(reply), reply.len());
    let fences = fences::find(reply, whole)?;
    let (data, taken) = match fences::candidates(reply, &fences)[..] {
        [] => prose::find_data(reply, whole, &fences, options.spec).map(|data| (data, data))?,
        [fence] => {
            repairs.push(note_fence(reply, fence));
            (fence.content, fence.whole)
        }
        [first, second, ..] => return Err(ambiguous(reply, first.whole, second.whole)),
    };
    for dropped in [whole.until(taken.start), whole.from(taken.end)] {
        let text = dropped.of(reply).trim_start();
        if !text.is_empty() {
            let (start, text) = (dropped.end - text.len(), text.trim_end());
            let span = Span::new(start, start + text.len());
            repairs.push(Notice::new(
                NoticeKind::Prose,
                span,
                format_args!("dropped the text {:?}", Excerpt(text)),
            ));
        }
    }
    Ok(data)
}

fn note_fence(reply: &str, fence: Fence) -> Notice {
    let opener = Span::rest_of_line(reply, fence.whole.start);
    if fence.is_closed {
        Notice::new(NoticeKind::Fence, opener, format_args!("took the data from a code fence"))
    } else {
        Notice::new(
            NoticeKind::UnclosedFence,
            opener,
            format_args!("the code fence is never closed"),
        )
    }
}

/// The grammar allows any key, but these are the start of a YAML list or a JSON object.
fn not_toon(reply: &str, key: Span) -> Error {
    error!(Syntax, "{:?} is no TOON key", Excerpt(key.of(reply)))
        .with_hint("list items stand indented under a header such as `key[2]:`, and objects have no braces")
        .at(key)
        .located_in(reply)
}

fn ambiguous(reply: &str, first: Span, second: Span) -> Error {
    let line = Locator::new(reply).locate(first.start).line;
    error!(AmbiguousReply, "ambiguous reply: a second block of data follows the one on line {line}")
        .with_hint("reply with exactly one block")
        .at(Span::rest_of_line(reply, second.start))
}

/// A line of the reply.
#[derive(Clone, Copy)]
struct Line<'a> {
    /// Without its line feed.
    span: Span,
    /// The spaces and tabs before the content.
    indentation: &'a str,
    content: &'a str,
}

impl Line<'_> {
    fn content_start(&self) -> usize {
        self.span.start + self.indentation.len()
    }

    /// Whether it is neither blank nor a comment.
    fn has_content(&self) -> bool {
        !self.content.is_empty() && !self.content.starts_with('#')
    }
}

fn lines(reply: &str, within: Span) -> impl Iterator<Item = Line<'_>> + Clone {
    let line_from = move |start| {
        (start < within.end).then(|| Span::new(start, line_end(reply, start).min(within.end)))
    };
    core::iter::successors(line_from(within.start), move |line| line_from(line.end + 1)).map(
        |span| {
            let text = span.of(reply).trim_end_matches([' ', '\t', '\r']);
            let content = text.trim_start_matches([' ', '\t']);
            Line { span, indentation: &text[..text.len() - content.len()], content }
        },
    )
}

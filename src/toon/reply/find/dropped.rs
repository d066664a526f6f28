//! The notices for what is dropped around the data, and whether it may have been data too.

use alloc::vec::Vec;

use super::fences::{Ending, Fence};
use super::{Finder, without};
use crate::common::scan::Span;
use crate::error::Excerpt;
use crate::notice::{NoticeKind, Notices};
use crate::toon::reply::lines::{
    Line, after_key, has_field_after, is_item, is_plain_field, lines, trimmed,
};
use crate::toon::reply::look::has_cells;

/// How the value that ends the data was read.
#[derive(Clone, Copy, PartialEq)]
pub enum LastValue {
    /// A bare string, or a key with nothing after it.
    Open,
    /// A number, bool or null for a target that would take a string as well.
    Untyped,
    /// It is quoted, or its target takes no string.
    Closed,
}

/// What touches unfenced data. What follows it is harmless unless the last value could run on.
#[derive(Default)]
pub struct Sequel {
    prose: Option<Span>,
    /// Text that ends in a line such as `Result:`, which an untyped target may want as a field.
    label: Option<Span>,
    /// With whether each is on the last line of the data.
    end_tokens: Vec<(Span, bool)>,
}

impl Sequel {
    pub(super) fn add_end_token(&mut self, reply: &str, data: Span, token: Span) {
        if !token.is_empty() {
            let last = data.start + data.of(reply).trim_end().len();
            let is_glued = reply[last..token.start].chars().all(|c| c.is_whitespace() && c != '\n');
            self.end_tokens.push((token, is_glued));
        }
    }

    pub fn note(self, reply: &str, last: LastValue, is_untyped: bool, notices: &mut Notices) {
        if let Some(label) = self.label {
            note_prose(reply, label, is_untyped.then_some("be a field"), notices);
        }
        if let Some(prose) = self.prose {
            let doubt = (last == LastValue::Open).then_some("continue the last value");
            note_prose(reply, prose, doubt, notices);
        }
        for (token, is_glued) in self.end_tokens {
            let is_certain = !is_glued || last == LastValue::Closed;
            let doubt = if is_certain { "" } else { ", which may be the end of a string" };
            notices.add(
                NoticeKind::EndToken,
                is_certain,
                token,
                format_args!("dropped the end token `{}`{doubt}", Excerpt(token.of(reply))),
            );
        }
    }
}

fn note_prose(reply: &str, span: Span, doubt: Option<&str>, notices: &mut Notices) {
    let text = Excerpt(span.of(reply));
    match doubt {
        None => notices.certain(NoticeKind::Prose, span, format_args!("dropped the text {text:?}")),
        Some(doubt) => {
            notices.doubt(
                NoticeKind::Prose,
                span,
                format_args!("dropped the text {text:?}, which may {doubt}"),
            );
        }
    }
}

impl Finder<'_> {
    /// Lists the tags and prose around what was `taken`, which is `fence` if there is one.
    pub(super) fn note_dropped(
        &self,
        taken: Span,
        fence: Option<Fence>,
        notices: &mut Notices,
    ) -> Sequel {
        self.wrappers.tags.iter().for_each(|&tag| self.note_tag(tag, notices));
        let unclosed = self.wrappers.open.iter().find(|(tag, _)| tag.end <= taken.start);
        if let Some(&(tag, _)) = unclosed.filter(|_| fence.is_none() && !self.is_partial) {
            let name = Excerpt(tag.of(self.reply));
            notices.doubt(
                NoticeKind::Wrapper,
                tag,
                format_args!("`{name}` is never closed, so the reply may be cut off"),
            );
        }

        let answers = without(&[self.whole], self.reasoning.iter().copied());
        let untagged = without(&answers, self.wrappers.tags.iter().copied());
        let mut sequel = Sequel::default();
        for dropped in without(&untagged, [taken]) {
            let text = trimmed(self.reply, dropped);
            if text.is_empty() {
                continue;
            }
            if self.may_be_data(text, taken, fence) {
                note_prose(self.reply, text, Some("be data"), notices);
            } else if fence.is_none() && self.follows_at_once(text, taken) {
                sequel.prose = sequel.prose.or(Some(text));
            } else if fence.is_none() && !self.is_partial && self.ends_in_label(dropped, taken) {
                sequel.label = Some(text);
            } else {
                note_prose(self.reply, text, None, notices);
            }
        }
        sequel
    }

    pub(super) fn note_tag(&self, tag: Span, notices: &mut Notices) {
        notices.certain(
            NoticeKind::Wrapper,
            tag,
            format_args!("dropped the tag `{}`", Excerpt(tag.of(self.reply))),
        );
    }

    fn ends_in_label(&self, dropped: Span, taken: Span) -> bool {
        let is_label = |line: Line| after_key(line.content) == Some(":");
        dropped.end == taken.start && lines(self.reply, dropped).last().is_some_and(is_label)
    }

    /// Whether nothing but opening tags, which may be a string's own, stands between the two.
    fn follows_at_once(&self, text: Span, taken: Span) -> bool {
        let first_after = self.regions.partition_point(|region| region.end <= taken.end);
        let is_first = self.regions.get(first_after).is_none_or(|region| text.start < region.end);
        is_first && text.start >= taken.end && !self.reply[taken.end..text.start].contains("</")
    }

    fn may_be_data(&self, text: Span, taken: Span, fence: Option<Fence>) -> bool {
        let is_after = text.start >= taken.end;
        let is_fenced_off = fence.is_some_and(|fence| fence.ending == Ending::OwnLine);
        let is_suspect = |line: &Line| {
            let has_value = after_key(line.content).is_some_and(|rest| rest.starts_with(": "));
            let is_element = has_cells(line.content) || is_item(line.content);
            let has_field = has_value || has_field_after(line.content, ": ");
            is_plain_field(line.content) || !is_fenced_off && (has_field || is_after && is_element)
        };
        let first = self.fences.partition_point(|other| other.whole.start < text.start);
        let fences = self.fences[first..].iter().take_while(|other| other.whole.start < text.end);
        // A marker that is left over shows that the data may have had a fence inside it.
        let is_unbalanced =
            |other: &Fence| other.ending == Ending::Missing && other.is_look_alike();
        let code = fences.clone().filter(|other| !other.is_look_alike());
        let prose =
            without(&[text], code.map(|other| other.whole.until(text.end.min(other.whole.end))));
        is_after && is_fenced_off && !self.is_partial && fences.clone().any(is_unbalanced)
            || prose.iter().any(|&span| lines(self.reply, span).any(|line| is_suspect(&line)))
    }
}

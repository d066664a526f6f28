//! Tells from a document's text whether a person wrote it.
//!
//! A string without quotes can hold almost anything, spaces at its ends included: `a=1 # note` is the
//! string `1 # note`. So such a value counts as a mistake only if the document has something that no
//! serializer writes, such as a comment.

use super::line::{Entry, Form, take_line, trim_end};
use super::style::Style;
use super::token::is_technical;
use super::{HEADER, Tag};
use crate::common::input::bom_len;
use crate::common::scan::Span;

/// The signs in a document that a person wrote it.
#[derive(Clone, Copy, Default)]
pub struct Authorship {
    /// Whether some line has a layout or style that no serializer gives it.
    pub is_hand_written: bool,
    /// The number of comment lines, not counting META tags.
    pub comments: usize,
}

/// Each line that is not blank, with the offset at which its indentation starts.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, Span)> {
    let mut cursor = bom_len(text);
    let lines = core::iter::from_fn(move || Some((cursor, take_line(text, &mut cursor)?)));
    lines.filter(|(_, line)| !line.is_empty())
}

impl Authorship {
    pub fn of(text: &str) -> Self {
        let (mut authorship, mut depth, mut follows_even_style) = (Self::default(), 0_usize, false);
        for (start, line) in lines(text) {
            let content = trim_end(text, line).of(text);
            let is_comment = content.starts_with('#') && Tag::in_comment(content).is_none();
            let entry =
                Entry::parse(text, line).filter(|_| !content.starts_with('#') && content != HEADER);
            let has_even_style = entry.is_some_and(|entry| has_even_style(text, entry));
            let ends_in_value = entry.is_some_and(|entry| {
                entry.value.end == line.end && !matches!(entry.form, Form::Object | Form::Block)
            });
            depth = depth.saturating_sub(usize::from(matches!(content, "}" | "]")));

            authorship.comments += usize::from(is_comment);
            authorship.is_hand_written |= is_comment
                || line.start - start != 2 * depth
                || has_even_style && follows_even_style
                || content.len() < line.len() && !ends_in_value
                || entry.is_some_and(|entry| has_stray_space(entry.key.of(text)));
            depth +=
                usize::from(matches!(entry, Some(Entry { form: Form::Object | Form::Block, .. })));
            follows_even_style = has_even_style;
        }
        authorship
    }
}

/// Whether a key has a space or tab and lacks the quotes that a writer would give it.
pub fn has_stray_space(key: &str) -> bool {
    !key.starts_with('"') && key.contains([' ', '\t'])
}

/// Whether a serializer uses the entry's style only on even lines, and so never twice in a row.
fn has_even_style(text: &str, entry: Entry) -> bool {
    match entry.form {
        Form::Scalar(Style::Equals) => !entry.value.of(text).starts_with('"'),
        Form::Scalar(Style::Colon) => !is_technical(entry.key.bytes(text)),
        Form::Scalar(style) => matches!(style, Style::Tilde | Style::Hash | Style::Dollar),
        _ => false,
    }
}

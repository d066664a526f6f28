//! Finds mistakes in hand-written HELML that the grammar accepts, and gives an error or a hint for
//! them.
//!
//! `port = 80` is a legal key, which a struct would silently ignore. In `path: ~/a` the `~` is a line
//! break, which can cause a puzzling error.

use alloc::format;

use super::Parser;
use super::outline::EntryId;
use crate::common::de::{EntrySyntax, FieldNames, stray_key};
use crate::common::scan::{Span, byte_at};
use crate::error::{Error, Excerpt, Locator, error};
use crate::helml::syntax::authorship::{Authorship, LIST_ITEM, assigned_name};
use crate::helml::syntax::line::trim;

impl Parser<'_> {
    fn authorship(&self) -> Authorship {
        *self.authorship.get_or_init(|| Authorship::of(self.text))
    }

    /// Checks an entry that a struct with these `fields` is about to ignore, and returns an error if
    /// the entry looks like a mistake. `has_named_sibling` says that its container is a map rather than
    /// a list.
    pub(super) fn stray_entry(
        &self,
        id: EntryId,
        has_named_sibling: bool,
        fields: FieldNames,
    ) -> Option<Error> {
        let entry = self.outline.entries[id];
        let span = trim(self.text, entry.key());
        let key = span.of(self.text);
        let is_bare =
            !entry.is_scalar() && byte_at(self.text, entry.key().end) != self.values.controls.level;
        let before = self.text[..span.start].trim_end_matches(' ');
        let is_cut_off =
            before.strip_suffix('~').is_some_and(|line| !line.is_empty() && !line.ends_with('\n'));
        let is_empty_list = is_bare && self.outline.is_childless(id);
        let has_items_in_line = self.text[span.end..].starts_with("~:");
        let error = if is_bare
            && is_cut_off
            && !has_items_in_line
            && self.authorship().has_line_breaks
        {
            error!(Syntax, "a `~` cuts {:?} off its line", Excerpt(key))
        } else if self.values.is_next_number(entry) && has_named_sibling {
            error!(Syntax, "a list item stands among the fields of a struct").with_hint(LIST_ITEM)
        } else if key.split_once(".=").is_some_and(|(name, _)| {
            is_empty_list && assigned_name(key).is_some() && fields.contains(&name)
        }) {
            error!(Syntax, "{:?} has `.` and `=` for the colon and the space", Excerpt(key))
                .with_hint("end the text with the postfix `~#.=~`")
        } else if key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            return None;
        } else {
            // A serializer can write such a key too, so it is a mistake only in a hand-written
            // document. The exception is `port=80` alone on its line, which our writer would put in
            // Base64.
            if !(is_empty_list && assigned_name(key).is_some() || self.authorship().is_hand_written)
            {
                return None;
            }
            let line =
                Span::new(span.start, if entry.is_scalar() { entry.value().end } else { span.end });
            stray_key(
                key,
                line.of(self.text),
                fields,
                EntrySyntax { format: "HELML", separator: ": " },
            )?
        };
        Some(error.at(span))
    }

    /// Adds a hint to `error` if a `~` may have caused it.
    pub(super) fn with_tilde_hint(&self, error: Error) -> Error {
        let Some(tilde) = self.stray_tilde(&error) else { return error };
        let line = Locator::new(self.text).locate(tilde).line;
        error.with_hint(format!(
            "the `~` on line {line} is a line break: text that has one must be Base64"
        ))
    }

    /// The offset of a `~` that may have caused `error`, because it looks meant as part of a value. The
    /// search covers the error's line. For a missing field it covers all later lines too, since a `~`
    /// there may have cut off the fields after it.
    fn stray_tilde(&self, error: &Error) -> Option<usize> {
        let content = self.text.trim_end();
        let is_one_line = !content.contains('\n');
        let blamed = error.span()?.start;
        let mut start = self.text[..blamed].rfind('\n').map_or(0, |at| at + 1);
        let reach = if error.missing_field().is_some() { usize::MAX } else { 1 };
        for line in content.get(start..)?.split_inclusive('\n').take(reach) {
            let is_stray = |&(at, _): &(usize, &str)| {
                line[..at].ends_with(": ")
                    || !(is_one_line || at == 0 || line[at + 1..].starts_with(['#', '~']))
            };
            let is_comment = line.trim_start().starts_with(['#', '/']);
            if let Some((at, _)) = line.match_indices('~').find(is_stray).filter(|_| !is_comment) {
                return Some(start + at);
            }
            start += line.len();
        }
        None
    }
}

//! Checks a ROML text, and gives a [`Report`] of its first error and its warnings.
//!
//! A warning is for a line that is legal but almost surely not what was meant. In `port = 80`, for
//! example, the spaces are part of the key and the value.

use super::ReadOptions;
use super::syntax::HEADER;
use super::syntax::authorship::{Authorship, has_stray_space, lines};
use super::syntax::line::{Entry, Form};
use super::syntax::style::{ArrayStyle, Style};
use crate::common::de::Untyped;
use crate::common::hints::{self, CURLY_QUOTES};
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::error::Excerpt;
use crate::error::invisible::is_invisible;
use crate::notice::{DroppedCounts, NoticeKind, Notices, Report};

/// Finds a document's first error, and warns of likely mistakes that are not errors.
///
/// ```
/// let report = notations::roml::validate("~ROML~\nport = 80");
/// assert!(report.errors.is_empty() && report.warnings[0].message().contains("space"));
/// ```
pub fn validate(text: &str) -> Report {
    ReadOptions::new().validate(text)
}

impl ReadOptions {
    /// Like the function [`validate`], with these options.
    pub fn validate(&self, text: &str) -> Report {
        let Authorship { is_hand_written, comments } = Authorship::of(text);
        let mut warnings = Notices::default();
        let is_entry =
            |line: &Span| !line.of(text).starts_with('#') && line.of(text).trim_end() != HEADER;
        let entries = lines(text).map(|(_, line)| line).filter(is_entry);
        for entry in entries.filter_map(|line| Entry::parse(text, line)) {
            let in_key =
                key_slip(entry.key.of(text), is_hand_written).map(|slip| (entry.key, slip));
            let in_value = || {
                Some((entry.value, value_slip(entry.value.of(text), entry.form, is_hand_written)?))
            };
            if let Some((span, (kind, fix))) = in_key.or_else(in_value) {
                warnings.doubt(kind, span, format_args!("{:?} {fix}", Excerpt(span.of(text))));
            }
        }
        let leftovers = DroppedCounts { comments, ..DroppedCounts::default() };
        Report::new(text, self.from_str::<Untyped>(text).err(), warnings, leftovers)
    }
}

/// A likely mistake: the kind of its warning, and the message that follows the quoted key or value.
type Slip = (NoticeKind, &'static str);

fn key_slip(key: &str, is_hand_written: bool) -> Option<Slip> {
    if has_stray_space(key) {
        let fix = if key.trim() == key {
            "is read as a key; put a key that has a space in quotes, and start a comment with `#`"
        } else {
            "is the key, with its space; write no space around the separator, and start a comment with `#`"
        };
        return Some((NoticeKind::Key, fix));
    }
    if is_hand_written && key.contains(is_invisible) {
        return Some((NoticeKind::Invisible, "has an invisible character; remove it"));
    }
    None
}

fn value_slip(value: &str, form: Form, is_hand_written: bool) -> Option<Slip> {
    let style = match form {
        Form::Scalar(style) => style,
        Form::Inline(ArrayStyle::Colons) if is_hand_written && has_own_colon(value) => {
            return Some((
                NoticeKind::Scalar,
                "is an array, because of its colon; write a string as `key=value`",
            ));
        }
        Form::Inline(ArrayStyle::Colons) if is_hand_written && value.trim() != value => {
            Style::Colon
        }
        _ => return None,
    };
    if let Some(quoted) = value.strip_prefix('"') {
        let fix = "has backslashes that may be read as escapes; write each as `\\\\`";
        // In `"C:\new"` a serializer meant the line feed, but a person meant a folder.
        let is_path = hints::is_windows_path(quoted)
            && (is_hand_written || !b"nrt\"".contains(&quoted.as_bytes()[3]));
        return is_path.then_some((NoticeKind::Scalar, fix));
    }
    if value.contains('\r') {
        let fix = "has a carriage return, which ends no line; save the text with LF or CRLF";
        return Some((NoticeKind::LineBreak, fix));
    }
    if value == "null" {
        return Some((NoticeKind::Scalar, "is a string; null is `__NULL__`"));
    }
    // No serializer puts a string after a colon, so such a value is suspect in any document.
    let is_suspect = is_hand_written || style == Style::Colon;
    let is_bool = matches!(value, "true" | "false")
        || style == Style::Equals && matches!(value, "yes" | "no");
    if !is_suspect || is_bool {
        return None;
    }
    bare_value_slip(value, style)
}

/// The likely mistake in a value without quotes that a person wrote.
fn bare_value_slip(value: &str, style: Style) -> Option<Slip> {
    if value.trim() != value {
        let fix = "is a string with the space beside it; remove the space, or use quotes";
        return Some((NoticeKind::TrailingSpace, fix));
    }
    if value.contains(" # ") || value.contains(" // ") {
        let fix = "has its comment as part of the value; a comment needs a line of its own";
        return Some((NoticeKind::Comment, fix));
    }
    if value.len() > 1 && hints::for_bool(value).is_some() {
        return Some((NoticeKind::Scalar, "is a string; a bool is `true` or `false`"));
    }
    if value.starts_with('\'') || value.starts_with(CURLY_QUOTES) {
        return Some((
            NoticeKind::Scalar,
            "keeps its quotes; write straight double quotes, or none",
        ));
    }
    let is_bad_number = Numeral::prefix(value).is_some() && Numeral::parse_json(value).is_none();
    if style == Style::Colon && is_bad_number {
        return Some((NoticeKind::Scalar, "is a string; write a number in plain decimal digits"));
    }
    None
}

/// Whether the items of an array in the colon style are more likely one URL, path or time, as in
/// `start:12:30`.
fn has_own_colon(items: &str) -> bool {
    matches!(items.as_bytes(), [_, _, b':', b'0'..=b'5', b'0'..=b'9'])
        || !items.starts_with('"') && (items.contains("://") || items.contains(":\\"))
}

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
    Some(match key {
        _ if has_stray_space(key) && key.trim() != key => (
            NoticeKind::Key,
            "is the key, with its space; write no space around the separator, and start a comment with `#`",
        ),
        _ if has_stray_space(key) => (
            NoticeKind::Key,
            "is read as a key; put a key that has a space in quotes, and start a comment with `#`",
        ),
        _ if is_hand_written && key.contains(is_invisible) => {
            (NoticeKind::Invisible, "has an invisible character; remove it")
        }
        _ => return None,
    })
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
        let is_path = hints::is_windows_path(quoted)
            && (is_hand_written || !b"nrt\"".contains(&quoted.as_bytes()[3]));
        return is_path.then_some((NoticeKind::Scalar, fix));
    }
    // No serializer puts a string after a colon, so such a value is suspect in any document.
    let is_suspect = is_hand_written || style == Style::Colon;
    let is_bool = matches!(value, "true" | "false")
        || style == Style::Equals && matches!(value, "yes" | "no");
    Some(match value {
        _ if value.contains('\r') => (
            NoticeKind::LineBreak,
            "has a carriage return, which ends no line; save the text with LF or CRLF",
        ),
        "null" => (NoticeKind::Scalar, "is a string; null is `__NULL__`"),
        _ if !is_suspect || is_bool => return None,
        _ if value.trim() != value => (
            NoticeKind::TrailingSpace,
            "is a string with the space beside it; remove the space, or use quotes",
        ),
        _ if value.contains(" # ") || value.contains(" // ") => (
            NoticeKind::Comment,
            "has its comment as part of the value; a comment needs a line of its own",
        ),
        _ if value.len() > 1 && hints::for_bool(value).is_some() => {
            (NoticeKind::Scalar, "is a string; a bool is `true` or `false`")
        }
        _ if value.starts_with('\'') || value.starts_with(CURLY_QUOTES) => {
            (NoticeKind::Scalar, "keeps its quotes; write straight double quotes, or none")
        }
        _ if style == Style::Colon
            && Numeral::prefix(value).is_some()
            && Numeral::parse_json(value).is_none() =>
        {
            (NoticeKind::Scalar, "is a string; write a number in plain decimal digits")
        }
        _ => return None,
    })
}

/// Whether the items of an array in the colon style are more likely one URL, path or time, as in
/// `start:12:30`.
fn has_own_colon(items: &str) -> bool {
    matches!(items.as_bytes(), [_, _, b':', b'0'..=b'5', b'0'..=b'9'])
        || !items.starts_with('"') && (items.contains("://") || items.contains(":\\"))
}

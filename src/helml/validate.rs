//! Checks a HELML text, and gives a [`Report`] of its first error and its warnings.
//!
//! A warning is for a line that is legal but almost surely not what was meant, such as `port = 80`.

use core::fmt::Arguments;

use super::ReadOptions;
use super::de::{Entry, EntryId, Kind, Outline, Values};
use super::syntax::BACKTICK;
use super::syntax::authorship::{Authorship, LIST_ITEM, assigned_name};
use super::syntax::encoding::ESCAPES;
use super::syntax::line::{Controls, split_postfix, trim};
use crate::common::de::{Untyped, is_json_object};
use crate::common::hints::{self, CURLY_QUOTES, NO_TRAILING_COMMENT};
use crate::common::number::Numeral;
use crate::common::scan::{Span, byte_at};
use crate::error::Excerpt;
use crate::error::invisible::{CodePoint, is_invisible};
use crate::notice::{DroppedCounts, NoticeKind, Notices, Report};

/// Finds a document's first error, and warns of likely mistakes that are not errors.
///
/// ```
/// let report = notations::helml::validate("path: /home/me/~backup\nport = 80");
/// let lines: Vec<_> = report.warnings.iter().map(|warning| warning.line()).collect();
/// assert_eq!((report.errors.len(), lines), (0, vec![1, 2]));
/// ```
pub fn validate(text: &str) -> Report {
    ReadOptions::new().validate(text)
}

impl ReadOptions {
    /// Like the function [`validate`], with these options.
    pub fn validate(&self, text: &str) -> Report {
        let authorship = Authorship::of(text);
        let mut leftovers =
            DroppedCounts { comments: authorship.comments, ..DroppedCounts::default() };
        let mut warnings = Notices::default();
        check_tildes(text, authorship, &mut warnings);
        if let Ok((outline, values)) = self.reader(text).into_outline() {
            (leftovers.unread, leftovers.replaced) = (outline.unread, outline.replacements.len());
            let (outline, warnings) = (&outline, &mut warnings);
            Linter { text, authorship, outline, values, warnings, above: None, backtick: None }
                .run();
        }
        Report::new(text, self.from_str::<Untyped>(text).err(), warnings, leftovers)
    }
}

/// Warns of text that a postfix cuts off, and of a `~` inside a line of a document that has other line
/// breaks.
fn check_tildes(text: &str, authorship: Authorship, warnings: &mut Notices) {
    let Ok((body, _)) = split_postfix(text) else { return };
    let ignored = text.get(body.end + "~#: ~".len()..).unwrap_or_default().trim();
    if !ignored.is_empty() {
        let postfix = Span::new(body.end, body.end + "~#: ~".len());
        let (name, ignored) = (postfix.of(text), Excerpt(ignored));
        warnings.doubt(NoticeKind::LineBreak, postfix, format_args!(
            "`{name}` is a postfix that ends the document, so {ignored:?} is ignored; text that has a `~` must be Base64"
        ));
    }
    if !authorship.has_line_breaks {
        return;
    }
    for at in memchr::memchr_iter(b'~', body.bytes(text)).map(|at| body.start + at) {
        let starts_line = at == body.start || matches!(byte_at(text, at - 1), b'\n' | b'\r' | b'~');
        if !starts_line && !text[at..].starts_with("~# ") {
            warnings.doubt(NoticeKind::LineBreak, at..at + 1, format_args!(
                "this `~` is a line break, also in a value or comment; text that has one must be Base64"
            ));
        }
    }
}

/// Walks the outline (the index of the document's entries), and warns of likely mistakes in each entry.
struct Linter<'a, 'de> {
    text: &'de str,
    authorship: Authorship,
    outline: &'a Outline,
    values: Values<'de>,
    warnings: &'a mut Notices,
    /// The indentation and depth of the previous entry.
    above: Option<(usize, usize)>,
    /// The last value that was a backtick after one space. If a lone backtick follows, the two were
    /// meant to enclose a multi-line value.
    backtick: Option<Span>,
}

impl Linter<'_, '_> {
    fn run(mut self) {
        self.check_children(0, 0);
        // Layers exist to replace values, so a document with layers gets no warning for a repeated key.
        for &(_, later) in self.outline.replacements.iter().filter(|_| !self.outline.has_layers) {
            let key = trim(self.text, self.outline.entries[later].key());
            let name = Excerpt(key.of(self.text));
            self.warn(
                NoticeKind::DuplicateKey,
                key,
                format_args!("this replaces the earlier value of `{name}`; remove one of the two"),
            );
        }
    }

    fn warn(&mut self, kind: NoticeKind, span: Span, message: Arguments) {
        self.warnings.doubt(kind, span, message);
    }

    fn check_children(&mut self, parent: EntryId, depth: usize) {
        let mut children = self.outline.children(parent);
        while let Some(id) = self.outline.next_entry(&mut children) {
            let entry = self.outline.entries[id];
            self.check_level(entry, depth);
            self.check_key(id, entry);
            match entry.kind {
                Kind::Value => self.check_value(entry),
                Kind::MultiLine => {}
                _ => self.check_children(id, depth + 1),
            }
        }
    }

    /// Warns of a line that looks deeper than it is. The reader ignores indentation, and any colons
    /// beyond the number of open containers.
    fn check_level(&mut self, entry: Entry, depth: usize) {
        let before = &self.text[..entry.key().start];
        let line = before.trim_end_matches(char::from(self.values.controls.level));
        let colons = before.len() - line.len();
        let indentation = line.len() - line.trim_end_matches([' ', '\t', '\u{a0}']).len();
        let (key, above) = (trim(self.text, entry.key()), self.above.replace((indentation, depth)));
        if above.is_some_and(|(width, level)| indentation > width && depth <= level) {
            let fix = if self.values.is_next_number(entry) {
                LIST_ITEM
            } else {
                "start it with one colon for each level"
            };
            self.warn(
                NoticeKind::Indentation,
                key,
                format_args!("this line is indented, but only colons nest it; {fix}"),
            );
        } else if colons > depth + self.outline.root_level {
            self.warn(NoticeKind::Indentation, key, format_args!(
                "this line has more colons than levels are open; write `key:` with no value above it, or drop a colon"
            ));
        }
    }

    fn check_key(&mut self, id: EntryId, entry: Entry) {
        let (span, is_hand_written) =
            (trim(self.text, entry.key()), self.authorship.is_hand_written);
        let (key, shown) = (span.of(self.text), Excerpt(span.of(self.text)));
        let is_empty = !entry.is_scalar() && self.outline.is_childless(id);
        let is_bare = is_empty && entry.kind == Kind::List;
        if key.contains(".=") && is_bare && assigned_name(key).is_some() {
            self.warn(NoticeKind::Key, span, format_args!(
                "`{shown}` is read as one key; with `.` and `=` for the colon and the space, end the text with the postfix `~#.=~`"
            ));
        } else if let Some(name) = assigned_name(key).filter(|_| is_bare || is_hand_written) {
            self.warn(
                NoticeKind::Key,
                span,
                format_args!(
                    "`=` is not a separator, so `{shown}` is read as one key; write `{}: value`",
                    Excerpt(name)
                ),
            );
        } else if let Some(opener) = self.backtick.take_if(|_| is_bare && key == BACKTICK) {
            self.warn(NoticeKind::Scalar, opener, format_args!(
                "this backtick is a string of its own; to open a multi-line value, put no space before it"
            ));
        } else if !is_hand_written {
        } else if let Some(c) = key.chars().find(|&c| is_invisible(c)) {
            self.warn(
                NoticeKind::Invisible,
                span,
                format_args!("this key has the invisible character {}; remove it", CodePoint(c)),
            );
        } else if is_json_object(key) || key.starts_with('"') {
            self.warn(NoticeKind::Key, span, format_args!("JSON's braces and quotes are part of this key; write `key: value`, one entry a line"));
        } else if is_bare && key.contains(' ') && !self.text[..span.start].ends_with('~') {
            self.warn(NoticeKind::Key, span, format_args!("with no colon, `{shown}` is an empty list; write `key: value`, or start a comment with `#`"));
        } else if is_empty && self.text[entry.key().end..].starts_with(": ") {
            self.warn(NoticeKind::Scalar, span, format_args!("with nothing after its colon, `{shown}` is an empty map; an empty string is `{shown}:''`"));
        }
    }

    fn check_value(&mut self, entry: Entry) {
        let (spaces, span) = self.values.split_spaces(entry.value());
        let (value, is_hand_written) = (span.of(self.text), self.authorship.is_hand_written);
        let is_quoted = matches!(value.as_bytes(), [b'"', .., b'"'] | [b'\'', .., b'\'']);
        if self.values.controls != Controls::USUAL {
            return;
        }
        let fix = match spaces {
            1 if value == BACKTICK => return self.backtick = Some(span),
            2 if self.values.is_typed_value(entry) => return,
            0 if value.starts_with('"') && has_unmeant_escape(value, is_hand_written) => {
                "has backslashes that are read as escapes; write each as `\\\\`, or use no quotes and one space"
            }
            0 if value.starts_with(is_invisible) => {
                "has an invisible character after the colon; write a plain space"
            }
            0 if is_hand_written && value.starts_with('-') && Numeral::parse(value).is_some() => {
                "is Base64; put two spaces before a number"
            }
            0 => return,
            2 if is_meant_as_typed(value) => {
                "is a string; after two spaces write a plain number, `T`, `F` or `N`"
            }
            _ if is_hand_written && (value.contains(" # ") || value.contains(" // ")) => {
                return self.warn(
                    NoticeKind::Comment,
                    span,
                    format_args!("the comment is part of this value; {NO_TRAILING_COMMENT}"),
                );
            }
            _ if is_hand_written && value.starts_with('"') && value.ends_with(['”', '“']) => {
                "keeps its quotes; put the first right after the colon, and close the string with a straight quote, not a curly one"
            }
            _ if is_hand_written && (is_quoted || value.starts_with(CURLY_QUOTES)) => {
                "keeps its quotes; drop them, or put straight ones right after the colon"
            }
            _ => return,
        };
        self.warn(NoticeKind::Scalar, span, format_args!("`{}` {fix}", Excerpt(value)));
    }
}

/// Whether a string after two spaces looks meant as a null, bool or number, as `null` or `80px` does.
fn is_meant_as_typed(value: &str) -> bool {
    let is_null = ["null", "none", "nil"].iter().any(|word| word.eq_ignore_ascii_case(value));
    is_null || hints::for_bool(value).is_some() || Numeral::prefix(value).is_some()
}

/// Whether a string in double quotes has an unknown escape, or is a Windows path.
fn has_unmeant_escape(token: &str, is_hand_written: bool) -> bool {
    let mut characters = token.chars();
    let mut letters =
        core::iter::from_fn(|| characters.find(|&c| c == '\\').and_then(|_| characters.next()));
    let is_known = |letter| letter == '"' || ESCAPES.iter().any(|(known, _)| *known == letter);
    // A serializer uses double quotes only for a string with a control character other than the tab. A
    // token with none of the letters of those escapes is therefore hand-written.
    let is_path = hints::is_windows_path(&token[1..])
        && (is_hand_written || !token.contains(['n', 'r', '0', 'b', 'f', 'v']));
    is_path || !letters.all(is_known)
}

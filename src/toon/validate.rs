//! Checks a TOON document without reading it into a type. It takes the text, and gives a [`Report`].
//!
//! The errors come from [`audit`]. This file adds the warnings, for text that reads but is probably a
//! mistake, such as `tags: [a, b]`, or that a writer would have spelled differently.

use alloc::vec::Vec;

use super::de::{Finding, audit};
use super::syntax::faults::COMMENT_SIGN;
use super::syntax::line::Cells;
use super::syntax::quoting::Quoting;
use super::{Delimiter, NoticeKind, ReadOptions};
use crate::common::de::is_json_object;
use crate::common::hints::NO_TRAILING_COMMENT;
use crate::common::scan::{Span, find_unquoted, line_end};
use crate::error::Excerpt;
use crate::error::invisible::{CodePoint, is_invisible};
use crate::notice::{DroppedCounts, Errors, Notices, Report};

/// Finds every error in a document, and warns of text that a writer would have written differently.
///
/// The report lists up to 100 errors or warnings of one kind. One more entry then counts the rest.
///
/// ```
/// let report = notations::toon::validate("tags[3]: a,b\nname: \"Ada\nrole: -");
/// let lines: Vec<_> = report.errors.iter().map(|error| error.line()).collect();
/// assert_eq!(lines, [Some(1), Some(2)]);
/// assert_eq!(report.warnings[0].line(), 3);
/// ```
pub fn validate(text: &str) -> Report {
    ReadOptions::new().validate(text)
}

impl ReadOptions {
    /// Like the function [`validate`], with these options. With `strict(false)`, a fault that reading
    /// recovers from is a warning, not an error.
    ///
    /// ```
    /// let report = notations::toon::ReadOptions::new().strict(false).validate("tags[3]: a,b");
    /// assert!(report.errors.is_empty());
    /// assert!(!report.warnings.is_empty());
    /// ```
    pub fn validate(&self, text: &str) -> Report {
        let mut linter = Linter {
            text,
            delimiter: None,
            bare_strings: Vec::new(),
            last_key: Span::default(),
            is_strict: self.strict,
            errors: Errors::default(),
            warnings: Notices::default(),
        };
        audit(text, self, &mut |finding| linter.take_finding(finding));
        let errors = core::mem::take(&mut linter.errors).finish(text);
        let warnings = linter.finish(self);
        let is_comment = |line: &&str| line.trim_start_matches([' ', '\u{feff}']).starts_with('#');
        let comments =
            if self.spec.has_v4_syntax() { text.lines().filter(is_comment).count() } else { 0 };
        Report::new(text, errors, warnings, DroppedCounts { comments, ..DroppedCounts::default() })
    }
}

/// Turns the findings of an audit into errors and warnings.
struct Linter<'a> {
    text: &'a str,
    /// The delimiter of the first header. A writer would have used it throughout the document.
    delimiter: Option<Delimiter>,
    /// The string values without quotes. They are checked at the end, when `delimiter` is known.
    bare_strings: Vec<Span>,
    /// The key that was checked last. An audit can report one key several times in a row.
    last_key: Span,
    is_strict: bool,
    errors: Errors,
    warnings: Notices,
}

impl Linter<'_> {
    fn take_finding(&mut self, finding: Finding) {
        match finding {
            Finding::TolerableFault(fault) if !self.is_strict => self.warnings.add_recovery(fault),
            Finding::TolerableFault(fault) | Finding::FatalFault(fault) => self.errors.add(fault),
            Finding::Header(delimiter) => {
                self.delimiter.get_or_insert(delimiter);
            }
            Finding::Key(key) if key != self.last_key => self.check_key(key),
            Finding::Key(_) => {}
            Finding::Fields(fields) => self.check_field_names(fields),
            Finding::BareString(span) => self.bare_strings.push(span),
            Finding::Tokens { span, delimiter, declared } => {
                self.check_delimiter(span, delimiter, declared)
            }
        }
    }

    /// Warns of an unquoted key that is probably other syntax, such as JSON or `a = b`, or has an
    /// invisible character.
    fn check_key(&mut self, span: Span) {
        self.last_key = span;
        let (key, shown) = (span.of(self.text), Excerpt(span.of(self.text)));
        if key.starts_with('"') {
            return;
        }
        let fix = if is_json_object(key) {
            "TOON is not JSON: write one `key: value` a line"
        } else if key.starts_with("- ") {
            "list items need a header such as `key[2]:` above them"
        } else if key.contains('=') {
            "write a colon in place of `=`"
        } else if key.starts_with("//") {
            COMMENT_SIGN
        } else {
            return self.check_invisible(span);
        };
        self.warnings.doubt(
            NoticeKind::Key,
            span,
            format_args!("`{shown}` is read as a key; {fix}"),
        );
    }

    /// Warns of invisible characters in the unquoted names of the field list `rest`.
    fn check_field_names(&mut self, mut rest: Span) {
        while rest.start < rest.end {
            let name = rest.until(find_unquoted(self.text, rest, *b",|\t{}\""));
            if !name.of(self.text).trim_start_matches(' ').starts_with('"') {
                self.check_invisible(name);
            }
            rest.start = name.end + 1;
        }
    }

    fn check_invisible(&mut self, span: Span) {
        if let Some(c) = span.of(self.text).chars().find(|&c| is_invisible(c)) {
            self.warnings.doubt(NoticeKind::Invisible, span, format_args!(
                "the invisible character {} is part of this key; remove it, and indent with plain spaces",
                CodePoint(c)
            ));
        }
    }

    /// Warns if a row or inline array has none of the header's delimiter `own`, but seems to use another
    /// one, as in `[2]: a|b`. `declared` is the number of values that the header asks for.
    fn check_delimiter(&mut self, span: Span, own: Delimiter, declared: usize) {
        // `[1]: a|b` is what a writer writes for one string.
        if declared == 1 {
            return;
        }
        let count = |delimiter: Delimiter| Cells::new(span, delimiter.byte()).count(self.text);
        // Commas are common in text, so they are suspect only if they give the declared count.
        let is_suspect = |&other: &Delimiter| match count(other) {
            0 | 1 => false,
            tokens => tokens == declared || other != Delimiter::Comma,
        };
        if let Some(other) =
            (count(own) == 1).then(|| Delimiter::ALL.into_iter().find(is_suspect)).flatten()
        {
            let (other, own) = (other.name(), own.name());
            self.warnings.doubt(
                NoticeKind::OtherDelimiter,
                span,
                format_args!("this seems to use {other}, but its header declares {own}"),
            );
        }
    }

    /// Adds the warnings for bare strings and line ends, and returns all warnings.
    fn finish(mut self, options: &ReadOptions) -> Notices {
        // Without a header the delimiter is unknown. Assuming tabs lets a comma or pipe stand without
        // quotes.
        let quoting = Quoting::new(options.spec, self.delimiter.unwrap_or(Delimiter::Tab));
        for span in core::mem::take(&mut self.bare_strings) {
            let string = span.of(self.text);
            if !quoting.needs_quotes(string) {
                continue;
            }
            let (kind, fix) = match string.as_bytes() {
                bytes if bytes.contains(&b'\r') => (
                    NoticeKind::LineBreak,
                    "a carriage return ends no line: save the text with LF or CRLF",
                ),
                [] => (NoticeKind::UnquotedValue, "write `null` for no value"),
                [b'[', .., b']'] => {
                    (NoticeKind::UnquotedValue, "an array is written as `key[2]: a,b`")
                }
                [b'{', .., b'}'] => {
                    (NoticeKind::UnquotedValue, "an object's fields stand indented below `key:`")
                }
                [b'-', b' ', ..] => {
                    (NoticeKind::UnquotedValue, "only a list item starts with a hyphen")
                }
                [b'#', b' ', ..] => (NoticeKind::Comment, NO_TRAILING_COMMENT),
                _ => {
                    self.warnings.certain(
                        NoticeKind::UnquotedValue,
                        span,
                        format_args!("a writer would quote {:?}", Excerpt(string)),
                    );
                    continue;
                }
            };
            self.warnings.doubt(
                kind,
                span,
                format_args!("{:?} is a string that a writer would quote; {fix}", Excerpt(string)),
            );
        }
        self.check_line_ends();
        self.warnings
    }

    /// Warns of trailing spaces, and of a line break at the end of the document.
    fn check_line_ends(&mut self) {
        let text = self.text;
        let mut line = Span::default();
        while line.start < text.len() {
            let feed = line_end(text, line.start);
            line.end = feed - usize::from(text[line.start..feed].ends_with('\r'));
            let spaces = line.from(line.trim_end_spaces(text).end);
            if !spaces.is_empty() {
                self.warnings.certain(
                    NoticeKind::TrailingSpace,
                    spaces,
                    format_args!("trailing spaces"),
                );
            }
            if feed + 1 == text.len() {
                self.warnings.certain(
                    NoticeKind::TrailingNewline,
                    Span::new(line.end, text.len()),
                    format_args!("trailing newline"),
                );
            }
            line.start = feed + 1;
        }
    }
}

use alloc::vec::Vec;

use super::de::{Sight, audit};
use super::syntax::line::Cells;
use super::syntax::quoting::Quoting;
use super::{Delimiter, NoticeKind, ReadOptions};
use crate::common::de::is_json_object;
use crate::common::hints::NO_TRAILING_COMMENT;
use crate::common::scan::{Span, find_unquoted, line_end};
use crate::error::Excerpt;
use crate::error::invisible::{CodePoint, is_invisible};
use crate::notice::{Errors, Leftovers, Notices, Report};

/// Finds every error in a document, and what a writer would have written otherwise.
///
/// After 100 errors or warnings of one kind, one more counts the rest.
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
    /// Like the function [`validate`], with these options. What `strict(false)` recovers from is
    /// a warning.
    pub fn validate(&self, text: &str) -> Report {
        let mut linter = Linter {
            text,
            delimiter: None,
            bare_strings: Vec::new(),
            last_key: Span::default(),
            has_odd_column: false,
            is_strict: self.strict,
            errors: Errors::default(),
            warnings: Notices::default(),
        };
        audit(text, self, &mut |sight| linter.see(sight));
        let errors = core::mem::take(&mut linter.errors).finish(text);
        let warnings = linter.finish(self);
        let is_comment = |line: &&str| line.trim_start_matches([' ', '\u{feff}']).starts_with('#');
        let comments =
            if self.spec.has_v4_syntax() { text.lines().filter(is_comment).count() } else { 0 };
        Report::new(text, errors, warnings, Leftovers { comments, ..Leftovers::default() })
    }
}

struct Linter<'a> {
    text: &'a str,
    /// That of the first header, which a writer would have used throughout.
    delimiter: Option<Delimiter>,
    bare_strings: Vec<Span>,
    last_key: Span,
    /// Whether the last header has a bare delimiter in its field list.
    has_odd_column: bool,
    is_strict: bool,
    errors: Errors,
    warnings: Notices,
}

impl Linter<'_> {
    fn see(&mut self, sight: Sight) {
        match sight {
            Sight::TolerableFault(fault) if !self.is_strict => self.warnings.add_recovery(fault),
            Sight::TolerableFault(fault) | Sight::FatalFault(fault) => self.errors.add(fault),
            Sight::Header(delimiter) => {
                self.delimiter.get_or_insert(delimiter);
                self.has_odd_column = false;
            }
            Sight::Key(key) if key != self.last_key => self.check_key(key),
            Sight::Key(_) => {}
            Sight::Fields(fields) => self.check_field_names(fields),
            Sight::BareString(span) => self.bare_strings.push(span),
            Sight::Tokens { span, delimiter, declared } => {
                self.check_delimiter(span, delimiter, declared)
            }
        }
    }

    fn check_key(&mut self, span: Span) {
        self.last_key = span;
        let (key, shown) = (span.of(self.text), Excerpt(span.of(self.text)));
        let fix = match key {
            _ if key.starts_with('"') => return,
            _ if is_json_object(key) => "TOON is not JSON: write one `key: value` a line",
            _ if key.starts_with("- ") => "list items need a header such as `key[2]:` above them",
            _ if key.contains('=') => "write a colon in place of `=`",
            _ if key.starts_with("//") => "a comment starts with `#`",
            _ => return self.check_invisible(span),
        };
        self.warnings.doubt(
            NoticeKind::Key,
            span,
            format_args!("`{shown}` is read as a key; {fix}"),
        );
    }

    fn check_field_names(&mut self, mut rest: Span) {
        // It matters only for a table of one column, whose list has no delimiter of its own.
        self.has_odd_column = find_unquoted(self.text, rest, *b",|\t\"") < rest.end;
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

    fn check_delimiter(&mut self, span: Span, own: Delimiter, declared: usize) {
        // A writer leaves another delimiter bare in a lone value, but never in a column's name.
        if declared == 1 && !self.has_odd_column {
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

    fn finish(mut self, options: &ReadOptions) -> Notices {
        // Without a header, a comma or a pipe may be bare under another delimiter.
        let quoting = Quoting::new(options.spec, self.delimiter.unwrap_or(Delimiter::Tab));
        for span in core::mem::take(&mut self.bare_strings) {
            let string = span.of(self.text);
            let (kind, fix) = match string.as_bytes() {
                _ if !quoting.needs_quotes(string) => continue,
                _ if string.contains('\r') => (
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

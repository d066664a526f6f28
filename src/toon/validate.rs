use alloc::vec::Vec;

use super::de::{Faults, Sight, audit};
use super::syntax::line::Cells;
use super::syntax::quoting::Quoting;
use super::{Delimiter, Notice, NoticeKind, ReadOptions};
use crate::common::scan::{Span, line_end};
use crate::error::{Error, Excerpt, Locator};
use crate::notice::Notices;

/// Finds every error in a document, and what a writer would have written otherwise.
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

/// What [`validate`] found, each list in the order of the text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// In strict mode there are none exactly when the document reads into an untyped value.
    pub errors: Vec<Error>,
    /// What reads, but is not what a writer produces.
    pub warnings: Vec<Notice>,
}

impl ReadOptions {
    /// Like the function [`validate`], with these options. What `strict(false)` recovers from is
    /// a warning.
    pub fn validate(&self, text: &str) -> Report {
        let mut linter = Linter {
            text,
            delimiter: None,
            bare_strings: Vec::new(),
            warnings: Notices::default(),
        };
        let Faults { tolerable, fatal: mut errors } =
            audit(|| self.reader(text), |sight| linter.see(sight));
        let mut warnings = linter.finish(self);
        if self.strict {
            errors.extend(tolerable);
        } else {
            tolerable.into_iter().for_each(|fault| warnings.add_recovery(fault));
        }
        errors.sort_by_key(|error| error.span().map(|span| span.start));
        let mut locator = Locator::new(text);
        Report {
            errors: errors
                .into_iter()
                .map(|error| error.located(|at| locator.locate(at)))
                .collect(),
            warnings: warnings.finish(text),
        }
    }
}

struct Linter<'a> {
    text: &'a str,
    /// That of the first header, which a writer would have used throughout.
    delimiter: Option<Delimiter>,
    bare_strings: Vec<Span>,
    warnings: Notices,
}

impl Linter<'_> {
    fn see(&mut self, sight: Sight) {
        match sight {
            Sight::Header(delimiter) => _ = self.delimiter.get_or_insert(delimiter),
            Sight::BareString(span) => self.bare_strings.push(span),
            Sight::Tokens { span, delimiter, declared } => {
                self.check_delimiter(span, delimiter, declared)
            }
        }
    }

    fn check_delimiter(&mut self, span: Span, own: Delimiter, declared: usize) {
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
        let quoting = Quoting::new(options.spec, self.delimiter.unwrap_or_default());
        for span in core::mem::take(&mut self.bare_strings) {
            let string = span.of(self.text);
            if quoting.needs_quotes(string) {
                self.warnings.certain(
                    NoticeKind::UnquotedValue,
                    span,
                    format_args!("a writer would quote {:?}", Excerpt(string)),
                );
            }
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

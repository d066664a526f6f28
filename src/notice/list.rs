//! Lists of notices and of errors that stay short, whatever the input.

use alloc::vec::Vec;
use core::fmt::Arguments;
use core::ops::Range;

use super::cap::Cap;
use super::{Notice, NoticeKind};
use crate::error::{Error, ErrorKind, Locator, error};

#[derive(Default)]
pub struct Notices {
    listed: Vec<Notice>,
    /// Certain and doubtful notices of a kind are counted apart.
    cap: Cap<(NoticeKind, bool)>,
}

impl Notices {
    pub fn certain(&mut self, kind: NoticeKind, span: impl Into<Range<usize>>, message: Arguments) {
        self.add(kind, true, span, message);
    }

    pub fn doubt(&mut self, kind: NoticeKind, span: impl Into<Range<usize>>, message: Arguments) {
        self.add(kind, false, span, message);
    }

    pub fn add(
        &mut self,
        kind: NoticeKind,
        is_certain: bool,
        span: impl Into<Range<usize>>,
        message: Arguments,
    ) {
        self.add_with(kind, is_certain, span, || Error::new(ErrorKind::Syntax, message));
    }

    /// `details` is called only for a notice that is listed.
    pub fn add_with(
        &mut self,
        kind: NoticeKind,
        is_certain: bool,
        span: impl Into<Range<usize>>,
        details: impl FnOnce() -> Error,
    ) {
        let span = span.into();
        if self.cap.admits((kind, is_certain), &span) {
            self.listed.push(Notice { kind, is_certain, details: details().at(span) });
        }
    }

    /// Lists a fault that non-strict reading recovers from.
    pub fn add_recovery(&mut self, fault: Error) {
        let kind = match fault.kind() {
            ErrorKind::CountMismatch => NoticeKind::Count,
            ErrorKind::DuplicateKey | ErrorKind::PathConflict => NoticeKind::DuplicateKey,
            ErrorKind::BlankLineInArray => NoticeKind::BlankLine,
            _ => NoticeKind::Indentation,
        };
        let span = fault.span().unwrap_or_default();
        self.add_with(kind, kind == NoticeKind::BlankLine, span, || fault);
    }

    /// The notices in the order of the text, with their lines.
    pub fn finish(self, text: &str) -> Vec<Notice> {
        let Self { mut listed, cap } = self;
        for ((kind, is_certain), count, first) in cap.unlisted() {
            let details = error!(Syntax, "{count} more of the kind {kind:?} are not listed");
            listed.push(Notice { kind, is_certain, details: details.at(first) });
        }
        listed.sort_by_key(|notice| notice.span().start);
        let mut locator = Locator::new(text);
        let locate = |notice: Notice| Notice {
            details: notice.details.located(|at| locator.locate(at)),
            ..notice
        };
        listed.into_iter().map(locate).collect()
    }
}

/// The errors of one document.
#[derive(Default)]
pub struct Errors {
    listed: Vec<Error>,
    cap: Cap<ErrorKind>,
}

impl Errors {
    pub fn add(&mut self, error: Error) {
        if self.cap.admits(error.kind(), &error.span().unwrap_or_default()) {
            self.listed.push(error);
        }
    }

    /// The errors in the order of the text, with their lines.
    pub fn finish(self, text: &str) -> Vec<Error> {
        let Self { mut listed, cap } = self;
        listed.extend(cap.unlisted().map(|(kind, count, first)| {
            Error::new(kind, format_args!("{count} more of the kind {kind:?} are not listed"))
                .at(first)
        }));
        listed.sort_by_key(|error| error.span().map(|span| span.start));
        let mut locator = Locator::new(text);
        listed.into_iter().map(|error| error.located(|at| locator.locate(at))).collect()
    }
}

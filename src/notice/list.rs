//! Collects the notices or errors of one document. They come in any order with byte spans, and go out
//! sorted, with lines and columns, and limited in number by [`Cap`].
//!
//! A *notice* is a warning, or the report of a mistake that the reader has repaired.

use alloc::vec::Vec;
use core::fmt::Arguments;
use core::ops::Range;

use super::cap::Cap;
use super::{Notice, NoticeKind};
use crate::common::sort::sort_by_key;
use crate::error::{Error, ErrorKind, Locator, error};

/// The notices of one document.
#[derive(Default)]
pub struct Notices {
    listed: Vec<Notice>,
    /// Counts by kind and by `is_certain`, so certain and doubtful notices each have their own limit.
    cap: Cap<(NoticeKind, bool)>,
}

impl Notices {
    /// Adds a notice about text that has only one sensible meaning. See [`Notice::is_certain`].
    pub fn certain(&mut self, kind: NoticeKind, span: impl Into<Range<usize>>, message: Arguments) {
        self.add(kind, true, span, message);
    }

    /// Adds a notice about text where data may have been lost, cut or changed.
    pub fn doubt(&mut self, kind: NoticeKind, span: impl Into<Range<usize>>, message: Arguments) {
        self.add(kind, false, span, message);
    }

    /// Like [`doubt`](Self::doubt), but builds the message as [`add_with`](Self::add_with) does.
    pub fn doubt_with(
        &mut self,
        kind: NoticeKind,
        span: impl Into<Range<usize>>,
        details: impl FnOnce() -> Error,
    ) {
        self.add_with(kind, false, span, details);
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

    /// Adds a notice whose message and path are those of the error that `details` builds. `details` is
    /// not called if the list has no more room for this kind.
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

    /// Adds a notice for an error that non-strict reading recovers from. Only a blank line counts as
    /// certain.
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

    /// Returns the notices in the order of `text`, with their lines and columns. Each kind that went over
    /// the limit gets one more notice, which says how many were left out.
    pub fn finish(self, text: &str) -> Vec<Notice> {
        let Self { mut listed, cap } = self;
        for ((kind, is_certain), count, first) in cap.unlisted() {
            let details = error!(Syntax, "{count} more of the kind {kind:?} are not listed");
            listed.push(Notice { kind, is_certain, details: details.at(first) });
        }
        sort_by_key(&mut listed, |notice| notice.span().start);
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

    /// Like [`Notices::finish`], for errors.
    pub fn finish(self, text: &str) -> Vec<Error> {
        let Self { mut listed, cap } = self;
        listed.extend(cap.unlisted().map(|(kind, count, first)| {
            Error::new(kind, format_args!("{count} more of the kind {kind:?} are not listed"))
                .at(first)
        }));
        sort_by_key(&mut listed, |error| error.span().map(|span| span.start));
        let mut locator = Locator::new(text);
        listed.into_iter().map(|error| error.located(|at| locator.locate(at))).collect()
    }
}

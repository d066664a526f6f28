//! A list of notices that stays short, whatever the input.

use alloc::vec::Vec;
use core::fmt::Arguments;
use core::ops::Range;

use super::{Notice, NoticeKind};
use crate::error::{Error, ErrorKind, Locator, error};

/// How many notices of one kind and certainty are listed. One more then counts the rest.
const MAX_ALIKE: usize = 100;

#[derive(Default)]
pub struct Notices {
    listed: Vec<Notice>,
    tallies: Vec<Tally>,
}

struct Tally {
    kind: NoticeKind,
    is_certain: bool,
    count: usize,
    first_unlisted: Range<usize>,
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
        if self.admits(kind, is_certain, &span) {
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

    /// Adds a list whose kinds are counted apart.
    pub fn append(&mut self, other: Self) {
        self.listed.extend(other.listed);
        self.tallies.extend(other.tallies);
    }

    fn admits(&mut self, kind: NoticeKind, is_certain: bool, span: &Range<usize>) -> bool {
        let is_alike = |tally: &&mut Tally| (tally.kind, tally.is_certain) == (kind, is_certain);
        let Some(tally) = self.tallies.iter_mut().find(is_alike) else {
            self.tallies.push(Tally { kind, is_certain, count: 1, first_unlisted: 0..0 });
            return true;
        };
        if tally.count == MAX_ALIKE {
            tally.first_unlisted = span.clone();
        }
        tally.count += 1;
        tally.count <= MAX_ALIKE
    }

    /// The notices in the order of the text, with their lines.
    pub fn finish(self, text: &str) -> Vec<Notice> {
        let Self { mut listed, tallies } = self;
        for Tally { kind, is_certain, count, first_unlisted } in tallies {
            if let Some(unlisted @ 1..) = count.checked_sub(MAX_ALIKE) {
                let details = error!(Syntax, "{unlisted} more of the kind {kind:?} are not listed");
                listed.push(Notice { kind, is_certain, details: details.at(first_unlisted) });
            }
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

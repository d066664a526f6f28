use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Locator};

/// Something to know about a document that reads: a validator's warning, or a repair to a reply.
pub struct Notice {
    kind: NoticeKind,
    /// The message, path and position.
    details: Error,
}

/// The category of a [`Notice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// A line ends with spaces.
    TrailingSpace,
    /// The document ends with a line break.
    TrailingNewline,
    /// A writer would have put this string in quotes.
    UnquotedValue,
    /// A row or inline array seems to use another delimiter than its header.
    OtherDelimiter,
    /// The data was taken from a code fence.
    Fence,
    /// That fence is never closed, so the reply may be cut off.
    UnclosedFence,
    /// Text before or after the data was dropped.
    Prose,
    /// Indentation that all lines share was removed.
    Margin,
    /// The indentation is not what was expected, and was read as well as it could be.
    Indentation,
    /// An array has another length than its header declares. If it is short, the reply may be cut
    /// off.
    Count,
    /// A key occurs twice or two paths conflict, and the last value was taken.
    DuplicateKey,
    /// A blank line inside an array was ignored.
    BlankLine,
}

impl Notice {
    pub(super) fn new(kind: NoticeKind, span: Span, message: fmt::Arguments) -> Self {
        Self { kind, details: Error::new(ErrorKind::Syntax, message).at(span) }
    }

    /// The repair that non-strict mode made for a fault.
    pub(super) fn of_recovery(fault: Error) -> Self {
        let kind = match fault.kind() {
            ErrorKind::CountMismatch => NoticeKind::Count,
            ErrorKind::DuplicateKey | ErrorKind::PathConflict => NoticeKind::DuplicateKey,
            ErrorKind::BlankLineInArray => NoticeKind::BlankLine,
            _ => NoticeKind::Indentation,
        };
        Self { kind, details: fault }
    }

    /// The category.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// What was noticed, without path or position.
    pub fn message(&self) -> &str {
        self.details.message()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.details.line().unwrap_or(1)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.details.column().unwrap_or(1)
    }

    /// The bytes of the input that it is about.
    pub fn span(&self) -> Range<usize> {
        self.details.span().unwrap_or_default()
    }

    /// Sorts notices by position, and gives them their lines in one pass over the text.
    pub(super) fn locate_all(mut notices: Vec<Self>, text: &str) -> Vec<Self> {
        notices.sort_by_key(|notice| notice.span().start);
        let mut locator = Locator::new(text);
        let locate = |Self { kind, details }| Self {
            kind,
            details: details.located(|at| locator.locate(at)),
        };
        notices.into_iter().map(locate).collect()
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.details.fmt(f)
    }
}

impl fmt::Debug for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Notice({:?}: {self})", self.kind)
    }
}

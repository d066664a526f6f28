//! What there is to say about text that reads: warnings and repairs.

mod cap;
mod kind;
mod list;
mod report;

use core::fmt;
use core::ops::Range;

pub use self::kind::NoticeKind;
pub(crate) use self::list::{Errors, Notices};
pub use self::report::{Leftovers, Report};
use crate::error::Error;

/// Something to know about a document that reads: a validator's warning, or a repair to a reply.
pub struct Notice {
    kind: NoticeKind,
    is_certain: bool,
    /// The message, path and position.
    details: Error,
}

impl Notice {
    /// The category.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// Whether the text has only one sensible meaning here, so that no data can have been lost, cut
    /// or changed. Notices of one kind can differ in this.
    pub fn is_certain(&self) -> bool {
        self.is_certain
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

//! Warnings and repairs: remarks about a text that could be read, each with a kind and a position.
//!
//! Validators and the reader of model replies collect them in [`Notices`], and users get them as
//! [`Notice`]s.

mod cap;
mod kind;
mod list;
mod report;

use core::fmt;
use core::ops::Range;

pub use self::kind::NoticeKind;
pub(crate) use self::list::{Errors, Notices};
pub use self::report::{DroppedCounts, Report};
use crate::error::Error;

/// A remark about a document that could be read: a validator's warning, or a repair to a model's reply.
///
/// A *repair* is a departure from TOON that the reader of model replies accepts and reports, such as a
/// code fence around the data.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// use notations::{NoticeKind, rod};
///
/// #[derive(serde::Deserialize)]
/// struct Server {
///     tls: Option<bool>,
/// }
///
/// let checked = rod::from_str_checked::<Server>("{tsl: true}")?;
/// let notice = &checked.warnings[0];
/// assert_eq!(notice.kind(), NoticeKind::IgnoredKey);
/// assert_eq!((notice.line(), notice.column()), (1, 2));
/// assert!(!notice.is_certain());
/// # }
/// # Ok::<(), notations::Error>(())
/// ```
pub struct Notice {
    kind: NoticeKind,
    is_certain: bool,
    /// Holds the message, path and position. Its `ErrorKind` is not used.
    pub(crate) details: Error,
}

impl Notice {
    /// The category.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// Whether the text has only one sensible meaning here, so that no data can have been lost, cut or
    /// changed. Two notices of the same kind can give different answers.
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

    /// The byte range of the input that the notice is about.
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

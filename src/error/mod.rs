//! The one error type of all formats.
//!
//! An error is built in stages. The code that fails gives it a kind, a message and perhaps a byte span.
//! Each container adds its key or index to the path as the error is passed up. Last, the span is turned
//! into a line and column. The result is displayed as:
//!
//! ```text
//! invalid type: string "oops", expected u16 at `ports[1]` (line 1, column 14)
//! ```

mod category;
mod excerpt;
pub(crate) mod invisible;
mod kind;
#[cfg(feature = "std")]
mod last_displayed;
mod position;
mod serde_impls;
mod snippet;
pub(crate) mod typos;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub(crate) use excerpt::Excerpt;
pub use kind::ErrorKind;
pub(crate) use position::{Locator, Position};

/// The result of reading or writing any format.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Builds an [`Error`] from an [`ErrorKind`] variant and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}
pub(crate) use error;

/// Why reading or writing failed, and where.
///
/// ```
/// # #[cfg(feature = "toon")] {
/// use notations::{ErrorKind, toon};
/// use std::collections::BTreeMap;
///
/// let error = toon::from_str::<BTreeMap<String, Vec<u16>>>("ports[2]: 80,oops").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Data);
/// assert_eq!(error.path(), Some("ports[1]"));
/// assert_eq!(
///     error.to_string(),
///     r#"invalid type: string "oops", expected u16 at `ports[1]` (line 1, column 14)"#
/// );
/// # }
/// ```
#[derive(thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

#[derive(Debug, thiserror::Error)]
#[error(
    "{}{message}{}{}{}{}",
    OptionalPart("", self.save_copy().file.as_ref(), ": "),
    OptionalPart(" at `", (!path.is_empty()).then_some(path), "`"),
    OptionalPart(" (", *position, ")"),
    OptionalPart("; ", hint.as_ref(), ""),
    Lines(further)
)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<Cow<'static, str>>,
    path: String,
    span: Option<Range<usize>>,
    position: Option<Position>,
    /// For an unterminated string: whether it runs to the end of the input, so that more input could
    /// close it.
    reaches_end: bool,
    file: Option<String>,
    refusal: Option<Refusal>,
    /// The other faults of the same document, which are displayed below this one.
    further: Vec<Error>,
    #[cfg(feature = "std")]
    source: Option<std::io::Error>,
}

/// Why a `Deserialize` implementation failed, for the cases that the crate's own code tells apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    MissingField(&'static str),
    /// Holds the field's own name, also if the keys were its aliases.
    DuplicateField(&'static str),
    UnknownVariant,
}

impl Error {
    /// The category of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause alone, without path, position or hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to change, where the cause suggests a fix.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The line of the input, counted from 1. Errors in writing have none.
    pub fn line(&self) -> Option<usize> {
        self.0.position.map(|position| position.line)
    }

    /// The column of the input in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.position.map(|position| position.column)
    }

    /// The bytes of the input that are at fault.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// The keys and indices that lead from the root to the value at fault, such as `servers[1].port`. It
    /// is `None` for the root itself.
    pub fn path(&self) -> Option<&str> {
        (!self.0.path.is_empty()).then_some(&self.0.path)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments) -> Self {
        Self(Box::new(Details {
            kind,
            message: excerpt::printable(message.to_string()),
            hint: None,
            path: String::new(),
            span: None,
            position: None,
            reaches_end: false,
            file: None,
            refusal: None,
            further: Vec::new(),
            #[cfg(feature = "std")]
            source: None,
        }))
    }

    /// Makes the error for serde's `custom`. If `message` is the text of one of our own errors that was
    /// just displayed, that error is restored. See `last_displayed.rs`.
    #[cold]
    fn from_message(message: &dyn fmt::Display) -> Self {
        let message = message.to_string();
        #[cfg(feature = "std")]
        if let Some(original) = last_displayed::recall(&message) {
            return original;
        }
        error!(Data, "{message}")
    }

    #[cold]
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    #[cold]
    pub(crate) fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.0.hint = Some(match hint.into() {
            Cow::Owned(built) => excerpt::printable(built).into(),
            constant => constant,
        });
        self
    }

    #[cold]
    pub(crate) fn with_hint_if(self, applies: bool, hint: &'static str) -> Self {
        if applies { self.with_hint(hint) } else { self }
    }

    /// Sets the span of the input that is at fault. A span that is already set stays, since it is more
    /// precise.
    #[cold]
    pub(crate) fn at(mut self, span: impl Into<Range<usize>>) -> Self {
        self.0.span.get_or_insert(span.into());
        self
    }

    /// Maps the span with `translate`, for an error that was found in one text and is reported in
    /// another.
    #[cold]
    pub(crate) fn map_span(mut self, translate: impl FnOnce(Range<usize>) -> Range<usize>) -> Self {
        self.0.span = self.0.span.take().map(translate);
        self
    }

    /// Sets the line and column, which `locate` works out from the start of the span. Call it when the
    /// error is about to reach the user. It does nothing if there is no span, or the position is already
    /// set.
    #[cold]
    pub(crate) fn located(self, locate: impl FnOnce(usize) -> Position) -> Self {
        self.located_after(0, locate)
    }

    /// Like [`located`](Self::located), for a span that counts from the offset `base`, such as the start
    /// of a stream's current line. It also adds `base` to the span, which then counts from the start of
    /// the input.
    #[cold]
    pub(crate) fn located_after(
        mut self,
        base: usize,
        locate: impl FnOnce(usize) -> Position,
    ) -> Self {
        if let (Some(span), None) = (&mut self.0.span, self.0.position) {
            self.0.position = Some(locate(span.start));
            *span = base + span.start..base + span.end;
        }
        self
    }

    /// Like [`located`](Self::located), for a span in `text`. It also notes whether an unterminated
    /// string is on the last line.
    #[cold]
    pub(crate) fn located_in(mut self, text: &str) -> Self {
        if let (ErrorKind::UnterminatedString, Some(span), None) =
            (self.kind(), self.span(), self.0.position)
        {
            self.0.reaches_end |= text.get(span.start..).is_some_and(|rest| !rest.contains('\n'));
        }
        self.located(|offset| Locator::new(text).locate(offset))
    }

    pub(crate) fn refusal(&self) -> Option<Refusal> {
        self.0.refusal
    }

    fn with_refusal(mut self, refusal: Refusal) -> Self {
        self.0.refusal = Some(refusal);
        self
    }

    /// The field's name, if this is serde's error for a field that is missing.
    pub(crate) fn missing_field(&self) -> Option<&'static str> {
        match self.refusal() {
            Some(Refusal::MissingField(field)) => Some(field),
            _ => None,
        }
    }

    /// Adds the other faults of the same document.
    #[cfg(feature = "jsonschema")]
    pub(crate) fn with_further(mut self, further: Vec<Self>) -> Self {
        self.0.further = further;
        self
    }

    /// This fault and the other faults of the same document, each as an error of its own.
    #[cfg(feature = "cli")]
    pub(crate) fn into_faults(mut self) -> Vec<Self> {
        let further = core::mem::take(&mut self.0.further);
        core::iter::once(self).chain(further).collect()
    }

    /// Adds a "did you mean" hint if this is serde's error for a missing field, and one of the `ignored`
    /// keys resembles that field. An error that has a span comes from a nested value, and is left alone.
    /// So is one that has a hint.
    #[cold]
    pub(crate) fn suggest_among<'a>(&mut self, ignored: impl Iterator<Item = &'a str>) {
        let field = self.missing_field().filter(|_| self.span().is_none() && self.hint().is_none());
        if let Some((field, key)) =
            field.and_then(|field| Some((field, typos::closest(field, ignored)?)))
        {
            let hint = format!("the key `{key}` is ignored: did you mean `{field}`?");
            self.0.hint = Some(excerpt::printable(hint).into());
        }
    }

    /// Puts `key` at the front of the path, as the error is passed up out of a map entry. A long or
    /// unusual key is quoted, as in `["a b"]`.
    #[cold]
    pub(crate) fn in_key(self, key: &str) -> Self {
        if key.len() <= Excerpt::LIMIT && is_plain_key(key) {
            self.prepend(key)
        } else {
            self.prepend(&excerpt::printable(format!("[{:?}]", Excerpt(key))))
        }
    }

    /// Puts `[index]` at the front of the path, as the error is passed up out of an array element.
    #[cold]
    pub(crate) fn in_element(self, index: usize) -> Self {
        self.prepend(&format!("[{index}]"))
    }

    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn in_file(mut self, path: &std::path::Path) -> Self {
        self.0.file = Some(excerpt::printable(path.display().to_string()));
        self
    }

    #[cfg(feature = "rod")]
    #[cold]
    pub(crate) fn with_path_of(mut self, other: &Self) -> Self {
        self.0.path.clone_from(&other.0.path);
        self
    }

    /// The same error without its I/O source, which cannot be cloned.
    #[cold]
    pub(crate) fn copy(&self) -> Self {
        self.0.copy()
    }

    fn prepend(mut self, segment: &str) -> Self {
        const LONGEST_DEEP_PATH: usize = 4096;
        let path = &mut self.0.path;
        // With a raised `max_depth` there can be 100,000 segments, and each one moves the whole path.
        if self.0.kind == ErrorKind::DepthLimit && path.len() > LONGEST_DEEP_PATH {
            let end = (0..LONGEST_DEEP_PATH).rfind(|&end| path.is_char_boundary(end));
            path.replace_range(end.unwrap_or(0).., "…");
        }
        if !path.is_empty() && !path.starts_with('[') {
            path.insert(0, '.');
        }
        path.insert_str(0, segment);
        self
    }
}

/// Whether a path shows `key` after a dot, and not in brackets and quotes.
pub(crate) fn is_plain_key(key: &str) -> bool {
    !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
}

impl Details {
    fn copy(&self) -> Error {
        Error(Box::new(Self {
            message: self.message.clone(),
            hint: self.hint.clone(),
            path: self.path.clone(),
            span: self.span.clone(),
            file: self.file.clone(),
            further: self.further.iter().map(Error::copy).collect(),
            #[cfg(feature = "std")]
            source: None,
            ..*self
        }))
    }

    /// Saves a copy of this error in a thread-local and returns `self`. `Display` calls it.
    /// `erased-serde` passes errors on as strings, and the copy lets us restore the kind, path and span.
    /// An I/O error, or one that already has its line and column, is not saved.
    fn save_copy(&self) -> &Self {
        #[cfg(feature = "std")]
        if self.position.is_none() && self.source.is_none() {
            last_displayed::remember(self.copy());
        }
        self
    }
}

/// Displays a prefix, a value and a suffix, or nothing at all if the value is `None`.
struct OptionalPart<T>(&'static str, Option<T>, &'static str);

impl<T: fmt::Display> fmt::Display for OptionalPart<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.1.iter().try_for_each(|part| write!(f, "{}{part}{}", self.0, self.2))
    }
}

/// Displays each error on a new line.
struct Lines<'a>(&'a [Error]);

impl fmt::Display for Lines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|error| write!(f, "\n{error}"))
    }
}

/// Shows the whole message, because this is what `unwrap` and `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(source: std::io::Error) -> Self {
        let mut error = error!(Io, "{source}");
        error.0.source = Some(source);
        error
    }
}

/// An error that wraps an I/O error gives that error back. If it names a file, only the I/O error's kind
/// is kept, so that the message keeps the path. Any other error becomes `UnexpectedEof` if its kind is
/// [`ErrorKind::UnexpectedEnd`], and `InvalidData` if not.
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(mut error: Error) -> Self {
        if let Some(source) = error.0.source.take_if(|_| error.0.file.is_none()) {
            return source;
        }
        let kind = match (&error.0.source, error.kind()) {
            (Some(source), _) => source.kind(),
            (None, ErrorKind::UnexpectedEnd) => std::io::ErrorKind::UnexpectedEof,
            (None, _) => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}

//! [`ErrorKind`], by which a program tells errors apart.

/// The category of an [`Error`](crate::Error).
///
/// ```
/// # #[cfg(feature = "rod")] {
/// use notations::{ErrorKind, rod};
///
/// let kind = |text| rod::from_str::<Vec<u8>>(text).unwrap_err().kind();
/// assert_eq!(kind("[true]"), ErrorKind::Data);
/// assert_eq!(kind("[256]"), ErrorKind::OutOfRange);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A reader, writer or file failed. The error's `source` is the I/O error.
    Io,
    /// The input is not UTF-8.
    Encoding,
    /// The text breaks the format's grammar in a way that has no kind of its own.
    Syntax,
    /// The input ends inside a value.
    UnexpectedEnd,
    /// A quoted or multi-line string is never closed.
    UnterminatedString,
    /// A string holds an escape that the format does not have.
    InvalidEscape,
    /// A key has no colon after it.
    MissingColon,
    /// A line is indented to a depth at which nothing can stand.
    InvalidIndentation,
    /// A line is indented with tabs.
    TabInIndentation,
    /// An array or row has more or fewer values than its header declares.
    CountMismatch,
    /// A blank line interrupts an array.
    BlankLineInArray,
    /// An array header is malformed or misplaced.
    MalformedHeader,
    /// Two dotted keys give one path different values.
    PathConflict,
    /// An object has the same key twice.
    DuplicateKey,
    /// More text follows the root value.
    TrailingContent,
    /// The text is well formed but does not fit the Rust type, or a `Serialize` failed.
    Data,
    /// A number is too large or too small for its type.
    OutOfRange,
    /// Values are nested deeper than `max_depth`.
    DepthLimit,
    /// The input is longer than `max_bytes`, or would expand to far more than its own size.
    SizeLimit,
    /// The format cannot hold the value.
    Unsupported,
    /// The options are invalid or contradict each other.
    InvalidOption,
    /// A name or file extension does not belong to any enabled format.
    UnknownFormat,
    /// A model's reply has more than one block that could be the data.
    AmbiguousReply,
    /// A model's reply has nothing that could be the data.
    NoDataInReply,
    /// A value breaks a rule of its schema, such as a range, a length or a pattern.
    Constraint,
    /// A change cannot be saved, because somebody else has removed or replaced what it applies to.
    Conflict,
}

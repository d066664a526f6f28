//! Sorts errors into `serde_json`'s four categories: I/O, syntax, data and end of input. Each error is in
//! exactly one.

use super::{Error, ErrorKind};

impl Error {
    /// Whether a reader, writer or file failed.
    pub fn is_io(&self) -> bool {
        self.kind() == ErrorKind::Io
    }

    /// Whether the input is not well formed, or is beyond a limit.
    pub fn is_syntax(&self) -> bool {
        !(self.is_io() || self.is_data() || self.is_eof())
    }

    /// Whether the text does not fit the Rust type, or a value or an option does not fit the format.
    pub fn is_data(&self) -> bool {
        use ErrorKind::*;
        match self.kind() {
            Conflict | Constraint | Data | DuplicateKey | OutOfRange => true,
            InvalidOption | UnknownFormat | Unsupported => true,
            // Without a span, this comes from a stream's writer that got the wrong number of values.
            CountMismatch => self.span().is_none(),
            _ => false,
        }
    }

    /// Whether the input ends inside a string, or inside a container that needs closing.
    ///
    /// ```
    /// # #[cfg(feature = "rod")] {
    /// let error = |text| notations::rod::from_str::<Vec<u8>>(text).unwrap_err();
    /// assert!(error("[1, 2").is_eof());
    /// assert!(error("[1; 2]").is_syntax());
    /// assert!(error("[1, true]").is_data());
    /// # }
    /// ```
    pub fn is_eof(&self) -> bool {
        match self.kind() {
            ErrorKind::UnexpectedEnd => true,
            ErrorKind::UnterminatedString => self.0.reaches_end,
            _ => false,
        }
    }

    /// The kind of the I/O error behind this one, if there is one.
    ///
    /// Needs the feature `std`.
    #[cfg(feature = "std")]
    pub fn io_error_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.source.as_ref().map(std::io::Error::kind)
    }

    /// Marks an `UnterminatedString` error as caused by the end of the input, so that `is_eof` is true.
    /// It is for strings that may span lines, which take the rest of the input if they are not closed.
    #[cold]
    pub(crate) fn reaching_end(mut self) -> Self {
        self.0.reaches_end = true;
        self
    }
}

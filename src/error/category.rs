//! `serde_json`'s four categories, of which each error is in exactly one.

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
            Data | DuplicateKey | InvalidOption | OutOfRange | UnknownFormat | Unsupported => true,
            // One with no place in a text is that of a stream's writer.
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
    #[cfg(feature = "std")]
    pub fn io_error_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.source.as_ref().map(std::io::Error::kind)
    }

    /// Marks a string that may have several lines, and so has taken the rest of the input.
    #[cold]
    pub(crate) fn reaching_end(mut self) -> Self {
        self.0.reaches_end = true;
        self
    }
}

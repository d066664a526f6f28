//! The options for writing and reading TOON: [`WriteOptions`], [`ReadOptions`] and the enums that they
//! take.

use super::syntax::Expansion;
use crate::common::limits::{DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH};
use crate::error::{Result, error};

/// A version of the TOON specification.
///
/// ```
/// use notations::toon::{Spec, WriteOptions};
///
/// let options = WriteOptions::new().spec(Spec::V1_1).length_marker(true);
/// assert_eq!(options.to_string(&[1, 2])?, "[#2]: 1,2");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spec {
    /// The current standard, with nested field groups, keyed tables and comments.
    #[default]
    V4_4,
    /// Version 3.0, which has key folding: `a.b.c: 1`.
    V3_0,
    /// Version 1.1, which has the length marker: `[#3]`.
    V1_1,
}

/// What separates the values of an inline array and the cells of a row.
///
/// ```
/// use notations::toon::{Delimiter, WriteOptions};
///
/// let text = WriteOptions::new().delimiter(Delimiter::Tab).to_string(&["a, b", "c"])?;
/// assert_eq!(text, "[2\t]: a, b\tc");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Delimiter {
    /// `a,b`
    #[default]
    Comma,
    /// A tab, which seldom occurs in text and so saves quotes.
    Tab,
    /// `a|b`
    Pipe,
}

impl Delimiter {
    pub(super) const ALL: [Self; 3] = [Self::Comma, Self::Tab, Self::Pipe];

    #[inline]
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Tab => b'\t',
            Self::Pipe => b'|',
        }
    }

    /// The delimiter's name in messages, in the plural.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Comma => "commas",
            Self::Tab => "tabs",
            Self::Pipe => "pipes",
        }
    }
}

const DEFAULT_INDENT: usize = 2;
/// The default of `flatten_depth`.
const NO_LIMIT: usize = usize::MAX;

pub(super) fn check_indent(indent: usize) -> Result<()> {
    const MAX: usize = u16::MAX as usize;
    match indent {
        1..=MAX => Ok(()),
        _ => Err(error!(InvalidOption, "`indent` must be from 1 to {MAX}, not {indent}")),
    }
}

/// How to write TOON.
///
/// ```
/// use notations::toon::{Delimiter, WriteOptions};
///
/// let text = WriteOptions::new().delimiter(Delimiter::Pipe).to_string(&["a, b", "c"])?;
/// assert_eq!(text, "[2|]: a, b|c");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub(super) spec: Spec,
    pub(super) indent: usize,
    pub(super) delimiter: Delimiter,
    pub(super) length_marker: bool,
    pub(super) key_folding: bool,
    pub(super) flatten_depth: usize,
    pub(super) quote_unsafe_integers: bool,
    pub(super) max_depth: usize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            spec: Spec::default(),
            indent: DEFAULT_INDENT,
            delimiter: Delimiter::default(),
            length_marker: false,
            key_folding: false,
            flatten_depth: NO_LIMIT,
            quote_unsafe_integers: false,
            max_depth: DEFAULT_MAX_DEPTH,
        }
    }
}

impl WriteOptions {
    /// Sets the version to write.
    #[must_use]
    pub fn spec(self, spec: Spec) -> Self {
        Self { spec, ..self }
    }

    /// Sets the number of spaces for each level. The default is 2. Outside 1 to 65,535, writing fails
    /// with [`InvalidOption`](crate::ErrorKind::InvalidOption).
    #[must_use]
    pub fn indent(self, indent: usize) -> Self {
        Self { indent, ..self }
    }

    /// Sets the delimiter of every array.
    #[must_use]
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter, ..self }
    }

    /// Writes lengths as `[#3]`. It needs [`Spec::V1_1`].
    #[must_use]
    pub fn length_marker(self, length_marker: bool) -> Self {
        Self { length_marker, ..self }
    }

    /// Writes a chain of one-entry objects as a dotted key, `a.b.c: 1`, which
    /// [`ReadOptions::expand_paths`] undoes. It needs [`Spec::V3_0`].
    #[must_use]
    pub fn key_folding(self, key_folding: bool) -> Self {
        Self { key_folding, ..self }
    }

    /// Limits how many segments a folded key has: `a.b.c` has three. The default is no limit. It needs
    /// [`Spec::V3_0`].
    #[must_use]
    pub fn flatten_depth(self, flatten_depth: usize) -> Self {
        Self { flatten_depth, ..self }
    }

    /// Writes integers beyond ±(2^53 − 1) as quoted digits, so that JavaScript does not round them.
    /// They read back into an integer type, and are strings to a type that holds any value, such as
    /// `serde_json::Value`.
    ///
    /// ```
    /// use notations::toon::{self, WriteOptions};
    ///
    /// let text = WriteOptions::new().quote_unsafe_integers(true).to_string(&[7, u64::MAX])?;
    /// assert_eq!(text, r#"[2]: 7,"18446744073709551615""#);
    /// assert_eq!(toon::from_str::<[u64; 2]>(&text)?, [7, u64::MAX]);
    /// # Ok::<(), notations::Error>(())
    /// ```
    #[must_use]
    pub fn quote_unsafe_integers(self, quote_unsafe_integers: bool) -> Self {
        Self { quote_unsafe_integers, ..self }
    }

    /// The options of the `_pretty` functions. TOON has one layout, so they are the defaults.
    pub(super) fn for_pretty() -> Self {
        Self::default()
    }

    /// Refuses an `indent` that is out of range, and an option that the chosen version does not have.
    pub(super) fn check(&self) -> Result<()> {
        check_indent(self.indent)?;
        for (option, is_set, spec) in [
            ("length_marker", self.length_marker, Spec::V1_1),
            ("key_folding", self.key_folding, Spec::V3_0),
            ("flatten_depth", self.flatten_depth != NO_LIMIT, Spec::V3_0),
        ] {
            if is_set && self.spec != spec {
                return Err(error!(InvalidOption, "`{option}` needs `Spec::{spec:?}`"));
            }
        }
        Ok(())
    }
}

/// How to read TOON.
///
/// ```
/// use notations::toon::ReadOptions;
///
/// let miscounted = "[5]: 1,2,3";
/// assert!(ReadOptions::new().from_str::<Vec<u8>>(miscounted).is_err());
/// assert_eq!(ReadOptions::new().strict(false).from_str::<Vec<u8>>(miscounted)?, [1, 2, 3]);
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(super) spec: Spec,
    pub(super) indent: usize,
    pub(super) strict: bool,
    pub(super) expand_paths: bool,
    pub(super) max_depth: usize,
    pub(super) max_bytes: usize,
    pub(super) max_expansion: Expansion,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            spec: Spec::default(),
            indent: DEFAULT_INDENT,
            strict: true,
            expand_paths: false,
            max_depth: DEFAULT_MAX_DEPTH,
            max_bytes: DEFAULT_MAX_BYTES,
            max_expansion: Expansion::DEFAULT,
        }
    }
}

impl ReadOptions {
    /// Sets the version to read.
    #[must_use]
    pub fn spec(self, spec: Spec) -> Self {
        Self { spec, ..self }
    }

    /// Sets the number of spaces for each level. The default is 2. Outside 1 to 65,535, reading fails
    /// with [`InvalidOption`](crate::ErrorKind::InvalidOption).
    #[must_use]
    pub fn indent(self, indent: usize) -> Self {
        Self { indent, ..self }
    }

    /// With `false`, tolerates wrong counts, duplicate keys (the last wins), uneven indentation,
    /// blank lines in arrays and jumps in depth, and lets a bare number or bool fill a string.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Reads an unquoted dotted key, `a.b.c: 1`, as nested objects.
    #[must_use]
    pub fn expand_paths(self, expand_paths: bool) -> Self {
        Self { expand_paths, ..self }
    }

    /// Sets how many bytes of column names a document's tables may repeat for each byte of its text,
    /// beyond the first 64 MiB. The default is 1,000. More than that fails with
    /// [`SizeLimit`](crate::ErrorKind::SizeLimit).
    ///
    /// A map for each row has its own copy of every name, so lower this for text that you do not trust.
    #[must_use]
    pub fn max_expansion(self, max_expansion: usize) -> Self {
        Self { max_expansion: Expansion { per_byte: max_expansion }, ..self }
    }
}

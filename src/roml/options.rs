//! The options for writing ROML (its dialect) and for reading it (limits only).

use crate::common::limits::{DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH};

/// Which rules choose the style of each line. The format's guide and its reference implementation
/// disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// What the reference implementation writes, prime markers included.
    #[default]
    Reference,
    /// What the format guide says.
    Guide,
}

/// How to write ROML.
///
/// ```
/// use notations::roml::{Dialect, WriteOptions};
/// use std::collections::BTreeMap;
///
/// let value = BTreeMap::from([("count", 7), ("price", 9)]);
/// let text = WriteOptions::new().dialect(Dialect::Guide).to_string(&value)?;
/// assert_eq!(text, "~ROML~\ncount:7\n//price//9");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub(super) dialect: Dialect,
    pub(super) max_depth: usize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { dialect: Dialect::default(), max_depth: DEFAULT_MAX_DEPTH }
    }
}

impl WriteOptions {
    /// Sets which rules choose the style of each line.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    pub(super) fn for_pretty() -> Self {
        Self::default()
    }
}

/// How to read ROML. Either dialect reads with the same options.
///
/// ```
/// use notations::{ErrorKind, roml};
///
/// let text = roml::to_string(&[[1]])?;
/// let error = roml::ReadOptions::new().max_depth(1).from_str::<Vec<Vec<u8>>>(&text).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::DepthLimit);
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(super) max_depth: usize,
    pub(super) max_bytes: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { max_depth: DEFAULT_MAX_DEPTH, max_bytes: DEFAULT_MAX_BYTES }
    }
}

//! [`WriteOptions`] and [`ReadOptions`]: the settings of ROD's writer and parser. The methods that all
//! formats share, such as `to_string` and `from_str`, come from `common::api`.

use crate::common::limits::{DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH};
use crate::error::{Result, error};

/// How to write ROD.
///
/// ```
/// use notations::rod::WriteOptions;
///
/// assert_eq!(WriteOptions::new().pretty(true).to_string(&[1, 2])?, "[\n\t1,\n\t2,\n]");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub(super) pretty: bool,
    pub(super) sort_fields: bool,
    pub(super) keep_order: bool,
    pub(super) width: Option<usize>,
    pub(super) indent: Option<usize>,
    pub(super) max_depth: usize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            pretty: false,
            sort_fields: false,
            keep_order: false,
            width: None,
            indent: None,
            max_depth: DEFAULT_MAX_DEPTH,
        }
    }
}

impl WriteOptions {
    /// Writes one entry a line, indented with tabs, and byte strings as hex dumps.
    #[must_use]
    pub fn pretty(self, pretty: bool) -> Self {
        Self { pretty, ..self }
    }

    /// Writes a struct's fields sorted by name instead of in their own order.
    #[must_use]
    pub fn sort_fields(self, sort_fields: bool) -> Self {
        Self { sort_fields, ..self }
    }

    /// Writes a map's entries in the map's own order instead of sorted. A `HashMap` then gives
    /// another text on each run.
    #[must_use]
    pub fn keep_order(self, keep_order: bool) -> Self {
        Self { keep_order, ..self }
    }

    /// Keeps a container on one line if that line is at most `columns` wide and the container holds no
    /// comment. A tab counts as four columns. This turns [`pretty`](Self::pretty) on.
    ///
    /// ```
    /// let options = notations::rod::WriteOptions::new().width(12);
    /// assert_eq!(options.to_string(&[[0, 0], [1, 4]])?, "[\n\t[0, 0],\n\t[1, 4],\n]");
    /// # Ok::<(), notations::Error>(())
    /// ```
    #[must_use]
    pub fn width(self, columns: usize) -> Self {
        Self { pretty: true, width: Some(columns), ..self }
    }

    /// Indents each level with this many spaces instead of a tab. This turns [`pretty`](Self::pretty)
    /// on. With more than 16, writing fails with [`InvalidOption`](crate::ErrorKind::InvalidOption).
    #[must_use]
    pub fn indent(self, spaces: usize) -> Self {
        Self { pretty: true, indent: Some(spaces), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        const MAX_INDENT: usize = 16;
        match self.indent {
            Some(spaces) if spaces > MAX_INDENT => {
                Err(error!(InvalidOption, "`indent` must be at most {MAX_INDENT}, not {spaces}"))
            }
            _ => Ok(()),
        }
    }

    /// The options that the module's `…_pretty` functions use.
    pub(super) fn for_pretty() -> Self {
        Self::default().pretty(true)
    }
}

/// How to read ROD.
///
/// ```
/// use notations::rod::ReadOptions;
/// use std::collections::BTreeMap;
///
/// let options = ReadOptions::new().last_duplicate_wins(true);
/// assert_eq!(options.from_str::<BTreeMap<u8, char>>(r#"(7: "a", 007: "b")"#)?[&7], 'b');
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(super) last_duplicate_wins: bool,
    pub(super) max_depth: usize,
    pub(super) max_bytes: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            last_duplicate_wins: false,
            max_depth: DEFAULT_MAX_DEPTH,
            max_bytes: DEFAULT_MAX_BYTES,
        }
    }
}

impl ReadOptions {
    /// Takes the last of equal keys or fields, instead of failing.
    #[must_use]
    pub fn last_duplicate_wins(self, last_duplicate_wins: bool) -> Self {
        Self { last_duplicate_wins, ..self }
    }
}

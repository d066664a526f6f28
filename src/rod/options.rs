use crate::common::limits::{DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH};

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
    pub(super) max_depth: usize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { pretty: false, sort_fields: false, max_depth: DEFAULT_MAX_DEPTH }
    }
}

impl WriteOptions {
    /// Writes one entry a line, indented with tabs, and blobs as hex dumps.
    #[must_use]
    pub fn pretty(self, pretty: bool) -> Self {
        Self { pretty, ..self }
    }

    /// Writes a struct's fields by name instead of in their own order.
    #[must_use]
    pub fn sort_fields(self, sort_fields: bool) -> Self {
        Self { sort_fields, ..self }
    }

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

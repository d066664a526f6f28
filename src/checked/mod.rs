//! `from_str_checked` for all formats. It takes a text and that format's reader, and gives the value with
//! warnings: one for each key that the target type ignored, and one for each likely mistake that
//! `validate` finds.

mod key_watcher;

use alloc::vec::Vec;

use serde::Deserialize;

use self::key_watcher::KeyWatcher;
use crate::common::de::{Reader, Root};
use crate::error::Result;
use crate::notice::{Notice, NoticeKind, Notices, Report};

/// What a format's `from_str_checked` read: the value, and what may be wrong with its text.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// #[derive(serde::Deserialize)]
/// struct Server {
///     #[serde(default)]
///     tls: bool,
/// }
///
/// let checked = notations::rod::from_str_checked::<Server>("{tsl: true}")?;
/// assert!(!checked.value.tls);
/// assert_eq!(
///     checked.warnings[0].to_string(),
///     "the key `tsl` is ignored: did you mean `tls`? (line 1, column 2)"
/// );
/// # }
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked<T> {
    /// The same value that `from_str` gives.
    pub value: T,
    /// The warnings, in the order of the text. At most 100 that are alike are listed, and one more entry
    /// says how many were left out.
    pub warnings: Vec<Notice>,
}

/// Reads a `T` with `reader`, which must be a reader of `text`. If that succeeds, it calls `validate` for
/// the other warnings about the same text.
pub(crate) fn read<'de, T: Deserialize<'de>>(
    text: &str,
    reader: impl Reader<'de>,
    validate: impl FnOnce() -> Report,
) -> Result<Checked<T>> {
    let mut ignored = Notices::default();
    let value = Root::new(KeyWatcher::new(reader, &mut ignored)).read_whole()?;
    Ok(Checked { value, warnings: all_warnings(ignored.finish(text), validate()) })
}

/// Merges the warnings about ignored keys with those of `report`, in the order of the text.
fn all_warnings(mut warnings: Vec<Notice>, report: Report) -> Vec<Notice> {
    // A final newline is not worth a warning, because every editor adds one.
    warnings.extend(
        report.warnings.into_iter().filter(|notice| notice.kind() != NoticeKind::TrailingNewline),
    );
    warnings.sort_by_key(|warning| warning.span().start);
    warnings
}

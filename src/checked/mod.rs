//! Reading with warnings, for all formats: each key that the type ignored, and the slips that
//! `validate` finds.

mod watched;

use alloc::vec::Vec;

use serde::Deserialize;

use self::watched::Watched;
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
    /// In the order of the text. After 100 warnings that are alike, one more counts the rest.
    pub warnings: Vec<Notice>,
}

/// `reader` reads `text`, and `validate` checks it.
pub(crate) fn read<'de, T: Deserialize<'de>>(
    text: &str,
    reader: impl Reader<'de>,
    validate: impl FnOnce() -> Report,
) -> Result<Checked<T>> {
    let mut ignored = Notices::default();
    let value = Root::new(Watched::new(reader, &mut ignored)).read_whole()?;
    Ok(Checked { value, warnings: all_warnings(ignored.finish(text), validate()) })
}

fn all_warnings(mut warnings: Vec<Notice>, report: Report) -> Vec<Notice> {
    // Every editor adds a final newline.
    warnings.extend(
        report.warnings.into_iter().filter(|slip| slip.kind() != NoticeKind::TrailingNewline),
    );
    warnings.sort_by_key(|warning| warning.span().start);
    warnings
}

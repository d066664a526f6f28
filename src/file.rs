//! [`from_file`] and [`from_file_checked`], which take a path such as `ports.rod` and give the value in that
//! file.

use std::fs::File;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::common::input::read_to_end;
use crate::common::limits::DEFAULT_MAX_BYTES;
use crate::{Checked, Format, Result, decode};

/// Reads a file in the format that its extension names, with the default options.
///
/// Needs the feature `std`.
///
/// The file may be UTF-8, or UTF-16 with a byte-order mark. To read it with other options, pass its
/// bytes to [`decode`], and that text to the format's `ReadOptions`.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("ports.rod");
/// std::fs::write(&path, "[80, 443]")?;
/// let ports: Vec<u16> = notations::from_file(&path)?;
/// assert_eq!(ports, [80, 443]);
/// # }
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// Each error is displayed with the file's path in front. Its kind is:
///
/// - [`UnknownFormat`](crate::ErrorKind::UnknownFormat) if the extension is missing or names no enabled
///   format.
/// - [`Io`](crate::ErrorKind::Io) if the file cannot be opened or read.
/// - [`SizeLimit`](crate::ErrorKind::SizeLimit) if the file is longer than 1 GiB.
/// - [`Encoding`](crate::ErrorKind::Encoding) if the file is in another encoding.
/// - Otherwise one of those of [`Format::from_str`].
pub fn from_file<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T> {
    read_file(path.as_ref(), |format, text| format.from_str(text))
}

/// Like [`from_file`], with a warning for each key that `T` ignores and for each likely mistake in the text.
///
/// Needs the feature `std`.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// #[derive(serde::Deserialize)]
/// struct Server {
///     tls: Option<bool>,
/// }
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("server.rod");
/// std::fs::write(&path, "{tsl: true}")?;
/// let checked = notations::from_file_checked::<Server>(&path)?;
/// assert_eq!(checked.value.tls, None);
/// assert_eq!(checked.warnings[0].message(), "the key `tsl` is ignored: did you mean `tls`?");
/// # }
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// The same as those of [`from_file`].
pub fn from_file_checked<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<Checked<T>> {
    read_file(path.as_ref(), |format, text| format.from_str_checked(text))
}

/// Calls `read` with the file's format and text. Any error names the file.
pub(crate) fn read_file<T>(path: &Path, read: impl FnOnce(Format, &str) -> Result<T>) -> Result<T> {
    let read = || {
        let format: Format = path.extension().unwrap_or_default().to_string_lossy().parse()?;
        read(format, &decode(&read_to_end(File::open(path)?, DEFAULT_MAX_BYTES)?)?)
    };
    read().map_err(|error| error.in_file(path))
}

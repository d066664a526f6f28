//! [`from_file`], which takes a path such as `ports.rod` and gives the value in that file.

use std::fs::File;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::common::input::read_to_end;
use crate::common::limits::DEFAULT_MAX_BYTES;
use crate::{Format, Result, decode};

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
    let path = path.as_ref();
    let read = || {
        let format: Format = path.extension().unwrap_or_default().to_string_lossy().parse()?;
        format.from_str(&decode(&read_to_end(File::open(path)?, DEFAULT_MAX_BYTES)?)?)
    };
    read().map_err(|error| error.in_file(path))
}

use std::fs::File;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::common::input::read_to_end;
use crate::common::limits::DEFAULT_MAX_BYTES;
use crate::{Format, Result, decode};

/// Reads a file in the format that its extension names, with the default options.
///
/// The file may be UTF-8, or UTF-16 with a byte-order mark. Errors start with its path. For other
/// options, pass its bytes through [`decode`].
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
pub fn from_file<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T> {
    let path = path.as_ref();
    let read = || {
        let format: Format = path.extension().unwrap_or_default().to_string_lossy().parse()?;
        format.from_str(&decode(&read_to_end(File::open(path)?, DEFAULT_MAX_BYTES)?)?)
    };
    read().map_err(|error| error.in_file(path))
}

//! [`SettingsFile`], which joins `from_str_checked`, `update`, a [`lock`] and the replacement of a file.

mod encoding;
mod lock;

use alloc::borrow::Cow;
use alloc::string::String;
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::encoding::Encoding;
use self::lock::{Access, LockedFile};
use super::edit::{has_no_value, with_first_value};
use super::{from_str_checked, update};
use crate::error::{Result, error};
use crate::replace::create_if_absent;
use crate::{Checked, Notice, decode};

/// A ROD file of settings that both your program and its user change.
///
/// Needs the feature `settings`.
///
/// ```
/// use notations::rod::SettingsFile;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Settings {
///     font_size: u8,
/// }
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("editor/settings.rod");
/// let first_text = || Ok("{font_size: 12} # In points.".into());
/// let mut file = SettingsFile::<Settings>::open_or_create(&path, first_text)?;
/// file.edit(|settings| settings.font_size += 2)?;
///
/// assert_eq!(file.value().font_size, 14);
/// assert_eq!(std::fs::read_to_string(&path)?, "{font_size: 14} # In points.");
/// # Ok::<(), notations::Error>(())
/// ```
///
/// Any number of threads and processes may each have a `SettingsFile` for the same file. Between calls it
/// holds no lock, and does not keep the file open. Each error is displayed with the file's path in front.
#[derive(Debug)]
pub struct SettingsFile<T> {
    /// The path as it was given, for messages.
    name: PathBuf,
    /// Absolute, since the program may change its working folder. Links are followed anew in each call.
    path: PathBuf,
    checked: Checked<T>,
}

impl<T: Serialize + DeserializeOwned> SettingsFile<T> {
    /// Reads the file at `path` as ROD, whatever its extension. It waits for any [`edit`](Self::edit) that
    /// is under way.
    ///
    /// The file may be UTF-8, or UTF-16 with a byte-order mark. If it is empty or has only comments, it
    /// reads as `{}`.
    ///
    /// # Errors
    ///
    /// - [`Io`](crate::ErrorKind::Io) if the file is missing, cannot be read, or is not a regular file.
    /// - [`SizeLimit`](crate::ErrorKind::SizeLimit) if it is longer than 1 GiB.
    /// - The error of [`decode`] or [`from_str`](super::from_str), with its line, if it does not read as `T`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref();
        let open = || -> Result<Self> {
            let path = std::path::absolute(name)?;
            let bytes = LockedFile::open(&path, Access::Read)?.read()?;
            let checked = from_str_checked(&with_a_value(&decode(&bytes)?))?;
            Ok(Self { name: name.into(), path, checked })
        };
        open().map_err(|error| error.in_file(name))
    }

    /// Like [`open`](Self::open), but a missing file is first made, with its folders and with the text that
    /// `first_text` gives. A file that exists is never overwritten, even if it is broken.
    ///
    /// If several processes make the file at once, one of them wins, and all read its whole text.
    ///
    /// # Errors
    ///
    /// - The error of `first_text`, or that of [`from_str`](super::from_str) if its text does not read as `T`.
    ///   Nothing is made then.
    /// - [`Io`](crate::ErrorKind::Io) if the file or a folder cannot be made.
    /// - Otherwise those of [`open`](Self::open).
    pub fn open_or_create(
        path: impl AsRef<Path>,
        first_text: impl FnOnce() -> Result<String>,
    ) -> Result<Self> {
        let path = path.as_ref();
        let create = || -> Result<()> {
            if path.try_exists()? {
                return Ok(());
            }
            let text = first_text()?;
            from_str_checked::<T>(&with_a_value(&text)).map_err(|error| {
                error.with_hint("this is in the text that `first_text` gave, so no file was made")
            })?;
            Ok(create_if_absent(path, text.as_bytes())?)
        };
        create().map_err(|error| error.in_file(path))?;
        Self::open(path)
    }

    /// What the file read as when it was opened, or after the last [`edit`](Self::edit) that succeeded.
    pub fn value(&self) -> &T {
        &self.checked.value
    }

    /// The warnings of [`from_str_checked`] for the text that [`value`](Self::value) was read from: each
    /// key that `T` ignores, and each likely mistake.
    pub fn warnings(&self) -> &[Notice] {
        &self.checked.warnings
    }

    /// Locks the file, reads it again, calls `change` with that value, and saves the result with
    /// [`update`]. So comments stay, and so does all that others have changed since the file was opened.
    ///
    /// The file is replaced atomically, and is on the disk when this returns. It keeps its encoding,
    /// links, permissions and attributes. Where a new file could not keep them, or the folder is read-only,
    /// the old file is overwritten in place. If nothing has changed, nothing is written.
    ///
    /// After an error, or a panic in `change`, the file and [`value`](Self::value) are as they were. Others
    /// wait while `change` runs, so keep it short.
    ///
    /// # Errors
    ///
    /// - Those of [`open`](Self::open), as when the file has been broken or deleted. `change` is not called.
    /// - Those of [`update`], if the change cannot be expressed in the text.
    /// - [`Conflict`](crate::ErrorKind::Conflict) if a program that takes no lock, such as an editor, has
    ///   changed the file during this call.
    /// - [`Io`](crate::ErrorKind::Io) if the file cannot be locked or written, or if this is called within
    ///   the `change` of another edit of the same file.
    pub fn edit(&mut self, change: impl FnOnce(&mut T)) -> Result<()> {
        self.checked = edit_file(&self.path, change).map_err(|error| error.in_file(&self.name))?;
        Ok(())
    }
}

/// Makes `change` in the file at `path`, and gives what the file then reads as.
fn edit_file<T: Serialize + DeserializeOwned>(
    path: &Path,
    change: impl FnOnce(&mut T),
) -> Result<Checked<T>> {
    let file = LockedFile::open(path, Access::Edit).map_err(|error| {
        let is_gone = error.kind() == io::ErrorKind::NotFound;
        crate::Error::from(error).with_hint_if(
            is_gone,
            "the file was moved or deleted: `open_or_create` makes a new one",
        )
    })?;
    let bytes = file.read()?;
    let decoded = decode(&bytes)?;
    let text = with_a_value(&decoded);
    let mut value: T = super::from_str(&text)?;
    change(&mut value);
    let new_text = update(&text, &value)?;
    let checked = from_str_checked(&new_text)?;
    if new_text == text {
        return Ok(checked);
    }

    let encoding = Encoding::of(&bytes);
    file.replacement(&encoding.encode(&new_text), encoding.space())?.commit_if(|| {
        if file.is_at_its_path()? && file.read()? == bytes {
            return Ok(());
        }
        let error = error!(Conflict, "another program changed the file while it was being saved");
        Err(error.with_hint("nothing was saved: try again"))
    })?;
    Ok(checked)
}

/// `text`, with `{}` added if it is empty or has only comments.
fn with_a_value(text: &str) -> Cow<'_, str> {
    if has_no_value(text) { with_first_value(text, "{}").into() } else { text.into() }
}

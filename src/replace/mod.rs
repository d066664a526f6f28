//! Replaces a file's content, for `rod::SettingsFile` and for the command.
//!
//! The new content goes into a file with no name, so that neither a failure nor a signal leaves anything
//! behind. Once it is complete, it gets the old file's attributes, is synced, and is renamed over the old file.
//! Where a new file cannot stand in for the old one, the content is copied into the old file,
//! [`in_place`].

mod attributes;
#[cfg(feature = "cli")]
mod backup;
mod folders;
mod in_place;
mod nameless;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{SpooledTempFile, TempPath};

#[cfg(feature = "cli")]
pub use self::folders::follow_links;
use self::folders::{end_of_links, folder_of, named_file};
use self::in_place::overwrite;

/// New content for a file, which takes its place only on [`commit`](Self::commit).
pub struct Replacement {
    content: Content,
    /// Not a symbolic link. The links to it stay as they are.
    destination: PathBuf,
    /// The file to replace, if there is one, open for writing.
    existing: Option<File>,
    /// A space in the file's encoding.
    space: &'static [u8],
}

enum Content {
    /// In the destination's folder.
    Beside(File),
    /// In memory or in the system's temporary folder, since the destination's folder takes no new file.
    Elsewhere(SpooledTempFile),
}

impl Replacement {
    /// Starts the content for the file that `path` leads to, which need not exist.
    #[cfg(feature = "cli")]
    pub fn new(path: &Path) -> io::Result<Self> {
        // A rename would succeed even where writing to the file is not allowed.
        let existing = match File::options().write(true).open(path) {
            Ok(file) => Some(file),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        Self::start(path, existing, b" ")
    }

    /// Starts the content for `file`, which is at `path` and open for writing. `space` is a space in its
    /// encoding.
    pub(crate) fn of_open(path: &Path, file: File, space: &'static [u8]) -> io::Result<Self> {
        Self::start(path, Some(file), space)
    }

    fn start(path: &Path, existing: Option<File>, space: &'static [u8]) -> io::Result<Self> {
        const MAX_IN_MEMORY: usize = 16 << 20;
        let destination = end_of_links(path);
        let content = match nameless::create(folder_of(&destination)) {
            Ok(file) => Content::Beside(file),
            Err(error) if existing.is_some() && forbids_new_file(&error) => {
                Content::Elsewhere(SpooledTempFile::new(MAX_IN_MEMORY))
            }
            Err(error) => return Err(error),
        };
        Ok(Self { content, destination, existing, space })
    }

    /// Puts the content in the destination's place, and waits until it is on the disk.
    #[cfg(feature = "cli")]
    pub fn commit(self) -> io::Result<()> {
        self.commit_if(|| Ok(()))
    }

    /// Like `commit`. It calls `check` at the last moment, and changes nothing if that fails.
    pub(crate) fn commit_if<E: From<io::Error>>(
        mut self,
        check: impl FnOnce() -> Result<(), E>,
    ) -> Result<(), E> {
        let successor = self.successor()?;
        check()?;
        if let Some(successor) = successor {
            // Unlike `TempPath::persist`, this can replace an open file on Windows.
            match fs::rename(&successor, &self.destination) {
                Ok(()) => {
                    _ = successor.keep();
                    folders::sync(folder_of(&self.destination));
                    return Ok(());
                }
                Err(error) if self.existing.is_some() && forbids_new_file(&error) => {}
                Err(error) => return Err(error.into()),
            }
        }
        let file = self.existing.ok_or(io::Error::from(ErrorKind::NotFound))?;
        match &mut self.content {
            Content::Beside(content) => Ok(overwrite(&file, content, self.space)?),
            Content::Elsewhere(content) => Ok(overwrite(&file, content, self.space)?),
        }
    }

    /// The content under a temporary name, with all attributes of the old file. It is `None` if a new
    /// file would lose the old one's hard links, or an attribute that we may not set.
    fn successor(&self) -> io::Result<Option<TempPath>> {
        let Content::Beside(content) = &self.content else { return Ok(None) };
        let adopt_attributes = |file: &File| match self.existing {
            Some(_) => attributes::copy(&self.destination, file),
            None => Ok(()),
        };
        if let Some(existing) = &self.existing {
            if has_other_names(&existing.metadata()?) || adopt_attributes(content).is_err() {
                return Ok(None);
            }
        }
        give_name(content, folder_of(&self.destination), adopt_attributes).map(Some)
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.content {
            Content::Beside(content) => content.write(bytes),
            Content::Elsewhere(content) => content.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Makes the file that `path` leads to, and its folders, unless the file exists by then. Nobody sees it
/// before it is whole.
pub(crate) fn create_if_absent(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let destination = end_of_links(path);
    let folder = folder_of(&destination);
    folders::create(folder)?;
    let mut content = nameless::create(folder)?;
    content.write_all(bytes)?;
    match give_name(&content, folder, |_| Ok(()))?.persist_noclobber(&destination) {
        Ok(()) => folders::sync(folder),
        Err(taken) if taken.error.kind() == ErrorKind::AlreadyExists => {}
        Err(failure) => return Err(failure.error),
    }
    Ok(())
}

/// Puts `content` on the disk, under a temporary name in `folder`. If that takes a copy, `prepare` gets
/// the copy while it is still empty.
fn give_name(
    mut content: &File,
    folder: &Path,
    prepare: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<TempPath> {
    content.sync_all()?;
    if let Ok(link) = named_file(folder, |path| nameless::link(content, path)) {
        return Ok(link.into_temp_path());
    }
    // Unlike a usual temporary file, this one gets the permissions of any new file.
    let mut copy = named_file(folder, |path| File::create_new(path))?;
    prepare(copy.as_file())?;
    content.rewind()?;
    io::copy(&mut content, copy.as_file_mut())?;
    copy.as_file().sync_all()?;
    Ok(copy.into_temp_path())
}

/// Whether `error` says that no other file can take the place of one that may be writable itself: its
/// folder is read-only, or it is mounted into a container.
fn forbids_new_file(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
    )
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

//! New content for a file, which takes its place only once it is complete.
//!
//! Until then the content is in a file with no name, so that neither a failure nor a signal leaves
//! anything behind.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use super::attributes;
use super::identity::FileIdentity;
use crate::syntax::is_standard;

pub struct Replacement {
    content: File,
    destination: PathBuf,
    /// The metadata of the file to replace, if that file exists.
    existing: Option<Metadata>,
}

impl Replacement {
    /// Starts the content for `destination`, which must not be a symbolic link.
    pub fn new(destination: PathBuf) -> io::Result<Self> {
        let existing = fs::metadata(&destination).ok();
        if existing.is_some() {
            // A rename would succeed even where writing to the file is not allowed.
            File::options().append(true).open(&destination)?;
        }
        let folder = folder_of(&destination);
        let content = system::nameless_file(folder).or_else(|_| tempfile::tempfile_in(folder))?;
        Ok(Self { content, destination, existing })
    }

    pub fn writer(&self) -> io::Result<File> {
        self.content.try_clone()
    }

    /// Whether `path` leads to the file that is being replaced.
    pub fn replaces(&self, path: &Path) -> bool {
        let path = if is_standard(path) { Path::new("/dev/stdin") } else { path };
        self.existing.is_some() && FileIdentity::of(path) == FileIdentity::of(&self.destination)
    }

    /// Copies the old file to `FILE.bak`, or to the first of `FILE.bak.2`, `FILE.bak.3`… that is free.
    pub fn keep_original(&self) -> io::Result<PathBuf> {
        let mut original = File::open(&self.destination)?;
        let mut copy = named_file(folder_of(&self.destination), |path| File::create_new(path))?;
        // The copy must not be open to anyone who could not read the original.
        self.adopt_attributes(copy.as_file())
            .or_else(|_| attributes::make_private(copy.as_file()))?;
        io::copy(&mut original, copy.as_file_mut())?;
        copy.as_file().sync_all()?;
        for number in 1_u32.. {
            let mut name = self.destination.clone().into_os_string();
            name.push(if number == 1 { ".bak".into() } else { format!(".bak.{number}") });
            match copy.persist_noclobber(&name) {
                Ok(_) => return Ok(name.into()),
                Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => {
                    copy = taken.file
                }
                Err(failure) => return Err(failure.error),
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }

    /// Puts the content in the destination's place. That is an atomic rename, unless the old file has to be
    /// overwritten to keep its links or attributes.
    pub fn commit(mut self) -> io::Result<()> {
        // A new file would lose the old one's hard links, and any attribute that we may not set.
        if self.existing.as_ref().is_some_and(has_other_names)
            || self.adopt_attributes(&self.content).is_err()
        {
            return self.overwrite();
        }
        let folder = folder_of(&self.destination);
        self.content.sync_all()?;
        let named = match named_file(folder, |path| system::link(&self.content, path)) {
            Ok(link) => link.into_temp_path(),
            Err(_) => {
                // Unlike a usual temporary file, this one gets the permissions of any new file.
                let mut copy = named_file(folder, |path| File::create_new(path))?;
                self.adopt_attributes(copy.as_file())?;
                self.content.rewind()?;
                io::copy(&mut self.content, copy.as_file_mut())?;
                copy.as_file().sync_all()?;
                copy.into_temp_path()
            }
        };
        named.persist(&self.destination).map_err(|failure| failure.error)
    }

    /// Gives `file` the owner, permissions and extended attributes of the old file, if there is one.
    fn adopt_attributes(&self, file: &File) -> io::Result<()> {
        if self.existing.is_some() { attributes::copy(&self.destination, file) } else { Ok(()) }
    }

    /// Copies the content into the old file itself, which keeps its hard links and attributes. This is not
    /// atomic.
    fn overwrite(mut self) -> io::Result<()> {
        let mut file = File::options().write(true).open(&self.destination)?;
        self.content.rewind()?;
        let length = io::copy(&mut self.content, &mut file)?;
        file.set_len(length)?;
        // Writing clears the set-user-ID bit. Only the file's owner can set it again.
        if let Some(existing) = self.existing {
            _ = file.set_permissions(existing.permissions());
        }
        file.sync_all()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Calls `make` with an unused temporary path in `folder`. The file is deleted unless it is persisted.
fn named_file<F>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<tempfile::NamedTempFile<F>> {
    tempfile::Builder::new().prefix(".notations").make_in(folder, make)
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

#[cfg(target_os = "linux")]
mod system {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn nameless_file(folder: &Path) -> io::Result<File> {
        Ok(open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666))?
            .into())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let own_path = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, own_path, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

/// Only Linux can give a name to a file that has none. Elsewhere the content is copied.
#[cfg(not(target_os = "linux"))]
mod system {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn nameless_file(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

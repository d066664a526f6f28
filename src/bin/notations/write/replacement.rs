//! New content for a file, which takes its place only once it is complete.
//!
//! Until then the content is in a file with no name, so that neither a failure nor a signal leaves
//! anything behind.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

pub struct Replacement {
    content: File,
    destination: PathBuf,
    /// That of the file to replace, if there is one.
    existing: Option<Metadata>,
}

impl Replacement {
    /// `destination` is no symbolic link.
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
        let is_same = |existing| system::is_same_file(existing, &self.destination, path);
        self.existing.as_ref().is_some_and(is_same)
    }

    /// Copies the old file to `FILE.bak`, or to the first of `FILE.bak.2`, `FILE.bak.3`… that is free.
    pub fn keep_original(&self) -> io::Result<PathBuf> {
        let mut original = File::open(&self.destination)?;
        let mut copy = named_file(folder_of(&self.destination), |path| File::create_new(path))?;
        copy.as_file().set_permissions(original.metadata()?.permissions())?;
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

    pub fn commit(mut self) -> io::Result<()> {
        if self.existing.as_ref().is_some_and(|old| !system::can_stand_in(&self.content, old)) {
            return self.overwrite();
        }
        let folder = folder_of(&self.destination);
        self.adopt_attributes(&self.content)?;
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

    fn adopt_attributes(&self, file: &File) -> io::Result<()> {
        let Some(existing) = &self.existing else { return Ok(()) };
        system::adopt_owner(file, existing)?;
        file.set_permissions(existing.permissions())
    }

    /// Writes into the old file itself, which a new one could not stand in for.
    fn overwrite(mut self) -> io::Result<()> {
        let mut file = File::options().write(true).open(&self.destination)?;
        self.content.rewind()?;
        let length = io::copy(&mut self.content, &mut file)?;
        file.set_len(length)?;
        file.sync_all()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn named_file<F>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<tempfile::NamedTempFile<F>> {
    tempfile::Builder::new().prefix(".notations").make_in(folder, make)
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    #[cfg(target_os = "linux")]
    pub fn nameless_file(folder: &Path) -> io::Result<File> {
        use rustix::fs::{Mode, OFlags, open};

        Ok(open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666))?
            .into())
    }

    #[cfg(target_os = "linux")]
    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        use std::os::fd::AsRawFd;

        use rustix::fs::{AtFlags, CWD, linkat};

        let own_path = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, own_path, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    #[cfg(not(target_os = "linux"))]
    pub use super::unsupported::{link, nameless_file};

    pub fn is_same_file(existing: &Metadata, _: &Path, other: &Path) -> bool {
        let other = if other == Path::new("-") { Path::new("/dev/stdin") } else { other };
        other
            .metadata()
            .is_ok_and(|other| (other.dev(), other.ino()) == (existing.dev(), existing.ino()))
    }

    /// A new file would lose the old one's other names, or an owner that only root can give it.
    pub fn can_stand_in(new: &File, old: &Metadata) -> bool {
        old.nlink() == 1 && adopt_owner(new, old).is_ok()
    }

    pub fn adopt_owner(new: &File, old: &Metadata) -> io::Result<()> {
        let own = new.metadata()?;
        if (own.uid(), own.gid()) == (old.uid(), old.gid()) {
            return Ok(());
        }
        fchown(new, Some(old.uid()), Some(old.gid()))
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::Path;

    pub use super::unsupported::{link, nameless_file};

    pub fn is_same_file(_: &Metadata, path: &Path, other: &Path) -> bool {
        matches!((path.canonicalize(), other.canonicalize()), (Ok(path), Ok(other)) if path == other)
    }

    pub fn can_stand_in(_: &File, _: &Metadata) -> bool {
        true
    }

    pub fn adopt_owner(_: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}

/// Only Linux can give a name to a file that has none. Elsewhere the content is copied.
#[cfg(not(target_os = "linux"))]
mod unsupported {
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

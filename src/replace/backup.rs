//! Keeps a copy of a file that the command is about to replace.

use alloc::format;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::folders::{folder_of, named_file};
use super::{Replacement, attributes};

impl Replacement {
    /// The path of the file that is being replaced, or `None` if the file is new.
    pub fn original(&self) -> Option<&Path> {
        self.existing.as_ref().map(|_| self.destination.as_path())
    }

    /// Copies the old file to `FILE.bak`, or to the first of `FILE.bak.2`, `FILE.bak.3`… that is free.
    pub fn keep_original(&self) -> io::Result<PathBuf> {
        let mut original = File::open(&self.destination)?;
        let mut copy = named_file(folder_of(&self.destination), |path| File::create_new(path))?;
        // The copy must not be open to anyone who could not read the original.
        attributes::copy(&self.destination, copy.as_file())
            .or_else(|_| make_private(copy.as_file()))?;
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
}

/// Lets only the file's owner read and write it. This does nothing outside Unix.
fn make_private(_file: &File) -> io::Result<()> {
    #[cfg(unix)]
    _file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    Ok(())
}

//! Locks a settings file against other threads and processes.
//!
//! The lock is on the file itself. A lock file beside it could not be made in a read-only folder, and
//! would differ for each link to the file. But a save renames a new file over the locked one. So whoever
//! gets the lock checks that the path still leads to the locked file, and otherwise starts again. Readers
//! take a shared lock.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::Path;

use fs4::FileExt;
use same_file::Handle;

use crate::Result;
use crate::common::input::read_to_end;
use crate::common::limits::DEFAULT_MAX_BYTES;
use crate::replace::Replacement;

std::thread_local! {
    /// The files that this thread has locked. To lock one of them again would wait forever.
    static HELD: RefCell<Vec<Rc<Handle>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// Shared with other readers. It keeps them from seeing a file that is being overwritten in place.
    Read,
    Edit,
}

/// An open file, which is locked until this is dropped.
pub struct LockedFile<'a> {
    path: &'a Path,
    handle: Rc<Handle>,
    /// Why the file is not open for writing, though it is to be edited. That matters only if it changes.
    write_error: Option<io::Error>,
}

impl<'a> LockedFile<'a> {
    /// Opens the file that `path` leads to, and waits for its lock.
    pub fn open(path: &'a Path, access: Access) -> io::Result<Self> {
        loop {
            let file = Self::open_unlocked(path, access)?;
            // Rust 1.89 gave `File` methods of the same names.
            let locked = match access {
                Access::Read => FileExt::lock_shared(file.handle.as_file()),
                Access::Edit => FileExt::lock(file.handle.as_file()),
            };
            match locked {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) if access == Access::Edit => return Err(error),
                // On a file system without locks nobody can edit, so a reader needs none.
                Err(_) | Ok(()) => {}
            }
            if file.is_at_its_path()? {
                return Ok(file);
            }
        }
    }

    fn open_unlocked(path: &'a Path, access: Access) -> io::Result<Self> {
        // Opening a pipe could wait forever, and a save must not replace a device such as `/dev/null`.
        if !fs::metadata(path)?.is_file() {
            let message = "this is a folder, a device or a pipe, but settings need a regular file";
            return Err(io::Error::new(ErrorKind::InvalidInput, message));
        }
        let (file, write_error) =
            match File::options().read(true).write(access == Access::Edit).open(path) {
                Ok(file) => (file, None),
                Err(error) => (File::open(path)?, Some(error)),
            };
        let handle = Rc::new(Handle::from_file(file)?);
        // `HELD` may be gone already, if settings are saved by the destructor of another thread-local.
        if HELD.try_with(|held| held.borrow().contains(&handle)) == Ok(true) {
            let message =
                "this thread is already editing the file: use the value that `edit` gave you";
            return Err(io::Error::new(ErrorKind::Deadlock, message));
        }
        _ = HELD.try_with(|held| held.borrow_mut().push(handle.clone()));
        Ok(Self { path, handle, write_error })
    }

    /// Whether the path still leads to this file, which is not so once it has been replaced or deleted.
    pub fn is_at_its_path(&self) -> io::Result<bool> {
        match Handle::from_path(self.path) {
            Ok(current) => Ok(current == *self.handle),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
            Err(error) => Err(error),
        }
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        let mut file = self.handle.as_file();
        file.rewind()?;
        read_to_end(file, DEFAULT_MAX_BYTES)
    }

    /// A replacement of this file by `bytes`, ready to be committed. `space` is a space in their encoding.
    pub fn replacement(&self, bytes: &[u8], space: &'static [u8]) -> io::Result<Replacement> {
        if let Some(error) = &self.write_error {
            return Err(io::Error::new(error.kind(), alloc::format!("cannot save: {error}")));
        }
        // On Windows, only the handle that holds the lock may write.
        let file = self.handle.as_file().try_clone()?;
        let mut replacement = Replacement::of_open(self.path, file, space)?;
        replacement.write_all(bytes)?;
        Ok(replacement)
    }
}

impl Drop for LockedFile<'_> {
    fn drop(&mut self) {
        // Closing would not release the lock while a child process that was just forked has the file too.
        _ = FileExt::unlock(self.handle.as_file());
        _ = HELD.try_with(|held| held.borrow_mut().retain(|handle| *handle != self.handle));
    }
}

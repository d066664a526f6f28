//! Files with no name, which vanish when they are closed. Only Linux can give such a file a name later.

use std::fs::File;
use std::io;
use std::path::Path;

/// Makes a file with no name, on the file system of `folder`.
pub fn create(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};

        // `tempfile` would make the file private, but it is to get the permissions of any new file.
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if let Ok(file) = open(folder, flags, Mode::from(0o666)) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

/// Gives `file` the name `path`.
#[cfg(target_os = "linux")]
pub fn link(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};

    let own_path = alloc::format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, own_path, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
pub fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

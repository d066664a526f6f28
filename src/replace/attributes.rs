//! Copies a file's owner, permissions and extended attributes to the file that replaces it. On Linux, an
//! access control list (ACL) is one of the extended attributes.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Gives `new` exactly the attributes of the file at `old`, or fails.
pub fn copy(old: &Path, new: &File) -> io::Result<()> {
    let metadata = fs::metadata(old)?;
    #[cfg(unix)]
    {
        unix::copy_owner(&metadata, new)?;
        unix::copy_extended_attributes(old, new)?;
    }
    // This comes last, since a change of owner clears the set-user-ID bit.
    new.set_permissions(metadata.permissions())
}

#[cfg(unix)]
mod unix {
    use alloc::vec::Vec;
    use std::ffi::OsString;
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    use xattr::{FileExt, XAttrs};

    pub fn copy_owner(old: &Metadata, new: &File) -> io::Result<()> {
        let own = new.metadata()?;
        if (own.uid(), own.gid()) == (old.uid(), old.gid()) {
            return Ok(());
        }
        fchown(new, Some(old.uid()), Some(old.gid()))
    }

    pub fn copy_extended_attributes(old: &Path, new: &File) -> io::Result<()> {
        let wanted = names(xattr::list(old))?;
        // A new file inherits its folder's default ACL, which the old one may not have.
        for name in names(new.list_xattr())?.iter().filter(|name| !wanted.contains(name)) {
            new.remove_xattr(name)?;
        }
        for name in &wanted {
            let value = xattr::get(old, name)?.ok_or(io::ErrorKind::NotFound)?;
            if new.get_xattr(name)?.as_ref() != Some(&value) {
                new.set_xattr(name, &value)?;
            }
        }
        Ok(())
    }

    /// The names in a listing of extended attributes. A file system that does not support them gives an
    /// empty list.
    fn names(listed: io::Result<XAttrs>) -> io::Result<Vec<OsString>> {
        match listed {
            Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
            listed => Ok(listed?.collect()),
        }
    }
}

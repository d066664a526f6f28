//! Finds the folder that really holds a file, behind any symbolic links, and makes entries in it.

use alloc::borrow::ToOwned;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A path, and then each path that its symbolic links lead to. A loop is cut off.
pub fn follow_links(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    /// More than any system follows.
    const MAX_LINKS: usize = 256;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// The path that the links from `path` lead to. Nothing need exist there.
pub fn end_of_links(path: &Path) -> PathBuf {
    follow_links(path).last().unwrap_or_default()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes `folder` and its missing parents, so that they outlast a power cut.
pub fn create(folder: &Path) -> io::Result<()> {
    let missing = folder.ancestors().take_while(|folder| !folder.exists()).count();
    fs::create_dir_all(folder)?;
    for made in folder.ancestors().take(missing) {
        sync(folder_of(made));
    }
    Ok(())
}

/// Waits until the entries of `folder` are on the disk, where the system allows that. Windows does not,
/// and neither does a folder that we may not read. That is no error, since the change has been made.
pub fn sync(folder: &Path) {
    if let Ok(folder) = File::open(folder) {
        _ = folder.sync_all();
    }
}

/// Calls `make` with an unused temporary path in `folder`. The file is deleted unless it is persisted.
pub fn named_file<F>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<NamedTempFile<F>> {
    tempfile::Builder::new().prefix(".notations").make_in(folder, make)
}

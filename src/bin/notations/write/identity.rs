//! Which file a path leads to.

use std::fs;
use std::path::{Path, PathBuf};

/// It is equal for two paths that lead to the same file, even through links, and even if that file
/// does not exist yet.
#[derive(PartialEq, Eq, Hash)]
pub enum FileIdentity {
    #[cfg(unix)]
    Inode {
        device: u64,
        number: u64,
    },
    Path(PathBuf),
}

impl FileIdentity {
    pub fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(file) = fs::metadata(path) {
            use std::os::unix::fs::MetadataExt;
            return Self::Inode { device: file.dev(), number: file.ino() };
        }
        let end = follow_links(path).last().unwrap_or_default();
        let folder = folder_of(&end);
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let path = folder.join(end.file_name().unwrap_or_default());
        // These systems usually take `A.toon` and `a.toon` for one name.
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        Self::Path(if ignores_case { path.to_string_lossy().to_lowercase().into() } else { path })
    }
}

/// A path, and then each path that its symbolic links lead to. A loop is cut off.
pub fn follow_links(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    /// More than any system follows.
    const MAX_LINKS: usize = 256;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

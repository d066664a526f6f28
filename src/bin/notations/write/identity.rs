//! Tells whether two paths lead to the same file, so that an output does not overwrite an input unnoticed.

use std::fs;
use std::path::{Component, Path, PathBuf};

use notations::__private::follow_links;

/// Identifies a file. Two paths that lead to the same file have equal identities, even through links, and
/// even if the file does not exist yet.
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
        let end = follow_links(&resolved(path)).last().unwrap_or_default();
        let path = resolved(&end);
        #[cfg(unix)]
        if let Ok(file) = fs::metadata(&path) {
            use std::os::unix::fs::MetadataExt;
            return Self::Inode { device: file.dev(), number: file.ino() };
        }
        // These systems usually take `A.toon` and `a.toon` for one name.
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        Self::Path(if ignores_case { path.to_string_lossy().to_lowercase().into() } else { path })
    }
}

/// Where `path` will lead once its missing folders exist: `new/../a` is `a`.
fn resolved(path: &Path) -> PathBuf {
    let start = std::env::current_dir().unwrap_or_default();
    path.components().fold(start, |mut resolved, component| {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            other => resolved.push(other),
        }
        resolved.canonicalize().unwrap_or(resolved)
    })
}

//! Checks that the files which say what to ignore can be read in full.
//!
//! The `ignore` crate silently stops reading such a file at a byte that is not UTF-8. The command would then
//! work on files that are meant to be left alone.

use std::fs;
use std::path::{Path, PathBuf};

use ignore::gitignore::gitconfig_excludes_path;

use crate::report::failure::Failure;

/// Checks the ignore files that apply to `folder` from outside: git's global one, and those of the folders
/// above. A `.gitignore` above the root of the repository does not count.
pub fn check_above(folder: &Path) -> Result<(), Failure> {
    gitconfig_excludes_path().iter().try_for_each(|file| check_readable(file))?;
    let Ok(folder) = folder.canonicalize() else { return Ok(()) };
    let mut has_left_repository = folder.join(".git").exists();
    for above in folder.ancestors().skip(1) {
        if has_left_repository {
            check_readable(&above.join(".ignore"))?;
        } else {
            check_inside(above)?;
            has_left_repository = above.join(".git").exists();
        }
    }
    Ok(())
}

/// Checks the ignore files of `folder` itself.
pub fn check_inside(folder: &Path) -> Result<(), Failure> {
    let files = [
        folder.join(".gitignore"),
        folder.join(".ignore"),
        git_folder(folder).join("info/exclude"),
    ];
    files.iter().try_for_each(|file| check_readable(file))
}

/// Where git keeps the files of a repository whose root is `folder`. In a worktree or submodule, `.git` is a
/// file that names the place, and a worktree's `commondir` leads on to the main repository's.
fn git_folder(folder: &Path) -> PathBuf {
    let dot_git = folder.join(".git");
    let Ok(link) = fs::read_to_string(&dot_git) else { return dot_git };
    let own = folder.join(link.trim_start_matches("gitdir:").trim());
    own.join(fs::read_to_string(own.join("commondir")).unwrap_or_default().trim())
}

fn check_readable(file: &Path) -> Result<(), Failure> {
    if file.is_file() {
        fs::read_to_string(file)
            .map_err(|error| unknown(format_args!("{}: {error}", file.display())))?;
    }
    Ok(())
}

pub fn unknown(cause: impl std::fmt::Display) -> Failure {
    Failure::Io(format!("cannot tell which files are ignored: {cause}"))
}

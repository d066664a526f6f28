//! Expands the folders among a command's paths into files, and runs the command on each file.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::ignored;
use crate::report::failure::{Failure, Verdict};
use crate::report::terminal::{tell, tell_failure};
use crate::report::visible::visible;
use crate::syntax::{Syntax, is_standard};

/// Works on each file, and returns the worst outcome. One that fails does not stop the others.
pub fn each_file<T>(
    files: Vec<Result<T, Failure>>,
    mut work: impl FnMut(&T) -> Result<Verdict, Failure>,
) -> Verdict {
    let verdicts = files
        .into_iter()
        .map(|file| work(&file?))
        .map(|outcome| outcome.unwrap_or_else(tell_failure));
    verdicts.fold(Verdict::Fine, Verdict::max)
}

/// `paths`, with each folder replaced by the files below it that have the extension of `format`, or
/// of any known format if that is `None`.
pub fn with_folders_listed(
    paths: &[PathBuf],
    format: Option<Syntax>,
) -> Vec<Result<PathBuf, Failure>> {
    let list = |path: &PathBuf| {
        if is_standard(path) || !path.is_dir() {
            return vec![Ok(path.clone())];
        }
        let files = files_below(path, format);
        if files.is_empty() {
            let (path, format) = (path.display(), format.map_or("a known format", Syntax::name));
            tell(visible(&format!(
                "warning: `{path}` has no file in {format}; hidden and ignored files are skipped"
            )));
        }
        files
    };
    paths.iter().flat_map(list).collect()
}

/// The files of `format` below `folder`, sorted by name. Hidden and ignored files are left out.
fn files_below(folder: &Path, format: Option<Syntax>) -> Vec<Result<PathBuf, Failure>> {
    if let Err(failure) = ignored::check_above(folder) {
        return vec![Err(failure)];
    }
    // Inside a repository, a `.gitignore` above its root must not count. Outside of one, any does.
    let is_in_repository = folder
        .canonicalize()
        .is_ok_and(|folder| folder.ancestors().any(|above| above.join(".git").exists()));
    let walk =
        WalkBuilder::new(folder).require_git(is_in_repository).sort_by_file_name(Ord::cmp).build();
    let is_wanted = |path: &PathBuf| {
        let named = Syntax::of_path(path).ok().flatten();
        // A broken link stays in the list, so that it gets its error.
        named.is_some()
            && (format.is_none() || named == format)
            && (path.is_file() || !path.exists())
    };
    let mut files = Vec::new();
    for entry in walk {
        match entry {
            Ok(entry) => {
                if let Err(failure) = check_ignore_files(&entry) {
                    return vec![Err(failure)];
                }
                let path = entry.into_path();
                if is_wanted(&path) {
                    files.push(Ok(path));
                }
            }
            Err(error) => files.push(Err(Failure::Io(error.to_string()))),
        }
    }
    files
}

fn check_ignore_files(entry: &ignore::DirEntry) -> Result<(), Failure> {
    if let Some(error) = entry.error() {
        return Err(ignored::unknown(error));
    }
    if entry.path().is_dir() { ignored::check_inside(entry.path()) } else { Ok(()) }
}

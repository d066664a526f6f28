//! `rod::SettingsFile` on real files. Some tests start this binary again, as another process.

mod editing;
#[cfg(target_os = "linux")]
mod file_system;
mod opening;
mod processes;

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs, thread};

use notations::rod::SettingsFile;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Default, PartialEq, Debug)]
#[serde(default)]
struct Settings {
    count: u32,
    note: String,
}

fn open(path: impl AsRef<Path>) -> SettingsFile<Settings> {
    SettingsFile::open(path).unwrap()
}

fn count_up(settings: &mut Settings) {
    settings.count += 1;
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

/// A folder with the file `app.rod`, and that file's path. It is not in `/tmp`, whose file system may have
/// no extended attributes.
fn file_with(content: impl AsRef<[u8]>) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let path = folder.path().join("app.rod");
    fs::write(&path, content).unwrap();
    (folder, path)
}

fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

const CHILD_PATH: &str = "NOTATIONS_TEST_PATH";

/// In a process that [`start_child`] has started, the path that it was given.
fn path_for_child() -> Option<PathBuf> {
    env::var_os(CHILD_PATH).map(PathBuf::from)
}

/// Runs the current test in another process. `wrapper` is a command to run that process with, or empty.
fn start_child(wrapper: &[&str], path: &Path) -> Child {
    let binary = env::current_exe().unwrap();
    let mut words = wrapper.iter().map(Path::new).chain([binary.as_path()]);
    Command::new(words.next().unwrap())
        .args(words)
        .args(["--exact", thread::current().name().unwrap(), "--nocapture"])
        .env(CHILD_PATH, path)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("cannot run {wrapper:?}: {error}"))
}

/// Waits for `child`, which must have run its test and passed it.
#[track_caller]
fn finish(child: Child) {
    let output = child.wait_with_output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed;"), "{report}");
}

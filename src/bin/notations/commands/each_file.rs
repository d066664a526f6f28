use std::path::{Path, PathBuf};

use crate::report::failure::{Failure, Verdict};
use crate::report::terminal::tell;

/// Works on each file, and returns the worst outcome. One that fails does not stop the others.
pub fn each_file(
    files: &[PathBuf],
    work: impl Fn(&Path) -> Result<Verdict, Failure>,
) -> Result<Verdict, Failure> {
    let (mut verdict, mut last_failure) = (Verdict::Fine, None);
    for path in files {
        match work(path) {
            Ok(Verdict::Fine) => {}
            Ok(Verdict::Faulty) => verdict = Verdict::Faulty,
            Err(failure) => last_failure.replace(failure).into_iter().for_each(tell),
        }
    }
    last_failure.map_or(Ok(verdict), Err)
}

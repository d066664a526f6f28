use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::Failure;

/// Standard output, a device or pipe, or a file that is replaced only on [`commit`](Self::commit).
pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    pub is_terminal: bool,
}

/// A temporary file beside its destination. Dropping it leaves the destination as it was.
struct Replacement {
    file: File,
    temporary: TempPath,
    destination: PathBuf,
}

impl Output {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let is_stdout = path == Path::new("-") || path == Path::new("/dev/stdout");
        let name = if is_stdout { "standard output".into() } else { path.display().to_string() };
        let (writer, replacement): (Box<dyn Write>, _) = if is_stdout {
            (Box::new(io::stdout().lock()), None)
        } else {
            let (file, replacement) = open_file(path).map_err(|error| Failure::io(&name, error))?;
            (Box::new(file), replacement)
        };
        let is_terminal = is_stdout && io::stdout().is_terminal();
        Ok(Self {
            name,
            writer: BufWriter::with_capacity(64 << 10, writer),
            replacement,
            is_terminal,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        &mut self.writer
    }

    pub fn write(&mut self, text: &str) -> Result<(), Failure> {
        self.writer.write_all(text.as_bytes()).map_err(|error| Failure::io(&self.name, error))
    }

    pub fn commit(mut self) -> Result<(), Failure> {
        let mut commit = || {
            self.writer.flush()?;
            let Some(Replacement { file, temporary, destination }) = self.replacement.take() else {
                return Ok(());
            };
            file.sync_all()?;
            temporary.persist(destination).map_err(|failure| failure.error)
        };
        commit().map_err(|error| Failure::io(&self.name, error))
    }
}

fn open_file(path: &Path) -> io::Result<(File, Option<Replacement>)> {
    let existing = fs::metadata(path).ok();
    if path.starts_with("/dev/fd") || existing.as_ref().is_some_and(|existing| !existing.is_file())
    {
        return Ok((File::options().append(true).open(path)?, None));
    }
    let destination = follow_links(path);
    let folder = destination
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Unlike a usual temporary file, this one gets the permissions of any new file.
    let (file, temporary) = tempfile::Builder::new()
        .prefix(".notations")
        .make_in(folder, |path| File::create_new(path))?
        .into_parts();
    if let Some(existing) = existing {
        // A rename would succeed even where writing to the file is not allowed.
        File::options().append(true).open(&destination)?;
        file.set_permissions(existing.permissions())?;
    }
    Ok((file.try_clone()?, Some(Replacement { file, temporary, destination })))
}

/// The file that a symbolic link names is replaced, and not the link, even if it does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

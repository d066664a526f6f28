//! Opens an output path for writing. A regular file is replaced only once the output is complete, while
//! standard output, devices and pipes are written directly.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use crate::report::failure::Failure;
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::syntax::is_standard;
use crate::write::identity::follow_links;
use crate::write::replacement::Replacement;

/// A stream, a device or pipe, or a file that is replaced only on [`commit`](Self::commit).
pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// Present if the output is a regular file.
    replacement: Option<Replacement>,
    pub is_terminal: bool,
    /// A line to print on standard error after a successful commit.
    final_message: Option<String>,
}

impl Output {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let links = Vec::from_iter(follow_links(path));
        let descriptor = links.iter().find_map(|link| descriptor_of(link));
        let is_stdout = is_standard(path) || descriptor == Some(1);
        let name = if is_stdout { "standard output".into() } else { path.display().to_string() };
        let open = || -> io::Result<(Box<dyn Write>, _)> {
            let is_special = fs::metadata(path).is_ok_and(|existing| !existing.is_file());
            Ok(match descriptor {
                _ if is_stdout => (Box::new(io::stdout().lock()), None),
                Some(2) => (Box::new(io::stderr()), None),
                _ if is_special || descriptor.is_some() => {
                    (Box::new(File::options().append(true).open(path)?), None)
                }
                _ => {
                    // This fails for a loop of links, but not for a file that does not exist yet.
                    fs::exists(path)?;
                    // The links stay, and the file at their end is replaced.
                    let replacement = Replacement::new(links.last().cloned().unwrap_or_default())?;
                    (Box::new(replacement.writer()?), Some(replacement))
                }
            })
        };
        let (writer, replacement) = open().map_err(|error| Failure::io(&name, error))?;
        let is_terminal = is_stdout && io::stdout().is_terminal();
        Ok(Self {
            name,
            writer: BufWriter::with_capacity(64 << 10, writer),
            replacement,
            is_terminal,
            final_message: None,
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

    /// Keeps a copy of `input`, if this output is about to replace it.
    pub fn back_up(&self, input: &Path) -> Result<(), Failure> {
        if let Some(replacement) = self.replacement.as_ref().filter(|file| file.replaces(input)) {
            let copy = replacement.keep_original();
            let copy = copy.map_err(|error| Failure::io(&format!("{}.bak", self.name), error))?;
            tell(visible(&format!("note: the original is kept as {}", copy.display())));
        }
        Ok(())
    }

    /// Sets a line to print on standard error once the output is complete.
    pub fn tell_afterwards(&mut self, line: String) {
        self.final_message = Some(line);
    }

    /// Flushes the output, and replaces the file if it is one.
    pub fn commit(mut self) -> Result<(), Failure> {
        let committed =
            self.writer.flush().and_then(|()| self.replacement.map_or(Ok(()), Replacement::commit));
        committed.map_err(|error| Failure::io(&self.name, error))?;
        self.final_message.into_iter().for_each(tell);
        Ok(())
    }
}

/// The file descriptor that a path such as `/dev/stdout` or `/dev/fd/3` stands for. Such a file is never
/// replaced or truncated, since whoever opened it has already chosen whether to append.
fn descriptor_of(path: &Path) -> Option<u32> {
    match (path.parent()?.to_str()?, path.file_name()?.to_str()?) {
        ("/dev", "stdout") => Some(1),
        ("/dev", "stderr") => Some(2),
        ("/dev/fd" | "/proc/self/fd", number) => number.parse().ok(),
        _ => None,
    }
}

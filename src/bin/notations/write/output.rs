//! Opens an output path for writing. A regular file is replaced only once the output is complete, while
//! standard output, devices and pipes are written directly.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use notations::__private::{Replacement, follow_links};

use crate::report::failure::Failure;
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::syntax::is_standard;
use crate::write::identity::FileIdentity;

/// A stream, a device or pipe, or a file that is replaced only on [`commit`](Self::commit).
pub struct Output {
    name: String,
    writer: BufWriter<Destination>,
    pub is_terminal: bool,
    /// A line to print on standard error after a successful commit.
    final_message: Option<String>,
}

enum Destination {
    Stream(Box<dyn Write>),
    File(Replacement),
}

impl Destination {
    /// Opens anything but standard output. `descriptor` is the one that `path` stands for, if any.
    fn open(path: &Path, descriptor: Option<u32>) -> io::Result<Self> {
        if descriptor == Some(2) {
            return Ok(Self::Stream(Box::new(io::stderr())));
        }
        let is_special = fs::metadata(path).is_ok_and(|existing| !existing.is_file());
        if is_special || descriptor.is_some() {
            return Ok(Self::Stream(Box::new(File::options().append(true).open(path)?)));
        }
        Replacement::new(path).map(Self::File)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::File(replacement) => replacement.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            Self::File(replacement) => replacement.flush(),
        }
    }
}

impl Output {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let descriptor = follow_links(path).find_map(|link| descriptor_of(&link));
        let is_stdout = is_standard(path) || descriptor == Some(1);
        let name = if is_stdout { "standard output".into() } else { path.display().to_string() };
        let destination = if is_stdout {
            Destination::Stream(Box::new(io::stdout().lock()))
        } else {
            Destination::open(path, descriptor).map_err(|error| Failure::io(&name, error))?
        };
        Ok(Self {
            name,
            writer: BufWriter::with_capacity(64 << 10, destination),
            is_terminal: is_stdout && io::stdout().is_terminal(),
            final_message: None,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        &mut self.writer
    }

    pub fn write(&mut self, text: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.writer.write_all(text.as_ref()).map_err(|error| Failure::io(&self.name, error))
    }

    /// Keeps a copy of `input`, if this output is about to replace it.
    pub fn back_up(&self, input: &Path) -> Result<(), Failure> {
        let Destination::File(replacement) = self.writer.get_ref() else { return Ok(()) };
        let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
        if replacement.original().map(FileIdentity::of) == Some(FileIdentity::of(input)) {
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
    pub fn commit(self) -> Result<(), Failure> {
        let committed = match self.writer.into_inner() {
            Ok(Destination::Stream(mut stream)) => stream.flush(),
            Ok(Destination::File(replacement)) => replacement.commit(),
            Err(unflushed) => Err(unflushed.into_error()),
        };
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

//! Opens a file or standard input, and gives its content as one text or as a stream. A long input gets a
//! progress bar.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Seek, Write};
use std::path::Path;
use std::time::SystemTime;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::report::failure::{Failure, Fault};
use crate::syntax::is_standard;

/// A file or standard input.
pub struct Input {
    pub name: String,
    source: Source,
    /// What has been taken from the source and will be read again.
    peeked: Vec<u8>,
    progress: Progress,
    /// The state of a regular file when it was opened.
    state: Option<State>,
}

/// A file's length, and the time of its last change.
type State = (u64, Option<SystemTime>);

enum Source {
    RegularFile(File),
    Stream(Box<dyn Read>),
}

impl Source {
    fn state(&self) -> Option<State> {
        let Self::RegularFile(file) = self else { return None };
        file.metadata().ok().map(|metadata| (metadata.len(), metadata.modified().ok()))
    }
}

/// A progress bar on standard error, if that is a terminal. It appears once [`Self::LONG_JOB`] bytes have
/// been read.
struct Progress {
    bar: Option<ProgressBar>,
    is_wanted: bool,
    total: Option<u64>,
    done: u64,
}

impl Progress {
    const LONG_JOB: u64 = 16 << 20;

    fn advance(&mut self, bytes: usize) {
        self.done += bytes as u64;
        if self.is_wanted && self.done >= Self::LONG_JOB {
            let total = self.total;
            self.bar.get_or_insert_with(|| Self::new_bar(total)).set_position(self.done);
        }
    }

    fn new_bar(total: Option<u64>) -> ProgressBar {
        let (bar, template) = match total {
            Some(total) => (ProgressBar::new(total), "{wide_bar} {bytes} of {total_bytes}"),
            None => (ProgressBar::no_length(), "{spinner} {bytes}"),
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        bar.with_style(style).with_finish(ProgressFinish::AndClear)
    }
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let name = if is_standard(path) { "<stdin>".into() } else { path.display().to_string() };
        let source = Self::open_source(path).map_err(|error| Failure::io(&name, error))?;
        let state = source.state();
        let total = state.map(|(length, _)| length);
        let progress =
            Progress { bar: None, is_wanted: io::stderr().is_terminal(), total, done: 0 };
        Ok(Self { name, source, peeked: Vec::new(), progress, state })
    }

    fn open_source(path: &Path) -> io::Result<Source> {
        if is_standard(path) {
            return Ok(Source::Stream(Box::new(Fused(Some(io::stdin())))));
        }
        let file = File::open(path)?;
        if file.metadata()?.is_file() {
            return Ok(Source::RegularFile(file));
        }
        Ok(Source::Stream(Box::new(Fused(Some(file)))))
    }

    /// Whether the input is a file that has been written to since it was opened.
    pub fn has_changed(&self) -> bool {
        self.state.is_some() && self.state != self.source.state()
    }

    /// The failure for an input that has changed.
    pub fn changed(&self) -> Failure {
        Failure::Io(format!("{}: the file changed while it was being read", self.name))
    }

    /// Turns the progress bar off, for output that goes to the same terminal while the input is being read.
    pub fn hide_progress(&mut self) {
        self.progress.is_wanted = false;
    }

    pub fn failure(&self, error: io::Error) -> Failure {
        Failure::io(&self.name, error)
    }

    /// The start of the input, which is not consumed.
    pub fn peek(&mut self, length: u64) -> Result<&[u8], Failure> {
        let mut peeked = Vec::new();
        let read = self.reader().take(length).read_to_end(&mut peeked);
        read.map_err(|error| self.failure(error))?;
        self.peeked = peeked;
        Ok(&self.peeked)
    }

    /// Copies a stream to a temporary file, so that it can be read twice.
    pub fn make_rewindable(&mut self) -> Result<(), Failure> {
        if let Source::Stream(_) = self.source {
            let in_folder = |error| {
                let folder = std::env::temp_dir();
                Failure::io(
                    &format!("a temporary file in {}, which TMPDIR sets", folder.display()),
                    error,
                )
            };
            let mut file = tempfile::tempfile().map_err(in_folder)?;
            let name = self.name.clone();
            let mut lines = self.lines();
            while let chunk @ [_, ..] =
                lines.fill_buf().map_err(|error| Failure::io(&name, error))?
            {
                let length = chunk.len();
                file.write_all(chunk).map_err(in_folder)?;
                lines.consume(length);
            }
            drop(lines);
            self.progress.total = Some(self.progress.done);
            self.source = Source::RegularFile(file);
        }
        Ok(())
    }

    pub fn rewind(&mut self) -> io::Result<()> {
        self.peeked.clear();
        self.progress.done = 0;
        match &mut self.source {
            Source::RegularFile(file) => file.rewind(),
            Source::Stream(_) => Err(io::ErrorKind::NotSeekable.into()),
        }
    }

    fn reader(&mut self) -> impl Read {
        let source: &mut dyn Read = match &mut self.source {
            Source::RegularFile(file) => file,
            Source::Stream(stream) => stream,
        };
        Cursor::new(std::mem::take(&mut self.peeked))
            .chain(Counted { source, progress: &mut self.progress })
    }

    pub fn lines(&mut self) -> impl BufRead {
        BufReader::with_capacity(64 << 10, self.reader())
    }

    /// All of the input as text.
    pub fn read_text(&mut self, max_bytes: usize) -> Result<String, Failure> {
        let mut bytes = Vec::new();
        // One more byte leaves room for the read that finds the end.
        let expected = self.progress.total.unwrap_or(0).min(max_bytes as u64) as usize;
        _ = bytes.try_reserve_exact(expected.saturating_add(1));
        let read = self.reader().take((max_bytes as u64).saturating_add(1)).read_to_end(&mut bytes);
        if read.map_err(|error| self.failure(error))? > max_bytes {
            return Err(too_long(&self.name, "the input", max_bytes).into());
        }
        // UTF-16 and UTF-32 can be valid UTF-8 too, and show themselves by a zero in the first four bytes.
        // Valid UTF-8 without one needs no further check.
        let bytes = match String::from_utf8(bytes) {
            Ok(text) if !text.bytes().take(4).any(|byte| byte == 0) => return Ok(text),
            Ok(text) => text.into_bytes(),
            Err(error) => error.into_bytes(),
        };
        let text = notations::decode(&bytes).map(Cow::into_owned);
        text.map_err(|error| Failure::of_library(&self.name, error, None))
    }
}

/// The text with line feeds in place of CRLF and CR.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

pub fn too_long(file: &str, what: &str, max_bytes: usize) -> Fault {
    let message = format!("{what} is longer than the limit of {max_bytes} bytes");
    Fault::new(file, message).with_hint("--max-bytes sets the limit")
}

/// A reader that advances the progress bar.
struct Counted<'a> {
    source: &'a mut dyn Read,
    progress: &'a mut Progress,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&length| self.progress.advance(length))
    }
}

/// A reader that does not read its source again after the end. A terminal would wait for more input and a
/// second Ctrl-D.
struct Fused<R>(Option<R>);

impl<R: Read> Read for Fused<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.as_mut().map_or(Ok(0), |source| source.read(buffer))?;
        self.0.take_if(|_| length == 0 && !buffer.is_empty());
        Ok(length)
    }
}

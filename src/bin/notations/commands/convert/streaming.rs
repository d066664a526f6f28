//! The two conversions that run in constant memory: TOON to JSON Lines, and JSON Lines to TOON.
//!
//! Each returns what was lost. For an input that has to be read whole, it returns `None` with nothing
//! consumed and nothing written.

use std::io::{self, BufReader, Read};

use notations::toon::stream::Event;
use notations::{ErrorKind, toon};

use crate::args::ReadArgs;
use crate::read::document::Document;
use crate::read::failure_site::explain;
use crate::read::input::Input;
use crate::read::json::{AsJson, JsonText, Records};
use crate::relay::losses::{Loss, Losses};
use crate::report::failure::Failure;
use crate::syntax::Syntax;
use crate::write::output::Output;

/// How many bytes at the start of a TOON input are examined for its encoding, its root form and warnings.
const LOOKAHEAD: u64 = 1 << 20;

/// The count that a first pass declares, before it knows the real one. No input can exceed it.
const UNKNOWN_COUNT: usize = usize::MAX;

/// Writes each element of a root array as one line of JSON.
pub fn toon_to_lines(
    input: &mut Input,
    read: &ReadArgs,
    output: &mut Output,
) -> Result<Option<Losses>, Failure> {
    let options = read.toon();
    let first_event = options.events(input.peek(LOOKAHEAD)?).next();
    // `--no-strict` lets a later key override an earlier one, which a stream cannot do.
    if read.no_strict || !matches!(first_event, Some(Ok(Event::StartArray { .. }))) {
        return Ok(None);
    }
    let name = input.name.clone();
    let start = String::from_utf8_lossy(input.peek(LOOKAHEAD)?).into_owned();
    let is_whole = start.len() < LOOKAHEAD as usize;
    let text =
        if is_whole { &start } else { start.rsplit_once('\n').map_or("", |(lines, _)| lines) };
    let mut losses =
        Document::new(name.clone(), text.into(), Syntax::Toon, read).warn_and_count_losses();
    let mut comments = CommentCounter::default();
    for element in
        options.elements(BufReader::new(CommentCountingReader(&mut comments, input.lines())), &[])
    {
        let AsJson(line) = element.map_err(|error| Failure::of_library(&name, error, None))?;
        output.write(line + "\n")?;
    }
    if read.spec.is_none_or(|spec| spec == toon::Spec::V4_4) {
        losses.raise(Loss::Comment, comments.count);
    }
    Ok(Some(losses))
}

/// Counts the lines that start with `#` while they are being read.
#[derive(Default)]
struct CommentCounter {
    count: usize,
    is_past_indentation: bool,
}

/// A reader that shows each byte to a [`CommentCounter`].
struct CommentCountingReader<'a, R>(&'a mut CommentCounter, R);

impl<R: Read> Read for CommentCountingReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(counter, source) = self;
        let length = source.read(buffer)?;
        for &byte in buffer[..length].iter().filter(|&&byte| byte != b' ') {
            counter.count += usize::from(byte == b'#' && !counter.is_past_indentation);
            counter.is_past_indentation = byte != b'\n';
        }
        Ok(length)
    }
}

/// Writes the records as a TOON table, or else as a list. The header needs the number of records, so a
/// first pass counts them and checks their shape.
pub fn lines_to_toon(
    input: &mut Input,
    read: &ReadArgs,
    options: &toon::WriteOptions,
    output: &mut Output,
) -> Result<Option<Losses>, Failure> {
    if matches!(input.peek(2)?, [0xFF, 0xFE] | [0xFE, 0xFF]) {
        return Ok(None);
    }
    input.make_rewindable()?;
    let output_name = output.name().to_owned();
    let mut pass = Pass { input, read, output_name: &output_name };

    // The first pass writes to a sink, which also finds any error before there is any output.
    let mut rows = options.row_writer(io::sink(), UNKNOWN_COUNT);
    if let Some(Tally { count, .. }) = pass.run(|row| rows.write(row))? {
        let mut rows = options.row_writer(output.writer(), count);
        let tally = pass.run(|row| rows.write(row))?;
        return pass.conclude(tally, rows.finish()).map(Some);
    }
    let mut items = options.item_writer(io::sink(), UNKNOWN_COUNT);
    // Two cases are left to the conversion in memory. Scalars alone are written on a single line, and a
    // lone record may be an array that was meant as JSON.
    if let Some(Tally { count: count @ 2.., has_container: true, .. }) =
        pass.run(|item| items.write(item))?
    {
        let mut items = options.item_writer(output.writer(), count);
        let tally = pass.run(|item| items.write(item))?;
        return pass.conclude(tally, items.finish()).map(Some);
    }
    input.rewind().map(|()| None).map_err(|error| input.failure(error))
}

/// Reads all records of the input from its start, once for each call of [`Pass::run`].
struct Pass<'a> {
    input: &'a mut Input,
    read: &'a ReadArgs,
    output_name: &'a str,
}

/// What one pass has found.
#[derive(Default)]
struct Tally {
    count: usize,
    has_container: bool,
    losses: Losses,
}

impl Pass<'_> {
    /// Calls `write` with each record. Returns `None` if a record does not fit the table or list that is
    /// being written.
    fn run(
        &mut self,
        mut write: impl FnMut(&JsonText) -> notations::Result<()>,
    ) -> Result<Option<Tally>, Failure> {
        self.input.rewind().map_err(|error| self.input.failure(error))?;
        let (name, mut tally) = (self.input.name.clone(), Tally::default());
        let mut records = Records::new(self.input.lines(), &name, self.read.max_bytes);
        while let Some(record) = records.next()? {
            let value = JsonText::new(record.text, Syntax::Toon, self.read.max_depth);
            if let Err(error) = write(&value) {
                return match error.kind() {
                    ErrorKind::Unsupported | ErrorKind::CountMismatch => Ok(None),
                    ErrorKind::Io => Err(Failure::of_library(self.output_name, error, None)),
                    _ => Err(explain(record.failure_site(&value, &name), &name, error)),
                };
            }
            tally.count += 1;
            tally.has_container |= record.text.starts_with(['{', '[']);
            tally.losses.merge(value.losses());
        }
        Ok(Some(tally))
    }

    /// Checks the pass that wrote the output. If its records no longer fit the count or shape of the first
    /// pass, the file has changed in between.
    fn conclude<W>(
        &self,
        tally: Option<Tally>,
        finished: notations::Result<W>,
    ) -> Result<Losses, Failure> {
        match (tally, finished) {
            (Some(tally), Ok(_)) if !self.input.has_changed() => Ok(tally.losses),
            (_, Err(error)) if error.kind() != ErrorKind::CountMismatch => {
                Err(Failure::of_library(self.output_name, error, None))
            }
            _ => Err(self.input.changed()),
        }
    }
}

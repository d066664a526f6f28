//! The two conversions that run in constant memory. Each returns `None`, with nothing consumed and
//! nothing written, for an input that has to be read whole.

use std::io::{self, BufRead, BufReader, Read, Write};

use notations::toon::stream::{Event, RowWriter};
use notations::{ErrorKind, toon};

use crate::args::ReadArgs;
use crate::document::{AsJson, Document, JsonText};
use crate::failure::{Failure, Fault};
use crate::input::{Input, too_long};
use crate::losses::{Loss, Losses};
use crate::output::Output;
use crate::relay::Context;
use crate::syntax::Syntax;

/// How far into the input its encoding, its root form and slips are looked for.
const LOOKAHEAD: u64 = 1 << 20;

pub fn toon_to_lines(
    input: &mut Input,
    read: &ReadArgs,
    output: &mut Output,
) -> Result<Option<Losses>, Failure> {
    let options = read.toon();
    let first_event = options.events(input.peek(LOOKAHEAD)?).next();
    // A stream cannot let a later key override an earlier one.
    if read.no_strict || !matches!(first_event, Some(Ok(Event::StartArray { .. }))) {
        return Ok(None);
    }
    let name = input.name.clone();
    let start = String::from_utf8_lossy(input.peek(LOOKAHEAD)?).into_owned();
    let is_whole = start.len() < LOOKAHEAD as usize;
    let text =
        if is_whole { &start } else { start.rsplit_once('\n').map_or("", |(lines, _)| lines) };
    let mut losses =
        Document { name: name.clone(), text: text.into(), syntax: Syntax::Toon, read }.review();
    let mut comments = CommentCounter::default();
    for element in options.elements(BufReader::new(Watched(&mut comments, input.lines())), &[]) {
        let AsJson(line) = element.map_err(|error| Failure::of_library(&name, error, None))?;
        output.write(&(line + "\n"))?;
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

struct Watched<'a, R>(&'a mut CommentCounter, R);

impl<R: Read> Read for Watched<'_, R> {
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

/// The header needs the number of rows, so a first pass counts them and checks their shape.
pub fn lines_to_toon(
    input: &mut Input,
    read: &ReadArgs,
    options: &toon::WriteOptions,
    output: &mut Output,
) -> Result<Option<Losses>, Failure> {
    let first_bytes = input.peek(2)?;
    if matches!(first_bytes, [0xFF, 0xFE] | [0xFE, 0xFF]) {
        return Ok(None);
    }
    input.make_rewindable()?;
    let trial =
        write_rows(input, read, &mut options.row_writer(io::sink(), usize::MAX), output.name())?;
    input.rewind().map_err(|error| input.failure(error))?;
    let Some((rows, _)) = trial else { return Ok(None) };

    let name = output.name().to_owned();
    let mut table = options.row_writer(output.writer(), rows);
    let Some((_, losses)) = write_rows(input, read, &mut table, &name)? else {
        return Err(Failure::Io(format!(
            "{}: the file changed while it was being read",
            input.name
        )));
    };
    table.finish().map_err(|error| Failure::of_library(&name, error, None))?;
    Ok(Some(losses))
}

/// The number of rows and what they lost, or `None` if they make no table.
fn write_rows(
    input: &mut Input,
    read: &ReadArgs,
    table: &mut RowWriter<impl Write>,
    output_name: &str,
) -> Result<Option<(usize, Losses)>, Failure> {
    let name = input.name.clone();
    let mut lines = input.lines();
    let (mut rows, mut losses, mut bytes) = (0, Losses::default(), Vec::new());
    for number in 1.. {
        bytes.clear();
        let mut line = (&mut lines).take((read.max_bytes as u64).saturating_add(1));
        match line.read_until(b'\n', &mut bytes).map_err(|error| Failure::io(&name, error))? {
            0 => break,
            length if length > read.max_bytes => {
                return Err(too_long(&name, "the line", read.max_bytes).on_line(number).into());
            }
            _ => {}
        }
        let text = notations::decode(&bytes)
            .map_err(|error| Fault::of_error(&name, &error, None).on_line(number))?;
        let text = text.trim_start_matches('\u{feff}').trim_ascii_end();
        if text.is_empty() {
            continue;
        }
        let context = Context::new(Syntax::Toon, read.max_depth);
        let record = JsonText::new(text, &context);
        match table.write(&record) {
            Ok(()) => rows += 1,
            Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(None),
            Err(error) if error.kind() == ErrorKind::Io => {
                return Err(Failure::of_library(output_name, error, None));
            }
            Err(error) => return Err(record.failure_on_line(&name, error, number)),
        }
        losses.merge(context.losses.take());
    }
    Ok(Some((rows, losses)))
}

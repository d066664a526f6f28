//! Splits a stream of JSON values, however they are laid out, into the text of each.

use std::io::Read;

use serde::de::IgnoredAny;

use super::text::JsonText;
use crate::read::failure_site::FailureSite;
use crate::read::input::{too_long, with_line_feeds};
use crate::report::failure::{Failure, Fault, position_after};

const CHUNK: usize = 64 << 10;

pub struct Records<'a, R> {
    source: R,
    file: &'a str,
    max_bytes: usize,
    /// What has been read, but may end inside a token or a character.
    tail: Vec<u8>,
    /// What has been decoded, with each line end as a line feed.
    text: String,
    /// How many bytes of `text` have been consumed.
    used: usize,
    /// The line and column at `used`.
    position: (usize, usize),
    is_ended: bool,
}

/// The text of one value. For a malformed value, it is all the text that may belong to the value.
pub struct Record<'a> {
    pub text: &'a str,
    position: (usize, usize),
}

impl Record<'_> {
    /// Where writing this record's `value` has failed, as a position in the whole file.
    pub fn failure_site(&self, value: &JsonText, file: &str) -> Option<FailureSite> {
        value
            .failure_site(file)
            .map(|site| FailureSite { place: site.place.counted_from(self.position), ..site })
    }
}

impl<'a, R: Read> Records<'a, R> {
    /// `max_bytes` bounds one value.
    pub fn new(source: R, file: &'a str, max_bytes: usize) -> Self {
        let (tail, text) = Default::default();
        Self { source, file, max_bytes, tail, text, used: 0, position: (1, 1), is_ended: false }
    }

    pub fn next(&mut self) -> Result<Option<Record<'_>>, Failure> {
        let length = loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.pass(self.rest().len() - rest.len());
            let mut values = serde_json::Deserializer::from_str(self.rest()).into_iter();
            match values.next() {
                Some(Ok(IgnoredAny)) => break self.bounded(values.byte_offset())?,
                Some(Err(error)) if self.is_ended || !error.is_eof() => {
                    break malformed_length(self.rest());
                }
                None if self.is_ended => return Ok(None),
                _ => self.refill()?,
            }
        };
        let (start, position) = (self.used, self.position);
        self.pass(length);
        Ok(Some(Record { text: &self.text[start..self.used], position }))
    }

    fn rest(&self) -> &str {
        &self.text[self.used..]
    }

    /// Consumes `length` bytes of the text.
    fn pass(&mut self, length: usize) {
        self.position = position_after(self.position, &self.rest()[..length]);
        self.used += length;
    }

    /// Returns `length`, or an error if a value of that length exceeds `max_bytes`.
    fn bounded(&self, length: usize) -> Result<usize, Fault> {
        if length > self.max_bytes {
            let fault = too_long(self.file, "the value", self.max_bytes);
            return Err(Fault { position: Some(self.position), ..fault });
        }
        Ok(length)
    }

    /// Reads more input. It at least doubles the pending text, so that a long value is scanned only a few
    /// times.
    fn refill(&mut self) -> Result<(), Failure> {
        self.text.drain(..std::mem::take(&mut self.used));
        let wanted = self.bounded(self.text.len() + self.tail.len().saturating_sub(2))?.max(CHUNK);
        let read = (&mut self.source).take(wanted as u64).read_to_end(&mut self.tail);
        self.is_ended = read.map_err(|error| Failure::io(self.file, error))? < wanted;
        let cut = if self.is_ended { self.tail.len() } else { last_boundary(&self.tail) };
        let chunk = notations::decode(&self.tail[..cut]).map_err(|error| {
            Fault::of_error(self.file, &error, None)
                .counted_from(position_after(self.position, &self.text))
        })?;
        self.text.push_str(&with_line_feeds(&chunk));
        self.tail.drain(..cut);
        Ok(())
    }
}

/// Whether `c` may stand between records. A byte-order mark may, since files that were joined can each have
/// had one.
fn is_blank(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\u{feff}'
}

/// The length of the malformed record at the start of `text`. It ends before the next line that starts with
/// a bracket, so that the error for a record that is cut off does not point into the next one.
fn malformed_length(text: &str) -> usize {
    let next = ["\n{", "\n["].into_iter().filter_map(|start| text.find(start)).min();
    text[..next.unwrap_or(text.len())].trim_end_matches(is_blank).len()
}

/// The last offset that is inside no number, word, character or line end.
fn last_boundary(bytes: &[u8]) -> usize {
    let at = bytes.iter().rposition(|byte| b" \t\r\n\"{[".contains(byte)).unwrap_or(0);
    at - usize::from(bytes[..at].ends_with(b"\r"))
}

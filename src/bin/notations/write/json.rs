//! Writes a value as JSON or JSON Lines. These are the formats whose text is final as soon as it is made, so
//! a large one does not have to fit in memory.

use std::cell::RefCell;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::target::Sink;
use crate::syntax::Syntax;

#[derive(Clone, Copy, PartialEq)]
pub enum JsonLayout {
    Compact,
    Pretty,
    /// A line for each element of a root array. Any other value is a single line.
    Lines,
}

impl JsonLayout {
    pub fn syntax(self) -> Syntax {
        if self == Self::Lines { Syntax::Jsonl } else { Syntax::Json }
    }

    pub fn to_string(self, value: &impl Serialize) -> notations::Result<String> {
        let mut nowhere = io::sink();
        let bytes = JsonWriter::new(self, usize::MAX, &mut nowhere).write(value)?.held;
        String::from_utf8(bytes).map_err(serde::ser::Error::custom)
    }
}

/// Holds JSON in memory up to a number of bytes, and passes it on to `overflow` whenever it has more.
pub struct JsonWriter<'a> {
    layout: JsonLayout,
    buffer: RefCell<Buffer<'a>>,
}

/// The end of a text, which a [`JsonWriter`] has not passed on.
pub struct Rest {
    pub held: Vec<u8>,
    pub is_whole_text: bool,
}

impl<'a> JsonWriter<'a> {
    pub fn new(layout: JsonLayout, limit: usize, overflow: &'a mut dyn Write) -> Self {
        let buffer =
            Buffer { held: Vec::new(), limit, overflow, has_overflowed: false, failure: None };
        Self { layout, buffer: RefCell::new(buffer) }
    }

    /// The error that `overflow` has given, if any.
    pub fn into_failure(self) -> Option<io::Error> {
        self.buffer.into_inner().failure
    }
}

impl Sink for JsonWriter<'_> {
    type Output = Rest;

    fn syntax(&self) -> Syntax {
        self.layout.syntax()
    }

    fn holds_every_key(&self) -> bool {
        false
    }

    fn write(&self, value: &impl Serialize) -> notations::Result<Rest> {
        let buffer = &mut *self.buffer.borrow_mut();
        let written = match self.layout {
            JsonLayout::Compact => serde_json::to_writer(&mut *buffer, value),
            JsonLayout::Pretty => serde_json::to_writer_pretty(&mut *buffer, value),
            JsonLayout::Lines => write_lines(buffer, value),
        };
        written.map_err(<notations::Error as serde::ser::Error>::custom)?;
        Ok(Rest { held: std::mem::take(&mut buffer.held), is_whole_text: !buffer.has_overflowed })
    }
}

struct Buffer<'a> {
    held: Vec<u8>,
    limit: usize,
    overflow: &'a mut dyn Write,
    has_overflowed: bool,
    /// The error of `overflow`. On its way up through serde, only its message would survive.
    failure: Option<io::Error>,
}

impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.held.extend_from_slice(bytes);
        if self.held.len() > self.limit { self.flush() } else { Ok(()) }
    }

    #[cold]
    fn flush(&mut self) -> io::Result<()> {
        self.has_overflowed = true;
        let written = self.overflow.write_all(&self.held);
        self.held.clear();
        written.map_err(|error| self.failure.insert(error).kind().into())
    }
}

fn write_lines(buffer: &mut Buffer, value: &impl Serialize) -> serde_json::Result<()> {
    let mut has_root_array = false;
    let lines = Lines { depth: 0, has_root_array: &mut has_root_array };
    value.serialize(&mut Serializer::with_formatter(&mut *buffer, lines))?;
    if !has_root_array {
        buffer.write_all(b"\n").map_err(serde_json::Error::io)?;
    }
    Ok(())
}

/// Compact JSON in which a root array has no brackets or commas, and a line end after each element.
struct Lines<'a> {
    /// How many arrays and objects are open.
    depth: usize,
    has_root_array: &'a mut bool,
}

impl Formatter for Lines<'_> {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        *self.has_root_array |= self.depth == 1;
        if self.depth > 1 { writer.write_all(b"[") } else { Ok(()) }
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        if self.depth > 0 { writer.write_all(b"]") } else { Ok(()) }
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        if self.depth > 1 && !is_first { writer.write_all(b",") } else { Ok(()) }
    }

    fn end_array_value<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        if self.depth == 1 { writer.write_all(b"\n") } else { Ok(()) }
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(b"}")
    }
}

use core::fmt;
use std::io::Write;

use serde::Serialize;

use crate::common::ser::{Document, Emit};
use crate::error::{Result, error};
use crate::toon::WriteOptions;
use crate::toon::ser::Writer;

/// Writes a table at the root, one row at a time.
///
/// The columns come from the first row, and later rows are matched by name. Each row goes to the
/// writer at once, so give a file a `BufWriter`. See the [module](super) for an example.
pub struct RowWriter<W> {
    output: W,
    options: WriteOptions,
    declared: usize,
    rows: usize,
    bytes: usize,
    document: Option<Document<Writer>>,
    /// The document as the first row left it, to go on from after a row that is refused.
    after_first_row: Option<Document<Writer>>,
    is_output_broken: bool,
}

impl WriteOptions {
    /// A [`RowWriter`] with these options.
    pub fn row_writer<W: Write>(&self, writer: W, rows: usize) -> RowWriter<W> {
        RowWriter {
            output: writer,
            options: self.clone(),
            declared: rows,
            rows: 0,
            bytes: 0,
            document: None,
            after_first_row: None,
            is_output_broken: false,
        }
    }
}

impl<W: Write> RowWriter<W> {
    /// Starts a table of exactly `rows` rows, with the default options.
    pub fn new(writer: W, rows: usize) -> Self {
        WriteOptions::new().row_writer(writer, rows)
    }

    /// Writes a row. One that does not fit is an error and writes nothing, and the table can go on.
    pub fn write<T: Serialize + ?Sized>(&mut self, row: &T) -> Result<()> {
        self.check_output()?;
        if self.rows == self.declared {
            return Err(error!(CountMismatch, "the table already has its {} rows", self.declared));
        }
        let index = self.rows;
        let mut document = self.take_document()?;
        document.write(row).map_err(|error| error.in_element(index))?;
        let header = (index == 0).then_some(self.declared);
        let text = document
            .writer
            .streamed_row(header, self.bytes)
            .map_err(|error| error.in_element(index))?;

        self.is_output_broken = true;
        self.output.write_all(text.as_bytes())?;
        self.is_output_broken = false;
        self.bytes = self.bytes.saturating_add(text.len());
        self.rows += 1;
        document.writer.forget_row();
        self.after_first_row.get_or_insert_with(|| document.clone());
        self.document = Some(document);
        Ok(())
    }

    /// Checks the number of rows, flushes the writer and gives it back.
    pub fn finish(mut self) -> Result<W> {
        self.check_output()?;
        if self.rows != self.declared {
            return Err(error!(
                CountMismatch,
                "the header declares {} rows, but {} were written", self.declared, self.rows
            ));
        }
        if self.rows == 0 {
            let mut writer = self.take_document()?.writer;
            writer.end_seq();
            self.output.write_all(writer.finish()?.as_bytes())?;
        }
        self.output.flush()?;
        Ok(self.output)
    }

    /// A document whose root array is open.
    fn take_document(&mut self) -> Result<Document<Writer>> {
        if let Some(document) = self.document.take().or_else(|| self.after_first_row.clone()) {
            return Ok(document);
        }
        let mut document = self.options.document()?;
        document.begin_seq(None)?;
        Ok(document)
    }

    fn check_output(&self) -> Result<()> {
        if self.is_output_broken {
            return Err(std::io::Error::other("an earlier row was not written completely").into());
        }
        Ok(())
    }
}

impl<W> fmt::Debug for RowWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("RowWriter")
            .field("declared", &self.declared)
            .field("rows", &self.rows)
            .finish_non_exhaustive()
    }
}

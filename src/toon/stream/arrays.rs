//! Writing an array one element at a time, as a table or as a list.

use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use std::io::Write;
use std::sync::OnceLock;

use serde::Serialize;

use super::sink::{Sink, Totals};
use crate::common::ser::{Document, Emit, MapKind};
use crate::error::{Error, Result, error};
use crate::toon::WriteOptions;
use crate::toon::ser::Writer;

/// Writes a table, one row at a time.
///
/// The columns come from the first row, and later rows are matched by name. Each row goes to the
/// writer at once, so give a file a `BufWriter`. See the [module](super) for an example.
pub struct RowWriter<W>(pub(super) Array<W>);

/// Writes an array in list form, one element at a time. The elements may have any shape.
///
/// Each goes to the writer at once, so give a file a `BufWriter`. The form is a list even where
/// [`to_string`](crate::toon::to_string) would choose a table or a single line.
///
/// ```
/// use notations::toon::stream::ItemWriter;
///
/// let mut writer = ItemWriter::new(Vec::new(), 2);
/// writer.write("start")?;
/// writer.write(&[1, 4])?;
/// assert_eq!(writer.finish()?, b"[2]:\n  - start\n  - [2]: 1,4");
/// # Ok::<(), notations::Error>(())
/// ```
pub struct ItemWriter<W>(pub(super) Array<W>);

impl WriteOptions {
    /// A [`RowWriter`] with these options.
    pub fn row_writer<W: Write>(&self, writer: W, rows: usize) -> RowWriter<W> {
        RowWriter(Array::new(writer, self, Form::Table, rows, None))
    }

    /// An [`ItemWriter`] with these options.
    pub fn item_writer<W: Write>(&self, writer: W, items: usize) -> ItemWriter<W> {
        ItemWriter(Array::new(writer, self, Form::List, items, None))
    }

    /// A document whose root object is open, and waits for the value of `key`.
    pub(super) fn document_at_key(&self, key: &str, is_first: bool) -> Result<Document<Writer>> {
        let mut document = self.document()?;
        document.begin_map(MapKind::Map)?;
        document.writer.streamed_key(key, is_first);
        Ok(document)
    }
}

impl<W: Write> RowWriter<W> {
    /// Starts a table of exactly `rows` rows at the root, with the default options.
    pub fn new(writer: W, rows: usize) -> Self {
        WriteOptions::new().row_writer(writer, rows)
    }

    /// Writes a row. One that does not fit is an error and writes nothing, and the table can go on.
    pub fn write<T: Serialize + ?Sized>(&mut self, row: &T) -> Result<()> {
        self.0.write(row)
    }

    /// Checks the number of rows, flushes the writer and gives it back.
    pub fn finish(self) -> Result<W> {
        self.0.finish()
    }
}

impl<W: Write> ItemWriter<W> {
    /// Starts a list of exactly `items` elements at the root, with the default options.
    pub fn new(writer: W, items: usize) -> Self {
        WriteOptions::new().item_writer(writer, items)
    }

    /// Writes an element. One that fails to serialize writes nothing, and the list can go on.
    pub fn write<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.0.write(item)
    }

    /// Checks the number of elements, flushes the writer and gives it back.
    pub fn finish(self) -> Result<W> {
        self.0.finish()
    }
}

impl<W> fmt::Debug for RowWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.describe(f, "RowWriter")
    }
}

impl<W> fmt::Debug for ItemWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.describe(f, "ItemWriter")
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Table,
    List,
}

impl Form {
    /// What it is called, and what its elements are.
    fn nouns(self) -> (&'static str, &'static str) {
        match self {
            Self::Table => ("table", "rows"),
            Self::List => ("list", "items"),
        }
    }
}

/// The field of the root object that an array is written into.
#[derive(Clone)]
pub(super) struct Loan {
    pub key: String,
    pub is_first: bool,
    pub before: Totals,
    /// Set once the array is complete, which is how the object learns of it.
    pub after: Arc<OnceLock<Totals>>,
}

pub(super) struct Array<W> {
    sink: Sink<W>,
    options: WriteOptions,
    form: Form,
    declared: usize,
    count: usize,
    loan: Option<Loan>,
    document: Option<Document<Writer>>,
    /// The document as the first element left it, to go on from after one that is refused.
    after_first: Option<Document<Writer>>,
}

impl<W> Array<W> {
    pub fn new(
        output: W,
        options: &WriteOptions,
        form: Form,
        declared: usize,
        loan: Option<Loan>,
    ) -> Self {
        let sink = Sink::new(output, loan.as_ref().map(|loan| loan.before).unwrap_or_default());
        let options = options.clone();
        Self { sink, options, form, declared, count: 0, loan, document: None, after_first: None }
    }

    fn describe(&self, f: &mut fmt::Formatter, name: &str) -> fmt::Result {
        f.debug_struct(name)
            .field("declared", &self.declared)
            .field(self.form.nouns().1, &self.count)
            .finish_non_exhaustive()
    }

    fn blame(&self, error: Error) -> Error {
        self.loan.iter().fold(error, |error, loan| error.in_key(&loan.key))
    }

    /// A document in which the array is open.
    fn take_document(&mut self) -> Result<Document<Writer>> {
        if let Some(document) = self.document.take().or_else(|| self.after_first.clone()) {
            return Ok(document);
        }
        let mut document = match &self.loan {
            Some(loan) => self.options.document_at_key(&loan.key, loan.is_first)?,
            None => self.options.document()?,
        };
        document.begin_seq(Some(self.declared)).map_err(|error| self.blame(error))?;
        if self.form == Form::List && self.declared > 0 {
            document.writer.begin_list();
        }
        Ok(document)
    }
}

impl<W: Write> Array<W> {
    fn write<T: Serialize + ?Sized>(&mut self, element: &T) -> Result<()> {
        self.sink.check()?;
        let (index, (array, elements)) = (self.count, self.form.nouns());
        if index == self.declared {
            let error = error!(CountMismatch, "the {array} already has its {index} {elements}");
            return Err(self.blame(error));
        }
        let mut document = self.take_document()?;
        let written = document.write(element).and_then(|()| self.pass_on(&mut document.writer));
        written.map_err(|error| match error.is_io() {
            true => error,
            false => self.blame(error.in_element(index)),
        })?;
        self.count += 1;
        self.after_first.get_or_insert_with(|| document.clone());
        self.document = Some(document);
        Ok(())
    }

    fn pass_on(&mut self, writer: &mut Writer) -> Result<()> {
        match self.form {
            Form::Table => writer.end_row(self.count == 0)?,
            Form::List => writer.end_item(),
        }
        self.sink.take_from(writer)
    }

    fn finish(mut self) -> Result<W> {
        self.sink.check()?;
        let (declared, count, elements) = (self.declared, self.count, self.form.nouns().1);
        if count != declared {
            return Err(self.blame(error!(
                CountMismatch,
                "the header declares {declared} {elements}, but {count} were written"
            )));
        }
        if count == 0 {
            let mut writer = self.take_document()?.writer;
            writer.end_seq();
            self.sink.take_from(&mut writer)?;
        }
        let totals = self.sink.totals;
        let output = self.sink.finish()?;
        self.loan.into_iter().for_each(|loan| _ = loan.after.set(totals));
        Ok(output)
    }
}

//! [`RowWriter`] and [`ItemWriter`], which take an array's elements one at a time and send each to a
//! [`Write`], as a table's row or a list's item. The header comes first, so the length must be known in
//! advance.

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
/// The columns come from the first row, and later rows are matched by name. Each row goes to the writer
/// at once, so give a file a `BufWriter`.
///
/// ```
/// use notations::toon::stream::RowWriter;
///
/// #[derive(serde::Serialize)]
/// struct Point {
///     x: u8,
///     y: u8,
/// }
///
/// let mut writer = RowWriter::new(Vec::new(), 2);
/// writer.write(&Point { x: 1, y: 2 })?;
/// writer.write(&Point { x: 3, y: 4 })?;
/// assert_eq!(writer.finish()?, b"[2]{x,y}:\n  1,2\n  3,4");
/// # Ok::<(), notations::Error>(())
/// ```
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
    /// Like [`RowWriter::new`], with these options.
    pub fn row_writer<W: Write>(&self, writer: W, rows: usize) -> RowWriter<W> {
        RowWriter(Array::new(writer, self, Form::Table, rows, None))
    }

    /// Like [`ItemWriter::new`], with these options.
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

    /// Writes a row. If the row is refused, nothing is written and the table can go on.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is:
    ///
    /// - `Unsupported` if the value is not an object, is empty, holds an array or an empty object, or has
    ///   other keys than the first row. Before version 4, a row cannot hold objects either.
    /// - `CountMismatch` if the table already has all of its rows.
    /// - `InvalidOption` if the options are invalid.
    /// - `Io` if the writer fails, or has failed before. The table cannot go on after that.
    /// - For a value that cannot be written, the kind that [`to_string`](crate::toon::to_string) gives.
    pub fn write<T: Serialize + ?Sized>(&mut self, row: &T) -> Result<()> {
        self.0.write(row)
    }

    /// Checks the number of rows, flushes the writer and gives it back.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is `CountMismatch` if rows are missing, and `Io` if the writer
    /// fails or has failed before. For a table of no rows, invalid options show here as `InvalidOption`.
    pub fn finish(self) -> Result<W> {
        self.0.finish()
    }
}

impl<W: Write> ItemWriter<W> {
    /// Starts a list of exactly `items` elements at the root, with the default options.
    pub fn new(writer: W, items: usize) -> Self {
        WriteOptions::new().item_writer(writer, items)
    }

    /// Writes an element. If it fails to serialize, nothing is written and the list can go on.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is:
    ///
    /// - `CountMismatch` if the list already has all of its elements.
    /// - `InvalidOption` if the options are invalid.
    /// - `Io` if the writer fails, or has failed before. The list cannot go on after that.
    /// - For a value that cannot be written, the kind that [`to_string`](crate::toon::to_string) gives.
    pub fn write<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.0.write(item)
    }

    /// Checks the number of elements, flushes the writer and gives it back.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is `CountMismatch` if elements are missing, and `Io` if the
    /// writer fails or has failed before. For a list of no elements, invalid options show here as
    /// `InvalidOption`.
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
    /// The words for the array and for its elements, in messages.
    fn nouns(self) -> (&'static str, &'static str) {
        match self {
            Self::Table => ("table", "rows"),
            Self::List => ("list", "items"),
        }
    }
}

/// The field of the root object that an array is written into.
#[derive(Clone)]
pub(super) struct ArrayField {
    pub key: String,
    /// Whether this is the object's first field, which needs no line break before it.
    pub is_first: bool,
    /// The document's totals before the array.
    pub before: Totals,
    /// The totals after the array. The array's writer sets them in `finish`, which tells the object that
    /// the array is complete.
    pub after: Arc<OnceLock<Totals>>,
}

/// The work that [`RowWriter`] and [`ItemWriter`] share.
pub(super) struct Array<W> {
    sink: Sink<W>,
    options: WriteOptions,
    form: Form,
    declared: usize,
    count: usize,
    /// The field that holds the array, or `None` if the array is the root.
    array_field: Option<ArrayField>,
    /// The document with the array open. It is `None` before the first element, and after one that was
    /// refused.
    document: Option<Document<Writer>>,
    /// A copy of the document after the first element. A refused element leaves `document` in an unknown
    /// state, so writing goes on from this copy.
    after_first: Option<Document<Writer>>,
}

impl<W> Array<W> {
    pub fn new(
        output: W,
        options: &WriteOptions,
        form: Form,
        declared: usize,
        array_field: Option<ArrayField>,
    ) -> Self {
        let sink = Sink::new(
            output,
            array_field.as_ref().map(|array_field| array_field.before).unwrap_or_default(),
        );
        let options = options.clone();
        Self {
            sink,
            options,
            form,
            declared,
            count: 0,
            array_field,
            document: None,
            after_first: None,
        }
    }

    fn describe(&self, f: &mut fmt::Formatter, name: &str) -> fmt::Result {
        f.debug_struct(name)
            .field("declared", &self.declared)
            .field(self.form.nouns().1, &self.count)
            .finish_non_exhaustive()
    }

    /// Adds the array's key to the path of `error`, if the array is a field.
    fn with_key(&self, error: Error) -> Error {
        self.array_field.iter().fold(error, |error, array_field| error.in_key(&array_field.key))
    }

    /// Takes the document to write the next element into. The first call makes one and opens the array in
    /// it.
    fn take_document(&mut self) -> Result<Document<Writer>> {
        if let Some(document) = self.document.take().or_else(|| self.after_first.clone()) {
            return Ok(document);
        }
        let mut document = match &self.array_field {
            Some(array_field) => {
                self.options.document_at_key(&array_field.key, array_field.is_first)?
            }
            None => self.options.document()?,
        };
        document.begin_seq(Some(self.declared)).map_err(|error| self.with_key(error))?;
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
            return Err(self.with_key(error));
        }
        let mut document = self.take_document()?;
        let written =
            document.write(element).and_then(|()| self.send_element(&mut document.writer));
        written.map_err(|error| match error.is_io() {
            true => error,
            false => self.with_key(error.in_element(index)),
        })?;
        self.count += 1;
        self.after_first.get_or_insert_with(|| document.clone());
        self.document = Some(document);
        Ok(())
    }

    /// Completes the element just written, and sends its text to the output.
    fn send_element(&mut self, writer: &mut Writer) -> Result<()> {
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
            return Err(self.with_key(error!(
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
        self.array_field.into_iter().for_each(|array_field| _ = array_field.after.set(totals));
        Ok(output)
    }
}

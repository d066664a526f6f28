//! [`ObjectWriter`], which takes the fields of the root object one at a time and sends each to a
//! [`Write`].

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use std::io::Write;

use serde::Serialize;

use super::arrays::{Array, ArrayField, Form, ItemWriter, RowWriter};
use super::sink::{Sink, Totals};
use crate::common::key::duplicate_key;
use crate::error::{Result, error};
use crate::toon::WriteOptions;

/// Writes an object at the root, one field at a time. A field can be an array of any size.
///
/// It keeps the keys, to refuse one that is repeated. Whether a key may fold depends on later keys,
/// so `key_folding` is an error. The root never becomes a keyed table.
///
/// ```
/// use notations::toon::stream::ObjectWriter;
///
/// let mut export = ObjectWriter::new(Vec::new());
/// export.field("station", "Harbour")?;
/// let mut readings = export.items("readings", 2)?;
/// readings.write(&11.5)?;
/// readings.write(&["sensor", "off"])?;
/// readings.finish()?;
/// assert_eq!(export.finish()?, b"station: Harbour\nreadings[2]:\n  - 11.5\n  - [2]: sensor,off");
/// # Ok::<(), notations::Error>(())
/// ```
pub struct ObjectWriter<W> {
    sink: Sink<W>,
    options: WriteOptions,
    keys: BTreeSet<String>,
    /// The last field, if it is a streamed array that is not yet known to be finished.
    array_field: Option<ArrayField>,
}

impl WriteOptions {
    /// An [`ObjectWriter`] with these options.
    pub fn object_writer<W: Write>(&self, writer: W) -> ObjectWriter<W> {
        let sink = Sink::new(writer, Totals::default());
        ObjectWriter { sink, options: self.clone(), keys: BTreeSet::new(), array_field: None }
    }
}

impl<W: Write> ObjectWriter<W> {
    /// Starts an object with the default options.
    pub fn new(writer: W) -> Self {
        WriteOptions::new().object_writer(writer)
    }

    /// Writes a field. If the key or value is refused, nothing is written and the object can go on.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is:
    ///
    /// - `DuplicateKey` if the object already has `key`.
    /// - `CountMismatch` if the last array from [`rows`](Self::rows) or [`items`](Self::items) is
    ///   unfinished.
    /// - `InvalidOption` if the options are invalid or have `key_folding`.
    /// - `Io` if the writer fails, or has failed before. The object cannot go on after that.
    /// - For a value that cannot be written, the kind that [`to_string`](crate::toon::to_string) gives.
    pub fn field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<()> {
        self.check_key(key)?;
        let mut document = self.options.document_at_key(key, self.keys.is_empty())?;
        document.write(value).map_err(|error| error.in_key(key))?;
        self.sink.take_from(&mut document.writer)?;
        self.keys.insert(key.into());
        Ok(())
    }

    /// Starts a table of exactly `rows` rows under `key`, and returns the writer for its rows. Unless you
    /// call [`RowWriter::finish`] on that writer and it succeeds, every later call on this object fails.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is `DuplicateKey` if the object already has `key`,
    /// `CountMismatch` if the last array is unfinished, `InvalidOption` if the options are invalid or
    /// have `key_folding`, and `Io` if an earlier field could not be written.
    pub fn rows(&mut self, key: &str, rows: usize) -> Result<RowWriter<&mut W>> {
        self.begin_array(key, Form::Table, rows).map(RowWriter)
    }

    /// Like [`rows`](Self::rows), for a list of exactly `items` elements of any shape.
    ///
    /// # Errors
    ///
    /// The same as for [`rows`](Self::rows).
    pub fn items(&mut self, key: &str, items: usize) -> Result<ItemWriter<&mut W>> {
        self.begin_array(key, Form::List, items).map(ItemWriter)
    }

    /// Checks that the last array is finished, flushes the writer and gives it back.
    ///
    /// # Errors
    ///
    /// The [`ErrorKind`](crate::ErrorKind) is `CountMismatch` if the last array is unfinished,
    /// `InvalidOption` if the options are invalid or have `key_folding`, and `Io` if flushing fails or an
    /// earlier field could not be written.
    pub fn finish(mut self) -> Result<W> {
        self.check()?;
        self.sink.finish()
    }

    fn begin_array(&mut self, key: &str, form: Form, length: usize) -> Result<Array<&mut W>> {
        self.check_key(key)?;
        let (is_first, before) = (self.keys.is_empty(), self.sink.totals);
        self.array_field =
            Some(ArrayField { key: key.into(), is_first, before, after: Arc::default() });
        self.keys.insert(key.into());
        Ok(Array::new(&mut self.sink.output, &self.options, form, length, self.array_field.clone()))
    }

    fn check_key(&mut self, key: &str) -> Result<()> {
        self.check()?;
        if self.keys.contains(key) { Err(duplicate_key(key)) } else { Ok(()) }
    }

    /// Fails unless the object can go on. If the last field is a finished array, takes over that array's
    /// totals.
    fn check(&mut self) -> Result<()> {
        self.sink.check()?;
        self.options.check()?;
        if self.options.key_folding {
            return Err(error!(InvalidOption, "`key_folding` looks ahead, which a stream cannot"));
        }
        if let Some(ArrayField { key, after, .. }) = &self.array_field {
            self.sink.totals = *after.get().ok_or_else(|| {
                let error = error!(CountMismatch, "the array is unfinished").in_key(key);
                error.with_hint("write all of its elements and call `finish` on its writer")
            })?;
        }
        self.array_field = None;
        Ok(())
    }
}

impl<W> fmt::Debug for ObjectWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ObjectWriter").field("keys", &self.keys).finish_non_exhaustive()
    }
}

//! Writing the root object one field at a time.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use std::io::Write;

use serde::Serialize;

use super::arrays::{Array, Form, ItemWriter, Loan, RowWriter};
use super::sink::{Sink, Totals};
use crate::common::key::duplicate_key;
use crate::error::{Result, error};
use crate::toon::WriteOptions;

/// Writes an object at the root, one field at a time. A field can be an array of any size.
///
/// It keeps the keys, to refuse one that is repeated. Whether a key may fold depends on later keys,
/// so `key_folding` is an error.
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
    /// The last field, if it is an array that is not known to be finished.
    loan: Option<Loan>,
}

impl WriteOptions {
    /// An [`ObjectWriter`] with these options.
    pub fn object_writer<W: Write>(&self, writer: W) -> ObjectWriter<W> {
        let sink = Sink::new(writer, Totals::default());
        ObjectWriter { sink, options: self.clone(), keys: BTreeSet::new(), loan: None }
    }
}

impl<W: Write> ObjectWriter<W> {
    /// Starts an object with the default options.
    pub fn new(writer: W) -> Self {
        WriteOptions::new().object_writer(writer)
    }

    /// Writes a field. One that is refused writes nothing, and the object can go on.
    pub fn field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<()> {
        self.check_key(key)?;
        let mut document = self.options.document_at_key(key, self.keys.is_empty())?;
        document.write(value).map_err(|error| error.in_key(key))?;
        self.sink.take_from(&mut document.writer)?;
        self.keys.insert(key.into());
        Ok(())
    }

    /// Lends a writer for a table of exactly `rows` rows under `key`. Unless that one is finished,
    /// every later call fails.
    pub fn rows(&mut self, key: &str, rows: usize) -> Result<RowWriter<&mut W>> {
        self.lend(key, Form::Table, rows).map(RowWriter)
    }

    /// Like [`rows`](Self::rows), for a list of exactly `items` elements of any shape.
    pub fn items(&mut self, key: &str, items: usize) -> Result<ItemWriter<&mut W>> {
        self.lend(key, Form::List, items).map(ItemWriter)
    }

    /// Checks that the last array is finished, flushes the writer and gives it back.
    pub fn finish(mut self) -> Result<W> {
        self.check()?;
        self.sink.finish()
    }

    fn lend(&mut self, key: &str, form: Form, length: usize) -> Result<Array<&mut W>> {
        self.check_key(key)?;
        let (is_first, before) = (self.keys.is_empty(), self.sink.totals);
        self.loan = Some(Loan { key: key.into(), is_first, before, after: Arc::default() });
        self.keys.insert(key.into());
        Ok(Array::new(&mut self.sink.output, &self.options, form, length, self.loan.clone()))
    }

    fn check_key(&mut self, key: &str) -> Result<()> {
        self.check()?;
        if self.keys.contains(key) { Err(duplicate_key(key)) } else { Ok(()) }
    }

    /// Whether the object can go on. A finished array is taken back.
    fn check(&mut self) -> Result<()> {
        self.sink.check()?;
        self.options.check()?;
        if self.options.key_folding {
            return Err(error!(InvalidOption, "`key_folding` looks ahead, which a stream cannot"));
        }
        if let Some(Loan { key, after, .. }) = &self.loan {
            self.sink.totals = *after.get().ok_or_else(|| {
                let error = error!(CountMismatch, "the array is unfinished").in_key(key);
                error.with_hint("write all of its elements and call `finish` on its writer")
            })?;
        }
        self.loan = None;
        Ok(())
    }
}

impl<W> fmt::Debug for ObjectWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ObjectWriter").field("keys", &self.keys).finish_non_exhaustive()
    }
}

//! Reads a whole document: starts the reader, reads the root value, and checks what follows it. Errors
//! get their line and column here.

use core::marker::PhantomData;
use core::mem;

use serde::Deserialize;

use super::{Decoder, Reader, with_span_at};
use crate::error::{Error, Result, error};

/// One reading of a whole document, for code that makes the reader itself and may need several.
pub trait Pass<'de> {
    type Output;

    fn run(&mut self, reader: impl Reader<'de>) -> Result<Self::Output>;
}

/// Reads a `T`.
impl<'de, T: Deserialize<'de>> Pass<'de> for PhantomData<T> {
    type Output = T;

    fn run(&mut self, reader: impl Reader<'de>) -> Result<T> {
        Root::new(reader).read_whole()
    }
}

/// A reader, and how far its one document has been read.
pub struct Root<R> {
    reader: R,
    stage: Stage,
}

enum Stage {
    Unread,
    /// The root value has been read, but the text after it has not been checked.
    Read,
    Finished,
    /// Reading is under way.
    Busy,
    /// Reading has failed. Each further call gives this error again.
    Failed(Error),
}

impl<'de, R: Reader<'de>> Root<R> {
    #[inline]
    pub fn new(reader: R) -> Self {
        Self { reader, stage: Stage::Unread }
    }

    /// A document that reports `error` as soon as it is read.
    pub fn failed(reader: R, error: Error) -> Self {
        Self { reader, stage: Stage::Failed(error) }
    }

    #[cfg(feature = "helml")]
    pub fn reader(&mut self) -> &mut R {
        &mut self.reader
    }

    /// Forgets how far the document has been read. The caller resets the reader.
    #[cfg(feature = "helml")]
    pub fn restart(&mut self) {
        self.stage = Stage::Unread;
    }

    /// Reads the root value with `read`. It can be called only once.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(Decoder<R>) -> Result<T>) -> Result<T> {
        let offset = self.start()?;
        let value = Decoder(&mut self.reader)
            .whole(read)
            .map_err(|error| self.fail(with_span_at(&self.reader, error, offset)))?;
        self.stage = Stage::Read;
        Ok(value)
    }

    /// Reads the root value, and checks the rest of the document.
    #[inline]
    pub fn read_whole<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let value = self.read(|decoder| T::deserialize(decoder))?;
        self.finish()?;
        Ok(value)
    }

    /// Moves the reader to the root value and returns its offset. The stage stays `Busy` until the
    /// caller has read that value.
    fn start(&mut self) -> Result<usize> {
        match mem::replace(&mut self.stage, Stage::Busy) {
            Stage::Unread => {}
            Stage::Failed(error) => return Err(self.keep(error)),
            read => {
                self.stage = read;
                return Err(error!(UnexpectedEnd, "the document has already been read"));
            }
        }
        self.reader.start().map_err(|error| self.fail(error))?;
        Ok(self.reader.offset())
    }

    /// Checks the text after the root value, and the root value too if it has not been read.
    pub fn finish(&mut self) -> Result<()> {
        match self.stage {
            Stage::Finished => return Ok(()),
            Stage::Read => {}
            _ => self.read(|decoder| decoder.skip())?,
        }
        self.reader.finish().map_err(|error| self.fail(error))?;
        self.stage = Stage::Finished;
        Ok(())
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.keep(self.reader.locate(error))
    }

    #[cold]
    fn keep(&mut self, error: Error) -> Error {
        self.stage = Stage::Failed(error.copy());
        error
    }
}

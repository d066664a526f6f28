//! A whole document: what comes before and after its root value.

use core::mem;

use serde::Deserialize;

use super::{Decoder, Reader, blame};
use crate::error::{Error, Result, error};

pub struct Root<R> {
    reader: R,
    stage: Stage,
}

enum Stage {
    Unread,
    Read,
    Finished,
    /// Holds an error that the caller has yet to see.
    Failed(Option<Error>),
}

impl<'de, R: Reader<'de>> Root<R> {
    #[inline]
    pub fn new(reader: R) -> Self {
        Self { reader, stage: Stage::Unread }
    }

    /// A document that reports `error` as soon as it is read.
    pub fn failed(reader: R, error: Error) -> Self {
        Self { reader, stage: Stage::Failed(Some(error)) }
    }

    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(Decoder<R>) -> Result<T>) -> Result<T> {
        let offset = self.start()?;
        let value = Decoder(&mut self.reader)
            .whole(read)
            .map_err(|error| self.reader.locate(blame(&self.reader, error, offset)))?;
        self.stage = Stage::Read;
        Ok(value)
    }

    #[inline]
    pub fn read_whole<T: Deserialize<'de>>(mut self) -> Result<T> {
        let value = self.read(|decoder| T::deserialize(decoder))?;
        self.finish()?;
        Ok(value)
    }

    /// Returns the offset of the root value.
    fn start(&mut self) -> Result<usize> {
        match mem::replace(&mut self.stage, Stage::Failed(None)) {
            Stage::Unread => {}
            Stage::Failed(Some(error)) => return Err(error),
            _ => return Err(error!(UnexpectedEnd, "the document has already been read")),
        }
        self.reader.start().map_err(|error| self.reader.locate(error))?;
        Ok(self.reader.offset())
    }

    /// Checks all that has not been read.
    pub fn finish(&mut self) -> Result<()> {
        match self.stage {
            Stage::Finished => return Ok(()),
            Stage::Read => {}
            _ => self.read(|decoder| decoder.skip())?,
        }
        self.stage = Stage::Failed(None);
        self.reader.finish().map_err(|error| self.reader.locate(error))?;
        self.stage = Stage::Finished;
        Ok(())
    }
}

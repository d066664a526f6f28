//! The kinds of document that can be read with a schema. Each can be read several times.

use crate::checked::{ReadWith, Watched};
use crate::common::de::{Pass, Reader};
use crate::error::{Error, Result};
use crate::toon::reply::{Arrival, FoundData};

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    File,
    Reply,
    /// A reply that is still arriving.
    PartialReply,
}

pub trait Source<'de> {
    fn origin(&self) -> Origin;
    /// Reads the whole document with a new reader.
    fn read<P: Pass<'de>>(&mut self, pass: &mut P) -> Result<P::Output>;
    /// Gives `error` the span, line and column of the value at `offset`.
    fn point_at(&self, error: Error, offset: usize) -> Error;
}

impl<'de, O: ReadWith> Source<'de> for Watched<'_, 'de, O> {
    fn origin(&self) -> Origin {
        Origin::File
    }

    fn read<P: Pass<'de>>(&mut self, pass: &mut P) -> Result<P::Output> {
        Watched::read(self, pass)
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        // A parser may need its first pass to know where a value ends.
        let mut parser = self.options.parser(self.text);
        let error = if parser.start().is_ok() { parser.point_at(error, offset) } else { error };
        error.located_in(self.text)
    }
}

impl<'de> Source<'de> for FoundData<'_, 'de> {
    fn origin(&self) -> Origin {
        match self.arrival() {
            Arrival::Complete => Origin::Reply,
            Arrival::Partial => Origin::PartialReply,
        }
    }

    fn read<P: Pass<'de>>(&mut self, pass: &mut P) -> Result<P::Output> {
        FoundData::read(self, pass)
    }

    fn point_at(&self, error: Error, offset: usize) -> Error {
        FoundData::point_at(self, error, offset)
    }
}

/// A value that another parser has read. It keeps the warnings of the last reading.
#[cfg(feature = "cli")]
pub struct Tree<'de> {
    pub tree: &'de crate::tree::Node,
    pub ignored: crate::notice::Notices,
}

#[cfg(feature = "cli")]
impl<'de> Source<'de> for Tree<'de> {
    fn origin(&self) -> Origin {
        Origin::File
    }

    fn read<P: Pass<'de>>(&mut self, pass: &mut P) -> Result<P::Output> {
        self.ignored = Default::default();
        let reader = crate::tree::TreeReader::new(self.tree);
        pass.run(crate::checked::KeyWatcher::new(reader, &mut self.ignored))
    }

    fn point_at(&self, error: Error, _: usize) -> Error {
        error
    }
}

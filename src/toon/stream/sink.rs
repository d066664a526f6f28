//! Takes each finished piece of a streamed document from the writer, and sends it to an [`io::Write`]. It
//! refuses a piece that would exceed the limit on repeated table keys, and remembers a failed write.

use std::io::{self, Write};

use crate::error::Result;
use crate::toon::ser::Writer;
use crate::toon::syntax::Expansion;

pub struct Sink<W> {
    pub output: W,
    pub totals: Totals,
    /// Whether a write has failed, so that the output may end in the middle of a piece.
    is_broken: bool,
}

/// The sums over all pieces so far that a reader will check against [`Expansion::budget`].
#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// The length of the text.
    bytes: usize,
    /// The bytes of keys that table rows repeat.
    expanded: usize,
}

impl<W> Sink<W> {
    pub fn new(output: W, totals: Totals) -> Self {
        Self { output, totals, is_broken: false }
    }
}

impl<W: Write> Sink<W> {
    /// Fails if an earlier write has failed.
    pub fn check(&self) -> Result<()> {
        if self.is_broken {
            return Err(io::Error::other("an earlier value was not written completely").into());
        }
        Ok(())
    }

    /// Moves the writer's text to the output.
    pub fn take_from(&mut self, writer: &mut Writer) -> Result<()> {
        writer.drain(|text, expanded| {
            let totals = Totals {
                bytes: self.totals.bytes.saturating_add(text.len()),
                expanded: self.totals.expanded.saturating_add(expanded),
            };
            if totals.expanded > Expansion::DEFAULT.budget(totals.bytes) {
                return Err(Expansion::DEFAULT.exceeded());
            }
            self.is_broken = true;
            self.output.write_all(text.as_bytes())?;
            (self.is_broken, self.totals) = (false, totals);
            Ok(())
        })
    }

    pub fn finish(mut self) -> Result<W> {
        self.check()?;
        self.output.flush()?;
        Ok(self.output)
    }
}

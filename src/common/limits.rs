//! The limits on nesting depth and input size that every format has: their defaults and their errors.

use crate::error::{Error, Result, error};

pub const DEFAULT_MAX_DEPTH: usize = 128;
pub const DEFAULT_MAX_BYTES: usize = 1 << 30;

/// How many containers are open, and how many may be.
#[derive(Clone, Copy)]
pub struct Depth {
    open: usize,
    max: usize,
}

impl Depth {
    pub fn new(max: usize) -> Self {
        Self { open: 0, max }
    }

    /// How many containers are open.
    #[inline]
    pub fn open(self) -> usize {
        self.open
    }

    /// Whether one more container may be opened.
    #[inline]
    pub fn has_room(self) -> bool {
        self.open != self.max
    }

    /// Counts a container that is being opened, or fails with `DepthLimit`.
    #[inline]
    pub fn descend(&mut self) -> Result<()> {
        if !self.has_room() {
            return Err(self.exceeded());
        }
        self.open += 1;
        Ok(())
    }

    #[inline]
    pub fn ascend(&mut self) {
        self.open -= 1;
    }

    #[cold]
    fn exceeded(self) -> Error {
        error!(DepthLimit, "nesting depth exceeds the limit of {} levels", self.max)
            .with_hint("`max_depth` sets the limit")
    }
}

/// The error for exceeding `max_bytes`. `what` is the subject of the message, such as "the input".
#[cold]
pub fn too_long(what: &str, max_bytes: usize) -> Error {
    error!(SizeLimit, "{what} is longer than the limit of {max_bytes} bytes")
        .with_hint("`max_bytes` sets the limit")
}

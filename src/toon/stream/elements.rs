//! Reads the elements of one array from a [`BufRead`], as an iterator that deserializes one at a time.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::{fmt, mem};
use std::io::BufRead;

use serde::de::DeserializeOwned;

use super::{Walk, item, walk};
use crate::common::de::{Decoder, Reader};
use crate::common::key::duplicate_key;
use crate::error::{Excerpt, Result, error};
use crate::toon::ReadOptions;
use crate::toon::de::Step;

/// Reads the elements of one array, with the default options.
///
/// `path` holds the keys that lead to the array, and is empty for the root. The rest of the
/// document is checked too: an error after the array is the iterator's last item.
///
/// ```
/// use notations::toon::stream;
///
/// let text = "log:\n  codes[3]: 200,404,200";
/// let codes = stream::elements(text.as_bytes(), &["log", "codes"]);
/// assert_eq!(codes.collect::<Result<Vec<u16>, _>>()?, [200, 404, 200]);
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// An error is the iterator's last item. Besides the errors of [`events`](super::events()), its
/// [`ErrorKind`](crate::ErrorKind) can be:
///
/// - `Data` if a key of `path` is missing, `path` does not lead through objects to an array, or an
///   element does not fit `T`.
/// - `OutOfRange` if a number is too large or too small for its type.
/// - `DuplicateKey` if a key of `path` comes again after the array, even with `strict(false)`.
pub fn elements<T: DeserializeOwned, R: BufRead>(reader: R, path: &[&str]) -> Elements<T, R> {
    ReadOptions::new().elements(reader, path)
}

impl ReadOptions {
    /// Like the function [`stream::elements`](elements), with these options. Its errors are the same.
    pub fn elements<T: DeserializeOwned, R: BufRead>(
        &self,
        reader: R,
        path: &[&str],
    ) -> Elements<T, R> {
        let path = path.iter().copied().map(String::from).collect();
        Elements { walk: walk(reader, self), path, is_started: false, element: PhantomData }
    }
}

/// The iterator that [`elements`] returns. It ends after the first error.
pub struct Elements<T, R> {
    walk: Walk<R>,
    path: Vec<String>,
    /// Whether the search for the array has been made.
    is_started: bool,
    element: PhantomData<fn() -> T>,
}

#[derive(Clone, Copy)]
enum Container {
    Array,
    Object,
}

impl<T: DeserializeOwned, R: BufRead> Elements<T, R> {
    /// Reads the next element. After the last one, checks the rest of the document and returns `None`.
    fn advance(&mut self) -> Result<Option<T>> {
        if !mem::replace(&mut self.is_started, true) {
            self.path.clone().iter().try_for_each(|key| self.find_key(key))?;
            self.enter(Container::Array)?;
        }
        if self.walk.step()? == Some(Step::Element) {
            return self
                .walk
                .take_value(|parser| Decoder(parser).whole(|decoder| T::deserialize(decoder)))
                .map(Some);
        }
        while let Some(step) = self.walk.step()? {
            if step != Step::Key {
                continue;
            }
            // Without `strict` the last value would win, but the first has already been handed out.
            if self.walk.key() == self.path[self.walk.depth() - 1] {
                return Err(self.walk.in_value(duplicate_key(self.walk.key())));
            }
            self.skip_value()?;
        }
        Ok(None)
    }

    /// Opens the next value, which must be that kind of `container`.
    fn enter(&mut self, container: Container) -> Result<()> {
        self.walk.start()?;
        let expected = match container {
            Container::Array => "an array",
            Container::Object => "an object",
        };
        let mismatch = self.walk.in_value(error!(Data, "invalid type: expected {expected}"));
        match (self.walk.step()?, container) {
            (Some(Step::StartArray { .. }), Container::Array)
            | (Some(Step::StartObject), Container::Object) => Ok(()),
            _ => Err(mismatch),
        }
    }

    /// Opens the next value as an object, and skips its fields up to `key`.
    fn find_key(&mut self, key: &str) -> Result<()> {
        self.walk.start()?;
        // The error is made before it is needed, while the object's first line is still in memory.
        let missing = self.walk.in_value(error!(Data, "missing key {:?}", Excerpt(key)));
        let missing = self.walk.reader.locate(missing);
        self.enter(Container::Object)?;
        while self.walk.step()? == Some(Step::Key) {
            if self.walk.key() == key {
                return Ok(());
            }
            self.skip_value()?;
        }
        Err(missing)
    }

    fn skip_value(&mut self) -> Result<()> {
        self.walk.take_value(|parser| Decoder(parser).skip())
    }
}

impl<T: DeserializeOwned, R: BufRead> Iterator for Elements<T, R> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Self::Item> {
        let outcome = self.advance();
        item(&mut self.walk, outcome)
    }
}

impl<T: DeserializeOwned, R: BufRead> FusedIterator for Elements<T, R> {}

impl<T, R> fmt::Debug for Elements<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Elements").finish_non_exhaustive()
    }
}

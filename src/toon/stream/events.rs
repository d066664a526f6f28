//! Reads a document from a [`BufRead`] as an iterator of [`Event`]s, one line in memory at a time.

use alloc::string::String;
use core::fmt;
use core::iter::FusedIterator;
use std::io::BufRead;

use super::{Walk, item, walk};
use crate::common::de::{Reader, Token, Want};
use crate::toon::ReadOptions;
use crate::toon::de::Step;
use crate::{Result, Scalar};

/// Reads a document as a sequence of events, with the default options.
///
/// ```
/// use notations::Scalar;
/// use notations::toon::stream::{self, Event};
///
/// let events: Vec<Event> = stream::events(&b"id: 7"[..]).collect::<Result<_, _>>()?;
/// assert_eq!(
///     events,
///     [Event::StartObject, Event::Key("id".into()), Event::Scalar(Scalar::Int(7)), Event::EndObject]
/// );
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// An error is the iterator's last item. Its [`ErrorKind`](crate::ErrorKind) is:
///
/// - `Io` if the reader fails, or `Encoding` if the input is not UTF-8.
/// - `SizeLimit` if a line is longer than `max_bytes`, or if a table's keys add up to too many bytes. The
///   keys in its header count once for each row.
/// - `InvalidOption` if `expand_paths` is set or `indent` is out of range.
/// - For a fault in the text, the kind that [`from_str`](crate::toon::from_str) gives, such as
///   `CountMismatch`.
pub fn events<R: BufRead>(reader: R) -> Events<R> {
    ReadOptions::new().events(reader)
}

impl ReadOptions {
    /// Like the function [`stream::events`](events), with these options. Its errors are the same.
    pub fn events<R: BufRead>(&self, reader: R) -> Events<R> {
        Events(walk(reader, self))
    }
}

/// One step through a document. The events do not show how an array is laid out: the rows of a table give
/// the same events as a list of objects.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// An object starts. Its keys follow, each with its value.
    StartObject,
    /// The innermost object ends.
    EndObject,
    /// An array starts. Its elements follow.
    StartArray {
        /// The length that the array's header declares, such as 3 in `tags[3]:`. It is compared with the
        /// number of elements at the array's end.
        declared: usize,
    },
    /// The innermost array ends.
    EndArray,
    /// The key of the next value.
    Key(String),
    /// A scalar. An integer that does not fit in 64 bits is given as a float, as it is whenever TOON is
    /// read without asking for a particular type.
    Scalar(Scalar),
}

/// The iterator that [`events`] returns. It ends after the first error.
pub struct Events<R>(Walk<R>);

impl<R: BufRead> Events<R> {
    /// The number of the last line that was read, counted from 1. After a key or scalar, this is the line
    /// that it stands on.
    pub fn line(&self) -> usize {
        self.0.reader.parser.source.line_number()
    }

    fn advance(&mut self) -> Result<Option<Event>> {
        Ok(Some(match self.0.step()? {
            None => return Ok(None),
            Some(Step::Element) => return self.advance(),
            Some(Step::Key) => Event::Key(self.0.key().into()),
            Some(Step::Scalar) => {
                Event::Scalar(self.0.take_value(|parser| parser.token(Want::Any).map(to_scalar))?)
            }
            Some(Step::StartArray { declared }) => Event::StartArray { declared },
            Some(Step::EndArray) => Event::EndArray,
            Some(Step::StartObject) => Event::StartObject,
            Some(Step::EndObject) => Event::EndObject,
        }))
    }
}

fn to_scalar(token: Token) -> Scalar {
    match token {
        Token::Bool(value) => Scalar::Bool(value),
        Token::Unsigned(value) => Scalar::Int(value.into()),
        Token::Signed(value) => Scalar::Int(value.into()),
        Token::Float(value) => Scalar::Float(value),
        Token::Text(text) => Scalar::String(text.as_str().into()),
        _ => Scalar::Null,
    }
}

impl<R: BufRead> Iterator for Events<R> {
    type Item = Result<Event>;

    fn next(&mut self) -> Option<Self::Item> {
        let outcome = self.advance();
        item(&mut self.0, outcome)
    }
}

impl<R: BufRead> FusedIterator for Events<R> {}

impl<R> fmt::Debug for Events<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Events").finish_non_exhaustive()
    }
}

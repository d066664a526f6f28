//! Drives the parser one [`Step`] at a time, with a stack in place of recursion. Streams and audits use
//! it.
//!
//! `a[1]: 7` gives `StartObject`, `Key`, `StartArray`, `Element`, `Scalar`, `EndArray` and `EndObject`.

use alloc::vec::Vec;

use super::scope::Scope;
use super::{Array, Entries, Merging, Node, Object, Source};
use crate::common::de::{Reader, Token, Want, with_span_at};
use crate::error::{Error, Result};

pub struct Walker<'de, S> {
    pub reader: Merging<'de, S>,
    /// The open containers, outermost first.
    pub(super) open: Vec<Open>,
    pub(super) stage: Stage,
}

pub(super) enum Open {
    Array(Array),
    Object(Entries),
}

/// What the next step has to do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Find the root value.
    BeforeRoot,
    /// Begin the value that has been found.
    BeforeValue,
    /// Find the innermost container's next key or element, or its end.
    BetweenValues,
    Finished,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// An object's next key, whose text [`Walker::key`] gives.
    Key,
    /// The next value is an array's element.
    Element,
    /// A scalar, which the caller may read with [`Walker::take_value`].
    Scalar,
    StartArray {
        declared: usize,
    },
    EndArray,
    StartObject,
    EndObject,
}

impl Open {
    /// The container's lines. A row, an empty object and a merged object have no scope.
    pub(super) fn scope(&mut self) -> Option<&mut Scope> {
        match self {
            Self::Array(array) => Some(&mut array.scope),
            Self::Object(Entries::Plain(Object::Fields(lines) | Object::EntryRows(lines))) => {
                Some(&mut lines.scope)
            }
            Self::Object(_) => None,
        }
    }
}

impl<'de, S: Source<'de>> Walker<'de, S> {
    pub fn new(reader: Merging<'de, S>) -> Self {
        Self { reader, open: Vec::new(), stage: Stage::BeforeRoot }
    }

    /// Moves to the root value, unless that has been done.
    pub fn start(&mut self) -> Result<()> {
        if self.stage == Stage::BeforeRoot {
            self.reader.start()?;
            self.stage = Stage::BeforeValue;
        }
        Ok(())
    }

    /// Takes the next step, or returns `None` once the whole document has been checked. An error has its
    /// path, but the caller must still work out its line and column.
    pub fn step(&mut self) -> Result<Option<Step>> {
        self.start()?;
        match self.stage {
            Stage::BeforeValue => {
                self.begin_value().map(Some).map_err(|error| self.in_value(error))
            }
            Stage::BetweenValues => self.advance().map_err(|error| self.in_container(error)),
            _ => Ok(None),
        }
    }

    fn begin_value(&mut self) -> Result<Step> {
        if matches!(self.reader.parser.node, Node::Scalar(_)) {
            self.stage = Stage::BetweenValues;
            return Ok(Step::Scalar);
        }
        let is_array = matches!(self.reader.token(Want::Any)?, Token::Seq);
        self.reader.progress().depth.descend()?;
        let opened = if is_array {
            self.reader.open_seq().map(Open::Array)
        } else {
            self.reader.open_map(&[]).map(Open::Object)
        };
        let opened = opened.inspect_err(|_| self.reader.progress().depth.ascend())?;
        let step = match &opened {
            Open::Array(array) => Step::StartArray { declared: array.declared().unwrap_or(0) },
            Open::Object(_) => Step::StartObject,
        };
        self.open.push(opened);
        self.stage = Stage::BetweenValues;
        Ok(step)
    }

    fn advance(&mut self) -> Result<Option<Step>> {
        let step = match self.open.last_mut() {
            Some(Open::Array(array)) => {
                if self.reader.next_element(array)? {
                    Step::Element
                } else {
                    Step::EndArray
                }
            }
            Some(Open::Object(object)) => {
                if self.reader.next_key(object)? {
                    Step::Key
                } else {
                    Step::EndObject
                }
            }
            None => {
                self.reader.finish()?;
                self.stage = Stage::Finished;
                return Ok(None);
            }
        };
        if matches!(step, Step::Element | Step::Key) {
            self.stage = Stage::BeforeValue;
        } else {
            self.open.pop();
            self.reader.progress().depth.ascend();
        }
        Ok(Some(step))
    }

    /// How many containers are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The current key of the innermost container, or `""` if that is not an object.
    pub fn key(&self) -> &str {
        match self.open.last() {
            Some(Open::Object(object)) => self.reader.current_key(object).text.as_str(),
            _ => "",
        }
    }

    /// Reads the whole next value with `read`. The walk goes on after that value, and gives no steps for
    /// it.
    pub fn take_value<T>(
        &mut self,
        read: impl FnOnce(&mut Merging<'de, S>) -> Result<T>,
    ) -> Result<T> {
        let offset = self.reader.offset();
        self.stage = Stage::BetweenValues;
        read(&mut self.reader).map_err(|error| {
            self.with_path(with_span_at(&self.reader, error, offset), self.open.len())
        })
    }

    /// Gives `error` the position and path of the next value.
    pub fn in_value(&self, error: Error) -> Error {
        self.with_path(with_span_at(&self.reader, error, self.reader.offset()), self.open.len())
    }

    /// Gives `error` the path of the innermost container.
    fn in_container(&self, error: Error) -> Error {
        self.with_path(error, self.open.len().saturating_sub(1))
    }

    /// Gives `error` a path: the current key or index of each of the outermost `levels` containers.
    pub(super) fn with_path(&self, error: Error, levels: usize) -> Error {
        self.open[..levels].iter().rfold(error, |error, open| match open {
            Open::Array(array) => error.in_element(array.scope.count.saturating_sub(1)),
            Open::Object(object) => error.in_key(self.reader.current_key(object).text.as_str()),
        })
    }

    /// Ends the walk.
    pub fn stop(&mut self) {
        self.stage = Stage::Finished;
    }
}

//! [`Path`], the way from a tree's root to one of its values, such as `servers[1].port`.

use alloc::vec::Vec;
use core::fmt;

use super::{Key, KeyKind};
use crate::error::{Error, is_plain_key};

/// The keys and indices that lead from the root to a value.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path(pub Vec<Step>);

/// One step from a container to a value in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// To the value of an object's entry.
    Key(Key),
    /// To an array's element.
    Index(usize),
}

impl Path {
    /// Calls `visit` with this path made one step longer.
    pub fn with<T>(&mut self, step: Step, visit: impl FnOnce(&mut Self) -> T) -> T {
        self.0.push(step);
        let outcome = visit(self);
        self.0.pop();
        outcome
    }

    /// Puts this path in front of the path that `error` has.
    #[cold]
    pub fn attach_to(&self, error: Error) -> Error {
        self.0.iter().rfold(error, |error, step| match step {
            Step::Key(key) => error.in_key(&key.text),
            Step::Index(index) => error.in_element(*index),
        })
    }
}

/// Writes `users[0].name`, with any key that is no plain word in brackets: `limits["a b"]`. The root's
/// path is empty.
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (position, step) in self.0.iter().enumerate() {
            match step {
                Step::Index(index) => write!(f, "[{index}]"),
                Step::Key(Key { kind: KeyKind::Text, text }) if is_plain_key(text) => {
                    write!(f, "{}{text}", if position == 0 { "" } else { "." })
                }
                Step::Key(Key { kind: KeyKind::Text, text }) => write!(f, "[{text:?}]"),
                Step::Key(Key { kind: KeyKind::Bytes, text }) => write!(f, "[|{text}|]"),
                Step::Key(Key { text, .. }) => write!(f, "[{text}]"),
            }?;
        }
        Ok(())
    }
}

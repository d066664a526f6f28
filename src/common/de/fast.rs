//! The result types of the readers' fast paths, and the switch with which tests turn fast paths off.
//!
//! A *fast path* accepts only text in the form that writers produce, and changes nothing unless it
//! succeeds. Anything else, and so every error, is left to the format's *general parser*, which handles
//! any input.

use super::{Text, Token, Want};
use crate::common::number::{Short, short_decimal};

#[cfg(all(test, feature = "default"))]
std::thread_local! {
    static ARE_OFF: core::cell::Cell<bool> = const { core::cell::Cell::new(false) };
}

/// Whether fast paths are on. They always are, except in the tests that compare them with the general
/// parser.
#[inline]
pub fn fast_paths_are_on() -> bool {
    #[cfg(all(test, feature = "default"))]
    if ARE_OFF.get() {
        return false;
    }
    true
}

/// Runs `read` with the fast paths turned off on this thread.
#[cfg(all(test, feature = "default"))]
pub fn without_fast_paths<T>(read: impl FnOnce() -> T) -> T {
    ARE_OFF.set(true);
    let outcome = read();
    ARE_OFF.set(false);
    outcome
}

/// The result of a fast path to a container's next element or key.
pub enum Fast<T> {
    /// The reader has moved to the next value. For a map, this holds the key.
    Found(T),
    /// The container has no more values, and has been closed.
    End,
    /// The fast path does not apply, and has changed nothing.
    Unknown,
}

/// The result of a fast path for a value: a scalar that was converted in the same pass that found its
/// end, or the start of a container.
#[derive(Clone, Copy, Default)]
pub enum Plain<'de> {
    /// The fast path does not apply, so the general parser must read the value.
    #[default]
    Unknown,
    Null,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    Text(&'de str),
    Seq,
    Map,
}

impl<'de> Plain<'de> {
    /// Returns the number at `at` and the offset of its end, if [`short_decimal`] accepts it. Negative
    /// zero is left out, since the formats differ on it. The caller must check what follows, which may be
    /// an exponent.
    #[inline(always)]
    pub fn number(text: &str, at: usize) -> Option<(Self, usize)> {
        let (number, end) = short_decimal(text.as_bytes(), at)?;
        let plain = match number {
            Short::Unsigned(value) => Self::Unsigned(value),
            Short::Negative(value) => Self::Signed(value),
            Short::Float(value) => Self::Float(value),
        };
        Some((plain, end))
    }

    /// Converts this value to the token for a target type that wants `want`. It returns `None` unless every
    /// format's general parser would give that same token.
    // The caller's `want` is a constant, so inlining removes the arms for other types.
    #[inline(always)]
    pub fn token(&self, want: Want) -> Option<Token<'de, 'de>> {
        let is_untyped = matches!(want, Want::Any | Want::Skip);
        if !fast_paths_are_on() {
            return None;
        }
        Some(match *self {
            Self::Text(text) if is_untyped || want.is_text() => Token::Text(Text::Borrowed(text)),
            Self::Unsigned(value) if is_untyped || want == Want::Integer => Token::Unsigned(value),
            Self::Unsigned(value) if want == Want::F64 => Token::Float(value as f64),
            Self::Signed(value) if is_untyped || want == Want::Integer => Token::Signed(value),
            Self::Float(value) if is_untyped || want == Want::F64 => Token::Float(value),
            Self::Bool(value) if is_untyped || want == Want::Bool => Token::Bool(value),
            Self::Null if is_untyped => Token::Null,
            Self::Seq if is_untyped || want == Want::Seq => Token::Seq,
            Self::Map if is_untyped || want == Want::Map => Token::Map,
            _ => return None,
        })
    }
}

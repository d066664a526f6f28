//! What a reader's short cuts have in common.
//!
//! A short cut takes only text as writers write it, and changes nothing unless it succeeds. Anything
//! else, and so every error, is left to the format's full grammar.

use super::{Text, Token, Want};
use crate::common::number::{Short, short_decimal};

#[cfg(all(test, feature = "default"))]
std::thread_local! {
    static ARE_OFF: core::cell::Cell<bool> = const { core::cell::Cell::new(false) };
}

/// Always, but for the tests that compare the short cuts with the full grammar.
#[inline]
pub fn takes_short_cuts() -> bool {
    #[cfg(all(test, feature = "default"))]
    if ARE_OFF.get() {
        return false;
    }
    true
}

#[cfg(all(test, feature = "default"))]
pub fn without_short_cuts<T>(read: impl FnOnce() -> T) -> T {
    ARE_OFF.set(true);
    let outcome = read();
    ARE_OFF.set(false);
    outcome
}

/// How a short cut to a container's next value went.
pub enum Quick<T> {
    Found(T),
    /// The container has been closed.
    End,
    Unknown,
}

/// A value that was read in the same pass that found its end.
#[derive(Clone, Copy, Default)]
pub enum Plain<'de> {
    /// It is for the full grammar to read.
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
    /// The number at `at` and its end, if it is in JSON's syntax, is short and has no exponent.
    /// Negative zero is left out, since the formats differ on it. The caller checks what follows.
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

    /// The token, if every format's full grammar would give this one to a target that wants `want`.
    // The caller's `want` is a constant, which leaves one arm.
    #[inline(always)]
    pub fn token(&self, want: Want) -> Option<Token<'de, 'de>> {
        let is_untyped = matches!(want, Want::Any | Want::Nothing);
        Some(match *self {
            _ if !takes_short_cuts() => return None,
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

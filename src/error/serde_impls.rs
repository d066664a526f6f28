//! Implements serde's two `Error` traits. The messages are worded as serde's own, but quote only an
//! excerpt of the input, and each error gets a fitting `ErrorKind`.

use alloc::format;
use core::fmt::{self, Display};

use serde::de::{self, Expected, Unexpected};
use serde::ser;

use super::typos::closest;
use super::{Error, Excerpt, Refusal, error};

impl ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::from_message(&message)
    }
}

impl de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::from_message(&message)
    }

    #[cold]
    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        error!(Data, "invalid type: {}, expected {expected}", Found(found))
    }

    #[cold]
    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        match found {
            Unexpected::Signed(_) | Unexpected::Unsigned(_) => {
                error!(OutOfRange, "invalid value: {found}, expected {expected}")
            }
            _ => error!(Data, "invalid value: {}, expected {expected}", Found(found)),
        }
    }

    #[cold]
    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        unknown("variant", variant, expected).with_refusal(Refusal::UnknownVariant)
    }

    #[cold]
    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        unknown("field", field, expected)
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        error!(DuplicateKey, "duplicate field `{field}`")
            .with_refusal(Refusal::DuplicateField(field))
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        error!(Data, "missing field `{field}`").with_refusal(Refusal::MissingField(field))
    }
}

/// The error for an unknown field or variant, with a hint if `name` looks like a typo for an expected
/// one.
fn unknown(what: &str, name: &str, expected: &'static [&'static str]) -> Error {
    let error = error!(Data, "unknown {what} `{}`, expected {}", Excerpt(name), OneOf(expected));
    match closest(name, expected.iter().copied()) {
        Some(meant) => error.with_hint(format!("did you mean `{meant}`?")),
        None => error,
    }
}

/// Displays the value that was found as serde does, but calls a unit `null`, cuts a long string, and
/// gives a very large or small float an exponent.
struct Found<'a>(Unexpected<'a>);

impl Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Unexpected::Unit => f.write_str("null"),
            Unexpected::Str(text) => write!(f, "string {:?}", Excerpt(text)),
            Unexpected::Float(number) => write!(f, "floating point `{number:?}`"),
            other => other.fmt(f),
        }
    }
}

/// Displays the expected names as a list in prose.
struct OneOf(&'static [&'static str]);

impl Display for OneOf {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            [] => f.write_str("none"),
            [only] => write!(f, "`{only}`"),
            [first, second] => write!(f, "`{first}` or `{second}`"),
            names => write!(f, "one of `{}`", names.join("`, `")),
        }
    }
}

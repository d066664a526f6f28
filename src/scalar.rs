//! [`Scalar`], an owned null, bool, number or string, for the APIs that pass values without serde.

use alloc::string::String;

/// A value that is neither an array nor an object. TOON's event reader yields these, and a HELML value
/// handler returns one.
///
/// ```
/// use notations::Scalar;
///
/// fn as_port(value: &Scalar) -> Option<u16> {
///     match value {
///         Scalar::Int(number) => u16::try_from(*number).ok(),
///         Scalar::String(text) => text.parse().ok(),
///         _ => None,
///     }
/// }
/// assert_eq!(as_port(&Scalar::Int(8080)), Some(8080));
/// assert_eq!(as_port(&Scalar::Null), None);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scalar {
    /// `None` or `()`.
    Null,
    /// A bool.
    Bool(bool),
    /// An integer.
    Int(i128),
    /// A float.
    Float(f64),
    /// A string.
    String(String),
}

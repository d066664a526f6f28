use alloc::string::String;

/// A value that is no array or object, in a TOON event or from a HELML value handler.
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

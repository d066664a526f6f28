//! Private names through which values say what serde's data model has no word for.
//!
//! To any other serializer such a value is a transparent newtype around its plain form, so no name
//! here can reach an output.

/// A value with an annotation.
pub const ANNOTATED: &str = "$notations::Annotated";
/// A number with more digits than Rust's types hold.
pub const NUMERAL: &str = "$notations::Numeral";
/// A map that is a struct, though its field names are known only at run time.
pub const STRUCT: &str = "$notations::Struct";
/// Asks a deserializer for the [`Details`] of the next value.
pub const DETAILS: &str = "$notations::Details";

/// The `Ok` type of the one serializer to which such a value gives its detail instead.
pub struct Revealed;

/// What a reader knows of a value beyond its meaning to serde.
#[derive(Clone, Copy)]
pub struct Details<'a> {
    pub annotation: Option<&'a str>,
    /// A number as it is spelled, [`Details::STRUCT`], or nothing.
    pub spelling: &'a str,
}

impl Details<'_> {
    pub const STRUCT: &'static str = "{";
}

/// The struct name and key under which `serde_json` sends a number with `arbitrary_precision` on.
pub const JSON_NUMBER: &str = "$serde_json::private::Number";
/// The same for `serde_json::value::RawValue`.
pub const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";

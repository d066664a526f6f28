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
/// Asks a deserializer for the details of the next value. If it has any, the answer is a newtype
/// variant whose tag is a sequence: the value's spelling, then its annotation if it has one.
pub const DETAILS: &str = "$notations::Details";
/// The spelling of a struct, as opposed to a map.
pub const STRUCT_SPELLING: &str = "{";

/// The `Ok` type of the one serializer to which such a value gives its detail instead.
pub struct Revealed;

/// The struct name and key under which `serde_json` sends a number with `arbitrary_precision` on.
pub const JSON_NUMBER: &str = "$serde_json::private::Number";
/// The same for `serde_json::value::RawValue`.
pub const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";

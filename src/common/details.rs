//! Reserved type names, through which a value passes on a *detail* that serde's data model lacks: an
//! annotation, all the digits of a long number, or the fact that a map is a struct.
//!
//! Such a value calls `serialize_newtype_struct` with one of these names, and our encoder recognises it.
//! Any other serializer sees a transparent newtype around the plain value, so no name here can reach an
//! output.

use serde::{Serialize, Serializer};

/// A value with an annotation.
pub const ANNOTATED: &str = "$notations::Annotated";
/// A number with more digits than Rust's types hold.
pub const NUMERAL: &str = "$notations::Numeral";
/// A map that is a struct, though its field names are known only at run time.
pub const STRUCT: &str = "$notations::Struct";
/// The name that a target type passes to `deserialize_newtype_struct` to ask for the details of the next
/// value. If the value has any, our decoder answers with a newtype variant. The variant's tag is a
/// sequence of the value's spelling (such as a long number's digits) and then its annotation, if it has
/// one. Its content is the value.
pub const DETAILS: &str = "$notations::Details";
/// The spelling in a value's details which says that it was written as a struct and not as a map.
pub const STRUCT_SPELLING: &str = "{";

/// The `Ok` type of the serializer with which our encoder asks a value for its detail. A value that sees
/// this type serializes its detail as a string, in place of its plain form.
pub struct Revealed;

/// The struct name and key under which `serde_json` sends a number with `arbitrary_precision` on.
pub const JSON_NUMBER: &str = "$serde_json::private::Number";
/// The struct name and key under which `serde_json` sends a `RawValue`.
pub const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";

/// Serializes as `plain`. Only the serializer whose `Ok` type is [`Revealed`] gets `detail` in its
/// place.
struct Detailed<'a, T> {
    detail: &'a str,
    plain: T,
}

impl<T: Serialize> Serialize for Detailed<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if typeid::of::<S::Ok>() == typeid::of::<Revealed>() {
            serializer.serialize_str(self.detail)
        } else {
            self.plain.serialize(serializer)
        }
    }
}

/// Serializes `plain` with a `detail`. `name` is the constant above that says what kind of detail it
/// is. A serializer from another crate sees only a newtype struct around `plain`.
pub fn serialize<S: Serializer>(
    serializer: S,
    name: &'static str,
    detail: &str,
    plain: impl Serialize,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_newtype_struct(name, &Detailed { detail, plain })
}

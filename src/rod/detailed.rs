//! How [`Value`](super::Value) and [`Annotated`](super::Annotated) send and receive the
//! [`details`](crate::common::details) that serde's data model lacks, such as an annotation.
//!
//! [`serialize`] passes a detail to a serializer, and [`Tag`] takes the details from a deserializer.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::common::details::Revealed;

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

/// Serializes `plain` with a `detail`. `name` is the constant of `details` that says what kind of detail it
/// is. A serializer from another crate sees only a newtype struct around `plain`.
pub fn serialize<S: Serializer>(
    serializer: S,
    name: &'static str,
    detail: &str,
    plain: impl Serialize,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_newtype_struct(name, &Detailed { detail, plain })
}

/// The details of a value, as a deserializer sends them.
pub struct Tag {
    /// The digits of a long number, `STRUCT_SPELLING` for a struct, and otherwise empty.
    pub spelling: String,
    pub annotation: Option<String>,
}

impl<'de> Deserialize<'de> for Tag {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut parts = Vec::<String>::deserialize(deserializer)?.into_iter();
        let spelling = parts.next().unwrap_or_default();
        Ok(Self { spelling, annotation: parts.next().as_deref().map(with_line_feeds) })
    }
}

/// Drops every CR before an LF, so that the text can be written again.
fn with_line_feeds(text: &str) -> String {
    let Some((lines, last)) = text.rsplit_once('\n') else { return text.into() };
    lines.split('\n').flat_map(|line| [line.trim_end_matches('\r'), "\n"]).chain([last]).collect()
}

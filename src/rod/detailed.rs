//! The values' side of [`details`](crate::common::details).

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::common::details::Revealed;

/// Serializes as `plain`, except to the one serializer that asks for its detail.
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

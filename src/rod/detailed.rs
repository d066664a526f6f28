//! [`Tag`], in which [`Value`](super::Value) and [`Annotated`](super::Annotated) receive the
//! [`details`](crate::common::details) that serde's data model lacks, such as an annotation.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer};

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

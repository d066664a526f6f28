//! Tells a model what to write where a value is of another kind than the target type wants.

use super::{OutlineReader, Place};
use crate::common::de::Want;
use crate::toon::reply::errors;

impl OutlineReader<'_, '_> {
    /// How to write the next value so that it is a `want`.
    pub(super) fn hint_for(&self, want: Want) -> Option<&'static str> {
        let is_json = matches!(self.next, Place::Scalar(scalar) if scalar.text.as_str().trim_start_matches(['[', ' ']).starts_with('{'));
        if want.is_number() {
            return Some("write the number alone, in digits and with no unit");
        }
        if want.is_text() && self.is_empty_key(&self.next) {
            return Some("an empty string is `\"\"`");
        }
        if want.is_text() && matches!(self.next, Place::Scalar(_)) {
            return Some("put it in quotes to make it a string");
        }
        Some(match want {
            Want::Map | Want::Seq if self.outline.is_json => return None,
            Want::Map | Want::Seq if is_json => errors::NO_JSON,
            Want::Seq if self.is_at_root() => {
                "the answer is one list, whose header has no key, as in `[2]: a,b` or `[2]{name,age}:`"
            }
            Want::Seq => {
                "write a list with its count, as in `key[2]: a,b`, and an empty one as `key[0]:`"
            }
            Want::Map => {
                "write an object as `key: value` lines below its key, and a list of objects as rows \
                 below a header that names the fields, such as `users[2]{name,age}:`"
            }
            Want::Bool => "write `true` or `false`",
            _ => return None,
        })
    }
}

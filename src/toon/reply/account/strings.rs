//! Rule 4: a bare string gives doubt if it holds the name of a missing field before a colon, a token
//! such as `<|end|>`, or a curly double quote without its partner.
//!
//! It also gives doubt if it has the form of a comment, quotes or null in a notation that the reply
//! uses elsewhere.

use super::{Repair, Target};
use crate::toon::reply::tokens::{before_comment, in_apostrophes};

/// The notations other than TOON that a reply was seen to use.
#[derive(Default)]
pub struct Habits {
    /// A comment after a value was dropped.
    pub has_comments: bool,
    /// The fence, a list or a block string is YAML's.
    pub has_yaml: bool,
    /// A bool or null was spelled as in another language, such as `False` or `None`.
    pub has_foreign_literals: bool,
}

/// A string without quotes that [`judge`] has to see.
#[derive(Clone, Copy, PartialEq)]
pub enum BareString {
    Text,
    /// A word such as `None`, which an option took as its content.
    NullWord,
}

/// Whether [`judge`] can have anything against `text`. Most strings need not be recorded.
pub fn needs_judging(text: &str) -> bool {
    text.contains([':', '<', '#', '/', '\'', '“', '”', '„'])
}

/// The doubtful repair for the bare string `text`, if any.
pub fn judge<'de>(
    text: &str,
    form: BareString,
    target: &Target,
    habits: &Habits,
) -> Option<Repair<'de>> {
    if target.misses_field_before(&[':'], text) {
        return Some(Repair::FieldInString);
    }
    if has_model_token(text) {
        return Some(Repair::TokenInString);
    }
    if has_lone_curly_quote(text) {
        return Some(Repair::CurlyQuote);
    }
    if form == BareString::NullWord && habits.has_foreign_literals {
        return Some(Repair::StringOrNull);
    }
    let is_one_line = !text.contains('\n');
    let may_be_other = habits.has_comments && before_comment(text) != text
        || habits.has_yaml && in_apostrophes(text).is_some();
    (is_one_line && may_be_other).then_some(Repair::StringOrOther)
}

/// Whether `text` has a name in angle brackets with a bar at either end: `<|end|>` or `<turn|>`. The marks
/// of reasoning, `<|channel>` and `<channel|>`, are judged where reasoning is found.
fn has_model_token(text: &str) -> bool {
    const BARS: [char; 2] = ['|', '｜'];
    let mut tags = text.split('<').skip(1).filter_map(|rest| rest.split_once('>'));
    tags.any(|(inside, _)| {
        let name = inside.trim_matches(BARS);
        let is_token = name.len() < inside.len() && !matches!(inside, "|channel" | "channel|");
        is_token && name.starts_with(char::is_alphabetic) && !name.contains(' ')
    })
}

/// Quotes pair as `“a”`, `„a“` or `”a”`, depending on the language, so only their number tells.
fn has_lone_curly_quote(text: &str) -> bool {
    text.matches(['“', '”', '„']).count() % 2 == 1
}

//! Decides which repair to report for a key that the target type renamed or ignored.
//!
//! It takes a key's [`KeyStatus`] and what is known about the target type. Ignoring a key is certain only if
//! the key cannot have been meant for the target type.
//!
//! A *repair* is a departure from TOON that the reader accepts and reports. The report to the caller is a
//! *notice*.

use super::{Repair, Target};
use crate::toon::reply::tokens::is_word;

/// What became of a key.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyStatus<'de> {
    /// No step has recorded the key yet.
    Pending,
    /// The target type took its value, or a notice already says why it did not.
    Handled,
    /// The key was read as another spelling of this field.
    Renamed(&'de str),
    /// The target type skipped the key's value.
    Ignored(Ignored<'de>),
}

/// What was known about a key when its struct ignored it.
#[derive(Clone, Copy, PartialEq)]
pub struct Ignored<'de> {
    /// Whether the struct has a field that the reply left out, null or empty, or does not tell its fields.
    pub has_room: bool,
    /// The field that the key may be a typo of.
    pub resembles: Option<&'de str>,
    /// Whether the key is another spelling of a field, as `Name` is in an object that also has `name`.
    pub is_second_spelling: bool,
    /// Whether it has nothing after or below it and stands beside other keys, as the label `Output:` does.
    pub is_empty: bool,
    /// Whether the key is a table's column. Unlike a field on a line of its own, a column cannot be
    /// wrongly indented, so it is taken for another struct's missing field only if it has that very name.
    pub is_column: bool,
    /// Whether it holds an array or an object.
    pub has_content: bool,
    /// Whether the line could be part of the value above it: a map, or a string such as `Two reasons:`.
    pub follows_open_value: bool,
    /// Whether the key starts with a capital although no field does. Such a key, like `Cons:`, may be
    /// the next line of a string.
    pub starts_like_sentence: bool,
}

/// The repair to report for `key`, if any.
pub fn judge<'de>(key: &str, status: KeyStatus<'de>, target: &Target<'de>) -> Option<Repair<'de>> {
    let ignored = match status {
        KeyStatus::Pending => return Some(Repair::Unaccounted),
        KeyStatus::Handled => return None,
        KeyStatus::Renamed(field) => return Some(Repair::RenamedKey(field)),
        KeyStatus::Ignored(ignored) => ignored,
    };
    let elsewhere = target.missing_field(key);
    let resembles = ignored.resembles.or(elsewhere);
    // With a key such as `See the map at`, the line is hardly meant as a field of its own.
    let is_field = is_word(key) || key.starts_with('"') || ignored.is_column;
    let is_second_copy = ignored.is_second_spelling || ignored.has_content && resembles.is_some();
    // A line may have lost its indentation, and belong to the value above it.
    let may_be_nested =
        !ignored.is_column && (ignored.follows_open_value || target.may_want_by_name(key));
    // `owner_age: 30`, or a block of `details`, may hold what a struct at another level lacks.
    let may_fill_gap = elsewhere.is_some()
        || !ignored.is_column && target.may_stand_for_missing_field(key)
        || ignored.has_content && (!target.missing.is_empty() || target.has_field_in(key));
    let is_harmless = match ignored.is_empty {
        true => resembles.is_none() && !ignored.follows_open_value,
        false => {
            is_field && !ignored.has_room && !is_second_copy && !may_be_nested && !may_fill_gap
        }
    };
    Some(match (is_harmless, resembles) {
        (true, None) => Repair::ExtraKey,
        (true, Some(field)) => Repair::ExtraKeyLike(field),
        (false, _) if elsewhere.is_some() && ignored.resembles.is_none() => Repair::MisplacedKey,
        (false, None) => Repair::LostKey,
        (false, Some(field)) => Repair::LostKeyLike(field),
    })
}

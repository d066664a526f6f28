//! Rule 3: a key that nothing took gives doubt if its struct has a field that is missing, null or
//! empty, or if it names a missing field of another struct.

use super::{Repair, Target};
use crate::common::de::{KeyFate, Names};
use crate::common::scan::Span;
use crate::error::typos::closest;
use crate::toon::reply::lines::LineTable;
use crate::toon::reply::names::{means_any, undecorated};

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
    /// The key is inside a value that the target type skipped.
    InIgnored,
}

/// What was known about a key when its struct ignored it.
#[derive(Clone, Copy, PartialEq)]
pub struct Ignored<'de> {
    /// The fields of the struct, for the hint.
    pub fields: Names<'de>,
    /// Whether the struct, or a map right above the key, could have taken its value.
    pub has_room: bool,
    pub fate: KeyFate,
}

/// The repair to report for `key`, if any.
pub fn judge<'de>(key: &str, status: KeyStatus<'de>, target: &Target<'de>) -> Option<Repair<'de>> {
    let is_misplaced = || key.split('.').any(|segment| target.misses_field(segment));
    let Ignored { fields, has_room, fate } = match status {
        KeyStatus::Pending => return Some(Repair::LostKey(None)),
        KeyStatus::Handled => return None,
        KeyStatus::Renamed(field) => return Some(Repair::RenamedKey(field)),
        KeyStatus::InIgnored => return is_misplaced().then_some(Repair::MisplacedKey),
        KeyStatus::Ignored(ignored) => ignored,
    };
    if fate == KeyFate::Dropped && is_misplaced() && !means_any(key, fields) {
        return Some(Repair::MisplacedKey);
    }
    let (name, fields) = (undecorated(key), fields.iter().copied());
    let missing = fields.clone().filter(|field| target.missing.contains(field));
    let hint = closest(name, missing).or_else(|| closest(name, fields));
    if fate == KeyFate::MayBeKept {
        return (has_room || is_misplaced()).then_some(Repair::UnlistedKey(hint));
    }
    Some(if has_room { Repair::LostKey(hint) } else { Repair::ExtraKey(hint) })
}

/// Whether the Markdown emphasis that starts at `key` goes on into its value, as in
/// `**title: Pay rent**`. A value is never changed, so it keeps the closing `**`.
pub fn leaves_emphasis_open(table: &LineTable, key: Span) -> bool {
    let lines_so_far = table.lines.partition_point(|line| line.body.start <= key.start);
    // A column does not start its line, and no value stands inside its emphasis.
    let Some(line) = table.lines[..lines_so_far].last().filter(|line| line.body.start == key.start)
    else {
        return false;
    };
    let value = line.field().map_or(line.body.from(key.end), |field| field.value);
    let before_value = table.text(key.until(value.start));
    let name_start = before_value.find(char::is_alphanumeric).unwrap_or(0);
    // In `* title`, the star is a bullet.
    let opener = before_value[..name_start].rsplit(' ').next().unwrap_or_default();
    let closer = before_value.rsplit(char::is_alphanumeric).next().unwrap_or_default();
    let is_open = |mark: char| opener.matches(mark).count() > closer.matches(mark).count();
    // `_id` is an ordinary name, so an underscore counts only if another one ends a word of the value.
    let mut after_underscores = table.text(value).split('_').skip(1);
    is_open('*')
        || is_open('_') && after_underscores.any(|after| !after.starts_with(char::is_alphanumeric))
}

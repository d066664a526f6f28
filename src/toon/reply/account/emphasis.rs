//! Doubts a key whose Markdown emphasis does not end with the key, as in `**title: Pay rent**`.
//!
//! The key `**title` is read as `title`, but a value is never changed, so it keeps the closing `**`.
//! This takes the repairs made to a reply, and replaces the certain repair of such a key with a doubtful one.

use super::Repair;
use crate::common::scan::Span;
use crate::toon::reply::lines::LineTable;

pub fn doubt_open_emphasis(table: &LineTable, repairs: &mut [(Repair, Span)]) {
    for (repair, key) in repairs {
        let drops_markdown =
            matches!(repair, Repair::RenamedKey(_) | Repair::DottedKey | Repair::WrapperKey);
        if drops_markdown && leaves_emphasis_open(table, *key) {
            *repair = Repair::OpenEmphasis;
        }
    }
}

fn leaves_emphasis_open(table: &LineTable, key: Span) -> bool {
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

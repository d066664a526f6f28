//! Decides whether a line that starts with `#` may be data, although the grammar reads it as a comment.
//!
//! For example, `#1,Kim` below a table's header is probably a row that lacks its quotes.

use super::{RootForm, Target};
use crate::toon::reply::lines::{Line, LineTable, Role};
use crate::toon::reply::names::words_of;
use crate::toon::reply::tokens::{has_cells, is_as_short_as_key};

/// Whether the comment in the line `at` may be data: a value without its quotes, a field that the
/// target type lacks, or the rest of the string above it.
pub fn comment_may_be_data(table: &LineTable, at: usize, target: &Target) -> bool {
    let (line, text) = (&table.lines[at], table.text(table.lines[at].content));
    let may_go_on = |above: &Line| {
        let has_value = above.field().is_some_and(|field| !field.value.is_empty());
        has_value && !above.is_item && line.margin() > above.margin()
    };
    may_be_unquoted_data(line.role, text)
        || names_missing_field(text, target)
        || target.root != RootForm::Map && table.lines[..at].last().is_some_and(may_go_on)
}

/// Whether a comment sets a missing field, as `# age: 30` does, or is a heading for one, as `## Cons` is.
pub fn names_missing_field(comment: &str, target: &Target) -> bool {
    let text = comment.trim_start_matches(['#', ' ']);
    target.misses_field_in(text)
        || is_as_short_as_key(text) && target.may_stand_for_missing_field(text)
}

/// Whether the comment that ends `text` may set a missing field, as `# age: 34` and `# age is 34` may.
pub fn comment_may_set_field(text: &str, target: &Target) -> bool {
    let comment = text.split_once(['#', '/']).map_or(text, |(_, comment)| comment);
    // A word such as `a` would pass for an abbreviation of too many names.
    let subject = words_of(comment).next().filter(|word| word.len() > 2);
    target.misses_field_in(text)
        || subject.is_some_and(|word| target.may_stand_for_missing_field(word))
}

/// Whether a line that is a comment to the grammar could be data that lacks its quotes, as `#1,Kim`,
/// `#fff: white` and `#summer` could. A real comment has a space after its `#`. Among rows,
/// `# ... 48 more` stands for data.
fn may_be_unquoted_data(role: Role, comment: &str) -> bool {
    let text = comment.trim_start_matches('#');
    let is_heading = comment.starts_with("##");
    !text.is_empty() && !text.starts_with(' ')
        || is_heading && text.contains(": ")
        || role != Role::Free
            && (has_cells(comment) || comment.contains("...") || comment.contains('…'))
}

//! Decides which lines belong to a header or a block string above them.
//!
//! A row can start with anything, even with `<think>` or a fence's backticks. So each line is given its
//! [`Role`] before any markup is recognised. [`next`] takes the lines one by one, and gives their roles.

use super::header::Header;
use super::{Kind, Line};

/// Whether a line belongs to a header or block string above it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The line belongs to no header or block string.
    Free,
    /// A row, or an item without a hyphen, that is indented below a header which expects more elements.
    Row,
    /// Like `Row`, but not indented below the header, so the line may also be prose or markup.
    UnindentedRow,
    /// A line of a block string, indented below `key: |`.
    InString,
}

/// A header or `key: |` that expects more lines below it.
#[derive(Clone, Copy)]
pub struct Opener {
    margin: usize,
    content: Content,
    /// How many elements are still expected, if the header has a count.
    remaining: Option<usize>,
    /// The role of the elements so far.
    role: Option<Role>,
}

/// What an [`Opener`] expects below it.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Table,
    List,
    String,
}

impl Opener {
    pub fn of_array(margin: usize, header: Header) -> Self {
        let content = if header.columns.is_some() { Content::Table } else { Content::List };
        Self { margin, content, remaining: header.count, role: None }
    }

    pub fn of_string(margin: usize) -> Self {
        Self { margin, content: Content::String, remaining: None, role: None }
    }

    /// Whether a line indented by `margin` is a table row or part of a block string. An invisible
    /// character at the start of such a line is data, and not indentation.
    pub fn takes_verbatim(self, margin: usize) -> bool {
        self.content != Content::List && margin > self.margin && self.remaining != Some(0)
    }

    /// Whether its next element may be a line that is not indented.
    pub fn may_take_unindented(self) -> bool {
        self.content != Content::String && self.remaining != Some(0) && self.role != Some(Role::Row)
    }

    /// Whether a header among the lines below takes over as the opener. A list can hold a header, but in
    /// a table or block string it is only text.
    pub fn may_be_replaced(self) -> bool {
        self.content == Content::List
    }
}

/// Gives the role of `line`, and clears `opener` if the line no longer belongs to it.
pub fn next(opener: &mut Option<Opener>, line: &Line) -> Role {
    let role = opener.as_mut().and_then(|opener| role_below(opener, line));
    if role.is_none() {
        *opener = None;
    }
    role.unwrap_or(Role::Free)
}

/// The role of `line` below `opener`, or `None` if the opener's content has ended. A row is counted
/// against the elements that are still expected.
fn role_below(opener: &mut Opener, line: &Line) -> Option<Role> {
    let is_deeper = line.margin() > opener.margin;
    if opener.content == Content::String {
        return (is_deeper || line.is_blank()).then_some(Role::InString);
    }

    if opener.remaining == Some(0) || line.is_item {
        return None;
    }
    if line.is_blank() {
        return (opener.role != Some(Role::UnindentedRow)).then_some(Role::Free);
    }
    let may_be_row = is_deeper || opener.role != Some(Role::Row);
    if matches!(line.kind, Kind::Comment) {
        return Some(if may_be_row { Role::Row } else { Role::Free });
    }
    if !may_be_row || !is_deeper && line.is_regular_entry() {
        return None;
    }
    let role = if is_deeper { Role::Row } else { Role::UnindentedRow };
    opener.remaining = opener.remaining.map(|remaining| remaining - 1);
    opener.role = Some(role);
    Some(role)
}

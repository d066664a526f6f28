//! Which lines belong to a header or a block string above them.
//!
//! A row can start with anything, even with `<think>` or a fence's backticks. So before any markup
//! is looked for, each line is given its [`Role`].

use super::header::Header;
use super::{Kind, Line};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// No line above claims it.
    Free,
    /// A row, or an item without a hyphen, that is indented below a header with room for it.
    Row,
    /// The same without indentation, so it may also be prose or markup.
    UnindentedRow,
    /// It is indented below `key: |`.
    InString,
}

/// A line that expects more lines below it.
#[derive(Clone, Copy)]
pub struct Opener {
    margin: usize,
    content: Content,
    /// How many elements are still due, if the header has a count.
    remaining: Option<usize>,
    /// The role of the elements so far.
    role: Option<Role>,
}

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

    /// Whether a line with so many spaces and tabs before it is text in which every character counts.
    pub fn takes_verbatim(self, margin: usize) -> bool {
        self.content != Content::List && margin > self.margin && self.remaining != Some(0)
    }

    /// Whether its next element may be a line that is not indented.
    pub fn may_take_unindented(self) -> bool {
        self.content != Content::String && self.remaining != Some(0) && self.role != Some(Role::Row)
    }

    /// Whether one of its lines can be a header itself.
    pub fn may_be_replaced(self) -> bool {
        self.content == Content::List
    }
}

/// The role of `line`. It clears `opener` once that has had its last line.
pub fn next(opener: &mut Option<Opener>, line: &Line) -> Role {
    let role = opener.as_mut().and_then(|opener| role_below(opener, line));
    if role.is_none() {
        *opener = None;
    }
    role.unwrap_or(Role::Free)
}

/// `None` if the line is past the opener's content.
fn role_below(opener: &mut Opener, line: &Line) -> Option<Role> {
    let is_deeper = line.margin() > opener.margin;
    if opener.content == Content::String {
        return (is_deeper || line.is_blank()).then_some(Role::InString);
    }
    let is_unindented = opener.role == Some(Role::UnindentedRow);
    let role = match line.kind {
        _ if opener.remaining == Some(0) || line.is_item => return None,
        Kind::Blank => return (!is_unindented).then_some(Role::Free),
        Kind::Comment if is_deeper || opener.role != Some(Role::Row) => return Some(Role::Row),
        Kind::Comment => return Some(Role::Free),
        _ if is_deeper => Role::Row,
        _ if opener.role == Some(Role::Row) || line.is_regular_entry() => return None,
        _ => Role::UnindentedRow,
    };
    opener.remaining = opener.remaining.map(|remaining| remaining - 1);
    opener.role = Some(role);
    Some(role)
}

//! The state that the TOON writer keeps for each open array and object: a [`Frame`] on a stack, and
//! [`Top`] for the innermost one. This state is not on the call stack, so that a replay can leave the writer
//! inside the same open objects.

use crate::common::shapes::StepId;

/// The state of the innermost container that every key and value needs. It is kept outside the stack of
/// frames, where it is quicker to reach.
#[derive(Clone, Copy)]
pub struct Top {
    pub form: Form,
    /// The spaces before each line of the content.
    pub margin: usize,
    /// How many elements, rows or keys have been started.
    pub count: usize,
}

/// The state of an open array or object, apart from what [`Top`] holds.
#[derive(Clone, Copy)]
pub struct Frame {
    pub place: Place,
    /// The spaces before each line of the content.
    pub margin: usize,
    /// For an object: whether it could be a table's row, since it has had no array and no empty object so
    /// far.
    pub may_be_row: bool,
    /// Whether the container is written as a list or as fields only because of a guess, and may yet
    /// become a table.
    pub may_be_table: bool,
    /// For an array: the length that was announced, which its header has until it is corrected.
    pub declared: usize,
    /// Where the header starts: right after the key or hyphen.
    pub header: usize,
    /// Where the content starts: right after the header's colon.
    pub body: usize,
    /// The key under which the guess about the form is remembered. For an array it is the array's own
    /// key, and for an object the object's first key.
    pub key: StepId,
    /// For an object: how many keys its first value has, if that value could be a row.
    pub first_width: u32,
    /// The `form` and `count` of [`Top`] for the container around this one, restored when this one
    /// closes. They are separate fields because copying a whole `Top` would stall the processor.
    pub parent_form: Form,
    pub parent_count: usize,
}

/// How a container is being written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// No container is open.
    Document,
    /// An array with no element yet, and so no header.
    Undecided,
    /// `[2]: a,b`
    Inline,
    /// `[2]:`, with `- ` items below.
    List,
    /// `key: value` lines.
    Object,
    /// `[2]{x,y}:`, with rows below. The two table forms must come last, for [`Form::is_table`].
    Table,
    /// An object as `[2:]{x,y}:`, with rows such as `from: 1,2` below.
    Keyed,
}

impl Form {
    #[inline]
    pub fn is_table(self) -> bool {
        self as u8 >= Self::Table as u8
    }
}

/// Where a container stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Root,
    /// After a key.
    Field,
    /// After a list's hyphen.
    Item,
}

impl Frame {
    #[inline]
    pub fn new(place: Place, margin: usize, header: usize) -> Self {
        Self {
            place,
            margin,
            may_be_row: true,
            may_be_table: false,
            declared: 0,
            header,
            body: header,
            key: StepId::NONE,
            first_width: 0,
            parent_form: Form::Document,
            parent_count: 0,
        }
    }
}

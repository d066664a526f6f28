//! What the TOON writer keeps for each array and object that is open.

use crate::common::shapes::StepId;

/// What every key and value needs to know of the innermost container.
#[derive(Clone, Copy)]
pub struct Top {
    pub form: Form,
    /// The spaces before each line of the content.
    pub margin: usize,
    pub count: usize,
}

/// The rest of what is known of an open array or object.
#[derive(Clone, Copy)]
pub struct Frame {
    pub place: Place,
    pub margin: usize,
    /// Of an object: whether it could be a row so far, since it has no array and no empty object in it.
    pub is_row: bool,
    /// Whether it is written as a list or as fields only because of a guess.
    pub may_be_table: bool,
    /// The length in the header as it stands.
    pub declared: usize,
    /// Where the header starts: right after the key or hyphen.
    pub header: usize,
    /// Where the content starts: right after the header's colon.
    pub body: usize,
    /// The key that the guess about its form goes by: an array's own, or an object's first.
    pub key: StepId,
    /// Of an object: how many keys its first value has, if that could be a row.
    pub first_width: u32,
    /// What [`Top`] had for the container around it. Copying that whole would stall the processor.
    pub parent_form: Form,
    pub parent_count: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// No container is open.
    Document,
    /// An array with no element yet, and so no header.
    Undecided,
    Inline,
    List,
    Object,
    Table,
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
    Field,
    Item,
}

impl Frame {
    #[inline]
    pub fn new(place: Place, margin: usize, header: usize) -> Self {
        Self {
            place,
            margin,
            is_row: true,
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

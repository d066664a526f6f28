//! The outline: a flat list of the values in a reply's data, in the order of the text.
//!
//! It holds only spans and tokens. A token gets its type later, when the target asks for it.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::common::scan::Span;
use crate::error::Error;
use crate::toon::Delimiter;

#[derive(Default)]
pub struct Outline<'de> {
    /// The root is the first, and each container is followed by all that it holds.
    pub nodes: Vec<Node<'de>>,
    /// The keys of fields and the names of columns, in the order of the text.
    pub keys: Vec<Key<'de>>,
    pub columns: Vec<Column>,
    /// That of the first header, which a writer would have used throughout.
    pub delimiter: Option<Delimiter>,
    /// Whether some field has no space after its colon. If none has, `- read:user` is a string.
    pub has_tight_field: bool,
}

pub struct Node<'de> {
    pub value: Value<'de>,
    /// A container's starts at its key or header.
    pub span: Span,
    pub name: Name,
    pub parent: usize,
    /// The number of the first node after all that it holds.
    pub end: usize,
    /// Whether lines that have not arrived yet may add to it.
    pub is_growing: bool,
}

/// How a value is found in its parent.
#[derive(Clone, Copy)]
pub enum Name {
    Root,
    /// By its number in [`Outline::keys`].
    Key(usize),
    Element(usize),
}

pub enum Value<'de> {
    /// A scalar as it is spelled, with any quotes.
    Token(Cow<'de, str>),
    /// A string that has been put together, and needs no more reading.
    Text(String),
    Array(ArrayForm),
    Object(ObjectForm),
    /// A row of a table. It holds a token for each column that is no group.
    Row {
        columns: Range<usize>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArrayForm {
    Plain,
    /// `owner{name,age}:`, which may also be meant as one object.
    WithoutBrackets,
    /// Lines of text below `key:`, which only a target that wants an array may take.
    TextBelowKey,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ObjectForm {
    Fields,
    /// `key:` with nothing after or below it.
    EmptyKey,
    /// An item of one field, as `- name: Kim`. For a target that wants a string, its text is one.
    OneLine,
    /// The same, spelled so that it may well be meant as a string, as `- Step 1: wash`.
    OneLooseLine,
    /// The same with no space after the colon, as `- read:user`.
    OneTightLine,
}

pub struct Key<'de> {
    /// With any quotes.
    pub span: Span,
    pub name: Cow<'de, str>,
}

/// An entry of a header's field list. A group is followed by its own columns.
pub struct Column {
    pub key: usize,
    /// The number of the first column after those of this group.
    pub end: usize,
    /// The position of its cell in a row. A group has none.
    pub cell: Option<usize>,
}

impl Outline<'_> {
    /// The nodes that `parent` holds itself, up to the node `limit`.
    pub fn children(&self, parent: usize, limit: usize) -> impl Iterator<Item = usize> + Clone {
        let end = self.nodes[parent].end.min(limit);
        let within = move |node: usize| (node < end).then_some(node);
        core::iter::successors(within(parent + 1), move |&node| within(self.nodes[node].end))
    }

    /// Gives `error` the path of the value at `offset`, if there is one.
    pub fn with_path_at(&self, error: Error, offset: usize) -> Error {
        let node = self.nodes.partition_point(|node| node.span.start <= offset).saturating_sub(1);
        let ancestors =
            core::iter::successors(Some(node), |&node| (node > 0).then(|| self.nodes[node].parent));
        let holder = ancestors.into_iter().find(|&node| offset <= self.nodes[node].span.end);
        self.with_path_of(error, holder.unwrap_or(0))
    }

    pub fn with_path_of(&self, mut error: Error, mut node: usize) -> Error {
        while let Some(Node { name, parent, .. }) = self.nodes.get(node) {
            error = match *name {
                Name::Root => break,
                Name::Key(key) => error.in_key(&self.keys[key].name),
                Name::Element(index) => error.in_element(index),
            };
            node = *parent;
        }
        error
    }
}

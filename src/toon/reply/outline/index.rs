//! The outline: a flat list of the values in a reply's data, in the order of the text.
//!
//! It holds only spans and tokens. A token gets its type later, when the target type asks for it.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::common::scan::Span;
use crate::error::Error;
use crate::toon::Delimiter;

#[derive(Default)]
pub struct Outline<'de> {
    /// The values. The root comes first, and each container is followed by all that it holds.
    pub nodes: Vec<Node<'de>>,
    /// The keys of fields and the names of columns, in the order of the text.
    pub keys: Vec<Key<'de>>,
    /// The columns of all tables, in the order of the text.
    pub columns: Vec<Column>,
    /// The delimiter of the first header, which a writer would have used throughout.
    pub delimiter: Option<Delimiter>,
    /// Whether some field has no space after its colon. If none has, `- read:user` is a string.
    pub has_tight_field: bool,
    /// Whether the data is written as JSON.
    pub is_json: bool,
    /// Whether the data ends in a list that has no count, or whose rows are not indented.
    pub ends_in_open_list: bool,
}

/// One value: a scalar or a container.
pub struct Node<'de> {
    pub value: Value<'de>,
    /// The value's text. A container's span starts at its key or header.
    pub span: Span,
    pub name: Name,
    /// The number of the node that holds this one. The root is its own parent.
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
    /// The value of a key, with the key's number in [`Outline::keys`].
    Key(usize),
    Element(usize),
}

pub enum Value<'de> {
    /// A scalar as it is spelled, with any quotes.
    Token(Cow<'de, str>),
    /// A string whose content is final, such as a block string. It needs no unquoting.
    Text(String),
    Array(ArrayForm),
    Object(ObjectForm),
    /// A row of a table, with its range in [`Outline::columns`]. It holds a token for each column that
    /// is not a group.
    Row {
        columns: Range<usize>,
    },
}

/// How an array was written, where that affects what the target type may read it as.
#[derive(Clone, Copy, PartialEq)]
pub enum ArrayForm {
    Plain,
    /// `owner{name,age}:`, which may also be meant as one object.
    WithoutBrackets,
    /// Lines of text below `key:`, which only a target type that wants an array may take.
    TextBelowKey,
}

/// How an object was written, where that affects what the target type may read it as.
#[derive(Clone, Copy, PartialEq)]
pub enum ObjectForm {
    Fields,
    /// `key:` with nothing after or below it.
    EmptyKey,
    /// An item with one field, such as `- name: Kim`. A target type that wants a string gets the item's text.
    OneLine,
    /// Like `OneLine`, but spelled so that it may well be meant as a string: `- Step 1: wash`.
    OneLooseLine,
    /// Like `OneLine`, but with no space after the colon: `- read:user`.
    OneTightLine,
}

pub struct Key<'de> {
    /// The key as it is spelled, with any quotes.
    pub span: Span,
    pub name: Cow<'de, str>,
}

/// An entry of a header's field list. A group, such as `home` in `{name,home{city,zip}}`, is followed by
/// its own columns.
pub struct Column {
    /// The number of the column's name in [`Outline::keys`].
    pub key: usize,
    /// The number of the first column after those of this group.
    pub end: usize,
    /// The position of its cell in a row. A group has none.
    pub cell: Option<usize>,
}

impl Outline<'_> {
    /// The direct children of `parent` whose numbers are below `limit`.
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

    /// Gives `error` the path of `node`.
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

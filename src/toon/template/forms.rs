//! Takes the shape of an array or object and chooses its TOON form (inline, table, keyed table or list), as
//! the writer would choose it for such values.
//!
//! Outlines and grammars both use these choices, so a grammar always admits the form that its prompt shows.
//!
//! An *outline* is the sketch of a document, with placeholders for values, that shows a language model what
//! to write.

use alloc::string::String;
use alloc::vec::Vec;

use super::cell::{Cell, is_scalar};
use super::style::{Slot, Style};
use super::table::Row;
use crate::schema::{Budget, Field, Form, Node, Note, Object, Shape};

/// What a value belongs to: the document itself, a field, or a list item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    Root,
    Field,
    /// A list item, which cannot be a table.
    Item,
}

impl Holder {
    pub fn slot(self) -> Slot<'static> {
        if self == Self::Root { Slot::Root } else { Slot::Plain }
    }
}

/// How an array is written. `Inline` has one cell, and `Table` one row, for each of the array's [`items`].
pub enum ArrayForm<'a> {
    Inline(Vec<Cell>),
    Table(Vec<Row<'a>>),
    List,
}

/// The nodes of an array's items: those of its tuple part `first`, and then the repeating `rest` if any
/// value fits that.
pub fn items<'a>(first: &'a [Node], rest: &'a Node) -> Vec<&'a Node> {
    first.iter().chain((!rest.is_never()).then_some(rest)).collect()
}

pub fn array_form<'a>(items: &[&'a Node], holder: Holder, style: Style) -> ArrayForm<'a> {
    let cells = items.iter().map(|item| Cell::whole(item, Slot::Inline, style)).collect();
    match cells {
        Some(cells) => ArrayForm::Inline(cells),
        None => {
            rows(items.iter().copied(), holder, style).map_or(ArrayForm::List, ArrayForm::Table)
        }
    }
}

/// A table row for each of `values`. `None` if there are no values, if one header does not fit them all, or
/// if the table would be a list item.
fn rows<'a>(
    values: impl Iterator<Item = &'a Node>,
    holder: Holder,
    style: Style,
) -> Option<Vec<Row<'a>>> {
    if holder == Holder::Item {
        return None;
    }
    let rows: Vec<_> = values.map(|value| Row::of(value, style)).collect::<Option<_>>()?;
    let header = &rows.first()?.fields;
    rows.iter().all(|row| row.fields == *header).then_some(rows)
}

/// The most work that choosing the form of an array or object can take, in the units of [`Budget`]. Each
/// of its values is tried as a cell and as a row, and a failed try leaves no text that would be counted.
pub fn cost_of_choosing(container: &Shape) -> usize {
    match container {
        Shape::Array(first, rest) => first.iter().chain([rest]).map(cost_of_trying).sum(),
        Shape::Object(object) => {
            let fields =
                object.fields.iter().map(|field| field.name.len() + cost_of_trying(&field.node));
            fields.chain(object.others.iter().map(cost_of_trying)).sum()
        }
        _ => 0,
    }
}

fn cost_of_trying(node: &Node) -> usize {
    let mut cost = cost_of_cell(node);
    if let [Form { shape: Shape::Object(object), .. }] = &node.forms[..] {
        for Field { name, is_required, node } in &object.fields {
            // Only a required object can become a field group.
            cost +=
                name.len() + if *is_required { cost_of_trying(node) } else { cost_of_cell(node) };
        }
    }
    cost
}

fn cost_of_cell(node: &Node) -> usize {
    let notes = |notes: &[Note]| notes.iter().map(Note::size).sum::<usize>();
    let form = |form: &Form| {
        if is_scalar(form) { form.size() } else { notes(&form.notes) + form.sources.len() }
    };
    Budget::PER_VALUE + notes(&node.notes) + node.forms.iter().map(form).sum::<usize>()
}

/// A field as it is written.
pub struct Entry<'a> {
    /// The field's name, in quotes if it needs them.
    pub key: String,
    pub node: &'a Node,
    pub is_required: bool,
}

/// The fields of `object`. `alternatives` is the number of containers in the union that the object belongs
/// to, itself included.
pub fn entries<'a>(object: &'a Object, alternatives: usize, style: Style) -> Vec<Entry<'a>> {
    let entry = |field: &'a Field| {
        // A union needs its tag, even where the tag has a default.
        let is_tag =
            alternatives > 1 && field.node.default.is_some() && field.node.constant().is_some();
        Entry {
            key: style.key(&field.name),
            node: &field.node,
            is_required: field.is_required || is_tag,
        }
    };
    object.possible_fields().map(entry).collect()
}

/// The rows of an object that is written as a keyed table: one for each of its `entries`, or one for
/// all keys of a map.
pub fn keyed_rows<'a>(
    object: &'a Object,
    entries: &[Entry<'a>],
    holder: Holder,
    style: Style,
) -> Option<Vec<Row<'a>>> {
    if !style.options.spec.has_v4_syntax() {
        return None;
    }
    match object.shown_others() {
        Some(others) if entries.is_empty() => rows([others].into_iter(), holder, style),
        None if entries.len() >= 2 && entries.iter().all(|entry| entry.is_required) => {
            rows(entries.iter().map(|entry| entry.node), holder, style)
        }
        _ => None,
    }
}

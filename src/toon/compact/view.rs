//! Presents a tree in its planned [`Form`] as a `Serialize`, so that TOON's one writer makes the text. That
//! writer finds by itself that the filled rows are a table.

use alloc::string::String;
use core::cell::RefCell;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::columns::Columns;
use super::plan::{Form, Planner, Table};
use super::{COMMON_TO_ALL, OTHER_FIELDS, ROWS, ROWS_LEFT_OUT, inline};
use crate::tree::Node;

/// What all views of one tree share.
pub struct Context<'a> {
    planner: Planner<'a>,
    /// Holds the inline value that is being written.
    buffer: RefCell<String>,
}

impl<'a> Context<'a> {
    pub fn new(planner: Planner<'a>) -> Self {
        Self { planner, buffer: RefCell::default() }
    }

    fn inline<S: Serializer>(
        &self,
        serializer: S,
        push: impl FnOnce(&mut String),
    ) -> Result<S::Ok, S::Error> {
        let mut buffer = self.buffer.borrow_mut();
        buffer.clear();
        push(&mut buffer);
        serializer.serialize_str(&buffer)
    }
}

/// A part of the output.
#[derive(Clone, Copy)]
pub struct View<'v, 'a>(pub &'v Context<'a>, pub Part<'v, 'a>);

#[derive(Clone, Copy)]
pub enum Part<'v, 'a> {
    /// A value in the given form.
    Value(&'a Node, &'v Form<'a>),
    /// The rows of a table.
    Rows(&'v Table<'a>),
    /// The cells of the row with this index, in a table or in one of its groups.
    Cells(&'v Columns<'a>, usize),
    /// The `other_fields` cell of the row with this index.
    RareFields(&'v Columns<'a>, usize),
    /// The common values of a table or group, whose rows are inside so many containers.
    Common(&'v Columns<'a>, usize),
}

impl Serialize for View<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(context, part) = *self;
        match part {
            Part::Value(node, Form::Same) => node.serialize(serializer),
            Part::Value(node, Form::Inline) => {
                context.inline(serializer, |out| inline::push_value(out, node))
            }
            Part::Value(node, Form::Children(forms)) => {
                let mut forms = forms.iter().peekable();
                let children = node.children().enumerate().map(|(index, child)| {
                    let own = forms.next_if(|(at, _)| *at == index);
                    View(context, Part::Value(child, own.map_or(&Form::Same, |(_, form)| form)))
                });
                with_children(serializer, node, children)
            }
            Part::Value(_, Form::Table(table)) => context.table(serializer, table),
            Part::Rows(Table { container, columns, .. }) => {
                let rows = 0..container.children().count();
                with_children(
                    serializer,
                    container,
                    rows.map(|row| View(context, Part::Cells(columns, row))),
                )
            }
            Part::Cells(columns, row) => context.cells(serializer, columns, row),
            Part::RareFields(columns, row) => match columns.rare_fields(row) {
                [] => serializer.serialize_unit(),
                fields => context.inline(serializer, |out| {
                    inline::push_entries(out, fields.iter().map(|field| field.1));
                }),
            },
            Part::Common(columns, depth) => context.common(serializer, columns, depth),
        }
    }
}

/// Writes `container` with other values in place of its own.
fn with_children<S: Serializer>(
    serializer: S,
    container: &Node,
    children: impl Iterator<Item = impl Serialize>,
) -> Result<S::Ok, S::Error> {
    match container.entries() {
        Some(entries) => {
            serializer.collect_map(entries.iter().map(|entry| &entry.key).zip(children))
        }
        None => serializer.collect_seq(children),
    }
}

impl<'a> Context<'a> {
    fn table<S: Serializer>(&self, serializer: S, table: &Table<'a>) -> Result<S::Ok, S::Error> {
        let rows = View(self, Part::Rows(table));
        if !table.is_under_rows {
            return rows.serialize(serializer);
        }
        let mut object = serializer.serialize_map(None)?;
        if table.columns.has_common() {
            let common = Part::Common(&table.columns, table.depth + 1);
            object.serialize_entry(COMMON_TO_ALL, &View(self, common))?;
        }
        object.serialize_entry(ROWS, &rows)?;
        if let Some(count) = table.left_out {
            object.serialize_entry(ROWS_LEFT_OUT, count)?;
        }
        object.end()
    }

    fn cells<S: Serializer>(
        &self,
        serializer: S,
        columns: &Columns<'a>,
        row: usize,
    ) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(Some(columns.list.len()))?;
        for column in columns.list.iter().filter(|column| column.has_cells()) {
            object.serialize_key(column.key)?;
            match (&column.group, column.cell(row)) {
                (Some(group), _) => object.serialize_value(&View(self, Part::Cells(group, row))),
                (None, Some(node)) => {
                    object.serialize_value(&View(self, Part::Value(node, &self.planner.cell(node))))
                }
                (None, None) => object.serialize_value(&()),
            }?;
        }
        if columns.has_rare_fields() {
            object.serialize_entry(OTHER_FIELDS, &View(self, Part::RareFields(columns, row)))?;
        }
        object.end()
    }

    fn common<S: Serializer>(
        &self,
        serializer: S,
        columns: &Columns<'a>,
        depth: usize,
    ) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(Some(columns.list.len()))?;
        for column in columns.list.iter().filter(|column| column.has_common()) {
            object.serialize_key(column.key)?;
            match &column.group {
                Some(group) => object.serialize_value(&View(self, Part::Common(group, depth + 1))),
                None => {
                    // A common value is an ordinary field again, and may be a table itself.
                    let form = self.planner.form(column.first(), depth + 1);
                    object.serialize_value(&View(self, Part::Value(column.first(), &form)))
                }
            }?;
        }
        object.end()
    }
}

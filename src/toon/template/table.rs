//! Objects that fit in a row (§9.3, §9.5).

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::cell::Cell;
use crate::schema::{Form, Node, Shape, texts};
use crate::toon::WriteOptions;
use crate::toon::syntax::quoting::Quoting;

/// Each column has a copy of its group's path, so a group with a longer one is not put in a row.
const MAX_PATH: usize = 256;

#[derive(Default)]
pub struct Row {
    /// The header's field list, with its braces.
    pub fields: String,
    pub cells: Vec<Cell>,
    /// The notes of the row, of its columns and of its field groups, each with the path to it.
    pub notes: Vec<(String, Vec<String>)>,
}

impl Row {
    pub fn of(node: &Node, options: &WriteOptions) -> Option<Self> {
        let mut row = Self::default();
        row.add_group(node, "", options).map(|()| row)
    }

    fn add_group(&mut self, node: &Node, path: &str, options: &WriteOptions) -> Option<()> {
        let [Form { shape: Shape::Object(object), notes }] = &node.forms[..] else { return None };
        object.shown_fields().next().filter(|_| object.shown_others().is_none())?;
        (path.len() <= MAX_PATH).then_some(())?;
        self.notes.push((path.into(), [texts(&node.notes), texts(notes)].concat()));
        for (index, field) in object.shown_fields().enumerate() {
            self.fields.push(if index == 0 { '{' } else { options.delimiter.byte().into() });
            let name = written_key(&field.name, options);
            self.fields.push_str(&name);
            let path = joined(path, &name);
            match Cell::whole(&field.node, options) {
                Some(mut cell) => {
                    // A row cannot leave a column out. It needs null or a default to put there, and no container.
                    let can_be_filled = field.is_required || cell.takes_null || field.has_default;
                    (can_be_filled && cell.text != "<any>").then_some(())?;
                    self.notes.push((path, core::mem::take(&mut cell.notes)));
                    self.cells.push(cell);
                }
                None if field.is_required && options.spec.has_v4_syntax() => {
                    self.add_group(&field.node, &path, options)?;
                }
                None => return None,
            }
        }
        self.fields.push('}');
        Some(())
    }
}

pub fn written_key(name: &str, options: &WriteOptions) -> String {
    let mut key = String::new();
    Quoting::new(options.spec, options.delimiter).push_key(&mut key, name);
    key
}

pub fn joined(path: &str, key: &str) -> String {
    if path.is_empty() || key.is_empty() { [path, key].concat() } else { format!("{path}.{key}") }
}

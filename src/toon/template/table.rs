//! Takes an object's node and gives its table [`Row`], if the object fits in one (§9.3, §9.5).
//!
//! A required object inside it becomes a field group, as `home` does in `{id,home{city,zip}}`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::cell::Cell;
use super::style::{Slot, Style};
use crate::schema::{Form, Node, Schema, Shape, texts};

/// The longest path of a field group, in bytes. Each column has a copy of its group's path, so a group with
/// a longer path is not put in a row.
const MAX_PATH: usize = 256;

#[derive(Default)]
pub struct Row<'a> {
    /// The header's field list, with its braces.
    pub fields: String,
    pub cells: Vec<Cell>,
    /// The node and the slot of each cell.
    pub columns: Vec<(&'a Node, Slot<'a>)>,
    /// The form of the row's own object, and of each field group in it.
    pub objects: Vec<&'a Form>,
    /// The notes of the row, of its columns and of its field groups, each with the path to it.
    pub notes: Vec<(String, Vec<String>)>,
    /// Whether an optional column can be filled only with a default that may break one of its rules.
    has_unchecked_default: bool,
}

impl<'a> Row<'a> {
    pub fn of(node: &'a Node, style: Style) -> Option<Self> {
        let mut row = Self::default();
        row.add_group(node, "", style).map(|()| row)
    }

    /// Whether the schema allows objects that no row can stand for: ones with more keys than the columns,
    /// or ones in which it matters that a key is left out.
    pub fn may_not_suffice(&self, schema: &Schema) -> bool {
        let counts_keys = |form| {
            schema.entry_counts(form).most.is_some() || schema.values(form, "not").next().is_some()
        };
        let may_differ =
            |form| schema.takes_other_keys(form) || schema.has_condition(form) || counts_keys(form);
        self.has_unchecked_default || self.objects.iter().copied().any(may_differ)
    }

    /// Adds the columns of the object `node`, which is the row itself or the field group at `path`. Returns
    /// `None` if the object does not fit in a row.
    fn add_group(&mut self, node: &'a Node, path: &str, style: Style) -> Option<()> {
        let [form @ Form { shape: Shape::Object(object), notes, .. }] = &node.forms[..] else {
            return None;
        };
        let has_fixed_keys =
            object.possible_fields().next().is_some() && object.shown_others().is_none();
        if !has_fixed_keys || path.len() > MAX_PATH || form.needs_unfolding() {
            return None;
        }
        self.objects.push(form);
        self.notes.push((path.into(), [texts(&node.notes), texts(notes)].concat()));
        for (index, field) in object.possible_fields().enumerate() {
            self.fields.push(if index == 0 { '{' } else { style.delimiter() });
            let name = style.key(&field.name);
            self.fields.push_str(&name);
            let path = joined(path, &name);
            let slot =
                if self.cells.is_empty() { Slot::FirstCell(&field.name) } else { Slot::Plain };
            match Cell::whole(&field.node, slot, style) {
                Some(mut cell) => {
                    // A row cannot leave a column out, so an optional field needs null or a default to put
                    // there. `<any>` does not fit either, since it may be a container.
                    let needs_default = !field.is_required && !cell.takes_null;
                    let can_be_filled = !needs_default || style.schema.has_usable_default(field);
                    self.has_unchecked_default |=
                        needs_default && style.schema.has_unchecked_rule(&field.node);
                    if !can_be_filled || cell.text == "<any>" {
                        return None;
                    }
                    self.notes.push((path, core::mem::take(&mut cell.notes)));
                    self.cells.push(cell);
                    self.columns.push((&field.node, slot));
                }
                None if field.is_required && style.options.spec.has_v4_syntax() => {
                    self.add_group(&field.node, &path, style)?;
                }
                None => return None,
            }
        }
        self.fields.push('}');
        Some(())
    }
}

/// `path.key`, or just one of the two if the other is empty.
pub fn joined(path: &str, key: &str) -> String {
    if path.is_empty() || key.is_empty() { [path, key].concat() } else { format!("{path}.{key}") }
}

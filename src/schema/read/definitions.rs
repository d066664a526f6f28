//! Follows references. Each `$ref` is replaced by its target, and only a recursive definition is referred to
//! by name.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::ptr;

use serde_json::Value;

use super::{Reader, malformed};
use crate::Result;
use crate::schema::{Node, Note, Recursion, Shape, notes};

/// The root or the target of a `$ref`, while it is being read.
pub struct Definition<'a> {
    schema: &'a Value,
    name: String,
    /// How many arrays and objects were open when reading it began.
    depth: usize,
    /// Whether the tree refers to this definition by its name, as it must if the definition is recursive.
    is_named: bool,
}

impl Definition<'_> {
    /// Makes the name unique, the first time that it is called.
    fn keep_by_name(&mut self, name_counts: &mut BTreeMap<String, usize>) {
        if core::mem::replace(&mut self.is_named, true) {
            return;
        }
        let count = name_counts.entry(self.name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            self.name = format!("{} ({count})", self.name);
        }
    }
}

impl<'a> Reader<'a> {
    /// Reads the target of the `$ref` in `schema`.
    pub(super) fn reference(&mut self, schema: &Value) -> Result<Node> {
        let reference = schema["$ref"].as_str().ok_or_else(|| malformed("`$ref`", "a string"))?;
        let (target, name) = self.references.resolve(schema, reference, &mut self.budget)?;
        self.definition(target, &name)
    }

    /// Reads the root or the target of a `$ref`. A recursive definition that is already open or already
    /// read gives only its name.
    pub(super) fn definition(&mut self, schema: &'a Value, name: &str) -> Result<Node> {
        let depth = self.depth.open();
        if let Some(open) = self.definitions.iter_mut().find(|open| ptr::eq(open.schema, schema)) {
            // With no container in between, a definition that refers to itself adds nothing.
            if open.depth == depth {
                return Ok(Node::default());
            }
            open.keep_by_name(&mut self.name_counts);
            self.budget.spend(open.name.len())?;
            return Ok(Shape::Recursive(open.name.clone()).into());
        }
        let address = ptr::from_ref(schema).addr();
        if let Some(name) = self.finished.get(&address) {
            self.budget.spend(name.len())?;
            return Ok(Shape::Recursive(name.clone()).into());
        }
        self.budget.spend(name.len())?;
        let mut open = Definition { schema, name: notes::one_line(name), depth, is_named: false };
        if self.recursion == Recursion::EveryDefinitionByName {
            open.keep_by_name(&mut self.name_counts);
        }
        self.definitions.push(open);
        let mut node = self.node(schema)?;
        let Some(Definition { name, is_named: true, .. }) = self.definitions.pop() else {
            return Ok(node);
        };
        node.notes.insert(0, Note::Remark(format!("this form is {name}")));
        let shown = if self.recursion == Recursion::FirstInFull {
            node.copy(&mut self.budget)?
        } else {
            Shape::Recursive(name.clone()).into()
        };
        self.finished.insert(address, name.clone());
        self.recursive.insert(name, node);
        Ok(shown)
    }
}

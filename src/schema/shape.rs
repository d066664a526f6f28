//! The tree that a schema is read into.
//!
//! A [`Node`] is a union of [`Form`]s, and each form has a [`Shape`]. `{"type": ["string", "null"]}` is one
//! node with two forms.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use serde_json::Value;

use super::Budget;
use crate::Result;

/// What one value may be. The value must fit at least one of the forms, so no value fits a node without
/// forms.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Node {
    pub notes: Vec<Note>,
    pub forms: Vec<Form>,
    /// The first `default` among the schemas that the value must fit.
    pub default: Option<SourceId>,
}

/// One alternative of a [`Node`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Form {
    pub notes: Vec<Note>,
    pub shape: Shape,
    /// All shapes that the value must fit, in the schema's order, if they could not be merged because one
    /// is a recursive definition. `shape` is then one of them. Otherwise this is empty.
    /// [`Schema::unfold`](super::Schema::unfold) merges them.
    pub unmerged: Vec<Shape>,
    /// The parts of the schema that the value must fit, outermost first. Bounds, lengths and all else
    /// that a shape does not hold are looked up there.
    pub sources: Vec<SourceId>,
}

/// The number of a [`Source`](super::Source) in its schema.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub(super) usize);

/// What a schema says besides its shape.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Note {
    /// The schema's `description` as it is written there. For a Rust type, that is a doc comment.
    Description(String),
    /// Anything else in words, such as `1 to 5` or `default 80`.
    Remark(String),
}

impl Note {
    /// The cost of copying this note, in the units of [`Budget`].
    pub fn size(&self) -> usize {
        let (Self::Description(text) | Self::Remark(text)) = self;
        Budget::PER_VALUE + text.len()
    }
}

/// The kind of a value, without its bounds and lengths.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Any,
    Scalar(Type),
    /// Exactly this scalar, which may be null.
    Literal(Value),
    /// The nodes of the leading items, as in a tuple, and the node of every item after them. That last node
    /// has no forms if no more items may follow.
    Array(Vec<Node>, Node),
    Object(Object),
    /// A reference to the recursive definition with this name.
    Recursive(String),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    String,
    Integer,
    Number,
    Boolean,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Object {
    pub fields: Vec<Field>,
    /// The value of any key that is not a field. `None` if the schema says nothing about such keys, and a
    /// node without forms if there may be none.
    pub others: Option<Node>,
    /// What the keys themselves must fit, from `propertyNames`.
    pub keys: Option<Node>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: String,
    pub is_required: bool,
    pub node: Node,
}

impl Field {
    pub fn required(name: &str, node: Node) -> Self {
        Self { name: name.into(), is_required: true, node }
    }
}

impl From<Shape> for Form {
    fn from(shape: Shape) -> Self {
        Self { notes: Vec::new(), shape, unmerged: Vec::new(), sources: Vec::new() }
    }
}

impl From<Form> for Node {
    fn from(form: Form) -> Self {
        Self { forms: vec![form], ..Self::default() }
    }
}

impl From<Shape> for Node {
    fn from(shape: Shape) -> Self {
        Form::from(shape).into()
    }
}

impl Node {
    /// Whether no value fits.
    pub fn is_never(&self) -> bool {
        self.forms.is_empty()
    }

    /// The only value that fits, if there is just one and it is a scalar.
    pub fn constant(&self) -> Option<&Value> {
        if let [Form { shape: Shape::Literal(value), .. }] = &self.forms[..] {
            Some(value)
        } else {
            None
        }
    }

    /// Adds the forms of one branch of a union. If the branch has one form, or one form and null, its notes
    /// go to that form. Otherwise they go to this node.
    pub fn add_branch(&mut self, Self { notes, mut forms, .. }: Self) {
        match &mut forms[..] {
            [only] | [only, Form { shape: Shape::Literal(Value::Null), .. }] => {
                drop(only.notes.splice(..0, notes))
            }
            _ => self.notes.extend(notes),
        }
        self.forms.append(&mut forms);
    }

    /// A clone that is charged to `budget`.
    pub(super) fn copy(&self, budget: &mut Budget) -> Result<Self> {
        budget.spend(1 + self.size())?;
        Ok(self.clone())
    }

    /// The cost of copying this node, in the units of [`Budget`].
    fn size(&self) -> usize {
        let forms = self.forms.iter().map(|form| Budget::PER_VALUE + form.size());
        self.notes.iter().map(Note::size).chain(forms).sum()
    }
}

impl Form {
    /// Each shape that the value must fit.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        if self.unmerged.is_empty() { core::slice::from_ref(&self.shape) } else { &self.unmerged }
            .iter()
    }

    /// Whether one of the form's shapes is only the name of a recursive definition.
    pub fn needs_unfolding(&self) -> bool {
        matches!(self.shape, Shape::Recursive(_)) || !self.unmerged.is_empty()
    }

    /// The cost of copying what this form holds, in the units of [`Budget`].
    pub fn size(&self) -> usize {
        let notes = self.notes.iter().map(Note::size);
        let unmerged = self.unmerged.iter().map(|shape| Budget::PER_VALUE + shape.size());
        self.shape.size() + notes.chain(unmerged).sum::<usize>() + self.sources.len() / 2
    }
}

impl Shape {
    /// The shape of an array, which ends before the first item that no value fits.
    pub(super) fn array(mut first: Vec<Node>, rest: Node) -> Self {
        let Some(end) = first.iter().position(Node::is_never) else {
            return Self::Array(first, rest);
        };
        first.truncate(end);
        Self::Array(first, Node::default())
    }

    pub fn is_container(&self) -> bool {
        matches!(self, Self::Array(..) | Self::Object(_))
    }

    pub(super) fn size(&self) -> usize {
        1 + match self {
            Self::Array(first, rest) => first.iter().chain([rest]).map(Node::size).sum(),
            Self::Object(Object { fields, others, keys }) => {
                let fields = fields
                    .iter()
                    .map(|field| field.name.len() + field.node.size().max(Budget::PER_VALUE));
                fields.chain(others.iter().chain(keys).map(Node::size)).sum()
            }
            Self::Literal(Value::String(text)) | Self::Recursive(text) => text.len(),
            _ => 0,
        }
    }
}

/// Whether two scalars are equal in JSON Schema, where `1` equals `1.0`.
pub fn is_same_scalar(a: &Value, b: &Value) -> bool {
    a == b || (a.is_f64() || b.is_f64()) && a.as_f64() == b.as_f64()
}

impl Type {
    /// Whether `value` is of this type. `1.0` counts as an integer.
    pub(super) fn has(self, value: &Value) -> bool {
        match self {
            Self::String => value.is_string(),
            Self::Integer => value.as_f64().is_some_and(|number| number.fract() == 0.0),
            Self::Number => value.is_number(),
            Self::Boolean => value.is_boolean(),
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
        }
    }
}

impl Object {
    /// The fields that an object can have. This leaves out those that no value fits, such as `"a": false`.
    pub fn possible_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.node.is_never())
    }

    /// Whether the object may have keys besides its fields. An object that lists fields may not, unless its
    /// schema describes other keys.
    pub fn takes_other_keys(&self) -> bool {
        self.others.as_ref().map_or(self.fields.is_empty(), |others| !others.is_never())
    }

    /// The value of other keys, if the outline in a prompt (a sketch of the expected document) should show
    /// them. It does not if they are forbidden, or if the object has fields and other keys may hold
    /// anything.
    pub fn shown_others(&self) -> Option<&Node> {
        let says_nothing = |node: &Node| matches!(node.forms[..], [Form { shape: Shape::Any, .. }]);
        self.others
            .as_ref()
            .filter(|node| !node.is_never() && (self.fields.is_empty() || !says_nothing(node)))
    }
}

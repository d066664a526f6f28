//! The tree that a schema is read into, and the intersection of two such trees.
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
    pub fn size(&self) -> usize {
        let (Self::Description(text) | Self::Remark(text)) = self;
        text.len()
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
    pub default: Option<SourceId>,
    pub node: Node,
}

impl Field {
    pub fn required(name: &str, node: Node) -> Self {
        Self { name: name.into(), is_required: true, default: None, node }
    }
}

impl From<Shape> for Form {
    fn from(shape: Shape) -> Self {
        Self { notes: Vec::new(), shape, unmerged: Vec::new(), sources: Vec::new() }
    }
}

impl From<Shape> for Node {
    fn from(shape: Shape) -> Self {
        Self { notes: Vec::new(), forms: vec![shape.into()] }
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
    pub fn add_branch(&mut self, Self { notes, mut forms }: Self) {
        match &mut forms[..] {
            [only] | [only, Form { shape: Shape::Literal(Value::Null), .. }] => {
                drop(only.notes.splice(..0, notes))
            }
            _ => self.notes.extend(notes),
        }
        self.forms.append(&mut forms);
    }

    /// The intersection: a node for the values that fit both nodes.
    pub fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        budget.spend(
            self.notes.iter().chain(&other.notes).map(|note| note.size() + Budget::PER_VALUE).sum(),
        )?;
        let mut forms = Vec::new();
        for (a, b) in self.forms.iter().flat_map(|a| other.forms.iter().map(move |b| (a, b))) {
            budget.spend(a.size() + b.size())?;
            forms.extend(a.intersect(b, budget)?);
        }
        Ok(Self { notes: [&self.notes[..], &other.notes].concat(), forms })
    }

    /// The cost of copying this node, in the units of [`Budget`].
    pub(super) fn size(&self) -> usize {
        self.notes.iter().map(Note::size).chain(self.forms.iter().map(Form::size)).sum()
    }
}

impl Form {
    /// The intersection of two forms, or `None` if no value fits both.
    fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Option<Self>> {
        let mut notes = [&self.notes[..], &other.notes].concat();
        let mut unmerged = Vec::new();
        let shape = match (&self.shape, &other.shape) {
            (Shape::Any, shape) | (shape, Shape::Any) => Some(shape.clone()),
            (again @ Shape::Recursive(name), shape) | (shape, again @ Shape::Recursive(name)) => {
                let has_fields =
                    matches!(shape, Shape::Object(object) if !object.fields.is_empty());
                if has_fields {
                    let order = if self.shape == *again { ", before these" } else { "" };
                    notes
                        .push(Note::Remark(alloc::format!("with the fields of {name} too{order}")));
                }
                Some(if has_fields { shape } else { again }.clone())
            }
            (a, b) => a.intersect(b, budget)?,
        };
        if self.needs_unfolding() || other.needs_unfolding() {
            unmerged.extend(
                self.shapes().chain(other.shapes()).filter(|&shape| *shape != Shape::Any).cloned(),
            );
            unmerged.dedup();
        }
        let sources = [&self.sources[..], &other.sources].concat();
        Ok(shape.map(|shape| Self { notes, shape, unmerged, sources }))
    }

    /// Each shape that the value must fit.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.unmerged.iter().chain(Some(&self.shape).filter(|_| self.unmerged.is_empty()))
    }

    /// Whether one of the form's shapes is only the name of a recursive definition.
    pub fn needs_unfolding(&self) -> bool {
        matches!(self.shape, Shape::Recursive(_)) || !self.unmerged.is_empty()
    }

    pub fn size(&self) -> usize {
        let notes = self.notes.iter().map(|note| note.size() + Budget::PER_VALUE);
        let shapes = self.shapes().map(Shape::size);
        notes.chain(shapes).sum::<usize>() + self.sources.len() / Budget::PER_VALUE
    }
}

impl Shape {
    pub fn is_container(&self) -> bool {
        matches!(self, Self::Array(..) | Self::Object(_))
    }

    fn size(&self) -> usize {
        1 + match self {
            Self::Array(first, rest) => first.iter().chain([rest]).map(Node::size).sum(),
            Self::Object(Object { fields, others, keys }) => {
                let fields = fields.iter().map(|field| field.name.len() + field.node.size());
                fields.chain(others.iter().chain(keys).map(Node::size)).sum()
            }
            Self::Literal(Value::String(text)) | Self::Recursive(text) => text.len(),
            _ => 0,
        }
    }

    /// The intersection of two shapes, or `None` if no value fits both. Neither may be `Any` or
    /// [`Shape::Recursive`].
    fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Option<Self>> {
        use Shape::*;
        Ok(Some(match (self, other) {
            (Scalar(a), Scalar(b)) if a == b => Scalar(*a),
            (Scalar(Type::Integer | Type::Number), Scalar(Type::Integer | Type::Number)) => {
                Scalar(Type::Integer)
            }
            (Literal(a), Literal(b)) if is_same_scalar(a, b) => Literal(a.clone()),
            (Scalar(kind), Literal(value)) | (Literal(value), Scalar(kind)) if kind.has(value) => {
                Literal(value.clone())
            }
            (Array(a, a_rest), Array(b, b_rest)) => {
                let mut item =
                    |at| a.get(at).unwrap_or(a_rest).intersect(b.get(at).unwrap_or(b_rest), budget);
                let first = (0..a.len().max(b.len())).map(&mut item).collect::<Result<_>>()?;
                // An index beyond both tuples intersects `a_rest` with `b_rest`.
                Array(first, item(usize::MAX)?)
            }
            (Object(a), Object(b)) => {
                return a.intersect(b, budget).map(|object| object.map(Object));
            }
            _ => return Ok(None),
        }))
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
    /// An object with the fields of both, or `None` if no value fits one of its required fields.
    ///
    /// Schema generators put `"additionalProperties": false` on each part of an `allOf`. Read strictly,
    /// that would forbid the fields of the other part, so it is not applied to them.
    fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Option<Self>> {
        let mut fields = self.fields.clone();
        for field in &other.fields {
            budget.spend(self.fields.len() / Budget::PER_VALUE)?;
            match fields[..self.fields.len()].iter_mut().find(|known| known.name == field.name) {
                Some(known) => {
                    known.is_required |= field.is_required;
                    known.node = known.node.intersect(&field.node, budget)?;
                }
                None => fields.push(field.clone()),
            }
        }
        let others = match (&self.others, &other.others) {
            (Some(a), Some(b)) if !a.is_never() && !b.is_never() => Some(a.intersect(b, budget)?),
            (Some(a), b) if !a.is_never() || b.is_none() => Some(a.clone()),
            (_, b) => b.clone(),
        };
        let keys = match (&self.keys, &other.keys) {
            (Some(a), Some(b)) => Some(a.intersect(b, budget)?),
            (a, b) => a.as_ref().or(b.as_ref()).cloned(),
        };
        let is_possible = !fields.iter().any(|field| field.is_required && field.node.is_never());
        Ok(is_possible.then_some(Self { fields, others, keys }))
    }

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

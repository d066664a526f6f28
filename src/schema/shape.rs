//! What a schema allows, as a tree of values and their forms.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use serde_json::Value;

use crate::error::{Result, error};

/// A value: any one of its forms. With no form, nothing fits.
#[derive(Clone, Default)]
pub struct Node {
    pub notes: Vec<Note>,
    pub forms: Vec<Form>,
}

#[derive(Clone)]
pub struct Form {
    pub notes: Vec<Note>,
    pub shape: Shape,
}

/// What a schema says besides its shape.
#[derive(Clone)]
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

#[derive(Clone)]
pub enum Shape {
    Any,
    Scalar(Type),
    /// One scalar, which may be null.
    Literal(Value),
    /// The items at the first places, and that of all others.
    Array(Vec<Node>, Node),
    Object(Object),
    /// A value like one around it, which has this name.
    Again(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    String,
    Integer,
    Number,
    Boolean,
}

#[derive(Clone, Default)]
pub struct Object {
    pub fields: Vec<Field>,
    /// The value of any other key, if the schema speaks of those.
    pub others: Option<Node>,
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub is_required: bool,
    pub has_default: bool,
    pub node: Node,
}

impl Field {
    pub fn required(name: &str, node: Node) -> Self {
        Self { name: name.into(), is_required: true, has_default: false, node }
    }
}

/// The work that is left, in about bytes of outline. References and unions can multiply it.
pub struct Budget(usize);

impl Budget {
    pub const PER_VALUE: usize = 16;

    pub fn new() -> Self {
        Self(1 << 21)
    }

    pub fn spend(&mut self, cost: usize) -> Result<()> {
        self.0 = self.0.checked_sub(cost).ok_or_else(|| {
            error!(SizeLimit, "the schema unfolds into a template too long for any prompt")
                .with_hint("make a template for a part of it")
        })?;
        Ok(())
    }
}

impl From<Shape> for Node {
    fn from(shape: Shape) -> Self {
        Self { notes: Vec::new(), forms: vec![Form { notes: Vec::new(), shape }] }
    }
}

impl Node {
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

    /// Adds the forms of one branch of a union. Its notes stay with them.
    pub fn add_branch(&mut self, Self { notes, mut forms }: Self) {
        match &mut forms[..] {
            [only] | [only, Form { shape: Shape::Literal(Value::Null), .. }] => {
                drop(only.notes.splice(..0, notes))
            }
            _ => self.notes.extend(notes),
        }
        self.forms.append(&mut forms);
    }

    /// What both allow.
    pub fn meet(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        budget.spend(
            self.notes.iter().chain(&other.notes).map(|note| note.size() + Budget::PER_VALUE).sum(),
        )?;
        let mut forms = Vec::new();
        for (a, b) in self.forms.iter().flat_map(|a| other.forms.iter().map(move |b| (a, b))) {
            budget.spend(a.size() + b.size())?;
            let mut notes = [&a.notes[..], &b.notes].concat();
            if let Some(shape) = a.shape.meet(&b.shape, &mut notes, budget)? {
                forms.push(Form { notes, shape });
            }
        }
        Ok(Self { notes: [&self.notes[..], &other.notes].concat(), forms })
    }

    pub(super) fn size(&self) -> usize {
        self.notes.iter().map(Note::size).chain(self.forms.iter().map(Form::size)).sum()
    }
}

impl Form {
    fn size(&self) -> usize {
        let content = match &self.shape {
            Shape::Array(first, rest) => first.iter().chain([rest]).map(Node::size).sum(),
            Shape::Object(Object { fields, others }) => {
                let fields = fields.iter().map(|field| field.name.len() + field.node.size());
                fields.chain(others.iter().map(Node::size)).sum()
            }
            Shape::Literal(Value::String(text)) | Shape::Again(text) => text.len(),
            _ => 0,
        };
        1 + content + self.notes.iter().map(|note| note.size() + Budget::PER_VALUE).sum::<usize>()
    }
}

impl Shape {
    fn meet(
        &self,
        other: &Self,
        notes: &mut Vec<Note>,
        budget: &mut Budget,
    ) -> Result<Option<Self>> {
        use Shape::*;
        Ok(Some(match (self, other) {
            (Any, shape) | (shape, Any) => shape.clone(),
            (Scalar(a), Scalar(b)) if a == b => Scalar(*a),
            (Scalar(Type::Integer | Type::Number), Scalar(Type::Integer | Type::Number)) => {
                Scalar(Type::Integer)
            }
            (Literal(a), Literal(b)) if a == b => Literal(a.clone()),
            (Scalar(kind), Literal(value)) | (Literal(value), Scalar(kind)) if kind.has(value) => {
                Literal(value.clone())
            }
            (Array(a, a_rest), Array(b, b_rest)) => {
                let mut item =
                    |at| a.get(at).unwrap_or(a_rest).meet(b.get(at).unwrap_or(b_rest), budget);
                let first = (0..a.len().max(b.len())).map(&mut item).collect::<Result<_>>()?;
                Array(first, item(usize::MAX)?)
            }
            (Object(a), Object(b)) => return a.meet(b, budget).map(|object| object.map(Object)),
            (Again(name), Object(object)) | (Object(object), Again(name))
                if !object.fields.is_empty() =>
            {
                notes.push(Note::Remark(alloc::format!("with the fields of {name} too")));
                Object(object.clone())
            }
            (again @ Again(_), _) | (_, again @ Again(_)) => again.clone(),
            _ => return Ok(None),
        }))
    }
}

impl Type {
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
    /// The fields of both. Exporters close each part of an intersection, so that is not held against
    /// the other part.
    fn meet(&self, other: &Self, budget: &mut Budget) -> Result<Option<Self>> {
        let mut fields = self.fields.clone();
        for field in &other.fields {
            budget.spend(self.fields.len() / Budget::PER_VALUE)?;
            match fields[..self.fields.len()].iter_mut().find(|known| known.name == field.name) {
                Some(known) => {
                    known.is_required |= field.is_required;
                    known.node = known.node.meet(&field.node, budget)?;
                }
                None => fields.push(field.clone()),
            }
        }
        let others = match (&self.others, &other.others) {
            (Some(a), Some(b)) if !a.is_never() && !b.is_never() => Some(a.meet(b, budget)?),
            (Some(a), b) if !a.is_never() || b.is_none() => Some(a.clone()),
            (_, b) => b.clone(),
        };
        let is_possible = !fields.iter().any(|field| field.is_required && field.node.is_never());
        Ok(is_possible.then_some(Self { fields, others }))
    }

    /// The fields that a value can have.
    pub fn shown_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.node.is_never())
    }

    /// The value of other keys, unless the object has no use for any.
    pub fn shown_others(&self) -> Option<&Node> {
        let says_nothing = |node: &Node| matches!(node.forms[..], [Form { shape: Shape::Any, .. }]);
        self.others
            .as_ref()
            .filter(|node| !node.is_never() && (self.fields.is_empty() || !says_nothing(node)))
    }
}

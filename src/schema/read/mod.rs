//! Takes a JSON Schema and gives a [`Schema`], which is a tree of [`Node`]s.
//!
//! This file reads the keywords that any schema can have. [`containers`] reads those of arrays and objects,
//! and [`definitions`] follows references.

mod containers;
mod definitions;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

use self::containers::implies_object;
use self::definitions::Definition;
use super::references::References;
use super::{
    Budget, Field, Form, Keywords, Node, Note, Object, Recursion, Schema, Shape, Source, SourceId,
    Type, any_overlap, notes,
};
use crate::common::limits::Depth;
use crate::error::{Error, Result, error};

/// References whose target depends on how the schema was reached.
const DYNAMIC: [&str; 2] = ["$dynamicRef", "$recursiveRef"];

/// The most schemas that may be nested in one another. This bounds the call stack.
const MAX_NESTING: usize = 200;

struct Reader<'a> {
    root: &'a Value,
    references: References<'a>,
    /// The root, and the targets of the references that are being unfolded.
    definitions: Vec<Definition<'a>>,
    /// The name of each recursive definition that has been read to its end, by the address of its JSON.
    finished: BTreeMap<usize, String>,
    /// The nodes of those definitions, by name.
    recursive: BTreeMap<String, Node>,
    /// How many recursive definitions have each name. The second `Tree` is called `Tree (2)`.
    name_counts: BTreeMap<String, usize>,
    recursion: Recursion,
    /// Whether a part that cannot be read stands for any value, in place of an error.
    is_lenient: bool,
    sources: Vec<(Source<'a>, SourceId)>,
    guessed_types: BTreeSet<SourceId>,
    /// How many schemas are open. See [`MAX_NESTING`].
    nesting: usize,
    /// How many arrays and objects are open.
    depth: Depth,
    budget: Budget,
}

/// Reads `root`, whose values may nest at most `max_depth` arrays and objects. Fails if the schema is
/// malformed, unsupported, too deep or too large, or if no value fits it.
pub fn read(root: &Value, max_depth: usize, recursion: Recursion) -> Result<Schema<'_>> {
    Reader::new(root, max_depth, recursion, Budget::new())?.into_schema()
}

/// Reads `root` for a caller that has a validator too. A part that the tree cannot hold, such as a
/// `$dynamicRef`, stands for any value.
#[cfg(feature = "jsonschema")]
pub fn read_leniently(root: &Value, budget: Budget) -> Result<Schema<'_>> {
    let reader = Reader::new(root, MAX_NESTING, Recursion::EveryDefinitionByName, budget)?;
    Reader { is_lenient: true, ..reader }.into_schema()
}

impl<'a> Reader<'a> {
    fn new(
        root: &'a Value,
        max_depth: usize,
        recursion: Recursion,
        mut budget: Budget,
    ) -> Result<Self> {
        Ok(Self {
            root,
            references: References::new(root, &mut budget)?,
            definitions: Vec::new(),
            finished: BTreeMap::new(),
            recursive: BTreeMap::new(),
            name_counts: BTreeMap::new(),
            recursion,
            is_lenient: false,
            sources: Vec::new(),
            guessed_types: BTreeSet::new(),
            nesting: 0,
            depth: Depth::new(max_depth),
            budget,
        })
    }

    fn into_schema(mut self) -> Result<Schema<'a>> {
        let name = self.root.get("title").and_then(Value::as_str).unwrap_or("Root");
        let root = self.definition(self.root, name)?;
        if root.is_never() {
            return Err(nothing_fits());
        }
        Ok(Schema {
            document: self.root,
            root,
            definitions: self.recursive,
            sources: self.sources,
            guessed_types: self.guessed_types,
        })
    }

    fn node(&mut self, schema: &'a Value) -> Result<Node> {
        self.named_node(schema, None)
    }

    /// Reads one schema. `name` is the name of the field that it describes, if any.
    fn named_node(&mut self, schema: &'a Value, name: Option<&str>) -> Result<Node> {
        let (nesting, depth) = (self.nesting, self.depth);
        let node = self.try_node(schema, name);
        if node.is_err() && self.is_lenient {
            (self.nesting, self.depth) = (nesting, depth);
            return Ok(Shape::Any.into());
        }
        node
    }

    fn try_node(&mut self, schema: &'a Value, name: Option<&str>) -> Result<Node> {
        self.budget.spend(Budget::PER_VALUE)?;
        match schema {
            Value::Bool(true) => Ok(Shape::Any.into()),
            Value::Bool(false) => Ok(Node::default()),
            Value::Object(keywords) if self.references.is_only_reference(schema) => {
                // Generators put a field's description and default here all the same. They restrict nothing.
                let mut node = Node::from(Shape::Any);
                node.notes = notes::of_annotations(keywords, name, &mut self.budget)?;
                node.default = self.default(keywords);
                let target = self.nested(|reader| reader.reference(schema));
                node.intersect(target.map_err(|error| error.in_key("$ref"))?, &mut self.budget)
            }
            Value::Object(keywords) => {
                let source = self.add_source(Source::Schema(schema));
                let node = self.nested(|reader| reader.keywords(schema, keywords, source, name));
                self.sources[source.0].1 = SourceId(self.sources.len() - 1);
                node
            }
            _ => Err(malformed("a schema", "an object, `true` or `false`")),
        }
    }

    fn add_source(&mut self, source: Source<'a>) -> SourceId {
        let id = SourceId(self.sources.len());
        self.sources.push((source, id));
        id
    }

    fn default(&mut self, keywords: &'a Keywords) -> Option<SourceId> {
        keywords.get("default").map(|json| self.add_source(Source::Constant(json)))
    }

    /// Runs `read` one level of schemas deeper, within [`MAX_NESTING`].
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(error!(DepthLimit, "schemas are nested more than {MAX_NESTING} deep"));
        }
        self.nesting += 1;
        read(self).inspect(|_| self.nesting -= 1)
    }

    /// Reads a schema that is a JSON object: the intersection of its `type` with its `$ref`, `const`,
    /// `enum`, `allOf`, `anyOf` and `oneOf`.
    fn keywords(
        &mut self,
        schema: &'a Value,
        keywords: &'a Keywords,
        source: SourceId,
        name: Option<&str>,
    ) -> Result<Node> {
        if keywords
            .get("not")
            .is_some_and(|not| not == true || not.as_object().is_some_and(Map::is_empty))
        {
            return Ok(Node::default());
        }
        if let Some(keyword) = DYNAMIC.iter().find(|&&keyword| keywords.contains_key(keyword)) {
            return Err(error!(Unsupported, "templates and grammars cannot show `{keyword}`")
                .with_hint("write a `$ref` to the definition in its place"));
        }
        let mut node = self.types(keywords)?;
        if !keywords.contains_key("type") && node.forms.iter().any(|form| form.shape.is_container())
        {
            self.guessed_types.insert(source);
        }
        for form in &mut node.forms {
            form.sources.push(source);
        }
        node.notes = notes::of(keywords, name, &mut self.budget)?;
        node.default = self.default(keywords);
        for (keyword, value) in keywords {
            for part in self.parts(schema, keyword, value).map_err(|error| error.in_key(keyword))? {
                node = node.intersect(part, &mut self.budget)?;
            }
        }
        if keywords.contains_key("oneOf")
            && any_overlap(&node.forms.iter().collect::<Vec<_>>(), &mut self.budget)?
        {
            node.notes.push(Note::Remark("it must fit only one of its forms (`oneOf`)".into()));
        }
        if keywords.get("nullable").is_some_and(|nullable| nullable == true) {
            node.add_branch(Shape::Literal(Value::Null).into());
        }
        Ok(node)
    }

    /// The nodes that a value must also fit because `schema` has `keyword`. Most keywords give none.
    fn parts(&mut self, schema: &Value, keyword: &str, value: &'a Value) -> Result<Vec<Node>> {
        let union = |branches: Vec<Node>| {
            let mut union = Node::default();
            branches.into_iter().for_each(|branch| union.add_branch(branch));
            [union].into()
        };
        Ok(match keyword {
            "$ref" => [self.reference(schema)?].into(),
            "const" => [self.literal(value)?].into(),
            "enum" => union(self.each(value, Self::literal)?),
            "anyOf" | "oneOf" => union(self.each(value, Self::node)?),
            "allOf" => self.each(value, Self::node)?,
            _ => Vec::new(),
        })
    }

    /// Reads each element of the JSON array `list` with `read`.
    fn each(
        &mut self,
        list: &'a Value,
        read: fn(&mut Self, &'a Value) -> Result<Node>,
    ) -> Result<Vec<Node>> {
        let list = list.as_array().ok_or_else(|| malformed("this keyword", "an array"))?;
        let read = |(index, item)| read(self, item).map_err(|error| error.in_element(index));
        list.iter().enumerate().map(read).collect()
    }

    /// The node that only `value` fits, for a `const` or an element of an `enum`.
    fn literal(&mut self, value: &'a Value) -> Result<Node> {
        self.budget.spend(Budget::PER_VALUE + value.as_str().map_or(0, str::len))?;
        let shape = self.nested(|reader| match value {
            Value::Array(_) => {
                Ok(Shape::Array(reader.each(value, Self::literal)?, Node::default()))
            }
            Value::Object(entries) => {
                let field = |(name, value): (&String, _)| {
                    reader.budget.spend(name.len())?;
                    Ok(Field::required(name, reader.literal(value)?))
                };
                let fields = entries.iter().map(field).collect::<Result<_>>()?;
                Ok(Shape::Object(Object { fields, others: Some(Node::default()), keys: None }))
            }
            scalar => Ok(Shape::Literal(scalar.clone())),
        })?;
        let mut form = Form::from(shape);
        if value.is_array() || value.is_object() {
            form.sources.push(self.add_source(Source::Constant(value)));
        }
        Ok(form.into())
    }

    /// The forms that `type` names. With no `type`, keywords such as `properties` or `items` imply an
    /// object or an array, and otherwise any value fits.
    fn types(&mut self, keywords: &'a Keywords) -> Result<Node> {
        let has_any = |names: &[&str]| names.iter().any(|&name| keywords.contains_key(name));
        let names = match keywords.get("type") {
            Some(Value::Array(names)) => names.iter().map(Value::as_str).collect(),
            Some(name) => Vec::from([name.as_str()]),
            None if implies_object(keywords) => Vec::from([Some("object")]),
            None if has_any(&["items", "prefixItems"]) => Vec::from([Some("array")]),
            None => return Ok(Shape::Any.into()),
        };
        let mut node = Node { forms: Vec::with_capacity(1), ..Node::default() };
        // The first form was paid for with the schema itself.
        self.budget.spend(names.len().saturating_sub(1) * Budget::PER_VALUE)?;
        for name in names {
            let shape = match name {
                Some("string") => Shape::Scalar(Type::String),
                Some("integer") => Shape::Scalar(Type::Integer),
                Some("number") => Shape::Scalar(Type::Number),
                Some("boolean") => Shape::Scalar(Type::Boolean),
                Some("null") => Shape::Literal(Value::Null),
                Some("array") => match self.container(keywords, Self::array)? {
                    Some(shape) => shape,
                    None => continue,
                },
                Some("object") => self.container(keywords, Self::object)?,
                _ => {
                    return Err(
                        malformed("a type", "one of JSON's, such as `\"string\"`").in_key("type")
                    );
                }
            };
            node.forms.push(shape.into());
        }
        Ok(node)
    }
}

fn malformed(what: &str, expected: &str) -> Error {
    error!(Data, "{what} must be {expected}")
}

pub fn nothing_fits() -> Error {
    error!(Unsupported, "no value fits this schema")
}

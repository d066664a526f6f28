//! Takes a JSON Schema and gives a [`Schema`], which is a tree of [`Node`]s.
//!
//! Each `$ref` is replaced by its target. Only a recursive definition is referred to by name.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ptr;

use serde_json::{Map, Value};

use super::conditions::conditional_names;
use super::{
    Budget, Field, Form, Keywords, Node, Note, Object, Recursion, Schema, Shape, Source, SourceId,
    Type, any_overlap, notes,
};
use crate::common::limits::Depth;
use crate::error::{Error, Excerpt, Result, error};

/// References whose target depends on how the schema was reached.
const DYNAMIC: [&str; 2] = ["$dynamicRef", "$recursiveRef"];

/// The most schemas that may be nested in one another. This bounds the call stack.
const MAX_NESTING: usize = 200;

struct Reader<'a> {
    root: &'a Value,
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

/// The root or the target of a `$ref`, while it is being read.
struct Definition<'a> {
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

/// Reads `root`, whose values may nest at most `max_depth` arrays and objects. Fails if the schema is
/// malformed, unsupported, too deep or too large, or if no value fits it.
pub fn read(root: &Value, max_depth: usize, recursion: Recursion) -> Result<Schema<'_>> {
    Reader::new(root, max_depth, recursion).into_schema()
}

/// Reads `root` for a caller that has a validator too. A part that the tree cannot hold, such as a
/// `$dynamicRef`, stands for any value.
#[cfg(feature = "jsonschema")]
pub fn read_leniently(root: &Value, budget: Budget) -> Result<Schema<'_>> {
    let reader = Reader::new(root, MAX_NESTING, Recursion::EveryDefinitionByName);
    Reader { is_lenient: true, budget, ..reader }.into_schema()
}

impl<'a> Reader<'a> {
    fn new(root: &'a Value, max_depth: usize, recursion: Recursion) -> Self {
        Self {
            root,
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
            budget: Budget::new(),
        }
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

    /// Reads the root or the target of a `$ref`. A recursive definition that is already open or already
    /// read gives only its name.
    fn definition(&mut self, schema: &'a Value, name: &str) -> Result<Node> {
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
        if let Some(Definition { name, is_named: true, .. }) = self.definitions.pop() {
            node.notes.insert(0, Note::Remark(format!("this form is {name}")));
            self.recursive.insert(name.clone(), node.clone());
            self.budget.spend(node.size() / Budget::PER_VALUE)?;
            self.finished.insert(address, name.clone());
            if self.recursion != Recursion::FirstInFull {
                return Ok(Shape::Recursive(name).into());
            }
        }
        Ok(node)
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
            Value::Object(keywords) => {
                let source = self.add_source(Source::Schema(schema));
                let node = self.nested(|reader| reader.keywords(keywords, source, name));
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
        node.forms.iter_mut().for_each(|form| form.sources.push(source));
        node.notes = notes::of(keywords, name, &mut self.budget)?;
        for (keyword, value) in keywords {
            for part in self.parts(keyword, value).map_err(|error| error.in_key(keyword))? {
                node = node.intersect(&part, &mut self.budget)?;
            }
        }
        if keywords.contains_key("oneOf")
            && any_overlap(&Vec::from_iter(&node.forms), &mut self.budget)?
        {
            node.notes.push(Note::Remark("it must fit only one of its forms (`oneOf`)".into()));
        }
        if keywords.get("nullable").is_some_and(|nullable| nullable == true) {
            node.add_branch(Shape::Literal(Value::Null).into());
        }
        Ok(node)
    }

    /// The nodes that a value must also fit because of `keyword`. Most keywords give none.
    fn parts(&mut self, keyword: &str, value: &'a Value) -> Result<Vec<Node>> {
        let union = |branches: Vec<Node>| {
            let mut union = Node::default();
            branches.into_iter().for_each(|branch| union.add_branch(branch));
            [union].into()
        };
        Ok(match keyword {
            "$ref" => [self.reference(value)?].into(),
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

    fn reference(&mut self, reference: &Value) -> Result<Node> {
        let reference = reference.as_str().ok_or_else(|| malformed("`$ref`", "a string"))?;
        self.budget.spend(reference.len())?;
        let (document, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let Some(pointer) = self.is_own_id(document).then(|| percent_decoded(fragment)) else {
            let error = error!(
                Unsupported,
                "the `$ref` {:?} is remote, and is never fetched",
                Excerpt(reference)
            );
            return Err(error.with_hint("copy its target into `$defs`"));
        };
        let target = self.root.pointer(&pointer).ok_or_else(|| {
            error!(Data, "the `$ref` {:?} is no path to a schema", Excerpt(reference))
                .with_hint("write a path in the schema, such as `#/$defs/Name`")
        })?;
        self.definition(target, pointer.rsplit('/').next().unwrap_or_default())
    }

    /// Whether `document`, the part of a reference before its `#`, names this schema. It does if it is
    /// empty, the schema's `$id`, or the last path segment of that `$id`.
    fn is_own_id(&self, document: &str) -> bool {
        let id = ["$id", "id"].iter().find_map(|keyword| self.root.get(keyword)?.as_str());
        let id = id.unwrap_or_default().trim_end_matches('#');
        document.is_empty() || document == id || id.rsplit('/').next() == Some(document)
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
        Ok(Node { notes: Vec::new(), forms: [form].into() })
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
        let mut node = Node::default();
        for name in names {
            self.budget.spend(1)?;
            let shape = match name {
                Some("string") => Shape::Scalar(Type::String),
                Some("integer") => Shape::Scalar(Type::Integer),
                Some("number") => Shape::Scalar(Type::Number),
                Some("boolean") => Shape::Scalar(Type::Boolean),
                Some("null") => Shape::Literal(Value::Null),
                Some("array") => self.container(keywords, Self::array)?,
                Some("object") => self.container(keywords, Self::object)?,
                _ => {
                    return Err(
                        malformed("a type", "one of JSON's, such as `\"string\"`").in_key("type")
                    );
                }
            };
            node.add_branch(shape.into());
        }
        Ok(node)
    }

    /// Runs `read` one array or object deeper, within the caller's depth limit.
    fn container(
        &mut self,
        keywords: &'a Keywords,
        read: fn(&mut Self, &'a Keywords) -> Result<Shape>,
    ) -> Result<Shape> {
        self.depth.descend()?;
        read(self, keywords).inspect(|_| self.depth.ascend())
    }

    /// Reads the schema under the first keyword of `names` that is present.
    fn subschema(&mut self, keywords: &'a Keywords, names: &[&str]) -> Result<Option<Node>> {
        let found = names.iter().find_map(|&name| keywords.get_key_value(name));
        found
            .map(|(name, schema)| self.node(schema).map_err(|error| error.in_key(name)))
            .transpose()
    }

    fn array(&mut self, keywords: &'a Keywords) -> Result<Shape> {
        // Before 2020, a tuple was an array of `items`.
        let is_old_tuple = keywords.get("items").is_some_and(Value::is_array);
        let (first, rest) =
            if is_old_tuple { ("items", "additionalItems") } else { ("prefixItems", "items") };
        let mut first = match keywords.get(first) {
            Some(items) => self.each(items, Self::node).map_err(|error| error.in_key(first))?,
            None => Vec::new(),
        };
        let most = keywords
            .get("maxItems")
            .and_then(Value::as_u64)
            .and_then(|most| usize::try_from(most).ok());
        let most = most.filter(|&most| !first.is_empty() && most <= first.len());
        first.truncate(most.unwrap_or(first.len()));
        if first.iter().any(Node::is_never) {
            return Err(nothing_fits());
        }
        if most.is_some() {
            return Ok(Shape::Array(first, Node::default()));
        }
        // JSON Schema allows more items after those of a tuple, but authors rarely mean that. So a tuple
        // gets none, unless one of its keywords asks for more.
        let least = keywords.get("minItems").and_then(Value::as_u64).unwrap_or(0);
        let speaks_of_more = keywords.contains_key("contains")
            || keywords.get("unevaluatedItems").is_some_and(|rule| rule != false);
        let unsaid = if first.is_empty() || least > first.len() as u64 || speaks_of_more {
            Shape::Any.into()
        } else {
            Node::default()
        };
        Ok(Shape::Array(first, self.subschema(keywords, &[rest])?.unwrap_or(unsaid)))
    }

    fn object(&mut self, keywords: &'a Keywords) -> Result<Shape> {
        let listed =
            keywords.get("required").and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        self.budget.spend(listed.iter().map(|name| 1 + name.as_str().map_or(0, str::len)).sum())?;
        let mut required: BTreeSet<_> = listed.iter().filter_map(Value::as_str).collect();
        let mut fields = Vec::new();
        for (name, schema) in entries(keywords, "properties")? {
            // In draft 3, a required field has `"required": true` in its own schema.
            let is_required = required.remove(name.as_str())
                || schema.get("required").is_some_and(|own| own == true);
            let node =
                self.budget.spend(name.len()).and_then(|()| self.named_node(schema, Some(name)));
            let node = node.and_then(|node| {
                if is_required && node.is_never() { Err(nothing_fits()) } else { Ok(node) }
            });
            let node = node.map_err(|error| error.in_key(name).in_key("properties"))?;
            let default =
                schema.get("default").map(|default| self.add_source(Source::Constant(default)));
            fields.push(Field { name: name.clone(), is_required, default, node });
        }
        let keys = self.subschema(keywords, &["propertyNames"])?;
        let (others, is_open) = self.others(keywords, keys.as_ref())?;
        let unlisted = others.clone().filter(|node| !node.is_never()).unwrap_or(Shape::Any.into());
        for name in listed.iter().filter_map(Value::as_str).filter(|name| required.remove(name)) {
            let node = unlisted.intersect(&Shape::Any.into(), &mut self.budget)?;
            fields.push(Field::required(name, node));
        }
        if !fields.is_empty() && !keywords.contains_key("additionalProperties") {
            let mut known = BTreeSet::from_iter(fields.iter().map(|field| field.name.clone()));
            for name in
                conditional_names(keywords).into_iter().filter(|&name| known.insert(name.into()))
            {
                self.budget.spend(name.len() + Budget::PER_VALUE)?;
                fields
                    .push(Field { is_required: false, ..Field::required(name, Shape::Any.into()) });
            }
        }
        let others = if is_open { others } else { Some(Node::default()) };
        Ok(Shape::Object(Object { fields, others, keys }))
    }

    /// Returns the node for the values of keys that `properties` does not list, and whether optional keys
    /// of that kind can occur. They cannot if `keys`, from `propertyNames`, allows only required names.
    fn others(
        &mut self,
        keywords: &'a Keywords,
        keys: Option<&Node>,
    ) -> Result<(Option<Node>, bool)> {
        let mut others =
            self.subschema(keywords, &["additionalProperties", "unevaluatedProperties"])?;
        for (pattern, schema) in entries(keywords, "patternProperties")? {
            let node = self.budget.spend(pattern.len()).and_then(|()| self.node(schema));
            let mut node =
                node.map_err(|error| error.in_key(pattern).in_key("patternProperties"))?;
            node.notes
                .insert(0, Note::Remark(format!("the key matches {}", notes::verbatim(pattern))));
            others.get_or_insert_default().add_branch(node);
        }
        let listed = |name| keywords.get(name).and_then(Value::as_array);
        let required =
            BTreeSet::from_iter(listed("required").into_iter().flatten().filter_map(Value::as_str));
        let is_required = |form: &Form| matches!(&form.shape, Shape::Literal(Value::String(name)) if required.contains(&**name));
        if keys.is_some_and(|keys| keys.forms.iter().all(is_required)) {
            return Ok((others, false));
        }
        if let Some(rule) = keys.and_then(notes::of_keys) {
            others.get_or_insert(Shape::Any.into()).notes.insert(0, rule);
        }
        // JSON Schema allows other keys beside listed fields, but authors rarely mean that. So an object
        // with `properties` gets none, unless one of its keywords describes them.
        let has_fields = entries(keywords, "properties")?.next().is_some();
        Ok((others.or_else(|| has_fields.then(Node::default)), true))
    }
}

/// Whether a schema with no `type` is read as an object.
fn implies_object(keywords: &Keywords) -> bool {
    let names = ["properties", "additionalProperties", "patternProperties", "propertyNames"];
    keywords.get("required").is_some_and(Value::is_array)
        || names.iter().any(|&name| keywords.contains_key(name))
}

/// The entries of the JSON object under the keyword `name`. There are none if the keyword is absent.
fn entries<'a>(
    keywords: &'a Keywords,
    name: &str,
) -> Result<impl Iterator<Item = (&'a String, &'a Value)> + use<'a>> {
    let as_object = |value: &'a Value| {
        value.as_object().ok_or_else(|| malformed("this keyword", "an object").in_key(name))
    };
    Ok(keywords.get(name).map(as_object).transpose()?.into_iter().flatten())
}

fn percent_decoded(fragment: &str) -> String {
    let mut pieces = fragment.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

fn malformed(what: &str, expected: &str) -> Error {
    error!(Data, "{what} must be {expected}")
}

pub fn nothing_fits() -> Error {
    error!(Unsupported, "no value fits this schema")
}

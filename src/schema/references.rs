//! Finds the target of a `$ref` inside the document. Nothing is ever fetched.
//!
//! The root, and each part with an `$id` of its own, is a *resource*. A reference is relative to the
//! innermost resource around it, so `#/$defs/v` means that resource's `$defs`.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ptr;

use serde_json::Value;

use super::{Budget, uri};
use crate::error::{Error, Excerpt, Result, error};

/// The URI of a document that has no `$id`.
const DEFAULT_BASE: &str = "json-schema:///";

/// Keywords whose value is a schema or an array of schemas. `components` is OpenAPI's.
#[rustfmt::skip]
const SUBSCHEMAS: &[&str] = &[
    "allOf", "anyOf", "oneOf", "not", "if", "then", "else", "items", "prefixItems", "additionalItems",
    "unevaluatedItems", "contains", "additionalProperties", "unevaluatedProperties", "propertyNames",
    "contentSchema", "components",
];

/// Keywords whose value maps names to schemas. `schemas` is in OpenAPI's `components`.
#[rustfmt::skip]
const NAMED_SUBSCHEMAS: &[&str] = &[
    "$defs", "definitions", "properties", "patternProperties", "dependentSchemas", "dependencies",
    "schemas",
];

/// The versions of JSON Schema, as far as their references differ.
#[derive(Clone, Copy, PartialEq)]
enum Draft {
    /// As `UpTo7`, and `$id` is spelled `id`.
    UpTo4,
    /// A `$ref` replaces the keywords beside it.
    UpTo7,
    /// 2019-09 and later, and any schema that names no draft.
    Current,
}

impl Draft {
    /// The draft that the `$schema` of `schema` names, if it has that keyword.
    fn of(schema: &Value) -> Option<Self> {
        let uri = schema.get("$schema")?.as_str()?;
        let number =
            uri.split_once("json-schema.org/draft-0").and_then(|(_, rest)| rest.chars().next());
        Some(match number {
            Some('0'..='4') => Self::UpTo4,
            Some('5'..='7') => Self::UpTo7,
            _ => Self::Current,
        })
    }

    fn id_of(self, schema: &Value) -> Option<&str> {
        schema.get(if self == Self::UpTo4 { "id" } else { "$id" })?.as_str()
    }

    fn is_only_reference(self, schema: &Value) -> bool {
        self != Self::Current && schema.get("$ref").is_some()
    }
}

struct Resource<'a> {
    schema: &'a Value,
    /// The `$id` as it is written, without its fragment.
    id: &'a str,
    /// The absolute form of `id`.
    uri: String,
    draft: Draft,
    anchors: BTreeMap<&'a str, &'a Value>,
}

/// What a part of the JSON is.
#[derive(Clone, Copy)]
enum Role {
    /// A schema, or an array of schemas.
    Schema,
    NamedSchemas,
    /// Anything else, such as a `const`. An `$id` in it names nothing.
    Data,
}

impl Role {
    fn of_entry(self, key: &str) -> Self {
        match self {
            Self::Schema if SUBSCHEMAS.contains(&key) => Self::Schema,
            Self::Schema if NAMED_SUBSCHEMAS.contains(&key) => Self::NamedSchemas,
            Self::NamedSchemas => Self::Schema,
            Self::Schema | Self::Data => Self::Data,
        }
    }
}

/// The resources and anchors of one document.
pub struct References<'a> {
    /// The root is the first.
    resources: Vec<Resource<'a>>,
    /// The index of the first resource with each URI.
    by_uri: BTreeMap<String, usize>,
    /// The index of the resource around each object that has a `$ref`, unless that is the root.
    scopes: BTreeMap<*const Value, usize>,
}

impl<'a> References<'a> {
    pub fn new(root: &'a Value, budget: &mut Budget) -> Result<Self> {
        let mut this =
            Self { resources: Vec::new(), by_uri: BTreeMap::new(), scopes: BTreeMap::new() };
        // The root's name changes the meaning of no `#…`, so it is taken in either spelling and in any draft.
        let id = ["$id", "id"].iter().find_map(|keyword| root.get(keyword)?.as_str());
        let id = uri::split_fragment(id.unwrap_or_default()).0;
        let draft = Draft::of(root).unwrap_or(Draft::Current);
        this.add_resource(root, id, uri::resolve(DEFAULT_BASE, id), draft);

        let mut open = vec![(root, Role::Schema, 0)];
        while let Some((json, role, mut scope)) = open.pop() {
            match json {
                Value::Array(items) => {
                    open.extend(items.iter().rev().map(|item| (item, role, scope)))
                }
                Value::Object(entries) => {
                    if let Role::Schema = role {
                        scope = this.add_names(json, scope, budget)?;
                    }
                    if scope != 0 && entries.contains_key("$ref") {
                        this.scopes.insert(json, scope);
                    }
                    let entries = entries.iter().rev();
                    open.extend(entries.map(|(key, value)| (value, role.of_entry(key), scope)));
                }
                _ => {}
            }
        }
        Ok(this)
    }

    fn add_resource(&mut self, schema: &'a Value, id: &'a str, uri: String, draft: Draft) -> usize {
        let index = self.resources.len();
        self.by_uri.entry(uri.clone()).or_insert(index);
        self.resources.push(Resource { schema, id, uri, draft, anchors: BTreeMap::new() });
        index
    }

    /// Records the `$id` and the anchors of `schema`, which stands in the resource `scope`. Returns the
    /// resource that its keywords are in.
    fn add_names(
        &mut self,
        schema: &'a Value,
        mut scope: usize,
        budget: &mut Budget,
    ) -> Result<usize> {
        let outer = &self.resources[scope];
        let draft = Draft::of(schema).unwrap_or(outer.draft);
        // Bundlers put whole files into `$defs`. One that names its draft is a root, whatever is beside its id.
        if draft.is_only_reference(schema) && schema.get("$schema").is_none() {
            return Ok(scope);
        }
        // Up to draft 7, an anchor is written as `"$id": "#name"`.
        let (id, fragment) = uri::split_fragment(draft.id_of(schema).unwrap_or_default());
        if !id.is_empty() && !ptr::eq(schema, outer.schema) {
            budget.spend(Budget::PER_VALUE + outer.uri.len() + id.len())?;
            scope = self.add_resource(schema, id, uri::resolve(&outer.uri, id), draft);
        }
        let anchors =
            ["$anchor", "$dynamicAnchor"].iter().filter_map(|key| schema.get(key)?.as_str());
        for anchor in anchors.chain([fragment]).filter(|anchor| !anchor.is_empty()) {
            self.resources[scope].anchors.entry(anchor).or_insert(schema);
        }
        Ok(scope)
    }

    fn resource_around(&self, schema: &Value) -> &Resource<'a> {
        &self.resources[self.scopes.get(&ptr::from_ref(schema)).copied().unwrap_or(0)]
    }

    /// Whether `schema` has a `$ref` that replaces its other keywords, as it does up to draft 7.
    pub fn is_only_reference(&self, schema: &Value) -> bool {
        self.resource_around(schema).draft.is_only_reference(schema)
    }

    /// The target of `reference`, which is the `$ref` of `schema`, and a name for that target.
    pub fn resolve(
        &self,
        schema: &Value,
        reference: &str,
        budget: &mut Budget,
    ) -> Result<(&'a Value, String)> {
        budget.spend(reference.len())?;
        let (document, fragment) = uri::split_fragment(reference);
        let mut resource = self.resource_around(schema);
        if !document.is_empty() && document != resource.id {
            budget.spend(resource.uri.len())?;
            let index = self.by_uri.get(&uri::resolve(&resource.uri, document));
            resource = &self.resources[*index.ok_or_else(|| remote(reference))?];
        }
        let fragment = uri::percent_decoded(fragment);
        let target = if fragment.is_empty() || fragment.starts_with('/') {
            resource.schema.pointer(&fragment)
        } else {
            resource.anchors.get(&*fragment).copied()
        };
        let target = target.ok_or_else(|| self.dangling(reference, resource))?;
        let path = if fragment.is_empty() { resource.id } else { &fragment };
        Ok((target, path.rsplit(['/', ':']).next().unwrap_or_default().into()))
    }

    fn dangling(&self, reference: &str, resource: &Resource) -> Error {
        let hint = if ptr::eq(resource.schema, self.resources[0].schema) {
            String::from("write a path in the schema, such as `#/$defs/Name`")
        } else {
            format!(
                "it is looked up in the part with the id {:?}: put the target there, or remove that id",
                Excerpt(resource.id)
            )
        };
        error!(Data, "the `$ref` {:?} does not point to a schema", Excerpt(reference))
            .with_hint(hint)
    }
}

fn remote(reference: &str) -> Error {
    error!(Unsupported, "the `$ref` {:?} is remote, and is never fetched", Excerpt(reference))
        .with_hint("copy its target into `$defs`")
}

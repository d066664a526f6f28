//! Builds the validators of the `jsonschema` crate.
//!
//! One validator says whether a document is valid. It is no good for saying why not: in a union it collects
//! the errors of every alternative, which takes exponential time if unions nest. So faults are found by
//! *shallow* validators, which report a failed union as one error and do not look inside it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::collections::{BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

use jsonschema::paths::Location;
use jsonschema::{Draft, Keyword, Registry, ValidationError, ValidationOptions, Validator};
use serde_json::{Map, Value as Json, json};

use crate::error::{Error, Result, error};

/// The name by which a validator for a part of the schema refers to the whole.
const DOCUMENT_URI: &str = "json-schema:///notations";

pub struct Validators {
    pub whole: Validator,
    parts: Arc<Parts>,
    /// By the pointer to their schema.
    shallow: Cache,
    fields: BTreeSet<String>,
}

/// What is needed to build a validator for a part of the schema.
struct Parts {
    document: Arc<Json>,
    draft: Draft,
    /// By the pointer to their `anyOf` or `oneOf`.
    unions: Cache,
}

/// Validators that are built at their first use.
#[derive(Default)]
struct Cache(Mutex<HashMap<String, Option<Arc<Validator>>>>);

impl Cache {
    fn get(
        &self,
        pointer: &str,
        build: impl FnOnce() -> Option<Validator>,
    ) -> Option<Arc<Validator>> {
        let mut built = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !built.contains_key(pointer) {
            built.insert(pointer.into(), build().map(Arc::new));
        }
        built[pointer].clone()
    }
}

fn options<'a>() -> ValidationOptions<'a> {
    jsonschema::options().offline().should_validate_formats(true)
}

impl Validators {
    pub fn new(document: &Json) -> Result<Self> {
        let whole = options().build(document).map_err(|error| bad_schema(&error))?;
        let (document, draft) = (Arc::new(document.clone()), whole.draft());
        let parts = Arc::new(Parts { document, draft, unions: Cache::default() });
        Ok(Self { whole, parts, shallow: Cache::default(), fields: BTreeSet::new() })
    }

    /// Adds the names of the fields in all parts of the schema.
    pub fn with_fields(self, fields: BTreeSet<String>) -> Self {
        Self { fields, ..self }
    }

    pub fn document(&self) -> &Json {
        &self.parts.document
    }

    /// Whether any part of the schema has a field named `key`. A shallow validator does not see which keys
    /// a union has evaluated, so it takes them all for `unevaluatedProperties`.
    pub fn describes(&self, key: &str) -> bool {
        self.fields.contains(key)
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(String::as_str)
    }

    /// The shallow validator for the schema at `pointer`. For a failed union it gives an error of the kind
    /// `Custom`, whose message is the pointer to the `anyOf` or `oneOf`.
    ///
    /// There is none if the schema leads to a union outside the document, in JSON Schema's own schema.
    pub fn shallow(&self, pointer: &str) -> Option<Arc<Validator>> {
        self.shallow.get(pointer, || {
            let mut options = options();
            for keyword in ["anyOf", "oneOf"] {
                let parts = self.parts.clone();
                options = options.with_keyword(keyword, move |_: &Map<_, _>, list, at| {
                    Union::at(&parts, list, &at)
                });
            }
            self.parts.build(options, &reference_to(pointer))
        })
    }
}

impl Parts {
    fn build(&self, options: ValidationOptions, schema: &Json) -> Option<Validator> {
        let registry = Registry::new().draft(self.draft).add(DOCUMENT_URI, self.document.clone());
        let registry = registry.ok()?.prepare().ok()?;
        options.with_draft(self.draft).with_registry(&registry).build(schema).ok()
    }
}

/// Takes the place of `anyOf` and `oneOf` in a shallow validator.
struct Union {
    parts: Arc<Parts>,
    pointer: String,
    alternatives: usize,
}

impl Union {
    fn at(
        parts: &Arc<Parts>,
        list: &Json,
        location: &Location,
    ) -> Result<Box<dyn for<'i> Keyword<'i>>, ValidationError<'static>> {
        // Inside a part that has its own `$id`, the location counts from that part.
        let pointer = if parts.document.pointer(location.as_str()) == Some(list) {
            location.clone()
        } else {
            let keyword = location.as_str().rsplit('/').next().unwrap_or_default();
            find(&parts.document, keyword, list, &Location::new())
                .ok_or_else(|| ValidationError::schema("a union outside the document"))?
        };
        let alternatives = list.as_array().map_or(0, Vec::len);
        Ok(Box::new(Self { parts: parts.clone(), pointer: pointer.as_str().into(), alternatives }))
    }
}

impl<'i> Keyword<'i> for Union {
    fn validate(&self, instance: &'i Json) -> Result<(), ValidationError<'i>> {
        if self.is_valid(instance) { Ok(()) } else { Err(ValidationError::custom(&self.pointer)) }
    }

    fn is_valid(&self, instance: &'i Json) -> bool {
        let Self { parts, pointer, alternatives } = self;
        let validator = parts.unions.get(pointer, || {
            let keyword = pointer.rsplit('/').next()?;
            let list = (0..*alternatives).map(|index| reference_to(&format!("{pointer}/{index}")));
            parts.build(options(), &json!({ keyword: list.collect::<Vec<_>>() }))
        });
        validator.is_some_and(|validator| validator.is_valid(instance))
    }
}

/// The location of the first entry in `json` that has the key `keyword` and the value `list`.
fn find(json: &Json, keyword: &str, list: &Json, at: &Location) -> Option<Location> {
    match json {
        Json::Object(entries) if entries.get(keyword) == Some(list) => Some(at.join(keyword)),
        Json::Object(entries) => {
            entries.iter().find_map(|(key, value)| find(value, keyword, list, &at.join(key)))
        }
        Json::Array(elements) => (0..)
            .zip(elements)
            .find_map(|(index, value)| find(value, keyword, list, &at.join(index))),
        _ => None,
    }
}

/// The schema that only refers to the part of the document at `pointer`.
fn reference_to(pointer: &str) -> Json {
    let mut uri = format!("{DOCUMENT_URI}#");
    for byte in pointer.bytes() {
        if byte.is_ascii_alphanumeric() || b"/~$_-".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    json!({ "$ref": uri })
}

#[cold]
fn bad_schema(cause: &ValidationError) -> Error {
    use jsonschema::ReferencingError::Unretrievable;
    use jsonschema::error::ValidationErrorKind::Referencing;

    if let Referencing(Unretrievable { uri, .. }) = cause.kind() {
        let name = uri.trim_start_matches("json-schema:///");
        return error!(Unsupported, "the schema refers to {name:?}, which is never fetched")
            .with_hint("copy it into `$defs`");
    }
    match cause.instance_path().as_str() {
        "" => error!(Data, "the schema is not valid: {cause}"),
        pointer => error!(Data, "the schema is not valid at `#{pointer}`: {cause}"),
    }
}

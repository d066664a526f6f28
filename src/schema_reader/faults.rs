//! Finds the [`Fault`]s of a document that is not valid. In a union, those are the faults of the alternative
//! that the value was meant as.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;

use jsonschema::JsonType;
use jsonschema::ValidationError;
use jsonschema::error::{TypeKind, ValidationErrorKind as Kind};
use jsonschema::paths::Location;
use serde_json::{Map, Value as Json};

use super::validators::Validators;
use super::wording::{Rule, rule_in_words};

/// The keywords below which a rule holds only if some condition does.
const CONDITIONS: [&str; 5] =
    ["then", "else", "dependencies", "dependentRequired", "dependentSchemas"];

#[derive(Clone, PartialEq)]
pub struct Fault {
    /// The JSON Pointer to the value.
    pub pointer: String,
    pub problem: Problem,
    /// Whether the rule holds only because of other values.
    pub is_conditional: bool,
    /// Whether the value is the tag of a union, and names none of its alternatives.
    pub is_tag: bool,
}

#[derive(Clone, PartialEq)]
pub enum Problem {
    /// The value has none of these types, and is none of these literals.
    Unexpected {
        types: Vec<JsonType>,
        literals: Vec<Literals>,
    },
    /// `is_field` if the schema that requires the key also describes it. `present` counts the fields of that schema
    /// that the object has.
    Missing {
        key: String,
        is_field: bool,
        present: usize,
    },
    UnknownKey,
    Rule(Rule),
    /// An `anyOf` or `oneOf` has failed, and has not been looked into yet. Holds the pointer to it.
    Union(String),
}

#[derive(Clone, PartialEq)]
pub enum Literals {
    One(Arc<Json>),
    /// An array of them.
    Many(Arc<Json>),
}

impl Literals {
    pub fn values(&self) -> &[Json] {
        match self {
            Self::One(value) => core::slice::from_ref(value),
            Self::Many(list) => list.as_array().map_or(&[], Vec::as_slice),
        }
    }
}

pub struct Search<'a> {
    pub validators: &'a Validators,
    pub root: &'a Json,
    /// In a reply that is still arriving: the pointer to the innermost container that may grow.
    pub growing: Option<String>,
}

impl Search<'_> {
    /// All faults. The list is empty only if the document is valid, or may still become valid.
    pub fn faults(&self) -> Vec<Fault> {
        if self.validators.whole.is_valid(self.root) {
            return Vec::new();
        }
        let whole = Fault {
            pointer: String::new(),
            problem: Problem::UnknownKey,
            is_conditional: false,
            is_tag: false,
        };
        let mut open = self.shallow_faults("", &whole);
        let mut faults = Vec::new();
        open.reverse();
        while let Some(fault) = open.pop() {
            match &fault.problem {
                Problem::Union(_) => open.extend(self.explain_union(&fault).into_iter().rev()),
                _ => faults.push(fault),
            }
        }
        if faults.is_empty() && self.growing.is_none() {
            faults.push(with_rule(&whole, "a value that fits the schema"));
        }
        faults.retain(|fault| !self.may_pass_later(fault));
        faults
    }

    fn is_growing(&self, pointer: &str) -> bool {
        let rest = self.growing.as_ref().and_then(|growing| growing.strip_prefix(pointer));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    fn may_pass_later(&self, fault: &Fault) -> bool {
        let may_pass_with_more = match &fault.problem {
            Problem::Missing { .. } => true,
            Problem::Rule(rule) => rule.may_pass_with_more,
            _ => false,
        };
        // A condition may depend on any key that has not arrived yet.
        self.growing.is_some() && fault.is_conditional
            || may_pass_with_more && self.is_growing(&fault.pointer)
    }

    /// The faults of the value at `parent` against the part of the schema at the pointer `schema`.
    fn shallow_faults(&self, schema: &str, parent: &Fault) -> Vec<Fault> {
        let value = self.root.pointer(&parent.pointer).unwrap_or(&Json::Null);
        let Some(validator) = self.validators.shallow(schema) else {
            if !schema.is_empty() {
                return vec![with_rule(
                    parent,
                    "a value that fits one of the schema's alternatives",
                )];
            }
            let first = self.validators.whole.validate(value).err();
            return first.iter().flat_map(|error| self.convert(error, parent)).collect();
        };
        let errors = validator.iter_errors(value);
        let mut faults: Vec<_> = errors.flat_map(|error| self.convert(&error, parent)).collect();
        // A value that is none of the literals may also have the wrong type, which adds nothing.
        faults.dedup_by(|later, earlier| {
            let is_repeat = later.pointer == earlier.pointer
                && matches!(
                    (&later.problem, &earlier.problem),
                    (Problem::Unexpected { .. }, Problem::Unexpected { .. })
                );
            if is_repeat && !later.literals().is_empty() {
                core::mem::swap(later, earlier);
            }
            is_repeat
        });
        faults
    }

    fn convert(&self, error: &ValidationError, parent: &Fault) -> Vec<Fault> {
        let pointer = format!("{}{}", parent.pointer, error.instance_path());
        let is_conditional =
            parent.is_conditional || has_condition(error.evaluation_path().as_str());
        let unexpected = |types, literals| Problem::Unexpected { types, literals };
        let problem = match error.kind() {
            Kind::Type { kind: TypeKind::Single(kind) } => unexpected(vec![*kind], vec![]),
            Kind::Type { kind: TypeKind::Multiple(kinds) } => {
                unexpected(kinds.iter().collect(), vec![])
            }
            Kind::Constant { expected_value } => {
                unexpected(vec![], vec![Literals::One(expected_value.clone())])
            }
            Kind::Enum { options } => unexpected(vec![], vec![Literals::Many(options.clone())]),
            Kind::Required { property } => {
                let key = property.as_str().unwrap_or_default();
                let (schema, _) = error.schema_path().as_str().rsplit_once('/').unwrap_or_default();
                let schema = self.validators.document().pointer(schema);
                let is_field = schema.is_some_and(|schema| schema["properties"].get(key).is_some());
                let fields = schema
                    .and_then(|schema| schema["properties"].as_object())
                    .into_iter()
                    .flatten();
                let present =
                    fields.filter(|(name, _)| error.instance().get(name).is_some()).count();
                Problem::Missing { key: key.into(), is_field, present }
            }
            Kind::AdditionalProperties { unexpected: keys }
            | Kind::UnevaluatedProperties { unexpected: keys } => {
                let is_doubtful = matches!(error.kind(), Kind::UnevaluatedProperties { .. });
                let keys =
                    keys.iter().filter(|key| !is_doubtful || !self.validators.describes(key));
                let fault = |key: &String| Fault {
                    pointer: format!("{pointer}{}", Location::new().join(key)),
                    problem: Problem::UnknownKey,
                    is_conditional,
                    is_tag: false,
                };
                return keys.map(fault).collect();
            }
            // This is how Zod writes that a field may be absent.
            Kind::Not { schema } if schema.as_object().is_some_and(Map::is_empty) => {
                unexpected(vec![], vec![])
            }
            Kind::Custom { message, .. } => Problem::Union(message.clone()),
            rule => Problem::Rule(rule_in_words(
                rule,
                error.schema_path().as_str(),
                self.validators.document(),
            )),
        };
        vec![Fault { pointer, problem, is_conditional, is_tag: false }]
    }

    /// The faults of the alternative that the value was meant as.
    fn explain_union(&self, union: &Fault) -> Vec<Fault> {
        let mut alternatives = Vec::new();
        self.add_alternatives(union, &[], &mut BTreeSet::new(), &mut alternatives);
        if alternatives.iter().any(Vec::is_empty) {
            return vec![with_rule(
                union,
                "a value that fits only one of the schema's alternatives",
            )];
        }
        let at = union.pointer.as_str();
        let (excluded, mut possible): (Vec<_>, Vec<_>) =
            alternatives.into_iter().partition(|faults| exclusion(faults, at).is_some());
        if possible.is_empty() {
            return vec![none_fits(union, &excluded)];
        }
        if possible.len() > 1 && self.is_growing(at) {
            return Vec::new();
        }
        let least = possible.iter().map(|faults| misfit(faults, at)).min();
        possible.retain(|faults| Some(misfit(faults, at)) == least);
        // If no alternative stands out, as when the tag is missing, only what all of them say is sure.
        let mut faults = possible.swap_remove(0);
        let is_shared = |fault: &Fault| {
            possible.iter().all(|other| other.iter().take(MAX_COMPARED).any(|other| other == fault))
        };
        if faults.iter().any(is_shared) {
            faults.retain(is_shared);
        }
        faults
    }

    /// Adds the faults of each alternative of `union`, after the faults that it has in `common` with the
    /// others. An alternative that is itself a union adds each of its own.
    fn add_alternatives(
        &self,
        union: &Fault,
        common: &[Fault],
        visited: &mut BTreeSet<String>,
        alternatives: &mut Vec<Vec<Fault>>,
    ) {
        let Problem::Union(list) = &union.problem else { return };
        if !visited.insert(list.clone()) {
            return;
        }
        let count =
            self.validators.document().pointer(list).and_then(Json::as_array).map_or(0, Vec::len);
        for index in 0..count {
            let mut faults = self.shallow_faults(&format!("{list}/{index}"), union);
            let is_inner = |fault: &Fault| {
                fault.pointer == union.pointer && matches!(fault.problem, Problem::Union(_))
            };
            let inner = faults.iter().position(is_inner).map(|position| faults.remove(position));
            // Only one inner union is followed, so that their combinations cannot multiply.
            faults.retain(|fault| !is_inner(fault));
            faults.extend_from_slice(common);
            let Some(inner) = inner.filter(|_| exclusion(&faults, &union.pointer).is_none()) else {
                alternatives.push(faults);
                continue;
            };
            // The outer tag is right, so a wrong inner tag is the one to report.
            let mut nested = Vec::new();
            self.add_alternatives(&inner, &faults, visited, &mut nested);
            alternatives.splice(..0, nested);
        }
    }
}

/// How many faults of another alternative are searched for an equal one. This keeps the search linear.
const MAX_COMPARED: usize = 32;

impl Fault {
    pub fn literals(&self) -> &[Literals] {
        match &self.problem {
            Problem::Unexpected { literals, .. } => literals,
            _ => &[],
        }
    }

    /// Whether the value is an element or an entry of the container at `pointer`.
    fn is_child_of(&self, pointer: &str) -> bool {
        self.pointer.rsplit_once('/').is_some_and(|(parent, _)| parent == pointer)
    }
}

fn with_rule(place: &Fault, expected: &str) -> Fault {
    let rule = Rule { expected: expected.into(), is_about_length: false, may_pass_with_more: true };
    Fault { problem: Problem::Rule(rule), ..place.clone() }
}

/// Whether a path through a schema passes a condition. A field may be named `then` too.
fn has_condition(path: &str) -> bool {
    let mut segments = path.split('/');
    while let Some(segment) = segments.next() {
        if segment == "properties" {
            segments.next();
        } else if CONDITIONS.contains(&segment) {
            return true;
        }
    }
    false
}

/// The fault which shows that the value at `pointer` was not meant as the alternative with these `faults`:
/// it is of another type, or has another tag.
fn exclusion<'a>(faults: &'a [Fault], pointer: &str) -> Option<&'a Fault> {
    let is_other_type = |fault: &&Fault| {
        fault.pointer == pointer && matches!(fault.problem, Problem::Unexpected { .. })
    };
    let is_other_tag = |fault: &&Fault| {
        fault.is_child_of(pointer) && matches!(fault.literals(), [tag] if tag.values().len() == 1)
    };
    faults.iter().find(is_other_type).or_else(|| faults.iter().find(is_other_tag))
}

/// How far the value at `pointer` is from an alternative: by the keys that it shares with one of which it lacks
/// others, then by its wrong keys, and then by all faults.
fn misfit(faults: &[Fault], pointer: &str) -> (Reverse<usize>, usize, usize) {
    let is_about_keys = |fault: &&Fault| match fault.problem {
        Problem::Missing { .. } => fault.pointer == pointer,
        Problem::UnknownKey => fault.is_child_of(pointer),
        _ => false,
    };
    let present = faults.iter().find_map(|fault| match fault.problem {
        Problem::Missing { present, .. } if fault.pointer == pointer => Some(present),
        _ => None,
    });
    (
        Reverse(present.unwrap_or(usize::MAX)),
        faults.iter().filter(is_about_keys).count(),
        faults.len(),
    )
}

/// The fault of a value that every alternative excludes. It lists all tags, or else all types.
fn none_fits(union: &Fault, alternatives: &[Vec<Fault>]) -> Fault {
    let reasons: Vec<_> =
        alternatives.iter().filter_map(|faults| exclusion(faults, &union.pointer)).collect();
    let tag = reasons.iter().find(|fault| fault.pointer != union.pointer);
    let pointer = &tag.copied().unwrap_or(union).pointer;
    let (mut all_types, mut all_literals) = (Vec::new(), Vec::new());
    for fault in reasons.iter().filter(|fault| fault.pointer == *pointer) {
        if let Problem::Unexpected { types, literals } = &fault.problem {
            all_types.extend(types);
            all_literals.extend_from_slice(literals);
        }
    }
    let problem = Problem::Unexpected { types: all_types, literals: all_literals };
    Fault {
        pointer: pointer.clone(),
        problem,
        is_conditional: union.is_conditional,
        is_tag: tag.is_some(),
    }
}

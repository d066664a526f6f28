//! Finds serde's aliases, which a schema does not list, by asking the Rust type.
//!
//! The type gets a small copy of the document in which one key stands twice. If it answers "duplicate field
//! `vendor`", the key is an alias of `vendor`. That also works under `flatten` and in tagged enums, where
//! serde tells a reader no names.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::guide::{Expected, Guide, ObjectForm};
use crate::common::de::Want;
use crate::error::{Refusal, Result};
use crate::tree::{Entry, MapKind, Node, Number, Value};

/// Reads a tree into the Rust type, and drops the value.
pub type Probe = fn(&Node) -> Result<()>;

/// The most unknown keys of one document that the type is asked about.
const MAX_KEYS: usize = 64;

/// The aliases that one document uses.
#[derive(Default)]
pub struct Aliases<'de> {
    /// For each form, by its identity: the keys that are none of its fields, and the field that each one
    /// stands for.
    fields: BTreeMap<usize, BTreeMap<String, Option<&'static str>>>,
    /// The keys that the type has not been asked about yet.
    open: Vec<Question<'de>>,
    count: usize,
}

struct Question<'de> {
    form: &'de ObjectForm,
    key: String,
    /// Where the key's value starts, at its first use.
    offset: usize,
}

impl<'de> Aliases<'de> {
    /// The field that `key` is known to stand for. A new key is kept for [`learn`](Self::learn).
    pub fn field_of(
        &mut self,
        form: &'de ObjectForm,
        key: &str,
        offset: usize,
    ) -> Option<&'static str> {
        if form.fields.is_empty() {
            return None;
        }
        let fields = self.fields.entry(form.identity()).or_default();
        if let Some(&field) = fields.get(key) {
            return field;
        }
        // An object that takes any key must leave some questions for the other objects.
        let limit = if form.is_closed { MAX_KEYS } else { MAX_KEYS / 2 };
        if self.count < limit {
            self.count += 1;
            fields.insert(key.into(), None);
            self.open.push(Question { form, key: key.into(), offset });
        }
        None
    }

    /// Asks the type about the new keys of `tree`, and returns whether any is an alias. If `may_respell`,
    /// `finalAnswer` also counts as the alias `final_answer`.
    pub fn learn(&mut self, tree: &Node, guide: &Guide, probe: Probe, may_respell: bool) -> bool {
        let mut has_learnt = false;
        for Question { form, key, offset } in core::mem::take(&mut self.open) {
            let Some(route) = route_to(tree, &key, offset) else { continue };
            let mut spellings = if may_respell { spellings_of(&key) } else { vec![key.clone()] };
            spellings.retain(|spelling| !guide.names_of(form).contains(spelling));
            // The key's own value was read with no type, so the field may refuse it.
            let samples = form.fields.iter().map(|field| sample(guide, guide.get(field.value), 0));
            let mut values = vec![None];
            for sample in samples.map(Some) {
                if !values.contains(&sample) {
                    values.push(sample);
                }
            }
            let field = spellings.iter().find_map(|key| ask(tree, &route, key, &values, probe));
            has_learnt |= field.is_some();
            self.fields.entry(form.identity()).or_default().insert(key, field);
        }
        has_learnt
    }
}

/// The field that the type fills from `key`, which is put in place of the key at the end of `route`. Each of
/// `values` is tried, where `None` stands for the key's own value.
fn ask(
    tree: &Node,
    route: &[usize],
    key: &str,
    values: &[Option<Node>],
    probe: Probe,
) -> Option<&'static str> {
    let (&position, route) = route.split_last()?;
    for value in values {
        let copy = copy_along(tree, route, &|object| {
            let mut entries = object.entries().unwrap_or_default().to_vec();
            let own = entries.remove(position).node;
            let entry = Entry { key: key.into(), node: value.clone().unwrap_or(own) };
            entries.splice(..0, [entry.clone(), entry]);
            Value::Object(MapKind::Map, entries).into()
        });
        match probe(&copy).map_err(|error| error.refusal()) {
            Err(Some(Refusal::DuplicateField(field))) => return Some(field),
            Ok(()) => return None,
            Err(_) => {}
        }
    }
    None
}

/// What the Rust type makes of a value that the schema's type or list of variants does not allow.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// The type takes it, as a variant's alias or through `#[serde(other)]`.
    Taken,
    /// The type checks such values itself.
    Checked,
    /// The type takes anything there, so this is a rule of the schema alone.
    Unchecked,
}

/// Asks the type about the string at the end of `route`. `is_tag` says that it is known to name a variant.
pub fn judge_variant(tree: &Node, route: &[usize], is_tag: bool, probe: Probe) -> Verdict {
    let outcome = |change: &dyn Fn(&Node) -> Node| {
        probe(&copy_along(tree, route, change)).map_err(|error| error.refusal())
    };
    let is_unknown = |outcome| outcome == Err(Some(Refusal::UnknownVariant));
    if is_unknown(outcome(&Node::clone)) {
        return Verdict::Checked;
    }
    // An enum also takes a variant as the key of a map, which a string does not.
    let as_map = outcome(&|_| {
        Value::Object(MapKind::Map, vec![Entry { key: "\0".into(), node: Node::default() }]).into()
    });
    let takes_anything = judge_type(tree, route, probe) == Verdict::Unchecked;
    let is_enum = !takes_anything && (is_tag || as_map.is_ok())
        || is_unknown(as_map)
        || is_unknown(outcome(&|_| Value::Text("\0".into()).into()));
    if is_enum { Verdict::Taken } else { Verdict::Unchecked }
}

/// Asks the type whether it looks at the value at the end of `route`. A flattened `Option` does not: it turns a
/// value of the wrong type into `None`.
pub fn judge_type(tree: &Node, route: &[usize], probe: Probe) -> Verdict {
    if probe(&copy_along(tree, route, &|_| Node::junk())).is_ok() {
        Verdict::Unchecked
    } else {
        Verdict::Checked
    }
}

/// The positions of the children that lead to the entry with this key, whose value starts at `offset`.
fn route_to(node: &Node, key: &str, offset: usize) -> Option<Vec<usize>> {
    let node = node.unannotated();
    let is_wanted = |entry: &Entry| entry.node.start() == offset && *entry.key.text == *key;
    if let Some(position) = node.entries().unwrap_or_default().iter().position(is_wanted) {
        return Some(vec![position]);
    }
    node.children().enumerate().find_map(|(position, child)| {
        let mut route = route_to(child, key, offset)?;
        route.insert(0, position);
        Some(route)
    })
}

/// A copy of `node` in which `change` has replaced the value at the end of `route`. That value comes first
/// wherever the order is free, so that the type reaches it before any other fault.
fn copy_along(node: &Node, route: &[usize], change: &dyn Fn(&Node) -> Node) -> Node {
    /// The longest tuple that serde reads. An array that goes on beyond it is a list.
    const MAX_TUPLE: usize = 16;

    let node = node.unannotated();
    let Some((&position, route)) = route.split_first() else { return change(node) };
    match &node.value {
        Value::Object(kind, entries) => {
            let Entry { key, node } = &entries[position];
            let changed = Entry { key: key.clone(), node: copy_along(node, route, change) };
            let others = entries[..position].iter().chain(&entries[position + 1..]).cloned();
            Value::Object(*kind, [changed].into_iter().chain(others).collect()).into()
        }
        Value::Array(elements) => {
            let mut kept =
                if position < MAX_TUPLE { elements[..position].to_vec() } else { vec![] };
            kept.push(copy_along(&elements[position], route, change));
            Value::Array(kept).into()
        }
        _ => node.clone(),
    }
}

/// `key` as it is, in snake case and in camel case.
fn spellings_of(key: &str) -> Vec<String> {
    let (mut snake, mut before) = (String::new(), ' ');
    for c in key.chars() {
        if c.is_uppercase() && before.is_lowercase() {
            snake.push('_');
        }
        snake.extend(if "- ".contains(c) { '_' } else { c }.to_lowercase());
        before = c;
    }
    let capitalised = |word: &str| {
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        format!("{}{rest}", first.to_uppercase())
    };
    let mut words = snake.split('_');
    let camel = words.next().into_iter().map(String::from).chain(words.map(capitalised)).collect();
    let mut spellings = vec![key.into(), snake, camel];
    spellings.dedup();
    spellings
}

/// A small value of the expected kind.
fn sample(guide: &Guide, expected: &Expected, depth: usize) -> Node {
    const MAX_DEPTH: usize = 3;
    let value = match (expected.kinds.first(), expected.objects.first()) {
        (None, _) => Value::Null,
        (Some(Want::Text | Want::Variant), _) => {
            Value::Text(guide.variants_of(expected).first().cloned().unwrap_or_default())
        }
        (Some(Want::Integer), _) => Value::Number(Number::Unsigned(1)),
        (Some(Want::Bool), _) => Value::Bool(false),
        (Some(Want::Map), Some(form)) if depth < MAX_DEPTH => {
            let fields = guide.names_of(form).iter().zip(&form.fields);
            let entries =
                fields.filter(|(_, field)| field.is_required).map(|(name, field)| Entry {
                    key: name.as_str().into(),
                    node: sample(guide, guide.get(field.value), depth + 1),
                });
            Value::Object(MapKind::Map, entries.collect())
        }
        _ => Value::Array(Vec::new()),
    };
    if expected.is_nullable { Node::default() } else { value.into() }
}

//! Carries the difference between what a text read as and a new value over into that text.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::items::{Frame, Placed};
use super::pairing::{self, Origin, entries, resembles, spelling, split_annotation};
use super::pretty::{self, Style, indentation};
use super::tree::{Item, Node};
use crate::Result;
use crate::rod::syntax::is_ident;
use crate::rod::{Value, from_str, to_string};

/// What serde does not tell: whether a key in the text is an alias of a field that is missing there,
/// and whether an omitted field is still a default. Each guess is tried until the text reads back.
#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    AliasOfLikeValue,
    LastAliasOfLikeValue,
    NoAlias,
    AnyAlias,
    NoDefaults,
}

pub const STRATEGIES: [Strategy; 5] = [
    Strategy::AliasOfLikeValue,
    Strategy::NoAlias,
    Strategy::LastAliasOfLikeValue,
    Strategy::AnyAlias,
    Strategy::NoDefaults,
];

/// The most keys of one struct that are considered as aliases.
const MAX_ALIASES: usize = 64;

pub struct Merge<'a> {
    pub text: &'a str,
    /// The offsets of the literals that the type ignores.
    pub ignored: &'a [usize],
    pub style: Style<'a>,
    pub strategy: Strategy,
}

/// Where a value stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// What starts its line.
    margin: &'a str,
    /// Whether it has that line to itself.
    is_spread: bool,
}

/// What becomes of one item.
enum Plan<'a> {
    Keep(Origin),
    /// The old value is unknown if the type left it out.
    Change(Origin, Option<&'a Value>, &'a Value),
    Add(Option<Value>, &'a Value),
}

fn in_place(index: usize) -> Origin {
    Origin { index, is_moved: false }
}

impl Merge<'_> {
    pub fn document(&self, root: &Node, before: &Value, after: &Value) -> Result<String> {
        let place = Place { margin: "", is_spread: self.text.contains('\n') };
        let value = self.value(root, Some(before), after, place)?;
        Ok([&self.text[..root.start()], &value, &self.text[root.literal.end..]].concat())
    }

    /// The new text of a value with its annotation.
    fn value(
        &self,
        node: &Node,
        before: Option<&Value>,
        after: &Value,
        place: Place,
    ) -> Result<String> {
        let (old_annotation, before) = before.map(split_annotation).unzip();
        let (annotation, after) = split_annotation(after);
        let written = &self.text[node.start()..node.literal.start];
        let between = &written[node.annotation.map_or(0, |annotation| annotation.len())..];
        let prefix = match annotation {
            _ if annotation == old_annotation.flatten() => written.into(),
            Some(text) => format!("<{text}>{}", if written.is_empty() { " " } else { between }),
            None => between.trim_start().into(),
        };
        Ok(prefix + &self.literal(node, before, after, place)?)
    }

    fn literal(
        &self,
        node: &Node,
        before: Option<&Value>,
        after: &Value,
        place: Place,
    ) -> Result<String> {
        let written = node.literal.of(self.text);
        if before == Some(after) {
            return Ok(written.into());
        }
        // A type leaves a container out when it is empty.
        let (no_elements, no_entries) = (Value::Array(Vec::new()), Value::Map(BTreeMap::new()));
        let plans = match (written.as_bytes()[0], after) {
            (b'[', Value::Array(after)) => match before.unwrap_or(&no_elements) {
                Value::Array(before) => self.plan_elements(node, before, after)?,
                _ => None,
            },
            (b'{' | b'(', _) => match entries(before.unwrap_or(&no_entries)).zip(entries(after)) {
                Some((before, after)) => Some(self.plan_entries(node, before, after)?),
                None => None,
            },
            _ => None,
        };
        match plans {
            Some(plans) => self.container(node, &plans, place),
            None => self.fresh(after, Some(node), place),
        }
    }

    /// A new value, laid out like `model` if that is a container.
    fn fresh(&self, value: &Value, model: Option<&Node>, place: Place) -> Result<String> {
        let compact = to_string(value)?;
        let is_spread = match model.filter(|model| !model.items.is_empty()) {
            Some(model) => self.text[model.literal.start..model.items[0].start()].contains('\n'),
            None => place.is_spread && has_entries(value),
        };
        Ok(if is_spread { pretty::value(&compact, self.style, place.margin) } else { compact })
    }

    fn written(&self, node: &Node) -> Result<Value> {
        from_str(node.literal.of(self.text))
    }

    /// `None` if the elements in the text cannot be told from those that were read.
    fn plan_elements<'a>(
        &self,
        node: &Node,
        before: &'a [Value],
        after: &'a [Value],
    ) -> Result<Option<Vec<Plan<'a>>>> {
        let written: Vec<_> = node
            .items
            .iter()
            .map(|item| Ok(spelling(&self.written(&item.node)?)))
            .collect::<Result<_>>()?;
        let read = Vec::from_iter(before.iter().map(spelling));
        // A set has the same elements in another order, so the text's order stays.
        if written != read && BTreeSet::from_iter(&written) == BTreeSet::from_iter(&read) {
            let (old, new) =
                (BTreeSet::from_iter(before), BTreeSet::from_iter(after.iter().map(spelling)));
            let kept = (0..written.len()).filter(|&index| new.contains(&written[index]));
            let added = after
                .iter()
                .filter(|value| !old.contains(value))
                .map(|value| Plan::Add(None, value));
            return Ok(Some(kept.map(in_place).map(Plan::Keep).chain(added).collect()));
        }
        let plan = |(origin, value): (Option<Origin>, _)| match origin {
            Some(origin) => Plan::Change(origin, Some(&before[origin.index]), value),
            None => Plan::Add(None, value),
        };
        Ok((written.len() == before.len())
            .then(|| pairing::elements(before, after).into_iter().zip(after).map(plan).collect()))
    }

    fn key(&self, node: &Node, item: &Item) -> Result<Value> {
        let key = item.key.map_or("", |key| key.of(self.text));
        if self.text.as_bytes()[node.literal.start] == b'{' {
            Ok(key.into())
        } else {
            from_str(key)
        }
    }

    /// Which item of the text each of the type's keys is.
    fn find_items(
        &self,
        node: &Node,
        keys: &[(&Value, Option<&Value>)],
    ) -> Result<BTreeMap<Value, usize>> {
        let mut free = BTreeMap::new();
        for (index, item) in node.items.iter().enumerate() {
            free.insert(self.key(node, item)?, index);
        }
        let mut found =
            BTreeMap::from_iter(keys.iter().filter_map(|(key, _)| free.remove_entry(key)));
        let mut free =
            BTreeMap::from_iter(free.into_iter().map(|(key, index)| (spelling(&key), index)));
        for &(key, _) in keys {
            if !found.contains_key(key) {
                found.extend(free.remove(&spelling(key)).map(|index| (key.clone(), index)));
            }
        }
        let is_read = |&index: &usize| {
            self.ignored.binary_search(&node.items[index].node.literal.start).is_err()
        };
        let mut aliases = Vec::new();
        for index in
            BTreeSet::from_iter(free.into_values().filter(is_read)).into_iter().take(MAX_ALIASES)
        {
            aliases.push((index, self.written(&node.items[index].node)?));
        }
        for &(key, before) in keys {
            let is_like =
                |(_, written): &(usize, Value)| resembles(written, before.unwrap_or(&Value::Null));
            let alias = match self.strategy {
                _ if found.contains_key(key) => None,
                Strategy::NoAlias => None,
                Strategy::LastAliasOfLikeValue => aliases.iter().rposition(is_like),
                Strategy::AnyAlias => {
                    aliases.iter().position(is_like).or(aliases.len().checked_sub(1).map(|_| 0))
                }
                Strategy::AliasOfLikeValue | Strategy::NoDefaults => {
                    aliases.iter().position(is_like)
                }
            };
            found.extend(alias.map(|alias| (key.clone(), aliases.remove(alias).0)));
        }
        Ok(found)
    }

    fn plan_entries<'a>(
        &self,
        node: &Node,
        before: Vec<(Value, &'a Value)>,
        after: Vec<(Value, &'a Value)>,
    ) -> Result<Vec<Plan<'a>>> {
        let [old, new] = [&before, &after]
            .map(|entries| BTreeMap::from_iter(entries.iter().map(|(key, value)| (key, *value))));
        let mut keys = Vec::from_iter(before.iter().map(|(key, value)| (key, Some(*value))));
        keys.extend(
            after.iter().filter(|(key, _)| !old.contains_key(key)).map(|(key, _)| (key, None)),
        );
        if self.strategy == Strategy::AnyAlias {
            keys.sort_by_key(|(key, _)| old.get(key) == new.get(key));
        }
        let found = self.find_items(node, &keys)?;

        let mut plans =
            Vec::from_iter((0..node.items.len()).map(|index| Some(Plan::Keep(in_place(index)))));
        for (key, &index) in &found {
            plans[index] = new
                .get(key)
                .map(|value| Plan::Change(in_place(index), old.get(key).copied(), value));
        }
        let is_due =
            |key, value| self.strategy == Strategy::NoDefaults || old.get(key) != Some(value);
        let added =
            after.iter().filter(|(key, value)| !found.contains_key(key) && is_due(key, value));
        Ok(plans
            .into_iter()
            .flatten()
            .chain(added.map(|(key, value)| Plan::Add(Some(key.clone()), value)))
            .collect())
    }

    fn container(&self, node: &Node, plans: &[Plan], place: Place) -> Result<String> {
        let (frame, written) = (Frame::of(self.text, node), node.literal.of(self.text));
        let is_large = |plan: &Plan| matches!(plan, Plan::Add(key, value) if key.is_some() || has_entries(value));
        let starts_lines = node.items.is_empty()
            && (frame.is_spread() || place.is_spread && plans.iter().any(is_large));
        let deeper = [place.margin, self.style.indent].concat();
        let margin = frame.margin().or(starts_lines.then_some(&*deeper));
        let is_name = |key: &Value| matches!(key, Value::String(name) if is_ident(name));
        let needs_map = |plan: &Plan| matches!(plan, Plan::Add(Some(key), _) if !is_name(key));
        let becomes_map = written.starts_with('{') && plans.iter().any(needs_map);

        let mut placed = Vec::new();
        let mut neighbour = node.items.first().map(|item| &item.node);
        for plan in plans {
            let inner =
                Place { margin: margin.unwrap_or(place.margin), is_spread: margin.is_some() };
            let (origin, change) = match plan {
                Plan::Keep(origin) => (origin, None),
                Plan::Change(origin, before, after) => (origin, Some((*before, *after))),
                Plan::Add(key, value) => {
                    let key = match key {
                        Some(Value::String(name)) if written.starts_with('{') && !becomes_map => {
                            format!("{name}: ")
                        }
                        Some(key) => to_string(key)? + ": ",
                        None => String::new(),
                    };
                    let model = neighbour.filter(|_| !written.starts_with('{'));
                    placed.push(Placed {
                        slot: None,
                        is_moved: false,
                        text: key + &self.fresh(value, model, inner)?,
                    });
                    continue;
                }
            };
            let item = &node.items[origin.index];
            let margin = indentation(frame.slots[origin.index].space).unwrap_or(inner.margin);
            let value = match change {
                Some((before, after)) => {
                    self.value(&item.node, before, after, Place { margin, ..inner })?
                }
                None => self.text[item.node.start()..item.node.literal.end].into(),
            };
            let (key, colon) = self.text[item.start()..item.node.start()]
                .split_at(item.key.map_or(0, |key| key.len()));
            let quote = if becomes_map { "\"" } else { "" };
            let text = [quote, key, quote, colon, &value].concat();
            placed.push(Placed { slot: Some(origin.index), is_moved: origin.is_moved, text });
            neighbour = Some(&item.node);
        }
        let [opener, closer] =
            if becomes_map { ["(", ")"] } else { [&written[..1], &written[written.len() - 1..]] };
        Ok([opener, &frame.fill(&placed, self.style, margin, place.margin), closer].concat())
    }
}

fn has_entries(value: &Value) -> bool {
    match split_annotation(value).1 {
        Value::Array(elements) => elements.iter().any(has_entries),
        other => matches!(other, Value::Struct(_) | Value::Map(_)),
    }
}

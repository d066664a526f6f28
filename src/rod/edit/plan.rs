//! What becomes of each item of a container in the text.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::likeness::{resembles, spelling};
use super::marks;
use super::pairing::{self, Origin};
use super::tree::{Item, Node};
use crate::Result;
use crate::rod::{Value, from_str};

/// What serde does not tell: whether a key in the text is an alias of a field that is missing there,
/// whether an omitted field is still a default, whether an array is a set, and whether the type sees
/// the annotation of a null or tells a struct from a map. Each guess is tried until the text reads
/// back.
#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    /// This comes first, because reading back cannot show that an unknown key was removed.
    AliasOfKeptField,
    AliasOfLikeValue,
    LastAliasOfLikeValue,
    NoAlias,
    AnyAlias,
    NoDefaults,
    NoSets,
    BareNulls,
    OwnBrackets,
}

pub const STRATEGIES: [Strategy; 9] = [
    Strategy::AliasOfKeptField,
    Strategy::NoAlias,
    Strategy::AliasOfLikeValue,
    Strategy::LastAliasOfLikeValue,
    Strategy::AnyAlias,
    Strategy::NoDefaults,
    Strategy::NoSets,
    Strategy::BareNulls,
    Strategy::OwnBrackets,
];

/// The most keys of one struct that are considered as aliases.
const MAX_ALIASES: usize = 64;

pub struct Planner<'a> {
    pub text: &'a str,
    /// The offsets of the literals that the type ignores.
    pub ignored: &'a [usize],
    pub strategy: Strategy,
}

/// What becomes of one item.
pub enum Plan<'a> {
    Keep(Origin),
    /// The old value is unknown if the type left it out.
    Change(Origin, Option<&'a Value>, &'a Value),
    Add(Option<Value>, &'a Value),
}

fn in_place(index: usize) -> Origin {
    Origin { index, is_moved: false }
}

impl Planner<'_> {
    fn written(&self, node: &Node) -> Result<Value> {
        from_str(node.literal.of(self.text))
    }

    /// What is written, down to so many `levels` of arrays.
    fn outline(&self, node: &Node, levels: usize) -> Result<Value> {
        let entry = |item: &Item| Ok((self.key(node, item)?, self.outline(&item.node, levels)?));
        match self.text.as_bytes()[node.literal.start] {
            b'[' if levels == 0 => Ok(Value::Array(Vec::new())),
            b'[' => {
                let elements = node.items.iter().map(|item| self.outline(&item.node, levels - 1));
                elements.collect::<Result<_>>().map(Value::Array)
            }
            b'{' | b'(' => node.items.iter().map(entry).collect::<Result<_>>().map(Value::Map),
            _ => self.written(node),
        }
    }

    /// `None` if the elements in the text cannot be told from those that were read.
    pub fn elements<'a>(
        &self,
        node: &Node,
        before: &'a [Value],
        after: &'a [Value],
    ) -> Result<Option<Vec<Plan<'a>>>> {
        let written = node.items.iter().map(|item| self.outline(&item.node, marks::LEVELS));
        let readings = pairing::readings(&written.collect::<Result<Vec<_>>>()?, before);
        let is_in_order = |readings: &Vec<usize>| readings.iter().copied().eq(0..before.len());
        match readings
            .filter(|readings| self.strategy != Strategy::NoSets && !is_in_order(readings))
        {
            Some(readings) => Ok(Some(plan_set(&readings, before, after))),
            None if node.items.len() == before.len() => Ok(Some(plan_list(before, after))),
            None => Ok(None),
        }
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
        is_kept: impl Fn(&Value) -> bool,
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
                Strategy::AliasOfKeptField if !is_kept(key) => None,
                _ => aliases.iter().position(is_like),
            };
            found.extend(alias.map(|alias| (key.clone(), aliases.remove(alias).0)));
        }
        Ok(found)
    }

    pub fn entries<'a>(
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
        let found = self.find_items(node, &keys, |key| new.contains_key(key))?;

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
}

fn plan_list<'a>(before: &'a [Value], after: &'a [Value]) -> Vec<Plan<'a>> {
    let plan = |(origin, value): (Option<Origin>, _)| match origin {
        Some(origin) => Plan::Change(origin, Some(&before[origin.index]), value),
        None => Plan::Add(None, value),
    };
    pairing::elements(before, after).into_iter().zip(after).map(plan).collect()
}

/// The text's order stays. `readings` has the index in `before` of each of its items.
fn plan_set<'a>(readings: &[usize], before: &'a [Value], after: &'a [Value]) -> Vec<Plan<'a>> {
    let (mut outcomes, mut added) = (alloc::vec![None; before.len()], Vec::new());
    for (origin, value) in pairing::members(before, after).into_iter().zip(after) {
        match origin {
            Some(index) => outcomes[index] = Some(value),
            None => added.push(Plan::Add(None, value)),
        }
    }
    let plan = |(item, &index): (usize, &usize)| {
        Some(Plan::Change(in_place(item), Some(&before[index]), outcomes[index]?))
    };
    readings.iter().enumerate().filter_map(plan).chain(added).collect()
}

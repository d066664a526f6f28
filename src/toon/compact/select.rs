//! Chooses the fields of a tree: `only`, `omit` and `drop_empty`.

use super::pattern::{Patterns, Places};
use crate::tree::{Node, Value};

/// Keeps the fields that match, with all inside them, and the way there.
pub fn keep_only(root: &mut Node, patterns: &Patterns) {
    keep_matches(root, patterns, &patterns.start());
}

/// Returns whether anything in `node` matched.
fn keep_matches(node: &mut Node, patterns: &Patterns, places: &Places) -> bool {
    match &mut node.value {
        // Every element stays, so that the array keeps its length and each row its index.
        Value::Array(elements) => {
            let mut has_match = false;
            for element in elements {
                has_match |= keep_matches(element, patterns, places);
            }
            has_match
        }
        Value::Object(_, entries) => {
            entries.retain_mut(|entry| {
                let inside = patterns.step(places, &entry.key.text);
                if inside.is_empty() {
                    return false;
                }
                // With `items.id`, the answer "there are no items" is worth keeping.
                let is_named_empty_array = entry.node.value == Value::Array([].into())
                    && patterns.names(places, &entry.key.text);
                patterns.is_match(&inside)
                    || is_named_empty_array
                    || keep_matches(&mut entry.node, patterns, &inside)
            });
            !entries.is_empty()
        }
        scalar => {
            *scalar = Value::Null;
            false
        }
    }
}

/// Removes the fields that match.
pub fn omit(root: &mut Node, patterns: &Patterns) {
    remove_matches(root, patterns, &patterns.start());
}

fn remove_matches(node: &mut Node, patterns: &Patterns, places: &Places) {
    match &mut node.value {
        Value::Array(elements) => {
            elements.iter_mut().for_each(|element| remove_matches(element, patterns, places));
        }
        Value::Object(_, entries) => entries.retain_mut(|entry| {
            let inside = patterns.step(places, &entry.key.text);
            let is_match = patterns.is_match(&inside);
            if !is_match && !inside.is_empty() {
                remove_matches(&mut entry.node, patterns, &inside);
            }
            !is_match
        }),
        _ => {}
    }
}

/// Removes the fields that are null, `""`, `[]` or `{}`, also if they only become so.
pub fn drop_empty(node: &mut Node) {
    match &mut node.value {
        Value::Array(elements) => elements.iter_mut().for_each(drop_empty),
        Value::Object(_, entries) => entries.retain_mut(|entry| {
            drop_empty(&mut entry.node);
            !is_empty(&entry.node.value)
        }),
        _ => {}
    }
}

fn is_empty(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::Text(text) => text.is_empty(),
        Value::Array(elements) => elements.is_empty(),
        Value::Object(_, entries) => entries.is_empty(),
        _ => false,
    }
}

/// Whether any field in `node` matches, from these `places` on.
#[cfg(feature = "cli")]
pub fn has_match(node: &Node, patterns: &Patterns, places: &Places) -> bool {
    let Some(entries) = node.entries() else {
        return node.children().any(|element| has_match(element, patterns, places));
    };
    entries.iter().any(|entry| {
        let inside = patterns.step(places, &entry.key.text);
        patterns.is_match(&inside)
            || !inside.is_empty() && has_match(&entry.node, patterns, &inside)
    })
}

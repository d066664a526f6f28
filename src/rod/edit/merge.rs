//! Carries the difference between what a text read as and a new value over into that text.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::discriminant;

use super::items::{Frame, Placed};
use super::likeness::{entries, split_annotation};
use super::plan::{Plan, Planner, Strategy};
use super::pretty::{self, Style, indentation};
use super::tree::Node;
use crate::Result;
use crate::rod::syntax::is_ident;
use crate::rod::syntax::pieces::{is_dump_column, pieces};
use crate::rod::{Value, to_string};

pub struct Merge<'a> {
    pub text: &'a str,
    pub style: Style<'a>,
    pub planner: Planner<'a>,
}

/// Where a value stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// What starts its line.
    margin: &'a str,
    /// Whether it has that line to itself.
    is_spread: bool,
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
        let loses_annotation = self.planner.strategy == Strategy::BareNulls
            && before == Some(&Value::Null)
            && *after != Value::Null;
        let prefix = match annotation {
            _ if annotation == old_annotation.flatten() && !loses_annotation => written.into(),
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
        let is_same_type = before.map(discriminant) == Some(discriminant(after));
        let plans = match (written.as_bytes()[0], after) {
            (b'[', Value::Array(after)) => match before.unwrap_or(&no_elements) {
                Value::Array(before) => self.planner.elements(node, before, after)?,
                _ => None,
            },
            (b'{' | b'(', Value::Struct(_) | Value::Map(_))
                if self.planner.strategy == Strategy::OwnBrackets && !is_same_type =>
            {
                return self.anew(node, after, place);
            }
            (b'{' | b'(', _) => match entries(before.unwrap_or(&no_entries)).zip(entries(after)) {
                Some((before, after)) => Some(self.planner.entries(node, before, after)?),
                None => None,
            },
            _ => None,
        };
        match plans {
            Some(plans) => self.container(node, &plans, place),
            None if is_same_type => self.anew(node, after, place),
            None => self.fresh(after, Some(node), place),
        }
    }

    /// A literal that cannot be edited, such as a blob, after the comments that it had.
    fn anew(&self, node: &Node, value: &Value, place: Place) -> Result<String> {
        let literal = node.literal.of(self.text);
        let comments = pieces(literal).filter(|piece| piece.is_comment());
        let own = comments.map(|piece| piece.span.of(literal)).filter(|text| !is_dump_column(text));
        let lines = own.flat_map(|comment| [comment, self.style.line_break, place.margin]);
        Ok(String::from_iter(lines) + &self.fresh(value, Some(node), place)?)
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

//! [`Attempt`], which collects what one reading of the outline finds. A reply may be read several times.

use alloc::vec::Vec;

use crate::common::scan::Span;
use crate::toon::reply::account::{KeyStatus, LastValue, ReadRecord, Target};
use crate::toon::reply::outline::{Name, Outline, Value};

/// What one attempt at reading found, besides the value.
pub struct Attempt<'de> {
    pub record: ReadRecord<'de>,
    /// Whether the root was asked for without naming a type, as `serde_json::Value` does.
    pub is_untyped: bool,
    /// Whether the target type has taken the value of any key.
    pub has_taken_a_key: bool,
    /// The node of a container that may still grow, if the reader has just come to its end. An error at
    /// this point may only mean that more has to arrive.
    pub unfinished: Option<usize>,
}

impl Attempt<'_> {
    /// Starts an attempt that reads the nodes before `limit`. The keys of later nodes are held back, so
    /// they count as handled.
    pub fn new(outline: &Outline, limit: usize) -> Self {
        let held_back_from = outline.nodes.get(limit).map(|node| match node.name {
            Name::Key(key) => outline.keys[key].span.start,
            _ => node.span.start,
        });
        let status = |key: Span| match held_back_from {
            Some(start) if key.start >= start => KeyStatus::Handled,
            _ => KeyStatus::Pending,
        };
        let keys = outline.keys.iter().map(|key| (key.span, status(key.span))).collect();
        let last_value = match outline.nodes.last().map(|node| &node.value) {
            Some(Value::Token(token)) if token.ends_with('"') || token == "[]" => LastValue::Closed,
            Some(Value::Array(_)) => LastValue::Closed,
            _ => LastValue::BareString,
        };
        let record = ReadRecord {
            keys,
            repairs: Vec::new(),
            strings: Vec::new(),
            target: Target {
                last_value,
                ends_in_open_list: outline.ends_in_open_list,
                ..Target::default()
            },
        };
        Self { record, is_untyped: false, has_taken_a_key: false, unfinished: None }
    }
}

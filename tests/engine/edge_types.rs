//! Types whose schemas are hard for a grammar: all widths of numbers, and definitions that recur.

use std::collections::BTreeMap;
use std::num::{NonZeroI32, NonZeroU8};

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

macro_rules! models {
    ($($item:item)*) => { $(#[derive(Deserialize, JsonSchema)] #[allow(dead_code)] $item)* };
}

models! {
    pub struct Widths(i8, u16, i32, i64, u64, i128, u128, isize, f32, NonZeroI32, NonZeroU8, char, ());

    /// Its variants are references to recursive definitions, with a tag beside them.
    #[serde(tag = "op", deny_unknown_fields)]
    pub enum Query { Group(Group), Leaf { text: String } }

    pub struct Group { queries: Vec<Query>, inner: Option<Box<Group>> }

    #[serde(untagged)]
    pub enum Nested { Leaf(bool), Branch(Vec<Nested>) }

    pub struct Patch { title: Option<String>, inner: Option<Empty>, #[serde(default)] tags: Vec<String> }

    #[serde(deny_unknown_fields)]
    pub struct Empty {}

    pub struct Extras { name: String, #[serde(flatten)] rest: BTreeMap<String, Value> }

    pub struct Words { name: String, stop: String, note: Option<String> }

    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    pub enum Sign {
        #[serde(rename = "<=")] AtMost,
        #[serde(rename = ">")] Over,
        #[serde(rename = "a; b")] Both,
        #[serde(rename = "That is not known.")] Unknown,
        None,
    }
}

/// Calls a generic function with each type.
macro_rules! for_each_edge_type {
    ($check:ident $arguments:tt) => {{
        use std::collections::BTreeMap;

        use crate::edge_types::*;
        for_each_type!(@ $check $arguments
            Widths, Query, Nested, Patch, Vec<Patch>, Vec<Extras>, Vec<Words>, Sign, Vec<Option<Sign>>,
            BTreeMap<Sign, u8>, BTreeMap<String, Empty>, Vec<String>, Option<String>, Value,
            Result<f32, String>, std::time::Duration
        )
    }};
}

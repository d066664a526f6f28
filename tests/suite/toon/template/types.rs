//! Types of many kinds.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

macro_rules! models {
    ($($item:item)*) => { $(#[derive(Serialize, Deserialize, JsonSchema, Debug)] $item)* };
}

models! {
    pub struct Trip {
        /// Shown on the ticket
        title: String,
        mode: Mode,
        legs: Vec<Leg>,
    }

    #[serde(rename_all = "lowercase")]
    pub enum Mode { Ferry, Tram }

    pub struct Leg { stop: String, minutes: u32, fare: Option<f64> }

    pub struct Point { x: f64, y: f64 }

    pub struct Segment { from: Point, to: Point }

    pub struct Pin {
        /// As on the map
        label: String,
        at: Point,
    }

    /// What one review says.
    #[serde(rename_all = "camelCase")]
    pub struct Review {
        #[schemars(range(min = 1, max = 5))]
        star_count: u8,
        #[schemars(length(max = 200))]
        short_summary: String,
        #[serde(rename = "would return?")]
        would_return: Option<bool>,
        #[serde(default)]
        topics: BTreeSet<String>,
        tone: Tone,
    }

    pub enum Tone {
        /// Praise with no but
        Glad,
        Mixed,
        /// Asks for money back
        Angry,
    }

    pub struct Ticket { state: State }

    pub enum State {
        #[serde(rename = "in progress")]
        Busy,
        #[serde(rename = "done, at last")]
        Done,
    }

    pub struct Order { items: Vec<Leg>, gift: Option<Pin>, notes: Vec<String> }

    pub enum External { Stop, Wait(u32), Go { to: String }, Jump(i32, i32) }

    #[serde(tag = "type", rename_all = "snake_case")]
    pub enum Internal {
        /// Round
        Circle { radius: f64 },
        Spot(Point),
        Nothing,
    }

    #[serde(tag = "t", content = "c")]
    pub enum Adjacent { Say(String), Sum(Vec<i64>), Quit }

    #[serde(untagged)]
    pub enum Untagged { Count(u32), Names(Vec<String>), Place(Point) }

    pub struct Drawing { main: Internal, extra: Untagged }

    pub struct Flattened {
        id: u64,
        #[serde(flatten)]
        at: Point,
        #[serde(flatten)]
        rest: BTreeMap<String, bool>,
    }

    pub struct Stamped {
        time: u64,
        #[serde(flatten)]
        event: Adjacent,
    }

    pub struct Tree { name: String, children: Vec<Tree> }

    pub struct Chain { link: i32, next: Option<Box<Chain>> }

    pub enum Formula { Number(f64), Not(Box<Formula>), All(Vec<Formula>) }

    pub struct Loose { name: String, details: Value, pair: (String, Point), corner: [i16; 2] }

    pub struct Id(u64);
}

/// Calls a generic function with each type.
macro_rules! for_each_type {
    ($check:ident $arguments:tt) => {{
        use std::collections::BTreeMap;

        use super::types::*;
        for_each_type!(@ $check $arguments
            Trip, Segment, Vec<Pin>, Review, Ticket, Vec<Order>, External, Vec<External>, Internal,
            Vec<Internal>, Adjacent, Vec<Untagged>, Drawing, Flattened, Vec<Stamped>, Tree, Chain,
            Formula, Loose, Vec<Id>, Vec<Vec<f64>>, Vec<Vec<Point>>, (String, u8, bool),
            BTreeMap<String, Leg>, BTreeMap<u32, Vec<String>>, Vec<Option<Mode>>, String, u32
        )
    }};
    (@ $check:ident $arguments:tt $($type:ty),*) => { [$($check::<$type> $arguments),*] };
}

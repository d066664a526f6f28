//! A type with every form of enum, flattening, and every type of key.

use std::collections::BTreeMap;

use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::generate::text;

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
pub struct Record {
    trees: Vec<Tree>,
    maps: Maps,
    #[serde(flatten)]
    buffered: Buffered,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
enum Tree {
    Unit,
    Text(String),
    Bytes(ByteBuf),
    Wide(i128, u128),
    Row { id: u64, ratio: f32, mass: f64, sign: char, note: Option<String> },
    Branches(Vec<Tree>),
    Named(BTreeMap<String, Tree>),
    Maybe(Option<Box<Tree>>),
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
struct Maps {
    small: BTreeMap<u8, ()>,
    signed: BTreeMap<i128, i8>,
    bools: BTreeMap<bool, [u16; 2]>,
    chars: BTreeMap<char, bool>,
    variants: BTreeMap<Side, Id>,
    newtypes: BTreeMap<Id, Side>,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Side {
    Left,
    #[serde(rename = "not: left")]
    Right,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
struct Id(u64);

/// The forms that serde reads through a buffer of its own.
#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
struct Buffered {
    internal: Vec<Internal>,
    adjacent: Vec<Adjacent>,
    untagged: Vec<Untagged>,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
#[serde(tag = "type")]
enum Internal {
    Stop,
    Move { by: f64, label: String },
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
#[serde(tag = "tag", content = "content")]
enum Adjacent {
    Nothing,
    Pair(i64, String),
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
#[serde(untagged)]
enum Untagged {
    Flag(bool),
    Count(u64),
    Text(String),
    List(Vec<String>),
}

fn tree() -> impl Strategy<Value = Tree> {
    let row = (any::<(u64, f32, f64, char)>(), option::of(text()))
        .prop_map(|((id, ratio, mass, sign), note)| Tree::Row { id, ratio, mass, sign, note });
    let leaf = prop_oneof![
        Just(Tree::Unit),
        text().prop_map(Tree::Text),
        vec(any::<u8>(), 0..20).prop_map(|bytes| Tree::Bytes(bytes.into())),
        any::<(i128, u128)>().prop_map(|(signed, unsigned)| Tree::Wide(signed, unsigned)),
        vec(row, 0..4).prop_map(Tree::Branches),
    ];
    leaf.prop_recursive(3, 20, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Tree::Branches),
            btree_map(text(), inner.clone(), 0..4).prop_map(Tree::Named),
            option::of(inner.prop_map(Box::new)).prop_map(Tree::Maybe),
        ]
    })
}

prop_compose! {
    fn maps()(
        small in btree_map(0..4_u8, Just(()), 0..4),
        signed in btree_map(any::<i128>(), any::<i8>(), 0..3),
        bools in btree_map(any::<bool>(), any::<[u16; 2]>(), 0..2),
        chars in btree_map(any::<char>(), any::<bool>(), 0..4),
        variants in btree_map(side(), any::<u64>().prop_map(Id), 0..2),
        newtypes in btree_map(any::<u64>().prop_map(Id), side(), 0..3),
    ) -> Maps {
        Maps { small, signed, bools, chars, variants, newtypes }
    }
}

fn side() -> impl Strategy<Value = Side> {
    prop_oneof![Just(Side::Left), Just(Side::Right)]
}

fn buffered() -> impl Strategy<Value = Buffered> {
    let internal = prop_oneof![
        Just(Internal::Stop),
        (any::<f64>(), text()).prop_map(|(by, label)| Internal::Move { by, label }),
    ];
    let adjacent = prop_oneof![
        Just(Adjacent::Nothing),
        (any::<i64>(), text()).prop_map(|(number, text)| Adjacent::Pair(number, text)),
    ];
    let untagged = prop_oneof![
        any::<bool>().prop_map(Untagged::Flag),
        any::<u64>().prop_map(Untagged::Count),
        text().prop_map(Untagged::Text),
        vec(text(), 0..3).prop_map(Untagged::List),
    ];
    (vec(internal, 0..4), vec(adjacent, 0..4), vec(untagged, 0..4))
        .prop_map(|(internal, adjacent, untagged)| Buffered { internal, adjacent, untagged })
}

pub fn record() -> impl Strategy<Value = Record> {
    (vec(tree(), 0..4), maps(), buffered()).prop_map(|(trees, maps, buffered)| Record {
        trees,
        maps,
        buffered,
    })
}

//! Values that lean toward what is hard: text made of syntax, and tables that almost hold.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Map, Value};

#[rustfmt::skip]
const SYNTAX: &[&str] = &[
    " ", "  ", "\t", "\n", "\r", "\r\n", "\n  ", "\0", "\u{8}", "\u{1f}", "\u{7f}", "\u{85}", "\u{a0}",
    "\u{2028}", "\u{feff}", "é", "名", "🦀", "\"", "'", "`", "\\", "\\n", "\\u0041", ",", "|", "||", ":",
    "::", ": ", ":  ", "-", "- ", "--", "---", "-+", "-++", "#", "#<", "//", "[", "]", "[]", "[0]",
    "[2]:", "{", "}", "{a}", "(", ")", "<", ">", "><", "<<", ">>", "~", "~#.=~", "=", "&", "@", "_", "!",
    "%", "$", "^", "+", ".", "0", "7", "05", "1.5", "e3", "true", "false", "null", "yes", "no", "N", "T",
    "inf", "Infinity", "__NULL__", "__EMPTY__", "__UNDEFINED__", "__roml_items__", "~ROML~",
    "# ~META~ ROOT_ARRAY", "```", "a", "word", "some longer words",
];

const KEYS: &[&str] =
    &["a", "b", "c", "d", "e", "id", "name", "Active", "tags", "price", "date", "url", "0", "1"];

pub fn text() -> impl Strategy<Value = String> + Clone {
    prop_oneof![
        6 => vec(select(SYNTAX), 0..5).prop_map(|pieces| pieces.concat()),
        1 => vec(any::<char>(), 0..40).prop_map(String::from_iter),
    ]
}

fn key() -> impl Strategy<Value = String> + Clone {
    prop_oneof![3 => select(KEYS).prop_map(String::from), 1 => text()]
}

/// Numbers that Rust and JavaScript spell alike.
pub fn modest_number() -> BoxedStrategy<Value> {
    let quarters = (-40..400).prop_map(|quarters| Value::from(f64::from(quarters) / 4.0));
    prop_oneof![(-3..30).prop_map(Value::from), (0..1_i64 << 32).prop_map(Value::from), quarters]
        .boxed()
}

pub fn any_number() -> BoxedStrategy<Value> {
    let wide = prop_oneof![any::<u64>().prop_map(Value::from), any::<i64>().prop_map(Value::from)];
    prop_oneof![modest_number(), wide, any::<f64>().prop_map(Value::from)].boxed()
}

pub fn value(number: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    let scalar = prop_oneof![
        1 => Just(Value::Null),
        1 => any::<bool>().prop_map(Value::from),
        3 => number,
        4 => text().prop_map(Value::from),
    ]
    .boxed();
    scalar
        .clone()
        .prop_recursive(4, 200, 4, move |inner| {
            let rows = near_table(scalar.clone(), inner.clone());
            prop_oneof![
                vec(inner.clone(), 0..4).prop_map(Value::from),
                vec((key(), inner), 0..4).prop_map(Value::from_iter),
                rows.clone().prop_map(Value::from),
                (vec(key(), 8), rows).prop_map(|(keys, rows)| keys.into_iter().zip(rows).collect()),
            ]
        })
        .boxed()
}

/// A value that every format has at its root.
pub fn container(number: BoxedStrategy<Value>) -> impl Strategy<Value = Value> {
    (value(number), key()).prop_map(|(value, key)| match value {
        Value::Array(_) | Value::Object(_) => value,
        scalar => Value::from_iter([(key, scalar)]),
    })
}

/// What makes one row differ from the others.
#[derive(Clone, Debug)]
enum Flaw {
    Reversed,
    Missing,
    Extra(String, Value),
    Replaced(Value),
}

/// Rows of one shape, which may have nested groups, with up to two flaws at any depth.
fn near_table(
    scalar: BoxedStrategy<Value>,
    other: BoxedStrategy<Value>,
) -> BoxedStrategy<Vec<Value>> {
    let group =
        |column: BoxedStrategy<Value>| vec((key(), column), 1..4).prop_map(Value::from_iter);
    let shape = group(Just(Value::Null).prop_recursive(2, 6, 2, group).boxed());
    let flaw = prop_oneof![
        Just(Flaw::Reversed),
        Just(Flaw::Missing),
        (key(), other.clone()).prop_map(|(key, value)| Flaw::Extra(key, value)),
        other.prop_map(Flaw::Replaced),
    ];
    let flaws = vec((any::<Index>(), vec(any::<Index>(), 0..3), flaw), 0..3);
    let rows =
        (shape, 1..8_usize, vec(scalar, 1..8), flaws).prop_map(|(shape, count, cells, flaws)| {
            let mut cells = cells.into_iter().cycle();
            let mut rows: Vec<_> = (0..count).map(|_| fill(&shape, &mut cells)).collect();
            for (row, path, flaw) in flaws {
                spoil(row.get_mut(&mut rows), &path, flaw);
            }
            rows
        });
    rows.boxed()
}

fn fill(shape: &Value, cells: &mut impl Iterator<Item = Value>) -> Value {
    match shape {
        Value::Object(columns) => {
            columns.iter().map(|(key, column)| (key, fill(column, cells))).collect()
        }
        _ => cells.next().unwrap(),
    }
}

fn spoil(value: &mut Value, path: &[Index], flaw: Flaw) {
    match (value, path, flaw) {
        (Value::Object(group), [step, rest @ ..], flaw) if !group.is_empty() => {
            let column = step.index(group.len());
            spoil(group.values_mut().nth(column).unwrap(), rest, flaw);
        }
        (Value::Object(group), _, Flaw::Reversed) => {
            *group = group.clone().into_iter().rev().collect::<Map<_, _>>()
        }
        (Value::Object(group), _, Flaw::Missing) => {
            *group = group.clone().into_iter().skip(1).collect::<Map<_, _>>()
        }
        (Value::Object(group), _, Flaw::Extra(key, extra)) => _ = group.insert(key, extra),
        (value, _, Flaw::Replaced(other)) => *value = other,
        _ => {}
    }
}

/// Edits to a text: at a place, so many characters give way to a piece of syntax.
#[derive(Debug)]
pub struct Damage(Vec<(Index, usize, Option<&'static str>)>);

pub fn damage() -> impl Strategy<Value = Damage> {
    vec((any::<Index>(), 0..4_usize, prop::option::of(select(SYNTAX))), 1..4).prop_map(Damage)
}

impl Damage {
    pub fn apply(&self, text: &str) -> String {
        let mut characters: Vec<_> = text.chars().collect();
        for (place, removed, inserted) in &self.0 {
            let start = place.index(characters.len() + 1);
            let end = characters.len().min(start + removed);
            characters.splice(start..end, inserted.unwrap_or_default().chars());
        }
        characters.into_iter().collect()
    }
}

//! Tests that every reader gives the same value or the same error with its fast paths and
//! without them.
//!
//! Each test writes one sample value, damages the text at random, and reads it both ways.

// The tests in `tests/` use these too. They are here because that folder is not in the published package.
mod seeded;
mod size;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::prelude::rust_2024::*;
use std::{format, vec};

use proptest::prelude::*;
use proptest::sample::Index;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::common::de::without_fast_paths;
use crate::{Result, helml, rod, roml, toon};

/// The sample's type. Its fields `name`, `names` and `name_2` start alike, so a fast path that compares
/// only the start of a key would confuse them.
#[derive(Serialize, Deserialize, Debug)]
struct Order {
    id: u64,
    #[serde(alias = "names")]
    name: String,
    name_2: Option<String>,
    lines: Vec<Line>,
    #[serde(default)]
    again: Vec<Line>,
    tags: Vec<String>,
    grid: Vec<Vec<i32>>,
    mixed: Vec<Value>,
    by_name: BTreeMap<String, Line>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Line {
    key: f64,
    ratio: f32,
    ok: bool,
    note: Option<String>,
}

fn order() -> Order {
    let line = |key, note: &str| Line {
        key,
        ratio: 0.3,
        ok: key > 1.0,
        note: (!note.is_empty()).then(|| note.to_owned()),
    };
    Order {
        id: 123_456_789_012_345_678,
        name: "a rather long name, é".into(),
        name_2: None,
        lines: vec![
            line(-0.25, "x \"y\""),
            line(12.0, ""),
            line(3.5, "this row ends near the end of a window of 64"),
            line(0.5, "and this row is too long to be split within one window"),
        ],
        again: vec![line(65.613_616_999_999_98, "12")],
        tags: vec![
            "true".into(),
            "b".into(),
            "-".into(),
            "a tag that is longer than two blocks".into(),
        ],
        grid: vec![vec![0, -10], vec![], vec![8]],
        mixed: vec![
            json!({"a": [{"b": 1}], "c d": {}}),
            json!({"a": {"0": null}}),
            json!({"a": 1, "b": 2}),
            json!("s"),
        ],
        by_name: [("p".into(), line(1.5, "yes")), ("q.r".into(), line(1e21, "z"))].into(),
    }
}

/// What [`Damage::Replace`] inserts. The empty piece deletes, and is listed three times to be picked more
/// often.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "", "", " ", "  ", "\n", "\r", "\t", "\"", "\\", ",", ":", "|", "-", "+", ".", "0", "7", "e", "s", "_",
    "#", "[", "]", "{", "}", "(", ")", "<", ">", "&", "/", "=", "~", "!", "'", "`", "é", "\u{a0}", "null",
];

/// One random edit to a text. A line that is copied or moved lands at most three lines away.
#[derive(Clone, Debug)]
enum Damage {
    Replace { at: Index, length: usize, piece: &'static str },
    CopyLine { from: Index, to: Index },
    MoveLine { from: Index, to: Index },
    Cut(Index),
}

impl Damage {
    fn apply(&self, text: String) -> String {
        let chars: Vec<char> = text.chars().chain(['\0']).collect();
        let before = |end: usize| chars[..end].iter().collect::<String>();
        let mut lines: Vec<_> = text.split('\n').collect();
        match *self {
            Self::Replace { at, length, piece } => {
                let at = at.index(chars.len());
                before(at) + piece + &text.chars().skip(at + length).collect::<String>()
            }
            Self::Cut(at) => before(at.index(chars.len())),
            Self::CopyLine { from, to } | Self::MoveLine { from, to } => {
                let from = from.index(lines.len());
                let is_moved = matches!(self, Self::MoveLine { .. });
                let line = if is_moved { lines.remove(from) } else { lines[from] };
                lines.insert((from + to.index(6)).saturating_sub(2).min(lines.len()), line);
                lines.join("\n")
            }
        }
    }
}

fn damage() -> impl Strategy<Value = Damage> {
    prop_oneof![
        12 => (any::<Index>(), 0..3_usize, prop::sample::select(PIECES))
            .prop_map(|(at, length, piece)| Damage::Replace { at, length, piece }),
        2 => any::<(Index, Index)>().prop_map(|(from, to)| Damage::CopyLine { from, to }),
        2 => any::<(Index, Index)>().prop_map(|(from, to)| Damage::MoveLine { from, to }),
        1 => any::<Index>().prop_map(Damage::Cut),
    ]
}

fn assert_agrees<T: DeserializeOwned + Debug>(text: &str, read: impl Fn(&str) -> Result<T>) {
    let outcome = || read(text).map_err(|error| (error.to_string(), error.span()));
    assert_eq!(format!("{:?}", outcome()), format!("{:?}", without_fast_paths(outcome)), "{text}");
}

/// Writes the sample with the options `$write` and damages the text. Then it compares the two ways of
/// reading with the options `$read`, into a struct and into a type that holds any document.
macro_rules! check {
    ($damages:expr, $write:expr, $read:expr) => {{
        let text = $write.to_string(&order()).unwrap();
        let text = $damages.iter().fold(text, |text, damage| damage.apply(text));
        assert_agrees(&text, |text| $read.from_str::<Order>(text));
        assert_agrees(&text, |text| $read.from_str::<Value>(text));
    }};
}

proptest! {
    #![proptest_config(seeded::config(2048))]

    #[test]
    fn toon_agrees(damages in prop::collection::vec(damage(), 1..3)) {
        use toon::{Delimiter, ReadOptions, Spec, WriteOptions};
        for (spec, delimiter) in
            [(Spec::V4_4, Delimiter::Comma), (Spec::V3_0, Delimiter::Pipe), (Spec::V1_1, Delimiter::Tab)]
        {
            check!(damages, WriteOptions::new().spec(spec).delimiter(delimiter), ReadOptions::new().spec(spec));
        }
    }

    #[test]
    fn rod_agrees(damages in prop::collection::vec(damage(), 1..3)) {
        for is_pretty in [false, true] {
            check!(damages, rod::WriteOptions::new().pretty(is_pretty), rod::ReadOptions::new());
        }
    }

    #[test]
    fn helml_agrees(damages in prop::collection::vec(damage(), 1..3)) {
        for layout in [helml::Layout::Lines, helml::Layout::Indented] {
            check!(damages, helml::WriteOptions::new().layout(layout), helml::ReadOptions::new());
        }
    }

    #[test]
    fn roml_agrees(damages in prop::collection::vec(damage(), 1..3)) {
        for dialect in [roml::Dialect::Reference, roml::Dialect::Guide] {
            check!(damages, roml::WriteOptions::new().dialect(dialect), roml::ReadOptions::new());
        }
    }
}

//! Prints the time of `toon::to_string_compact` against that of `serde_json::to_value`, for each JSON file
//! in the folder `NOTATIONS_DATA`. Then prints how much longer ten times the input takes.

mod median;
mod ratio;

use notations::toon::{self, CompactOptions, WriteOptions};
use serde_json::{Value, json};

use self::ratio::ratio;

type Shape = (&'static str, fn(usize) -> Value);

const SHAPES: [Shape; 4] = [
    ("irregular rows", |size| {
        (0..size).map(|id| json!({"id": id, format!("k{}", id % 7): [id]})).collect()
    }),
    ("rows that share no key", |size| (0..size).map(|id| json!({format!("k{id}"): id})).collect()),
    ("nested arrays of rows", |size| {
        nested(size, |inner| {
            [inner, json!({"a": 1})].into_iter().map(|a| Value::from_iter([("a", a)])).collect()
        })
    }),
    ("nested maps", |size| {
        nested(size, |inner| Value::from_iter([("a", inner), ("b", json!({"a": 1}))]))
    }),
];

/// A hundred values, each `size / 100` levels deep.
fn nested(size: usize, wrap: fn(Value) -> Value) -> Value {
    (0..100).map(|id| (0..size / 100).fold(json!({"id": id}), |inner, _| wrap(inner))).collect()
}

fn main() {
    let folder =
        std::env::var_os("NOTATIONS_DATA").expect("set NOTATIONS_DATA to a folder of JSON files");
    println!("| document | time against `serde_json::to_value` |\n|---|---:|");
    for file in std::fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let value: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let ratio =
            ratio(|| toon::to_string_compact(&value).unwrap(), || serde_json::to_value(&value));
        println!("| {} | {ratio:.1} |", path.file_stem().unwrap().to_string_lossy());
    }

    println!("\n| 20,000 against 2,000 | `to_string` | `fit` |\n|---|---:|---:|");
    let options = CompactOptions::new().write_options(WriteOptions::new().max_depth(1000));
    for (name, shape) in SHAPES {
        let [small, large] = [2_000, 20_000].map(shape);
        let write = |value| options.to_string(value).unwrap();
        let fit = |value| options.fit(value, 5_000, str::len);
        let growth =
            [ratio(|| write(&large), || write(&small)), ratio(|| fit(&large), || fit(&small))];
        println!("| {name} | {:.1} | {:.1} |", growth[0], growth[1]);
    }
}

//! Values of any size in the shapes that tempt a format into quadratic work.

use serde_json::{Value, json};

/// Makes a value with about so many scalars.
pub type Shape = fn(usize) -> Value;

pub const SHAPES: [(&str, Shape); 4] = [
    ("many keys", many_keys),
    ("one long line", one_long_line),
    ("wide rows in changing order", wide_rows),
    ("many small arrays", small_arrays),
];

/// The keys are alike at both ends and in the middle, and come in falling order.
fn many_keys(size: usize) -> Value {
    (0..size).rev().map(|number| (format!("k{number:07}-{number:07}k"), number % 100)).collect()
}

fn one_long_line(size: usize) -> Value {
    let items =
        (0..size).map(|number| [json!("a, \"b\""), json!(number % 100)][number % 2].clone());
    json!({"items": Value::from_iter(items), "text": "a: \"b\"\\ ".repeat(size)})
}

/// Always ten rows, so that it is their width that grows.
fn wide_rows(size: usize) -> Value {
    let width = size / 10;
    let cell =
        |row: usize, step: usize| (format!("column{:07}", (row * 31 + width - step) % width), row);
    (0..10).map(|row| Value::from_iter((0..width).map(|step| cell(row, step)))).collect()
}

fn small_arrays(size: usize) -> Value {
    (0..size / 4).map(|number| json!([[number % 100, 7], [{"a": 1}, {"a": 2}]])).collect()
}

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
    json!({"items": items.collect::<Value>(), "text": "a: \"b\"\\ ".repeat(size)})
}

/// Always ten rows, so that it is their width that grows.
fn wide_rows(size: usize) -> Value {
    let width = size / 10;
    let cell =
        |row: usize, step: usize| (format!("column{:07}", (row * 31 + width - step) % width), row);
    (0..10).map(|row| (0..width).map(|step| cell(row, step)).collect::<Value>()).collect()
}

fn small_arrays(size: usize) -> Value {
    (0..size / 4).map(|number| json!([[number % 100, 7], [{"a": 1}, {"a": 2}]])).collect()
}

/// Makes a text of about so many pieces.
pub type Repetition = fn(usize) -> String;

fn fields(count: usize, indentation: &str) -> String {
    (0..count).map(|number| format!("\n{indentation}k{number}: 1")).collect()
}

/// Replies that tempt a reader into looking through the rest of the text again and again.
pub const REPLIES: [(&str, Repetition); 26] = [
    ("rows", |size| format!("```toon\nt{{a,b}}:{}\n```", "\n- \"x,None\"".repeat(size))),
    ("YAML items", |size| format!("t:{}", "\n- a: [1, 2]\n  b: True".repeat(size))),
    ("blocks of reasoning", |size| "<think>a</think>x".repeat(size) + "\nt: 1"),
    ("lone closers", |size| "a: x</think>".repeat(size) + "\nt: 1"),
    ("closers in values", |size| "A: x</think>\n".repeat(size) + "\nThe end."),
    ("opening tags", |size| "<a>".repeat(size) + "t: 1"),
    ("distinct tags", |size| (0..size).map(|name| format!("<a{name}>x</a{name}>")).collect()),
    ("tags on lines", |size| "<a>\n".repeat(size) + "t: 1\n" + &"</a>\n".repeat(size)),
    ("tags in a value", |size| format!("<a>t: {}\n</a>", "</a><b>".repeat(size))),
    ("end tokens", |size| format!("t: 1{}", "<|im_end|>".repeat(size))),
    ("fences", |size| "```\n".repeat(size)),
    ("glued closers", |size| "```sh\nx```\n".repeat(size) + "t: 1"),
    ("openers after prose", |size| "A b ```toon\nx```\n".repeat(size)),
    ("prose and fences", |size| "Some text here.\n```sh\nls\n```\n".repeat(size) + "t: 1"),
    ("fences in mid-line", |size| "Note: use ```toon\n".repeat(size)),
    ("a long key above many fields", |size| {
        format!("t[1]:\n  {}: 1{}", "k".repeat(size), fields(size, "  "))
    }),
    ("a long key above many slips", |size| {
        format!("{}:{}", "k".repeat(size), fields(size, "  \u{200b}"))
    }),
    ("closers before a long line", |size| {
        format!(
            "{}\nt: x{}\n{}: 1\n</a>",
            "<a>".repeat(size),
            "</a>".repeat(size),
            "k".repeat(size)
        )
    }),
    ("a cell of many placeholders", |size| {
        format!("t[1]{{a,b}}:\n  {}", "x <string>".repeat(size))
    }),
    ("a long header above many comments", |size| {
        format!("t[1]{{{}}}:{}\n  1", "k".repeat(size), "\n# c".repeat(size))
    }),
    ("indexes", |size| (0..size).map(|index| format!("t[{index}]: x\n")).collect()),
    ("repeated blocks", |size| "```toon\nt: 1\n```\n".repeat(size)),
    ("a long block string", |size| format!("t: >{}", "\n  a: b\n".repeat(size))),
    ("repeated keys", |size| format!("t: {}\n{}", "x".repeat(size), "t: 1\na.b: 2\n".repeat(size))),
    ("hyphens", |size| format!("t:\n{}x", "- ".repeat(size))),
    ("brackets and bars", |size| {
        format!("t: {}{}\n{}", "[".repeat(size), "]".repeat(size), "k|k:\n".repeat(size))
    }),
];

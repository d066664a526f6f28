use std::collections::BTreeMap;

use notations::ErrorKind;
use notations::toon::{self, ReadOptions};
use serde::Deserialize;
use serde_json::{Value, json};

/// Compares as JSON text, so that key order counts.
#[track_caller]
fn reads(options: &ReadOptions, text: &str, value: Value) {
    assert_eq!(options.from_str::<Value>(text).unwrap().to_string(), value.to_string());
}

#[test]
fn a_cell_is_cut_out_before_it_is_typed() {
    reads(&ReadOptions::new(), "t[2]: 1.10 m,3  x", json!({"t": ["1.10 m", "3  x"]}));
}

#[test]
fn syntax_inside_quotes_is_text() {
    reads(&ReadOptions::new(), r#"a: "x[1]: y""#, json!({"a": "x[1]: y"}));
    reads(&ReadOptions::new(), "[1]{p,n}:\n  \"C:\\\\\",2", json!([{"p": "C:\\", "n": 2}]));
}

#[test]
fn older_versions_allow_brackets_in_a_key_but_no_botched_length() {
    let older = ReadOptions::new().spec(toon::Spec::V3_0);
    reads(&older, "grid[x][1]: 2\nv[02]: a,b", json!({"grid[x][1]": 2, "v": ["a", "b"]}));
    for text in ["v[+2]: a,b", "v[0x2]: a,b", "v[2: a,b", "v[2] : a,b", "v[ 2]: a,b", "v[N]{a}:"] {
        assert_eq!(older.from_str::<Value>(text).unwrap_err().kind(), ErrorKind::MalformedHeader);
    }
}

#[test]
fn a_field_name_may_hold_a_colon() {
    reads(&ReadOptions::new(), "[1]{x:y}:\n  1", json!([{"x:y": 1}]));
}

#[test]
fn older_versions_have_tables_as_items_and_rows_that_resemble_headers() {
    let oldest = ReadOptions::new().spec(toon::Spec::V1_1);
    reads(&oldest, "[1]:\n  - [1]{a}:\n    1", json!([[{"a": 1}]]));
    reads(
        &oldest,
        "[1]:\n  - t[1]{a,b}:\n    1,x[2]: y",
        json!([{"t": [{"a": 1, "b": "x[2]: y"}]}]),
    );
}

#[test]
fn an_integer_accepts_a_whole_number_in_any_short_spelling() {
    assert_eq!(toon::from_str::<Vec<i16>>("[3]: 5.0,-1e3,-0.0").unwrap(), [5, -1000, 0]);
    for text in ["1.5", "1e-400", "1.00000000000000000001", "1e17"] {
        assert_eq!(toon::from_str::<u64>(text).unwrap_err().kind(), ErrorKind::Data, "{text}");
    }
}

#[test]
fn table_keys_and_cells_are_borrowed() {
    let rows: Vec<BTreeMap<&str, &str>> = toon::from_str("[1]{a,\"b c\"}:\n  x,\"y,z\"").unwrap();
    assert_eq!(rows, [BTreeMap::from([("a", "x"), ("b c", "y,z")])]);
}

#[test]
fn an_integer_accepts_quoted_digits() {
    assert_eq!(toon::from_str::<u64>("\"9007199254740993\"").unwrap(), 9007199254740993);
    assert_eq!(toon::from_str::<u64>("\"1.5\"").unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn only_lenient_mode_fills_a_string_from_a_bare_number() {
    let lenient = ReadOptions::new().strict(false);
    assert_eq!(lenient.from_str::<Vec<String>>("[2]: 1.10,true").unwrap(), ["1.10", "true"]);
    assert!(lenient.from_str::<String>("null").is_err());
    let error = toon::from_str::<String>("1.10").unwrap_err();
    assert_eq!(error.hint(), Some("put it in quotes to make it a string"));
}

#[test]
fn the_last_duplicate_wins_in_the_place_of_the_first() {
    #[derive(Deserialize, PartialEq, Debug)]
    struct Point {
        x: u8,
    }
    let lenient = ReadOptions::new().strict(false);
    assert_eq!(lenient.from_str::<Point>("x: wrong\nx: 2").unwrap(), Point { x: 2 });
    assert_eq!(lenient.from_str::<Vec<Point>>("[1]{x,x}:\n  1,2").unwrap(), [Point { x: 2 }]);
    reads(&lenient, "a:\n  p: 1\nb: 2\na:\n  q: 3", json!({"a": {"q": 3}, "b": 2}));
    reads(&lenient, "[3:]{v}:\n  a: 1\n  b: 2\n  a: 3", json!({"a": {"v": 3}, "b": {"v": 2}}));
    assert_eq!(lenient.from_str::<Point>("x: \"\\q\"\nx: 2").unwrap_err().line(), Some(1));
}

#[test]
fn paths_merge_with_every_form_of_object() {
    let expanding = ReadOptions::new().expand_paths(true);
    reads(
        &expanding,
        "a.x: 1\nb: 2\na:\n  y.z: 3\na.y.w[1]: 4",
        json!({"a": {"x": 1, "y": {"z": 3, "w": [4]}}, "b": 2}),
    );
    reads(&expanding, "[1]{p.x,n,p.y}:\n  1,2,3", json!([{"p": {"x": 1, "y": 3}, "n": 2}]));
    reads(
        &expanding,
        "m[2:]{g{v}}:\n  a: 1\n  b: 2\nm.a.t[1]{u}:\n  3",
        json!({"m": {"a": {"g": {"v": 1}, "t": [{"u": 3}]}, "b": {"g": {"v": 2}}}}),
    );
    reads(&expanding.strict(false), "a.x: 1\na: 2\na.y: 3", json!({"a": {"y": 3}}));
}

#[test]
fn a_table_that_expands_enormously_is_refused() {
    let rows = 20_000;
    let text = format!("[{rows}]{{{}}}:{}", "k".repeat(50_000), "\n  1".repeat(rows));
    let error = toon::from_str::<serde::de::IgnoredAny>(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SizeLimit);
}

use notations::ErrorKind;
use notations::toon::{self, Spec, WriteOptions};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

#[track_caller]
fn writes(value: Value, text: &str) {
    assert_eq!(toon::to_string(&value).unwrap(), text);
    assert_eq!(toon::from_str::<Value>(text).unwrap(), value);
}

#[test]
fn a_field_that_only_the_last_row_has_gives_list_form() {
    #[derive(Serialize)]
    struct Row {
        id: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        note: Option<&'static str>,
    }
    let rows = [Row { id: 1, note: None }, Row { id: 2, note: Some("late") }];
    assert_eq!(toon::to_string(&rows).unwrap(), "[2]:\n  - id: 1\n  - id: 2\n    note: late");
}

#[test]
fn cells_are_matched_by_name() {
    writes(json!([{"a": 1, "b": 2}, {"b": 3, "a": 4}]), "[2]{a,b}:\n  1,2\n  4,3");
    writes(
        json!([{"p": {"x": 1, "y": 2}, "n": "a,b"}, {"n": "c", "p": {"y": 3, "x": 4}}]),
        "[2]{p{x,y},n}:\n  1,2,\"a,b\"\n  4,3,c",
    );
}

#[test]
fn rows_get_their_own_key_order_back_when_the_table_breaks() {
    writes(
        json!([{"a": 1, "b": 2}, {"b": 3, "a": 4}, {"b": 5, "c": 6}]),
        "[3]:\n  - a: 1\n    b: 2\n  - b: 3\n    a: 4\n  - b: 5\n    c: 6",
    );
}

#[test]
fn a_broken_table_may_hold_keyed_tables() {
    writes(
        json!([{"m": {"a": {"x": 1}, "b": {"x": 2}}}, 7]),
        "[2]:\n  - m[2:]{x}:\n      a: 1\n      b: 2\n  - 7",
    );
}

#[test]
fn a_table_needs_columns_and_a_key() {
    writes(json!([{}, {}]), "[2]:\n  -\n  -");
    writes(json!([[{"a": 1}, {"a": 2}]]), "[1]:\n  - [2]:\n    - a: 1\n    - a: 2");
}

#[test]
fn lengths_are_counted_whatever_the_hint() {
    struct Hinted(Option<usize>, Value);
    impl Serialize for Hinted {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            use serde::ser::SerializeSeq;
            let mut seq = serializer.serialize_seq(self.0)?;
            self.1.as_array().unwrap().iter().try_for_each(|item| seq.serialize_element(item))?;
            seq.end()
        }
    }
    for value in [json!([]), json!(vec![1; 12]), json!([{"a": 1}]), json!([1, [2]])] {
        for hint in [None, Some(0), Some(3), Some(usize::MAX)] {
            let text = toon::to_string(&Hinted(hint, value.clone())).unwrap();
            assert_eq!(text, toon::to_string(&value).unwrap());
        }
    }
}

#[test]
fn numbers_have_each_versions_spelling() {
    let numbers = (1.0, -0.0, 1e-7, 1e21, f64::NAN, 0.3_f32, i128::MIN);
    let min = i128::MIN;
    assert_eq!(toon::to_string(&numbers).unwrap(), format!("[7]: 1,0,1e-7,1e+21,null,0.3,{min}"));
    for spec in [Spec::V3_0, Spec::V1_1] {
        assert_eq!(
            WriteOptions::new().spec(spec).to_string(&numbers).unwrap(),
            format!("[7]: 1,0,0.0000001,1000000000000000000000,null,0.3,{min}")
        );
    }
}

#[test]
fn version_1_puts_the_content_of_a_first_field_at_field_depth() {
    let value = json!([{"t": [{"a": 1, "b": 2}], "u": [{"c": 3, "d": 4}]}, {"l": [[1]], "n": 5}]);
    let text = WriteOptions::new().spec(Spec::V1_1).to_string(&value).unwrap();
    assert_eq!(
        text,
        "[2]:\n  - t[1]{a,b}:\n    1,2\n    u[1]{c,d}:\n      3,4\n  - l[1]:\n    - [1]: 1\n    n: 5"
    );
    assert_eq!(toon::ReadOptions::new().spec(Spec::V1_1).from_str::<Value>(&text).unwrap(), value);
}

#[test]
fn keys_fold_at_every_level_unless_they_collide() {
    let fold =
        |value| WriteOptions::new().spec(Spec::V3_0).key_folding(true).to_string(&value).unwrap();
    assert_eq!(fold(json!({"a": {"b": {"c": 1, "d": {"e": [1]}}}})), "a.b:\n  c: 1\n  d.e[1]: 1");
    assert_eq!(
        fold(json!([{"a": {"b": [{"x": 1}]}, "c": {"d": {}}}, [[2]], "s"])),
        "[3]:\n  - a.b[1]{x}:\n      1\n    c.d:\n  - [1]:\n    - [1]: 2\n  - s"
    );
    assert_eq!(fold(json!({"n": {"a": {"b": 1}, "a.b": 2}})), "n:\n  a:\n    b: 1\n  a.b: 2");
}

#[test]
fn an_option_of_another_version_names_that_version() {
    for (options, message) in [
        (WriteOptions::new().length_marker(true), "`length_marker` needs `Spec::V1_1`"),
        (WriteOptions::new().key_folding(true), "`key_folding` needs `Spec::V3_0`"),
        (
            WriteOptions::new().spec(Spec::V1_1).flatten_depth(2),
            "`flatten_depth` needs `Spec::V3_0`",
        ),
        (WriteOptions::new().indent(0), "`indent` must be from 1 to 65535, not 0"),
    ] {
        let error = options.to_string(&1).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::InvalidOption, message));
    }
}

#[test]
fn a_root_string_is_never_taken_for_a_sign_of_encoding() {
    for text in ["\u{feff}a", "a\0b\0", "\0a\0b"] {
        for spec in [Spec::V4_4, Spec::V3_0, Spec::V1_1] {
            let bytes = WriteOptions::new().spec(spec).to_vec(text).unwrap();
            assert_eq!(toon::from_slice::<String>(&bytes).unwrap(), text, "{spec:?}");
        }
    }
}

#[test]
fn unsafe_integers_are_quoted_on_request() {
    const SAFE: i64 = (1 << 53) - 1;
    let value = (SAFE, -SAFE, SAFE + 1, -SAFE - 1, 7_u128, i128::MIN, 1e300);
    let text = WriteOptions::new().quote_unsafe_integers(true).to_string(&value).unwrap();
    let expected =
        format!(r#"[7]: {SAFE},-{SAFE},"{0}","-{0}",7,"{1}",1e+300"#, SAFE + 1, i128::MIN);
    assert_eq!(text, expected);
    assert_eq!(toon::from_str::<(i64, i64, i64, i64, u128, i128, f64)>(&text).unwrap(), value);
    assert_eq!(toon::to_string(&value).unwrap(), expected.replace('"', ""));
}

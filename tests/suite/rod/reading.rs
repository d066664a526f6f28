use std::collections::BTreeMap;

use notations::ErrorKind;
use notations::rod::{self, ReadOptions, Value};
use serde::Deserialize;
use serde_bytes::ByteBuf;

#[derive(Deserialize, PartialEq, Debug)]
struct Point {
    x: f32,
}

#[test]
fn each_of_the_nine_types() {
    type All =
        ((), bool, [i8; 3], [f64; 4], String, ByteBuf, Vec<u8>, BTreeMap<Option<bool>, u8>, Point);
    let text = r#"[null, true, [-4, +4, 004], [-0.25, +2.0, -inf, +inf], "a\"\\", |4A 6b0c|, [1,], (null: 1, false: 2), {x: 3}]"#;
    let expected: All = (
        (),
        true,
        [-4, 4, 4],
        [-0.25, 2.0, f64::NEG_INFINITY, f64::INFINITY],
        "a\"\\".into(),
        ByteBuf::from([0x4A, 0x6B, 0x0C]),
        vec![1],
        [(None, 1), (Some(false), 2)].into(),
        Point { x: 3.0 },
    );
    assert_eq!(rod::from_str::<All>(text).unwrap(), expected);
    assert!(rod::from_str::<f32>("nan").unwrap().is_nan());
}

#[test]
fn comments_annotations_and_any_white_space_stand_between_tokens() {
    let text = "#<two\nlines>\u{3000}<point> {#one\n\tx\u{a0}:#<>\u{85}<a\nb>1.5 , } # no line end";
    assert_eq!(rod::from_str::<Point>(text).unwrap(), Point { x: 1.5 });
    assert_eq!(rod::from_str::<Vec<u8>>("| 01 #.#\n 02 |").unwrap(), [1, 2]);
}

#[test]
fn only_a_literal_crlf_is_normalised() {
    assert_eq!(rod::from_str::<String>("\"a\r\nb\\r\nc\\r\\nd\re\"").unwrap(), "a\nb\r\nc\r\nd\re");
}

#[test]
fn identifiers_are_letters_of_category_l() {
    assert!(rod::from_str::<Value>("{größe_2: 1, 名前: 2, _: 3}").is_ok());
    // A Roman numeral and a vowel sign are alphabetic, but no letters.
    for name in ["Ⅷ", "aा", "2a"] {
        assert!(rod::from_str::<Value>(&format!("{{{name}: 1}}")).is_err(), "{name}");
    }
}

#[test]
fn structs_and_maps_fill_each_other() {
    assert_eq!(rod::from_str::<Point>(r#"("x": 1)"#).unwrap(), Point { x: 1.0 });
    assert_eq!(rod::from_str::<BTreeMap<&str, u8>>("{x: 1}").unwrap()["x"], 1);
    assert_eq!(rod::from_str::<Point>("(0: 1)").unwrap_err().message(), "missing field `x`");
}

#[test]
fn keys_are_equal_by_value_and_type() {
    for keys in [
        "007: 1, +7: 2",
        "nan: 1, nan: 2",
        "0.0: 1, -0.00: 2",
        "|0A|: 1, | 0a |: 2",
        "\"\\n\": 1, \"\n\": 2",
    ] {
        let error = rod::from_str::<Value>(&format!("({keys})")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DuplicateKey, "{keys}");
    }
    let distinct = r#"(10: 1, 10.0: 2, "10": 3, |10|: 4)"#;
    assert!(matches!(rod::from_str(distinct).unwrap(), Value::Map(entries) if entries.len() == 4));
    let merged = rod::from_str::<BTreeMap<String, u8>>(distinct).unwrap_err();
    assert_eq!(merged.kind(), ErrorKind::DuplicateKey);
}

#[test]
fn an_optional_key_tells_null_from_its_name() {
    let map = BTreeMap::from([(None, 1), (Some("null"), 2)]);
    assert_eq!(rod::from_str::<BTreeMap<_, _>>(&rod::to_string(&map).unwrap()).unwrap(), map);
}

#[test]
fn the_last_duplicate_wins_in_a_derived_struct() {
    let options = ReadOptions::new().last_duplicate_wins(true);
    let text = r#"[{x: "wrong", x: {y: 1, y: 2}, x: 3}, {x: 4}]"#;
    assert_eq!(options.from_str::<Vec<Point>>(text).unwrap(), [Point { x: 3.0 }, Point { x: 4.0 }]);
    assert!(options.from_str::<Point>("{x: 1e5, x: 3}").is_err());
}

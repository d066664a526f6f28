use std::collections::HashSet;

use notations::rod::{self, Annotated, Value};
use notations::{ErrorKind, toon};
use serde_json::json;

fn value(text: &str) -> Value {
    rod::from_str(text).unwrap()
}

#[test]
fn nothing_is_lost() {
    let big = "1234567890".repeat(6);
    let huge = "9".repeat(400);
    let text = format!(
        r#"<doc> {{z: -{big}, a: <unit: m> 0.{big}1, m: ({big}: <> null, {big}.5: |00|, "k": ()), s: {{}}, h: [{huge}, {huge}.5]}}"#
    );
    assert_eq!(rod::to_string(&value(&text)).unwrap(), text);
    assert_eq!(value(&rod::to_string_pretty(&value(&text)).unwrap()), value(&text));
    assert_eq!(value(&text).get("z"), Some(&Value::Int(format!("-{big}").parse().unwrap())));
}

#[test]
fn equal_meanings_are_equal_and_hash_alike() {
    for (a, b) in [
        ("{a: 1, b: 2}", "{b: 2, a: 1,} # c"),
        ("[007, -0, 1.50, nan]", "[+7, 0, 01.5, nan]"),
        ("<a\r\r\nb> 1", "<a\nb>1"),
    ] {
        assert_eq!(value(a).cmp(&value(b)), std::cmp::Ordering::Equal);
        assert_eq!(HashSet::from([value(a), value(b)]).len(), 1);
    }
    for (a, b) in [
        ("1", "1.0"),
        ("{a: 1}", r#"("a": 1)"#),
        ("<a> 1", "1"),
        ("0.0", "-0.0"),
        ("[1, 2]", "[2, 1]"),
    ] {
        assert_ne!(value(a), value(b));
    }
}

#[test]
fn numbers_are_ordered_by_value() {
    let ascending = [
        "-100", "-9", "0", "9", "100", "-inf", "-10.5", "-9.75", "0.05", "0.5", "10.0", "inf",
        "nan",
    ];
    assert!(ascending.map(value).is_sorted_by(|a, b| a < b));
}

#[test]
fn annotated_takes_the_annotation_once() {
    let read: Vec<Annotated<Value>> = rod::from_str("[<a> [<b> 1], 2]").unwrap();
    assert_eq!(read, [Annotated::new("a", value("[<b> 1]")), value("2").into()]);
    assert_eq!(rod::to_string(&read).unwrap(), "[<a> [<b> 1], 2]");
}

#[test]
fn other_formats_see_plain_values() {
    let document =
        value("<doc> {n: 1234567890123456789012345678901234567890, f: <m> 0.10000000000000000001}");
    assert_eq!(
        toon::to_string(&document).unwrap(),
        "n: 1234567890123456789012345678901234567890\nf: 0.10000000000000000001"
    );
    assert_eq!(json!(document), json!({"n": "1234567890123456789012345678901234567890", "f": 0.1}));
    assert_eq!(
        toon::to_string(&value(&"9".repeat(400))).unwrap_err().kind(),
        ErrorKind::OutOfRange
    );

    assert_eq!(
        serde_json::from_str::<Value>(r#"{"a": [1, 2.5]}"#).unwrap(),
        value(r#"("a": [1, 2.5])"#)
    );
    assert_eq!(serde_json::from_str::<Annotated<u8>>("4").unwrap(), Annotated::from(4));
}

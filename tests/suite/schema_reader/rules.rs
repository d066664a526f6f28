//! The schema's rules, and the messages about them.

use notations::{ErrorKind, Format, SchemaReader};
use schemars::Schema;
use serde_json::{Value, json};

use super::{reader, reader_of, refusal};
use crate::typed::types::{Recipe, Review};

#[test]
fn each_rule_is_put_into_words() {
    for (schema, text, message) in [
        (json!({"exclusiveMinimum": 0}), "0", "expected more than 0, found 0"),
        (json!({"maximum": 1.0}), "inf", "expected at most 1, found inf"),
        (json!({"maximum": 1}), "nan", "expected at most 1, found NaN"),
        (json!({"multipleOf": 5}), "7", "expected a multiple of 5, found 7"),
        (json!({"minLength": 3}), r#""éé""#, "expected at least 3 characters, found 2"),
        (
            json!({"pattern": "^a"}),
            r#""b""#,
            "expected a string that matches the pattern `^a`, found \"b\"",
        ),
        (
            json!({"format": "ipv4"}),
            r#""b""#,
            "expected a string in the format `ipv4`, found \"b\"",
        ),
        (json!({"maxItems": 1}), "[1, 2]", "expected at most 1 item, found 2"),
        (json!({"uniqueItems": true}), "[1, 1]", "expected a list with no item twice"),
        (
            json!({"contains": {"const": 2}}),
            "[1]",
            r#"expected a list with an item that fits {"const":2}"#,
        ),
        (json!({"minProperties": 1}), "{}", "expected at least 1 key, found 0"),
        (
            json!({"not": {"const": 0}}),
            "0",
            r#"expected a value that does not fit {"const":0}, found 0"#,
        ),
        (json!({"enum": ["a", 1, null]}), "2", "expected `a`, 1 or null, found 2"),
        (json!({"type": "object"}), "[]", "expected an object, found a list"),
        (
            json!({"properties": {"a": {}}, "additionalProperties": false}),
            "{b: 1}",
            "unknown field `b`",
        ),
        (json!({"additionalProperties": false}), "{b: 1}", "unknown field `b`"),
        (json!({"dependentRequired": {"a": ["b"]}}), "{a: 1}", "missing field `b`"),
        (
            json!({"propertyNames": {"maxLength": 1}}),
            "{ab: 1}",
            "expected at most 1 character in place of the key \"ab\"",
        ),
        (
            json!({"oneOf": [{"minimum": 1}, {"maximum": 9}]}),
            "5",
            "expected a value that fits only one of the schema's alternatives, found 5",
        ),
    ] {
        let error = reader_of(schema).read(Format::Rod, text).unwrap_err();
        assert_eq!(
            (error.kind(), error.message(), error.line()),
            (ErrorKind::Constraint, message, Some(1))
        );
        assert!(error.is_data());
    }
}

#[test]
fn all_faults_come_in_one_error_in_the_order_of_the_text() {
    let error = reader::<Review>()
        .read_reply("would_recommend: maybe\nsentiment: postive\nstars: 8\nsumary: a")
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Constraint);
    assert_eq!(
        error.to_string().lines().collect::<Vec<_>>(),
        [
            "missing field `summary` (line 1, column 1); the key `sumary` is unknown: did you mean `summary`?",
            "invalid type: string \"maybe\", expected a boolean at `would_recommend` (line 1, column 18); write `true` or `false`",
            "expected `positive`, `neutral` or `negative`, found \"postive\" at `sentiment` (line 2, column 12); did you mean `positive`?",
            "expected at most 5, found 8 at `stars` (line 3, column 8)",
        ]
    );
}

#[test]
fn every_format_gives_the_line_of_the_value() {
    let reader = reader_of(
        json!({"additionalProperties": {"items": {"properties": {"n": {"maximum": 9}}}}}),
    );
    for &format in Format::ALL {
        let text = format.to_string_pretty(&json!({"a": [{"n": 4}, {"n": 44}]})).unwrap();
        let error = reader.read(format, &text).unwrap_err();
        assert_eq!(error.path(), Some("a[1].n"));
        assert_eq!(
            error.line(),
            text.lines().position(|line| line.contains("44")).map(|index| index + 1),
            "{text}"
        );
    }
}

#[test]
fn the_faults_are_capped() {
    let reader = reader_of(json!({"items": {"maximum": 0}}));
    let error = reader.read(Format::Rod, &format!("{:?}", [1; 5000])).unwrap_err().to_string();
    assert_eq!(
        (error.lines().count(), error.lines().last()),
        (21, Some("4980 more faults are not listed"))
    );
}

#[test]
fn a_fault_of_the_type_alone_is_the_error_of_from_reply() {
    let reply = "sentiment: positive\nstars: 4/5\nsummary: a";
    assert_eq!(
        refusal::<Review>(reply),
        notations::toon::from_reply::<Review>(reply).unwrap_err().to_string()
    );
}

#[test]
fn a_condition_waits_for_the_end_of_a_reply() {
    let reader = reader_of(json!({
        "properties": {"country": {"type": "string"}, "zip": {"type": "string"}},
        "if": {"properties": {"country": {"const": "US"}}},
        "then": {"properties": {"zip": {"pattern": "^[0-9]{5}$"}}},
    }));
    assert!(reader.read_partial_reply("zip: N1\n").is_ok());
    assert!(reader.read_reply("zip: N1\ncountry: UK").is_ok());
    assert_eq!(
        reader.read_reply("zip: N1\ncountry: US").unwrap_err().hint(),
        Some("the schema asks for this because of the other fields")
    );
}

#[test]
fn a_partial_reply_fails_once_no_more_text_can_help() {
    let kind =
        |prefix| reader::<Recipe>().read_partial_reply(prefix).err().map(|error| error.kind());
    assert_eq!(kind("title: a\nservings: 4\n"), Some(ErrorKind::UnexpectedEnd));
    assert_eq!(kind("title: a\nservings: 40\n"), Some(ErrorKind::Constraint));
    assert_eq!(kind("title: a\nservings: 4\ningredients[0]:\nsteps[2]:\n"), None);
    assert_eq!(kind("steps[0]:\ntitle: a\n"), Some(ErrorKind::Constraint));
}

#[test]
fn an_element_that_is_still_growing_is_no_repeat() {
    let reader = reader_of(json!({"uniqueItems": true}));
    assert!(reader.read_partial_reply("[2]:\n  - n: 1\n  - n: 1\n").is_ok());
    assert!(reader.read_reply("[2]:\n  - n: 1\n  - n: 1\n").is_err());
}

#[test]
fn a_schema_that_cannot_be_used_is_refused_and_nothing_is_fetched() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("other.json");
    std::fs::write(&file, "{}").unwrap();
    for (schema, kind, words) in [
        (
            json!({"$ref": format!("file://{}", file.display())}),
            ErrorKind::Unsupported,
            "never fetched",
        ),
        (
            json!({"$ref": "other.json"}),
            ErrorKind::Unsupported,
            "\"other.json\", which is never fetched",
        ),
        (json!({"properties": {"a": {"pattern": "("}}}), ErrorKind::Data, "#/properties/a/pattern"),
        (json!({"type": "text"}), ErrorKind::Data, "#/type"),
    ] {
        let error = SchemaReader::<Value>::of(&Schema::try_from(schema).unwrap()).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
    }
}

#[test]
fn rules_hold_in_parts_that_give_no_types() {
    let reader = reader_of(json!({
        "properties": {"a": {"$dynamicRef": "#small"}, "b": {"type": "string"}},
        "$defs": {"small": {"$dynamicAnchor": "small", "maximum": 1}},
    }));
    assert_eq!(reader.read_reply("a: 1\nb: 1").unwrap().value, json!({"a": 1, "b": "1"}));
    assert_eq!(reader.read_reply("a: 2").unwrap_err().path(), Some("a"));
}

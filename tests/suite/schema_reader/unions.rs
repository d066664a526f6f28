//! Which faults are reported in a union.

use notations::Format;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{certain, reader, reader_of, refusal};
use crate::typed::types::AgentStep;

#[test]
fn the_tag_names_the_alternative() {
    let action = |lines| refusal::<AgentStep>(&format!("thought: a\naction:\n{lines}"));
    assert_eq!(
        action("  max_results: 50\n  tool: web_search"),
        "missing field `query` at `action` (line 2, column 1)\n\
         expected at most 20, found 50 at `action.max_results` (line 3, column 16)"
    );
    assert_eq!(action("  query: a"), "missing field `tool` at `action` (line 2, column 1)");
    let error = action("  tool: read_fil\n  path: a");
    assert!(
        error.contains("`run_command`") && error.ends_with("did you mean `read_file`?"),
        "{error}"
    );
}

#[test]
fn a_value_of_no_alternative_s_type_is_told_them_all() {
    let reader = reader_of(
        json!({"anyOf": [{"type": "array"}, {"anyOf": [{"const": "auto"}, {"type": "integer"}]}]}),
    );
    let error = reader.read(Format::Rod, "1.5").unwrap_err();
    assert_eq!(error.message(), "expected `auto`, a whole number or a list, found 1.5");
}

#[test]
fn unions_are_explained_wherever_the_schema_keeps_them() {
    let union = json!({"anyOf": [{"type": "null"}, {"type": "integer", "maximum": 1}]});
    let mut resource = union.clone();
    resource["$id"] = "https://example.com/part".into();
    for schema in [
        json!({"properties": {"a %/é": union}}),
        json!({"$id": "https://example.com/root", "additionalProperties": {"$ref": "part"}, "$defs": {"b": resource}}),
        json!({"$schema": "http://json-schema.org/draft-04/schema#", "additionalProperties": {"$ref": "#/definitions/b"}, "definitions": {"b": union}}),
        json!({"anyOf": [{"properties": {"a %/é": union}}], "unevaluatedProperties": false}),
    ] {
        let error = reader_of(schema.clone()).read(Format::Toon, "\"a %/é\": 2").unwrap_err();
        assert!(error.to_string().contains("expected at most 1, found 2"), "{schema}\n{error}");
    }
}

#[derive(Serialize, Deserialize, JsonSchema, Debug)]
#[serde(tag = "op")]
enum Sum {
    Add {
        left: Box<Sum>,
    },
    Subtract {
        left: Box<Sum>,
    },
    Multiply {
        left: Box<Sum>,
    },
    Digit {
        #[schemars(range(max = 9))]
        value: u8,
    },
}

/// If every alternative were followed at every level, this would take 3 to the power of 60 steps.
#[test]
fn nested_unions_take_no_exponential_time() {
    let nested = |value: u8| {
        let sum = (0..60).fold(
            json!({"value": value, "op": "Digit"}),
            |left, _| json!({"left": left, "op": "Multiply"}),
        );
        Format::Toon.to_string(&sum).unwrap()
    };
    let level =
        |key: &str| json!({"properties": {"left": {"$ref": "#"}, key: {}}, "required": ["left"]});
    let digit = json!({"properties": {"value": {"maximum": 9}}, "required": ["value"]});
    let untagged: notations::SchemaReader<Value> =
        reader_of(json!({"anyOf": [level("a"), level("b"), level("c"), digit]}));
    assert!(reader::<Sum>().read_reply(&nested(9)).unwrap().is_certain());
    assert!(untagged.read_reply(&nested(9)).is_ok());
    let error = reader::<Sum>().read_reply(&nested(10)).unwrap_err();
    assert_eq!((error.message(), error.line()), ("expected at most 9, found 10", Some(61)));
    assert!(untagged.read_reply(&nested(10)).is_err());
}

#[derive(Serialize, Deserialize, JsonSchema, Debug)]
#[serde(tag = "op", rename_all = "snake_case")]
enum Git {
    Checkout {
        revision: String,
    },
    Log {
        #[schemars(range(max = 50))]
        count: u32,
    },
}

#[test]
fn a_wrong_inner_tag_is_not_blamed_on_the_outer_one() {
    #[derive(Deserialize, JsonSchema)]
    #[serde(tag = "tool", rename_all = "snake_case")]
    #[allow(dead_code)]
    enum Tool {
        Stop,
        Git(Git),
    }
    let error = refusal::<Tool>("tool: git\nop: push");
    assert!(error.contains("`checkout` or `log`") && !error.contains("`stop`"), "{error}");
}

#[test]
fn a_flattened_option_does_not_swallow_faults() {
    #[derive(Serialize, Deserialize, JsonSchema)]
    struct Page {
        limit: u8,
    }
    #[derive(Serialize, Deserialize, JsonSchema)]
    struct Request {
        id: u8,
        #[serde(flatten)]
        git: Option<Git>,
        #[serde(flatten)]
        page: Option<Page>,
    }
    assert_eq!(certain::<Request>("id: 1"), json!({"id": 1}));
    assert_eq!(
        certain::<Request>("id: 1\nop: Log\ncount: 2"),
        json!({"id": 1, "op": "log", "count": 2})
    );
    for (reply, words) in [
        ("op: log\ncount: 99", "at most 50"),
        ("op: log\ncount: many", "a whole number"),
        ("op: checkout\nrev: a", "missing field `revision`"),
        ("op: push", "`checkout` or `log`"),
        ("limit: ten", "a whole number"),
    ] {
        let error = refusal::<Request>(&format!("id: 1\n{reply}"));
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_key_of_another_untagged_variant_does_not_switch_the_rules_off() {
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(untagged)]
    enum Response {
        Done {
            answer: String,
            #[schemars(range(max = 1))]
            confidence: Option<f64>,
        },
        Failed {
            error: String,
            code: Option<u8>,
        },
    }
    assert!(refusal::<Response>("answer: a\nconfidence: 7\nerror: b").contains("at most 1"));
    assert!(refusal::<Response>("answer: a\nconfidence: high\nerror: b").contains("`confidence`"));
    assert!(!reader::<Response>().read_reply("answer: a\nerror: b").unwrap().is_certain());
    assert!(refusal::<Response>("code: 1\neror: b").contains("missing field `error`"));
}

#[test]
fn a_number_that_only_the_string_can_hold_stays_a_string() {
    let reader = reader_of(json!({"items": {"type": ["integer", "string"]}}));
    assert_eq!(reader.read_reply("[3]: 3,3.10,12e56").unwrap().value, json!([3, "3.10", "12e56"]));
}

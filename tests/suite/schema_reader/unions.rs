//! Which faults are reported in a union.

use notations::Format;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{reader, reader_of, refusal};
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
    assert_eq!(error.message(), "expected `auto`, a list or a whole number, found 1.5");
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

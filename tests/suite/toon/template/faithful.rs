//! An outline says what its schema says.

use serde_json::{Value, json};

use super::of;

#[track_caller]
fn check(schema: Value, outline: &str) {
    assert_eq!(of(schema).unwrap().to_string(), outline);
}

/// The same for the schema of a required field `a`.
#[track_caller]
fn check_field(schema: Value, outline: &str) {
    check(json!({"properties": {"a": schema}, "required": ["a"]}), outline);
}

#[test]
fn what_is_optional_is_marked() {
    check(json!({"properties": {"a": {"const": 1}}}), "# optional\na: 1");
    check(json!({"properties": {"a": {"type": "string", "required": true}}}), "a: <string>");
}

#[test]
fn an_object_with_no_listed_fields_is_a_map_unless_it_is_closed() {
    check_field(json!({"properties": {}}), "a:\n  <key>: <any>");
    check_field(json!({"properties": {}, "additionalProperties": false}), "a:");
}

#[test]
fn two_ranges_are_alternatives() {
    let ranges = json!({"type": "integer", "anyOf": [{"maximum": 5}, {"minimum": 10}]});
    check_field(ranges, "# at most 5, or at least 10\na: <integer>");
}

#[test]
fn a_condition_is_stated_or_named_in_a_comment() {
    check_field(json!({"type": "integer", "not": {"const": 0}}), "# not 0\na: <integer>");
    for keyword in ["if", "not", "dependencies"] {
        let outline =
            format!("# the schema's `{keyword}` adds a condition that is not shown\na: <integer>");
        check_field(json!({"type": "integer", keyword: {"x": {"minimum": 1}}}), &outline);
    }
    for keyword in ["dependentRequired", "dependencies"] {
        let schema = json!({"type": "object", keyword: {"card": ["name", "code"]}});
        check(schema, "# card needs name and code\n<key>: <any>");
    }
}

#[test]
fn one_of_is_named_only_if_its_forms_overlap() {
    let overlapping = json!({"oneOf": [{"type": "integer"}, {"type": "number"}]});
    check_field(
        overlapping,
        "# it must fit only one of its forms (`oneOf`)\na: <integer or number>",
    );
    check_field(
        json!({"oneOf": [{"type": "integer"}, {"type": "string"}]}),
        "a: <integer or string>",
    );
}

#[test]
fn a_reference_may_name_the_schema_by_its_id() {
    for reference in ["https://example.com/a.json#/$defs/A", "a.json#/$defs/A"] {
        let items = json!({"$ref": reference});
        let schema = json!({"$id": "https://example.com/a.json", "$defs": {"A": {"type": "string"}}, "items": items});
        check(schema, "[N]: <string>");
    }
}

#[test]
fn max_items_shortens_a_tuple() {
    let items = json!([{"type": "string"}, {"type": "integer"}, {"type": "boolean"}]);
    check(json!({"prefixItems": items, "maxItems": 2}), "[2]: <string>,<integer>");
}

#[test]
fn two_recursive_forms_with_one_name_are_told_apart() {
    let tree = |folder: &str| json!({"$ref": format!("#/{folder}/Tree")});
    let outline = of(json!({
        "$defs": {"Tree": {"items": tree("$defs")}},
        "definitions": {"Tree": {"items": tree("definitions")}},
        "properties": {"a": tree("$defs"), "b": tree("definitions")},
    }));
    let outline = outline.unwrap().to_string();
    assert!(
        outline.contains("another Tree\n") && outline.contains("another Tree (2)\n"),
        "{outline}"
    );
}

#[test]
fn a_title_is_shown_if_it_says_more_than_the_name() {
    check_field(json!({"type": "integer", "title": "Age"}), "# Age\na: <integer>");
    check_field(json!({"type": "integer", "title": "A"}), "a: <integer>");
    check_field(
        json!({"type": "integer", "title": "Age", "description": "Years"}),
        "# Years\na: <integer>",
    );
}

#[macro_use]
pub mod types;
mod answers;
mod faithful;
mod obedient;

use notations::ErrorKind;
use notations::toon::{self, Delimiter, Spec, WriteOptions};
use schemars::Schema;
use serde_json::{Value, json};

use self::types::*;

fn of(schema: Value) -> notations::Result<toon::Template> {
    WriteOptions::new().template_of(&Schema::try_from(schema).unwrap())
}

fn lines<T: schemars::JsonSchema>(options: WriteOptions) -> Vec<String> {
    options.template::<T>().unwrap().to_string().lines().map(String::from).collect()
}

#[test]
fn an_outline_has_the_writers_shape() {
    assert_eq!(
        lines::<Trip>(WriteOptions::new()),
        [
            "# Shown on the ticket",
            "title: <string>",
            "mode: <ferry|tram>",
            "legs[N]{stop,minutes,fare}:",
            "  <string>,<integer>,<number or null>",
        ]
    );
    assert_eq!(
        lines::<Vec<Pin>>(WriteOptions::new().delimiter(Delimiter::Pipe).indent(4)),
        ["# label: As on the map", "[N|]{label|at{x|y}}:", "    <string>|<number>|<number>"]
    );
    assert_eq!(
        lines::<Segment>(WriteOptions::new()),
        ["[2:]{x,y}:", "  from: <number>,<number>", "  to: <number>,<number>"]
    );
}

#[test]
fn a_column_that_a_row_could_not_fill_makes_a_list() {
    let outline =
        |column: Value| of(json!({"items": {"properties": {"a": column}}})).unwrap().to_string();
    assert_eq!(outline(json!({"type": "string"})), "[N]:\n    # optional\n  - a: <string>");
    assert_eq!(
        outline(json!({"type": "integer", "default": 1})),
        "# a: default 1\n[N]{a}:\n  <integer>"
    );
}

#[test]
fn notes_are_brief() {
    assert_eq!(
        lines::<Review>(WriteOptions::new()),
        [
            "# What one review says",
            "# 1 to 5",
            "starCount: <integer>",
            "# at most 200 characters",
            "shortSummary: <string>",
            "# optional",
            "\"would return?\": <boolean or null>",
            "# no item twice; optional",
            "topics[N]: <string>",
            "# Glad = Praise with no but; Angry = Asks for money back",
            "tone: <Mixed|Glad|Angry>",
        ]
    );
}

#[test]
fn an_old_version_has_its_notes_in_the_instructions() {
    let options = WriteOptions::new().spec(Spec::V1_1).length_marker(true);
    assert_eq!(
        lines::<Vec<Order>>(options.clone()),
        [
            "[#N]:",
            "  - items[#N]{stop,minutes,fare}:",
            "    <string>,<integer>,<number or null>",
            "    gift:",
            "      label: <string>",
            "      at:",
            "        x: <number>",
            "        y: <number>",
            "    notes[#N]: <string>",
        ]
    );
    let instructions = options.template::<Vec<Order>>().unwrap().instructions();
    assert!(
        instructions
            .ends_with("\n- [].gift: may be null; optional\n- [].gift.label: As on the map"),
        "{instructions}"
    );
}

#[test]
fn a_recursive_type_is_shown_once() {
    assert_eq!(
        lines::<Tree>(WriteOptions::new()),
        [
            "# this form is Tree",
            "name: <string>",
            "children[N]:",
            "  # another Tree",
            "  - <again>"
        ]
    );
}

#[test]
fn instructions_have_only_the_rules_that_apply() {
    let [plain, full] =
        [toon::template::<Point>(), toon::template::<Trip>()].map(|t| t.unwrap().instructions());
    for rule in ["Replace N", "one row per item", "Quote", "# lines"] {
        assert!(full.contains(rule) && !plain.contains(rule), "{rule}");
    }
}

#[test]
fn names_and_descriptions_stay_text() {
    let hostile = "a\n```\nb: 1\r\u{2028}c[2]: ```";
    let field = json!({"const": hostile, "description": hostile});
    let object =
        json!({"description": hostile, "properties": {hostile: field}, "required": [hostile]});
    let table = json!({"prefixItems": [object]});
    for (schema, value) in
        [(object, json!({hostile: hostile})), (table, json!([{hostile: hostile}]))]
    {
        let template = of(schema).unwrap();
        assert_eq!(toon::from_str::<Value>(&template.to_string()).unwrap(), value);
        assert_eq!(
            template.instructions().lines().filter(|line| line.trim().starts_with("```")).count(),
            2
        );
    }
}

#[test]
fn what_cannot_be_shown_is_an_error_with_its_path() {
    for (schema, complaint) in [
        (json!({"$ref": "other.json#/a"}), "never fetched"),
        (json!({"$ref": "#/$defs/Gone"}), "does not point to a schema"),
        (json!({"$dynamicRef": "#a"}), "cannot show `$dynamicRef`"),
        (json!({"type": "text"}), "one of JSON's"),
        (json!({"allOf": [{"type": "string"}, {"type": "number"}]}), "no value fits"),
        (json!({"$ref": "#/items/properties/a"}), "no value fits"),
        (json!(5), "must be an object"),
    ] {
        let error =
            of(json!({"items": {"properties": {"a": schema}, "required": ["a"]}})).unwrap_err();
        assert!(error.message().contains(complaint), "{error}");
        assert!(error.path().unwrap().starts_with("items.properties.a"), "{error}");
    }
}

#[test]
fn references_that_multiply_or_never_end_are_refused() {
    let chain = |length: usize, link: fn(Value) -> Value| {
        let next = |level: usize| json!({"$ref": format!("#/definitions/{level}")});
        let links = (0..length).map(|level| (level.to_string(), link(next(level + 1))));
        let definitions: Value =
            links.chain([(length.to_string(), json!({"type": "string"}))]).collect();
        of(json!({"$ref": "#/definitions/0", "definitions": definitions})).unwrap_err().kind()
    };
    assert_eq!(
        chain(40, |next| json!({"properties": {"a": next, "b": next}})),
        ErrorKind::SizeLimit
    );
    assert_eq!(chain(40, |next| json!({"anyOf": [next, next]})), ErrorKind::SizeLimit);
    assert_eq!(
        chain(40, |next| json!({"allOf": [next, {"anyOf": [true, true]}]})),
        ErrorKind::SizeLimit
    );
    assert_eq!(chain(5000, |next| next), ErrorKind::DepthLimit);
}

#[test]
fn values_patterns_and_bounds_are_shown_exactly() {
    for (schema, comment) in [
        (json!({"enum": ["a b", "Inc."]}), "# one of a b | Inc."),
        (json!({"format": "starts_with", "pattern": "^a  b.."}), "# starts_with; matches ^a  b.."),
        (
            json!({"minimum": 0, "exclusiveMinimum": true, "maximum": i64::MAX}),
            "# over 0 and at most 9223372036854775807",
        ),
    ] {
        assert_eq!(of(schema).unwrap().to_string().lines().next(), Some(comment));
    }
    let record = json!({"propertyNames": {"enum": ["a"]}, "additionalProperties": {"type": "number"}, "required": ["a"]});
    assert_eq!(of(record).unwrap().to_string(), "a: <number>");
}

#[test]
fn types_that_refer_to_each_other_are_each_shown_once() {
    let any: Vec<_> = (0..12).map(|number| json!({"$ref": format!("#/$defs/{number}")})).collect();
    let node = |number| {
        (format!("{number}"), json!({"properties": {format!("child{number}"): {"anyOf": any}}}))
    };
    let schema = json!({"$ref": "#/$defs/0", "$defs": (0..12).map(node).collect::<Value>()});
    assert_eq!(of(schema).unwrap().to_string().matches("this form is").count(), 12);
}

//! What a grammar admits and refuses. `tests/engine` walks the grammars at random in a real engine.

mod limits;
mod numbers;

use notations::toon::{self, Delimiter, Grammar, GrammarOptions, Spec, WriteOptions};
use schemars::{Schema, schema_for};
use serde_json::{Value, json};

use super::template::types::*;
use crate::gbnf::Gbnf;

fn of(schema: Value, options: GrammarOptions) -> notations::Result<Grammar> {
    options.grammar_of(&Schema::try_from(schema).unwrap())
}

/// Checks the texts that the grammar admits, which must also be certain, and those that it refuses.
#[track_caller]
fn check_with(
    options: GrammarOptions,
    schema: impl Into<Value>,
    admitted: &[&str],
    refused: &[&str],
) {
    let gbnf = Gbnf::parse(&of(schema.into(), options).unwrap().to_gbnf());
    for text in admitted {
        assert!(gbnf.admits(text), "refused: {text:?}");
        assert!(toon::from_reply::<Value>(text).unwrap().is_certain(), "in doubt: {text:?}");
    }
    for text in refused {
        assert!(!gbnf.admits(text), "admitted: {text:?}");
    }
}

#[track_caller]
fn check(schema: impl Into<Value>, admitted: &[&str], refused: &[&str]) {
    check_with(GrammarOptions::new(), schema, admitted, refused);
}

fn field(schema: Value) -> Value {
    json!({"properties": {"a": schema}, "required": ["a"]})
}

#[test]
fn a_document_has_the_templates_form_and_nothing_else() {
    let start = "title: \"a, b\"\nmode: tram\n";
    let admitted = ["legs: []\n", "legs[N]{stop,minutes,fare}:\n  \"x\",1,null\n  \"\",0,2.5\n"];
    let refused = [
        "legs: []",
        "legs: []\n\n",
        "legs:  []\n",
        "legs[N]{stop,minutes,fare}:\n",
        "legs[1]{stop,minutes,fare}:\n  \"x\",1,null\n",
        "legs[N]{stop,minutes,fare}:\n  x,1,null\n",
        "legs[N]{stop,minutes,fare}:\n  \"x\",-1,null\n",
        "legs[N]:\n  - stop: \"x\"\n    minutes: 1\n",
        "",
    ];
    let (admitted, refused) =
        (admitted.map(|end| [start, end].concat()), refused.map(|end| [start, end].concat()));
    check(
        schema_for!(Trip),
        &admitted.each_ref().map(String::as_str),
        &refused.each_ref().map(String::as_str),
    );
    check(
        schema_for!(Trip),
        &[],
        &["mode: tram\ntitle: \"a\"\nlegs: []\n", "title: \"a\"\nmode: bus\nlegs: []\n"],
    );
}

#[test]
fn only_a_fixed_length_is_a_number() {
    check(
        schema_for!([u8; 2]),
        &["[2]: 1,2\n"],
        &["[N]: 1,2\n", "[2]: 1\n", "[2]: 1,2,3\n", "[]\n"],
    );
    check(
        schema_for!((bool, Point)),
        &["[2]:\n  - true\n  - x: 1\n    y: 2\n"],
        &["[2]:\n  - true\n"],
    );
    let some = json!({"items": {"const": 1}, "minItems": 2, "maxItems": 3});
    check(
        some,
        &["[N]: 1,1\n", "[N]: 1,1,1\n"],
        &["[N]: 1\n", "[N]: 1,1,1,1\n", "[2]: 1,1\n", "[]\n"],
    );
    let places = json!({"prefixItems": [{"const": 1}, {"const": 2}]});
    check(places, &["[]\n", "[N]: 1\n", "[N]: 1,2\n"], &["[N]: 2\n"]);
    check(json!({"const": [1, [2]]}), &["[2]:\n  - 1\n  - [1]: 2\n"], &["[2]:\n  - 1\n", "[]\n"]);
}

#[test]
fn any_optional_field_may_be_left_out() {
    let object = json!({"properties": {"a": {"const": 1}, "b": {"const": 2}}});
    let admitted = ["[N]:\n  - a: 1\n    b: 2\n  - b: 2\n  - a: 1\n  -\n"];
    check(
        json!({"items": object}),
        &admitted,
        &["[N]:\n  - b: 2\n    a: 1\n", "[N]:\n  -\n    b: 2\n"],
    );
    check(field(object.clone()), &["a:\n", "a:\n  b: 2\n"], &["a: {}\n"]);
    // An empty reply would be no answer.
    check(object, &["b: 2\n", "[0:]{none}:\n"], &["", "\n"]);
}

#[test]
fn a_map_takes_any_key_but_those_of_its_fields() {
    let start = "id: 1\nx: 1\ny: 1\n";
    let texts = |ends: [&str; 3]| ends.map(|end| [start, end].concat());
    let admitted = texts(["", "i: true\nidx: false\n", "\"a b\": true\n\"\": true\n"]);
    let refused = texts(["id: true\n", "\"x\": true\n", "\"\\u0078\": true\n"]);
    check(
        schema_for!(Flattened),
        &admitted.each_ref().map(String::as_str),
        &refused.each_ref().map(String::as_str),
    );
    let points = schema_for!(std::collections::BTreeMap<i8, Point>);
    check(points, &["[N:]{x,y}:\n  \"-1\": 1,2\n"], &["[N:]{x,y}:\n  a: 1,2\n", "[N:]{x,y}:\n"]);
    let named = json!({"propertyNames": {"enum": ["a", "b c"]}, "additionalProperties": {"const": 1}, "maxProperties": 1});
    check(named, &["a: 1\n", "\"b c\": 1\n"], &["c: 1\n", "a: 1\n\"b c\": 1\n"]);
}

#[test]
fn a_quoted_string_has_valid_escapes_and_is_no_placeholder() {
    let admitted = [
        r#""\"\\\n\t\r\u00e9""#,
        "\"</think> ``` 名😀\"",
        "\"<strong>\"",
        "\"<string\"",
        "\"<key>a</key>\"",
        "\"<anything|b>\"",
        "\"<string or null> is a type\"",
    ];
    let refused = [
        r#""\/""#,
        r#""\ud83d""#,
        r#""\u12""#,
        "\"a\nb\"",
        "\"a\"b\"",
        "\"<string>\"",
        "\"<number or null>\"",
        "\"<string or low|high>\"",
    ];
    let line = |token| format!("a: {token}\n");
    let (admitted, refused) = (admitted.map(line), refused.map(line));
    check(
        field(json!({"type": "string"})),
        &admitted.each_ref().map(String::as_str),
        &refused.each_ref().map(String::as_str),
    );
}

/// [`Gbnf::parse`] refuses each escape that one of the engines misreads.
#[test]
fn the_gbnf_has_only_escapes_that_all_engines_read_alike() {
    let constants = json!({"enum": ["a\u{7f}b", "\u{80}1\u{9f}"]});
    check(
        field(constants),
        &["a: \"a\u{7f}b\"\n", "a: \"\u{80}1\u{9f}\"\n"],
        &["a: \"a\u{7fb}\"\n"],
    );
    check_with(
        GrammarOptions::new().bare_strings(true),
        field(json!({"type": "string"})),
        &["a: \"\u{7f}\u{80}\u{10ffff}\"\n", "a: x-^/\u{34e}\u{10ffff}\n"],
        &["a: x\u{7f}\n", "a: x\u{34f}\n"],
    );
}

#[test]
fn a_bare_string_is_admitted_only_where_it_reads_back() {
    let bare = || GrammarOptions::new().bare_strings(true);
    let admitted = ["a: Old Town\n", "a: trueish\n", "a: été; 名\n", "a: \"12\"\n"];
    let refused = ["a: true\n", "a: 12\n", "a: x \n", "a: \n", "a: x: y\n", "a: x</think>\n"];
    check_with(bare(), field(json!({"type": "string"})), &admitted, &refused);
    check_with(
        bare(),
        schema_for!(Vec<String>),
        &["[N]: a b,c\n"],
        &["[N]: a, b\n", "[N]: a; b\n"],
    );
    check_with(bare(), schema_for!(String), &["\"That is all.\"\n"], &["That is all.\n"]);
    let names = json!({"items": {"properties": {"a": {"type": "string"}, "b": {"type": "string"}}, "required": ["a", "b"]}});
    check_with(
        bare(),
        names,
        &["[N]{a,b}:\n  \"a\",b\n  b,a\n"],
        &["[N]{a,b}:\n  a,b\n", "[N]{a,b}:\n  a=1,b=2\n"],
    );
}

#[test]
fn a_constant_is_spelled_as_the_writer_spells_it_unless_that_is_in_doubt() {
    let choices = json!({"enum": ["in progress", "1", "a; b", "<=", 1.5]});
    check(
        field(choices.clone()),
        &["a: in progress\n", "a: \"1\"\n", "a: a; b\n", "a: <=\n", "a: 1.5\n"],
        &["a: 1\n", "a: \"in progress\"\n"],
    );
    check(json!({"enum": ["C", "C++"]}), &["C\n", "\"C++\"\n"], &["C++\n"]);
    check(field(json!({"enum": ["7”", "“a”"]})), &["a: \"7”\"\n", "a: “a”\n"], &["a: 7”\n"]);
    check(json!({"items": choices}), &["[N]: \"a; b\"\n"], &["[N]: a; b\n"]);
    check(
        json!({"enum": [1, 5, "long"], "maximum": 3, "maxLength": 3}),
        &["1\n"],
        &["5\n", "long\n"],
    );
}

#[test]
fn a_recursive_type_has_as_many_levels_as_asked() {
    let tree = |levels: usize| {
        let mut text = String::from("name: \"a\"\n");
        for level in 1..levels {
            let margin = "    ".repeat(level - 1);
            text += &format!("{margin}children[N]:\n{margin}  - name: \"a\"\n");
        }
        text + &"    ".repeat(levels - 1) + "children: []\n"
    };
    check(schema_for!(Tree), &[&tree(1), &tree(16)], &[&tree(17)]);
    for levels in [1, 2, 5] {
        check_with(
            GrammarOptions::new().recursion(levels),
            schema_for!(Tree),
            &[&tree(levels)],
            &[&tree(levels + 1)],
        );
    }
    let any = GrammarOptions::new().recursion(2);
    check_with(any, json!(true), &["a[N]: 1,\"b\"\n", "[N]:\n  - a: null\n"], &["a:\n  b: []\n"]);
}

#[test]
fn keywords_beside_a_recursive_reference_hold_too() {
    let schema = json!({
        "properties": {"next": {"$ref": "#", "properties": {"tag": {"const": 1}}, "required": ["tag"]}, "id": {"const": 2}},
        "required": ["id"],
    });
    check(
        schema,
        &["id: 2\n", "next:\n  tag: 1\n  id: 2\nid: 2\n"],
        &["next:\n  tag: 1\nid: 2\n", "next:\n  id: 2\nid: 2\n"],
    );
}

#[test]
fn a_row_never_forces_a_value_for_an_optional_field() {
    let rows = |age: Value, rule: &str| json!({"items": {"properties": {"age": age}, rule: 0}});
    let left_out = ["[N]:\n  -\n  - age: 3\n"];
    check(
        rows(json!({"type": "integer", "default": 2}), "x-none"),
        &["[N]{age}:\n  2\n"],
        &left_out,
    );
    check(rows(json!({"type": "integer", "default": null}), "x-none"), &left_out, &[]);
    check(rows(json!({"type": "integer", "minimum": 3, "default": 2}), "x-none"), &left_out, &[]);
    let even = json!({"type": "integer", "multipleOf": 2, "default": 1});
    check(rows(even, "x-none"), &["[N]:\n  -\n", "[N]{age}:\n  2\n"], &[]);
    check(rows(json!({"type": ["integer", "null"]}), "maxProperties"), &["[N]:\n  -\n"], &[]);
}

#[test]
fn a_field_that_a_condition_asks_for_can_be_written() {
    let zip = json!({"if": {"properties": {"c": {"const": "US"}}}, "then": {"required": ["zip"]}});
    let elsewhere = json!({"if": true, "then": {"$ref": "#/$defs/zip"}});
    for (condition, is_shown) in
        [(zip, true), (json!({"dependentRequired": {"c": ["zip"]}}), true), (elsewhere, false)]
    {
        let schema = json!({"properties": {"c": {"const": "US"}}, "allOf": [condition], "$defs": {"zip": {"required": ["zip"]}}});
        let instructions = of(schema.clone(), GrammarOptions::new()).unwrap().instructions();
        assert_eq!(instructions.contains("zip: <any>"), is_shown, "{instructions}");
        check(schema, &["c: US\nzip: \"1\"\n"], &[]);
    }
}

#[test]
fn a_schema_that_asks_for_more_than_it_lists_gets_room_for_it() {
    let one = json!({"const": 1});
    check(json!({"properties": {"a": one}, "minProperties": 2}), &["a: 1\nb: 2\n"], &[]);
    for keyword in ["contains", "unevaluatedItems"] {
        check(json!({"prefixItems": [one], keyword: {"const": 2}}), &["[N]: 1,2\n"], &[]);
    }
}

#[test]
fn a_listed_key_of_a_map_may_have_quotes() {
    let map =
        json!({"propertyNames": {"enum": ["q1", "a b"]}, "additionalProperties": {"const": 1}});
    check(map, &["q1: 1\n", "\"q1\": 1\n", "\"a b\": 1\n"], &["q2: 1\n", "a b: 1\n"]);
}

#[test]
fn a_constant_that_was_rounded_is_listed_as_not_enforced() {
    let schema = serde_json::from_str(r#"{"const": 18446744073709551617}"#).unwrap();
    let grammar = of(schema, GrammarOptions::new()).unwrap();
    assert!(grammar.unenforced()[0].starts_with("#: `const`"));
}

#[test]
fn the_prompt_says_what_to_write_where_a_table_is_not_enough() {
    for is_open in [false, true] {
        let row = json!({"properties": {"a": {"const": 1}}, "required": ["a"], "additionalProperties": is_open});
        for keyword in ["items", "additionalProperties"] {
            let prompt = of(json!({keyword: row}), GrammarOptions::new()).unwrap().instructions();
            assert_eq!(prompt.contains("write no table"), is_open, "{prompt}");
        }
    }
}

#[test]
fn a_discriminator_is_listed_unless_each_form_fixes_its_tag() {
    for (tag, count) in [(json!({"const": "cat"}), 0), (json!({"type": "string"}), 1)] {
        let schema = json!({"anyOf": [field(tag)], "discriminator": {"propertyName": "a"}});
        assert_eq!(of(schema, GrammarOptions::new()).unwrap().unenforced().len(), count);
    }
}

#[test]
fn write_options_set_the_layout() {
    let admits = |options, text| {
        let grammar =
            GrammarOptions::new().write_options(options).grammar::<Vec<Vec<u8>>>().unwrap();
        Gbnf::parse(&grammar.to_gbnf()).admits(text)
    };
    let options = WriteOptions::new;
    assert!(admits(
        options().delimiter(Delimiter::Pipe).indent(4),
        "[N|]:\n    - [N|]: 1|2\n    - [0|]:\n"
    ));
    assert!(admits(options().spec(Spec::V1_1).length_marker(true), "[#0]:\n"));
    assert!(!admits(options().spec(Spec::V3_0), "[]\n"));
}

#[test]
fn what_is_not_enforced_is_listed_with_its_path() {
    let listed = |schema| of(schema, GrammarOptions::new()).unwrap().unenforced().to_vec();
    let schema = json!({
        "properties": {
            "a/b": {"type": "string", "pattern": "^a", "maxLength": 3},
            "set": {"items": {"$ref": "#/$defs/step"}, "uniqueItems": true},
            "map": {"additionalProperties": {"type": "boolean"}},
            "one": {"oneOf": [{"type": "integer"}, {"type": "number"}]},
            "odd": {"type": "integer", "divisibleBy": 2, "x-note": 1, "pattern": "for strings"},
        },
        "not": {"required": ["set", "map"]},
        "$defs": {"step": {"type": "number", "multipleOf": 0.5}},
    });
    assert_eq!(
        listed(schema),
        [
            "#: `not`",
            "#/properties/a~1b: `pattern` \"^a\"",
            "#/properties/set: `uniqueItems`",
            "#/properties/map: distinct keys",
            "#/properties/one: `oneOf`: a value may fit more than one of its forms",
            "#/properties/odd: `divisibleBy` 2",
            "#/$defs/step: `multipleOf` 0.5",
        ]
    );
    let closed =
        |name: &str| json!({"properties": {name: {"const": 1}}, "additionalProperties": false});
    assert_eq!(listed(json!({"allOf": [closed("a"), {"required": ["a"]}]})), [""; 0]);
    assert_eq!(listed(json!({"allOf": [closed("a"), closed("b")]})).len(), 2);
    for schema in
        [schema_for!(Trip), schema_for!(Vec<Internal>), schema_for!(Formula), schema_for!(Stamped)]
    {
        assert_eq!(listed(schema.into()), [""; 0]);
    }
}

#[test]
fn the_instructions_ask_only_for_what_the_grammar_admits() {
    let instructions = toon::grammar::<(Vec<String>, [u8; 2])>().unwrap().instructions();
    assert_eq!(
        instructions,
        "Answer in TOON, with no other text, in this form and this order:

[2]:
  - [N]: <string>
  # exactly 2 items
  - [2]: <integer>

Replace each <...> with a value. Leave out the # lines. Keep the letter N in brackets as it is. \
Separate the items of a one-line list with commas. Write an item that is an empty list as `- [0]:`. \
Put each string in double quotes, escaping \\\" \\\\ \\n \\t. Write choices as they are shown."
    );
    let obedient = [
        "[2]:\n  - [N]: \"a\",\"\\\"\\\\\\n\\t\"\n  - [2]: 1,2\n",
        "[2]:\n  - [0]:\n  - [2]: 1,2\n",
    ];
    check(schema_for!((Vec<String>, [u8; 2])), &obedient, &[]);
    check(json!({"const": "That is all."}), &["\"That is all.\"\n"], &[]);
    let sentence = of(json!({"const": "That is all."}), GrammarOptions::new()).unwrap();
    assert!(sentence.instructions().contains("\n\"That is all.\"\n"));
}

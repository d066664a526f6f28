//! How templates and grammars read a JSON Schema: references, drafts, tuples, `allOf` and annotations.
//! `tests/limits.rs` has the schemas that multiply.

use notations::toon::{Grammar, GrammarOptions, WriteOptions};
use notations::{Error, ErrorKind};
use schemars::Schema;
use serde_json::{Value, json};

use crate::gbnf::Gbnf;

const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";
const DRAFT_6: &str = "http://json-schema.org/draft-06/schema#";
const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
const DRAFT_2019: &str = "https://json-schema.org/draft/2019-09/schema";

fn schema(json: &Value) -> Schema {
    json.clone().try_into().unwrap()
}

#[track_caller]
fn outline(json: &Value) -> String {
    WriteOptions::new().template_of(&schema(json)).unwrap().to_string()
}

#[track_caller]
fn grammar(json: &Value) -> Grammar {
    GrammarOptions::new().grammar_of(&schema(json)).unwrap()
}

#[track_caller]
fn error(json: &Value) -> Error {
    GrammarOptions::new().grammar_of(&schema(json)).unwrap_err()
}

#[track_caller]
fn check(json: &Value, admitted: &[&str], refused: &[&str]) {
    let gbnf = Gbnf::parse(&grammar(json).to_gbnf());
    for text in admitted {
        assert!(gbnf.admits(text), "refused: {text:?}");
    }
    for text in refused {
        assert!(!gbnf.admits(text), "admitted: {text:?}");
    }
}

/// An object whose one field `a` is required.
fn field(json: Value) -> Value {
    json!({"properties": {"a": json}, "required": ["a"]})
}

/// A schema whose `#/definitions/v` is `outer` at the root, and `inner` in a part that has the keyword `id`.
fn two_scopes(draft: &str, id: &str) -> Value {
    json!({
        "$schema": draft,
        "allOf": [{
            id: "part.json",
            "allOf": [{"$ref": "#/definitions/v"}],
            "definitions": {"v": {"enum": ["inner"]}},
        }],
        "definitions": {"v": {"enum": ["outer"]}},
    })
}

#[test]
fn a_pointer_starts_at_the_nearest_id_as_its_draft_spells_it() {
    for (draft, id, expected) in [
        (DRAFT_2019, "$id", "inner"),
        (DRAFT_7, "$id", "inner"),
        (DRAFT_4, "id", "inner"),
        (DRAFT_4, "$id", "outer"),
        // Zod's `.meta({id})` writes this.
        (DRAFT_2019, "id", "outer"),
    ] {
        assert_eq!(outline(&two_scopes(draft, id)), expected, "{id} in {draft}");
    }
}

#[test]
fn a_reference_finds_an_id_by_any_uri_that_resolves_to_it() {
    for (reference, expected) in [
        ("https://example.com/a/b/item.json", "item"),
        ("HTTPS://Example.com/a/b/item.json#", "item"),
        ("//example.com/a/b/item.json", "item"),
        ("/a/b/item.json", "item"),
        ("b/item.json", "item"),
        ("./c/../b/item.json", "item"),
        ("../../../a/b/item.json", "item"),
        ("b/item.json#/$defs/nested", "nested"),
        ("b/deep/nested.json", "nested"),
        ("b/item.json#mark", "inner"),
        ("#mark", "outer"),
        ("root.json#/$defs/marked", "outer"),
        ("?v=2", "query"),
        ("urn:example:thing", "urn"),
    ] {
        let json = json!({
            "$id": "https://example.com/a/root.json",
            "$ref": reference,
            "$defs": {
                "item": {"$id": "b/item.json", "const": "item", "$defs": {
                    "nested": {"$id": "deep/nested.json", "const": "nested"},
                    "marked": {"$anchor": "mark", "const": "inner"},
                }},
                "marked": {"$anchor": "mark", "const": "outer"},
                "query": {"$id": "?v=2", "const": "query"},
                "urn": {"$id": "urn:example:thing", "$ref": "#/$defs/v", "$defs": {"v": {"const": "urn"}}},
            },
        });
        assert_eq!(outline(&json), expected, "{reference}");
    }
}

#[test]
fn a_pointer_into_a_part_with_an_id_enters_its_scope() {
    let mut json = two_scopes(DRAFT_2019, "$id");
    json["$defs"] = json!({"part": json["allOf"][0]});
    json["allOf"] = json!([{"$ref": "#/$defs/part/allOf/0"}]);
    assert_eq!(outline(&json), "inner");
}

#[test]
fn a_part_with_an_id_may_refer_to_itself() {
    // TypeBox writes the first.
    for reference in ["Link", "#"] {
        let json = field(json!({"$id": "Link", "properties": {"next": {"$ref": reference}}}));
        assert!(outline(&json).contains("another Link"));
        check(&json, &["a:\n  next:\n    next:\n"], &["a:\n  next:\n    a:\n"]);
    }
}

#[test]
fn an_id_that_is_only_a_fragment_is_an_anchor() {
    let json = json!({
        "$schema": DRAFT_7,
        "$ref": "#name",
        "definitions": {"a": {"$id": "#name", "allOf": [{"$ref": "#/definitions/b"}]}, "b": {"const": 1}},
    });
    assert_eq!(outline(&json), "1");
}

#[test]
fn an_id_in_data_names_nothing() {
    let named = json!({"$id": "x.json", "const": 1});
    for keyword in ["default", "const", "x-unknown"] {
        let error = error(&json!({"$ref": "x.json", "$defs": {"a": {keyword: named}}}));
        assert_eq!(error.message(), r#"the `$ref` "x.json" is remote, and is never fetched"#);
    }
    assert_eq!(outline(&json!({"$ref": "x.json", "$defs": {"default": named}})), "1");
}

#[test]
fn a_reference_that_leaves_its_part_names_the_id() {
    let mut json = field(json!({"$id": "part.json", "$ref": "#/$defs/v"}));
    json["$defs"] = json!({"v": true});
    let error = error(&json);
    assert_eq!(error.kind(), ErrorKind::Data);
    assert_eq!(error.message(), r##"the `$ref` "#/$defs/v" does not point to a schema"##);
    assert!(error.hint().unwrap().contains(r#"in the part with the id "part.json""#));
}

#[test]
fn up_to_draft_7_a_reference_replaces_the_keywords_beside_it() {
    let with = |draft: &str| {
        let mut json = field(json!({
            "$ref": "#/definitions/n", "description": "Seats", "maximum": 5, "multipleOf": 2,
        }));
        json["$schema"] = draft.into();
        json["definitions"] = json!({"n": {"type": "integer"}});
        json
    };
    for json in [DRAFT_4, DRAFT_6, DRAFT_7].map(with) {
        assert_eq!(outline(&json), "# Seats\na: <integer>");
        check(&json, &["a: 9\n"], &["a: null\n"]);
        assert!(grammar(&json).unenforced().is_empty());
    }
    check(&with(DRAFT_2019), &["a: 4\n"], &["a: 9\n"]);
}

#[test]
fn a_default_beside_a_reference_counts_in_every_draft() {
    // `zod-to-json-schema` writes this.
    let json = json!({
        "$schema": DRAFT_7,
        "items": {"properties": {"a": {"$ref": "#/definitions/n", "default": 1}}},
        "definitions": {"n": {"type": "integer"}},
    });
    assert_eq!(outline(&json), "# a: default 1\n[N]{a}:\n  <integer>");
}

#[test]
fn up_to_draft_7_a_type_or_an_id_beside_a_reference_is_ignored_too() {
    let json = json!({
        "$schema": DRAFT_7,
        "allOf": [{"$id": "part.json", "$ref": "#/definitions/v", "type": "string", "definitions": {"v": false}}],
        "definitions": {"v": {"const": 1}},
    });
    assert_eq!(outline(&json), "1");
}

#[test]
fn a_bundled_part_keeps_its_own_draft() {
    let old = json!({
        "$schema": DRAFT_4,
        "id": "old.json",
        "allOf": [{"$ref": "#/definitions/n", "maximum": 5}],
        "definitions": {"n": {"type": "integer"}},
    });
    check(&json!({"$ref": "old.json", "minimum": 3, "$defs": {"old": old}}), &["9\n"], &["2\n"]);
}

#[test]
fn a_tuple_ends_before_an_item_that_no_value_fits() {
    let (integer, boolean) = (json!({"type": "integer"}), json!({"type": "boolean"}));
    for tuple in [
        json!({"prefixItems": [integer, false]}),
        json!({"prefixItems": [integer, false, boolean], "items": boolean}),
        json!({"prefixItems": [integer, {"not": {}}], "minItems": 1}),
        json!({"items": [integer, false]}),
        json!({"allOf": [{"prefixItems": [integer, boolean]}, {"items": integer}]}),
    ] {
        assert_eq!(outline(&tuple), "[1]: <integer>", "{tuple}");
        let gbnf = Gbnf::parse(&grammar(&tuple).to_gbnf());
        assert!(gbnf.admits("[N]: 7\n") || gbnf.admits("[1]: 7\n"), "{tuple}");
        assert!(!gbnf.admits("[N]: 7,true\n"), "{tuple}");
    }
    check(&field(json!({"prefixItems": [false]})), &["a: []\n"], &["a[N]: 1\n"]);

    let mut too_short = json!({"prefixItems": [integer, false], "minItems": 2});
    assert_eq!(error(&too_short).message(), "no value fits this schema");
    too_short["type"] = json!(["array", "boolean"]);
    assert_eq!(outline(&too_short), "<boolean>");
}

#[test]
fn long_enums_give_the_values_that_they_share() {
    for count in [500, 5000] {
        let values =
            |from: usize| (from..from + count).map(|n| format!("v{n}")).collect::<Vec<_>>();
        let json = field(
            json!({"allOf": [{"enum": values(0)}, {"type": "string", "enum": values(count - 2)}]}),
        );
        assert_eq!(outline(&json), format!("a: <v{}|v{}>", count - 2, count - 1));
        check(&json, &[&format!("a: v{}\n", count - 1)], &["a: v0\n", &format!("a: v{count}\n")]);
    }
    let mixed = json!({"allOf": [
        {"enum": [2, 0, "1", true, null, 1]},
        {"anyOf": [{"enum": [1.0, -0.0, false, null]}, {"type": "string"}]},
    ]});
    check(&mixed, &["0\n", "1\n", "\"1\"\n", "null\n"], &["2\n", "true\n", "false\n"]);
}

#[test]
fn an_all_of_may_have_many_parts() {
    let parts = |part: fn(usize) -> Value| (0..1000).map(part).collect::<Vec<_>>();

    let mut conditions = field(json!({"type": "integer"}));
    conditions["allOf"] = parts(|n| {
        json!({"if": {"properties": {"a": {"const": n}}}, "then": {"required": [format!("f{}", n % 20)]}})
    })
    .into();
    assert!(outline(&conditions).contains("f19: <any>"));
    let unenforced = grammar(&conditions).unenforced().to_vec();
    assert!(unenforced.contains(&"#/allOf/999: `if`".into()));

    let fields =
        json!({"allOf": parts(|n| json!({"properties": {format!("f{n}"): {"type": "boolean"}}}))});
    assert!(outline(&fields).ends_with("f999: <boolean>"));
    assert!(grammar(&fields).unenforced().is_empty());

    let exclusions = json!({"type": "integer", "allOf": parts(|n| json!({"not": {"const": n}}))});
    check(&exclusions, &["1000\n", "-1\n"], &["0\n", "999\n"]);
}

#[test]
fn a_default_counts_wherever_the_value_must_fit_it() {
    let (plain, defaulted) = (json!({"type": "integer"}), json!({"default": 1}));
    for row in [
        json!({"allOf": [{"properties": {"a": plain}}, {"properties": {"a": defaulted}}]}),
        json!({"properties": {"a": {"allOf": [plain, defaulted]}}}),
        json!({"properties": {"a": {"type": "integer", "$ref": "#/$defs/defaulted"}}}),
    ] {
        let json = json!({"items": row, "$defs": {"defaulted": defaulted}});
        assert_eq!(outline(&json), "# a: default 1\n[N]{a}:\n  <integer>");
        check(&json, &["[N]{a}:\n  2\n"], &[]);
    }
}

#[test]
fn the_first_three_examples_are_shown() {
    for (json, comment) in [
        (json!({"type": "string", "examples": ["AB-12", "a\nb"]}), r#"# e.g. "AB-12", "a\nb""#),
        (json!({"type": "integer", "examples": [1, 2, 3, 4]}), "# e.g. 1, 2, 3"),
        (json!({"type": "number", "minimum": 0, "example": 2.5}), "# at least 0; e.g. 2.5"),
        (json!({"items": {"type": "string"}, "examples": [["x"]]}), r#"# e.g. ["x"]"#),
    ] {
        let json = field(json);
        assert_eq!(outline(&json).lines().next(), Some(comment));
        assert!(grammar(&json).instructions().contains(comment));
    }
    assert_eq!(outline(&json!({"type": "string", "examples": []})), "<string>");
}

#[test]
fn uses_of_one_definition_keep_their_own_rules() {
    let list = |rule: &str, count: usize| json!({"items": {"$ref": "#/$defs/list", rule: count}});
    let json = json!({
        "properties": {"a": list("minItems", 2), "b": list("maxItems", 1)},
        "$defs": {"list": {"items": {"const": 1}}},
    });
    check(
        &json,
        &["a[N]:\n  - [N]: 1,1\nb[N]:\n  - [N]: 1\n"],
        &["a[N]:\n  - [N]: 1\n", "b[N]:\n  - [N]: 1,1\n"],
    );
}

#[cfg(feature = "jsonschema")]
#[test]
fn a_schema_reader_takes_its_types_from_the_same_targets() {
    let json = json!({
        "$schema": DRAFT_7,
        "properties": {
            "zip": {"$ref": "zip.json"},
            "code": {"$ref": "#/definitions/text", "type": "integer"},
        },
        "definitions": {
            "zip": {"$id": "zip.json", "allOf": [{"$ref": "#/definitions/v"}], "definitions": {"v": {"type": "string"}}},
            "v": {"type": "integer"},
            "text": {"type": "string"},
        },
    });
    let reader = notations::SchemaReader::<Value>::of(&schema(&json)).unwrap();
    let reply = reader.read_reply("zip: 94107\ncode: 12").unwrap();
    assert_eq!(reply.value, json!({"zip": "94107", "code": "12"}));
}

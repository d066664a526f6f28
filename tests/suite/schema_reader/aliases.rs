//! With `SchemaReader::new`, the Rust type decides which keys and variants exist.

use notations::{ErrorKind, Format};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{certain, reader, reader_of, refusal};
use crate::typed::types::{AgentStep, CodeReview, Event, Invoice};

const INVOICE: &str = "invoice_number: a\ncurrency: USD\ntotal: 1\n";

#[test]
fn the_rules_of_a_field_hold_for_its_alias() {
    for column in ["qty", "Qty"] {
        let reply = format!(
            "{INVOICE}Supplier: b\nitems[2]{{description,{column},unit_price}}:\n  a,\"1\",1\n  b,0,1"
        );
        assert_eq!(
            refusal::<Invoice>(&reply),
            "expected at least 1, found 0 at `items[1].quantity` (line 7, column 5)"
        );
    }
    let reply =
        "approved: true\nsummary: a\nissues[1]{filePath,line,severity,message}:\n  a,0,warn,b";
    assert_eq!(
        refusal::<CodeReview>(reply),
        "expected at least 1, found 0 at `findings[0].line` (line 4, column 5)"
    );
}

#[test]
fn a_hidden_alias_has_the_type_of_its_field() {
    assert_eq!(
        certain::<AgentStep>("thought: a\naction:\n  tool: finish\n  finalAnswer: 3.10"),
        json!({"thought": "a", "action": {"tool": "finish", "answer": "3.10"}})
    );
    let checked =
        reader::<Event>().read(Format::Toon, "title: a\ndate: 2025-01-01\nlocation: b").unwrap();
    assert_eq!((&*checked.value.place.venue, checked.warnings.len()), ("b", 0));
}

#[test]
fn a_file_must_spell_an_alias_exactly() {
    let error = reader::<Event>()
        .read(Format::Toon, "title: a\ndate: 2025-01-01\nLocation: b")
        .unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Data, "missing field `venue`"));
}

#[test]
fn a_foreign_schema_knows_no_alias() {
    let reader = reader_of(schemars::schema_for!(Invoice).into());
    let error = reader.read_reply(&format!("{INVOICE}supplier: b\nitems[0]:")).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Constraint, "missing field `vendor`"));
}

#[derive(Serialize, Deserialize, JsonSchema, Debug)]
#[serde(deny_unknown_fields)]
struct Job {
    #[schemars(extend("enum" = ["fast", "slow"]))]
    mode: Option<String>,
    #[schemars(skip)]
    secret: Option<u8>,
    #[serde(default, deserialize_with = "length_of_string")]
    size: usize,
}

fn length_of_string<'de, D: serde::Deserializer<'de>>(source: D) -> Result<usize, D::Error> {
    String::deserialize(source).map(|text| text.len())
}

#[test]
fn the_type_may_take_more_than_its_schema_says_but_the_rules_hold() {
    assert_eq!(certain::<Job>("secret: 1\nsize: abc"), json!({"secret": 1, "size": 3}));
    assert_eq!(
        refusal::<Job>("mode: medium"),
        "expected `fast` or `slow`, found \"medium\" at `mode` (line 1, column 7)"
    );
}

#[test]
fn an_enum_with_a_catch_all_variant_takes_what_the_schema_does_not_list() {
    #[derive(Serialize, Deserialize, JsonSchema, Debug, PartialEq)]
    enum Colour {
        Red,
        #[serde(other)]
        Other,
    }
    #[derive(Serialize, Deserialize, JsonSchema, Debug, PartialEq)]
    #[serde(tag = "kind")]
    enum Shape {
        #[serde(alias = "Disc")]
        Circle { colour: Colour },
        #[serde(other)]
        Other,
    }
    let read = |text| reader::<Shape>().read(Format::Toon, text).unwrap().value;
    assert_eq!(read("kind: Disc\ncolour: Red"), Shape::Circle { colour: Colour::Red });
    assert_eq!(read("kind: Circle\ncolour: Teal"), Shape::Circle { colour: Colour::Other });
    assert_eq!(read("kind: Square"), Shape::Other);
}

#[test]
fn a_second_spelling_of_a_field_is_no_alias() {
    let reply =
        "thought: a\naction:\n  tool: web_search\n  query: b\n  max_results: 3\n  maxResults: 4";
    assert!(
        reader::<AgentStep>()
            .read_reply(reply)
            .unwrap()
            .feedback()
            .unwrap()
            .contains("`maxResults`")
    );
}

//! Fields and types that serde hides, under `flatten` and in tagged and untagged enums.

use notations::{Format, NoticeKind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{certain, reader, reader_of, refusal};
use crate::typed::types::{AgentStep, Event};

#[derive(Serialize, Deserialize, JsonSchema, Debug, PartialEq)]
#[serde(untagged)]
enum Source {
    Git { url: String, revision: Option<String> },
    Registry { version: String, level: Option<Level> },
    Path(String),
}

#[derive(Serialize, Deserialize, JsonSchema, Debug, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Level {
    VeryHigh,
    None,
    Custom { max_count: u8 },
}

#[derive(Serialize, Deserialize, JsonSchema, Debug, PartialEq)]
struct Package {
    source: Source,
}

#[test]
fn an_untagged_enum_is_read_as_the_variant_that_its_keys_name() {
    assert_eq!(
        certain::<Package>("source:\n  Version: 3.10\n  level: Very High"),
        json!({"source": {"version": "3.10", "level": "very_high"}})
    );
    assert_eq!(
        certain::<Package>("source:\n  revision: 0123456\n  url: a"),
        json!({"source": {"url": "a", "revision": "0123456"}})
    );
    assert_eq!(certain::<Package>("source: 2024"), json!({"source": "2024"}));
    assert_eq!(
        certain::<Package>("source:\n  version: 1\n  level:\n    Custom:\n      maxCount: \"3\""),
        json!({"source": {"version": "1", "level": {"custom": {"max_count": 3}}}})
    );
}

#[test]
fn a_word_for_null_is_null_unless_the_schema_takes_it() {
    let level = |word| certain::<Package>(&format!("source:\n  version: 1\n  level: {word}"));
    assert_eq!(level("None"), json!({"source": {"version": "1", "level": "none"}}));
    assert_eq!(level("nil"), json!({"source": {"version": "1"}}));
    let event = certain::<Event>("title: a\ndate: 2025-01-01\nvenue: b\ncapacity: None");
    assert_eq!(event.get("capacity"), None);
}

#[test]
fn the_tag_may_come_last() {
    assert_eq!(
        certain::<AgentStep>("thought: a\naction:\n  Answer: 02134\n  tool: Finish"),
        json!({"thought": "a", "action": {"tool": "finish", "answer": "02134"}})
    );
}

#[test]
fn a_field_of_another_variant_is_doubted() {
    let reply = "thought: a\naction:\n  tool: web_search\n  query: b\n  timeout_secs: 3";
    let feedback = reader::<AgentStep>().read_reply(reply).unwrap().feedback().unwrap();
    assert!(feedback.contains("`timeout_secs`") && feedback.contains("line 5"), "{feedback}");
}

#[test]
fn a_hidden_fault_has_its_path_and_line() {
    assert_eq!(
        refusal::<AgentStep>(
            "thought: a\naction:\n  tool: web_search\n  query: b\n  max_results: 5x"
        ),
        "expected null or a whole number, found \"5x\" at `action.max_results` (line 5, column 16); \
         write a number without a unit"
    );
}

#[test]
fn every_format_warns_of_a_hidden_typo() {
    let value = json!({"title": "a", "date": "2025-01-01", "venue": "b", "capcity": 80});
    for &format in Format::ALL {
        let text = format.to_string(&value).unwrap();
        let warnings = reader::<Event>().read(format, &text).unwrap().warnings;
        assert_eq!(warnings.len(), 1, "{text}");
        assert_eq!(warnings[0].kind(), NoticeKind::IgnoredKey);
        assert_eq!(warnings[0].message(), "the key `capcity` is ignored: did you mean `capacity`?");
        assert!(text[warnings[0].span()].contains("capcity"), "{text}");
    }
}

#[test]
fn a_file_gets_the_types_that_a_plain_struct_would() {
    let toon = "title: a\ndate: 2025-01-01\nvenue: 3.10";
    let error = reader::<Event>().read(Format::Toon, toon).unwrap_err();
    assert_eq!(
        (error.path(), error.hint()),
        (Some("venue"), Some("put it in quotes to make it a string"))
    );
    let helml = "title: a\ndate: 2025-01-01\nvenue: 12\ncapacity: 80";
    let place = reader::<Event>().read(Format::Helml, helml).unwrap().value.place;
    assert_eq!((&*place.venue, place.capacity), ("12", Some(80)));
}

#[test]
fn a_key_that_a_foreign_schema_does_not_list_stays_in_the_value() {
    let reader = reader_of(json!({"properties": {"tls": {"type": "boolean"}}}));
    let checked = reader.read(Format::Rod, "{tsl: true}").unwrap();
    assert_eq!(checked.value, json!({"tsl": true}));
    assert_eq!(
        checked.warnings[0].message(),
        "the key `tsl` is not in the schema: did you mean `tls`?"
    );
    assert!(!reader.read_reply("tsl: true").unwrap().is_certain());
    let open =
        reader_of(json!({"properties": {"tls": {}}, "additionalProperties": {"type": "string"}}));
    let checked = open.read(Format::Toon, "tsl: a").unwrap();
    assert_eq!((checked.value, checked.warnings.len()), (json!({"tsl": "a"}), 0));
}

#[test]
fn a_file_is_read_by_its_extension_and_named_in_errors() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("event.rod");
    std::fs::write(&path, r#"{title: "a", date: "soon", venue: "b"}"#).unwrap();
    let error = reader::<Event>().read_file(&path).unwrap_err().to_string();
    assert!(error.contains("event.rod: expected a date such as 2025-12-31"), "{error}");
}

//! `check --schema` and `convert --schema`.

use crate::{Folder, convert};

const SCHEMA: &str = r#"{"type": "object", "required": ["zip"], "properties": {
    "zip": {"type": "string"}, "stars": {"type": "integer", "maximum": 5}, "tls": {"type": "boolean"}}}"#;

fn folder() -> Folder {
    Folder::with(&[("schema.json", SCHEMA)])
}

fn in_every_format(json: &str) -> Vec<(&'static str, String)> {
    let own = ["toon", "rod", "helml", "roml", "json", "jsonl"];
    let mut texts =
        own.map(|format| (format, convert(&format!("-t {format}"), json).ok())).to_vec();
    let toml = json.trim_matches(['{', '}']).replace(", ", "\n").replace(": ", " = ");
    texts.extend([("yaml", json.into()), ("toml", toml)]);
    texts
}

#[test]
fn every_input_format_is_checked() {
    for (format, text) in in_every_format(r#"{"stars": 4, "zip": "02134"}"#) {
        assert_eq!(
            folder().pipe(&format!("check - -f {format} --schema schema.json"), &text).ok(),
            ""
        );
        let json = folder()
            .pipe(&format!("convert -f {format} -t jsonl --schema schema.json"), &text)
            .ok();
        assert_eq!(json, "{\"stars\":4,\"zip\":\"02134\"}\n", "{format}");
    }
    for (format, text) in in_every_format(r#"{"stars": 8, "tls": true}"#) {
        let run = folder().pipe(&format!("check - -f {format} --schema schema.json"), &text);
        assert_eq!(run.status, 1, "{format}");
        assert!(run.stdout.contains("error: missing field `zip`"), "{}", run.stdout);
        assert!(run.stdout.contains("error: expected at most 5, found 8 at `"), "{}", run.stdout);
        folder()
            .pipe(&format!("convert -f {format} -t rod --schema schema.json"), &text)
            .fails(1, "expected at most 5");
    }
    for (format, text) in in_every_format(r#"{"zip": "a", "tsl": true}"#) {
        let printed =
            folder().pipe(&format!("check - -f {format} --schema schema.json"), &text).ok();
        assert!(
            printed.contains("warning: the key `tsl` is not in the schema: did you mean `tls`?"),
            "{printed}"
        );
    }
}

#[test]
fn a_conversion_takes_the_types_of_the_schema() {
    let helml =
        folder().pipe("convert -f helml --compact --schema schema.json", "zip: 1\nstars: 2");
    assert_eq!(helml.ok(), "zip: \"1\"\nstars: 2");
}

#[test]
fn a_reply_may_be_toon_or_json() {
    for reply in ["Zip: 3.10\ntls: Yes", "```json\n{\"Zip\": 3.10, \"tls\": \"Yes\"}\n```"] {
        let run = folder().pipe("convert --reply --certain --schema schema.json", reply);
        assert_eq!(run.warns("` as `zip`"), "{\"zip\":\"3.10\",\"tls\":true}\n");
    }
    folder()
        .pipe("convert --reply --schema schema.json", "stars: 8")
        .fails(1, ":1:8: error: expected at most 5");
    assert_eq!(
        folder().pipe("convert --reply --partial --schema schema.json", "stars: 4\nzi").ok(),
        "{\"stars\":4}\n"
    );
}

#[test]
fn several_records_are_checked_one_by_one_unless_the_schema_is_an_array() {
    let lines = "{\"zip\": \"a\"}\n{\"zip\": 1}\n";
    folder()
        .pipe("convert -f jsonl --schema schema.json", lines)
        .fails(1, "expected a string, found 1 at `[1].zip`");
    let whole = Folder::with(&[("schema.json", r#"{"type": "array", "maxItems": 1}"#)]);
    whole
        .pipe("convert -f jsonl --schema schema.json", lines)
        .fails(1, "expected at most 1 item, found 2");
}

#[test]
fn the_schema_may_be_in_any_format() {
    for (format, text) in in_every_format(r#"{"type": "integer", "maximum": 5}"#) {
        if format != "jsonl" {
            let name = format!("schema.{format}");
            let folder = Folder::with(&[(&name, &text)]);
            folder.pipe(&format!("convert --schema {name}"), "8").fails(1, "expected at most 5");
            assert!(folder.run(&format!("template {name}")).ok().contains("at most 5"), "{format}");
        }
    }
}

#[test]
fn a_schema_that_cannot_be_used_has_status_2() {
    let folder = Folder::with(&[
        ("a.json", r#"{"type": "text"}"#),
        ("b.json", "{"),
        ("data.json", r#"{"tools": []}"#),
    ]);
    folder
        .pipe("check - --schema a.json", "1")
        .fails(2, "a.json: error: the schema is not valid at `#/type`");
    folder.pipe("check - --schema b.json", "1").fails(2, "b.json:1:");
    folder.pipe("check - --schema data.json", "1").fails(2, "no keyword of JSON Schema");
    folder.pipe("check - --schema c.json", "1").fails(2, "c.json");
}

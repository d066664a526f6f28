//! `convert --compact` and the flags that imply it.

use crate::{Folder, convert};

const ROWS: &str =
    r#"[{"id": 1, "tags": ["a"], "url": ""}, {"id": 123456789012345678901234567890, "tags": []}]"#;
const TABLE: &str =
    "[2]{id,tags,url}:\n  1,\"[a]\",\"\"\n  123456789012345678901234567890,\"[]\",null";

#[test]
fn every_input_format_gives_the_same_table() {
    assert_eq!(convert("--compact", ROWS).ok(), TABLE);
    assert_eq!(convert("--compact -f yaml", ROWS).ok(), TABLE);
    for format in ["toon", "rod", "helml", "roml", "jsonl"] {
        let text = convert(&format!("-t {format}"), ROWS).ok();
        assert_eq!(convert(&format!("--compact -f {format}"), text).ok(), TABLE, "{format}");
    }
    let toml = "[[a]]\nx = 1\ny = 2\n[[a]]\nx = 3";
    assert_eq!(convert("--compact -f toml", toml).ok(), "a[2]{x,y}:\n  1,2\n  3,null");
    assert_eq!(convert("--reply --omit b", "a: 1\nb: 2").ok(), "a: 1");
}

#[test]
fn fields_are_chosen_and_a_pattern_without_a_match_is_named() {
    assert_eq!(
        convert("--only tags --delimiter pipe", ROWS).ok(),
        "[2|]{tags}:\n  \"[a]\"\n  \"[]\""
    );
    assert_eq!(convert("--drop-empty", r#"{"a": 1, "b": {"c": null}}"#).ok(), "a: 1");
    assert_eq!(convert("--omit tag", ROWS).warns("--omit `tag` matches no field"), TABLE);
    convert("--only a..b", ROWS).fails(2, "has an empty key; join keys with single dots");
    convert("--only id --to json", ROWS).fails(2, "--only writes only TOON");
}

#[test]
fn max_tokens_cuts_and_says_so() {
    let ids = format!("{{\"ids\": {:?}, \"total\": 900}}", (100..1000).collect::<Vec<_>>());
    let text = convert("--max-tokens 30", &ids).warns("of 900 at `ids`");
    assert!(text.contains("rows_left_out: 89") && text.ends_with("total: 900"), "{text}");
    convert("--max-tokens 2", &ids).fails(1, "choose fewer fields with --only or --omit");
}

#[test]
fn a_file_that_is_compacted_in_place_is_kept() {
    let folder = Folder::with(&[("a.toon", "a: 1\nb: 2")]);
    folder.run("convert a.toon -o a.toon --omit b").warns("a.toon.bak");
    assert_eq!(
        (folder.read("a.toon"), folder.read("a.toon.bak")),
        ("a: 1".into(), "a: 1\nb: 2".into())
    );
}

#[test]
fn statistics_compare_with_compact_json() {
    convert("--compact --stats", "[\n  1,\n  2\n]").warns("as compact TOON (");
    convert("--stats", "[\n  1,\n  2\n]").warns("against the 5 of compact JSON: +");
    let table = Folder::with(&[("a.json", ROWS)]).run("stats a.json").ok();
    let row = table.lines().find_map(|line| line.strip_prefix("TOON, compact")).unwrap();
    assert_eq!(row.split_whitespace().next(), Some(&*TABLE.len().to_string()));
}

//! The habits of TOON's official command.

use crate::{Folder, convert};

const JSON: &str = "{\"a\":[1,2]}\n";
const TOON: &str = "a[2]: 1,2";

#[test]
fn json_and_toon_go_to_each_other_unless_told_otherwise() {
    let folder = Folder::with(&[("a.json", JSON), ("a.toon", TOON), ("a.jsonl", "1\n2")]);
    assert_eq!(folder.run("convert a.json").ok(), TOON);
    assert_eq!(folder.run("convert a.toon").ok(), JSON);
    assert_eq!(folder.run("convert a.jsonl").ok(), "[2]: 1,2");
    assert_eq!(convert("", JSON).ok(), TOON);
    assert_eq!(convert("--to rod", JSON).ok(), "(\"a\": [1, 2])");
    assert_eq!(convert("--reply", TOON).ok(), JSON);
    assert_eq!(folder.pipe("check -", JSON).ok(), "");
    folder.run("convert a.json -o out.txt").ok();
    folder.run("convert a.json -o out.xml").warns("names no format, and gets TOON");
    assert_eq!([folder.read("out.txt"), folder.read("out.xml")], [TOON; 2]);
}

#[test]
fn encode_and_decode_override_the_extensions() {
    let folder = Folder::with(&[("json.toon", JSON), ("toon.json", TOON), ("a.yaml", "a: [1, 2]")]);
    for arguments in ["-e json.toon", "--encode a.yaml"] {
        assert_eq!(folder.run(&format!("convert {arguments}")).ok(), TOON);
    }
    folder.run("convert -d toon.json -o out.toon").ok();
    assert_eq!(folder.read("out.toon"), JSON);
    assert_eq!(convert("--decode", TOON).ok(), JSON);
    for arguments in ["-e -d", "-e --to rod", "-d --from rod"] {
        convert(arguments, JSON).fails(2, "code");
    }
}

#[test]
fn standard_input_in_another_format_gets_its_flag_named() {
    for (format, text) in [
        ("toon", "name: Kim\nport: 80"),
        ("toon", "[3]{a}:\n  1\n  2"),
        ("rod", "# Ports.\n{ports: [80]}"),
        ("helml", "name: Kim\nport:  80"),
        ("helml", "name: Kim~city: Bern"),
        ("roml", "~ROML~\nport:80"),
        ("jsonl", "{\"a\":1}\n{\"a\":2}"),
        ("toml", "[server]\nport = 80"),
        ("yaml", "---\na: 1\n---\nb: 2"),
        ("yaml", "ports:\n  - 80"),
    ] {
        convert("", text).fails(1, &format!("pass --from {format}\n"));
    }
    convert("--reply", JSON).fails(1, "pass --from json in place of --reply");
    for text in ["hello", "[None]", "{\"a\": 1,\n\"b\": }"] {
        let run = convert("", text);
        assert!(run.status == 1 && !run.stderr.contains("--from"), "{run:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_delimiter_can_be_the_character() {
    let folder = Folder::with(&[("a.json", JSON)]);
    for (given, toon) in
        [(",", TOON), ("|", "a[2|]: 1|2"), ("\t", "a[2\t]: 1\t2"), ("\\t", "a[2\t]: 1\t2")]
    {
        assert_eq!(folder.shell(&format!("$0 convert a.json --delimiter '{given}'")).ok(), toon);
    }
}

#[test]
fn the_last_of_strict_and_no_strict_counts() {
    convert("-d --no-strict --strict", "a[3]: 1,2").fails(1, "declares 3");
    assert_eq!(convert("-d --strict --no-strict", "a[3]: 1,2").ok(), JSON);
}

#[test]
fn stats_go_to_standard_error() {
    let run = convert("--stats", "\"hello world\"");
    assert_eq!(run.warns("o200k tokens: 4 as JSON, 2 as TOON (-50.0%)\n"), "hello world");
    convert("--stats -f jsonl", "{\"a\":1}\n{\"a\":2}").warns("as JSON Lines");
}

#[test]
fn unsafe_integers_are_quoted_on_request() {
    let json = "[9007199254740991, 9007199254740993, -123456789012345678901234567890]";
    assert_eq!(
        convert("--quote-unsafe-integers", json).ok(),
        r#"[3]: 9007199254740991,"9007199254740993","-123456789012345678901234567890""#
    );
}

#[test]
fn a_flag_that_does_nothing_gets_a_warning() {
    for flag in [
        "--delimiter tab",
        "--length-marker",
        "--key-folding",
        "--flatten-depth 2",
        "--quote-unsafe-integers",
        "--spec 3.0",
        "--indent 4",
        "--input-spec 3.0",
        "--input-indent 4",
        "--strict",
        "--no-strict",
        "--expand-paths",
        "--last-duplicate-wins",
        "--layers de",
        "--pretty",
        "--sort-fields",
        "--layout lines",
        "--dialect guide",
    ] {
        let warning = format!("warning: {} is ignored", flag.split(' ').next().unwrap());
        assert_eq!(convert(&format!("--to jsonl {flag}"), JSON).warns(&warning), JSON);
    }
    let folder = Folder::with(&[("a.json", JSON), ("a.toon", TOON)]);
    for command in ["check a.json", "diff a.json a.json", "stats a.json"] {
        folder.run(&format!("{command} --no-strict")).warns("it is for reading TOON");
    }
    folder.run("check a.json a.toon --no-strict").ok();
}

#[test]
fn in_diff_from_is_the_format_of_standard_input() {
    let folder = Folder::with(&[("a.toon", TOON), ("a.txt", JSON)]);
    for sides in ["- a.toon", "a.toon -", "- a.txt"] {
        assert_eq!(folder.pipe(&format!("diff {sides} --from json"), JSON).ok(), "");
    }
    folder.pipe("diff - -", JSON).fails(2, "only one side");
}

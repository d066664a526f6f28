//! JSON and JSON Lines as people and other programs write them.

use crate::{as_saved, convert};

#[test]
fn an_error_names_its_cause() {
    for (text, message) in [
        ("[1, NaN]", "1:5: error: JSON has no `NaN`"),
        ("[-Infinity]", "1:2: error: JSON has no `-Infinity`"),
        ("[nan]", "1:2: error: JSON has no `nan`"),
        ("{\"a\": 1 // One.\n}", "1:9: error: JSON has no comments"),
        ("{\n/* One. */}", "2:1: error: JSON has no comments"),
        ("[] # None.", "JSON has no comments"),
        ("```json\n{}\n```", "JSON has no code fences"),
        ("Here it is:\n```json\n{}\n```", "JSON has no code fences"),
        ("{'a': 1}", "1:2: error: JSON has no single quotes"),
        ("[“a”]", "JSON has no curly quotes"),
        ("{\"a\": True}", "Python: write `true`"),
        ("[None]", "Python: write `null`"),
        ("{a: 1}", "write keys in double quotes"),
        ("[\"it\\'s\"]", "invalid escape"),
        ("", "the input is empty"),
        ("\u{feff} \r\n", "the input is empty"),
        ("[1,]", "remove the comma"),
        ("{}\n{\"a\": NaN}", "pass --from jsonl"),
        ("{}\n{}", "pass --from jsonl"),
    ] {
        convert("--from json", text).fails(1, message);
    }
}

const LINES: &str = "{\"a\":1,\"b\":\"é }\"}\n[2,{\"c\":0.12345678901234567890123}]\n3\n\"x\"\n";

#[test]
fn values_follow_each_other_in_any_layout() {
    let toon = convert("-f jsonl", LINES).ok();
    let layouts = [
        LINES.replace('\n', "\r"),
        LINES.replace('\n', " "),
        LINES.replace('\n', ""),
        LINES.replace(',', ",\n  ").replace('{', "{\n  "),
        format!("\u{feff}{}", LINES.replace('\n', "\n\u{feff}")),
    ];
    for text in layouts.map(String::into_bytes).into_iter().chain(as_saved(LINES)) {
        assert_eq!(convert("-f jsonl -t jsonl", &text).ok(), LINES);
        assert_eq!(convert("-f jsonl", &text).ok(), toon);
    }
}

#[test]
fn json_reads_as_it_is_saved() {
    for text in as_saved("{\n\t\"a\": [\"é\"]\n}\n") {
        assert_eq!(convert("", text).ok(), "a[1]: é");
    }
}

#[test]
fn an_array_is_not_taken_for_json_lines_in_silence() {
    for target in ["toon", "rod"] {
        convert(&format!("-f jsonl -t {target}"), "[\n  {\"a\": 1}\n]\n")
            .fails(1, "pass --from json\n");
    }
    assert_eq!(convert("-f jsonl", "[1,2]\n").warns("pass --from json\n"), "[1]:\n  - [2]: 1,2");
    assert_eq!(convert("-f jsonl", "[1]\n[2]\n").ok(), "[2]:\n  - [1]: 1\n  - [1]: 2");
}

/// `--max-bytes` bounds a whole document, but only one value of a stream.
#[test]
fn records_that_are_not_uniform_stream() {
    let lines = LINES.repeat(5000).replace('\n', "\r\n");
    let toon = convert("-f jsonl --max-bytes 100", &lines).ok();
    let array = convert("-f jsonl -t json", &lines).ok();
    assert!(toon == convert("", array).ok());
    convert("-f jsonl --max-bytes 30", &lines).fails(1, "2:1: error: the value is longer");
}

#[test]
fn a_value_may_be_longer_than_a_chunk() {
    let long = format!("{{\"a\":\"{}\"}}", "é\\\" ".repeat(40_000));
    let lines = format!("{long}\n{}\n{long}\n", "7".repeat(300));
    assert!(convert("-f jsonl -t jsonl", &lines).ok() == lines);
}

#[test]
fn a_late_error_has_its_place_and_comes_before_any_output() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = format!("{}{{}} {{\"é\": NaN}}", LINES.repeat(5000)).replace('\n', line_end);
        for target in ["toon", "json"] {
            let run = convert(&format!("-f jsonl -t {target}"), &text);
            assert_eq!(run.stdout, "");
            run.fails(1, "<stdin>:20001:10: error: JSON has no `NaN`");
        }
    }
    convert("-f jsonl", "{\"a\":[1,\n{}\n{}").fails(1, "<stdin>:1:8: error: EOF");
    convert("-f jsonl", "{},\n{}").fails(1, "no comma stands between whole values");
}

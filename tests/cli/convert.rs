use serde_json::Value;

use crate::meaning::same_meaning;
use crate::{Folder, convert};

fn survives_every_format(json: &str) {
    let folder = Folder::with(&[("start.json", json)]);
    for pair in ["start.json", "b.toon", "c.ROD", "d.Helml", "e.roml", "end.json"].windows(2) {
        folder.run(&format!("convert {} -o {}", pair[0], pair[1])).ok();
    }
    let [start, end] =
        [json, &folder.read("end.json")].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert!(same_meaning(&start, &end));
    assert_eq!(folder.run("diff start.json end.json").ok(), "");
}

#[test]
fn a_document_survives_every_format() {
    survives_every_format(
        r#"{"id": 18446744073709551615, "low": -9223372036854775808, "floats": [0.1, 5e-324, 1e300],
            "rows": [{"a": "7", "b": null}, {"a": "x~y", "b": true}], "empty": [{}, []], "\\\"9": "\\"}"#,
    );
}

#[test]
#[ignore = "needs NOTATIONS_DATA"]
fn real_documents_survive_every_format() {
    let files =
        std::fs::read_dir(std::env::var_os("NOTATIONS_DATA").expect("set NOTATIONS_DATA")).unwrap();
    let texts: Vec<_> =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(!texts.is_empty());
    texts.iter().for_each(|json| survives_every_format(json));
}

#[test]
fn flags_set_the_options_of_each_format() {
    for (arguments, input, output) in [
        (
            "-f json -t toon --delimiter pipe --indent 4",
            r#"{"z":{"a":[1,2]}}"#,
            "z:\n    a[2|]: 1|2",
        ),
        ("-f json -t toon --spec 1.1 --length-marker", "[1]", "[#1]: 1"),
        (
            "-f json -t toon --spec 3.0 --key-folding --flatten-depth 2",
            r#"{"a":{"b":{"c":1}}}"#,
            "a.b:\n  c: 1",
        ),
        (
            "-f toon -t json --spec 1.1 --indent 3 --expand-paths",
            "z.a:\n   b[#1]: 1",
            "{\"z\":{\"a\":{\"b\":[1]}}}\n",
        ),
        (
            "-f toon -t toon --input-spec 1.1 --input-indent 4 --no-strict",
            "a:\n    b[#9]: 1",
            "a:\n  b[1]: 1",
        ),
        (
            "-f rod -t rod --pretty --sort-fields --last-duplicate-wins",
            "{b: 1, a: 2, b: 3}",
            "{\n\ta: 2,\n\tb: 3,\n}",
        ),
        (
            "-f helml -t helml --layers de,fr --layout one-line",
            "a: 0\n-+:fr\na: 1\nb: 2",
            "a: 1~b: 2",
        ),
        ("-f json -t helml --pretty", r#"{"a":[1]}"#, "a\n  :--:  1"),
        ("-f json -t roml --dialect guide", r#"{"a":7}"#, "~ROML~\na:7"),
        ("-f roml -t JSON --pretty", "~ROML~\na:4", "{\n  \"a\": 4\n}\n"),
    ] {
        assert_eq!(convert(arguments, input).ok(), output, "{arguments}");
    }
    convert("-f json -t rod --max-bytes 3", "[1,2]").fails(1, "--max-bytes");
}

#[test]
fn depth_is_limited_and_the_limit_can_be_raised() {
    let nested = format!("{}{}\n", "[".repeat(5000), "]".repeat(5000));
    for formats in ["-f json -t json", "-f rod -t json", "-f json -t rod"] {
        convert(formats, &nested).fails(1, "--max-depth");
        assert_eq!(
            convert(&format!("{formats} --max-depth 5000"), &nested).ok().trim(),
            nested.trim()
        );
    }
}

#[test]
fn long_numbers_keep_their_digits() {
    let json = "{\"s\":\"1\\\"2\",\"i\":-123456789012345678901234567890123456789012345,\"f\":0.12345678901234567890123}\n";
    for format in ["toon", "rod", "helml", "roml"] {
        let text = convert(&format!("-f json -t {format}"), json).ok();
        let back = convert(&format!("-f {format} -t json"), &text).ok();
        assert!(json[1..json.len() - 2].split(',').all(|entry| back.contains(entry)), "{back}");
    }
    convert("-f rod -t toon", "9".repeat(400)).fails(1, "out of range");
}

#[test]
fn losses_are_reported() {
    let run = convert("-f rod -t toon", "[nan, <unit> inf, -0.0, |01|]");
    assert_eq!(
        (run.status, run.stdout.as_str()),
        (0, "[4]:\n  - null\n  - null\n  - 0\n  - [1]: 1")
    );
    assert_eq!(
        run.stderr.lines().collect::<Vec<_>>(),
        [
            "warning: TOON cannot hold NaN or infinity: 2 written as null",
            "warning: TOON cannot hold negative zero: 1 written as 0",
            "warning: TOON cannot hold annotations: 1 dropped",
            "warning: TOON cannot hold bytes: 1 written as an array of numbers",
        ]
    );
}

#[test]
fn rod_to_rod_loses_only_comments() {
    let text =
        format!("<doc> {{z: (1: nan, |ff|: 0.{}1), a: {}}}", "0".repeat(400), "9".repeat(400));
    let run = convert("-f rod -t rod", format!("{text} # gone"));
    assert_eq!(
        (run.stdout, run.stderr),
        (text, "warning: comments are not converted: 1 dropped\n".into())
    );
}

#[test]
fn an_error_on_either_side_has_a_place_in_the_input() {
    convert("-f toon -t json", "a:\n  b[2]: 1")
        .fails(1, "<stdin>:2:3: error: the header declares 2 values, found 1 at `a.b`\n");
    convert("-f json -t toon", "{\"é\": [1,\n \"ü\" 2]}")
        .fails(1, "<stdin>:2:6: error: expected `,` or `]`\n");
    convert("-f json -t toon", "[\n{\"a\": 1, \"a\": 2}]")
        .fails(1, "<stdin>:2:12: error: duplicate key \"a\" at `[0]`\n");
    convert("-f json -t toon", "1 2").fails(1, "<stdin>:1:3: error: trailing characters");
    convert("-f toon -t helml", "5").fails(1, "wrap the value");
    for target in ["toon", "rod"] {
        convert(&format!("-f jsonl -t {target}"), "{\"a\":1}\n\n{\"a\":}")
            .fails(1, "<stdin>:3:6: error: expected value");
    }
}

#[test]
fn a_reply_is_read_and_its_repairs_reported() {
    let run = convert("--reply --to json", "Here you go:\n```toon\nz[3]: 1,2\na: x\n```");
    assert_eq!((run.status, run.stdout.as_str()), (0, "{\"z\":[1,2],\"a\":\"x\"}\n"));
    assert!(
        run.stderr.contains("<stdin>:3:1: warning: the header declares 3 values, found 2"),
        "{run:?}"
    );
    convert("--reply --to json", "Sorry, I cannot do that.").fails(1, "no TOON data");
    assert!(
        run.stderr.contains("<stdin>:2:1: repaired: took the data from a code fence"),
        "{run:?}"
    );
}

#[test]
fn certain_fails_on_a_doubtful_repair() {
    let doubtful = convert("--reply --certain --to json", "z[3]: 1,2");
    assert_eq!(doubtful.stdout, "");
    doubtful.fails(1, "not certain");
    let repaired = convert("--reply --certain --to json", "z:\n- 1");
    assert_eq!((repaired.status, repaired.stdout.as_str()), (0, "{\"z\":[1]}\n"));
}

#[test]
fn partial_converts_what_is_final() {
    assert_eq!(convert("--reply --partial --to json", "z[3]:\n  - 1\n  - 2").ok(), "{\"z\":[1]}\n");
    convert("--reply --partial --to json", "<think>\nz: 1\n").fails(1, "enough data yet");
    convert("--partial -f toon --to json", "z: 1").fails(2, "--reply");
}

#[test]
fn json_lines_convert_whether_uniform_or_not() {
    for (lines, toon) in [
        ("{\"a\":1,\"b\":{\"c\":2}}\n{\"a\":3,\"b\":{\"c\":4}}\n", "[2]{a,b{c}}:\n  1,2\n  3,4"),
        ("{\"a\":1}\n{\"b\":[2]}\n3\n", "[3]:\n  - a: 1\n  - b[1]: 2\n  - 3"),
        ("", "[]"),
    ] {
        assert_eq!(convert("-f jsonl -t toon", lines).ok(), toon);
        assert_eq!(
            convert("-f jsonl -t toon", format!("\u{feff}{lines}\n").replace('\n', "\r\n")).ok(),
            toon
        );
        assert_eq!(convert("-f toon -t jsonl", toon).ok(), lines);
        assert_eq!(convert("-f toon -t jsonl --no-strict", toon).ok(), lines);
    }
    assert_eq!(convert("-f toon -t jsonl", "a: 1").ok(), "{\"a\":1}\n");
}

/// `--max-bytes` bounds a whole document, but only one line of a stream.
#[test]
fn tables_and_json_lines_stream() {
    let lines = "{\"id\":1,\"name\":\"north gate\"}\n".repeat(1000);
    let toon = convert("-f jsonl -t toon --max-bytes 100", &lines).ok();
    assert_eq!(convert("-f toon -t jsonl --max-bytes 100", toon).ok(), lines);
}

//! Each error, word for word.

use notations::ErrorKind::{self, *};
use notations::toon::{ReadOptions, Spec};
use serde_json::Value;

fn check(options: &ReadOptions, cases: &[(&str, ErrorKind, &str)]) {
    crate::errors::check_messages(cases, |text| options.from_str::<Value>(text));
}

#[test]
fn counts() {
    check(
        &ReadOptions::new(),
        &[
            (
                "a: 1\nv[3]:\n  - 1\n  - 2\nb: 2",
                CountMismatch,
                "the header declares 3 items, found 2 at `v` (line 2, column 1)",
            ),
            (
                "o[1]:\n  - v[1]: 8,9",
                CountMismatch,
                "the header declares 1 value, found 2 at `o[0].v` (line 2, column 5)",
            ),
            (
                "v[4000000000]: a",
                CountMismatch,
                "the header declares 4000000000 values, found 1 at `v` (line 1, column 1)",
            ),
            (
                "v[99999999999999999999]: a",
                CountMismatch,
                "the header declares too many values: found 1 at `v` (line 1, column 1)",
            ),
            (
                "[1]{a,b}:\n  1,2,3",
                CountMismatch,
                "expected 2 cells in the row, found 3 (line 2, column 3); quote a cell that contains commas",
            ),
            (
                "[1]{a,b}:\n  1|2",
                CountMismatch,
                "expected 2 cells in the row, found 1 (line 2, column 3); the row uses pipes, but its header declares commas",
            ),
        ],
    );
}

#[test]
fn headers() {
    check(
        &ReadOptions::new(),
        &[
            (
                "v[+2]: a,b",
                MalformedHeader,
                "malformed array header: expected a length in decimal digits after `[` at `v` (line 1, column 3)",
            ),
            (
                "v[0x2]: a,b",
                MalformedHeader,
                "malformed array header: expected `]` after the length at `v` (line 1, column 4)",
            ),
            (
                "v [1]: a",
                MalformedHeader,
                "malformed array header: no space may stand before `[` (line 1, column 1)",
            ),
            (
                "v[1]{a,}:",
                MalformedHeader,
                "malformed array header: expected a field name at `v` (line 1, column 8)",
            ),
            (
                "v[1|]{a,b}:",
                MalformedHeader,
                "malformed array header: the field list uses another delimiter than its brackets declare at `v` (line 1, column 8)",
            ),
            (
                "v[1]{a}: 1",
                MalformedHeader,
                "malformed array header: a table's rows start on the next line at `v` (line 1, column 10)",
            ),
            ("v[0]{a,a}:", DuplicateKey, "duplicate key \"a\" at `v` (line 1, column 8)"),
        ],
    );
}

#[test]
fn lines_and_tokens() {
    check(
        &ReadOptions::new(),
        &[
            (
                "a:\n  é b",
                MissingColon,
                "missing colon after key at `a` (line 2, column 3); write a field as `key: value`, and a list as `key[2]:` with a hyphen before each item",
            ),
            ("hello\nworld", MissingColon, "missing colon after key (line 1, column 1)"),
            (
                "a:\n   b: 1",
                InvalidIndentation,
                "indentation of 3 is not a multiple of 2 at `a` (line 2, column 1); if each level is indented by 3, read it with `indent(3)`",
            ),
            (
                "a:\n    b: 1",
                InvalidIndentation,
                "unexpected indentation: 4 spaces, expected 2 at `a` (line 2, column 5); `indent` sets the number of spaces a level",
            ),
            (
                "a:\n\tb: 1",
                TabInIndentation,
                "tabs are not allowed in indentation at `a` (line 2, column 1); indent with 2 spaces a level",
            ),
            (
                "[2]:\n  - a\n\n  - b",
                BlankLineInArray,
                "blank line inside an array (line 3, column 1)",
            ),
            (
                "é: \"a\\x\"",
                InvalidEscape,
                "invalid escape `\\x` at `é` (line 1, column 6); write a backslash as `\\\\`",
            ),
            (
                "a: \"b",
                UnterminatedString,
                "unterminated string: no closing quote at `a` (line 1, column 4)",
            ),
            ("a: 1\n\"a\": 2", DuplicateKey, "duplicate key \"a\" (line 2, column 1)"),
            (
                "[1]: a\nb: 1",
                TrailingContent,
                "unexpected line after the root value (line 2, column 1); an array without a key must be the whole document",
            ),
        ],
    );
    check(
        &ReadOptions::new().expand_paths(true),
        &[(
            "a.b: 1\na.b.c: 2",
            PathConflict,
            "path conflict: \"b\" already has a value at `a` (line 2, column 1)",
        )],
    );
}

#[test]
fn syntax_of_another_version_names_the_version() {
    let table_on_hyphen = |margin| format!("[1]:\n  - t[1]{{a}}:\n{:margin$}1", "");
    for (spec, text, reader) in [
        (Spec::V4_4, "v[#1]: a", "Spec::V1_1"),
        (Spec::V4_4, &table_on_hyphen(4), "Spec::V1_1"),
        (Spec::V1_1, &table_on_hyphen(6), "Spec::V4_4"),
        (Spec::V3_0, "v[2:]{a}:", "Spec::V4_4"),
        (Spec::V3_0, "v[1]{a{b}}:", "Spec::V4_4"),
        (Spec::V3_0, "v: \"\\u0041\"", "Spec::V4_4"),
        (Spec::V3_0, "# note\nv: 1", "Spec::V4_4"),
    ] {
        let error = ReadOptions::new().spec(spec).from_str::<Value>(text).unwrap_err();
        assert!(error.to_string().contains(reader), "{error}");
    }
    let error = ReadOptions::new().spec(Spec::V3_0).from_str::<Vec<u8>>("[]").unwrap_err();
    assert!(error.to_string().contains("Spec::V4_4"), "{error}");
}

#[test]
fn a_version_is_named_only_if_it_reads_the_line() {
    for (spec, text) in [
        (Spec::V1_1, "a[2: 1,2"),
        (Spec::V3_0, "a[2:]: 1,2"),
        (Spec::V3_0, "a[1]{b{c}:"),
        (Spec::V3_0, "a: \"C:\\users\""),
        (Spec::V4_4, "a[#x]: 1"),
        (Spec::V4_4, "a[02: 1"),
    ] {
        let error = ReadOptions::new().spec(spec).from_str::<Value>(text).unwrap_err();
        assert!(!error.to_string().contains("Spec::"), "{error}");
    }
}

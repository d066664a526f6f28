use notations::ErrorKind::{self, *};
use notations::toon::{self, NoticeKind, ReadOptions};
use serde_json::Value;

use super::{all_vectors, check_texts, fixtures};

fn validate_agrees_with_from_str(options: &ReadOptions, text: &str) -> Result<(), String> {
    for options in [options.clone().strict(true), options.clone().strict(false)] {
        let (errors, read) = (options.validate(text).errors, options.from_str::<Value>(text));
        if errors.is_empty() != read.is_ok() || errors.iter().any(|error| error.line().is_none()) {
            return Err(format!("{text:?} has {errors:?}, but reads as {read:?}"));
        }
    }
    Ok(())
}

#[test]
fn agrees_on_every_vector() {
    check_texts(all_vectors(), validate_agrees_with_from_str);
}

#[test]
#[ignore = "needs TOON_FIXTURES"]
fn agrees_on_every_fixture() {
    check_texts(fixtures::load(), validate_agrees_with_from_str);
}

fn errors(options: ReadOptions, text: &str) -> Vec<(usize, ErrorKind, String)> {
    let summary = |error: notations::Error| {
        (error.line().unwrap(), error.kind(), error.path().unwrap_or_default().into())
    };
    options.validate(text).errors.into_iter().map(summary).collect()
}

#[test]
fn every_error_is_found_in_one_run() {
    let text = "\
name: \"Ada
tags[3]: a,\"\\q\"
rows[3]{a,b}:
  1
\t2,3

  4,5
bad[+1]:
  - lost
nested:
  word
  x: 1
    y: 2
  x: 3";
    let expected = [
        (1, UnterminatedString, "name"),
        (2, CountMismatch, "tags"),
        (2, InvalidEscape, "tags[1]"),
        (4, CountMismatch, "rows"),
        (5, TabInIndentation, "rows"),
        (6, BlankLineInArray, "rows"),
        (8, MalformedHeader, "bad"),
        (11, MissingColon, "nested"),
        (13, InvalidIndentation, "nested"),
        (14, DuplicateKey, "nested"),
    ];
    assert_eq!(
        errors(ReadOptions::new(), text),
        expected.map(|(line, kind, path)| (line, kind, path.into()))
    );
}

#[test]
fn one_slip_is_one_error() {
    for text in [
        "t[3]{a}:\n  1\n 2\n  3\nz: 1",
        "t[3]{a}:\n  1\n    2\n  3",
        "t[2]{a,b}:\n  12:30,x\n  1,y",
        "l[2]:\n  - a: 1\n    b: 2\n   - a: 3\n    b: 4",
        "l[2]:\n  - a: 1\n   b: 2\n  - a: 3",
        "l[2]:\n  a: 1\n    b: 2\n  - a: 3",
        "o\n  a: 1\n  b: 2\nc: 3",
        "t[2]{a,}:\n  1,2\n  3,4\nz: 1",
        "t[2]{a,b}:\n  1,2\n3,4",
        "l[2]:\n  - a\n- b",
        "t[3]: \"a,b,c",
        "[2{a}:\n  1\n  2",
        "[1]: a\nb:\n  c: 1\nd: 2",
    ] {
        assert_eq!(toon::validate(text).errors.len(), 1, "{text:?}: {:#?}", toon::validate(text));
    }
}

#[test]
fn an_open_quote_is_named_as_the_cause() {
    for text in ["t[1]{a,b}:\n  \"x,2", "\"a: 1\nb: 2"] {
        assert_eq!(toon::from_str::<Value>(text).unwrap_err().kind(), UnterminatedString);
    }
}

#[test]
fn every_path_conflict_is_found() {
    let found = errors(ReadOptions::new().expand_paths(true), "a: 1\na.b: 2\nc.d: 3\nc.d.e: 4");
    assert_eq!(found, [(2, PathConflict, "".into()), (4, PathConflict, "c".into())]);
}

#[test]
fn warnings() {
    let warnings = |text| {
        toon::validate(text)
            .warnings
            .iter()
            .map(|notice| (notice.line(), notice.column(), notice.kind()))
            .collect::<Vec<_>>()
    };
    // The row `p|q` is what a writer makes of that string, so it has no warning.
    assert_eq!(
        warnings("a: x  \r\nb: 05\nc: x, y\nt[1]{a}:\n  p|q\n"),
        [
            (1, 5, NoticeKind::TrailingSpace),
            (2, 4, NoticeKind::UnquotedValue),
            (3, 4, NoticeKind::UnquotedValue),
            (5, 6, NoticeKind::TrailingNewline),
        ]
    );
    assert_eq!(warnings("t[1|]{a|b}:\n  1,2"), [(2, 3, NoticeKind::OtherDelimiter)]);
    assert_eq!(warnings("c: x, y\nv[1|]: p, q"), []);
}

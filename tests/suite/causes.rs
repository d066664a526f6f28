//! An error names the mistake that the author made, and not one that follows from it.

use notations::{Error, ErrorKind, helml, rod, toon};
use serde::Deserialize;
use serde_json::Value;

fn hint(read: Result<Value, Error>) -> String {
    read.unwrap_err().hint().unwrap_or_default().into()
}

#[test]
fn a_curly_closing_quote_is_named_in_every_format_that_has_quotes() {
    let toon = ["a: \"Kim”", "\"a”: 1\nb: 2", "a[2]: \"x”,\"y\"", "a[1]{b,c}:\n  \"x”,1"];
    let rod = ["{a: \"Kim”}", "{a: \"Kim”, b: \"x\"}", "{\n a: \"Kim”,\n b: \"x\",\n}"];
    let hints = toon.map(|text| hint(toon::from_str(text))).into_iter();
    let hints = hints.chain(rod.map(|text| hint(rod::from_str(text))));
    for hint in hints.chain(["a:\"Kim”", "a:'Kim’"].map(|text| hint(helml::from_str(text)))) {
        assert_eq!(hint, "close the string with a straight quote, not a curly one");
    }
    let warnings = helml::validate("# A name.\na: \"Kim”").warnings;
    assert!(warnings[0].message().ends_with("not a curly one"), "{warnings:?}");
    assert_eq!(hint(toon::from_str("a: \"Kim’s")), "");
}

#[test]
fn a_comment_from_another_language_is_named_between_rows_too() {
    assert_eq!(
        hint(toon::from_str("a[2]{b,c}:\n  1,2\n  // x\n  3,4")),
        "a comment starts with `#`"
    );
}

#[test]
fn items_at_the_depth_of_their_header_are_named() {
    assert_eq!(hint(toon::from_str("a[2]:\n- x\n- y")), "indent the items below their header");
}

#[test]
fn a_bracket_in_a_rod_key_is_not_called_open() {
    let error = rod::from_str::<Value>("{a[b: 1}").unwrap_err();
    assert_eq!(error.message(), "expected `:`, found `[`");
}

#[test]
fn the_cause_of_a_rod_error_has_its_own_path() {
    let cases = [
        ("{a: [1}", Some("a")),
        ("{a: {b: [1, {c: 2}}}", Some("a.b")),
        ("{a: {b: \"x, c: \"y\"}}", Some("a.b")),
        ("{a: [{b: 1}, {c: 1]}", Some("a[1]")),
        ("[{a: 1}}", None),
    ];
    for (text, path) in cases {
        assert_eq!(rod::from_str::<Value>(text).unwrap_err().path(), path, "{text}");
    }
}

#[test]
fn another_indent_is_suggested_only_at_the_first_indented_line() {
    assert!(hint(toon::from_str("a:\n   b:\n      c: 1")).contains("`indent(3)`"));
    for text in ["a:\n  b: 1\n   c: 2", "a:\n  b: 1\nc:\n   d: 2"] {
        assert_eq!(hint(toon::from_str(text)), "indent with 2 spaces a level");
    }
}

#[test]
fn end_repeats_the_error_of_a_failed_read() {
    let mut deserializer = rod::Deserializer::from_str("[1, true]");
    let error = Vec::<u8>::deserialize(&mut deserializer).unwrap_err();
    for again in [deserializer.end().unwrap_err(), deserializer.end().unwrap_err()] {
        assert_eq!((again.kind(), again.to_string()), (ErrorKind::Data, error.to_string()));
    }
}

#[test]
fn max_expansion_sets_the_limit_on_repeated_column_names() {
    // The names take 80 MB, which is 13 MB above the free part and about 150 times the text.
    let text = format!("[20000]{{{}}}:{}", "n".repeat(4000), "\n  1".repeat(20_000));
    #[derive(Debug, Deserialize)]
    struct Row {}
    let options = |factor| toon::ReadOptions::new().max_expansion(factor);
    for factor in [200, usize::MAX] {
        assert_eq!(options(factor).from_str::<Vec<Row>>(&text).unwrap().len(), 20_000);
    }
    let errors = [
        options(100).from_str::<Vec<Row>>(&text).unwrap_err(),
        options(100).from_reply::<Vec<Row>>(&text).unwrap_err(),
        options(100).events(text.as_bytes()).find_map(Result::err).unwrap(),
    ];
    for error in errors {
        assert_eq!(error.kind(), ErrorKind::SizeLimit);
        assert!(error.message().contains("plus 100 times"), "{error}");
    }
}

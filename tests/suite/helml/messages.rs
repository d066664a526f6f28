//! Each error, word for word.

use std::collections::BTreeMap;

use notations::ErrorKind::*;
use notations::helml;
use serde_json::Value;

use crate::errors::check_messages;

#[test]
fn damaged_values() {
    check_messages(
        &[
            (
                "m:\n:a:-5",
                Syntax,
                "\"-5\" starts with `-` but is not Base64 at `m.a` (line 2, column 4); put a space after the colon for text, or two for a number",
            ),
            (
                "l\n:--\n::- item",
                Syntax,
                "\"- item\" starts with `-` but is not Base64 at `l[0]` (line 3, column 3); a list item is `--: value`",
            ),
            ("-_w: 1", Syntax, "the Base64 key \"-_w\" is not UTF-8 (line 1, column 1)"),
            (
                "a:%0D0",
                Syntax,
                "\"%0D0\" starts with `%` but is not pairs of hex digits at `a` (line 1, column 3); put a space after the colon for text, or two for a number",
            ),
            (
                "a: 1~b:'x",
                UnterminatedString,
                "unterminated string: the line does not end with `'` at `b` (line 1, column 8)",
            ),
            (
                "a:\"x\\\"",
                UnterminatedString,
                "unterminated string: the line does not end with `\"` at `a` (line 1, column 3)",
            ),
            (
                "a:`\nx",
                UnterminatedString,
                "unterminated multi-line value at `a` (line 1, column 3); close it with a line that holds only a backtick",
            ),
            (
                "a:'x\na: 1",
                UnterminatedString,
                "unterminated string: the line does not end with `'` at `a` (line 1, column 3)",
            ),
            (
                "-+:de\na:'x",
                UnterminatedString,
                "unterminated string: the line does not end with `'` at `a` (line 2, column 3)",
            ),
            (": : x", Syntax, "the line has no key (line 1, column 2)"),
        ],
        helml::from_str::<Value>,
    );
}

#[test]
fn mistakes_in_hand_written_text() {
    check_messages(
        &[
            (
                "dir: ~/data",
                Data,
                "invalid type: map, expected a string at `dir` (line 1, column 1); the `~` on line 1 is a line break: text that has one must be Base64",
            ),
            (
                "a: x\nurl: example.com/~me",
                Data,
                "invalid type: sequence, expected a string at `me` (line 2, column 19); the `~` on line 2 is a line break: text that has one must be Base64",
            ),
            (
                "a:  5",
                Data,
                "invalid type: integer `5`, expected a string at `a` (line 1, column 5); a string takes one space after the colon",
            ),
            (
                "a: ",
                Data,
                "invalid type: map, expected a string at `a` (line 1, column 1); an empty string is `key:''`",
            ),
        ],
        helml::from_str::<BTreeMap<String, String>>,
    );
}

#[test]
fn a_tilde_is_blamed_only_where_it_can_be_the_cause() {
    #[derive(serde::Deserialize, Debug)]
    struct Server {
        #[serde(rename = "port")]
        _port: u16,
    }
    let hint = |text| {
        helml::from_str::<BTreeMap<String, Server>>(text).unwrap_err().hint().map(str::to_owned)
    };
    assert!(hint("s:\n:dir: x~y\n:port: 1").unwrap().starts_with("the `~` on line 2"));
    assert_eq!(hint("s:\n:port: x\n:dir: ~/y"), None);
    assert_eq!(hint("s:\n# see ~#notes"), None);
}

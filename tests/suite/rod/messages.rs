//! Each error, word for word.

use notations::ErrorKind::*;
use notations::rod::{self, Value};
use serde::Deserialize;

use crate::errors::check_messages;

#[test]
fn habits_from_json_get_a_hint() {
    check_messages(
        &[
            (
                r#"{"port": 1}"#,
                Syntax,
                "expected a field name or `}`, found `\"port\"` (line 1, column 2); a field name takes no quotes",
            ),
            (
                r#"{"a-b": 1}"#,
                Syntax,
                "expected a field name or `}`, found `\"a-b\"` (line 1, column 2); a key that is not an identifier needs a map, as in `(\"my-key\": 1)`",
            ),
            (
                "{a: {\n  // note\n}}",
                Syntax,
                "expected a field name or `}`, found `/` at `a` (line 2, column 3); a comment starts with `#`",
            ),
            (
                "[1 /* x */]",
                Syntax,
                "expected `,` or `]`, found `/` (line 1, column 4); a block comment is `#< … >`",
            ),
            (
                "{a: 1e3}",
                Syntax,
                "the number `1e3` has an exponent at `a` (line 1, column 5); ROD has none: write `1000` for an int or `1000.0` for a float",
            ),
            (
                "[.5]",
                Syntax,
                "expected a value, found `.5` at `[0]` (line 1, column 2); a float needs a digit before its point, as in `0.5`",
            ),
            (
                "1.",
                Syntax,
                "the number `1.` has no digit after its point (line 1, column 1); write `1.0`",
            ),
            (
                r#""a\tb""#,
                InvalidEscape,
                "invalid escape `\\t` (line 1, column 3); write the tab itself",
            ),
            (
                "{a: fast}",
                Syntax,
                "expected a value, found `fast` at `a` (line 1, column 5); a string takes double quotes",
            ),
            (
                "(a: 1)",
                Syntax,
                "expected a primitive key or `)`, found `a` (line 1, column 2); a string takes double quotes",
            ),
            (
                "-nan",
                Syntax,
                "expected a value, found `-nan` (line 1, column 1); write `nan`, with no sign",
            ),
        ],
        rod::from_str::<Value>,
    );
}

#[test]
fn structure() {
    check_messages(
        &[
            ("", UnexpectedEnd, "expected a value, found the end of the input (line 1, column 1)"),
            ("{a: [\n1,\n", UnexpectedEnd, "this `[` is never closed at `a` (line 1, column 5)"),
            (
                "{a: 1\n b: 2}",
                Syntax,
                "expected `,` or `}`, found `b` (line 2, column 2); a comma is missing after `1` on line 1",
            ),
            (
                "{a:\nb: 1}",
                Syntax,
                "expected a value, found `b` at `a` (line 2, column 1); the key above has no value: write one, and a comma",
            ),
            ("{a = 1}", Syntax, "expected `:`, found `=` (line 1, column 4)"),
            ("{a: 1, a: 2}", DuplicateKey, "duplicate key \"a\" (line 1, column 8)"),
            (
                "|0 1|",
                Syntax,
                "expected the second hex digit of a byte, found ` ` (line 1, column 3)",
            ),
            (
                "1 #< note",
                UnexpectedEnd,
                "unclosed block comment: no `>` follows `#<` (line 1, column 3)",
            ),
            (
                "[\"a]",
                UnterminatedString,
                "unterminated string: no closing quote at `[0]` (line 1, column 2)",
            ),
            ("1 2", TrailingContent, "expected the end of the input, found `2` (line 1, column 3)"),
        ],
        rod::from_str::<Value>,
    );
}

#[derive(Deserialize, Debug)]
#[allow(dead_code)]
struct Config {
    #[serde(alias = "threads")]
    workers: Option<u8>,
    name: Option<String>,
    listen: Option<Listen>,
    sink: Option<Sink>,
    log: Option<Log>,
}

#[derive(Deserialize, Debug)]
#[allow(dead_code)]
enum Listen {
    Tcp(u16),
    Unix { path: String },
}

#[derive(Deserialize, Debug)]
#[allow(dead_code)]
#[serde(tag = "type")]
enum Sink {
    Http { retries: u8 },
}

#[derive(Deserialize, Debug)]
#[allow(dead_code)]
struct Log {
    #[serde(flatten)]
    levels: std::collections::BTreeMap<String, u8>,
}

#[test]
fn slips_in_a_settings_file_name_their_cause() {
    check_messages(
        &[
            (
                "{\n\tname: \"a,\n\tlisten: {Unix: {path: \"b\"}},\n}",
                UnterminatedString,
                "unterminated string: no closing quote at `name` (line 2, column 8); end this string with `\"`",
            ),
            (
                "{\n\tname: #EBDBB2,\n\tworkers: 1,\n}",
                Syntax,
                "`#EBDBB2` starts a comment, where a value is expected at `name` (line 2, column 8); a string takes double quotes: write `\"#EBDBB2\"`",
            ),
            (
                "{log.main: 1}",
                Syntax,
                "expected `:`, found `.main` (line 1, column 5); ROD has no dotted keys: nest the fields, as in `log: {main: …}`",
            ),
            (
                "{workers: 1, threads: 2}",
                DuplicateKey,
                "duplicate field `workers` (line 1, column 14); `threads` and an earlier key are two names for this field: keep only one",
            ),
            (
                "{\n\tlog: {\n\t\tmain: 1,\n\tworkers: 1,\n}",
                UnexpectedEnd,
                "this `{` is never closed at `log` (line 2, column 7); write `}` after its last item",
            ),
            (
                "{workers: Some(1)}",
                Syntax,
                "expected a value, found `Some` at `workers` (line 1, column 11); an option is its value alone, or `null`: write `1`",
            ),
            (
                "{listen: Tcp(80)}",
                Syntax,
                "expected a value, found `Tcp` at `listen` (line 1, column 10); a variant is a struct with one field: write `{Tcp: 80}`",
            ),
            (
                "{listen: Unix(path: \"a\")}",
                Syntax,
                "expected a value, found `Unix` at `listen` (line 1, column 10); a variant is a struct with one field: write `{Unix: {path: \"a\"}}`",
            ),
            (
                "{workers: 1,\nsink: {type: \"Http\", retries: true}}",
                Data,
                "invalid type: boolean `true`, expected u8 at `sink` (line 2, column 7)",
            ),
            (
                "{workers: 1,\nlog: {main: true}}",
                Data,
                "invalid type: boolean `true`, expected u8 at `log` (line 2, column 6)",
            ),
        ],
        rod::from_str::<Config>,
    );
}

#[test]
fn a_dot_before_a_digit_gets_the_hint_for_a_map() {
    let error = notations::rod::from_str::<notations::rod::Value>("{a.1: 2}").unwrap_err();
    assert!(error.to_string().contains("needs a map"), "{error}");
}

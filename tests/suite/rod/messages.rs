//! Each error, word for word.

use notations::ErrorKind::*;
use notations::rod::{self, Value};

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
                "expected a field name or `}`, found `\"a-b\"` (line 1, column 2); a key that is no identifier needs a map, as in `(\"my-key\": 1)`",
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
            ("{a: 1\n b: 2}", Syntax, "expected `,` or `}`, found `b` (line 2, column 2)"),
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

//! Each error, word for word.

use notations::ErrorKind::*;
use notations::roml;
use serde_json::Value;

use crate::errors::check_messages;

#[test]
fn lines_and_blocks() {
    check_messages(
        &[
            ("a:4", Syntax, "a ROML document starts with the line `~ROML~` (line 1, column 1)"),
            (
                "~ROML~\no{\n  just words\n}",
                Syntax,
                "the line \"just words\" is in none of ROML's styles at `o` (line 3, column 3); write `key=value`",
            ),
            (
                "~ROML~\n@date@12:30",
                Syntax,
                "the line \"@date@12:30\" is in none of ROML's styles (line 2, column 1); write `key=value`",
            ),
            (
                "~ROML~\no{\nb:4",
                UnexpectedEnd,
                "no `}` closes this block at `o` (line 2, column 1)",
            ),
            ("~ROML~\no{\n]", Syntax, "expected `}`, found `]` at `o` (line 3, column 1)"),
            ("~ROML~\n}", Syntax, "this `}` closes nothing (line 2, column 1)"),
            ("~ROML~\na:4\n&\"a\"&6", DuplicateKey, "duplicate key \"a\" (line 3, column 2)"),
            (
                "~ROML~\nl[\nname=x\n]",
                Syntax,
                "expected the index `[0]`, found `name` at `l` (line 3, column 1)",
            ),
            (
                "~ROML~\nl||a||||b||",
                Syntax,
                "an inline array has an item with no text at `l` (line 2, column 7); an empty string is `__EMPTY__`",
            ),
            (
                "~ROML~\na=\"x",
                UnterminatedString,
                "unterminated string: no closing quote at `a` (line 2, column 3)",
            ),
            (
                "~ROML~\na[\"\\ud800\"]",
                InvalidEscape,
                "invalid JSON escape at `\\ud800` at `a[0]` (line 2, column 3)",
            ),
        ],
        roml::from_str::<Value>,
    );
}

#[test]
fn tags_and_markers() {
    check_messages(
        &[
            (
                "~ROML~\n!a:7",
                Syntax,
                "a `!` needs the line `# ~META~ SIEVE_OF_ERATOSTHENES_INVOKED` (line 2, column 1)",
            ),
            (
                "~ROML~\n# ~META~ SIEVE_OF_ERATOSTHENES_INVOKED\na:7",
                Syntax,
                "the tag SIEVE_OF_ERATOSTHENES_INVOKED needs a key with `!` (line 2, column 1)",
            ),
            (
                "~ROML~\n&!a&8",
                Syntax,
                "`!` marks a prime of at most 64 bits, but 8 is none (line 2, column 2)",
            ),
            (
                "~ROML~\n# ~META~ ROOT_ARRAY\n# ~META~ ROOT_PRIMITIVE",
                Syntax,
                "a document cannot have both root tags (line 3, column 1)",
            ),
            (
                "~ROML~\na:4\n# ~META~ ROOT_ARRAY",
                Syntax,
                "a root tag must come before the first entry (line 3, column 1)",
            ),
            (
                "~ROML~\n# ~META~ ROOT_ARRAY\na:4:6",
                Syntax,
                "the tag ROOT_ARRAY needs an array under the key `__roml_items__` (line 2, column 1)",
            ),
            (
                "~ROML~\n# ~META~ ROOT_PRIMITIVE\n__roml_value__:4\na:4",
                TrailingContent,
                "unexpected line after the root value (line 4, column 1)",
            ),
        ],
        roml::from_str::<Value>,
    );
}

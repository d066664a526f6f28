use notations::roml::{self, Dialect, WriteOptions};
use serde_json::{Value, json};

const PRIMES: &str = "# ~META~ SIEVE_OF_ERATOSTHENES_INVOKED";

#[track_caller]
fn writes(dialect: Dialect, value: Value, lines: &[&str]) {
    let text = WriteOptions::new().dialect(dialect).to_string(&value).unwrap();
    assert_eq!(text, format!("~ROML~\n{}", lines.join("\n")));
    assert_eq!(roml::from_str::<Value>(&text).unwrap(), value);
}

#[test]
fn a_late_prime_flips_every_earlier_line_and_marks_its_arrays() {
    let value = |last| json!({"t": true, "e": {}, "s": "1", "l": [{"m": [4, last]}]});
    writes(
        Dialect::Reference,
        value(6),
        &[
            "t<true>",
            "e{",
            "",
            "}",
            "s=\"1\"",
            "l[",
            "  [0]{",
            "    m[",
            "      \"[0]\":4",
            "      &\"[1]\"&6",
            "    ]",
            "  }",
            "]",
        ],
    );
    writes(
        Dialect::Reference,
        value(7),
        &[
            PRIMES,
            "t=yes",
            "e{",
            "",
            "}",
            "//s//\"1\"",
            "!l[",
            "  [0]{",
            "    !m[",
            "      &\"[0]\"&4",
            "      !\"[1]\":7",
            "    ]",
            "  }",
            "]",
        ],
    );
}

#[test]
fn a_root_wrapper_is_never_marked() {
    writes(Dialect::Reference, json!(7), &["# ~META~ ROOT_PRIMITIVE", "__roml_value__:7"]);
    writes(Dialect::Reference, json!([7]), &["# ~META~ ROOT_ARRAY", "__roml_items__||7||||"]);
    writes(Dialect::Reference, json!({"__roml_value__": 4}), &["&__roml_value__&4"]);
    for block in [json!([{"a": 7}]), json!([[7]]), json!([7, [4]])] {
        let text = notations::roml::to_string(&block).unwrap();
        assert!(text.contains(PRIMES) && text.contains("\n__roml_items__[\n"), "{text}");
    }
}

#[test]
fn wide_integers_go_where_no_string_can_be() {
    let wide = u64::MAX;
    writes(
        Dialect::Reference,
        json!({"id": wide, "tags": ["a", wide]}),
        &[&format!("id:{wide}"), &format!("tags[\"a\",{wide}]")],
    );
    writes(Dialect::Guide, json!({"a": 1, "price": wide}), &["a:1", &format!("&price&{wide}")]);
}

#[test]
fn a_value_that_the_reference_would_misread_is_quoted() {
    writes(
        Dialect::Reference,
        json!({"active": "a><b", "k": "<a><b>"}),
        &["active<\"a><b\">", "k=\"<a><b>\""],
    );
    writes(Dialect::Reference, json!({"\u{a0}k": true}), &["\"\u{a0}k\"<true>"]);
}

#[test]
fn the_guide_counts_blank_lines_and_keeps_nested_arrays_inline() {
    writes(
        Dialect::Guide,
        json!({"e": {}, "n": 4, "o": {"b": [null, "", "\u{8}"], "a": [[7]]}}),
        &[
            "e{",
            "",
            "}",
            "&n&4",
            "o{",
            "  b[__NULL__,__EMPTY__,\"\\b\"]",
            "  a[",
            "    \"[0]\"||7||||",
            "  ]",
            "}",
        ],
    );
}

#[test]
fn the_guide_keeps_the_status_style_and_counts_characters() {
    let value = json!({"a": 1, "active": "a=b", "k": "😀😀😀😀😀😀"});
    writes(Dialect::Guide, value, &["a:1", "active<a=b>", "k=😀😀😀😀😀😀"]);
}

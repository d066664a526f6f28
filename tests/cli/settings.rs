//! TOML and YAML, which are read, and CSV, which is not.

use crate::{Folder, as_saved, convert};

const JSON: &str =
    "{\"name\":\"NO\",\"note\":\"é\\nb\\n\",\"db\":{\"port\":80,\"hosts\":[\"z\",\"a\"]}}\n";
const TOML: &str =
    "name = \"NO\"\nnote = \"\"\"\né\nb\n\"\"\"\n\n[db]\nport = 0x50\nhosts = ['z', 'a']\n";
const YAML: &str = "name: NO\nnote: |\n  é\n  b\ndb:\n  port: 0x50\n  hosts: [z, a]\n";

fn json_of(format: &str, text: &str) -> String {
    convert(&format!("-f {format} -t json"), text).ok().trim_end().into()
}

#[test]
fn settings_keep_their_order_however_they_are_saved() {
    for (format, text) in [("toml", TOML), ("yaml", YAML)] {
        for saved in as_saved(text) {
            assert_eq!(convert(&format!("-f {format} -t json"), saved).ok(), JSON);
        }
        convert(&format!("-f {format} -t json"), b"a\n\xFC").fails(1, "2:1: error: byte 0xFC");
    }
}

#[test]
fn extensions_choose_them_for_input_only() {
    let folder = Folder::with(&[("a.toml", TOML), ("a.yaml", YAML), ("a.YML", YAML)]);
    for command in [
        "check a.toml a.yaml a.YML",
        "diff a.toml a.YML",
        "convert a.yaml -o a.rod",
        "diff a.rod a.toml",
    ] {
        assert_eq!(folder.run(command).ok(), "");
    }
    folder.run("convert a.toml -o a.yaml").fails(2, "YAML is for input only");
    folder.run("convert a.yaml --to toml").fails(2, "TOML is for input only");
    assert_eq!(folder.read("a.yaml"), YAML);
}

#[test]
fn a_toml_table_stands_where_it_is_first_mentioned() {
    assert_eq!(
        json_of("toml", "[z.b]\n[m]\n[z]\na = 1\n[[c]]"),
        r#"{"z":{"b":{},"a":1},"m":{},"c":[{}]}"#
    );
}

#[test]
fn toml_dates_are_their_text_and_numbers_keep_their_digits() {
    assert_eq!(
        json_of(
            "toml",
            "a = [2026-01-31 08:00:00.50z, 2026-01-31, 08:00:00, 1_000, +1e3, 0.12345678901234567890123]"
        ),
        r#"{"a":["2026-01-31 08:00:00.50z","2026-01-31","08:00:00",1000,1000.0,0.12345678901234567890123]}"#
    );
    convert("-f toml -t toon", "a = -inf").warns("TOON cannot hold NaN or infinity: 1");
}

#[test]
fn yaml_has_the_core_schema_of_1_2() {
    assert_eq!(
        json_of(
            "yaml",
            "[NO, on, True, ~, 1_000, 0b11, 0o17, 12:30, 2026-01-31, .5, !!str 1, {1: a, null: b}]"
        ),
        r#"["NO","on",true,null,"1_000","0b11",15,"12:30","2026-01-31",0.5,"1",{"1":"a","null":"b"}]"#
    );
    let long = ["1234567890".repeat(5), "1234567890".repeat(3), format!("0.{}", "123".repeat(9))]
        .join(",");
    assert_eq!(json_of("yaml", &format!("[{long}]")), format!("[{long}]"));
    assert_eq!(
        convert("-f yaml -t rod", "0755").warns("1:1: warning: a number with a leading zero"),
        "755"
    );
}

#[test]
fn yaml_has_anchors_and_merge_keys() {
    assert_eq!(
        json_of("yaml", "base: &b {x: 1, y: &n 2}\ndev:\n  y: 3\n  <<: *b\nn: *n"),
        r#"{"base":{"x":1,"y":2},"dev":{"y":3,"x":1},"n":2}"#
    );
}

#[test]
fn aliases_cannot_multiply_without_bound() {
    let bomb = |levels, width: usize| {
        let level = |n| format!("k{}: &a{0} [{}]\n", n + 1, format!("*a{n},").repeat(width));
        format!("k0: &a0 x\n{}", (0..levels).map(level).collect::<String>())
    };
    convert("-f yaml -t json", bomb(40, 10)).fails(1, "the aliases expand beyond the limit");
    convert("-f yaml -t json", bomb(200, 1)).fails(1, "--max-depth");
    convert("-f yaml -t json", bomb(127, 1)).ok();
    let long = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a,".repeat(10_000));
    convert("-f yaml -t json", long).fails(1, "the aliases expand beyond the limit");
}

#[test]
fn an_error_has_a_line_and_a_snippet() {
    for (format, text, message) in [
        ("yaml", "a: 1\n---\nb: [2", "3:4: error: unclosed bracket"),
        ("yaml", "é: 1\né: 2", "2:1: error: duplicate mapping key"),
        ("yaml", "é: [1", "1:4: error: unclosed bracket"),
        ("yaml", "a: !Ref b", "unsupported tag `!Ref`"),
        ("yaml", "a: &a [*a]", "inside its own anchor"),
        ("yaml", "a:\n  b: 1e999", "2:6: error: the number is out of range"),
        ("toml", "a = 1e999", "1:5: error: the number is out of range"),
        ("yaml", "a: 1\rb: {{ c }}", "2:5: error: a key cannot be a list or a map"),
        ("yaml", "a: \"C:\\Users\"", "use single quotes"),
        ("yaml", "# Nothing.", "the input is empty"),
        ("yaml", "```yaml\na: 1\n```", "remove the code fence"),
        ("yaml", "a:\u{a0}1\nb: 2", "U+00A0"),
        ("toml", "a =\u{a0}1", "U+00A0"),
        ("toml", "a = 1\na = 2", "2:1: error: duplicate key\n  |\n2 | a = 2"),
        ("toml", "a = \"C:\\Users\"", "use single quotes"),
    ] {
        convert(&format!("-f {format} -t toon"), text).fails(1, message);
    }
    convert("-f toml -t json --max-depth 2", "a = [[1]]").fails(1, "1:6: error: nesting depth");
}

#[test]
fn dropped_comments_get_a_warning() {
    for (format, text) in [("toml", "# A.\na = '#' # B."), ("yaml", "# A.\na: '#' # B.")] {
        let run = convert(&format!("-f {format} -t rod"), text);
        assert_eq!(run.warns("comments are not converted: 2 dropped"), "(\"a\": \"#\")");
    }
}

#[test]
fn csv_is_named_and_refused() {
    let folder = Folder::with(&[("a.csv", "a,b"), ("a.TSV", "a\tb"), ("a.json", "1")]);
    for command in ["convert a.csv", "check a.TSV", "stats --from csv", "convert a.json -o b.csv"] {
        folder.run(command).fails(
            2,
            "CSV is not supported, because its cells have no types: convert it to JSON Lines first",
        );
    }
}

#[test]
fn several_yaml_documents_are_an_array() {
    let text =
        "---\nkind: Pod\n---\nnull\n--- [1, 0.10000000000000000001]\n---\n--- ''\n...\n--- ~\n";
    assert_eq!(
        convert("-f yaml -t jsonl", text).ok(),
        "{\"kind\":\"Pod\"}\nnull\n[1,0.10000000000000000001]\nnull\n\"\"\nnull\n"
    );
    let run = convert("-f yaml -t toon", "a: 1\n---\na: 2\n");
    assert_eq!(
        run.warns("note: the 2 YAML documents are written as one array"),
        "[2]{a}:\n  1\n  2"
    );
}

#[test]
fn an_empty_last_yaml_document_is_no_document() {
    for end in ["---", "---\n", "---\n...\n", "---\n\n---\n"] {
        assert_eq!(convert("-f yaml -t json", format!("a: 1\n{end}")).ok(), "{\"a\":1}\n");
        assert_eq!(convert("-f yaml -t jsonl", format!("1\n---\n2\n{end}")).ok(), "1\n2\n");
    }
}

#[test]
fn a_yaml_key_that_repeats_in_another_spelling_is_reported_at_its_line() {
    let yaml = "responses:\n  a: 1\n  200: a\n  \"200\": b\n";
    convert("-f yaml -t json", yaml).fails(1, ":4:3: error: duplicate key \"200\"");
}

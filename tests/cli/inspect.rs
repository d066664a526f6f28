//! `check`, `diff` and `stats`.

use crate::Folder;

#[test]
fn check_prints_every_fault_with_its_line_and_a_caret() {
    let folder = Folder::with(&[
        ("a.toon", "v[3]: é,b\nname: \"Ada"),
        ("b.rod", "{\n\ta: 1e3}"),
        ("c.json", "[]"),
    ]);
    let run = folder.run("check a.toon c.json b.rod");
    assert_eq!(run.status, 1);
    assert_eq!(
        run.stdout,
        "\
a.toon:1:1: error: the header declares 3 values, found 2 at `v`
  |
1 | v[3]: é,b
  | ^^^^^^^^^
a.toon:2:7: error: unterminated string: no closing quote at `name`
  |
2 | name: \"Ada
  |       ^^^^
b.rod:2:5: error: the number `1e3` has an exponent at `a`
  |
2 | ␉a: 1e3}
  |     ^^^
help: ROD has none: write `1000` for an int or `1000.0` for a float
"
    );
}

#[test]
fn check_passes_warnings_and_goes_on_after_a_missing_file() {
    let folder = Folder::with(&[
        ("a.toon", "a: 1\n"),
        ("b.roml", "a:1"),
        ("c.helml", "a:'x"),
        ("d.jsonl", "1\n["),
    ]);
    assert_eq!(folder.run("check a.toon").ok(), "");
    assert!(
        folder
            .run("check --pedantic a.toon")
            .ok()
            .starts_with("a.toon:1:5: warning: trailing newline")
    );
    let run = folder.run("check absent.rod b.roml c.helml d.jsonl");
    assert!(
        ["b.roml:1:1", "c.helml:1:3", "d.jsonl:2:1"].iter().all(|place| run.stdout.contains(place)),
        "{run:?}"
    );
    run.fails(2, "absent.rod");
}

#[test]
fn control_characters_never_reach_a_message() {
    let hostile = "\u{1b}]0;x\u{7}\u{9b}";
    let folder = Folder::with(&[
        ("a.toon", &format!("{hostile}: \"{hostile}\n{hostile}")),
        ("b.rod", &format!("(\"{hostile}\": <{hostile}> \"{hostile}\")")),
        ("c.rod", "()"),
    ]);
    for command in [
        "check a.toon",
        "convert a.toon -t json",
        "diff b.rod c.rod",
        &format!("check {hostile}.toon"),
    ] {
        let run = folder.run(command);
        let printed = run.stdout + &run.stderr;
        assert!(
            printed.contains("]0;x") && !printed.contains(|c: char| c.is_control() && c != '\n'),
            "{printed:?}"
        );
    }
}

#[test]
fn diff_compares_meaning_across_formats() {
    let folder = Folder::with(&[
        ("a.json", r#"{"n": 1.0, "big": 1e21, "l": [1, 2], "o": {"a b": true}}"#),
        ("same.rod", r#"{o: ("a b": <flag> true), l: |0102|, n: +1, big: 1000000000000000000000}"#),
        ("other.toon", "n: \"1\"\nbig: 1e+21\nl[1]: 1\no:\n  \"a b\": false\nextra: null"),
    ]);
    assert_eq!(folder.run("diff a.json same.rod").ok(), "");
    let run = folder.run("diff a.json other.toon");
    assert_eq!(run.status, 1);
    assert_eq!(
        run.stdout,
        "extra: (absent) -> null\nl[1]: 2 -> (absent)\nn: 1 -> \"1\"\no[\"a b\"]: true -> false\n"
    );
}

#[test]
fn diff_of_two_rod_files_sees_types_and_annotations() {
    let folder = Folder::with(&[
        ("a.rod", "<v> {x: 1, y: <m> 2, z: 03}"),
        ("b.rod", "<v> {z: 3, y: 2, x: 1.0}"),
    ]);
    assert_eq!(folder.run("diff a.rod b.rod").stdout, "x: 1 -> 1.0\ny: <m> 2 -> 2\n");
}

#[test]
fn stats_counts_real_tokens_and_shows_where_toon_loses() {
    let folder = Folder::with(&[("a.json", "\"hello world\""), ("b.json", "[[1,2],[3,4]]")]);
    let row = |file: &str, name: &str| {
        let table = folder.run(&format!("stats {file}")).ok();
        table
            .lines()
            .find_map(|line| line.strip_prefix(name))
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(row("a.json", "TOON, comma"), "11 2 -50.0%");
    assert_eq!(row("a.json", "HELML"), "cannot hold this data");
    assert!(row("b.json", "TOON, tab").contains('+'));
}

#[test]
fn template_prints_the_outline_of_a_schema() {
    let schema = r#"{"properties": {"tags": {"items": {"type": "string"}}, "id": {"type": "integer"}}, "required": ["tags", "id"]}"#;
    let folder = Folder::with(&[("schema.json", schema)]);
    assert_eq!(folder.run("template schema.json").stdout, "tags[N]: <string>\nid: <integer>\n");
    let whole = folder.pipe("template --instructions --delimiter pipe", schema).stdout;
    assert!(whole.contains("tags[N|]: <string>") && whole.contains("Replace N"), "{whole}");
    for tool in [
        format!(r#"{{"name": "a", "input_schema": {schema}}}"#),
        format!(r#"{{"name": "a", "inputSchema": {schema}}}"#),
        format!(r#"{{"type": "function", "function": {{"parameters": {schema}}}}}"#),
    ] {
        assert_eq!(folder.pipe("template", &tool).stdout, "tags[N]: <string>\nid: <integer>\n");
    }
    for (input, complaint) in [(r#"{"$ref": "other.json"}"#, "never fetched"), ("{", "EOF")] {
        let run = folder.pipe("template", input);
        assert!(run.status == 1 && run.stderr.contains(complaint), "{run:?}");
    }
}

#[test]
fn grammar_prints_either_syntax_and_lists_what_it_does_not_enforce() {
    let schema =
        r#"{"properties": {"id": {"type": "string", "pattern": "^a"}}, "required": ["id"]}"#;
    let folder = Folder::with(&[("schema.json", schema)]);
    let run = folder.run("grammar schema.json");
    assert!(run.stdout.starts_with("root ::= id\nid ::= \"id: \" string \"\\n\"\n"), "{run:?}");
    assert_eq!(
        (run.status, &*run.stderr),
        (0, "not enforced: #/properties/id: `pattern` \"^a\"\n")
    );
    let lark = folder
        .pipe("grammar --syntax lark --bare-strings", format!(r#"{{"input_schema": {schema}}}"#));
    assert!(
        lark.stdout.contains("\nstart: id\nid: (\"id: \" string | ID_PART1) \"\\n\"\n"),
        "{lark:?}"
    );
    let prompt = folder.run("grammar schema.json --instructions").stdout;
    assert!(prompt.contains("\nid: <string>\n") && !prompt.contains("::="), "{prompt}");

    let size = |flags| folder.pipe(flags, "true").stdout.len();
    assert!(size("grammar --recursion 2") < size("grammar"));
    folder.pipe("grammar", "false").fails(1, "no value fits");
}

#[test]
fn an_error_names_the_flag_for_another_indent() {
    let folder = Folder::with(&[("a.toon", "a:\n b[1]:\n  - 1")]);
    assert!(folder.run("check a.toon").stdout.contains("read it with --indent 1"));
    folder.run("convert a.toon").fails(1, "read it with --indent 1");
    folder.run("convert a.toon -t toon").fails(1, "read it with --input-indent 1");
    assert_eq!(folder.run("convert a.toon --indent 1").ok(), "{\"a\":{\"b\":[1]}}\n");
    folder.pipe("convert -d --no-strict", "a:\n b: 1").warns("not a multiple of 2");
    folder.pipe("convert -f toon -t jsonl", "[1]:\n - 1").fails(1, "read it with --indent 1");
}

#[test]
fn check_counts_the_errors_that_it_does_not_list() {
    let run = Folder::with(&[("a.toon", &"a: 1\n".repeat(1001))]).run("check a.toon");
    assert_eq!((run.status, run.stdout.matches(": error: ").count()), (1, 101));
    assert!(run.stdout.contains("900 more of the kind DuplicateKey are not listed"), "{run:?}");
}

#[test]
fn a_toon_number_beyond_f64_goes_to_json_but_fails_the_check() {
    let folder = Folder::with(&[("a.toon", "a: 1e999")]);
    assert_eq!(folder.run("convert a.toon").ok(), "{\"a\":1e999}\n");
    assert_eq!(folder.run("check a.toon").status, 1);
}

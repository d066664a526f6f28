//! The command names the cause of a failure, and warns where a value may not be what was meant.

use std::process::Command;

use crate::{BINARY, Folder, Run, convert};

fn check(arguments: &str, stdin: &str) -> Run {
    Folder::with(&[]).pipe(&format!("check - {arguments}"), stdin)
}

#[cfg(unix)]
#[test]
fn an_ignore_file_outside_the_folder_must_be_utf8_too() {
    let files = [".gitignore", ".ignore", ".git/info/exclude", "config/git/ignore"];
    for file in files {
        let folder = Folder::with(&[("sub/a.rod", "{a:1}"), (".git/HEAD", ""), (file, "a.rod")]);
        let format = || folder.shell("HOME=$PWD XDG_CONFIG_HOME=$PWD/config $0 fmt sub");
        format().warns("has no file");
        std::fs::write(folder.path(file), b"# caf\xE9\na.rod").unwrap();
        format().fails(2, "cannot tell which files are ignored");
        assert_eq!(folder.read("sub/a.rod"), "{a:1}", "{file}");
    }
    let folder = Folder::with(&[("repository/sub/a.rod", "{}\n"), ("repository/.git/HEAD", "")]);
    std::fs::write(folder.path(".gitignore"), b"\xE9").unwrap();
    folder.run("fmt repository/sub").ok();
}

#[cfg(unix)]
#[test]
fn fmt_check_keeps_its_status_when_the_pipe_is_closed() {
    let folder = Folder::with(&[("a.rod", "{a:1}")]);
    // `yes` ends only once the pipe is closed.
    folder.shell("(yes 2> /dev/null; $0 fmt --check a.rod; echo $? > status) | true").ok();
    assert_eq!(folder.read("status"), "1\n");
}

#[test]
fn a_usage_error_does_not_pass_an_escape_on_to_the_terminal() {
    let escape = "\x1B]0;title\x07";
    let flag = format!("--{escape}");
    for arguments in [&[escape][..], &["convert", &flag], &["convert", "--to", escape]] {
        let output =
            Command::new(BINARY).args(arguments).env("CLICOLOR_FORCE", "1").output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(message.contains("␛]0;title␇") && !message.contains('\x1B'), "{message:?}");
    }
}

#[test]
fn check_reports_a_duplicate_key_in_json() {
    for format in ["json", "jsonl"] {
        let run = check(&format!("-f {format}"), r#"{"z": {"a": 1, "b": 2, "\u0061": 3}}"#);
        assert!(run.status == 1 && run.stdout.contains("duplicate key"), "{run:?}");
        assert_eq!(check(&format!("-f {format}"), r#"{"a": {"a": 1e30}, "A": -0.0}"#).ok(), "");
    }
}

#[test]
fn a_lone_surrogate_is_named() {
    let cases = [
        (r#""x\ud83d""#, r"1:3: error: `\ud83d`"),
        (r#"["\\ud83d \ud83d\ude00", "\ude00"]"#, r"1:27: error: `\ude00`"),
        (r#"{"\uD83D\n": 1}"#, r"1:3: error: `\uD83D`"),
        (r#""\ud83d\u0041""#, r"1:2: error: `\ud83d`"),
    ];
    for (json, place) in cases {
        for format in ["json", "jsonl"] {
            convert(&format!("-f {format}"), json)
                .fails(1, &format!("{place} is a lone surrogate"));
        }
    }
}

#[test]
fn yaml_that_may_be_misread_gets_a_warning() {
    let maps = "a: &a {x: 1, y: [2]}\nb: &b {x: 2}\nc: &c {y: [2], z: 3}\nd: &d {<<: *b}\n";
    let merge = |body: &str| format!("{maps}e:\n  <<: *a\n  {body}");
    let doubtful = [
        (merge("<<: *b"), "7:3: warning: this `<<` disagrees"),
        (merge("<<: [*c, *d]"), "this `<<` disagrees"),
        (merge("<<: {y: [3]}"), "this `<<` disagrees"),
        ("commit: 12345e67".into(), "1:9: warning: digits around an `e`"),
        ("- 00E100".into(), "digits around an `e`"),
        ("{08: 09}".into(), "1:6: warning: a number with a leading zero"),
        ("%YAML 1.1\n---\na: yes".into(), "1:1: warning: the text is read as YAML 1.2"),
    ];
    for (yaml, warning) in doubtful {
        convert("-f yaml -t json", yaml).warns(warning);
    }
    let plain = [merge("<<: *c"), merge("<<: *b\n  x: 5"), format!("{maps}e: {{<<: [*a, *b]}}")];
    for yaml in plain.iter().map(String::as_str).chain(["%YAML 1.2\n---\n[1e6, 2.5e-3, 3.10]"]) {
        convert("-f yaml -t json", yaml).ok();
    }
    let keys = convert("-f yaml -t json", "08: [1]\n12345e67: {3.10: 2}").ok();
    assert_eq!(keys, "{\"08\":[1],\"12345e67\":{\"3.10\":2}}\n");
}

#[test]
fn a_yaml_number_that_may_be_a_version_is_a_pedantic_warning() {
    assert_eq!(check("-f yaml", "python: 3.10").ok(), "");
    assert!(
        check("-f yaml --pedantic", "python: 3.10").ok().contains("1:9: warning: a number loses")
    );
    assert_eq!(check("-f yaml --pedantic", "[3.1, 3.0, '3.10', {3.10: 1}]").ok(), "");
}

#[test]
fn a_yaml_tag_that_cannot_be_read_is_named() {
    let cases = [
        ("a: !!timestamp 2020-01-01", "!!timestamp"),
        ("!!int \"011\": a", "!!int"),
        ("!!bool true: a", "!!bool"),
        ("a: !!int x", "!!int"),
        ("a: !Ref b", "!Ref"),
        ("a: !Join [b]", "!Join"),
    ];
    for (yaml, tag) in cases {
        convert("-f yaml -t json", yaml).fails(1, &format!("unsupported tag `{tag}`"));
    }
}

#[test]
fn keep_order_leaves_the_keys_of_rod_unsorted() {
    for (format, text) in [("json", r#"{"b": 1, "a": 2}"#), ("rod", r#"("b": 1, "a": 2)"#)] {
        assert_eq!(convert(&format!("-f {format} -t rod"), text).ok(), r#"("a": 2, "b": 1)"#);
        let kept = convert(&format!("-f {format} -t rod --keep-order"), text).ok();
        assert_eq!(kept, r#"("b": 1, "a": 2)"#);
    }
    convert("-f rod -t rod --keep-order --last-duplicate-wins", "(1: 1, 1: 2)")
        .warns("--keep-order is ignored");
    convert("--keep-order", "1").warns("--keep-order is ignored");
}

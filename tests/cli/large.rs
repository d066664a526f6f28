//! Inputs whose output, or whose work, is far larger than they are.

use crate::Folder;

/// A table with one long column name, and the length of one of its rows as JSON.
fn wide_table(rows: usize, letters: usize) -> (String, usize) {
    let name = "n".repeat(letters);
    (format!("t[{rows}]{{{name}}}:{}", "\n  1".repeat(rows)), r#"{"":1}"#.len() + letters)
}

#[test]
fn json_that_is_larger_than_the_memory_is_written_piece_by_piece() {
    let (table, row) = wide_table(10_000, 4000);
    let folder = Folder::with(&[("wide.toon", &table)]);
    for format in ["json", "jsonl"] {
        // The limit of 36 MB is on the heap, and the output has 40 MB.
        let script = format!("ulimit -d 36000; $0 convert wide.toon -t {format} | wc -c");
        let length = r#"{"t":[]}"#.len() + 10_000 * (row + 1);
        assert_eq!(folder.shell(&script).ok().trim(), length.to_string());
    }
}

#[test]
fn large_json_is_whole_and_an_error_at_its_end_leaves_the_output_alone() {
    let (table, _) = wide_table(3000, 4000);
    let broken = format!("{table}\nno colon");
    let folder = Folder::with(&[("a.toon", &table), ("b.toon", &broken), ("out.json", "old")]);
    let run = folder.run("convert b.toon");
    assert_eq!(run.stdout, "");
    run.fails(1, "missing colon");
    folder.run("convert b.toon -o out.json").fails(1, "missing colon");
    assert_eq!(folder.read("out.json"), "old");

    folder.run("convert a.toon -o out.json").ok();
    let row = format!("{{\"{}\":1}}", "n".repeat(4000));
    assert!(folder.read("out.json") == format!("{{\"t\":[{}]}}\n", vec![row; 3000].join(",")));
    folder.run("convert a.toon -o /dev/full").fails(2, "No space left");
    folder.shell("($0 convert a.toon; echo $? > status) | head -c 1").ok();
    assert_eq!(folder.read("status"), "0\n");
}

#[test]
fn a_table_that_would_take_gigabytes_in_memory_is_refused() {
    let folder = Folder::with(&[("wide.toon", &wide_table(500_000, 4000).0)]);
    for flags in ["-t rod", "-t helml", "-t roml", "--compact", "--reply"] {
        let script = format!("ulimit -d 1000000; $0 convert wide.toon {flags}");
        folder.shell(&script).fails(1, "with a larger --max-bytes");
    }
}

#[test]
fn a_file_that_changes_during_the_conversion_is_reported() {
    let line = format!("{{\"a\":\"{}\"}}\n", "x".repeat(991));
    // The command waits at the full pipe, early in its second pass. The pause moves the file's time on.
    let overwrite = "printf y | dd of=a.jsonl bs=1 seek=3000500 conv=notrunc status=none";
    for change in ["truncate -s 3000500 a.jsonl", "truncate -s 3000000 a.jsonl", overwrite] {
        let folder = Folder::with(&[("a.jsonl", &line.repeat(4000))]);
        let cut = format!("head -c 1; sleep 0.1; {change}; cat");
        let script = format!("($0 convert a.jsonl; echo $? > status) | ({cut})");
        folder.shell(&script).warns("a.jsonl: the file changed");
        assert_eq!(folder.read("status"), "2\n");
    }
}

#[test]
fn a_key_with_more_dots_than_the_depth_allows_is_refused_in_a_reply() {
    let folder = Folder::with(&[("a.toon", &format!("{}a: 1", "a.".repeat(100_000)))]);
    let run = folder.run("convert a.toon --reply --expand-paths --max-depth 20000");
    assert!(run.stderr.len() < 5000, "{}", run.stderr.len());
    run.fails(1, "nesting depth exceeds");
}

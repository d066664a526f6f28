use crate::size::scaled;
use crate::{Folder, convert};

#[test]
fn a_failure_leaves_the_old_output_whole() {
    let folder = Folder::with(&[("cut.toon", "[3]{a}:\n  1\n  2"), ("old.jsonl", "old")]);
    folder.run("convert cut.toon -o old.jsonl").fails(1, "declares 3 rows");
    folder.run("convert cut.toon -o cut.toon").fails(1, "declares 3 rows");
    assert_eq!([folder.read("old.jsonl"), folder.read("cut.toon")], ["old", "[3]{a}:\n  1\n  2"]);
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 2);
}

#[test]
fn the_input_can_be_the_output() {
    let folder = Folder::with(&[("a.rod", "[ 1 ]"), ("b.toon", "[1]{a}:\n  1")]);
    folder.run("convert a.rod -o a.rod").ok();
    folder.run("convert b.toon -o b.toon --to jsonl").ok();
    assert_eq!([folder.read("a.rod"), folder.read("b.toon")], ["[1]", "{\"a\":1}\n"]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("a.json", "[1]"), ("real.rod", "old")]);
    std::fs::set_permissions(folder.path("real.rod"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.rod", folder.path("link.rod")).unwrap();
    folder.shell("umask 022; $0 convert a.json -o link.rod && $0 convert a.json -o new.rod").ok();
    let mode = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!(
        (folder.read("real.rod").as_str(), mode("real.rod"), mode("new.rod")),
        ("[1]", 0o640, 0o644)
    );
    assert!(folder.path("link.rod").is_symlink());
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_is_no_output() {
    let folder = Folder::with(&[("a.json", "[1]")]);
    folder
        .shell("ln -s b.rod c.rod; ln -s c.rod b.rod; $0 convert a.json -o b.rod")
        .fails(2, "symbolic links");
    assert!(folder.path("b.rod").is_symlink() && folder.path("c.rod").is_symlink());
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn devices_and_pipes_work_as_outputs() {
    use std::os::unix::fs::FileTypeExt;

    let folder = Folder::with(&[("a.json", "[1]")]);
    assert_eq!(
        folder.shell("mkfifo pipe; cat pipe & $0 convert a.json -t rod -o pipe; wait").ok(),
        "[1]"
    );
    assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());
    assert_eq!(folder.run("convert a.json -t rod -o /dev/null").ok(), "");
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    // Either way, the output is more than a pipe holds.
    let rows = scaled(200_000).max(20_000);
    let folder = Folder::with(&[("big.toon", &format!("[{rows}]{{a}}:{}", "\n  1".repeat(rows)))]);
    for target in ["jsonl", "json"] {
        folder
            .shell(&format!("($0 convert big.toon -t {target}; echo $? > status) | head -c 1"))
            .ok();
        assert_eq!(folder.read("status"), "0\n");
    }
}

#[test]
fn utf16_is_read_and_other_encodings_are_named() {
    let utf16 = |text: &str| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    assert_eq!(convert("-f toon -t jsonl", utf16("[1]{a}:\r\n  é")).ok(), "{\"a\":\"é\"}\n");
    assert_eq!(convert("-f jsonl -t toon", utf16("{\"a\":\"é\"}\r\n")).ok(), "[1]{a}:\n  é");
    assert_eq!(convert("-f json -t rod", utf16("\"é\"")).ok(), "\"é\"");
    for formats in ["-f jsonl -t toon", "-f jsonl -t json"] {
        convert(formats, b"{\"a\":1}\n{\"a\":\"\xFC\"}")
            .fails(1, "<stdin>:2:7: error: byte 0xFC is not valid UTF-8");
    }
}

#[test]
fn lines_that_end_in_carriage_returns_are_named() {
    for (formats, text) in [("-f toon -t json", "a: 1\rb: 2"), ("-f roml -t json", "~ROML~\ra:1")] {
        let run = convert(formats, text);
        assert!(run.stderr.starts_with("warning: a carriage return ends no line"), "{run:?}");
    }
}

#[test]
fn fmt_lays_rod_out_in_place() {
    let (loose, pretty) = ("{b: 1, # One.\n a: 2}\n", "{\n\tb: 1, # One.\n\ta: 2,\n}\n");
    let folder =
        Folder::with(&[("a.rod", loose), ("b.rod", pretty), ("bad.rod", "{"), ("c.toon", "a: 1")]);
    let run = folder.run("fmt --check a.rod b.rod");
    assert_eq!((run.status, &*run.stdout, &*folder.read("a.rod")), (1, "a.rod\n", loose));
    assert_eq!(folder.pipe("fmt -", loose).stdout, pretty);
    let run = folder.run("convert a.rod --to rod --pretty");
    assert_eq!((&*run.stdout, &*run.stderr), (pretty, ""));
    assert_eq!(folder.run("fmt bad.rod a.rod").status, 1);
    assert_eq!([folder.read("bad.rod"), folder.read("a.rod")], ["{", pretty]);
    assert_eq!(folder.run("fmt --check a.rod").status, 0);
    let narrow = folder.pipe("fmt - --width 14 --indent 2", "{a: [0,0], b: 1}");
    assert_eq!(narrow.stdout, "{\n  a: [0, 0],\n  b: 1,\n}");
    assert!(folder.run("fmt c.toon").stderr.contains("only ROD"));
}

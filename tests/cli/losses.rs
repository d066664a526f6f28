//! Nothing is lost without a word, in the data or in the file system.

use crate::{Folder, convert};

#[test]
fn check_and_convert_print_slips() {
    let folder = Folder::with(&[
        ("a.helml", "port = 80\n"),
        ("a.roml", "~ROML~\nport = 80\n"),
        ("a.rod", "{a: 010}\n"),
        ("a.toon", "[1]{a}:\n  [x]\n"),
    ]);
    for file in ["a.helml", "a.roml", "a.rod", "a.toon"] {
        let warning = folder.run(&format!("check {file}")).ok();
        assert!(warning.starts_with(file) && warning.contains(": warning: "), "{warning}");
        for target in ["json", "jsonl"] {
            let run = folder.run(&format!("convert {file} -t {target}"));
            assert_eq!((run.status, &run.stderr), (0, &warning));
        }
    }
}

#[test]
fn dropped_comments_and_layers_are_counted() {
    for (arguments, text, warning) in [
        ("-f toon -t json", "# a\nb: \"#\"\n  # c", "comments are not converted: 2 dropped"),
        ("-f toon -t jsonl", "[1]:\n  # a\n  - 1", "comments are not converted: 1 dropped"),
        ("-f rod -t json", "[\"#\" #< a >] # b", "comments are not converted: 2 dropped"),
        ("-f helml -t json", "// a\nb:`\n# text\n`", "comments are not converted: 1 dropped"),
        ("-f roml -t json", "~ROML~\n# a\nb#c", "comments are not converted: 1 dropped"),
        (
            "-f helml -t helml",
            "a: 1\n-+:de\na: 2",
            "layers that --layers does not name are not read: 1 of their values dropped",
        ),
    ] {
        assert_eq!(convert(arguments, text).stderr, format!("warning: {warning}\n"));
    }
    let dump = convert("-f rod -t rod --pretty", "|6869|").ok();
    assert_eq!(convert("-f rod -t rod", dump).ok(), "|6869|");
}

#[test]
fn an_input_that_loses_something_is_kept() {
    let layered = "a: 1\n-+:de\na: 2";
    let folder =
        Folder::with(&[("a.helml", layered), ("a.helml.bak", "older"), ("b.rod", "1 # one")]);
    assert!(
        folder.run("convert a.helml -o ./a.helml --layers de").stderr.contains("a.helml.bak.2")
    );
    assert_eq!(
        ["a.helml", "a.helml.bak", "a.helml.bak.2"].map(|name| folder.read(name)),
        ["a: 2", "older", layered]
    );
    folder.run("convert a.helml -o a.helml").ok();
    folder.run("convert b.rod -o c.rod");
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 5);
    assert!(
        folder
            .run("convert b.rod -o b.rod")
            .stderr
            .ends_with("note: the original is kept as b.rod.bak\n")
    );
    assert_eq!(folder.read("b.rod.bak"), "1 # one");
}

#[test]
fn digits_are_kept_unless_a_float_prints_the_same_number() {
    let json = "[2.0000000000000001,9007199254740993.0,0.10000000000000001,0.30000000000000004]\n";
    for format in ["rod", "helml", "json"] {
        let text = convert(&format!("-f json -t {format}"), json).ok();
        assert_eq!(convert(&format!("-f {format} -t json"), text).ok(), json);
    }
    assert_eq!(
        convert("-f json -t toon", "[2.0000000000000001,1.50000000000000000]").ok(),
        "[2]: 2.0000000000000001,1.5"
    );
    let folder = Folder::with(&[
        ("a.json", "9007199254740993.0"),
        ("b.json", "9007199254740993"),
        ("c.json", "9007199254740992.0"),
    ]);
    assert_eq!(folder.run("diff a.json b.json").ok(), "");
    assert_eq!(folder.run("diff a.json c.json").status, 1);
}

#[test]
fn diff_shows_where_long_values_differ_and_what_it_left_out() {
    let [a, b] =
        ["A", "B"].map(|middle| format!("k: {}{middle}{}", "x".repeat(99), "y".repeat(99)));
    let folder = Folder::with(&[("a.helml", &a), ("b.helml", &(b + "\n-+:de\nk: z"))]);
    let run = folder.run("diff a.helml b.helml");
    let [a, b] = ["A", "B"].map(|middle| format!("…{}{middle}{}…", "x".repeat(20), "y".repeat(39)));
    assert_eq!(run.stdout, format!("k: {a} -> {b}\n"));
    run.fails(1, "b.helml: layers that --layers does not name are not compared");
}

#[test]
fn stats_copes_with_a_million_spaces() {
    let folder = Folder::with(&[("a.json", &format!("[\"{}x\"]", " ".repeat(1_000_000)))]);
    assert!(folder.run("stats a.json").ok().contains("1000005"));
}

#[cfg(unix)]
mod files {
    use std::io::Write;
    use std::os::unix::fs::{MetadataExt, chown};
    use std::process::{Command, Stdio};

    use crate::{BINARY, Folder};

    #[test]
    fn a_signal_leaves_nothing_behind() {
        let folder = Folder::with(&[]);
        let mut command = Command::new(BINARY);
        command.args(["convert", "-f", "json", "-o", "a.toon"]).current_dir(&folder.0);
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        // Once more than a pipe holds has gone in, the output is open.
        child.stdin.as_mut().unwrap().write_all(&vec![b' '; 1 << 20]).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(folder.0.path().read_dir().unwrap().count(), 0);
    }

    #[test]
    fn hard_links_and_the_owner_survive() {
        let folder =
            Folder::with(&[("a.json", "[1]"), ("b.rod", "the old text"), ("c.rod", "old")]);
        std::fs::hard_link(folder.path("b.rod"), folder.path("link")).unwrap();
        // Only root can give a file away. For anyone else the owner stays their own.
        chown(folder.path("c.rod"), Some(1234), Some(5678)).ok();
        let owner =
            || folder.path("c.rod").metadata().map(|file| (file.uid(), file.gid())).unwrap();
        let before = owner();
        folder.shell("$0 convert a.json -o b.rod && $0 convert a.json -o c.rod").ok();
        assert_eq!(
            (folder.read("link"), folder.read("c.rod"), owner()),
            ("[1]".into(), "[1]".into(), before)
        );
    }

    #[test]
    fn an_open_descriptor_is_appended_to() {
        let folder = Folder::with(&[("a.json", "[1]"), ("log", "old\n")]);
        folder.shell("$0 convert a.json -t rod -o /dev/stderr 2>>log && $0 convert a.json -t rod -o /dev/fd/3 3>>log").ok();
        assert_eq!(folder.read("log"), "old\n[1][1]");
    }

    #[test]
    fn a_missing_temporary_folder_is_named() {
        Folder::with(&[])
            .shell("echo 1 | TMPDIR=absent $0 convert -f jsonl -t toon")
            .fails(2, "absent, which TMPDIR sets");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn one_ctrl_d_ends_the_input_at_a_terminal() {
        use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let keyboard = openpt(flags).unwrap();
        unlockpt(&keyboard).unwrap();
        let terminal = ioctl_tiocgptpeer(&keyboard, flags).unwrap();
        let mut keyboard = std::fs::File::from(keyboard);
        // A command that asked again after the first Ctrl-D would get a second row.
        keyboard.write_all(b"[1]{a}:\n  1\n\x04  2\n\x04\x04\x04").unwrap();
        let run = Command::new(BINARY)
            .args(["convert", "-f", "toon", "-t", "jsonl"])
            .stdin(terminal)
            .output()
            .unwrap();
        assert_eq!((run.status.code(), &run.stdout[..]), (Some(0), &b"{\"a\":1}\n"[..]));
    }
}

//! Commands that are given a folder, or several files.

use crate::Folder;

#[test]
fn check_searches_a_folder_in_a_stable_order() {
    let folder = Folder::with(&[
        ("p/z.toon", "a: \""),
        ("p/b/deep.JSON", "{"),
        ("p/a.rod", "{"),
        ("p/fine.yaml", "a: 1"),
        ("p/notes.txt", "{"),
        ("p/table.csv", "{"),
        ("p/.hidden.rod", "{"),
        ("p/.gitignore", "built/\n"),
        ("p/built/out.rod", "{"),
    ]);
    let faulty = |arguments| {
        let run = folder.run(arguments);
        assert_eq!((run.status, &*run.stderr), (1, ""), "{run:?}");
        let errors = run.stdout.lines().filter(|line| line.contains(": error: "));
        errors.map(|line| line.split(':').next().unwrap().replace('\\', "/")).collect::<Vec<_>>()
    };
    assert_eq!(faulty("check p"), ["p/a.rod", "p/b/deep.JSON", "p/z.toon"]);
    assert_eq!(faulty("check p --from rod"), ["p/a.rod"]);
    assert_eq!(faulty("check p/built p/.hidden.rod"), ["p/built/out.rod", "p/.hidden.rod"]);
}

#[test]
fn a_gitignore_above_a_repository_does_not_count() {
    let folder = Folder::with(&[(".gitignore", "*.rod"), ("p/.git/HEAD", ""), ("p/a.rod", "{")]);
    assert_eq!(folder.run("check p").status, 1);
}

#[test]
fn fmt_takes_the_rod_files_of_a_folder() {
    let folder =
        Folder::with(&[("p/q/a.rod", "{a:1}"), ("p/b.json", "{ }"), ("p/.c.rod", "{a:1}")]);
    let run = folder.run("fmt --check p");
    assert_eq!((run.status, &*run.stdout.replace('\\', "/")), (1, "p/q/a.rod\n"));
    folder.run("fmt .").ok();
    let texts = ["p/q/a.rod", "p/b.json", "p/.c.rod"].map(|name| folder.read(name));
    assert_eq!(texts, ["{\n\ta: 1,\n}", "{ }", "{a:1}"]);
}

#[test]
fn a_folder_with_nothing_to_do_gets_a_warning() {
    Folder::with(&[("p/a.json", "1")]).run("fmt p").warns("`p` has no file in ROD");
}

#[test]
fn convert_fills_a_folder_and_goes_on_after_a_bad_file() {
    let folder = Folder::with(&[
        ("a.json", "[1]"),
        ("bad.json", "{"),
        ("in/b.v2.json", "[2]"),
        ("c.toon", "# Three.\n[1]: 3"),
        ("out/old.txt", ""),
    ]);
    folder.run("convert a.json bad.json in/b.v2.json -o out").fails(1, "bad.json:1");
    assert_eq!([folder.read("out/a.toon"), folder.read("out/b.v2.toon")], ["[1]: 1", "[1]: 2"]);
    assert!(!folder.path("out/bad.toon").exists());

    folder.run("convert a.json c.toon -t rod -o new/").warns("c.toon: warning: comments");
    assert_eq!([folder.read("new/a.rod"), folder.read("new/c.rod")], ["[1]", "[3]"]);
    folder.run("convert absent.json bad.json a.json -t jsonl -o out").fails(2, "absent.json");
    assert_eq!(folder.read("out/a.jsonl"), "1\n");

    folder.run("convert a.json c.toon").fails(2, "several inputs need a folder");
    folder.run("convert a.json c.toon -o out/old.txt").fails(2, "several inputs need a folder");
    folder.run("convert -o out").fails(2, "standard input has no name");
}

#[test]
fn convert_writes_nothing_if_one_file_would_overwrite_another() {
    let folder =
        Folder::with(&[("0.json", "0"), ("a.json", "1"), ("in/a.json", "2"), ("a.toon", "3")]);
    folder.run("convert 0.json a.json in/a.json -o out/").fails(2, "would both be written to");
    folder.run("convert 0.json a.json a.toon -o .").fails(2, "would overwrite the input `a.toon`");
    folder.run("convert a.json a.toon -o out/../").fails(2, "would overwrite the input `a.toon`");
    assert!(!folder.path("out").exists() && !folder.path("0.toon").exists());
    assert_eq!([folder.read("a.json"), folder.read("a.toon")], ["1", "3"]);

    #[cfg(unix)]
    folder.shell("ln -s a.rod 0.rod; $0 convert 0.json a.json -t rod -o .").fails(2, "would both");
}

#[test]
fn a_gitignore_that_cannot_be_read_stops_the_work_on_its_folder() {
    let folder = Folder::with(&[("p/a.rod", "{a:1}")]);
    std::fs::write(folder.path("p/.gitignore"), b"# caf\xE9\na.rod\n").unwrap();
    folder.run("fmt p").fails(2, ".gitignore");
    assert_eq!(folder.read("p/a.rod"), "{a:1}");
}

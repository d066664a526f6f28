//! End-to-end tests of the real binary.

#[cfg(target_os = "linux")]
mod attributes;
mod causes;
mod compact;
mod convert;
mod files;
mod folders;
#[cfg(target_os = "linux")]
mod in_place;
mod inspect;
mod json;
#[cfg(target_os = "linux")]
mod large;
mod losses;
#[path = "../support/meaning.rs"]
mod meaning;
mod official;
mod schema;
mod settings;
#[path = "../../src/fast_path_tests/size.rs"]
mod size;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_notations");

/// An empty folder to run the command in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    fn pipe(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
        self.execute(Command::new(BINARY).args(arguments.split_whitespace()), stdin.as_ref())
    }

    /// Runs a script in which `$0` is the command.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Run {
        self.execute(Command::new("sh").args(["-c", script, BINARY]), b"")
    }

    fn execute(&self, command: &mut Command, stdin: &[u8]) -> Run {
        command.current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command that fails early does not read its input.
            scope.spawn(move || pipe.write_all(stdin).ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().expect("no signal"),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    /// The output of a run that succeeded in silence.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{self:?}");
        self.stdout
    }

    /// The output of a run that succeeded with a warning.
    #[track_caller]
    fn warns(self, message: &str) -> String {
        assert!(self.status == 0 && self.stderr.contains(message), "{self:?}");
        self.stdout
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) {
        assert!(self.status == status && self.stderr.contains(message), "{self:?}");
    }
}

fn convert(arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
    Folder::with(&[]).pipe(&format!("convert {arguments}"), stdin)
}

/// A text as editors and Windows save it.
fn as_saved(text: &str) -> [Vec<u8>; 6] {
    let windows = text.replace('\n', "\r\n");
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{windows}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    [
        text.trim_end().into(),
        format!("{text}\n\n").into(),
        format!("\u{feff}{windows}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows.into(),
    ]
}

const SUBCOMMANDS: [&str; 8] =
    ["convert", "check", "fmt", "diff", "stats", "template", "grammar", "completions"];

#[test]
fn help_has_examples_and_completions_name_the_flags() {
    let folder = Folder::with(&[]);
    let completions = folder.run("completions bash").ok();
    assert!(completions.contains("--last-duplicate-wins"));
    for command in [""].into_iter().chain(SUBCOMMANDS) {
        let help = folder.run(&format!("{command} --help")).ok();
        assert!(help.contains("Example"), "{command}");
        let words = help.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(completions.contains(flag), "{command} {flag}");
        }
    }
}

#[test]
fn the_help_of_a_subcommand_starts_with_its_own_summary() {
    let folder = Folder::with(&[]);
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let overview = one_line(&folder.run("--help").ok());
    for command in SUBCOMMANDS {
        let help = folder.run(&format!("{command} --help")).ok();
        let summary = one_line(help.split_once("Usage:").unwrap().0);
        assert!(overview.contains(&format!("{command} {summary} ")), "{command}: {summary}");
    }
}

#[test]
fn usage_and_io_errors_exit_with_2() {
    let folder = Folder::with(&[("a.json", "1"), ("a.rod", "1"), ("a.txt", "1")]);
    folder.run("convert a.rod").fails(2, "pass --to");
    folder.run("convert a.txt --to toon").fails(2, "pass --from");
    folder.run("convert a.json --to xml").fails(2, "possible values");
    folder.run("convert a.json --to toon --key-folding").fails(2, "--key-folding needs --spec 3.0");
    folder.run("convert absent.json --to toon").fails(2, "absent.json");
    folder.run("convert a.json -o absent/a.toon").fails(2, "absent/a.toon");
}

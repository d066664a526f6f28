//! Runs each program of `docs/guide.md`, and checks that the guide shows its code and its output exactly.

use std::cell::RefCell;

const GUIDE: &str = include_str!("../../docs/guide.md");

thread_local! {
    static OUTPUT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Takes the place of the standard macro in the steps below, and collects what they print.
macro_rules! println {
    ($($argument:tt)*) => {{
        let line = format!($($argument)*) + "\n";
        $crate::OUTPUT.with_borrow_mut(|output| *output += &line)
    }};
}

/// Runs the program in `file`, and gives its code and its output.
macro_rules! run {
    ($file:literal) => {{
        // The first steps only describe their type, and never read its fields.
        #[allow(dead_code)]
        mod step {
            include!($file);
            pub fn run() {
                // `main` may return `()` or a `Result`.
                assert_eq!(
                    std::process::Termination::report(main()),
                    std::process::ExitCode::SUCCESS
                );
            }
        }
        step::run();
        (include_str!($file), OUTPUT.take())
    }};
}

/// The content of each fenced block of the guide whose language starts with `language`.
fn blocks(language: &str) -> Vec<String> {
    let (mut lines, mut blocks) = (GUIDE.lines(), Vec::new());
    while let Some(opener) = lines.find(|line| line.starts_with("```")) {
        let (fence, info) = opener.split_at(opener.rfind('`').unwrap() + 1);
        let content = lines.by_ref().take_while(|&line| line != fence);
        let content: String = content.map(|line| format!("{line}\n")).collect();
        blocks.extend(info.starts_with(language).then_some(content));
    }
    blocks
}

/// The reader's program after each step. A block that starts with `main` replaces only that function.
fn programs() -> Vec<String> {
    let mut programs = blocks("rust");
    for step in 1..programs.len() {
        if programs[step].starts_with("fn main") {
            let (types, _) = programs[step - 1].split_once("fn main").unwrap();
            programs[step] = format!("{types}{}", programs[step]);
        }
    }
    programs
}

#[test]
fn the_guide_shows_each_program_and_what_it_prints() {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    let mut steps = vec![
        run!("steps/extract_1.rs"),
        run!("steps/extract_2.rs"),
        run!("steps/extract_3.rs"),
        run!("steps/extract_4.rs"),
        run!("steps/settings_1.rs"),
    ];
    assert!(std::fs::read_to_string("items.gbnf").unwrap().starts_with("root ::= "));
    // The guide asks its reader to edit the file here.
    std::fs::write("settings.rod", &blocks("rod")[0]).unwrap();
    steps.extend([run!("steps/settings_2.rs"), run!("steps/settings_3.rs")]);
    let saved = std::fs::read_to_string("settings.rod").unwrap();
    std::fs::write("settings.rod", saved.replace("font_size: 16", "font_size: 160")).unwrap();
    steps.push(run!("steps/settings_4.rs"));

    let (code, output): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
    assert_eq!(programs(), code);
    let printed = output.iter().map(|text| text.trim_end().to_owned() + "\n");
    assert_eq!(blocks("text"), printed.collect::<Vec<_>>());

    // With the size corrected, the last program runs through.
    std::fs::write("settings.rod", saved).unwrap();
    assert!(run!("steps/settings_4.rs").1.ends_with("Font size 18\n"));
}

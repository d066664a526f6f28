//! The manual's links, which must work both between files and in `cargo doc`.

use std::fs;
use std::path::Path;

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).expect(path)
}

#[track_caller]
fn check_target(file: &str, anchor: &str) {
    let slug = |heading: &str| {
        let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().trim().replace(' ', "-").to_lowercase()
    };
    let text = read(file);
    let mut headings = text.lines().filter(|line| line.starts_with("##"));
    assert!(
        anchor.is_empty() || headings.any(|heading| slug(heading) == anchor),
        "{file}#{anchor}"
    );
}

/// What stands between each `opener` and the next `closer`, split at its `#`.
fn links<'a>(
    text: &'a str,
    opener: &'a str,
    closer: char,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    let targets =
        text.split(opener).skip(1).filter_map(move |rest| Some(rest.split_once(closer)?.0));
    let is_local =
        |target: &&str| target.chars().all(|c| c.is_alphanumeric() || "/.#-_".contains(c));
    targets.filter(is_local).map(|target| target.split_once('#').unwrap_or((target, "")))
}

#[test]
fn every_link_leads_somewhere() {
    links(&read("README.md"), "](", ')').for_each(|(file, anchor)| check_target(file, anchor));

    let (module, overrides) = (read("src/manual/mod.rs"), read("src/manual/links.md"));
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").read_dir().unwrap();
    let pages: Vec<_> =
        files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    for file in &pages {
        assert!(module.contains(&format!("    {}: ", file.trim_end_matches(".md"))), "{file}");
        let text = read(&format!("docs/{file}"));
        for (other, anchor) in links(&text, "](", ')') {
            assert_eq!(other, "", "{file}: a link to another page needs a label, for `cargo doc`");
            check_target(&format!("docs/{file}"), anchor);
        }
        let prose: String = text.split('`').step_by(2).collect();
        for (page, anchor) in links(&prose, "][", ']') {
            check_target(&format!("docs/{page}.md"), anchor);
            let fragment = if anchor.is_empty() { String::new() } else { format!("#{anchor}") };
            let label = format!("[{page}{fragment}]");
            assert!(text.contains(&format!("{label}: {page}.md{fragment}\n")), "{file}: {label}");
            let path = format!("{label}: crate::manual::{page}{fragment}\n");
            assert!(overrides.contains(&path), "links.md lacks {path}");
        }
    }
}

//! The official fixtures of toon-format/spec.
//!
//! `TOON_FIXTURES` names a folder with `encode` and `decode` folders at any depth, such as
//! `tests/fixtures` in a checkout of the specification. Each file says which version it is for.

use std::path::Path;

use serde_json::Value;

use crate::support::{Report, folder_from};
use crate::vectors::{Check, Vector, toon_codec};

/// Version 4.4 withdrew the recovery that these 4.0 fixtures test, so they must fail to read.
const WITHDRAWN: &str = "as literal key (non-strict)";

pub fn load() -> Vec<(String, Vector)> {
    let mut fixtures = Vec::new();
    collect(&folder_from("TOON_FIXTURES"), &mut fixtures);
    fixtures
}

fn collect(folder: &Path, fixtures: &mut Vec<(String, Vector)>) {
    let children = |folder: &Path| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let files: Vec<(_, Value)> = children(folder)
        .filter(|child| child.ends_with("encode") || child.ends_with("decode"))
        .flat_map(|category| children(&category))
        .map(|path| (path.display().to_string(), read(&path)))
        .collect();
    // A file names the version that last changed it, so the newest one is that of the release.
    let is_v4 = files.iter().any(|(_, file)| file["version"].as_str() >= Some("4"));
    for (path, file) in &files {
        for case in file["tests"].as_array().unwrap() {
            let mut vector = to_vector(case, file["category"] == "encode");
            vector.options.insert("spec".into(), if is_v4 { "4.4" } else { "3.0" }.into());
            fixtures.push((format!("{path}: {}", case["name"]), vector));
        }
    }
    children(folder).filter(|child| child.is_dir()).for_each(|child| collect(&child, fixtures));
}

fn to_vector(case: &Value, is_encode: bool) -> Vector {
    let must_fail =
        case["shouldError"] == true || case["name"].as_str().unwrap().ends_with(WITHDRAWN);
    let (check, text, value) = match (is_encode, must_fail) {
        (true, _) => (Check::Write, "expected", "input"),
        (false, false) => (Check::Read, "input", "expected"),
        (false, true) => (Check::Reject, "input", "expected"),
    };
    Vector {
        check,
        options: case["options"].as_object().cloned().unwrap_or_default(),
        text: case[text].as_str().unwrap().to_owned(),
        value: case[value].clone(),
        ..Vector::default()
    }
}

#[test]
#[ignore = "needs TOON_FIXTURES"]
fn every_official_fixture_holds() {
    let mut report = Report::default();
    for (name, fixture) in load() {
        report.add(name, fixture.run(&toon_codec(&fixture.options)));
    }
    report.finish();
}

//! Text that a release wrote opens in every later one.

use std::fs;
use std::path::Path;

use notations::toon::{ReadOptions, Spec};
use serde_json::Value;

use crate::support::same_meaning;

fn read(path: &Path) -> notations::Result<Value> {
    let older_toon = |spec| ReadOptions::new().spec(spec).from_slice(&fs::read(path)?);
    match path.file_name().and_then(|name| name.to_str()) {
        Some("3.0.toon") => older_toon(Spec::V3_0),
        Some("1.1.toon") => older_toon(Spec::V1_1),
        _ => notations::from_file(path),
    }
}

#[test]
fn every_released_text_reads_as_its_value() {
    let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for release in list(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released")) {
        let source = release.join("value.json");
        let value = serde_json::from_slice(&fs::read(&source).unwrap()).unwrap();
        for path in list(&release).filter(|path| *path != source) {
            assert!(same_meaning(&read(&path).unwrap(), &value), "{}", path.display());
            count += 1;
        }
    }
    assert!(count >= 44);
}

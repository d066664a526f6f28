use std::fs::{self, File};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::SystemTime;

use notations::ErrorKind;
use notations::rod::SettingsFile;

use crate::{Settings, count_up, file_with, names_in, open, read};

#[test]
fn an_editors_change_from_before_the_call_stays() {
    let (folder, path) = file_with("{count: 1}");
    let mut file = open(&path);
    fs::write(&path, "{count: 5, note: \"theirs\", other: 1} # Theirs.").unwrap();
    file.edit(count_up).unwrap();
    assert_eq!(read(&path), "{count: 6, note: \"theirs\", other: 1} # Theirs.");
    assert_eq!(file.value(), &Settings { count: 6, note: "theirs".into() });
    assert_eq!(names_in(&folder), ["app.rod"]);
}

#[test]
fn an_editors_change_during_the_call_is_a_conflict() {
    let (folder, path) = file_with("{count: 1}");
    let (mut file, new) = (open(&path), folder.path().join("new"));
    let in_place = || fs::write(&path, "{count: 7}").unwrap();
    let by_renaming =
        || fs::write(&new, "{count: 8}").and_then(|()| fs::rename(&new, &path)).unwrap();
    for (editor, theirs) in [(&in_place as &dyn Fn(), "{count: 7}"), (&by_renaming, "{count: 8}")] {
        let outcome = file.edit(|settings| {
            editor();
            count_up(settings);
        });
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Conflict);
        assert_eq!((&*read(&path), file.value().count), (theirs, 1));
        assert_eq!(names_in(&folder), ["app.rod"]);
    }
}

#[test]
fn a_change_that_changes_nothing_writes_nothing() {
    let (_folder, path) = file_with("{ count:+01 }");
    File::options().write(true).open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    open(&path).edit(|settings| settings.count = 1).unwrap();
    assert_eq!(path.metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
}

#[test]
fn a_panic_changes_nothing_and_releases_the_lock() {
    let (_folder, path) = file_with("{count: 1}");
    let mut file = open(&path);
    let change = |settings: &mut Settings| {
        settings.count = 99;
        panic!("half done");
    };
    assert!(catch_unwind(AssertUnwindSafe(|| file.edit(change))).is_err());
    assert_eq!((&*read(&path), file.value().count), ("{count: 1}", 1));
    file.edit(count_up).unwrap();
    assert_eq!(read(&path), "{count: 2}");
}

#[test]
fn a_change_that_cannot_be_saved_changes_nothing() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Derived {
        a: u8,
        #[serde(skip_deserializing)]
        b: u8,
    }
    let (_folder, path) = file_with("{a: 1}");
    let mut file = SettingsFile::<Derived>::open(&path).unwrap();
    let error = file.edit(|value| *value = Derived { a: 2, b: 2 }).unwrap_err();
    assert!(error.path() == Some("b") && error.to_string().contains("app.rod: "), "{error}");
    assert_eq!((&*read(&path), file.value().a), ("{a: 1}", 1));
}

#[test]
fn a_deleted_file_is_not_brought_back() {
    let (folder, path) = file_with("{count: 1}");
    let mut file = open(&path);
    fs::remove_file(&path).unwrap();
    let error = file.edit(count_up).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("`open_or_create`"));
    assert_eq!((names_in(&folder).len(), file.value().count), (0, 1));
}

#[test]
fn using_the_file_within_its_own_edit_fails_and_does_not_hang() {
    let (_folder, path) = file_with("{count: 1}");
    let ((_other_folder, other_path), mut inner) = (file_with("{}"), open(&path));
    let change = |settings: &mut Settings| {
        let opened = SettingsFile::<Settings>::open(&path);
        for error in [inner.edit(count_up).unwrap_err(), opened.unwrap_err()] {
            assert!(error.message().contains("already editing"), "{error}");
        }
        open(&other_path).edit(count_up).unwrap();
        count_up(settings);
    };
    open(&path).edit(change).unwrap();
    assert_eq!([read(&path), read(&other_path)], ["{count: 2}", "{count: 1}"]);
}

#[test]
fn the_encoding_and_the_line_breaks_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let text = |note: &str| format!("\u{feff}{{\r\n\tnote: \"{note}\", # Zürich\r\n}}\r\n");
    for (encode, is_in_place) in encodings.into_iter().flat_map(|e| [(e, false), (e, true)]) {
        let (folder, path) = file_with(encode(&text("old")));
        if is_in_place {
            fs::hard_link(&path, folder.path().join("link")).unwrap();
        }
        for note in ["longer 🦀", ""] {
            open(&path).edit(|settings| settings.note = note.into()).unwrap();
            assert_eq!(fs::read(&path).unwrap(), encode(&text(note)));
        }
    }
}

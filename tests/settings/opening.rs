use std::collections::BTreeMap;
use std::fs;
use std::sync::Barrier;

use notations::rod::{self, SettingsFile};
use notations::{ErrorKind, Result};

use crate::{Settings, count_up, file_with, names_in, open, read};

fn not_called() -> Result<String> {
    panic!("the file exists")
}

#[test]
fn a_missing_file_is_made_with_its_folders() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a/b/settings.conf");
    let error = SettingsFile::<Settings>::open(&path).unwrap_err();
    assert!(error.to_string().starts_with(path.to_str().unwrap()), "{error}");
    assert_eq!(std::io::Error::from(error).kind(), std::io::ErrorKind::NotFound);

    let file = SettingsFile::<Settings>::open_or_create(&path, || Ok("{count: 3} # New.".into()));
    assert_eq!((file.unwrap().value().count, &*read(&path)), (3, "{count: 3} # New."));
    assert_eq!(names_in(path.parent().unwrap()), ["settings.conf"]);
    assert_eq!(
        SettingsFile::<Settings>::open_or_create(&path, not_called).unwrap().value().count,
        3
    );
}

#[test]
fn a_first_text_that_fails_or_does_not_read_makes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/app.rod");
    let create = |text| SettingsFile::<Settings>::open_or_create(&path, || text).unwrap_err();
    assert_eq!(create(Err(std::io::Error::other("no text").into())).message(), "no text");
    let error = create(Ok("{count: true}".into()));
    assert!(error.path() == Some("count") && error.to_string().contains("`first_text`"), "{error}");
    assert!(names_in(&folder).is_empty());
}

#[test]
fn all_who_make_the_file_at_once_see_the_same_whole_text() {
    for _ in 0..20 {
        let folder = tempfile::tempdir().unwrap();
        let (path, all_found_none) = (&folder.path().join("a/b/app.rod"), &Barrier::new(4));
        let create = |count| {
            let first_text = || {
                all_found_none.wait();
                rod::to_string(&Settings { count, note: "x".repeat(50_000) })
            };
            SettingsFile::<Settings>::open_or_create(path, first_text).unwrap()
        };
        let files = std::thread::scope(|scope| {
            [1, 2, 3, 4].map(|count| scope.spawn(move || create(count))).map(|t| t.join().unwrap())
        });
        let winner = open(path);
        assert!(files.iter().all(|file| file.value() == winner.value()));
        assert_eq!(winner.value().note.len(), 50_000);
        assert_eq!(names_in(path.parent().unwrap()), ["app.rod"]);
    }
}

#[test]
fn a_broken_file_is_named_with_its_line_and_is_never_overwritten() {
    for broken in [&b"{\n\tcount: oops,\n}"[..], b"{\n\tcount: -1}", b"{\n\tnote: \"Z\xFCrich\"}"] {
        let (_folder, path) = file_with("{count: 1}");
        let mut file = open(&path);
        fs::write(&path, broken).unwrap();
        for error in [
            SettingsFile::<Settings>::open_or_create(&path, not_called).unwrap_err(),
            file.edit(|_| panic!("there is no value")).unwrap_err(),
        ] {
            let message = error.to_string();
            assert!(message.contains("app.rod: ") && message.contains("(line 2,"), "{message}");
        }
        assert_eq!((&*fs::read(&path).unwrap(), file.value().count), (broken, 1));
    }
}

#[test]
fn a_file_with_no_value_reads_as_an_empty_struct() {
    for (text, above) in [("", ""), ("\u{feff}", "\u{feff}"), ("# Mine.", "# Mine.\n")] {
        let (_folder, path) = file_with(text);
        let mut file = SettingsFile::<Settings>::open_or_create(&path, not_called).unwrap();
        assert_eq!(file.value(), &Settings::default());
        assert!(SettingsFile::<BTreeMap<u8, u8>>::open(&path).unwrap().value().is_empty());
        file.edit(|_| {}).unwrap();
        assert_eq!(read(&path), text);
        file.edit(count_up).unwrap();
        assert_eq!(read(&path), format!("{above}{{\n\tcount: 1,\n}}\n"));
    }
}

#[test]
fn an_empty_file_lacks_each_required_field() {
    #[derive(serde::Serialize, serde::Deserialize, Debug)]
    struct Required {
        port: u16,
    }
    let (_folder, path) = file_with("");
    let error = SettingsFile::<Required>::open(path).unwrap_err();
    assert_eq!((error.message(), error.line()), ("missing field `port`", Some(1)));
}

#[test]
fn the_warnings_are_those_of_the_text_as_it_was_last_read_or_saved() {
    let (_folder, path) = file_with("{count: 9, ntoe: 1}");
    let shown = |warnings: &[_]| warnings.iter().map(ToString::to_string).collect::<Vec<_>>();
    let expected = || shown(&rod::from_str_checked::<Settings>(&read(&path)).unwrap().warnings);
    let mut file = open(&path);
    assert_eq!((shown(file.warnings()), file.warnings()[0].span().start), (expected(), 11));
    file.edit(count_up).unwrap();
    assert_eq!((shown(file.warnings()), file.warnings()[0].span().start), (expected(), 12));
    fs::write(&path, "{}").unwrap();
    file.edit(|_| {}).unwrap();
    assert!(file.warnings().is_empty());
}

#[test]
fn only_a_regular_file_holds_settings() {
    let folder = tempfile::tempdir().unwrap();
    let error = SettingsFile::<Settings>::open_or_create(&folder, not_called).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.message().contains("regular file"), "{error}");
}

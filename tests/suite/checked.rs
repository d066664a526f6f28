//! `from_str_checked` in every format.

use notations::{Format, NoticeKind, rod};
use serde::Deserialize;
use serde_json::json;

const FORMATS: [Format; 4] = [Format::Toon, Format::Rod, Format::Helml, Format::Roml];

#[derive(Deserialize, PartialEq, Debug, Default)]
#[serde(default)]
struct Config {
    #[serde(alias = "threads")]
    workers: u8,
    hosts: Vec<Host>,
}

#[derive(Deserialize, PartialEq, Debug, Default)]
#[serde(default)]
struct Host {
    tls: bool,
    max_age: u8,
}

#[test]
fn each_ignored_key_gets_a_warning_with_its_place_and_the_field_it_resembles() {
    let value = json!({"threads": 2, "hosts": [{"tsl": true, "maxAge": 1}], "zebra": {"inner": 1}});
    for format in FORMATS {
        let text = format.to_string(&value).unwrap();
        let checked = format.from_str_checked::<Config>(&text).unwrap();
        assert_eq!(checked.value, format.from_str(&text).unwrap());
        let mut warnings: Vec<_> = checked
            .warnings
            .iter()
            .map(|warning| {
                assert_eq!(warning.kind(), NoticeKind::IgnoredKey);
                (text[warning.span()].trim_matches('"'), warning.message())
            })
            .collect();
        warnings.sort();
        let expected = [
            ("maxAge", "the key `maxAge` is ignored: did you mean `max_age`?"),
            ("tsl", "the key `tsl` is ignored: did you mean `tls`?"),
            ("zebra", "the key `zebra` is unknown, and is ignored"),
        ];
        assert_eq!(warnings, expected, "{format:?}\n{text}");
    }
}

#[test]
fn a_sound_file_gets_no_warning() {
    for format in FORMATS {
        let text =
            format.to_string(&json!({"workers": 2, "hosts": [{"tls": true}]})).unwrap() + "\n";
        assert!(format.from_str_checked::<Config>(&text).unwrap().warnings.is_empty(), "{text}");
    }
}

#[test]
fn slips_and_ignored_keys_come_in_the_order_of_the_text() {
    let checked = rod::from_str_checked::<Config>("{\na: 1,\nworkers: 010,\nb: 2}").unwrap();
    assert_eq!(
        checked.warnings.iter().map(|warning| warning.line()).collect::<Vec<_>>(),
        [2, 3, 4]
    );
}

//! Saving a field with `skip_serializing_if` that moves to or from its default.

use notations::rod;
use serde::{Deserialize, Serialize};

use super::editing::check;

#[derive(Serialize, Deserialize, Default)]
#[serde(default)]
pub struct Settings {
    #[serde(skip_serializing_if = "is_default")]
    pub limits: Limits,
    #[serde(skip_serializing_if = "is_default")]
    origin: Point,
    #[serde(skip_serializing_if = "is_default")]
    verbose: bool,
    #[serde(skip_serializing_if = "is_default")]
    port: Port,
    #[serde(skip_serializing_if = "is_default")]
    tags: Vec<u8>,
    #[serde(skip_serializing_if = "is_default")]
    proxy: Option<u8>,
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(default)]
pub struct Limits {
    pub files: u8,
    threads: u8,
}

impl Default for Limits {
    fn default() -> Self {
        Self { files: 64, threads: 1 }
    }
}

/// Its fields are required.
#[derive(Serialize, Deserialize, PartialEq, Default)]
struct Point {
    x: u8,
    y: u8,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Port(u16);

impl Default for Port {
    fn default() -> Self {
        Self(80)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn reset(settings: &mut Settings) {
    *settings = Settings::default();
}

#[test]
fn a_section_keeps_its_comments_and_unknown_fields_at_its_default() {
    check(
        "{\n\t# Above.\n\tlimits: {\n\t\tfiles: 9, # Few.\n\t\tnext: 1,\n\t},\n}",
        reset,
        "{\n\t# Above.\n\tlimits: {\n\t\t# Few.\n\t\tnext: 1,\n\t},\n}",
    );
    check("{origin: {x: 3 #<Left.>, y: 0, z: 1}}", reset, "{origin: {x: 0 #<Left.>, y: 0, z: 1}}");
    check("{limits: {files: 9}, origin: {x: 1, y: 2}, old: 1}", reset, "{old: 1}");
}

#[test]
fn a_field_keeps_its_comments_at_its_default() {
    check(
        "{\n\t# Above.\n\tverbose: true, # Beside.\n}",
        reset,
        "{\n\t# Above.\n\tverbose: false, # Beside.\n}",
    );
    check("{\n\ttags: [1], # Beside.\n}", reset, "{\n\ttags: [], # Beside.\n}");
    // The type never tells that this default is 80.
    check(
        "{\n\t# Above.\n\tport: 1, # Beside.\n\n\told: 1,\n}",
        reset,
        "{\n\t# Above.\n\t# Beside.\n\n\told: 1,\n}",
    );
    check("{port: 1 #<Beside.>}", reset, "{\n#<Beside.>}");
    check("{verbose: true, port: 1, tags: [1]}", reset, "{}");
}

#[test]
fn a_section_keeps_them_when_it_leaves_its_default() {
    let text =
        "{\n\tlimits: { # Head.\n\t\tnext: 1,\n\t\tfiles: 64, # Many.\n\t},\n\tport: 80, # Web.\n}";
    check(text, |all: &mut Settings| all.limits.files = 9, &text.replace("64", "9"));
    check(text, |all: &mut Settings| all.port.0 = 1, &text.replace("80", "1"));
    check(
        "{tags: [ #<None yet.>\n]}",
        |all: &mut Settings| all.tags.push(1),
        "{tags: [ #<None yet.>\n\t1,\n]}",
    );
}

#[test]
fn an_option_whose_default_is_something_is_set_to_null() {
    #[derive(Serialize, Deserialize)]
    struct Cache {
        #[serde(default = "one", skip_serializing_if = "Option::is_none")]
        size: Option<u8>,
    }
    fn one() -> Option<u8> {
        Some(1)
    }
    check("{size: 2}", |cache: &mut Cache| cache.size = None, "{size: null}");
    check("{}", |cache: &mut Cache| cache.size = None, "{size: null}");
}

#[test]
fn a_commented_out_setting_stays_when_the_key_below_it_is_removed() {
    for above in ["# b: 2,", "# token: …,", "# \"a b\": [1] # Old.", "# b: {\n\t#   c: 1,\n\t# },"]
    {
        let text =
            format!("{{\n\ta: 1,\n\t{above}\n\t# Its own,\n\t# on two lines.\n\tproxy: 1,\n}}");
        check(&text, reset, &format!("{{\n\ta: 1,\n\t{above}\n}}"));
        let mut document: rod::Document = text.replace('\n', "\r\n").parse().unwrap();
        assert!(document.remove("proxy").unwrap());
        assert_eq!(
            document.to_string(),
            format!("{{\n\ta: 1,\n\t{above}\n}}").replace('\n', "\r\n")
        );
    }
}

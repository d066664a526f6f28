use std::collections::BTreeMap;
use std::fmt::Debug;
use std::num::NonZeroI32;

use notations::rod;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The text, which must read back equal and with no warning.
#[track_caller]
fn commented<T: Serialize + DeserializeOwned + JsonSchema + PartialEq + Debug>(value: T) -> String {
    let text = rod::WriteOptions::new().indent(2).to_string_commented(&value).unwrap();
    let checked = rod::from_str_checked::<T>(&text).unwrap();
    assert_eq!(checked.value, value);
    assert!(checked.warnings.is_empty(), "{text}\n{:?}", checked.warnings);
    text
}

/// The service.
#[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
struct Service {
    /// How much to log.
    level: Level,
    offset: NonZeroI32,
    /// Where to connect.
    ///
    /// The first that answers is used.
    hosts: Vec<Host>,
    store: Option<Store>,
}

#[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
enum Level {
    Info,
    Warn,
}

#[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
struct Host {
    /// A TCP port.
    port: u16,
}

#[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
enum Store {
    /// Lost on exit.
    Memory,
    Disk {
        /// A folder.
        path: String,
    },
}

#[test]
fn each_field_has_its_doc_comment_and_each_enum_its_choices() {
    let text = commented(Service {
        level: Level::Warn,
        offset: NonZeroI32::MAX,
        hosts: vec![Host { port: 1 }, Host { port: 2 }],
        store: Some(Store::Disk { path: "p".into() }),
    });
    let expected = r#"# The service.
{
  # How much to log.
  # One of: "Info", "Warn"
  level: "Warn",
  offset: 2147483647,

  # Where to connect.
  #
  # The first that answers is used.
  hosts: [
    {
      # A TCP port.
      port: 1,
    },
    {
      port: 2,
    },
  ],

  # One of:
  #   "Memory": Lost on exit.
  #   {Disk: …}
  store: {
    Disk: {
      # A folder.
      path: "p",
    },
  },
}"#;
    assert_eq!(text, expected);
}

#[test]
fn a_comment_may_hold_anything() {
    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
    struct Odd {
        #[schemars(description = "<all> or #<some\rb: 1,\n<-- x: 2 >\n\"open")]
        a: u8,
        #[schemars(description = "EBDBB2")]
        b: BTreeMap<String, Host>,
    }
    let text = commented(Odd { a: 1, b: [("x".into(), Host { port: 1 })].into() });
    assert!(text.contains("# <all> or") && text.contains("# A TCP port."), "{text}");
}

#[test]
fn a_recursive_type_is_explained_at_each_level() {
    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
    struct Menu {
        /// Its entries.
        below: Vec<Menu>,
    }
    let text = commented(Menu { below: vec![Menu { below: Vec::new() }] });
    assert_eq!(text.matches("# Its entries.").count(), 2, "{text}");
}

#[test]
fn a_number_has_its_range_unless_that_is_all_of_its_type() {
    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug, Default)]
    struct Ranges {
        /// In points.
        #[schemars(range(min = 6, max = 72))]
        size: u8,
        #[schemars(range(min = 0.5))]
        zoom: Option<f64>,
        #[schemars(inner(range(max = 9)))]
        levels: Vec<i32>,
        plain: (u8, i16),
        length: usize,
        big: u64,
    }
    let text = commented(Ranges::default());
    let comments: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("  # ")).collect();
    assert_eq!(
        comments,
        ["In points.", "Range: 6 to 72", "Range: at least 0.5", "Range of each: at most 9"]
    );
}

#[test]
fn a_skipped_field_is_a_line_that_can_be_uncommented() {
    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug, Default)]
    struct Skips {
        /// Where to connect through.
        #[serde(skip_serializing_if = "Option::is_none")]
        proxy: Option<Host>,
        port: u16,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        tags: Vec<String>,
        #[serde(skip)]
        cache: u8,
    }
    let text = commented(Skips::default());
    assert_eq!(
        text,
        "{\n  # Where to connect through.\n  # proxy: null,\n\n  port: 0,\n\n  # tags: …,\n}"
    );
    assert_eq!(
        rod::from_str::<Skips>(&text.replace("# proxy", "proxy")).unwrap(),
        Skips::default()
    );
    let on_one_line = rod::WriteOptions::new().indent(2).width(200);
    assert_eq!(on_one_line.to_string_commented(&Skips::default()).unwrap(), text);

    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug, Default)]
    #[serde(rename_all = "kebab-case")]
    struct Quoted {
        port: u16,
        #[serde(skip_serializing_if = "Option::is_none")]
        max_age: Option<u8>,
    }
    let text = commented(Quoted::default());
    assert_eq!(text, "(\n  \"port\": 0,\n\n  # \"max-age\": null,\n)");
    let set = text.replace("# ", "").replace("null", "5");
    assert_eq!(rod::from_str::<Quoted>(&set).unwrap().max_age, Some(5));
}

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

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;
use std::sync::atomic::{AtomicU32, Ordering};

use notations::{ErrorKind, rod};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

/// The completed text, which must keep every byte, read as the same value, and need nothing more.
#[track_caller]
fn completed<T: Serialize + DeserializeOwned + JsonSchema + PartialEq + Debug>(
    text: &str,
) -> String {
    let result = rod::add_missing::<T>(text).unwrap();
    let mut bytes = result.bytes();
    assert!(text.bytes().all(|old| bytes.any(|new| new == old)), "{result}");
    assert_eq!(rod::from_str::<T>(&result).unwrap(), rod::from_str::<T>(text).unwrap());
    assert_eq!(rod::add_missing::<T>(&result).unwrap(), result);
    result
}

#[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug, Default)]
#[serde(default)]
struct App {
    name: String,
    /// Where to listen.
    #[serde(alias = "bind")]
    listen: Listen,
    /// Where to connect through.
    #[serde(skip_serializing_if = "Option::is_none", alias = "via")]
    proxy: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema, PartialEq, Eq, Hash, Debug)]
#[serde(default)]
struct Listen {
    #[serde(alias = "address")]
    host: String,
    /// A TCP port.
    #[schemars(range(min = 1))]
    port: u16,
}

impl Default for Listen {
    fn default() -> Self {
        Self { host: "localhost".into(), port: 80 }
    }
}

#[test]
fn each_missing_setting_is_added_with_its_default_and_its_doc_comment() {
    let expected = r#"# Mine.
{
  name: <old> "a", # Stays.
  unknown: +01,
  # The end.

  # Where to listen.
  listen: {
    host: "localhost",

    # A TCP port.
    # Range: 1 to 65535
    port: 80,
  },

  # Where to connect through.
  # proxy: null,
}
"#;
    let old = "# Mine.\n{\n  name: <old> \"a\", # Stays.\n  unknown: +01\n  # The end.\n}\n";
    assert_eq!(completed::<App>(old), expected);
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(completed::<App>(&windows(old)), windows(expected));
}

#[test]
fn new_fields_follow_the_layout_of_their_struct() {
    let port = "# A TCP port.\n\t# Range: 1 to 65535\n\tport: 80,";
    for (old, expected) in [
        ("{port: 1}", "{port: 1, host: \"localhost\"}".into()),
        ("( \"port\": 1, )", "( \"port\": 1, \"host\": \"localhost\" )".into()),
        ("{\n\tport: 1 # One.\n}", "{\n\tport: 1, # One.\n\thost: \"localhost\",\n}".into()),
        ("{host: \"a\"}", format!("{{host: \"a\",\n\n\t{port}\n}}")),
        ("{}", format!("{{\n\thost: \"localhost\",\n\n\t{port}\n}}")),
    ] {
        assert_eq!(completed::<Listen>(old), expected);
    }
}

#[test]
fn a_text_with_no_value_gets_what_a_first_file_has() {
    let first = rod::to_string_commented(&App::default()).unwrap();
    assert_eq!(rod::add_missing::<App>("# Mine.").unwrap(), format!("# Mine.\n{first}\n"));
    assert_eq!(completed::<App>(&first), first);
}

#[test]
fn a_key_under_an_alias_is_not_added_again_and_its_struct_is_completed() {
    let text = completed::<App>(r#"{other: {}, bind: {port: 1}, via: "p"}"#);
    assert_eq!(text, r#"{other: {}, bind: {port: 1, host: "localhost"}, via: "p", name: ""}"#);

    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
    #[serde(tag = "kind")]
    enum Hidden {
        Off,
        On {
            #[serde(flatten)]
            listen: Listen,
            #[serde(default)]
            tls: bool,
        },
    }
    let text = completed::<Hidden>(r#"{address: "a", port: 1, kind: "On"}"#);
    assert_eq!(text, r#"{address: "a", port: 1, kind: "On", tls: false}"#);
    assert_eq!(completed::<Hidden>(r#"{kind: "Off"}"#), r#"{kind: "Off"}"#);
}

#[test]
fn a_skipped_field_does_not_take_the_alias_of_another() {
    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug, Default)]
    #[serde(default)]
    struct Database {
        #[serde(alias = "uri")]
        url: String,
        #[serde(skip_serializing, alias = "secret")]
        token: String,
    }
    assert_eq!(completed::<Database>("{uri: \"u\"}"), "{uri: \"u\",\n\n\t# token: …,\n}");
    let both = r#"{secret: "s", uri: "u"}"#;
    assert_eq!(completed::<Database>(both), both);
}

#[test]
fn hundreds_of_unknown_keys_beside_an_alias_end_in_an_error() {
    let unknown: String = (0..600).map(|number| format!("key{number}: 1, ")).collect();
    let text = format!("{{{unknown} address: \"a\"}} # {}", "x".repeat(200_000));
    assert_eq!(rod::add_missing::<Listen>(&text).unwrap_err().kind(), ErrorKind::SizeLimit);
}

#[test]
fn the_structs_of_lists_and_maps_are_completed_with_one_comment() {
    let text = completed::<Vec<Listen>>(r#"[{port: 1}, {address: "a"}, {host: "b"}]"#);
    let count = |part| text.matches(part).count();
    assert_eq!(["host:", "port:", "# A TCP port."].map(count), [2, 3, 1], "{text}");

    let text = completed::<BTreeMap<u8, Option<Listen>>>("(2: {port: 2}, 1: null)");
    assert_eq!(text, "(2: {port: 2, host: \"localhost\"}, 1: null)");
    let set = "[{port: 1}, {port: 2, host: \"a\"}, {port: 3}]";
    assert_eq!(completed::<HashSet<Listen>>(set), set);
}

#[test]
fn a_long_list_is_not_read_once_for_each_element() {
    let text = format!("[{}]", "{address: \"a\"},".repeat(3_000));
    assert_eq!(completed::<Vec<Listen>>(&text).matches("port: 80").count(), 3_000);
}

#[test]
fn a_mask_is_not_written_as_a_default() {
    fn stars<S: Serializer>(secret: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&"*".repeat(secret.len()))
    }
    #[derive(Serialize, Deserialize, JsonSchema, PartialEq, Debug)]
    struct Login {
        #[serde(serialize_with = "stars", default = "admin")]
        password: String,
    }
    fn admin() -> String {
        "admin".into()
    }
    assert_eq!(completed::<Login>("{}"), "{\n\t# password: …,\n}");
}

#[test]
fn a_default_that_differs_in_each_reading_is_added() {
    fn next_id() -> u32 {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }
    #[derive(Serialize, Deserialize, JsonSchema)]
    struct Device {
        #[serde(default = "next_id")]
        id: u32,
        #[serde(default = "next_id", skip_deserializing)]
        session: u32,
    }
    let text = rod::add_missing::<Device>("{}").unwrap();
    assert!(text.starts_with("{id: ") && !text.contains("session"), "{text}");
}

#[test]
fn a_key_that_needs_quotes_turns_the_struct_into_a_map() {
    #[derive(Serialize, Deserialize, JsonSchema, Default)]
    #[serde(default, rename_all = "kebab-case")]
    struct Cache {
        size: u8,
        max_age: u8,
    }
    assert_eq!(
        rod::add_missing::<Cache>("{size: 1} # C").unwrap(),
        r#"("size": 1, "max-age": 0) # C"#
    );
}

#[test]
fn a_text_that_does_not_read_gives_the_error_of_reading() {
    #[derive(Serialize, Deserialize, JsonSchema)]
    struct Required {
        port: u16,
    }
    assert_eq!(rod::add_missing::<Required>("{}").unwrap_err().message(), "missing field `port`");
    let error = rod::add_missing::<App>("{\nname: 1}").unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Data, Some(2)));
}

#[test]
fn a_list_that_is_sorted_as_it_is_read_gets_no_wrong_value() {
    #[derive(Serialize, Deserialize, JsonSchema)]
    #[serde(from = "Vec<Listen>")]
    struct Sorted(Vec<Listen>);
    impl From<Vec<Listen>> for Sorted {
        fn from(mut list: Vec<Listen>) -> Self {
            list.sort_by_key(|listen| listen.port);
            Self(list)
        }
    }
    let text = r#"[{port: 1}, {port: 3}, {port: 2, host: "a"}]"#;
    let error = rod::add_missing::<Sorted>(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

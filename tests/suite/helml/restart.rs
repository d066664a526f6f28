//! `from_str` reads straight through, and starts again if the text is unusual.

use std::cell::Cell;
use std::collections::BTreeMap;

use notations::{Spanned, helml};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

/// Counts how often it is read.
struct Counted<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        RUNS.set(RUNS.get() + 1);
        T::deserialize(deserializer).map(Self)
    }
}

fn read<'de, T: Deserialize<'de>>(text: &'de str) -> (T, usize) {
    let Counted(value) = helml::from_str(text).unwrap();
    (value, RUNS.take())
}

#[derive(Deserialize, PartialEq, Debug)]
struct Server {
    port: u16,
}

#[test]
fn written_text_is_read_once() {
    let value = json!({"a": [1, {"b c": null, "0": []}, {}], "port": 80, "d": "é"});
    for layout in [helml::Layout::Lines, helml::Layout::Indented] {
        let text = helml::WriteOptions::new().layout(layout).to_string(&value).unwrap();
        assert_eq!(read(&text), (value.clone(), 1), "{text}");
    }
    assert_eq!(read("other\n:--: x\nport:  80\n"), (Server { port: 80 }, 1));
}

#[test]
fn a_later_line_changes_what_was_read() {
    assert_eq!(read("port: none\nport:  81"), (Server { port: 81 }, 2));
    assert_eq!(read("a:  1\nb:  2\na\n:--:  3"), (json!({"a": [3], "b": 2}), 2));
    assert_eq!(read("a\n:--:  1\n:b:  2"), (json!({"a": {"0": 1, "b": 2}}), 2));
    assert_eq!(read("a:  1\n-+\nb:  2"), (json!({"a": 1}), 2));
}

#[test]
fn a_deserializer_reads_once() {
    let mut deserializer = helml::Deserializer::from_str("port:  80\nport:  81");
    let Counted(server) = Counted::deserialize(&mut deserializer).unwrap();
    assert_eq!((server, RUNS.take()), (Server { port: 81 }, 1));
}

#[test]
fn spans_are_exact() {
    let (map, _): (BTreeMap<Spanned<String>, Spanned<Value>>, _) = read("a:  1\nb\n:--: x");
    let spans: Vec<_> = map.iter().map(|(key, value)| (key.span(), value.span())).collect();
    assert_eq!(spans, [(0..1, 4..5), (6..7, 6..14)]);
}

#[test]
fn an_error_that_the_type_catches_is_the_real_one() {
    #[derive(PartialEq, Debug)]
    struct Caught<T>(Result<T, String>);

    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Caught<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(Self(T::deserialize(deserializer).map_err(|error| error.to_string())))
        }
    }

    for text in ["a:  1\nb: x", "a:\nb: x"] {
        let mut deserializer = helml::Deserializer::from_str(text);
        let expected = BTreeMap::<&str, Caught<String>>::deserialize(&mut deserializer).unwrap();
        assert!(expected["a"].0.is_err());
        assert_eq!(read(text), (expected, 2));
    }
}

//! Implementations of serde's traits that fail midway, swallow errors or call out of order.

use std::fmt;

use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::ser::{Error as _, SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;

use crate::codec::Codec;
use crate::support::{Field, convert};

struct Failing;

impl Serialize for Failing {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(S::Error::custom("out of cheese"))
    }
}

#[test]
fn a_serialize_that_fails_midway_gives_its_path() {
    let rows = [Field { value: None }, Field { value: Some(Failing) }];
    for codec in Codec::all() {
        let error = codec.write(&Field { value: &rows }).unwrap_err();
        assert_eq!(error.to_string(), "out of cheese at `value[1].value`");
    }
}

#[derive(Clone, Copy)]
enum Misuse {
    ValueWithoutKey,
    KeyTwice,
    KeyWithoutValue,
    SwallowedError,
}

impl Serialize for Misuse {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Self::SwallowedError = self {
            let mut seq = serializer.serialize_seq(None)?;
            let _ = seq.serialize_element(&Field { value: Failing });
            let _ = seq.serialize_element(&1);
            return seq.end();
        }
        let mut map = serializer.serialize_map(None)?;
        match self {
            Self::ValueWithoutKey => map.serialize_value(&1)?,
            Self::KeyTwice => map.serialize_key("a").and_then(|()| map.serialize_entry("b", &1))?,
            _ => map.serialize_key("a")?,
        }
        map.end()
    }
}

#[test]
fn a_serialize_that_breaks_the_calling_order_is_an_error() {
    use Misuse::*;
    for codec in Codec::all() {
        for misuse in [ValueWithoutKey, KeyTwice, KeyWithoutValue, SwallowedError] {
            let error = codec.write(&[misuse]).unwrap_err();
            assert!(error.message().contains("out of order"), "{error}");
        }
    }
}

/// `None` where `T` fails.
#[derive(PartialEq, Debug)]
struct Lenient<T>(Option<T>);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).ok()))
    }
}

#[test]
fn a_swallowed_error_skips_a_whole_value_and_never_half_of_one() {
    for codec in Codec::all() {
        let read = convert::<Vec<Lenient<u8>>>(&codec, json!(["x", [1, 4], {"a": 1}, 6])).unwrap();
        assert_eq!(read, [None, None, None, Some(6)].map(Lenient));
        let half_read = convert::<Vec<Lenient<Vec<u8>>>>(&codec, json!([[1, "x", 4], [6]]));
        assert!(half_read.unwrap_err().message().contains("ignored an error"));
    }
}

#[test]
fn values_that_a_visitor_does_not_ask_for_are_skipped() {
    struct Keys(Vec<String>);
    impl<'de> Visitor<'de> for Keys {
        type Value = Self;
        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a map")
        }
        fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
            while let Some(key) = map.next_key()? {
                self.0.push(key);
            }
            assert!(map.next_key::<String>()?.is_none());
            assert!(map.next_value::<u8>().is_err());
            Ok(self)
        }
    }
    impl<'de> Deserialize<'de> for Keys {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_map(Self(Vec::new()))
        }
    }
    for codec in Codec::all() {
        let keys = convert::<Keys>(&codec, json!({"a": {"x": [1]}, "b": 4})).unwrap();
        assert_eq!(keys.0, ["a", "b"]);
    }
}

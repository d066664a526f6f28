//! Whatever round-trips through `serde_json` round-trips through every format.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use notations::ErrorKind;
use serde::ser::{SerializeMap, SerializeStruct};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};

use crate::codec::Codec;
use crate::support::{Field, convert, round_trips, same_meaning};

#[derive(Serialize, Deserialize, Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Shape {
    Unit,
    #[serde(rename = "two words")]
    Newtype(Option<u8>),
    Tuple(i8, String),
    Struct {
        inner: Vec<Shape>,
    },
    EmptyTuple(),
    EmptyStruct {},
}

fn shapes() -> Vec<Shape> {
    vec![
        Shape::Unit,
        Shape::Newtype(None),
        Shape::Newtype(Some(7)),
        Shape::Tuple(-3, "true".into()),
        Shape::Struct { inner: vec![Shape::Unit, Shape::Newtype(Some(1))] },
        Shape::EmptyTuple(),
        Shape::EmptyStruct {},
    ]
}

#[test]
fn scalars() {
    round_trips((true, false, (), 'é', '\n', '7', None::<u8>, Some(5)));
    round_trips((u8::MAX, i8::MIN, u32::MAX, i32::MIN));
    round_trips((u64::MAX, i64::MIN, 9_007_199_254_740_993_u64));
    round_trips(u128::MAX);
    round_trips((i128::MIN, i128::MAX, 5_u128, -5_i128));
}

#[test]
fn strings_that_look_like_something_else() {
    for text in [
        "", " ", "null", "true", "T", "yes", "-0", "05", "1e5", "+1", "[]", "{}", "-", "#",
        "a\r\nb", "\\", "\"", "\0",
    ] {
        round_trips(text.to_owned());
        round_trips(BTreeMap::from([(text.to_owned(), json!(text))]));
    }
}

#[test]
fn finite_nonzero_floats_keep_their_bits() {
    for value in [0.1, -1.5, 1.0, 1e20, 1e21, 1e-7, 5e-324, f64::MAX, f64::MIN_POSITIVE, 0.1 + 0.2]
    {
        round_trips(value);
    }
    for value in [0.3, 16_777_216.0, 7.038531e-26, f32::MAX, f32::MIN_POSITIVE] {
        round_trips::<f32>(value);
    }
}

#[test]
fn f32_is_printed_at_its_own_width() {
    for codec in Codec::all() {
        assert_eq!(convert::<f64>(&codec, 0.3_f32).unwrap(), 0.3);
    }
}

#[test]
fn numbers_that_do_not_fit_are_errors() {
    for codec in Codec::all() {
        for error in [
            convert::<u8>(&codec, 300).unwrap_err(),
            convert::<u64>(&codec, -1).unwrap_err(),
            convert::<u64>(&codec, u128::from(u64::MAX) + 1).unwrap_err(),
            convert::<i128>(&codec, u128::MAX).unwrap_err(),
            convert::<f32>(&codec, 1e39).unwrap_err(),
        ] {
            assert_eq!(
                (error.kind(), error.path()),
                (ErrorKind::OutOfRange, Some("value")),
                "{error}"
            );
        }
        assert_eq!(convert::<u8>(&codec, 1.5).unwrap_err().kind(), ErrorKind::Data);
    }
}

#[test]
fn untyped_integers_are_exact_where_they_fit() {
    for codec in Codec::all() {
        let read = convert::<Value>(&codec, (u64::MAX, i64::MIN, 1_u128 << 64)).unwrap();
        assert_eq!(read, json!([u64::MAX, i64::MIN, 18446744073709551616.0]));
    }
}

#[test]
fn structs_of_every_form() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Unit;
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Newtype(Vec<u8>);
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Pair(u8, Unit);
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Empty {}
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(rename_all = "kebab-case")]
    struct Named {
        plain: Newtype,
        two_words: Pair,
        empty: Empty,
    }
    round_trips(Named { plain: Newtype(vec![]), two_words: Pair(1, Unit), empty: Empty {} });
    round_trips(vec![vec![], vec![vec![1], vec![]]]);
    round_trips(BTreeSet::from([(1, 'a'), (2, 'b')]));
}

#[test]
fn empty_containers_at_the_root() {
    for codec in Codec::all() {
        for value in [json!([]), json!({})] {
            assert_eq!(codec.read::<Value>(&codec.write(&value).unwrap()).unwrap(), value);
        }
    }
}

#[test]
fn enums_have_the_shape_that_serde_json_gives_them() {
    shapes().into_iter().for_each(round_trips);
    for codec in Codec::all() {
        assert_eq!(convert::<Value>(&codec, shapes()).unwrap(), json!(shapes()));
    }
}

#[test]
fn buffered_content_keeps_its_types() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Inner {
        whole: f64,
        count: u64,
        digits: String,
        shapes: Vec<Shape>,
        missing: Option<bool>,
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Flattened {
        id: i8,
        #[serde(flatten)]
        inner: Inner,
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "type")]
    enum Internal {
        Bare,
        Full(Inner),
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Bare,
        Full(Inner, u8),
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(untagged)]
    enum Untagged {
        Number(i64),
        Text(String),
        Full(Inner),
    }
    let inner = || Inner {
        whole: 1e20,
        count: u64::MAX,
        digits: "12".into(),
        shapes: shapes(),
        missing: None,
    };
    round_trips(Flattened { id: -1, inner: inner() });
    round_trips([Internal::Bare, Internal::Full(inner())]);
    round_trips([Adjacent::Bare, Adjacent::Full(inner(), 2)]);
    round_trips([Untagged::Number(5), Untagged::Text("5".into()), Untagged::Full(inner())]);
}

/// These two limits are serde's own, and `serde_json` has them too.
#[test]
fn serde_buffers_neither_wide_integers_nor_typed_keys() {
    #[derive(Deserialize, Debug)]
    struct Flattened<T> {
        #[serde(flatten)]
        _inner: T,
    }
    for codec in Codec::defaults() {
        let wide = convert::<Flattened<Field<u128>>>(&codec, Field { value: 1 }).unwrap_err();
        assert_eq!(wide.message(), "u128 is not supported");
        let keyed = convert::<Flattened<BTreeMap<u8, u8>>>(&codec, BTreeMap::from([(1, 2)]));
        assert_eq!(keyed.unwrap_err().message(), "invalid type: string \"1\", expected u8");
    }
}

#[test]
fn keys_of_every_scalar_type() {
    #[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug)]
    struct Id(u32);
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(transparent)]
    struct FloatKey<F>(F);
    impl<F: PartialEq> Eq for FloatKey<F> {}
    impl<F: PartialOrd> PartialOrd for FloatKey<F> {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Some(self.cmp(other))
        }
    }
    impl<F: PartialOrd> Ord for FloatKey<F> {
        fn cmp(&self, other: &Self) -> Ordering {
            self.0.partial_cmp(&other.0).unwrap()
        }
    }
    round_trips(BTreeMap::from([(-7, 1), (0, 2), (i32::MAX, 3)]));
    round_trips(BTreeMap::from([(0_u8, 1), (1, 2)]));
    macro_rules! integer_keys {
        ($($type:ty)*) => { $(round_trips(BTreeMap::from([(<$type>::MIN, 1), (<$type>::MAX, 2)]));)* };
    }
    integer_keys!(i8 i16 i32 i64 i128 u8 u16 u32 u64 u128);
    round_trips(BTreeMap::from([(u128::MAX, 1)]));
    round_trips(BTreeMap::from([(FloatKey(-1.5_f64), 1), (FloatKey(0.1), 2)]));
    round_trips(BTreeMap::from([(FloatKey(0.3_f32), 1)]));
    round_trips(BTreeMap::from([("a b".to_owned(), 1)]));
    round_trips(BTreeMap::from([(false, 1), (true, 2)]));
    round_trips(BTreeMap::from([(':', 1), ('é', 2)]));
    round_trips(BTreeMap::from([(Id(4), 1)]));
    round_trips(BTreeMap::from([(Some(4), 1)]));
    round_trips(BTreeMap::from([(Shape::Unit, 1)]));
    for codec in Codec::all() {
        assert_eq!(convert::<Value>(&codec, BTreeMap::from([(4, 1)])).unwrap(), json!({"4": 1}));
        let error = codec.write(&Field { value: BTreeMap::from([((1, 2), 3)]) }).unwrap_err();
        assert_eq!((error.message(), error.path()), ("a map key cannot be a tuple", Some("value")));
    }
}

#[test]
fn bytes() {
    for bytes in [&b""[..], b"text", b"\xff\x00<binary>", &[b'<'; 40]] {
        round_trips(serde_bytes::ByteBuf::from(bytes));
    }
}

#[test]
fn clean_strings_are_borrowed() {
    for codec in Codec::all() {
        let text = codec.write(&json!({"key": "north gate"})).unwrap();
        assert_eq!(codec.read::<BTreeMap<&str, &str>>(&text).unwrap()["key"], "north gate");
    }
}

#[test]
fn each_value_is_serialized_once() {
    struct Drained(RefCell<std::vec::IntoIter<Value>>);
    impl Serialize for Drained {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0.borrow_mut().by_ref().filter(|_| true))
        }
    }
    let items = vec![json!({"b": 4, "a": 6}), json!({"b": 1, "a": 7}), json!([13])];
    for codec in Codec::all() {
        let drained = Drained(RefCell::new(items.clone().into_iter()));
        assert_eq!(convert::<Vec<Value>>(&codec, drained).unwrap(), items);
    }

    /// Counts the calls for a value and for every value inside it.
    struct Counted<'a>(&'a Value, &'a Cell<usize>);
    impl Serialize for Counted<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.1.set(self.1.get() + 1);
            let counted = |value| Counted(value, self.1);
            match self.0 {
                Value::Array(items) => serializer.collect_seq(items.iter().map(counted)),
                Value::Object(map) => {
                    serializer.collect_map(map.iter().map(|(key, value)| (key, counted(value))))
                }
                scalar => scalar.serialize(serializer),
            }
        }
    }
    // The table breaks, the keys are out of order and a prime comes late, so writers rewrite their text.
    let value = Value::from(items);
    for codec in Codec::all() {
        let calls = Cell::new(0);
        let text = codec.write(&Counted(&value, &calls)).unwrap();
        assert_eq!(
            (calls.get(), codec.read::<Value>(&text).unwrap()),
            (9, value.clone()),
            "{codec:?}"
        );
    }
}

#[test]
fn leftovers_are_errors() {
    for codec in Codec::all() {
        let error = convert::<(u8, u8)>(&codec, [1, 4, 6]).unwrap_err();
        assert_eq!(error.message(), "invalid length 3, expected 2 elements");
        let error = convert::<Shape>(&codec, json!({"Unit": null, "Unit2": 1})).unwrap_err();
        assert_eq!(error.message(), "invalid length: the map has more entries than expected");
    }
}

#[test]
fn duplicate_keys_are_not_written() {
    #[derive(Serialize)]
    struct Flattened {
        value: u8,
        #[serde(flatten)]
        rest: Field<u8>,
    }
    #[derive(Serialize)]
    #[serde(tag = "value")]
    enum Tagged {
        Variant(Field<u8>),
    }
    for codec in Codec::all() {
        let in_map = codec.write(&[Flattened { value: 1, rest: Field { value: 2 } }]).unwrap_err();
        let in_struct = codec.write(&[Tagged::Variant(Field { value: 2 })]).unwrap_err();
        for error in [in_map, in_struct] {
            assert_eq!(error.to_string(), "duplicate key \"value\" at `[0]`");
        }
    }
}

/// `arbitrary_precision` cannot be switched on for one test, so this makes the same calls.
#[test]
fn serde_json_markers_never_reach_the_output() {
    const MARKER: &str = "$serde_json::private::Number";
    struct AsStruct(&'static str);
    impl Serialize for AsStruct {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut number = serializer.serialize_struct(MARKER, 1)?;
            number.serialize_field(MARKER, self.0)?;
            number.end()
        }
    }
    struct AsMap(&'static str);
    impl Serialize for AsMap {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut number = serializer.serialize_map(None)?;
            number.serialize_entry(MARKER, self.0)?;
            number.end()
        }
    }
    for codec in Codec::all() {
        let numbers = (AsStruct("7"), AsMap("-1.50E+3"), AsStruct("0.1000000000000000000001"));
        let read = convert::<Value>(&codec, numbers).unwrap();
        assert!(same_meaning(&read, &json!([7, -1500, 0.1])), "{read}");
        assert_eq!(convert::<u128>(&codec, AsMap("18446744073709551617")).unwrap(), (1 << 64) + 1);
        for hostile in ["1\nadmin: true", "1e999", "1e-99999999999"] {
            assert!(codec.write(&[AsStruct(hostile)]).is_err());
        }
        let ordinary = BTreeMap::from([(MARKER.to_owned(), "7".to_owned())]);
        assert_eq!(convert::<BTreeMap<_, _>>(&codec, &ordinary).unwrap(), ordinary);
        let raw = serde_json::value::RawValue::from_string("[1]".into()).unwrap();
        assert_eq!(codec.write(&[raw]).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

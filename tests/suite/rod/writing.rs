use std::collections::{BTreeMap, HashMap};

use notations::ErrorKind;
use notations::rod::{self, Annotated, Value, WriteOptions};
use serde::Serialize;
use serde_bytes::Bytes;

#[test]
fn the_plain_layout_is_one_line() {
    #[derive(Serialize)]
    struct Sample {
        z: (bool, &'static str),
        a: BTreeMap<char, &'static Bytes>,
        floats: [f64; 5],
    }
    let sample = Sample {
        z: (true, "x\r\n\t"),
        a: [('k', Bytes::new(b"\x00\xff"))].into(),
        floats: [1.0, -0.0, 1e-7, f64::NEG_INFINITY, f64::NAN],
    };
    let [z, a, floats] = [
        "z: [true, \"x\\r\\n\t\"]",
        r#"a: ("k": |00ff|)"#,
        "floats: [1.0, -0.0, 0.0000001, -inf, nan]",
    ];
    assert_eq!(rod::to_string(&sample).unwrap(), format!("{{{z}, {a}, {floats}}}"));
    let sorted = WriteOptions::new().sort_fields(true).to_string(&sample).unwrap();
    assert_eq!(sorted, format!("{{{a}, {floats}, {z}}}"));
}

#[test]
fn a_hash_map_writes_the_same_text_every_time() {
    for _ in 0..20 {
        let numbers = HashMap::from([10, -2, 9, -11, 0].map(|key| (key, ())));
        assert_eq!(
            rod::to_string(&numbers).unwrap(),
            "(-11: null, -2: null, 0: null, 9: null, 10: null)"
        );
        // Escaped, the line feed would sort after `A`.
        let strings = HashMap::from(["A", "\n", "", "A!", "é"].map(|key| (key, 0)));
        assert_eq!(
            rod::to_string(&strings).unwrap(),
            r#"("": 0, "\n": 0, "A": 0, "A!": 0, "é": 0)"#
        );
    }
}

#[test]
fn keys_sort_by_type_and_then_by_value() {
    struct Reversed(BTreeMap<Value, Value>);
    impl Serialize for Reversed {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.iter().rev())
        }
    }
    let text = r#"(null: 0, false: 0, true: 0, 99: 0, -inf: 0, -1.5: 0, -1.25: 0, 2.5: 0, 10.0: 0, inf: 0, nan: 0, "a": 0, ||: 0, |00|: 0)"#;
    let reversed = Reversed(rod::from_str(text).unwrap());
    assert_eq!(rod::to_string(&reversed).unwrap(), text);
    assert_eq!(
        rod::to_string_pretty(&reversed).unwrap(),
        rod::to_string_pretty(&reversed.0).unwrap()
    );
}

#[test]
fn a_name_that_is_no_identifier_turns_a_struct_into_a_map() {
    #[derive(Serialize)]
    #[serde(rename_all = "kebab-case")]
    enum Job {
        NightRun {
            zone: u8,
            #[serde(rename = "max-age")]
            max_age: u8,
            at: u8,
        },
    }
    let job = Job::NightRun { zone: 1, max_age: 2, at: 3 };
    assert_eq!(
        rod::to_string(&job).unwrap(),
        r#"("night-run": ("at": 3, "max-age": 2, "zone": 1))"#
    );
}

#[test]
fn a_hex_dump_never_opens_a_block_comment() {
    let text = rod::to_string_pretty(Bytes::new(b"<a<")).unwrap();
    assert_eq!(text, format!("|\n\t{:49}#.a<#\n|", "3c 61 3c"));
}

#[test]
fn what_would_not_read_back_is_refused() {
    let zeros = BTreeMap::from([0.0, -0.0].map(|zero| (Value::from(zero), ())));
    assert_eq!(rod::to_string(&zeros).unwrap_err().kind(), ErrorKind::DuplicateKey);
    for refused in [
        rod::to_string(&Annotated::new("a > b", 1)),
        rod::to_string(&Annotated::new("a\r\nb", 1)),
        rod::to_string(&Annotated::new("outer", Annotated::new("inner", 1))),
        rod::to_string(&BTreeMap::from([(Annotated::new("on a key", 1), 1)])),
    ] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

use notations::ErrorKind;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

use crate::codec::Codec;

/// So many containers inside each other, with an empty array innermost.
#[derive(Clone, Copy)]
pub enum Nested {
    Arrays(usize),
    Objects(usize),
}

impl Serialize for Nested {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Arrays(1) | Self::Objects(1) => serializer.collect_seq([0; 0]),
            Self::Arrays(depth) => serializer.collect_seq([Self::Arrays(depth - 1)]),
            Self::Objects(depth) => serializer.collect_map([("k", Self::Objects(depth - 1))]),
        }
    }
}

#[test]
fn depth_128_works_on_a_2_mb_stack() {
    let check = || {
        for codec in Codec::all() {
            for nested in [Nested::Arrays(128), Nested::Objects(128)] {
                let value: Value = codec.read(&codec.write(&nested).unwrap()).unwrap();
                assert_eq!(value, serde_json::to_value(nested).unwrap());
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn depth_129_is_an_error_in_writing_reading_and_skipping() {
    #[derive(Deserialize, Debug)]
    struct NoFields {}
    for codec in Codec::all() {
        for nested in [Nested::Arrays(129), Nested::Objects(129)] {
            assert_eq!(codec.write(&nested).unwrap_err().kind(), ErrorKind::DepthLimit);
            let text =
                with_options!(codec.clone(), |write, _| write.max_depth(129).to_string(&nested));
            let text = text.unwrap();
            assert_eq!(codec.read::<Value>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
            assert_eq!(codec.read::<IgnoredAny>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
            if matches!(nested, Nested::Objects(_)) {
                assert_eq!(
                    codec.read::<NoFields>(&text).unwrap_err().kind(),
                    ErrorKind::DepthLimit
                );
            }
            with_options!(codec.clone(), |_, read| read.max_depth(129).from_str::<Value>(&text))
                .unwrap();
        }
    }
}

#[test]
fn max_bytes_bounds_a_reader() {
    for codec in Codec::defaults() {
        let text = codec.write(&[1, 4]).unwrap();
        let read = |reader: &mut dyn std::io::Read| {
            with_options!(codec.clone(), |_, read| read
                .max_bytes(text.len())
                .from_reader::<_, Value>(reader))
        };
        assert!(read(&mut text.as_bytes()).is_ok());
        assert_eq!(read(&mut std::io::repeat(b' ')).unwrap_err().kind(), ErrorKind::SizeLimit);
    }
}

/// Quadratic work would keep this test from ending. `cargo bench` measures the growth.
#[test]
fn long_lines_and_many_keys() {
    let floats = Vec::from_iter((0..100_000).map(|n| f64::from(n) + 0.5));
    let keys = std::collections::BTreeMap::from_iter((0..100_000).map(|n| (format!("k{n}k"), n)));
    for codec in Codec::defaults() {
        assert_eq!(codec.read::<Vec<f64>>(&codec.write(&floats).unwrap()).unwrap(), floats);
        assert_eq!(keys, codec.read(&codec.write(&keys).unwrap()).unwrap());
    }
}

//! Changing the format of existing serde code, and serde's companion crates.

use std::collections::BTreeMap;

use notations::{ErrorKind, Format};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::codec::Codec;
use crate::support::{Field, round_trips};

/// The same program once for each `use` line.
macro_rules! program_for {
    ($($name:ident: $($module:ident)::+;)+) => {$(
        #[test]
        fn $name() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
            use $($module)::+ as format;

            let value = Field { value: "text" };
            let texts: [String; 2] = [format::to_string(&value)?, format::to_string_pretty(&value)?];
            let vecs: [Vec<u8>; 2] = [format::to_vec(&value)?, format::to_vec_pretty(&value)?];
            let mut written = [Vec::new(), Vec::new()];
            format::to_writer(&mut written[0], &value)?;
            format::to_writer_pretty::<_, Field<&str>>(&mut written[1], &value)?;
            let mut serializers = (format::Serializer::new(Vec::new()), format::Serializer::pretty(Vec::new()));
            value.serialize(&mut serializers.0)?;
            value.serialize(&mut serializers.1)?;
            assert_eq!([serializers.0.into_inner(), serializers.1.into_inner()], vecs);
            assert_eq!(written, vecs);

            for (text, bytes) in texts.iter().zip(&vecs) {
                assert_eq!(format::from_str::<Field<&str>>(text)?, value);
                assert_eq!(format::from_slice::<Field<&str>>(bytes)?, value);
                assert_eq!(format::from_reader::<_, Field<String>>(&bytes[..])?.value, "text");
                let mut deserializer = format::Deserializer::from_slice(bytes);
                assert_eq!(Field::deserialize(&mut deserializer).as_ref().ok(), Some(&value));
                deserializer.end()?;
            }
            let failed: format::Result<u8> = format::from_str(&texts[0]);
            let error: format::Error = failed.unwrap_err();
            assert_eq!(std::io::Error::from(error).kind(), std::io::ErrorKind::InvalidData);
            Ok(())
        }
    )+};
}

program_for! {
    a_program_for_serde_json: serde_json;
    the_same_for_toon: notations::toon;
    the_same_for_rod: notations::rod;
    the_same_for_helml: notations::helml;
    the_same_for_roml: notations::roml;
}

fn sample() -> Value {
    json!({"rows": [{"id": 7, "ratio": 0.5}, {"id": u64::MAX, "ratio": null}], "tags": ["a", "1"], "none": {}})
}

#[test]
fn serde_transcode_goes_between_all_pairs() {
    for from in Codec::defaults() {
        let text = from.write(&sample()).unwrap();
        for to in Codec::defaults() {
            let mut output = Vec::new();
            with_options!(&from, |_, read| with_options!(&to, |write, _| {
                let mut deserializer = read.deserializer(&text);
                serde_transcode::transcode(&mut deserializer, &mut write.serializer(&mut output))
                    .unwrap();
                deserializer.end().unwrap();
            }));
            assert_eq!(to.read::<Value>(&String::from_utf8(output).unwrap()).unwrap(), sample());
        }
    }
}

#[test]
fn serde_transcode_goes_from_and_to_json() {
    let json = sample().to_string();
    for codec in Codec::defaults() {
        let (mut text, mut back) = (Vec::new(), Vec::new());
        with_options!(&codec, |write, read| {
            serde_transcode::transcode(
                &mut serde_json::Deserializer::from_str(&json),
                &mut write.serializer(&mut text),
            )
            .unwrap();
            let mut deserializer = read.deserializer(std::str::from_utf8(&text).unwrap());
            serde_transcode::transcode(
                &mut deserializer,
                &mut serde_json::Serializer::new(&mut back),
            )
            .unwrap();
        });
        assert_eq!(serde_json::from_slice::<Value>(&back).unwrap(), sample());
    }
}

#[derive(Deserialize, Debug)]
struct Rows<T> {
    rows: Vec<Row<T>>,
}

#[derive(Deserialize, Debug)]
struct Row<T> {
    id: T,
}

#[test]
fn serde_ignored_and_serde_path_to_error_see_the_paths() {
    for codec in Codec::defaults() {
        let text = codec.write(&sample()).unwrap();
        let mut ignored = Vec::new();
        let (read, error) = with_options!(&codec, |_, read| (
            serde_ignored::deserialize::<_, _, Rows<u64>>(&mut read.deserializer(&text), |path| {
                ignored.push(path.to_string())
            }),
            serde_path_to_error::deserialize::<_, Rows<u8>>(&mut read.deserializer(&text))
                .unwrap_err(),
        ));
        ignored.sort();
        assert_eq!(read.unwrap().rows[0].id, 7);
        assert_eq!(ignored, ["none", "rows.0.ratio", "rows.1.ratio", "tags"]);
        assert_eq!(
            (error.path().to_string().as_str(), error.inner().path()),
            ("rows[1].id", Some("rows[1].id"))
        );
    }
}

#[test]
fn chrono_and_uuid_round_trip_as_values_and_keys() {
    let time = chrono::DateTime::from_timestamp(1_790_000_000, 250_000_000).unwrap();
    let id = uuid::Uuid::from_u128(0x1234_5678_9012_4456_8890_1234_5678_9012);
    round_trips((time, time.date_naive(), time.time(), id, id.simple()));
    round_trips(std::collections::BTreeMap::from([(
        id,
        std::collections::BTreeMap::from([(time, 1)]),
    )]));
}

#[test]
fn a_deserializer_reports_bad_bytes_and_leftovers() {
    let mut deserializer = notations::rod::Deserializer::from_slice(b"\xFC");
    assert_eq!(u8::deserialize(&mut deserializer).unwrap_err().kind(), ErrorKind::Encoding);
    let mut deserializer = notations::rod::Deserializer::from_str("1 2");
    assert_eq!(u8::deserialize(&mut deserializer).unwrap(), 1);
    assert_eq!(deserializer.end().unwrap_err().kind(), ErrorKind::TrailingContent);
}

#[test]
fn format_has_each_modules_verbs() {
    for (&format, codec) in Format::ALL.iter().zip(Codec::defaults()) {
        let (text, pretty) =
            (format.to_string(&sample()).unwrap(), format.to_string_pretty(&sample()).unwrap());
        assert_eq!(text, codec.write(&sample()).unwrap());
        let mut written = Vec::new();
        format.to_writer(&mut written, &sample()).unwrap();
        format.to_writer_pretty(&mut written, &sample()).unwrap();
        assert_eq!(
            written,
            [format.to_vec(&sample()).unwrap(), format.to_vec_pretty(&sample()).unwrap()].concat()
        );
        assert_eq!(written, format!("{text}{pretty}").as_bytes());
        let read: [Value; 3] = [
            format.from_str(&text),
            format.from_slice(text.as_bytes()),
            format.from_reader(pretty.as_bytes()),
        ]
        .map(Result::unwrap);
        assert_eq!(read, [sample(), sample(), sample()]);

        let name = format!("{format}").to_uppercase();
        assert_eq!(name.parse::<Format>().unwrap(), format);
        assert_eq!(Format::from_path(format!("a.b/c.{name}")), Some(format));
    }
    assert_eq!(Format::from_path("toon"), None);
    assert_eq!("xml".parse::<Format>().unwrap_err().kind(), ErrorKind::UnknownFormat);
}

#[test]
fn from_file_goes_by_extension_decodes_utf16_and_names_the_file() {
    let folder = tempfile::tempdir().unwrap();
    for &format in Format::ALL {
        let path = folder.path().join(format!("sample.{format}"));
        let text = format!("\u{feff}{}", format.to_string(&Field { value: "é😀" }).unwrap());
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            std::fs::write(&path, text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>())
                .unwrap();
            assert_eq!(notations::from_file::<Field<String>>(&path).unwrap().value, "é😀");
        }
    }
    std::fs::write(folder.path().join("cut.toon"), b"\xFF\xFEa\0b").unwrap();
    for (name, kind) in [
        ("sample.rod", ErrorKind::Data),
        ("cut.toon", ErrorKind::Encoding),
        ("absent.rod", ErrorKind::Io),
        ("a.xml", ErrorKind::UnknownFormat),
    ] {
        let path = folder.path().join(name);
        let error = notations::from_file::<u8>(&path).unwrap_err();
        assert_eq!(error.kind(), kind);
        assert!(error.to_string().starts_with(&format!("{}: ", path.display())), "{error}");
    }
}

#[test]
fn a_visitor_of_128_bits_needs_no_other_method() {
    #[derive(PartialEq, Eq, PartialOrd, Ord, Debug)]
    struct Wide(i128);
    impl serde::de::Visitor<'_> for Wide {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("128 bits")
        }

        fn visit_i128<E>(self, value: i128) -> Result<Self, E> {
            Ok(Self(value))
        }
    }
    impl<'de> Deserialize<'de> for Wide {
        fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
            source.deserialize_i128(Self(0))
        }
    }
    for codec in Codec::defaults() {
        let read: BTreeMap<Wide, Wide> =
            codec.read(&codec.write(&BTreeMap::from([(4, -6)])).unwrap()).unwrap();
        assert_eq!(read, BTreeMap::from([(Wide(4), Wide(-6))]));
        assert_eq!(
            codec.read::<[u128; 1]>(&codec.write(&[-1]).unwrap()).unwrap_err().kind(),
            ErrorKind::OutOfRange
        );
    }
}

#[test]
fn a_second_root_value_is_an_error() {
    for codec in Codec::defaults() {
        let text = with_options!(codec.clone(), |write, _| {
            let mut serializer = write.serializer(Vec::new());
            [1].serialize(&mut serializer).unwrap();
            assert_eq!([2].serialize(&mut serializer).unwrap_err().kind(), ErrorKind::Unsupported);
            serializer.into_inner()
        });
        assert_eq!(text, codec.write(&[1]).unwrap().as_bytes());
    }
}

#[test]
fn an_error_is_the_same_through_erased_serde() {
    #[derive(Debug)]
    struct Erased<T>(T);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Erased<T> {
        fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
            let mut source = <dyn erased_serde::Deserializer>::erase(source);
            erased_serde::deserialize(&mut source).map(Self).map_err(serde::de::Error::custom)
        }
    }
    type Ports = BTreeMap<String, Vec<BTreeMap<String, u16>>>;
    let value = serde_json::json!({"outer": {"a": [{"port": 1}, {"port": "8_0"}]}});
    let unwritable = BTreeMap::from([("a", [BTreeMap::from([((1, 2), 3)])])]);
    for codec in Codec::defaults() {
        let text = codec.write(&value).unwrap();
        let plain = codec.read::<BTreeMap<String, Ports>>(&text).unwrap_err();
        let erased = codec.read::<BTreeMap<String, Erased<Ports>>>(&text).unwrap_err();
        assert_eq!((format!("{erased:?}"), erased.span()), (format!("{plain:?}"), plain.span()));

        let erased = codec.write(&[&unwritable as &dyn erased_serde::Serialize]).unwrap_err();
        assert_eq!(
            format!("{erased:?}"),
            format!("{:?}", codec.write(&[&unwritable]).unwrap_err())
        );
    }
}

#[test]
fn reading_into_a_raw_value_is_unsupported() {
    for codec in Codec::defaults() {
        let error = codec
            .read::<Vec<Box<serde_json::value::RawValue>>>(&codec.write(&[1]).unwrap())
            .unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains("RawValue"),
            "{error}"
        );
    }
}

//! Files as people save them, and readers and writers that fail.

use std::io;

use notations::toon::{ReadOptions, Spec, WriteOptions};
use notations::{Error, ErrorKind, Format};
use serde_json::{Value, json};

use crate::codec::Codec;

fn sample() -> Value {
    json!({
        "name": "Zürich",
        "notes": "two\nlines",
        "rows": [{"id": 4, "tag": "a"}, {"id": 7, "tag": "b, \"c\""}],
        "nested": {"list": [1.5, [true], {}], "none": null},
        "last": "end",
    })
}

fn read_bytes(codec: &Codec, bytes: &[u8]) -> Result<Value, Error> {
    with_options!(codec, |_, options| options.from_slice(bytes))
}

#[test]
fn marks_and_line_ends_change_neither_value_nor_line_numbers() {
    #[derive(serde::Deserialize, Debug)]
    struct Mistyped {
        #[serde(rename = "last")]
        _last: u8,
    }
    for codec in Codec::all() {
        let clean = codec.write(&sample()).unwrap();
        let message = |text: &str| codec.read::<Mistyped>(text).unwrap_err().to_string();
        for saved in [
            format!("\u{feff}{clean}"),
            format!("{clean}\n"),
            format!("{clean}\n\n  \n"),
            format!("\u{feff}{clean}\n").replace('\n', "\r\n"),
        ] {
            assert_eq!(read_bytes(&codec, saved.as_bytes()).unwrap(), sample(), "{saved:?}");
            assert_eq!(message(&saved), message(&clean));
        }
    }
}

#[test]
fn tabs_for_indentation_change_nothing_or_are_named() {
    for &format in Format::ALL {
        let spaced = format.to_string_pretty(&sample()).unwrap();
        let tabbed = spaced.replace("\n    ", "\n\t\t").replace("\n  ", "\n\t");
        assert!(tabbed.contains("\n\t"), "{tabbed}");
        match (format, format.from_str::<Value>(&tabbed)) {
            (Format::Toon, read) => {
                assert_eq!(read.unwrap_err().kind(), ErrorKind::TabInIndentation)
            }
            (_, read) => assert_eq!(read.unwrap(), sample()),
        }
    }
}

#[test]
fn raw_nuls_do_not_pass_for_utf16() {
    let spec = Spec::V3_0;
    let codec = Codec::Toon(WriteOptions::new().spec(spec), ReadOptions::new().spec(spec));
    for value in [json!({"\0a\0": "bc\0"}), json!({"\0a\0": ["bc\0"]}), json!({"\0a\0": ["b\0"]})] {
        crate::invariants::survives(&codec, &value);
    }
    assert!(notations::rod::from_slice::<u8>(b"<\0a\0> 1").is_ok());
}

#[test]
fn utf16_is_named_whatever_its_first_and_last_lines_are() {
    for text in ["\na: 1", "#\na: 1", "\"a\": 1", "a: \u{414}"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
            let streamed = crate::events::build(notations::toon::stream::events(&bytes[..]));
            for outcome in [streamed, read_bytes(&Codec::toon(), &bytes)] {
                assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Encoding, "{text}");
            }
        }
    }
}

#[test]
fn other_encodings_are_named() {
    for codec in Codec::all() {
        let text = codec.write(&sample()).unwrap();
        for mark in ["", "\u{feff}"] {
            for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> =
                    format!("{mark}{text}").encode_utf16().flat_map(to_bytes).collect();
                let error = read_bytes(&codec, &bytes).unwrap_err();
                assert_eq!((error.kind(), error.line()), (ErrorKind::Encoding, Some(1)));
                assert!(error.message().contains("UTF-16"), "{error}");
            }
        }
        let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
        let error = read_bytes(&codec, &latin1).unwrap_err();
        assert_eq!(error.line(), text.lines().position(|line| line.contains('ü')).map(|at| at + 1));
        assert!(error.to_string().contains("legacy code page"), "{error}");
    }
}

#[test]
fn every_truncation_gives_a_value_or_a_positioned_error() {
    for codec in Codec::all() {
        let text = codec.write(&sample()).unwrap();
        for length in 0..text.len() {
            if let Err(error) = read_bytes(&codec, &text.as_bytes()[..length]) {
                assert!(error.line().is_some() && error.column().is_some(), "{error}");
            }
        }
    }
}

pub struct Broken;

impl io::Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::ConnectionReset.into())
    }
}

impl io::Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::ConnectionReset.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn io_failures_pass_through() {
    use serde::Serialize;

    for codec in Codec::defaults() {
        let errors = with_options!(&codec, |write, read| [
            write.to_writer(Broken, &sample()).unwrap_err(),
            sample().serialize(&mut write.serializer(Broken)).unwrap_err(),
            read.from_reader::<_, Value>(Broken).unwrap_err(),
        ]);
        for error in errors {
            assert_eq!(error.kind(), ErrorKind::Io);
            assert_eq!(io::Error::from(error).kind(), io::ErrorKind::ConnectionReset);
        }
    }
}

use std::io::{self, BufReader, Read};

use notations::toon::stream;
use notations::toon::{self, ReadOptions};
use notations::{Error, ErrorKind};
use serde::Deserialize;

use super::{all_vectors, check_texts, fixtures};
use crate::events::{build, describe};
use crate::input::Broken;

fn events_agree_with_from_str(options: &ReadOptions, text: &str) -> Result<(), String> {
    let options = options.clone().strict(true).expand_paths(false);
    let expected = describe(options.from_str(text));
    for capacity in [1, 8192] {
        let found =
            describe(build(options.events(BufReader::with_capacity(capacity, text.as_bytes()))));
        if found != expected {
            return Err(format!("{text:?} gave {found}, not {expected}"));
        }
    }
    Ok(())
}

#[test]
fn events_agree_on_every_vector() {
    check_texts(all_vectors(), events_agree_with_from_str);
}

#[test]
#[ignore = "needs TOON_FIXTURES"]
fn events_agree_on_every_fixture() {
    check_texts(fixtures::load(), events_agree_with_from_str);
}

#[test]
fn encodings_are_judged_as_in_a_slice() {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        "a: 1\nb: 2".encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
    };
    for bytes in [
        b"\xEF\xBB\xBFa: \"x".to_vec(),
        b"a: 1\nb: \xFCx".to_vec(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(describe(build(stream::events(&bytes[..]))), describe(toon::from_slice(&bytes)));
    }
}

#[test]
fn a_stream_ends_after_its_first_error() {
    let kinds = |reader: &mut dyn Read, options: ReadOptions| {
        let from_first_error = options.events(BufReader::new(reader)).skip_while(Result::is_ok);
        from_first_error
            .map(|event| event.expect_err("an event after an error").kind())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        kinds(&mut &b"a: 1\nb: \"\\q\"\nc: 3\nd: \""[..], ReadOptions::new()),
        [ErrorKind::InvalidEscape]
    );
    assert_eq!(kinds(&mut b"a: 1\n".chain(Broken), ReadOptions::new()), [ErrorKind::Io]);
    assert_eq!(
        kinds(&mut io::repeat(b'x'), ReadOptions::new().max_bytes(1000)),
        [ErrorKind::SizeLimit]
    );
    let short_lines = || ReadOptions::new().max_bytes(4);
    assert_eq!(kinds(&mut "\u{feff}a: 1\r\nb: 2".as_bytes(), short_lines()), []);
    assert_eq!(kinds(&mut "\u{feff}a: 1b: 2".as_bytes(), short_lines()), [ErrorKind::SizeLimit]);
    assert_eq!(
        kinds(&mut &b"a: 1"[..], ReadOptions::new().expand_paths(true)),
        [ErrorKind::InvalidOption]
    );
}

#[derive(Deserialize, PartialEq, Debug)]
#[serde(deny_unknown_fields)]
struct Point {
    x: u8,
}

fn points(text: &str, path: &[&str]) -> Vec<Result<u8, String>> {
    let describe =
        |point: Result<Point, Error>| point.map(|point| point.x).map_err(|error| error.to_string());
    stream::elements(text.as_bytes(), path).map(describe).collect()
}

#[test]
fn elements_come_from_any_form_under_any_path() {
    assert_eq!(points("[2]{x}:\n  1\n  2", &[]), [Ok(1), Ok(2)]);
    assert_eq!(
        points("v[1]{x}:\n  9\na:\n  v[2]:\n    - x: 1\n    - [1]: 2\nz: 1", &["a", "v"]),
        [Ok(1), Ok(2)]
    );
    assert_eq!(points("v: []", &["v"]), []);
    let inline = stream::elements::<u8, _>(&b"a:\n  v[2]: 1,2"[..], &["a", "v"]);
    assert_eq!(inline.map(Result::unwrap).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn errors_in_elements_have_the_position_that_from_str_gives() {
    for text in [
        "[2]{x}:\n  1\n  é",
        "[3]{x}:\n  1",
        "[1]{x,é,y}:\n  1,2,3",
        "[2]:\n  - x: 1\n  -\n",
        "[1]{x}:\n  1\nmore",
    ] {
        let expected = toon::from_str::<Vec<Point>>(text).unwrap_err().to_string();
        assert_eq!(points(text, &[]).pop(), Some(Err(expected)));
    }
}

#[test]
fn a_wrong_path_and_a_fault_after_the_array_are_errors() {
    let error = |message: &str| Err(message.to_owned());
    assert_eq!(
        points("a:\n  b: 1\nc: 2", &["a", "v"]),
        [error("missing key \"v\" at `a` (line 1, column 1)")]
    );
    assert_eq!(
        points("a: 1", &["a"]),
        [error("invalid type: expected an array at `a` (line 1, column 4)")]
    );
    assert_eq!(
        points("v[1]{x}:\n  1\nv: 2", &["v"]),
        [Ok(1), error("duplicate key \"v\" (line 3, column 1)")]
    );
}

#[test]
fn a_lenient_stream_refuses_an_array_that_is_replaced_later() {
    let read = ReadOptions::new().strict(false).elements::<u8, _>(&b"a[1]: 1\na[1]: 2"[..], &["a"]);
    assert_eq!(
        read.map(|item| item.map_err(|error| error.kind())).collect::<Vec<_>>(),
        [Ok(1), Err(ErrorKind::DuplicateKey)]
    );
}

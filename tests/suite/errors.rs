//! What every error offers: cause, path and position.

use std::error::Error as _;
use std::fmt::Debug;
use std::io;

use notations::{Error, ErrorKind};
use serde::Deserialize;
use serde_json::json;

use crate::codec::Codec;
use crate::support::Report;

/// Checks the kind and the whole message of the error for each text.
#[track_caller]
pub fn check_messages<'a, T: Debug>(
    cases: &[(&'a str, ErrorKind, &str)],
    read: impl Fn(&'a str) -> Result<T, Error>,
) {
    let mut report = Report::default();
    for &(text, kind, message) in cases {
        let outcome = match read(text) {
            Err(error) if error.kind() == kind && error.to_string() == message => Ok(()),
            other => Err(format!("{other:?}")),
        };
        report.add(format!("{text:?}"), outcome);
    }
    report.finish();
}

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Config {
    #[serde(rename = "servers")]
    _servers: Vec<Server>,
}

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Server {
    #[serde(rename = "host")]
    _host: String,
    #[serde(rename = "port")]
    _port: u16,
}

/// The text of a config with this second server, and the error from reading it.
fn failure(codec: &Codec, server: serde_json::Value) -> (String, Error) {
    let text = codec.write(&json!({"servers": [{"host": "é", "port": 80}, server]})).unwrap();
    let error = codec.read::<Config>(&text).unwrap_err();
    (text, error)
}

#[test]
fn a_type_error_has_the_values_path_and_position() {
    for codec in Codec::all() {
        let (text, error) = failure(&codec, json!({"host": "ü", "port": "oops"}));
        let span = error.span().unwrap();
        assert_eq!(text[span.clone()].trim_matches('"'), "oops", "{text}");
        let line = text[..span.start].matches('\n').count() + 1;
        let column = text[..span.start].rsplit('\n').next().unwrap().chars().count() + 1;
        let expected = format!(
            "invalid type: string \"oops\", expected u16 at `servers[1].port` (line {line}, column {column})"
        );
        assert!(error.to_string().starts_with(&expected), "{error}");
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)));
    }
}

#[test]
fn a_missing_field_blames_its_item() {
    for codec in Codec::all() {
        let (text, error) = failure(&codec, json!({"host": "second"}));
        assert_eq!((error.message(), error.path()), ("missing field `port`", Some("servers[1]")));
        let item = text.find("80").unwrap()..text.find("second").unwrap();
        assert!(item.contains(&error.span().unwrap().start), "{error}\n{text}");
    }
}

#[test]
fn an_unknown_field_blames_its_key() {
    for codec in Codec::all() {
        let (text, error) = failure(&codec, json!({"host": "h", "prot": 1}));
        assert_eq!(error.message(), "unknown field `prot`, expected `host` or `port`");
        assert_eq!(text[error.span().unwrap()].trim_matches('"'), "prot", "{text}");
    }
}

#[test]
fn messages_quote_only_a_short_escaped_piece() {
    let hostile = format!("\u{1b}[2J\n{}", "x".repeat(10_000));
    for codec in Codec::all() {
        let text = codec.write(&json!({&hostile: &hostile})).unwrap();
        let as_key = codec.read::<Config>(&text).unwrap_err();
        let as_value = codec.read::<std::collections::BTreeMap<String, u8>>(&text).unwrap_err();
        for message in [as_key.to_string(), as_value.to_string()] {
            assert!(message.len() < 300 && !message.contains(char::is_control), "{message:?}");
        }
    }
}

#[test]
fn the_error_is_small_and_converts_to_io() {
    fn is_thread_safe<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    assert_eq!(size_of::<Error>(), size_of::<usize>());
    let (_, error) = failure(&Codec::toon(), json!(1));
    assert_eq!(io::Error::from(is_thread_safe(error)).kind(), io::ErrorKind::InvalidData);

    let error = Error::from(io::Error::from(io::ErrorKind::BrokenPipe));
    assert!(error.source().is_some_and(|source| source.is::<io::Error>()));
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::BrokenPipe);
}

#[test]
fn code_for_serde_jsons_errors_compiles_after_the_switch() {
    macro_rules! categories {
        ($format:ident: $($text:literal)+) => {{
            let broken = $format::from_reader::<_, ()>(crate::input::Broken).unwrap_err();
            assert_eq!(broken.io_error_kind(), Some(io::ErrorKind::ConnectionReset));
            let read = $format::from_str::<std::collections::BTreeMap<String, String>>;
            [broken, $(read($text).unwrap_err()),+].map(|error: $format::Error| {
                assert_eq!(error.io_error_kind().is_some(), error.is_io());
                [error.is_io(), error.is_syntax(), error.is_data(), error.is_eof()]
            })
        }};
    }
    use notations::{helml, rod, roml, toon};
    let expected = categories!(serde_json: "{\"a\": \"x\n}" "{\"a\": [1]}" "{\"a\": \"x");
    assert_eq!(categories!(toon: "a: \"x\nb: y" "a[1]: 1" "a: \"x"), expected);
    assert_eq!(categories!(rod: "{a: 'x'}" "{a: [1]}" "{a: \"x\n}"), expected);
    assert_eq!(categories!(helml: "a:\"x\nb: y" "a\n:--:  1" "a:`\nx\n"), expected);
    assert_eq!(categories!(roml: "~ROML~\n}" "~ROML~\na:1:4" "~ROML~\na=\"x"), expected);

    let kinds =
        [toon::ErrorKind::Io, rod::ErrorKind::Io, helml::ErrorKind::Io, roml::ErrorKind::Io];
    assert_eq!(kinds, [Error::from(io::Error::other("gone")).kind(); 4]);
}

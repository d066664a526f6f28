use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use notations::Scalar;
use notations::helml::{self, ReadOptions};
use serde::Deserialize;
use serde_bytes::ByteBuf;
use serde_json::{Value, json};

/// Compares as JSON text, so that key order counts.
#[track_caller]
fn reads(layers: &[&str], text: &str, value: Value) {
    let read: Value = ReadOptions::new().layers(layers.iter().copied()).from_str(text).unwrap();
    assert_eq!(read.to_string(), value.to_string());
}

#[derive(Deserialize, PartialEq, Debug)]
struct Server {
    port: u16,
    debug: bool,
    ratio: Option<f32>,
}

#[test]
fn hand_written_values_fill_numbers_and_bools() {
    let text = "port: 8080\ndebug: true\nratio: -1e-3";
    assert_eq!(
        helml::from_str::<Server>(text).unwrap(),
        Server { port: 8080, debug: true, ratio: Some(-1e-3) }
    );
    reads(&[], text, json!({"port": "8080", "debug": "true", "ratio": "-1e-3"}));
}

#[test]
fn layers_and_repeats_reach_a_derived_struct_once() {
    let text = "port: wrong\ndebug:  F\nport:  80\n-+:dev\ndebug:  T\nport:  8080\n-+\nratio:  N";
    assert_eq!(
        helml::from_str::<Server>(text).unwrap(),
        Server { port: 80, debug: false, ratio: None }
    );
    let dev: Server = ReadOptions::new().layers(["dev"]).from_str(text).unwrap();
    assert_eq!(dev, Server { port: 8080, debug: true, ratio: None });
}

#[test]
fn a_layer_lasts_until_the_level_changes() {
    let text = "-+:x\na: 1\nm:\n:b: 2\n:-+:x\n:c: 3\nd: 4";
    reads(&[], text, json!({"m": {"b": "2"}, "d": "4"}));
    reads(&["x"], text, json!({"a": "1", "m": {"b": "2", "c": "3"}, "d": "4"}));
}

#[test]
fn the_default_layer_lasts_until_it_is_reset() {
    let text = "-++:x\nl\n:--:`\nk: v\n`\na: 1\n-++\nb: 2";
    reads(&[], text, json!({"l": [], "b": "2"}));
    reads(&["x"], text, json!({"l": ["k: v"], "a": "1", "b": "2"}));
}

#[test]
fn a_repeated_key_keeps_its_place() {
    reads(&[], "m:\n:a: 1\nz: 2\nm:\n:b: 3\n-bQ:\n:c: 4", json!({"m": {"c": "4"}, "z": "2"}));
    reads(&[], "l\n:--: a\n:--: b\n:0: c\n:--: d", json!({"l": ["c", "b", "d"]}));
    reads(&[], "m\n:1: a\n:--: b", json!({"m": {"1": "b"}}));
}

#[test]
fn numbered_entries_fill_a_vec_or_a_map() {
    for text in ["v:\n:0: a\n:--: b", "v\n:--: a\n:--: b"] {
        assert_eq!(helml::from_str::<BTreeMap<&str, Vec<&str>>>(text).unwrap()["v"], ["a", "b"]);
        assert_eq!(
            helml::from_str::<BTreeMap<&str, BTreeMap<u8, &str>>>(text).unwrap()["v"][&1],
            "b"
        );
    }
    reads(&[], "v\n:1: a\n:0: b", json!({"v": {"1": "a", "0": "b"}}));
    reads(&[], "0: a", json!({"0": "a"}));
    assert_eq!(helml::from_str::<Vec<u8>>("").unwrap(), [0; 0]);
}

#[test]
fn levels_shift_and_count_from_the_shallowest_line() {
    reads(
        &[],
        "a:>>\nb: 1\nc:\n>>\nd: 2\n<<\n<<\n<<\ne: 3",
        json!({"a": {"b": "1", "c": {"d": "2"}}, "e": "3"}),
    );
    reads(&[], "::a:\n:::b: 1\n::c: 2", json!({"a": {"b": "1"}, "c": "2"}));
}

#[test]
fn base64_and_hex_that_are_not_utf8_are_bytes() {
    let read: Vec<ByteBuf> = helml::from_str("--:-_wA\n--:-/wA=\n--:%ff 00\n--:%FF00").unwrap();
    assert_eq!(read, vec![ByteBuf::from([0xFF, 0]); 4]);
    assert!(helml::from_str::<Vec<String>>("--:%ff").is_err());
}

#[test]
fn a_line_end_is_no_part_of_a_postfix() {
    reads(&[], "a: 1~#\r\n~b: 2", json!({"a": "1", "b": "2"}));
}

#[test]
fn non_finite_floats() {
    let [nan, infinite, negative]: [f64; 3] =
        helml::from_str("--:  NAN~--:  INF~--:  NIF").unwrap();
    assert!(nan.is_nan());
    assert_eq!([infinite, negative], [f64::INFINITY, f64::NEG_INFINITY]);
}

#[test]
fn the_handler_sees_only_unknown_two_space_tokens() {
    let options = ReadOptions::new().value_handler(|token| match token {
        "yes" => Some(Scalar::Bool(true)),
        "nothing" => Some(Scalar::Null),
        "1k" => Some(Scalar::Int(1000)),
        "half" => Some(Scalar::Float(0.5)),
        "T" | "5" | "$USER" => Some(Scalar::String("handled".into())),
        _ => None,
    });
    let text = "--:  yes~--: yes~--:  T~--:  5~--:  half~--:  $USER~--:  other";
    assert_eq!(
        options.from_str::<Value>(text).unwrap(),
        json!([true, "yes", true, 5, 0.5, "handled", "other"])
    );
    let server: Server = options.from_str("port:  1k~debug:  yes~ratio:  nothing").unwrap();
    assert_eq!(server, Server { port: 1000, debug: true, ratio: None });

    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    let log = Arc::clone(&seen);
    let recording = ReadOptions::new().value_handler(move |token| {
        log.lock().unwrap().insert(token.to_owned());
        None
    });
    let text =
        "--: one~--:none~--:'quoted'~--:  T~--:  F~--:  N~--:  U~--:  5~--:  -.5~--:  INF~--:  two";
    // An option asks whether its value is null, which is a second way to the handler.
    recording.from_str::<Vec<Option<Value>>>(text).unwrap();
    assert_eq!(*seen.lock().unwrap(), BTreeSet::from(["two".to_owned()]));
}

#[test]
fn floats_as_other_languages_print_them_are_numbers() {
    let read: Value =
        helml::from_str("--:  1e-07\n--:  2E+16\n--:  -.0\n--:  .5\n--:  5.\n--:  1e5\n--:  -.")
            .unwrap();
    assert_eq!(read.to_string(), json!([1e-7, 2e16, -0.0, 0.5, 5.0, "1e5", "-."]).to_string());
}

use std::collections::BTreeMap;

use notations::ErrorKind;
use notations::helml::{self, Layout, WriteOptions};
use serde_json::json;

#[test]
fn a_string_takes_the_most_readable_safe_form() {
    for (text, lines, indented) in [
        ("é: \"x\"\t\\", "k: é: \"x\"\t\\", None),
        ("", "k:''", None),
        ("\u{a0}x\\n", "k:'\u{a0}x\\n'", None),
        ("a\n \"b\"\\", "k:\"a\\n \"b\"\\\\\"", Some("k:`\na\n \"b\"\\\n`")),
        ("a\n ` ", "k:\"a\\n ` \"", None),
        ("a\r\n\0", "k:\"a\\r\\n\\0\"", None),
        ("~", "k:-fg", None),
        ("\u{1b}", "k:-Gw", None),
    ] {
        let value = BTreeMap::from([("k", text)]);
        assert_eq!(helml::to_string(&value).unwrap(), lines);
        assert_eq!(helml::to_string_pretty(&value).unwrap(), indented.unwrap_or(lines));
    }
}

#[test]
fn a_key_that_would_be_syntax_is_base64() {
    let value = json!({"#": {"#": 1}, "--": 1, "a:": 1, ">>": [], " ": 1, "": 1});
    assert_eq!(
        WriteOptions::new().layout(Layout::OneLine).to_string(&value).unwrap(),
        "-Iw:~:#:  1~-LS0:  1~-YTo:  1~-Pj4~-IA:  1~-:  1"
    );
}

#[test]
fn floats_have_a_point_and_no_exponent() {
    let text = helml::to_string(&[1.0, -0.0, 1e-7, f64::NAN, f64::NEG_INFINITY]).unwrap();
    assert_eq!(text, "--:  1.0\n--:  -0.0\n--:  0.0000001\n--:  NAN\n--:  NIF");
    for value in [1e16, -1e21, f64::MAX, 5e-324] {
        let text = helml::to_string(&[value]).unwrap();
        assert!(text.contains('.') && !text.contains(['e', 'E']), "{text}");
        assert_eq!(text["--:  ".len()..].parse(), Ok(value));
    }
}

#[test]
fn the_root_is_a_map_or_a_list() {
    assert_eq!(helml::to_string(&json!({})).unwrap(), "");
    assert_eq!(helml::to_string(&json!([])).unwrap(), "---");
    let error = helml::to_string(&5).unwrap_err();
    assert_eq!(
        (error.kind(), error.hint()),
        (ErrorKind::Unsupported, Some("wrap the value in a struct"))
    );
}

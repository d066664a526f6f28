//! Text that people type: each slip is an error or a warning that names its cause.

use std::collections::BTreeMap;

use notations::Format::{self, Helml, Rod, Roml, Toon};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::support::{Report, cases, names_one_of, without_nulls};

#[derive(Serialize, Deserialize, Debug)]
struct Settings {
    name: Option<String>,
    path: Option<String>,
    port: Option<u16>,
    tls: Option<bool>,
    ratio: Option<f64>,
    tags: Option<Vec<String>>,
    env: Option<BTreeMap<String, String>>,
    servers: Option<Vec<Settings>>,
}

fn is_refused(format: Format, text: &str, names: &[impl AsRef<str>]) -> Result<(), String> {
    match format.from_str::<Settings>(text) {
        Err(error) if names_one_of(&error, names) => Ok(()),
        other => Err(format!("{other:?}")),
    }
}

fn warns(format: Format, text: &str, names: &[impl AsRef<str>]) -> Result<(), String> {
    let found = format.validate(text);
    let is_named = found.warnings.iter().any(|warning| names_one_of(warning.message(), names));
    is_named.then_some(()).ok_or_else(|| format!("{found:?}"))
}

#[track_caller]
fn check(
    check: fn(Format, &str, &[&'static str]) -> Result<(), String>,
    cases: &[(Format, &str, &'static str)],
) {
    let mut report = Report::default();
    cases.iter().for_each(|&(format, text, name)| {
        report.add(format!("{text:?}"), check(format, text, &[name]))
    });
    report.finish();
}

#[test]
fn every_case_holds() {
    #[derive(Deserialize)]
    struct Case {
        format: String,
        check: String,
        text: String,
        value: Option<Value>,
        names: Vec<String>,
    }
    let mut report = Report::default();
    for (place, Case { format, check, text, value, names }) in cases("slips.jsonl") {
        let format: Format = format.parse().unwrap();
        let outcome = match (check.as_str(), format.from_str::<Settings>(&text)) {
            ("warns", _) => warns(format, &text, &names),
            ("reads", Ok(read)) if Some(without_nulls(&read)) == value => Ok(()),
            _ => is_refused(format, &text, &names),
        };
        report.add(place, outcome);
    }
    report.finish();
}

#[test]
fn a_field_with_stray_characters_is_not_ignored() {
    check(
        is_refused,
        &[
            (Toon, "env:\n\u{a0}\u{a0}name: x", "U+00A0"),
            (Toon, "port\u{2060}: 80", "U+2060"),
            (Toon, "\u{200b}env:\n  A: x\nport: 80", "(line 1, column 1)"),
            (Toon, "servers[1]{name,\u{200b}port}:\n  a,80", "U+200B"),
            (Toon, "path = http://x", "`=`"),
            (Toon, "{\"other\":1,\"port\":80}", "JSON"),
            (Toon, "{\"name\": \"x\", \"port\": 80}", "JSON"),
            (Toon, "'port': 80", "quotes"),
            (Helml, "port=80", "`=`"),
            (Helml, "path = http://x", "`=`"),
            (Helml, "{\"name\":\"x\",\"port\":80}", "JSON"),
            (Helml, "{\n  \"port\": 80\n}", "JSON"),
            (Helml, "# The port\n\u{200b}port: 80", "U+200B"),
            (Helml, "env:\n:HOME: /~me\n:A: b", "`~`"),
            (Helml, "port:  80\n# see ~notes", "`~`"),
            (Roml, "~ROML~\n& port&80", "space"),
            (Roml, "~ROML~\ntags [\n]", "space"),
            (Roml, "~ROML~\nname=x\n\u{200b}port=80", "U+200B"),
        ],
    );
}

#[test]
fn any_other_unknown_field_is_ignored() {
    for (format, text) in [
        (Toon, "\"port \": 80\nold port: 1\nPort: 2\nservers[1]{\"port=\"}:\n  1"),
        (Helml, "port = 80: x\nports = 1\nold\n\"port\":  80"),
        (Helml, "name: a~backup\n"),
        (Roml, "~ROML~\n\"port \"=80\nold port=1"),
        (Rod, "(\"port \": 80)"),
    ] {
        assert_eq!(format.from_str::<Settings>(text).unwrap().port, None, "{text}");
    }
}

#[test]
fn errors_say_what_to_write() {
    check(
        is_refused,
        &[
            (Toon, "port: 8_080", "underscore"),
            (Toon, "port: 80 # web", "comment"),
            (Toon, "ratio: 0,5", "decimal point"),
            (Toon, "port: \u{200b}80", "U+200B"),
            (Toon, "name: x\nport = 80", "`=`"),
            (Helml, "tls: yes", "`true`"),
            (Helml, "port:  0x50", "decimal"),
            (Roml, "~ROML~\ntls=True", "`true`"),
            (Roml, "~ROML~\nport= 80", "space"),
            (Roml, "{\"port\": 80}", "JSON"),
            (Roml, "\u{200b}~ROML~", "U+200B"),
            (Rod, "{tls: Off}", "`true`"),
            (Rod, "{path: /etc/x}", "quote"),
            (Rod, "{path: \"dir\\users\"}", "`\\\\`"),
            (Rod, "{\u{200b}port: 80}", "U+200B"),
            (Rod, "{port: 80s}", "unit"),
            (Rod, "# Settings\nport = 80", "braces"),
            (Rod, "{\n\tport: 80, #<-- keep\n}", "`# <`"),
            (Rod, "{\n\tname: \"a,\n\tport: 1,\n\ttags: [\"/b\"],\n}", "line 2"),
        ],
    );
}

#[test]
fn warnings_say_what_to_write() {
    check(
        warns,
        &[
            (Toon, "tags: [a, b]", "`key[2]: a,b`"),
            (Toon, "tags:\n  - a: 1", "header"),
            (Toon, "a: 1\rb: 2", "carriage return"),
            (Toon, "t[1]{\u{feff}a}:\n  1", "U+FEFF"),
            (Helml, "a: 1\n:b: 2", "more colons"),
            (Helml, "port: 80\nport: 90", "replaces"),
            (Helml, "tls:  true", "`T`"),
            (Helml, "path:\"C:\\temp\"", "backslash"),
            (Helml, "# Web\nport: 80 # the usual", "comment"),
            (Helml, "# Web\nname: \"x\"", "quotes"),
            (Helml, "# Web\nport 80", "no colon"),
            (Helml, "name: \nport: 1", "empty string"),
            (Helml, "a: x~#ab~\nb: y", "postfix"),
            (Helml, "~name.=Kim~", "postfix"),
            (Helml, "port:\u{a0}80", "U+00A0"),
            (Roml, "~ROML~\nname=x \npath=y", "space"),
            (Roml, "~ROML~\nname=null", "__NULL__"),
            (Roml, "~ROML~\n// see http://x", "comment"),
            (Roml, "~ROML~\n# Web\nurl:http://x", "array"),
            (Roml, "~ROML~\ntls:yes", "`true`"),
            (Roml, "~ROML~\nport:80 # web", "comment"),
            (Roml, "~ROML~\na=1\rb=2", "carriage return"),
            (Rod, "[\n\t1, #<= least\n\t2, # => most\n]", "block comment"),
            (Rod, "[<m 1, <m> 2]", "annotation"),
            (Rod, "{\n\tpath: \"C:\\new\",\n}", "backslash"),
            (Rod, "{mode: 0644}", "octal"),
            (Rod, "{mode: -0644}", "octal"),
            (Rod, "{path: \"C:\\new\",\n\ta: 1}", "backslash"),
            (Rod, "{a:<u16 80,ratio:<f64> 0.5}", "swallows"),
            (Rod, "[1,000]", "comma"),
        ],
    );
}

#[test]
fn sound_hand_written_text_gets_no_warning() {
    for (format, text) in [
        (Rod, "{\n\t#< Not now:\n\ttls: true,\n\t>\n\tport: <port, see: docs> 80, # <- keep\n}\n"),
        (Helml, "# Web\r\nname:   Kim\r\n\r\nenv:\r\n\t:A: b\r\n-+:de\r\nname: Kai\r\n"),
        (Helml, "a:>>\n  b: 1\n<<\nc: 2\n~#: ~\n"),
        (Roml, "~ROML~\n# Web\nname=Kim\nport:80\ntls=yes\ntags:a:b\nenv{\n    A=\"b \"\n}\n"),
    ] {
        let found = format.validate(text);
        assert!(found.errors.is_empty() && found.warnings.is_empty(), "{text:?}: {found:?}");
    }
}

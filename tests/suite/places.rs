//! Pointing at a value, at a line and at a typo.

use std::collections::BTreeMap;

use notations::{Spanned, rod, toon};
use serde::Deserialize;
use serde_json::json;

use crate::codec::Codec;

type Map<T> = Spanned<BTreeMap<Spanned<String>, Spanned<T>>>;

#[derive(Deserialize)]
struct Site {
    ports: Spanned<Vec<Spanned<u16>>>,
    owner: Map<String>,
    rows: Vec<Map<Option<u8>>>,
}

#[test]
fn spanned_values_and_keys_know_their_place() {
    let value = json!({"owner": {"first": "Kim", "x y": "Lee"}, "ports": [80, 444], "rows": [{"n": 12}, {"n": 14}], "z": 9});
    for codec in Codec::all() {
        let text = codec.write(&value).unwrap();
        let site: Site = codec.read(&text).unwrap();
        let at = |span: std::ops::Range<usize>| text[span].trim_matches('"');
        assert_eq!(
            site.ports.get_ref().iter().map(|port| at(port.span())).collect::<Vec<_>>(),
            ["80", "444"],
            "{text}"
        );
        for (key, name) in site.owner.get_ref() {
            assert_eq!(
                [at(key.span()), at(name.span())],
                [key.get_ref(), name.get_ref()],
                "{text}"
            );
        }
        let (key, cell) = site.rows[0].get_ref().first_key_value().unwrap();
        assert_eq!([at(key.span()), at(cell.span())], ["n", "12"], "{text}");
        for (span, inside, outside) in [
            (site.owner.span(), ["Kim", "Lee"], "80"),
            (site.ports.span(), ["80", "444"], "rows"),
            (site.rows[0].span(), ["12", "12"], "14"),
        ] {
            let part = at(span);
            assert!(
                inside.iter().all(|word| part.contains(word)) && !part.contains(outside),
                "{part}\n{text}"
            );
        }
    }
}

#[test]
fn a_span_in_a_reply_is_one_in_the_reply() {
    let reply = "Here:\n```toon\n[N]: 5,67\n```";
    let numbers = toon::from_reply::<Vec<Spanned<u8>>>(reply).unwrap().value;
    assert_eq!(&reply[numbers[1].span()], "67");
}

#[test]
fn a_snippet_is_short_and_safe_to_print() {
    let text = format!("[\n\t{}\"日\u{1b}\", {}]", "1, ".repeat(500), "1, ".repeat(500));
    let error = rod::from_str::<Vec<u8>>(&text).unwrap_err();
    let snippet = error.snippet(&text).to_string();
    let (line, carets) = snippet.split_once('\n').unwrap();
    assert!(line.starts_with("2 | …") && line.ends_with('…') && line.len() < 120, "{snippet}");
    assert_eq!(carets, format!("  | {}{}", " ".repeat(41), "^".repeat(10)));
    assert!(line.contains(r#""日\u{1b}""#), "{snippet}");
    assert_eq!(error.snippet("another text").to_string(), "");
}

#[test]
fn a_typo_is_named() {
    #[derive(Deserialize, Debug)]
    #[allow(dead_code)]
    struct Pool {
        workers: u8,
        mode: Option<Mode>,
        inner: Option<Box<Pool>>,
    }
    #[derive(Deserialize, Debug)]
    #[serde(deny_unknown_fields)]
    #[allow(dead_code)]
    enum Mode {
        Lazy,
        Eager { timeout: u8 },
    }
    let ignored = Some("the key `wrokers` is ignored: did you mean `workers`?");
    for (value, hint) in [
        (json!({"other": 1, "wrokers": 4, "inner": {"workers": 1, "worker": 1}}), ignored),
        (json!({"wrokers": 4, "workers": 4, "inner": {"unlike": 1}}), None),
        (json!({"mode": "lazy"}), Some("did you mean `Lazy`?")),
        (json!({"mode": "Never"}), None),
        (json!({"mode": {"Eager": {"timeuot": 1}}}), Some("did you mean `timeout`?")),
    ] {
        for codec in Codec::all() {
            let error = codec.read::<Pool>(&codec.write(&value).unwrap()).unwrap_err();
            assert_eq!(error.hint(), hint, "{error}");
        }
    }
}

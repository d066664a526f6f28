use std::collections::BTreeMap;

use notations::rod;

use crate::saving::types::{Host, Settings};

/// Loads `loaded`, lets `outside` change the value, and saves what `edit` changes into `now`.
fn patched(
    [loaded, now]: [&str; 2],
    outside: fn(&mut Settings),
    edit: fn(&mut Settings),
) -> notations::Result<String> {
    let mut before: Settings = rod::from_str(loaded)?;
    outside(&mut before);
    let mut after = before.clone();
    edit(&mut after);
    rod::patch(now, &before, &after)
}

#[test]
fn a_value_from_elsewhere_is_not_saved() {
    let flags = |all: &mut Settings| (all.port, all.limits.threads) = (8080, 4);
    let saved = patched(["{port: 80}"; 2], flags, |all| all.limits.files = 9);
    assert_eq!(saved.unwrap(), "{port: 80, limits: {files: 9}}");
    assert_eq!(patched(["{port: 80}"; 2], flags, |_| {}).unwrap(), "{port: 80}");
}

#[test]
fn what_somebody_else_has_edited_stays() {
    let [a, b] = ["{name: \"a\", port: 1}", "{name: \"b\", port: 2}"];
    let [loaded, now] = [format!("{{hosts: [{a}]}}"), format!("{{port: 5, hosts: [{b}, {a}]}}")];
    let saved = patched([&loaded, &now], |_| {}, |all| all.hosts[0].port = 7);
    assert_eq!(saved.unwrap(), now.replace("port: 1", "port: 7"));

    let saved =
        patched(["{tags: [\"a\"]}", "{tags: [\"a\", \"b\"]}"], |_| {}, |all| all.tags.clear());
    assert_eq!(saved.unwrap(), "{tags: [\"b\"]}");
    assert_eq!(
        patched(["{port: 1}", "{port: 2}"], |_| {}, |all| all.port = 3).unwrap(),
        "{port: 3}"
    );
}

#[test]
fn a_change_to_an_element_that_is_gone_is_an_error() {
    let loaded = "{hosts: [{name: \"a\", port: 1}]}";
    let saved = patched([loaded, "{hosts: []}"], |_| {}, |all| all.hosts[0].port = 7);
    assert_eq!(saved.unwrap_err().path(), Some("hosts[0]"));
}

#[test]
fn the_text_may_lack_a_required_field() {
    let host = |port| Host { name: "from a flag".into(), port, password: String::new() };
    assert_eq!(rod::patch("{port: 1}", &host(1), &host(2)).unwrap(), "{port: 2}");
    assert_eq!(rod::patch("", &host(1), &host(2)).unwrap(), "{\n\tport: 2,\n}\n");
}

#[test]
fn a_text_that_loaded_still_loads() {
    let host = |port| Some(Host { name: "from a flag".into(), port, password: String::new() });
    let [before, after] = [1, 2].map(|port| BTreeMap::from([("db".to_string(), host(port))]));
    for text in ["", "{}", "{db: null}"] {
        assert_eq!(rod::patch(text, &before, &after).unwrap_err().path(), Some("db"));
    }
}

#[test]
fn what_both_have_added_is_merged() {
    let saved =
        patched(["{plugins: []}", "{plugins: [2]}"], |_| {}, |all| all.plugins = vec![2, 3]);
    assert_eq!(saved.unwrap(), "{plugins: [2, 3]}");
    let after = BTreeMap::from([("tags".to_string(), vec![1])]);
    assert_eq!(rod::patch("{tags: [2]}", &BTreeMap::new(), &after).unwrap(), "{tags: [2, 1]}");
}

#[test]
fn emptying_a_list_keeps_what_somebody_else_has_added() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Post {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        tags: Vec<u8>,
    }
    let (before, after) = (Post { tags: vec![1] }, Post { tags: Vec::new() });
    assert_eq!(rod::patch("{tags: [1, 2]}", &before, &after).unwrap(), "{tags: [2]}");
    assert_eq!(rod::patch("{tags: [1]}", &before, &after).unwrap(), "{}");
}

#[test]
fn an_element_that_both_have_added_keeps_the_fields_of_both() {
    let add = |all: &mut Settings| {
        all.hosts.push(Host { name: "a".into(), port: 2, password: String::new() })
    };
    let now = r#"{hosts: [{name: "a", port: 1, password: "p"}]}"#;
    assert_eq!(patched(["{}", now], |_| {}, add).unwrap(), now.replace('1', "2"));
}

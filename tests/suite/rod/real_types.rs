//! Saving with the types that real programs have: they mask, expand, skip, respell and shuffle.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::net::Ipv6Addr;

use notations::rod;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::editing::check;
use crate::saving::types::{Account, Host, Settings};

/// A `HashSet` has another order each time it is read.
const SHUFFLES: usize = 30;

#[track_caller]
fn refused_at<T: Serialize + DeserializeOwned>(text: &str, edit: impl FnOnce(&mut T)) -> String {
    let mut value: T = rod::from_str(text).unwrap();
    edit(&mut value);
    rod::update(text, &value).unwrap_err().path().unwrap().into()
}

fn host(name: &str, port: u16, password: &str) -> Host {
    Host { name: name.into(), port, password: password.into() }
}

#[test]
fn a_renamed_key_keeps_the_text_of_its_value() {
    let text =
        "(\n\t# Ours.\n\t\"old\": {quota: 01, password: \"pa\", token: \"$T\", x: 1}, # Main.\n)";
    let rename = |accounts: &mut BTreeMap<String, Account>| {
        let account = accounts.remove("old").unwrap();
        accounts.insert("new".into(), account);
    };
    check(text, rename, &text.replace("old", "new"));
}

#[test]
fn a_mask_is_never_saved() {
    let add = |hosts: &mut Vec<Host>| hosts.push(host("b", 2, "pb"));
    assert_eq!(refused_at("[{name: \"a\", port: 1, password: \"pa\"}]", add), "[1].password");
    assert_eq!(refused_at("[]", add), "[0].password");
    let replace = |hosts: &mut Vec<Host>| hosts[0] = host("b", 1, "pb");
    assert_eq!(refused_at("[{name: \"a\", port: 1, password: \"pa\"}]", replace), "[0].password");
}

#[test]
fn a_copy_of_an_expanded_string_is_saved_as_the_text_spells_it() {
    #[derive(Serialize, Deserialize, Clone)]
    struct Login {
        id: u8,
        #[serde(deserialize_with = "crate::saving::types::expanded")]
        token: String,
    }
    let copy = |logins: &mut Vec<Login>| logins.push(Login { id: 2, ..logins[0].clone() });
    check("[{id: 1, token: \"$T\"}]", copy, "[{id: 1, token: \"$T\"}, {id: 2, token: \"$T\"}]");
}

#[test]
fn an_element_that_the_reader_skips_stays() {
    let text = "{plugins: [1, \"later\", 2]}";
    check(text, |all: &mut Settings| all.plugins.push(3), "{plugins: [1, \"later\", 2, 3]}");
    check(text, |all: &mut Settings| all.plugins[1] = 3, "{plugins: [1, \"later\", 3]}");
    check(text, |all: &mut Settings| all.plugins.clear(), "{plugins: [\"later\"]}");
}

#[test]
fn tuples_and_arrays_go_by_position() {
    let [text, doubled] =
        [[10, 20], [20, 40]].map(|[min, max]| format!("[\n{min}, # min\n{max}, # max\n]"));
    check(&text, |range: &mut (u8, u8)| *range = (20, 40), &doubled);
    check(&text, |range: &mut [u8; 2]| *range = [20, 40], &doubled);
}

#[test]
fn a_new_element_inherits_nothing() {
    let [a, b] = ["{name: \"a\", port: 80, x: 1}, # A.\n", "{name: \"b\", port: 81}, # B.\n"];
    let edit = |hosts: &mut Vec<Host>| {
        hosts.remove(0);
        hosts.push(host("c", 80, ""));
    };
    check(&format!("[\n{a}{b}]"), edit, &format!("[\n{b}{{name: \"c\", port: 80}},\n]"));
    let replace = |hosts: &mut Vec<Host>| hosts[0] = host("b", 0, "");
    check("[\n{name: \"a\", port: 0}, # A.\n]", replace, "[\n{name: \"b\", port: 0},\n]");
    let replace = |set: &mut BTreeSet<u8>| *set = [1, 4].into();
    check("[\n1, # One.\n2, # Two.\n]", replace, "[\n1, # One.\n4,\n]");
}

#[test]
fn a_hash_set_gives_the_same_text_on_every_run() {
    for _ in 0..SHUFFLES {
        check("[2, 1]", |set: &mut HashSet<u8>| set.extend([9, 7, 8]), "[2, 1, 7, 8, 9]");
        check("[3, 1, 2]", |set: &mut HashSet<u8>| _ = set.remove(&1), "[3, 2]");
        check("[]", |set: &mut HashSet<u8>| set.extend([2, 1]), "[1, 2]");
        let edit = |sets: &mut Vec<HashSet<u8>>| _ = sets[1].insert(5);
        check("[[2, 1], [4, 3]]", edit, "[[2, 1], [4, 3, 5]]");
        let edit = |sets: &mut Vec<HashSet<u8>>| _ = sets.remove(0);
        check("[[2, 1], [4, 3]]", edit, "[[4, 3]]");
        let edit = |map: &mut HashMap<u8, u8>| map.extend([(4, 0), (3, 0)]);
        check("(2: 0, 1: 0)", edit, "(2: 0, 1: 0, 3: 0, 4: 0)");
    }
}

#[test]
fn a_set_of_respelled_values_keeps_their_spelling() {
    let text = "[\"0:0:0:0:0:0:0:3\", \"0:0:0:0:0:0:0:1\", \"FE80::2\"]";
    for _ in 0..SHUFFLES {
        let edit = |set: &mut HashSet<Ipv6Addr>| {
            set.remove(&Ipv6Addr::LOCALHOST);
            set.insert(Ipv6Addr::UNSPECIFIED);
        };
        check(text, edit, "[\"0:0:0:0:0:0:0:3\", \"FE80::2\", \"::\"]");
    }
}

#[test]
fn a_new_key_goes_where_the_value_has_it() {
    let add = |map: &mut BTreeMap<String, u8>| _ = map.insert("b".into(), 2);
    check("{a: 1, c: 3}", add, "{a: 1, b: 2, c: 3}");
    check("{c: 3, a: 1}", add, "{c: 3, a: 1, b: 2}");
    let add = |map: &mut serde_json::Map<_, _>| _ = map.shift_insert(1, "z".into(), 2.into());
    check("{c: 3, a: 1}", add, "{c: 3, z: 2, a: 1}");
}

#[test]
fn of_an_omitted_struct_only_the_changed_field_is_written() {
    check("{port: 1}", |all: &mut Settings| all.limits.files = 9, "{port: 1, limits: {files: 9}}");
}

#[test]
fn a_change_that_cannot_be_saved_names_its_path() {
    #[derive(Serialize, Deserialize)]
    struct Lossy {
        #[serde(skip_deserializing)]
        count: u8,
    }
    assert_eq!(refused_at("[{}, {}]", |list: &mut Vec<Lossy>| list[1].count = 1), "[1].count");
}

#[test]
fn a_text_without_a_value_gets_a_first_file() {
    let value = host("a", 1, "");
    let file = "{\n\tname: \"a\",\n\tport: 1,\n}\n";
    assert_eq!(rod::update("", &value).unwrap(), file);
    assert_eq!(rod::update("# Ours.", &value).unwrap(), format!("# Ours.\n{file}"));
    assert_eq!(rod::update("", &host("a", 1, "pa")).unwrap_err().path(), Some("password"));
}

#[test]
fn swapped_values_do_not_keep_each_others_passwords() {
    let text = r#"[{name: "a", port: 1, password: "pa"}, {name: "b", port: 2, password: "pb"}]"#;
    assert_eq!(refused_at(text, |pair: &mut [Host; 2]| pair.swap(0, 1)), "[0]");
    check(text, |pair: &mut [Host; 2]| pair[0].name = "c".into(), &text.replace("\"a\"", "\"c\""));
}

#[test]
fn a_secret_that_moves_or_grows_is_saved_as_its_variable() {
    #[derive(Serialize, Deserialize)]
    struct Links {
        #[serde(deserialize_with = "crate::saving::types::expanded")]
        main: String,
        #[serde(deserialize_with = "crate::saving::types::expanded")]
        spare: String,
        note: String,
    }
    let text = r#"{main: "h://$T@x", spare: "", note: ""}"#;
    let swap = |all: &mut Links| std::mem::swap(&mut all.main, &mut all.spare);
    check(text, swap, r#"{main: "", spare: "h://$T@x", note: ""}"#);
    check(text, |all: &mut Links| all.main += "/y", &text.replace("@x", "@x/y"));
    let two = text.replace("@x", "@x/?t=$U");
    check(
        &two,
        |all: &mut Links| all.main = all.main.replace("@x", "@y"),
        &two.replace("@x", "@y"),
    );
    // This field expands nothing, so the string can only be saved as it is.
    let note = |all: &mut Links| all.note = "secret-T".into();
    check(text, note, r#"{main: "h://$T@x", spare: "", note: "secret-T"}"#);
}

/// Each test for a mask reads the whole edited text, which can be far longer than the old one.
#[test]
fn a_mask_is_refused_however_much_else_is_added() {
    #[derive(Serialize, Deserialize)]
    struct File {
        labels: rod::Value,
        hosts: Vec<Host>,
        padding: Vec<u8>,
    }
    // Fields are tested in the order of their names, so `password` comes after all of these.
    let labels: String = (0..300).map(|number| format!("a{number}: \"label\", ")).collect();
    let fill = |file: &mut File| {
        file.labels = rod::from_str(&format!("{{{labels}}}")).unwrap();
        file.padding = vec![0; 10_000];
    };
    let text = "{labels: null, hosts: [], padding: []}";
    let add_host = |file: &mut File| {
        fill(file);
        file.hosts.push(host("a", 1, "secret"));
    };
    assert_eq!(refused_at(text, add_host), "hosts[0].password");

    let mut file = rod::from_str(text).unwrap();
    fill(&mut file);
    assert!(rod::update(text, &file).unwrap().contains("a299: \"label\""));
}

#[derive(Serialize, Deserialize, Clone)]
struct Remote {
    server: String,
    port: u16,
    #[serde(default, skip_serializing)]
    #[allow(dead_code)]
    token: String,
}

#[test]
fn what_the_type_does_not_write_never_passes_to_another_element() {
    let remote = r#"{server: "a", port: 22, token: "for a", note: 1}"#;
    let (list, map) = (format!("[{remote}]"), format!("{{a: {remote}}}"));
    assert_eq!(refused_at(&list, |all: &mut Vec<Remote>| all[0].server = "c".into()), "[0]");
    check(&list, |all: &mut Vec<Remote>| all[0].port = 1, &list.replace("22", "1"));
    let rename = |all: &mut BTreeMap<String, Remote>| {
        let (_, remote) = all.pop_first().unwrap();
        all.insert("c".into(), remote);
    };
    assert_eq!(refused_at(&map, rename), "c");
    let plain = r#"[{server: "a", port: 22, note: 1}]"#;
    check(
        plain,
        |all: &mut Vec<Remote>| all[0].server = "c".into(),
        &plain.replace("\"a\"", "\"c\""),
    );
}

#[test]
fn elements_that_differ_only_in_unknown_fields_are_not_mixed_up() {
    let text = format!(
        "{{hosts: [{}]}}",
        [1, 2, 3].map(|x| format!("{{name: \"a\", port: 1, x: {x}}}")).join(", ")
    );
    let edit = |all: &mut Settings| {
        all.hosts.pop();
        all.hosts[0].port = 2;
    };
    assert_eq!(refused_at(&text, edit), "hosts");
    let ends = |all: &mut Settings| (all.hosts[0].port, all.hosts[2].port) = (7, 8);
    check(&text, ends, &text.replace("1, x: 1", "7, x: 1").replace("1, x: 3", "8, x: 3"));
}

#[test]
fn one_of_many_respelled_keys_is_changed_in_place() {
    #[derive(Serialize, Deserialize)]
    struct Routes {
        notes: Vec<String>,
        weights: BTreeMap<Ipv6Addr, u8>,
    }
    let weights: String = (0..1400).map(|number| format!("\"FE80::A:{number:X}\": 1, ")).collect();
    let last = |routes: &mut Routes| *routes.weights.values_mut().next_back().unwrap() = 2;
    let text = format!("{{notes: [], weights: ({weights})}}");
    check(&text, last, &text.replace(":577\": 1", ":577\": 2"));
    // Each reading of a key has to include this note, which uses up the budget.
    let text = text.replace("[]", &format!("[\"{}\"]", "x".repeat(100_000)));
    assert_eq!(refused_at(&text, last), "weights");
}

#[test]
fn a_user_on_another_host_is_another_element() {
    #[derive(Serialize, Deserialize)]
    struct Login {
        host: String,
        user: String,
        #[serde(skip_serializing)]
        #[allow(dead_code)]
        token: String,
    }
    let text = r#"[{host: "a", user: "root", token: "for a"}]"#;
    assert_eq!(refused_at(text, |all: &mut Vec<Login>| all[0].host = "c".into()), "[0]");
}

#[test]
fn a_mask_that_shows_the_end_of_the_string_is_never_saved() {
    #[derive(Serialize, Deserialize)]
    struct Card {
        #[serde(serialize_with = "last_four")]
        number: String,
    }
    fn last_four<S: serde::Serializer>(number: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("****{}", &number[number.len() - 4..]))
    }
    let number = || String::from("qwertyui");
    assert_eq!(
        refused_at(r#"{number: "abcdefgh"}"#, |card: &mut Card| card.number = number()),
        "number"
    );
    assert_eq!(
        refused_at("[]", |all: &mut Vec<Card>| all.push(Card { number: number() })),
        "[0].number"
    );
}

#[test]
fn a_secret_is_not_written_where_its_variable_would_run_into_the_text() {
    #[derive(Serialize)]
    struct Shell<const HAS_BRACES: bool>(String);
    impl<'de, const HAS_BRACES: bool> Deserialize<'de> for Shell<HAS_BRACES> {
        fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
            Ok(Self(match String::deserialize(source)? {
                text if text == "$T" => "secret".into(),
                text if HAS_BRACES => text.replace("${T}", "secret"),
                text => text,
            }))
        }
    }
    check(r#"["$T"]"#, |all: &mut (Shell<true>,)| all.0.0 += "x", r#"["${T}x"]"#);
    assert_eq!(refused_at(r#"["$T"]"#, |all: &mut (Shell<false>,)| all.0.0 += "x"), "[0]");
}

use std::collections::{BTreeMap, BTreeSet, HashSet};

use notations::ErrorKind;
use notations::rod::{self, Annotated, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[track_caller]
pub fn check<T: Serialize + DeserializeOwned>(
    text: &str,
    edit: impl FnOnce(&mut T),
    expected: &str,
) {
    let mut value: T = rod::from_str(text).unwrap();
    assert_eq!(rod::update(text, &value).unwrap(), text);
    edit(&mut value);
    assert_eq!(rod::update(text, &value).unwrap(), expected);
}

#[derive(Serialize, Deserialize, Default)]
#[serde(default)]
struct Settings {
    #[serde(alias = "threads")]
    workers: u8,
    ratio: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    proxy: Option<String>,
    store: Option<Store>,
    pages: BTreeMap<u16, String>,
    hosts: Vec<Host>,
    #[serde(rename = "max-age")]
    max_age: u8,
}

#[derive(Serialize, Deserialize)]
enum Store {
    Memory,
    Disk { path: String },
}

#[derive(Serialize, Deserialize, Default)]
#[serde(default)]
struct Host {
    name: String,
    port: u16,
}

#[test]
fn only_what_differs_is_edited() {
    let edit = |settings: &mut Settings| settings.workers = 8;
    check(
        "{ratio: 0.30, old: 4, workers: <n> +04 #<c> }",
        edit,
        "{ratio: 0.30, old: 4, workers: <n> 8 #<c> }",
    );
    check("{old: 4, threads: 4}", edit, "{old: 4, threads: 8}");
    check("{old: 0}", edit, "{old: 0, workers: 8}");
    check(
        "\u{feff}{\r\n  ratio: 1 # One.\r\n}",
        edit,
        "\u{feff}{\r\n  ratio: 1, # One.\r\n  workers: 8\r\n}",
    );
    check("# Empty.\n{}\n", edit, "# Empty.\n{\n\tworkers: 8,\n}\n");
    check(
        "{ratio: 1}",
        |settings: &mut Settings| settings.max_age = 2,
        "(\"ratio\": 1, \"max-age\": 2)",
    );
}

#[test]
fn a_removed_entry_takes_only_its_own_comments() {
    let edit = |settings: &mut Settings| settings.proxy = None;
    check(
        "{ # Head.\n\tratio: 1, # A.\n\n\t# Section.\n\n\t# Own.\n\tproxy: \"p\", # Own.\n\t# B.\n\tworkers: 2,\n}",
        edit,
        "{ # Head.\n\tratio: 1, # A.\n\n\t# Section.\n\n\t# B.\n\tworkers: 2,\n}",
    );
    check("{proxy: \"p\", ratio: 1}", edit, "{ratio: 1}");
    check("{ratio: 1, proxy: \"p\"}", edit, "{ratio: 1}");
}

#[test]
fn options_variants_and_typed_keys() {
    let disk = |settings: &mut Settings| settings.store = Some(Store::Disk { path: "p".into() });
    let spread = "{\n  store: <s> {\n    Disk: {\n      path: \"p\",\n    },\n  }, # C.\n}";
    check("{\n  store: <s> \"Memory\", # C.\n}", disk, spread);
    check(spread, |settings: &mut Settings| settings.store = None, "{\n  store: <s> null, # C.\n}");
    check(
        "{proxy: null}",
        |settings: &mut Settings| settings.proxy = Some("p".into()),
        "{proxy: \"p\"}",
    );
    let pages =
        |settings: &mut Settings| settings.pages.extend([(404, "b".into()), (7, "c".into())]);
    check("{pages: (+404: \"a\")}", pages, "{pages: (7: \"c\", +404: \"b\")}");
    check("<ms> 5", |time: &mut Annotated<u8>| time.annotation = Some("s".into()), "<s> 5");
}

#[test]
fn elements_keep_their_comments() {
    let text = "[\n\t1, # One.\n\t# Two.\n\t2,\n\t3, # Three.\n]";
    check(text, |list: &mut Vec<u8>| _ = list.remove(0), "[\n\t# Two.\n\t2,\n\t3, # Three.\n]");
    check(
        text,
        |list: &mut Vec<u8>| *list = vec![0, 1, 3],
        "[\n\t0,\n\t1, # One.\n\t3, # Three.\n]",
    );
    check(
        text,
        |list: &mut Vec<u8>| list.rotate_right(1),
        "[\n\t3, # Three.\n\t1, # One.\n\t# Two.\n\t2,\n]",
    );
    check("[1, 2]", |list: &mut Vec<u8>| list.insert(0, 0), "[0, 1, 2]");
    let edit = |settings: &mut Settings| {
        settings.hosts.remove(0);
        settings.hosts[0].port = 1;
    };
    check(
        "{hosts: [{name: \"a\"}, #<B> {name: \"b\", x: 0}]}",
        edit,
        "{hosts: [#<B> {name: \"b\", x: 0, port: 1}]}",
    );
}

#[test]
fn a_set_keeps_the_order_of_the_text() {
    check("[3, 1, 2]", |set: &mut BTreeSet<u8>| *set = [0, 2, 3].into(), "[3, 2, 0]");
    let text = "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]";
    check(text, |set: &mut HashSet<u8>| _ = set.remove(&2), &text.replace(" 2,", ""));
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct User {
    name: String,
    #[serde(default)]
    level: u16,
}

#[test]
fn an_element_that_moves_and_changes_keeps_what_is_its_own() {
    let [a, b] =
        ["{name: \"a\", level: 1, key: 1}, # A.\n", "{name: \"b\", level: 2, key: 2}, # B.\n"];
    let edit = |users: &mut Vec<User>| {
        users.swap(0, 1);
        users[1].level = 9;
    };
    check(&format!("[\n{a}{b}]"), edit, &format!("[\n{b}{}]", a.replace("level: 1", "level: 9")));

    let list = |first, raise: u16| {
        let line = |id: u16| format!("{{name: \"n{id}\", level: {}}}, # {id}\n", id + raise);
        format!("[\n{}]", (first..100).map(line).collect::<String>())
    };
    let edit = |users: &mut Vec<User>| {
        users.drain(..30);
        users.iter_mut().for_each(|user| user.level += 1000);
    };
    check(&list(0, 0), edit, &list(30, 1000));
}

#[test]
fn the_members_of_a_set_keep_what_is_their_own() {
    let line =
        |name: &str, more| format!("{{name: \"{name}\", key: <{name}> 0{more}}}, # {name}\n");
    let list = |names: &str, more| {
        format!("[\n{}]", names.split(' ').map(|name| line(name, more)).collect::<String>())
    };
    let (all, raised) = ("z y x w v u t s r q p o", |user| User { level: 1, ..user });
    let text = list(all, "");
    let raise =
        |set: &mut BTreeSet<User>| *set = std::mem::take(set).into_iter().map(raised).collect();
    check(&text, raise, &list(all, ", level: 1"));
    let raise = |set: &mut HashSet<User>| *set = set.drain().map(raised).collect();
    check(&text, raise, &list(all, ", level: 1"));
    let remove = |set: &mut HashSet<User>| set.retain(|user| user.name != "x");
    check(&text, remove, &list(&all.replace(" x", ""), ""));
    check(&list("a b a", ""), |set: &mut BTreeSet<User>| _ = set.pop_first(), &list("b", ""));
    let grid = |set: &mut BTreeSet<(u8, u8)>| _ = set.remove(&(1, 2));
    check("[[2, 2], [2, 1], [1, 2], [1, 1]]", grid, "[[2, 2], [2, 1], [1, 1]]");
}

#[test]
fn an_unknown_key_outlives_a_change_of_variant() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Sink {
        Http {
            #[serde(default)]
            retries: u8,
        },
        Off,
    }
    check(
        "{type: \"Http\", rank: 0}",
        |sink: &mut Sink| *sink = Sink::Off,
        "{type: \"Off\", rank: 0}",
    );
}

#[test]
fn a_value_that_is_written_anew_keeps_its_comments() {
    let edit = |bytes: &mut serde_bytes::ByteBuf| bytes[1] = 4;
    check("|01 #<Magic.> 03|", edit, "#<Magic.>\n|0104|");
    check("[1, # Magic.\n3]", edit, "# Magic.\n|0104|");
    let fill = |value: &mut Option<Annotated<u8>>| *value = Some(1.into());
    check("<x> null", fill, "1");
    let retype = |value: &mut Value| *value = rod::from_str("[(), {a: 1}]").unwrap();
    check("[{#<Empty.>}, (\"a\": 1)]", retype, "[#<Empty.>\n(), {a: 1}]");
}

#[test]
fn flattened_fields_are_edited_in_place() {
    #[derive(Serialize, Deserialize)]
    struct Outer {
        id: u8,
        #[serde(flatten)]
        host: Host,
    }
    check(
        "{id: 1, other: 0, name: \"a\"}",
        |outer: &mut Outer| outer.host.port = 2,
        "{id: 1, other: 0, name: \"a\", port: 2}",
    );
}

#[test]
fn a_text_that_would_be_wrong_is_an_error() {
    #[derive(Serialize, Deserialize)]
    struct Lossy {
        #[serde(skip_deserializing)]
        count: u8,
    }
    assert_eq!(rod::update("{}", &Lossy { count: 1 }).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(
        rod::update("{workers: true}", &Settings::default()).unwrap_err().path(),
        Some("workers")
    );
}

#[test]
fn reformat_gives_the_writers_layout_with_comments() {
    let value: Value = rod::from_str("{a: [1, [], {b: <c> (1: 2.5)}], d: {}}").unwrap();
    assert_eq!(
        rod::reformat(&rod::to_string(&value).unwrap()).unwrap(),
        rod::to_string_pretty(&value).unwrap()
    );
    assert_eq!(
        rod::reformat(
            "\n# Top.\n\n\n[ # Head.\n\n1 # One.\n, #<Two> 2,\n\n\n  # Last.\n\n] # End.\n\n"
        )
        .unwrap(),
        "# Top.\n\n[ # Head.\n\t1, # One.\n\t#<Two> 2,\n\n\t# Last.\n] # End.\n"
    );
}

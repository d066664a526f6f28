//! `patch` never changes somebody else's entry.

use std::collections::{BTreeMap, BTreeSet};

use notations::{ErrorKind, rod};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Loads `loaded`, and saves what `edit` changes into `now`. A conflict gives its path.
fn patched<T: Serialize + DeserializeOwned>(
    loaded: &str,
    now: &str,
    edit: impl FnOnce(&mut T),
) -> Result<String, String> {
    let [before, mut after] = [(); 2].map(|()| rod::from_str::<T>(loaded).unwrap());
    edit(&mut after);
    rod::patch(now, &before, &after).map_err(|error| {
        assert_eq!(error.kind(), ErrorKind::Conflict, "{error}");
        error.path().unwrap_or_default().into()
    })
}

#[derive(Serialize, Deserialize, Default)]
#[serde(default)]
struct User {
    login: String,
    shell: String,
    is_admin: bool,
}

#[test]
fn an_element_that_took_the_place_of_ours_is_untouched() {
    let [alice, bob] =
        ["alice", "bob"].map(|login| format!("[{{login: \"{login}\", shell: \"sh\"}}]"));
    assert_eq!(
        patched(&alice, &bob, |users: &mut Vec<User>| users[0].is_admin = true),
        Err("[0]".into())
    );
    assert_eq!(patched(&alice, &bob, Vec::<User>::clear), Ok(bob));
    assert_eq!(
        patched(r#"["alice"]"#, r#"["bob"]"#, Vec::<String>::clear),
        Ok(r#"["bob"]"#.into())
    );
}

#[test]
fn an_entry_that_took_the_place_of_ours_is_untouched() {
    type Users = BTreeMap<String, User>;
    let [alice, bob] = ["{alice: {shell: \"sh\"}}", "{bob: {shell: \"sh\"}}"];
    let promote = |users: &mut Users| users.values_mut().for_each(|user| user.is_admin = true);
    assert_eq!(patched(alice, bob, promote), Err("alice".into()));
    assert_eq!(patched(alice, bob, Users::clear), Ok(bob.into()));
    let raise = |levels: &mut BTreeMap<String, u8>| _ = levels.insert("alice".into(), 2);
    assert_eq!(patched("{alice: 1}", "{bob: 1}", raise), Err("alice".into()));
}

#[test]
fn their_change_does_not_pass_to_an_element_with_another_name() {
    let replace = |users: &mut Vec<User>| users[0].login = "carol".into();
    let promoted = r#"[{login: "alice", shell: "sh", is_admin: true}]"#;
    assert_eq!(patched(r#"[{login: "alice", shell: "sh"}]"#, promoted, replace), Err("[0]".into()));
}

#[test]
fn two_replacements_of_the_same_elements_are_not_mixed() {
    let code = |words: &mut Vec<String>| *words = vec!["code".into(), "--wait".into()];
    assert_eq!(patched(r#"["nano"]"#, r#"["vim", "-n"]"#, code), Err(String::new()));
    assert_eq!(patched(r#"["nano"]"#, r#"["vim"]"#, code), Err(String::new()));
    assert_eq!(
        patched(r#"["a", "b"]"#, r#"["vim", "-n"]"#, code),
        Ok(r#"["code", "--wait"]"#.into())
    );
    assert_eq!(
        patched(r#"["nano"]"#, r#"["code", "--wait"]"#, code),
        Ok(r#"["code", "--wait"]"#.into())
    );
    assert_eq!(
        patched("[1, 2, 3]", "[1, 5, 3]", |list: &mut Vec<u8>| list[1] = 7),
        Ok("[1, 7, 3]".into())
    );
    assert_eq!(patched("[1, 2]", "[1, 5]", |list: &mut Vec<u8>| list[0] = 7), Ok("[7, 5]".into()));
    assert_eq!(
        patched("[1]", "[2]", |set: &mut BTreeSet<u8>| *set = [3].into()),
        Ok("[2, 3]".into())
    );
}

#[test]
fn a_field_is_not_set_in_their_variant() {
    macro_rules! check {
        ($(#[$form:meta])? $loaded:literal, $now:literal) => {{
            #[derive(Serialize, Deserialize)]
            $(#[$form])?
            enum Store {
                Disk { path: String, limit: u8 },
                Cloud { url: String, limit: u8 },
                Copy { path: String, limit: u8 },
                Memory,
            }
            let raise = |stores: &mut (Store,)| {
                if let Store::Disk { limit, .. } = &mut stores.0 {
                    *limit = 9;
                }
            };
            let [loaded, now] = [$loaded, $now].map(|store| format!("[{store}]"));
            assert_eq!(patched(&loaded, &now, raise), Err("[0]".into()), "{now}");
            let moved = loaded.replace("\"a\"", "\"b\"");
            assert_eq!(patched(&loaded, &moved, raise), Ok(moved.replace('1', "9")));
        }};
    }
    check!(r#"{Disk: {path: "a", limit: 1}}"#, r#"{Copy: {path: "a", limit: 1}}"#);
    check!(r#"{Disk: {path: "a", limit: 1}}"#, r#""Memory""#);
    check!(
        #[serde(tag = "via")]
        r#"{via: "Disk", path: "a", limit: 1}"#,
        r#"{via: "Copy", path: "a", limit: 1}"#
    );
    check!(
        #[serde(tag = "via")]
        r#"{via: "Disk", path: "a", limit: 1}"#,
        r#"{via: "Memory"}"#
    );
    check!(
        #[serde(tag = "k", content = "v")]
        r#"{k: "Disk", v: {path: "a", limit: 1}}"#,
        r#"{k: "Copy", v: {path: "a", limit: 1}}"#
    );
    check!(
        #[serde(untagged)]
        r#"{path: "a", limit: 1}"#,
        r#"{url: "a", limit: 1}"#
    );
}

#[test]
fn a_field_that_holds_an_enum_is_no_tag() {
    #[derive(Serialize, Deserialize)]
    enum Level {
        Info,
        Debug,
    }
    #[derive(Serialize, Deserialize)]
    struct Log {
        kind: Level,
        files: u8,
    }
    let saved =
        patched(r#"{kind: "Info", files: 1}"#, r#"{kind: "Debug", files: 1}"#, |log: &mut Log| {
            log.files = 2
        });
    assert_eq!(saved, Ok(r#"{kind: "Debug", files: 2}"#.into()));
}

#[test]
fn their_field_stays_when_our_section_moves_to_or_from_its_default() {
    use super::defaults::Settings;

    let saved = patched(
        "{limits: {files: 9}}",
        "{limits: {files: 9, threads: 2}}",
        |all: &mut Settings| all.limits.files = 64,
    );
    assert_eq!(saved, Ok("{limits: {threads: 2}}".into()));
    let saved = patched("{}", "{limits: {threads: 2}}", |all: &mut Settings| all.limits.files = 9);
    assert_eq!(saved, Ok("{limits: {threads: 2, files: 9}}".into()));
}

#[test]
fn a_string_that_several_elements_share_names_none_of_them() {
    type Rules = Vec<(String, u16)>;
    let rules = |ports: &[u16]| {
        rod::to_string(&ports.iter().map(|port| ("allow", port)).collect::<Vec<_>>()).unwrap()
    };
    let add = |rules: &mut Rules| rules.push(("allow".into(), 443));
    assert_eq!(patched(&rules(&[1]), &rules(&[1, 80]), add), Ok(rules(&[1, 80, 443])));
    assert_eq!(
        patched(&rules(&[1, 2]), &rules(&[2, 3]), |all: &mut Rules| drop(all.remove(0))),
        Ok(rules(&[2, 3]))
    );
    let add = |words: &mut Vec<u8>| words.extend([0, 3]);
    assert_eq!(patched("[0, 1]", "[0, 1, 0, 2]", add), Ok("[0, 1, 0, 2, 0, 3]".into()));
    assert_eq!(patched("[0, 1]", "[0, 1, 0, 3]", add), Ok("[0, 1, 0, 3]".into()));
}

#[test]
fn what_they_have_emptied_or_switched_off_does_not_come_back() {
    #[derive(Serialize, Deserialize, Default)]
    #[serde(default)]
    struct Post {
        #[serde(skip_serializing_if = "Vec::is_empty")]
        tags: Vec<u8>,
        author: Option<User>,
    }
    for now in ["{tags: []}", "{}"] {
        assert_eq!(
            patched("{tags: [1]}", now, |post: &mut Post| post.tags.push(2)),
            Ok("{tags: [2]}".into())
        );
    }
    let promote = |post: &mut Post| post.author.as_mut().unwrap().is_admin = true;
    assert_eq!(patched("{author: {}}", "{author: null}", promote), Err("author".into()));
}

proptest::proptest! {
    #![proptest_config(crate::seeded::config(4000))]

    #[test]
    fn what_only_one_side_touched_comes_out_as_that_side_has_it(bytes in proptest::collection::vec(0..=u8::MAX, 40..60)) {
        crate::saving::two_sides::check(&bytes);
    }
}

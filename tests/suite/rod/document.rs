use notations::rod::Document;
use notations::{ErrorKind, Result};

const TEXT: &str = "# Top.\n{\n  # Own.\n  port: <tcp> 080, # Also own.\n  hosts: [{name: \"a\"}],\n  env: (\"a b\": 1, 404: 2),\n}\n";

#[track_caller]
fn check<T>(edit: impl FnOnce(&mut Document) -> Result<T>, old: &str, new: &str) {
    let mut document: Document = TEXT.parse().unwrap();
    edit(&mut document).unwrap();
    assert!(TEXT.contains(old));
    assert_eq!(document.to_string(), TEXT.replace(old, new));
}

#[test]
fn get_reads_the_value_at_a_path() {
    let document: Document = TEXT.parse().unwrap();
    assert_eq!(document.get::<u16>("port").unwrap(), Some(80));
    assert_eq!(document.get::<String>("hosts[0].name").unwrap().unwrap(), "a");
    assert_eq!(document.get::<u8>("env[\"a b\"]").unwrap(), Some(1));
    assert_eq!(document.get::<u8>("env.404").unwrap(), Some(2));
    assert_eq!(document.get::<u8>("hosts[1].name").unwrap(), None);
    let error = document.get::<u8>("hosts[0].name").unwrap_err();
    assert_eq!((error.path(), error.line()), (Some("hosts[0].name"), Some(5)));
}

#[test]
fn an_edit_keeps_every_other_byte() {
    check(|document| document.set("port", &443), "080", "443");
    check(|document| document.set("hosts[0].tls.on", &true), "\"a\"}", "\"a\", tls: {on: true}}");
    check(|document| document.insert("hosts[0]", &1), "[{", "[1, {");
    check(|document| document.insert("hosts[1]", &1), "}]", "}, 1]");
    check(|document| document.insert("env.c", &3), "2)", "2, \"c\": 3)");
    check(|document| document.rename("port", "listen"), "port", "listen");
    check(|document| document.rename("env[\"a b\"]", "c"), "a b", "c");
    check(|document| document.remove("port"), "  # Own.\n  port: <tcp> 080, # Also own.\n", "");
}

#[test]
fn remove_tells_whether_the_item_was_there() {
    let mut document: Document = TEXT.parse().unwrap();
    assert_eq!([(); 2].map(|()| document.remove("hosts[0]").unwrap()), [true, false]);
}

#[test]
fn a_failed_edit_says_how_far_its_path_led_and_changes_nothing() {
    let mut document: Document = TEXT.parse().unwrap();
    let failures = [
        (document.set("hosts[0].name.x", &1), ErrorKind::Data, Some("hosts[0].name")),
        (document.set("hosts[3].name", &1), ErrorKind::Data, Some("hosts")),
        (document.insert("hosts[2]", &1), ErrorKind::Data, Some("hosts")),
        (document.insert("port", &1), ErrorKind::DuplicateKey, Some("port")),
        (document.rename("hosts[0].nme", "x"), ErrorKind::Data, Some("hosts[0]")),
        (document.rename("port", "env"), ErrorKind::DuplicateKey, None),
        (document.set("hosts[", &1), ErrorKind::Syntax, None),
    ];
    for (outcome, kind, path) in failures {
        let error = outcome.unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, path), "{error}");
    }
    assert_eq!(document.to_string(), TEXT);
}

#[test]
fn a_document_may_start_with_comments_only() {
    let mut document: Document = "# Ours.\n".parse().unwrap();
    document.set("a.b", &1).unwrap();
    assert_eq!(document.to_string(), "# Ours.\n{\n\ta: {\n\t\tb: 1,\n\t},\n}\n");
    assert!("{a: }".parse::<Document>().is_err());
}

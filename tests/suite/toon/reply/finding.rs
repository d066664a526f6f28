use notations::ErrorKind;
use notations::toon::NoticeKind::{self, *};
use notations::toon::{self, ReadOptions};
use serde_json::{Value, json};

use crate::toon::{all_vectors, check_texts};

#[track_caller]
fn reads(reply: &str, value: Value, repairs: &[(usize, NoticeKind)]) {
    let read = toon::from_reply::<Value>(reply).unwrap();
    assert_eq!(read.value, value);
    assert_eq!(
        read.repairs.iter().map(|repair| (repair.line(), repair.kind())).collect::<Vec<_>>(),
        repairs
    );
}

#[track_caller]
fn fails(reply: &str, kind: ErrorKind, line: usize) {
    let error = toon::from_reply::<Value>(reply).unwrap_err();
    assert_eq!((error.kind(), error.line()), (kind, Some(line)), "{error}");
}

#[test]
fn clean_toon_needs_no_repair() {
    reads("a: 1\n\n# note\nb:\n  c[1]: x\n", json!({"a": 1, "b": {"c": ["x"]}}), &[]);
    reads(
        "Name: Ada\nNote: Likes long walks.\nMeta:\n  a: 1",
        json!({"Name": "Ada", "Note": "Likes long walks.", "Meta": {"a": 1}}),
        &[],
    );
    reads(
        "first name: Ada\nage: 3\nlast name: King",
        json!({"first name": "Ada", "age": 3, "last name": "King"}),
        &[],
    );
    reads("42", json!(42), &[]);
    reads("[]", json!([]), &[]);
}

#[test]
fn any_valid_document_reads_unchanged_from_a_fence() {
    check_texts(all_vectors(), |options, text| {
        let Ok(expected) = options.clone().strict(true).from_str::<Value>(text) else {
            return Ok(());
        };
        let reply = format!("Here you go:\n```toon\n{}\n```", text.trim_start_matches('\u{feff}'));
        match options.from_reply::<Value>(&reply) {
            Ok(read) if read.value == expected => Ok(()),
            other => Err(format!("{text:?} gave {other:?}")),
        }
    });
}

#[test]
fn a_fenced_block_is_preferred() {
    reads(
        "note: x\n```toon\na: 1\n```\nDone.",
        json!({"a": 1}),
        &[(1, Prose), (2, Fence), (5, Prose)],
    );
    reads("```json\n{}\n```\n~~~\na: 1\n~~~", json!({"a": 1}), &[(1, Prose), (4, Fence)]);
    reads(
        "```\nb: 2\n```\r\n```TOON\r\na: 1\r\n```\r\n",
        json!({"a": 1}),
        &[(1, Prose), (4, Fence)],
    );
}

#[test]
fn prose_around_bare_data_is_dropped() {
    for intro in [
        "Here you go:",
        "Sure! Here it is, as requested:",
        "Result:",
        "**Output:**",
        "I found 2 [two] rows: see below.",
    ] {
        for outro in
            ["Hope this helps!", "\nNote: prices are in euros.", "\nSee https://example.com"]
        {
            let line = 4 + outro.matches('\n').count();
            reads(
                &format!("{intro}\nt[1]{{a}}:\n  1\n{outro}"),
                json!({"t": [{"a": 1}]}),
                &[(1, Prose), (line, Prose)],
            );
        }
    }
}

#[test]
fn a_stray_or_unrelated_fence_does_not_replace_the_data() {
    let ada = || json!({"name": "Ada"});
    reads("Here you go: ```toon\nname: Ada\n```", ada(), &[(1, Prose), (1, Fence)]);
    reads("name: Ada\n```", ada(), &[(2, Prose)]);
    reads("name: Ada\n```\nHope that helps", ada(), &[(2, Prose)]);
    reads("name: Ada\n\nRun it with:\n```\ncargo run\n```", ada(), &[(3, Prose)]);
    reads("```toon\nname: Ada```", ada(), &[(1, Fence)]);
    reads("```toon\nname: Ada\n``` Does that help: yes", ada(), &[(1, Fence), (3, Prose)]);
    fails("```toon", ErrorKind::NoDataInReply, 1);
    fails("```toon name: Ada\nage: 36\n```", ErrorKind::Syntax, 1);
}

#[test]
fn fields_with_unusual_keys_are_not_prose() {
    for text in [
        "id: 1\n\nFull Name: Ada King\nfirst name: Ada",
        "price (USD): 5\nC++: 4\nuser's role: admin\nnumber of children born: 3",
        "Personal Info:\n  age: 36\nHome Address:\n  city: Oslo",
    ] {
        reads(text, toon::from_str(text).unwrap(), &[]);
    }
}

#[test]
fn json_is_not_taken_for_toon() {
    fails("```\n{\"a\": 1, \"b\": 2}\n```", ErrorKind::Syntax, 2);
}

#[test]
fn yaml_lists_and_lines_that_are_not_indented_are_repaired() {
    let users = json!({"users": [{"name": "Ada"}, {"name": "Bob"}]});
    reads("```yaml\nusers:\n  - name: Ada\n  - name: Bob\n```", users, &[(1, Fence), (3, List)]);
    reads("items[2]:\n- id: 1\n- id: 2", json!({"items": [{"id": 1}, {"id": 2}]}), &[(2, List)]);
    reads("l[2]:\n\n- a\n- b", json!({"l": ["a", "b"]}), &[(3, List)]);
    let cities = json!({"t": [{"a": "Ada", "b": "New York"}, {"a": "Bob", "b": "Paris"}]});
    reads("t[2]{a,b}:\nAda, New York\nBob, Paris", cities, &[(2, Row)]);
}

#[test]
fn a_remark_that_a_writer_could_have_written_is_data_for_a_target_that_takes_it() {
    reads("Note: Likes long walks.", json!({"Note": "Likes long walks."}), &[]);
    reads("Result:", json!({"Result": {}}), &[]);
}

#[test]
fn margin_and_indent_are_detected() {
    reads("a:\n   b: 1\nc:\n  d: 1", json!({"a": {"b": 1}, "c": {"d": 1}}), &[(2, Indentation)]);
    reads(
        "Here you go:\n    a:\n       b: 1",
        json!({"a": {"b": 1}}),
        &[(1, Prose), (2, Margin), (2, Indentation)],
    );
    reads("l[1]:\n    - a: 1\n      b: 2", json!({"l": [{"a": 1, "b": 2}]}), &[(2, Indentation)]);
}

#[test]
fn every_recovery_is_reported() {
    reads(
        "```toon\nx: 1\nx: 2\nt[5]{a}:\n  1\n\n   2",
        json!({"x": 2, "t": [{"a": 1}, {"a": 2}]}),
        &[(1, UnclosedFence), (3, DuplicateKey), (4, Count), (6, BlankLine), (7, Indentation)],
    );
    let conflict =
        ReadOptions::new().expand_paths(true).from_reply::<Value>("a: 1\na.b: 2").unwrap();
    assert_eq!(
        (conflict.value, conflict.repairs[0].kind()),
        (json!({"a": {"b": 2}}), DuplicateKey)
    );
}

#[test]
fn data_is_never_invented() {
    fails("Sure:\n\n```toon\n  t[2]{a,b}:\n    1,2\n    3", ErrorKind::CountMismatch, 6);
    fails("t[2]{a,b}:\n1,Ada King\n2", ErrorKind::CountMismatch, 3);
    for reply in ["", "Sorry, I cannot help with that.", "Here you go:", "```json\n{\"a\": 1}\n```"]
    {
        fails(reply, ErrorKind::NoDataInReply, 1);
    }
}

#[test]
fn two_candidates_are_an_error() {
    fails("```toon\na: 1\n```\nor\n```toon\na: 2\n```", ErrorKind::AmbiguousReply, 5);
    fails("a: 1\n\nOr perhaps this one is better.\n\na: 2", ErrorKind::AmbiguousReply, 5);
}

#[test]
fn positions_are_those_of_the_reply() {
    let reply = "Voilà:\n```\n   v[2]: 1,é\n```";
    let error = toon::from_reply::<std::collections::BTreeMap<&str, Vec<u8>>>(reply).unwrap_err();
    assert_eq!(
        (error.line(), error.column(), &reply[error.span().unwrap()]),
        (Some(3), Some(12), "é")
    );
}

//! The slips inside the data.

use std::collections::BTreeMap;

use notations::toon::{self, NoticeKind};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{certain, doubtful, refused};

const USERS: &str = "users[2]{name,age}:\n  Kim,30\n  Lee,41";
const STEPS: &str = "steps[2]: wash,dry";

#[test]
fn headers() {
    certain(&[
        ("users[n]{name|age}:\n  Kim|30\n  Lee|41", USERS),
        ("users [2] {name,age}\n  Kim,30\n  Lee,41", USERS),
        ("users: [2]{name,age}:\n  Kim,30\n  Lee,41", USERS),
        ("users:\n  [2]{name,age}:\n  Kim,30\n  Lee,41", USERS),
        ("users:\n[2]{name,age}:\n  Kim,30\n  Lee,41", USERS),
        ("users:\n  {name,age}:\n    Kim,30\n    Lee,41", USERS),
        ("users[2]{name,age}:  # both\n  Kim,30\n  Lee,41", USERS),
        ("steps[N]: wash,dry", STEPS),
        ("steps[#2]: wash,dry", STEPS),
        ("steps: wash,dry", STEPS),
        ("steps:\n  [2]: wash,dry", STEPS),
    ]);
    doubtful(&[
        ("users{name,age}:", "users: []"),
        ("steps[]: wash, dry", STEPS),
        ("steps: wash", "steps[1]: wash"),
        ("users{name,age}:\n  Kim,30\n  #1,2", "users[1]{name,age}:\n  Kim,30"),
    ]);
}

#[test]
fn rows() {
    certain(&[
        ("Here you go:\nusers[2]{name,age}:\nKim, 30\nLee, 41", USERS),
        ("users[2]{name,age}:\n- Kim,30\n- Lee,41", USERS),
        ("users[2]{name,age}:\n\t\"Kim\",30\n\tLee,41  # a guess", USERS),
        (
            "users[1]{name,age}:\n  \"\\\"Park, Kim\\\",30\"",
            "users[1]{name,age}:\n  \"Park, Kim\",30",
        ),
    ]);
    doubtful(&[
        ("Here you go:\nusers[2]{name,age}:\nKim, 30\nLee, 41\nHope it helps, friend!", USERS),
        ("users[2]{name,age}:\n  Kim,30\n  - Lee,41", USERS),
        ("users{name,age}:\nKim,30\nLee,41", USERS),
        ("slots[1]{day,at}:\n  \"Mon, late\"", "slots[1]{day,at}:\n  Mon,late"),
        ("slots[2]{day,at}:\n  Mon,noon\n  Tue, late", "slots[2]{day,at}:\n  Mon,noon\n  Tue,late"),
    ]);
    refused(&[
        ("users[2]{name,age}:\n  Kim,30\n  Lee", "its cell for `age`"),
        ("users[1]{name,age}:\n  \"Kim,30,Oslo\"", "found 1"),
        ("users[1]{name,age}:\nPark,Kim,30", "quote a cell that contains commas"),
        ("users[2]:\n  Kim,30\n  Lee,41", "a header that names the fields"),
    ]);
}

#[test]
fn lists() {
    certain(&[
        ("steps:\n- wash\n- dry", STEPS),
        ("```\nsteps[2]:\nwash\ndry\n```", STEPS),
        ("steps[2]:\n  wash,dry", STEPS),
        ("steps: [wash, dry,]  # both", STEPS),
        ("steps[2|]: [\"wash\", dry]", STEPS),
        ("steps:\n  [wash, dry]", STEPS),
        ("steps: [\n  \"wash\",\n  \"dry\"\n]", STEPS),
        (
            "steps:\n  - Step 1: wash\n  - https://a.example",
            "steps[2]: \"Step 1: wash\",\"https://a.example\"",
        ),
        ("users:\n- name: Kim\n  age: 30\n- name: Lee\n  age: 41", USERS),
        ("users:\n   - name: Kim\n     age: 30\n   - name: Lee\n     age: 41", USERS),
        ("users:\n  -\n    name: Kim\n    age: 30\n  -\n    name: Lee\n    age: 41", USERS),
    ]);
    doubtful(&[
        ("steps:\n  wash\n  dry", STEPS),
        ("steps[2]:\nwash\ndry", STEPS),
        ("steps: ['wash', 'dry']", STEPS),
        ("steps[2]: ['wash', 'dry']", STEPS),
        ("steps[2]:\n  1. wash\n  2. dry", STEPS),
        ("users[2]:\n  name: Kim\n  age: 30\n  name: Lee\n  age: 41", USERS),
        ("steps[3]: “red, dark”, blue", "steps[3]: “red,dark”,blue"),
    ]);
    let nested = toon::from_reply::<BTreeMap<&str, Vec<Vec<u8>>>>(
        "a: [[1, 2], []]\nb[2]: [[1, 2], []]\nc:\n  - - 1\n    - 2\n  - []",
    );
    assert_eq!(
        json!(nested.unwrap().value),
        json!({"a": [[1, 2], []], "b": [[1, 2], []], "c": [[1, 2], []]})
    );
    assert_eq!(
        toon::from_reply::<Vec<&str>>("Two steps:\n\n- wash\n- dry").unwrap().value,
        ["wash", "dry"]
    );
}

#[test]
fn scalars_follow_the_target() {
    certain(&[
        ("ok: FALSE // sure\nscore: \"007\"", "ok: false\nscore: 7"),
        ("ok: yes\nscore: +4", "ok: true\nscore: 4"),
        ("score: None\ncity: A\nowner: None\nsteps: NULL\nok: null # unknown", "city: A"),
        ("city: None", "city: None"),
        ("city: 1234", "city: \"1234\""),
        ("steps[2]: \"a\",\"b\"  # c, d", "steps[2]: a,b"),
        ("owner:\n\u{2003}\u{200b}name:\u{a0}Kim", "owner:\n  name: Kim"),
        ("users[1]:\n  - \u{feff}name: Kim", "users[1]{name}:\n  Kim"),
    ]);
    doubtful(&[
        ("score: None\ncity: None", "city: None"),
        ("score: N/A\ncity:", ""),
        ("text: \"Press \" # \" twice\"", "text: \"Press \""),
    ]);
    refused(&[
        ("score: 65%", "the number alone"),
        ("users[1]{age,name}:\n  3 # or 4,5", "expected u32"),
    ]);

    #[derive(Deserialize, Debug, PartialEq)]
    enum Mode {
        None,
    }
    type Modes = (Option<Mode>, Option<Mode>, Option<f32>);
    let modes = toon::from_reply::<Modes>("[3]: None,nil,None").unwrap();
    assert_eq!(modes.value, (Some(Mode::None), None, None));
}

#[test]
fn other_syntax_is_named_with_the_toon_to_write() {
    refused(&[
        ("Sure!\n{\n  \"score\": 4\n}", "TOON is not JSON"),
        ("[{\"name\": \"Kim\"}]", "TOON is not JSON"),
        ("owner: {\"name\": \"Kim\"}", "TOON is not JSON"),
        ("owner: {\n  name: Kim\n}", "TOON is not JSON"),
        ("users: [\n  {\"name\": \"Kim\"}\n]", "TOON is not JSON"),
        ("users[1]:\n  - {name: Kim}", "TOON is not JSON"),
        ("text: one\n  two\nscore: 4", "`text: \"one\\ntwo\"`"),
        ("```toon\ntext: \"one\ntwo\"\nscore: 4\n```", "`text: \"one\\ntwo\"`"),
        ("text:\n  one\n  two", "`text: \"one\\ntwo\"`"),
        ("steps[1]:\n  - one\n    two", "`\"one\\ntwo\"`"),
        ("users:\n\n| name | age |\n|:--|--:|\n| Kim | 30 |", "`users[1]{name,age}:`"),
        ("users[1]{name,age}:\n  | name | age |\n  |---|---|\n  | Kim | 30 |", "`  Kim,30`"),
        ("Here they are.\n\nname | age\n--- | ---\nKim | 30", "Markdown table"),
    ]);
}

#[test]
fn an_untyped_target_keeps_the_text_and_doubts_what_no_writer_spells() {
    for (reply, is_certain) in [
        ("ok: True\nscore: None\nn: 65  # of 100", true),
        ("text: a, b", true),
        ("steps: [wash, dry]", false),
        ("t[1]{a,b}:\n  1,", false),
        ("at: 09:30\nurl: https://a.example\nscope: read:user", true),
        ("l[1]:\n  - id:1", false),
        ("l[1]:\n  - Step one: wash", false),
    ] {
        let read = toon::from_reply::<Value>(reply).unwrap();
        assert_eq!(
            (&read.value, read.is_certain()),
            (&toon::from_str(reply).unwrap(), is_certain),
            "{reply}"
        );
    }
    let items =
        toon::from_reply::<Value>("[3]:\n  - https://a.example\n  - 09:30\n  - read:user").unwrap();
    assert_eq!(
        (&items.value, items.is_certain()),
        (&json!(["https://a.example", "09:30", "read:user"]), true)
    );
    assert!(!toon::from_reply::<Value>("score: 4<|im_end|>").unwrap().is_certain());
}

#[test]
fn repairs_have_their_place_in_the_reply_and_strings_are_lent_from_it() {
    let reply = "<think>é</think>\nrows{name,ok}:\n- Zoë,True";
    #[derive(Deserialize)]
    struct Row<'a> {
        name: &'a str,
        ok: bool,
    }
    let read = toon::from_reply::<BTreeMap<&str, Vec<Row>>>(reply).unwrap();
    let Row { name, ok } = read.value["rows"][0];
    assert_eq!((name, ok), ("Zoë", true));
    let places = read.repairs.iter().map(|repair| (repair.kind(), &reply[repair.span()]));
    assert_eq!(
        places.collect::<Vec<_>>(),
        [
            (NoticeKind::Reasoning, "<think>é</think>"),
            (NoticeKind::Header, "rows{name,ok}:"),
            (NoticeKind::Row, "- Zoë,True"),
            (NoticeKind::Row, "- Zoë,True"),
            (NoticeKind::Scalar, "True"),
        ]
    );
}

#[test]
fn the_list_of_repairs_is_bounded_and_keeps_a_late_doubt() {
    let reply = format!("[5001]:{}\n  - N/A", "\n  - None".repeat(5000));
    let read = toon::from_reply::<Vec<Option<u8>>>(&reply).unwrap();
    assert_eq!((read.value.len(), read.repairs.len(), read.is_certain()), (5001, 102, false));
    assert_eq!(read.repairs[100].message(), "4900 more of the kind Scalar are not listed");
}

#[test]
fn a_list_is_no_object_and_an_object_no_list() {
    refused(&[
        ("owner:\n  - name: Kim\n  - 30", "found a list"),
        ("owner{name,age}:\n  Kim,30\n  Lee,41", "found a list"),
    ]);
    let bullets = toon::from_reply::<super::Slot>("- day: Mon\n- at: noon").unwrap_err();
    assert!(bullets.to_string().contains("no hyphen"), "{bullets}");
    let keyed = toon::from_reply::<Vec<String>>("steps[1]: wash\nok: true").unwrap_err();
    assert!(keyed.to_string().contains("has no key"), "{keyed}");
}

#[test]
fn invisible_characters_in_a_table() {
    certain(&[("users[2]{\u{200b}name,\u{a0}age}:\n  Kim,30\n  Lee,41", USERS)]);
    doubtful(&[("users[2]{name,age}:\n\u{a0}\u{a0}Kim,30\n\u{a0}\u{a0}Lee,41", USERS)]);
}

#[test]
fn what_may_be_no_element_is_doubted() {
    doubtful(&[
        ("steps[3]:\nwash\ndry\nHope this helps!", "steps[3]: wash,dry,Hope this helps!"),
        ("users[2]{name}:\nKim\nHope this helps!", "users[2]{name}:\n  Kim\n  Hope this helps!"),
        ("steps[2]:\n  -wash\n  -dry", "steps[2]: \"-wash\",\"-dry\""),
        ("users[1]{name,age}:\n  -Kim,30", "users[1]{name,age}:\n  \"-Kim\",30"),
    ]);
    doubtful(&[("steps[2]:\nWash it.\nDry it.", "steps[2]: Wash it.,Dry it.")]);
    assert!(!toon::from_reply::<Vec<u32>>("[2]: 1,000").unwrap().is_certain());
}

#[test]
fn slips_around_a_list() {
    certain(&[
        ("users[2]:\n{name,age}:\n  Kim,30\n  Lee,41", USERS),
        ("users[2]:\n  {name|age}:\n  Kim|30\n  Lee|41", USERS),
        ("---\nusers[2]{name,age}:\n  Kim,30\n  Lee,41\n---", USERS),
    ]);
    doubtful(&[("---\nusers[2]{name,age}:\n  Kim,30\n  Lee,41\n---\nLet me know!", USERS)]);
    for reply in ["Here you go:\n[\"a\", \"b\"]", "```json\n[\"a\", \"b\"]\n```"] {
        assert_eq!(toon::from_reply::<Vec<&str>>(reply).unwrap().value, ["a", "b"]);
    }
}

#[test]
fn an_error_does_not_advise_the_wrong_thing() {
    refused(&[
        ("users:\n  - name: Kim\n  age: 30", "below its first key"),
        ("city: \"Oslo\",\nscore: 4", "TOON is not JSON"),
        ("steps[2]:\n  \"a\",\n  \"b\"", "TOON is not JSON"),
        ("steps: [\"a\",\n  \"b\"]", "TOON is not JSON"),
        ("text: |\none\ntwo", "YAML block string"),
    ]);
}

#[test]
fn block_strings() {
    certain(&[
        ("text: >-\n  one\n  two\n\n  three", "text: \"one two\\nthree\""),
        (
            "```toon\ntext: |\n  # a\n\n    ```\n  b: <think>\nscore: 4\n```",
            "text: \"# a\\n\\n  ```\\nb: <think>\"\nscore: 4",
        ),
        ("steps[2]:\n  - |\n    a\n    b\n  - c", "steps[2]: \"a\\nb\",c"),
        ("users[1]:\n  - name: |\n      Kim\n    age: 30", "users[1]{name,age}:\n  Kim,30"),
    ]);
    doubtful(&[
        ("text: |+\n  one", "text: one"),
        ("text: |\n    one\n  two", "text: \"  one\\ntwo\""),
    ]);
}

#[test]
fn unknown_escapes_keep_their_backslash() {
    certain(&[(r#"text: "\(x\) and \d""#, r#"text: "\\(x\\) and \\d""#)]);
    doubtful(&[
        (r#"text: "C:\dir\new""#, r#"text: "C:\\dir\new""#),
        (r#"text: "it\'s""#, r#"text: "it\\'s""#),
    ]);
}

#[test]
fn more_headers_and_rows() {
    certain(&[
        ("users[2]{name,age}: Kim,30\n  Lee,41", USERS),
        ("users[2|]{name|age}:\n  Kim,30\n  Lee,41", USERS),
        ("steps[2]: wash|dry", STEPS),
        ("steps[0]: wash\nsteps[1]: dry", STEPS),
    ]);
    doubtful(&[
        ("users[1]{name,age}:\nPark, Kim,30", "users[1]{name,age}:\n  \"Park, Kim\",30"),
        ("users[2]{name,age}:\n  Kim|30\n  Lee,41", USERS),
        ("users[1]{name,age}:\n  a: Kim,30", "users[1]{name,age}:\n  \"a: Kim\",30"),
        ("users[0]:\n  name: Kim\n  age: 30\nusers[1]:\n  name: Lee\n  age: 41", USERS),
    ]);
    refused(&[
        ("users[2]{name,age}:\n  Kim,30\n  Le", "seems cut off"),
        ("city: \"Os", "seems cut off"),
    ]);
}

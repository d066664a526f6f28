//! Replies in JSON.

use notations::{ErrorKind, NoticeKind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{certain, reader, refusal};
use crate::support::without_nulls;

#[derive(Serialize, Deserialize, JsonSchema, Debug)]
struct Note {
    text: Option<String>,
    #[schemars(range(max = 5))]
    due_day: Option<u8>,
    tags: Option<Vec<String>>,
}

#[test]
fn json_is_found_where_toon_would_be() {
    let json = "{\n\"text\": \"}\",\n\n  \"tags\": [\n]\n}";
    for reply in [
        json.to_string(),
        json.replace('\n', "\r\n"),
        format!("\u{feff}```JSON\n{json}\n```"),
        format!("```\n{json}\n```"),
        format!("Result:\n{json}\nI hope that helps."),
        format!("<think>\n{{\"text\": \"draft\"}}\n</think>\n<answer>{json}</answer><|im_end|>"),
        format!("```python\nprint(1)\n```\n```json\n{json}\n```\n\nBest regards,"),
        format!("{json}\n\n{json}"),
        format!("Here is the call: {json} I hope that helps."),
        format!("Sure: `{}`", json.replace('\n', "")),
        format!("[TOOL_CALLS]{}", json.replace('\n', "")),
    ] {
        assert_eq!(certain::<Note>(&reply), json!({"text": "}", "tags": []}), "{reply}");
    }
    assert_eq!(certain::<Note>(r#"text: {"a": 1}"#), json!({"text": r#"{"a": 1}"#}));
    assert_eq!(certain::<Note>("{}"), json!({}));
    assert_eq!(certain::<Vec<Vec<u8>>>("[[1], [2, 3]]"), json!([[1], [2, 3]]));
    assert_eq!(certain::<Vec<String>>("```json\n[\"a\",\n \"b\"]\n```"), json!(["a", "b"]));
}

#[test]
fn strings_are_json_s_and_keep_what_looks_like_markup() {
    assert_eq!(
        certain::<Note>(
            r#"{"te\u0078t": "\ud83d\ude00\/\b \"</think>\" ```", "tags": ["None", "a,]"]}"#
        ),
        json!({"text": "😀/\u{8} \"</think>\" ```", "tags": ["None", "a,]"]})
    );
}

#[test]
fn keys_and_values_get_the_repairs_of_toon() {
    let reply = reader::<Note>()
        .read_reply(r#"{"result": {"Text": 3.10, "dueDay": "4", "tags": ["a",],}}"#)
        .unwrap();
    assert_eq!(without_nulls(&reply.value), json!({"text": "3.10", "due_day": 4, "tags": ["a"]}));
    assert!(reply.is_certain());
    assert_eq!(reply.repairs.iter().filter(|repair| repair.kind() == NoticeKind::List).count(), 2);
}

#[test]
fn what_may_lose_data_is_doubted() {
    for reply in [
        r#"{"error": "I cannot"}"#,
        r#"{"text": "a", "text": "b"}"#,
        r#"{"text": "<string>"}"#,
        "```json\n{\"text\": \"a\"}",
        "```toon\ntext: a\n```\n```json\n{\"text\": \"b\"}\n```",
        "{\"text\": \"a\"}\n\nAnd the due day: 3 or so",
    ] {
        assert!(!reader::<Note>().read_reply(reply).expect(reply).is_certain(), "{reply}");
    }
}

#[test]
fn broken_json_is_an_error_that_says_where() {
    for (reply, kind, line, column) in [
        ("Here:\n```json\n{\n  \"text\": \"é\" \"tags\": []\n}\n```", ErrorKind::Syntax, 4, 15),
        ("{text: 'a'}", ErrorKind::Syntax, 1, 2),
        ("{\"tags\": [,]}", ErrorKind::Syntax, 1, 11),
        ("{\"text\": \"\\ud83d\"}", ErrorKind::Syntax, 1, 17),
        ("{\"text\": \"a\"} {\"text\": \"b\"}", ErrorKind::AmbiguousReply, 1, 15),
        ("{\"text\": \"a\"}\n{\"text\": \"b\"}", ErrorKind::AmbiguousReply, 2, 1),
        ("{\n  \"tags\": [\"a\",", ErrorKind::UnexpectedEnd, 2, 15),
    ] {
        let error = reader::<Note>().read_reply(reply).unwrap_err();
        assert_eq!(
            (error.kind(), error.line(), error.column()),
            (kind, Some(line), Some(column)),
            "{error}"
        );
    }
    let deep = format!("{{\"tags\": {}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(reader::<Note>().read_reply(&deep).unwrap_err().kind(), ErrorKind::DepthLimit);
    assert_eq!(
        refusal::<Note>("{\n  \"due_day\": 8\n}"),
        "expected at most 5, found 8 at `due_day` (line 2, column 14)"
    );
}

#[test]
fn json_on_one_line_is_read_as_it_arrives() {
    let so_far = |prefix| without_nulls(reader::<Note>().read_partial_reply(prefix).unwrap().value);
    assert_eq!(so_far(r#"{"tags": ["a", "b"#), json!({"tags": ["a"]}));
    assert_eq!(so_far("```json\n{\"text\": \"a\", \"due_day\": 1"), json!({"text": "a"}));
    assert_eq!(so_far(r#"{"text": "a", "due_day": 1}"#), json!({"text": "a", "due_day": 1}));
}

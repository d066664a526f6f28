//! Replies that are still arriving.

use notations::{ErrorKind, toon};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{Answer, Slot, User, answer};
use crate::invariants::is_part_of;
use crate::support::{cases, without_nulls};

/// The distinct values that the prefixes of a reply give, in turn.
fn stages<T: DeserializeOwned + Serialize>(reply: &str) -> Vec<Value> {
    let mut stages = Vec::new();
    for end in (0..=reply.len()).filter(|&end| reply.is_char_boundary(end)) {
        match toon::from_partial_reply::<T>(&reply[..end]) {
            Ok(read) => stages.push(without_nulls(read.value)),
            Err(error) => {
                let is_early = error.kind() == ErrorKind::UnexpectedEnd && stages.is_empty();
                assert!(is_early, "{:?}: {error}", &reply[..end]);
            }
        }
    }
    stages.dedup();
    stages
}

#[test]
fn rows_come_as_their_lines_end() {
    let reply = "<think>\n```toon\n[1]{name}:\n  Bo\n```\n</think>\nHere:\n```toon\n[2]{name,age}:\n  Kim,30\n  Lee,None\n```";
    let (kim, lee) = (json!({"name": "Kim", "age": 30}), json!({"name": "Lee"}));
    assert_eq!(stages::<Vec<User>>(reply), [json!([]), json!([kim]), json!([kim, lee])]);
}

#[test]
fn what_lacks_a_required_field_is_held_back() {
    let slot = json!({"day": "Mon", "at": "noon"});
    assert_eq!(
        stages::<Answer>("slots:\n  - day: Mon\n    at: noon\nowner:\n  age: 3\n  name: Kim\n"),
        [
            json!({"slots": []}),
            json!({"slots": [slot]}),
            json!({"slots": [slot], "owner": {"name": "Kim", "age": 3}}),
        ]
    );
    assert_eq!(stages::<Slot>("day: Mon\nat: noon\n"), [slot]);
    assert_eq!(
        stages::<Vec<(u8, u8)>>("[1]:\n  - [2]:\n    - 1\n    - 2\n"),
        [json!([]), json!([[1, 2]])]
    );
}

#[test]
fn a_fault_that_is_final_is_an_error_at_once() {
    for (prefix, kind) in [
        ("score: many\n", ErrorKind::Data),
        ("slots[2]:\n  - day: Mon\n  - day: Tue\n", ErrorKind::Data),
        ("```toon\nowner:\n  age: 3\n```\n", ErrorKind::Data),
        ("users[3]{name,age}:\n  Kim\n", ErrorKind::CountMismatch),
    ] {
        assert_eq!(
            toon::from_partial_reply::<Answer>(prefix).unwrap_err().kind(),
            kind,
            "{prefix}"
        );
    }
}

#[test]
fn being_unfinished_is_no_doubt() {
    let is_certain = |prefix| toon::from_partial_reply::<Answer>(prefix).unwrap().is_certain();
    assert!(is_certain("<answer>\n```toon\nsteps[3]:\n  - wash\n  - d"));
    assert!(!is_certain("steps[3]: wash,dry\n"));
}

#[test]
fn every_case_grows_into_its_whole() {
    for (place, case) in cases::<Value>("replies.jsonl") {
        let reply = format!("{}\n", case["reply"].as_str().unwrap());
        let Ok((whole, _)) = answer(&reply) else { continue };
        let mut stages = stages::<Answer>(&reply);
        stages.push(whole);
        assert!(stages.is_sorted_by(is_part_of), "{place}: {stages:?}");
    }
}

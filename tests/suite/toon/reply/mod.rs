mod finding;
mod keys;
mod limits;
mod markup;
mod partial;
mod recorded;
mod repairs;
mod rules;

use notations::toon;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::support::{Report, cases, names_one_of, without_nulls};

#[derive(Serialize, Deserialize, Debug)]
struct Answer {
    city: Option<String>,
    text: Option<String>,
    score: Option<u32>,
    ok: Option<bool>,
    steps: Option<Vec<String>>,
    users: Option<Vec<User>>,
    slots: Option<Vec<Slot>>,
    owner: Option<User>,
    due_date: Option<String>,
    level: Option<Level>,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(rename_all = "snake_case")]
enum Level {
    Low,
    High,
    VeryHigh,
}

#[derive(Serialize, Deserialize, Debug)]
struct User {
    name: String,
    age: Option<u32>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Slot {
    day: String,
    at: String,
}

/// The value of a reply, and whether it is certain.
fn answer(reply: &str) -> Result<(Value, bool), String> {
    read::<Answer>(reply)
}

fn read<T: DeserializeOwned + Serialize>(reply: &str) -> Result<(Value, bool), String> {
    let read = toon::from_reply::<T>(reply).map_err(|error| error.to_string())?;
    Ok((without_nulls(&read.value), read.is_certain()))
}

/// Checks that each reply reads as the same value as the well-formed TOON beside it.
#[track_caller]
fn read_as(is_certain: bool, replies: &[(&str, &str)]) {
    let mut report = Report::default();
    for (reply, meant) in replies {
        let expected = Ok((without_nulls(toon::from_str::<Answer>(meant).unwrap()), is_certain));
        let failure = || format!("{:?}", toon::from_reply::<Answer>(reply));
        report.add(
            format!("{reply:?}"),
            (answer(reply) == expected).then_some(()).ok_or_else(failure),
        );
    }
    report.finish();
}

#[track_caller]
fn certain(replies: &[(&str, &str)]) {
    read_as(true, replies);
}

#[track_caller]
fn doubtful(replies: &[(&str, &str)]) {
    read_as(false, replies);
}

/// Checks that each reply is an error whose message has the text beside it.
#[track_caller]
fn refused(replies: &[(&str, &str)]) {
    let mut report = Report::default();
    for (reply, text) in replies {
        let outcome = match answer(reply) {
            Err(message) if message.contains(text) => Ok(()),
            other => Err(format!("{other:?}")),
        };
        report.add(format!("{reply:?}"), outcome);
    }
    report.finish();
}

#[test]
fn every_case_holds() {
    #[derive(Deserialize)]
    struct Case {
        kind: String,
        check: String,
        reply: String,
        value: Option<Value>,
        #[serde(default)]
        names: Vec<String>,
    }
    let mut report = Report::default();
    for (place, case) in cases::<Case>("replies.jsonl") {
        let outcome =
            if case.kind == "untyped" { read::<Value>(&case.reply) } else { answer(&case.reply) };
        let is_right = |value: &Value| case.value.as_ref() == Some(value);
        let holds = match (case.check.as_str(), &outcome) {
            ("certain", Ok((value, is_certain))) => is_right(value) && *is_certain,
            ("reads", Ok((value, _))) => is_right(value),
            ("flagged", Ok((value, is_certain))) => is_right(value) || !is_certain,
            ("flagged", Err(_)) => true,
            ("refused", Err(message)) => names_one_of(message, &case.names),
            _ => false,
        };
        report.add(place, holds.then_some(()).ok_or_else(|| format!("{outcome:?}")));
    }
    report.finish();
}

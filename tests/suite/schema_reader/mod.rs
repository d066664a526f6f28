//! `SchemaReader`.

mod aliases;
mod hidden;
mod json;
mod rules;
mod unions;

use notations::SchemaReader;
use proptest::collection::vec;
use proptest::prelude::*;
use schemars::{JsonSchema, Schema};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::support::{Report, cases, names_one_of, without_nulls};
use crate::typed::{self, TYPES};

fn reader<T: DeserializeOwned + JsonSchema>() -> SchemaReader<T> {
    SchemaReader::new().unwrap()
}

fn reader_of(schema: Value) -> SchemaReader<Value> {
    SchemaReader::of(&Schema::try_from(schema).unwrap()).unwrap()
}

/// The value of a reply that must be certain, without its nulls.
#[track_caller]
fn certain<T: Serialize + DeserializeOwned + JsonSchema>(reply: &str) -> Value {
    let reply = reader::<T>().read_reply(reply).unwrap();
    assert_eq!(reply.feedback(), None);
    without_nulls(reply.value)
}

/// The message of the error that a reply must give.
#[track_caller]
fn refusal<T: DeserializeOwned + JsonSchema>(reply: &str) -> String {
    reader::<T>().read_reply(reply).err().expect(reply).to_string()
}

#[derive(Deserialize)]
struct Case {
    r#type: String,
    check: String,
    reply: String,
    value: Option<Value>,
    #[serde(default)]
    names: Vec<String>,
}

impl Case {
    fn target(&self) -> &dyn typed::Typed {
        &**TYPES.iter().find(|target| target.name() == self.r#type).unwrap()
    }
}

#[test]
fn every_case_holds() {
    let mut report = Report::default();
    for (place, case) in cases::<Case>("typed_replies.jsonl") {
        let outcome = case.target().read_reply(&case.reply);
        let is_right =
            |value: &Value| case.value.as_ref().map(without_nulls) == Some(without_nulls(value));
        let holds = match (case.check.as_str(), &outcome) {
            ("certain", Ok((value, is_certain))) => is_right(value) && *is_certain,
            ("reads", Ok((value, _))) => is_right(value),
            ("flagged", Ok((value, is_certain))) => is_right(value) || !is_certain,
            ("flagged", Err(_)) => true,
            ("refused", Err(error)) => names_one_of(error, &case.names),
            _ => false,
        };
        report.add(place, if holds { Ok(()) } else { Err(format!("{outcome:?}")) });
        case.target().check_any_reply(&case.reply);
    }
    report.finish();
}

#[test]
fn no_prefix_of_a_good_reply_breaks_a_rule() {
    let mut report = Report::default();
    for (place, case) in cases::<Case>("typed_replies.jsonl") {
        for (end, _) in
            case.reply.match_indices(['\n', '{', ',']).filter(|_| case.check == "certain")
        {
            let outcome = match case.target().read_partial_reply(&case.reply[..=end]) {
                Err(error) if !error.is_eof() => Err(error.to_string()),
                _ => Ok(()),
            };
            report.add(format!("{place} up to byte {end}"), outcome);
        }
    }
    report.finish();
}

#[test]
fn a_reader_is_shared_among_threads_whatever_its_target() {
    let reader = SchemaReader::<(u8, std::marker::PhantomData<*const u8>)>::new().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(reader.read_reply("[2]: 7,null").unwrap().value.0, 7));
    });
}

proptest! {
    #![proptest_config(crate::seeded::config(3000))]

    #[test]
    fn what_a_writer_writes_reads_back_without_a_warning(bytes in vec(any::<u8>(), 0..120)) {
        typed::check_written(&bytes);
    }
}

//! Checks of `SchemaReader` on the types of the typed replies, for the property tests and the fuzz targets.

mod sample;
#[path = "../../cases/typed_replies.rs"]
pub mod types;

use std::sync::LazyLock;

use notations::toon::Reply;
use notations::{ErrorKind, Format, Result, SchemaReader};
use schemars::{JsonSchema, Schema};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::types::*;
use super::choices::Choices;

/// One of the types, with its readers.
pub trait Typed: Sync {
    fn name(&self) -> String;
    /// The value as JSON, and whether it is certain.
    fn read_reply(&self, reply: &str) -> Result<(Value, bool)>;
    fn read_partial_reply(&self, prefix: &str) -> Result<(Value, bool)>;
    fn check_written(&self, choices: &mut Choices);
    fn check_any_reply(&self, reply: &str);
}

struct Readers<T> {
    schema: Schema,
    of_type: SchemaReader<T>,
    of_schema: SchemaReader<Value>,
}

fn readers<T: Serialize + DeserializeOwned + JsonSchema + 'static>() -> Box<dyn Typed + Send> {
    let schema = schemars::schema_for!(T);
    let (of_type, of_schema) =
        (SchemaReader::<T>::new().unwrap(), SchemaReader::of(&schema).unwrap());
    Box::new(Readers { schema, of_type, of_schema })
}

pub static TYPES: LazyLock<[Box<dyn Typed + Send>; 12]> = LazyLock::new(|| {
    [
        readers::<Review>(),
        readers::<Invoice>(),
        readers::<Triage>(),
        readers::<AgentStep>(),
        readers::<Resume>(),
        readers::<CodeReview>(),
        readers::<Recipe>(),
        readers::<Translation>(),
        readers::<Event>(),
        readers::<Entities>(),
        readers::<Quiz>(),
        readers::<Query>(),
    ]
});

fn as_json(value: impl Serialize) -> Value {
    serde_json::to_value(value).unwrap()
}

fn with_verdict<T: Serialize>(reply: Reply<T>) -> (Value, bool) {
    assert_eq!(reply.feedback().is_none(), reply.is_certain());
    (as_json(&reply.value), reply.is_certain())
}

impl<T: Serialize + DeserializeOwned + JsonSchema> Typed for Readers<T> {
    fn name(&self) -> String {
        T::schema_name().into()
    }

    fn read_reply(&self, reply: &str) -> Result<(Value, bool)> {
        self.of_type.read_reply(reply).map(with_verdict)
    }

    fn read_partial_reply(&self, prefix: &str) -> Result<(Value, bool)> {
        self.of_type.read_partial_reply(prefix).map(with_verdict)
    }

    /// Whatever a writer writes reads back equal and without a warning.
    fn check_written(&self, choices: &mut Choices) {
        let value: T = serde_json::from_value(sample::of(&self.schema, choices)).unwrap();
        let json = as_json(&value);
        for &format in Format::ALL {
            for text in
                [format.to_string(&value), format.to_string_pretty(&value)].map(Result::unwrap)
            {
                let checked = self.of_type.read(format, &text).expect(&text);
                assert!(checked.warnings.is_empty(), "{text}\n{:?}", checked.warnings);
                assert_eq!(as_json(checked.value), json, "{text}");
                let untyped = self.of_schema.read(format, &text).expect(&text);
                assert!(untyped.warnings.is_empty(), "{text}\n{:?}", untyped.warnings);
                assert_eq!(
                    as_json(serde_json::from_value::<T>(untyped.value).unwrap()),
                    json,
                    "{text}"
                );
            }
        }
        for reply in [format!("{json}"), format!("Here it is:\n```json\n{json:#}\n```")] {
            assert_eq!(self.read_reply(&reply).expect(&reply), (json.clone(), true), "{reply}");
        }
        let toon = format!("```toon\n{}\n```", Format::Toon.to_string(&value).unwrap());
        assert_eq!(self.read_reply(&toon).expect(&toon).0, json, "{toon}");
        for reply in [toon, format!("{json:#}")] {
            let prefix = reply.get(..choices.below(256) * reply.len() / 256).unwrap_or_default();
            let kind = self.read_partial_reply(prefix).err().map(|error| error.kind());
            assert!(matches!(kind, None | Some(ErrorKind::UnexpectedEnd)), "{prefix}\n{kind:?}");
        }
    }

    /// A reply that reads has a value that fits the schema, and an error says where.
    fn check_any_reply(&self, reply: &str) {
        let _ = self.read_partial_reply(reply);
        let values = [
            self.read_reply(reply).map(|(value, _)| value),
            self.of_schema.read_reply(reply).map(|read| read.value),
        ];
        for value in values {
            match value {
                Ok(value) => {
                    let text = Format::Rod.to_string(&value).unwrap();
                    self.of_schema.read(Format::Rod, &text).expect(reply);
                }
                Err(error) => {
                    assert!(
                        error.kind() != ErrorKind::Constraint || error.line().is_some(),
                        "{error}"
                    );
                    assert!(error.span().is_none_or(|span| reply.get(span).is_some()), "{error}");
                }
            }
        }
    }
}

/// Makes a value of one of the types from `bytes`, and checks what the writers make of it.
pub fn check_written(bytes: &[u8]) {
    let choices = &mut Choices(bytes);
    TYPES[choices.below(TYPES.len())].check_written(choices);
}

/// The first byte chooses the type, and the rest is the reply.
#[allow(dead_code, reason = "only the fuzz target calls it")]
pub fn check_any_reply(bytes: &[u8]) {
    let Some((&choice, reply)) = bytes.split_first() else { return };
    TYPES[usize::from(choice) % TYPES.len()].check_any_reply(&String::from_utf8_lossy(reply));
}

use notations::toon::stream::Event;
use notations::{Result, Scalar};
use serde_json::{Map, Value};

/// Builds the value that a whole stream of events describes.
pub fn build(mut events: impl Iterator<Item = Result<Event>>) -> Result<Value> {
    let value = next_value(&mut events)?.expect("a root value");
    assert_eq!(events.next().transpose()?, None);
    Ok(value)
}

/// `None` at the end of an array.
fn next_value(events: &mut dyn Iterator<Item = Result<Event>>) -> Result<Option<Value>> {
    Ok(Some(match events.next().expect("a value")? {
        Event::EndArray => return Ok(None),
        Event::StartArray { .. } => {
            std::iter::from_fn(|| next_value(events).transpose()).collect::<Result<_>>()?
        }
        Event::StartObject => {
            let mut entries = Map::new();
            while let Event::Key(key) = events.next().expect("a key or the object's end")? {
                entries.insert(key, next_value(events)?.expect("a value after a key"));
            }
            entries.into()
        }
        Event::Scalar(Scalar::Null) => Value::Null,
        Event::Scalar(Scalar::Bool(value)) => value.into(),
        Event::Scalar(Scalar::Int(value)) => serde_json::json!(value),
        Event::Scalar(Scalar::Float(value)) => value.into(),
        Event::Scalar(Scalar::String(text)) => text.into(),
        other => panic!("{other:?} where a value should start"),
    }))
}

/// All that a caller can see of an outcome, key order and spans included.
pub fn describe(outcome: Result<Value>) -> String {
    outcome.map_or_else(|error| format!("{error:?} {:?}", error.span()), |value| value.to_string())
}

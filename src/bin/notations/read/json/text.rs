//! Passes values from and to JSON text without a tree. [`JsonText`] serializes a JSON text into any format,
//! and [`AsJson`] deserializes a value into JSON text.

use std::cell::RefCell;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::causes::fault;
use crate::read::failure_site::FailureSite;
use crate::relay::losses::Losses;
use crate::relay::numbers::JsonSpellings;
use crate::relay::{Context, Relay};
use crate::syntax::Syntax;

/// One JSON text, as a value that can be serialized once.
pub struct JsonText<'text> {
    text: &'text str,
    context: Context<'text>,
    error: RefCell<Option<serde_json::Error>>,
}

impl<'text> JsonText<'text> {
    pub fn new(text: &'text str, target: Syntax, max_depth: usize) -> Self {
        Self { text, context: Context::new(target, max_depth), error: RefCell::new(None) }
    }

    /// Where in the text serializing has failed, if it has.
    pub fn failure_site(&self, file: &str) -> Option<FailureSite> {
        let place = fault(file, &self.error.take()?, self.text);
        Some(FailureSite { place, has_source_failed: self.context.has_source_failed.get() })
    }

    pub fn losses(&self) -> Losses {
        self.context.losses.take()
    }
}

impl Serialize for JsonText<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut source = serde_json::Deserializer::from_str(self.text);
        // The `relay` module has a limit of its own.
        source.disable_recursion_limit();
        self.context.spellings.replace(Some(JsonSpellings::new(self.text)));
        let relay = Relay::new(&mut source, &self.context);
        let written = relay
            .serialize(serializer)
            .inspect_err(|_| _ = self.error.replace(relay.failure.take()))?;
        source.end().map(|()| written).map_err(|error| {
            self.error.replace(Some(error));
            self.context.has_source_failed.set(true);
            ser::Error::custom("the source failed")
        })
    }
}

/// A TOON value as compact JSON, which loses nothing of it. It is the type to deserialize into for library
/// functions that need a `Deserialize` type, such as `from_reply` and `elements`.
pub struct AsJson(pub String);

impl<'de> Deserialize<'de> for AsJson {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let context = Context::new(Syntax::Json, usize::MAX);
        let relay = Relay::new(source, &context);
        let json = serde_json::to_string(&relay);
        json.map(Self)
            .map_err(|error| relay.failure.take().unwrap_or_else(|| de::Error::custom(error)))
    }
}

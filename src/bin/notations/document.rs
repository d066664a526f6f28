//! A whole input in memory, and its way into any target.

use std::cell::{Cell, RefCell};
use std::path::Path;

use notations::{Notice, NoticeKind, Report, rod};
use serde::ser::{self, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::args::ReadArgs;
use crate::failure::{Failure, Fault};
use crate::input::Input;
use crate::losses::Losses;
use crate::numbers::JsonSpellings;
use crate::relay::{Context, Relay};
use crate::syntax::Syntax;
use crate::target::Target;
use crate::terminal::tell;

pub struct Document<'a> {
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    pub read: &'a ReadArgs,
}

impl<'a> Document<'a> {
    pub fn load(path: &Path, read: &'a ReadArgs) -> Result<Self, Failure> {
        let syntax = Syntax::choose(read.from, path, "--from")?;
        Self::read(&mut Input::open(path)?, syntax, read)
    }

    pub fn read(input: &mut Input, syntax: Syntax, read: &'a ReadArgs) -> Result<Self, Failure> {
        let (text, name) = (input.read_text(read.max_bytes)?, input.name.clone());
        let needs_line_feeds = matches!(syntax, Syntax::Toon | Syntax::Roml);
        if needs_line_feeds && !text.contains('\n') && text.trim_end().contains('\r') {
            tell(format_args!(
                "warning: a carriage return ends no line in {}: save the input with LF or CRLF",
                syntax.name()
            ));
        }
        Ok(Self { text, name, syntax, read })
    }

    pub fn failure(&self, error: notations::Error) -> Failure {
        Failure::of_library(&self.name, error, Some(&self.text))
    }

    pub fn warning(&self, warning: &Notice) -> Fault {
        Fault::of_notice(&self.name, "warning", warning, Some(&self.text))
    }

    /// What the library finds, unless the document is JSON.
    pub fn validate(&self) -> Option<Report> {
        Some(match self.syntax {
            Syntax::Toon => self.read.toon().validate(&self.text),
            Syntax::Rod => self.read.rod().validate(&self.text),
            Syntax::Helml => self.read.helml().validate(&self.text),
            Syntax::Roml => self.read.roml().validate(&self.text),
            Syntax::Json | Syntax::Jsonl => return None,
        })
    }

    /// Warns of the slips that may change the value, and returns what a conversion would drop.
    pub fn review(&self) -> Losses {
        let Some(report) = self.validate() else { return Losses::default() };
        // In TOON these are errors, unless --no-strict has asked for them to pass.
        let is_asked_for = |warning: &Notice| {
            use NoticeKind::{Count, DuplicateKey, Indentation};
            self.syntax == Syntax::Toon
                && matches!(warning.kind(), Count | DuplicateKey | Indentation)
        };
        let slips = report
            .warnings
            .iter()
            .filter(|warning| !warning.is_certain() && !is_asked_for(warning));
        slips.for_each(|slip| tell(self.warning(slip)));
        Losses::of_report(&report)
    }

    /// The document if it is ROD, with everything that it says.
    pub fn rod_value(&self) -> Result<rod::Value, Failure> {
        self.read.rod().from_str(&self.text).map_err(|error| self.failure(error))
    }

    pub fn convert(&self, target: &Target) -> Result<(String, Losses), Failure> {
        if self.syntax != Syntax::Rod || target.syntax() != Syntax::Rod {
            return self.transcode(target);
        }
        let text = target.write(&self.rod_value()?).map_err(|error| self.failure(error))?;
        Ok((text, Losses::default()))
    }

    /// Converts through serde's data model, in which a struct is a map and every key a string.
    pub fn transcode(&self, target: &Target) -> Result<(String, Losses), Failure> {
        let context = Context::new(target.syntax(), self.read.max_depth);
        let json = self.text.trim_start_matches('\u{feff}');
        // The four deserializers share no trait that has `end`.
        macro_rules! relay {
            ($options:expr) => {{
                let mut source = $options.deserializer(&self.text);
                let text = self.relay(&mut source, target, &context)?;
                source.end().map(|()| text).map_err(|error| self.failure(error))
            }};
        }
        let text = match self.syntax {
            Syntax::Toon => relay!(self.read.toon()),
            Syntax::Rod => relay!(self.read.rod()),
            Syntax::Helml => relay!(self.read.helml()),
            Syntax::Roml => relay!(self.read.roml()),
            Syntax::Json => {
                let value = JsonText::new(json, &context);
                target.write(&value).map_err(|error| value.failure(&self.name, error))
            }
            Syntax::Jsonl => {
                let lines =
                    JsonLines { text: json, context: &context, failed_line: Cell::new(None) };
                target.write(&lines).map_err(|error| match lines.failed_line.take() {
                    Some((number, line)) => line.failure_on_line(&self.name, error, number),
                    None => self.failure(error),
                })
            }
        };
        Ok((text?, context.losses.take()))
    }

    fn relay<'de>(
        &self,
        source: impl Deserializer<'de, Error = notations::Error>,
        target: &Target,
        context: &Context,
    ) -> Result<String, Failure> {
        let relay = Relay::new(source, context);
        target.write(&relay).map_err(|target_error| match relay.failure.take() {
            Some(error) if context.has_source_failed.get() => self.failure(error),
            Some(error) => {
                at_place_of(Fault::of_error(&self.name, &error, Some(&self.text)), &target_error)
            }
            None => self.failure(target_error),
        })
    }
}

/// The target's complaint, at the place in the source where the value stands.
fn at_place_of(place: Fault, error: &notations::Error) -> Failure {
    let complaint = Fault::of_error(&place.file, error, None);
    Fault { position: place.position, quote: place.quote, ..complaint }.into()
}

/// One JSON text, as a value that can be serialized.
pub struct JsonText<'a, 'text> {
    text: &'text str,
    context: &'a Context<'text>,
    error: RefCell<Option<serde_json::Error>>,
}

impl<'a, 'text> JsonText<'a, 'text> {
    pub fn new(text: &'text str, context: &'a Context<'text>) -> Self {
        Self { text, context, error: RefCell::new(None) }
    }

    /// What went wrong, given the error that writing it returned.
    pub fn failure(&self, file: &str, target_error: notations::Error) -> Failure {
        match self.error.take().map(|error| Fault::of_json(file, &error, self.text)) {
            Some(fault) if self.context.has_source_failed.get() => fault.into(),
            Some(place) => at_place_of(place, &target_error),
            None => Failure::of_library(file, target_error, None),
        }
    }

    pub fn failure_on_line(
        &self,
        file: &str,
        target_error: notations::Error,
        line: usize,
    ) -> Failure {
        match self.failure(file, target_error) {
            Failure::Invalid(fault) => fault.on_line(line).into(),
            other => other,
        }
    }
}

impl Serialize for JsonText<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut source = serde_json::Deserializer::from_str(self.text);
        // The relay has a limit of its own.
        source.disable_recursion_limit();
        self.context.spellings.replace(Some(JsonSpellings::new(self.text)));
        let relay = Relay::new(&mut source, self.context);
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

/// JSON Lines as an array. Blank lines are passed over.
struct JsonLines<'a, 'text> {
    text: &'text str,
    context: &'a Context<'text>,
    failed_line: Cell<Option<(usize, JsonText<'a, 'text>)>>,
}

impl Serialize for JsonLines<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut array = serializer.serialize_seq(None)?;
        for (number, line) in
            (1..).zip(self.text.lines()).filter(|(_, line)| !line.trim_ascii().is_empty())
        {
            let record = JsonText::new(line, self.context);
            array
                .serialize_element(&record)
                .inspect_err(|_| self.failed_line.set(Some((number, record))))?;
        }
        array.end()
    }
}

/// A TOON value as compact JSON, which holds all of it, for the readers that take a type.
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

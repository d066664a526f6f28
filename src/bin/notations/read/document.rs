//! A whole input in memory, and its way into any target.

use std::path::Path;

use notations::{Notice, NoticeKind, Report, rod};
use serde::Deserializer;

use super::input::{Input, with_line_feeds};
use super::json::{JsonLines, JsonText, check_for_array};
use super::settings::Settings;
use super::sniff::sniff;
use super::stop::{Stop, explain};
use crate::args::ReadArgs;
use crate::relay::losses::{Loss, Losses};
use crate::relay::{Context, Relay};
use crate::report::failure::{Failure, Fault};
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::syntax::{Choice, Syntax};
use crate::write::target::Target;

pub struct Document<'a> {
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    pub read: &'a ReadArgs,
    /// The warnings for a format that is not the library's.
    pub slips: Vec<Fault>,
    is_assumed: bool,
    /// The value, if the format is TOML or YAML.
    settings: Option<Settings>,
}

impl<'a> Document<'a> {
    pub fn new(name: String, text: String, syntax: Syntax, read: &'a ReadArgs) -> Self {
        Self { name, text, syntax, read, slips: Vec::new(), is_assumed: false, settings: None }
    }

    pub fn load(path: &Path, from: Option<Syntax>, read: &'a ReadArgs) -> Result<Self, Failure> {
        let choice = Choice::of_input(from, path)?;
        Self::read(&mut Input::open(path)?, choice, read)
    }

    pub fn read(input: &mut Input, choice: Choice, read: &'a ReadArgs) -> Result<Self, Failure> {
        let Choice { syntax, is_assumed } = choice;
        let (mut text, name) = (input.read_text(read.max_bytes)?, input.name.clone());
        let (mut slips, mut settings) = (Vec::new(), None);
        let needs_line_feeds = matches!(syntax, Syntax::Toon | Syntax::Roml);
        if needs_line_feeds && !text.contains('\n') && text.trim_end().contains('\r') {
            tell(format_args!(
                "warning: a carriage return ends no line in {}: save {} with LF or CRLF",
                syntax.name(),
                visible(&name)
            ));
        }
        match syntax {
            Syntax::Jsonl => slips.extend(check_for_array(&name, &text)?),
            Syntax::Toml | Syntax::Yaml => {
                // TOML leaves it to the reader whether a multi-line string keeps Windows' line ends.
                text = with_line_feeds(&text).into_owned();
                let read = Settings::read(&name, &text, syntax, read.max_depth)?;
                slips.append(&mut settings.insert(read).slips);
            }
            _ => {}
        }
        Ok(Self { name, text, syntax, read, slips, is_assumed, settings })
    }

    /// How many documents a YAML input has. It is 1 for any other format.
    pub fn yaml_documents(&self) -> usize {
        self.settings.as_ref().map_or(1, |settings| settings.documents)
    }

    pub fn failure(&self, error: notations::Error) -> Failure {
        self.with_advice(Failure::of_library(&self.name, error, Some(&self.text)))
    }

    /// Names the format that the input seems to be in, if its own was only assumed.
    fn with_advice(&self, mut failure: Failure) -> Failure {
        let Failure::Invalid(fault) = &mut failure else { return failure };
        // Most of what is wrong in TOON is right in YAML.
        let is_other = |seen: &Syntax| {
            *seen != self.syntax && (self.syntax, *seen) != (Syntax::Toon, Syntax::Yaml)
        };
        if let Some(seen) = self.is_assumed.then(|| sniff(&self.text)).flatten().filter(is_other) {
            let instead =
                if self.syntax == Syntax::Toon { " in place of --reply or --decode" } else { "" };
            let (name, flag) = (seen.name(), seen.flag());
            fault.hint = Some(match fault.hint.take().filter(|hint| !hint.contains("--from")) {
                Some(hint) => format!("{hint}. If the input is {name}, pass {flag}{instead}"),
                None => format!("the input seems to be {name}: pass {flag}{instead}"),
            });
        }
        failure
    }

    pub fn warning(&self, warning: &Notice) -> Fault {
        Fault::of_notice(&self.name, "warning", warning, Some(&self.text))
    }

    /// What the library finds, if the format is one of its own.
    pub fn validate(&self) -> Option<Report> {
        Some(match self.syntax {
            Syntax::Toon => self.read.toon().validate(&self.text),
            Syntax::Rod => self.read.rod().validate(&self.text),
            Syntax::Helml => self.read.helml().validate(&self.text),
            Syntax::Roml => self.read.roml().validate(&self.text),
            _ => return None,
        })
    }

    /// Warns of the slips that may change the value, and returns what a conversion would drop.
    pub fn review(&self) -> Losses {
        let Some(report) = self.validate() else {
            self.slips.iter().for_each(tell);
            let mut losses = Losses::default();
            losses.add(Loss::Known, self.slips.len());
            losses.add(Loss::Comment, self.settings.as_ref().map_or(0, |read| read.comments));
            return losses;
        };
        // In TOON these are errors, unless --no-strict has asked for them to pass.
        let is_asked_for = |warning: &Notice| {
            use NoticeKind::{Count, DuplicateKey, Indentation};
            // A line that is indented by less than one level loses its parent, which nobody asks for.
            let spaces =
                self.text.get(warning.span()).filter(|text| text.bytes().all(|byte| byte == b' '));
            let is_too_narrow = warning.kind() == Indentation
                && spaces.is_some_and(|spaces| spaces.len() < self.read.indent.unwrap_or(2));
            self.syntax == Syntax::Toon
                && matches!(warning.kind(), Count | DuplicateKey | Indentation)
                && !is_too_narrow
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
        let (name, max_depth) = (&*self.name, self.read.max_depth);
        if let Some(settings) = &self.settings {
            return settings.convert(target).map_err(|error| self.failure(error));
        }
        // The four deserializers share no trait that has `end`.
        macro_rules! relay {
            ($options:expr) => {{
                let mut source = $options.deserializer(&self.text);
                let converted = self.relay(&mut source, target)?;
                source.end().map(|()| converted).map_err(|error| self.failure(error))
            }};
        }
        match self.syntax {
            Syntax::Toon => relay!(self.read.toon()),
            Syntax::Rod => relay!(self.read.rod()),
            Syntax::Helml => relay!(self.read.helml()),
            Syntax::Roml => relay!(self.read.roml()),
            Syntax::Jsonl => JsonLines { file: name, text: &self.text, max_depth }.convert(target),
            _ => {
                let json = self.text.trim_start_matches('\u{feff}');
                let value = JsonText::new(json, target.syntax(), max_depth);
                match target.write(&value) {
                    Ok(text) => Ok((text, value.losses())),
                    Err(error) => Err(self.with_advice(explain(value.stop(name), name, error))),
                }
            }
        }
    }

    fn relay<'de>(
        &self,
        source: impl Deserializer<'de, Error = notations::Error>,
        target: &Target,
    ) -> Result<(String, Losses), Failure> {
        let context = Context::new(target.syntax(), self.read.max_depth);
        let relay = Relay::new(source, &context);
        let text = target.write(&relay).map_err(|target_error| match relay.failure.take() {
            Some(error) if context.has_source_failed.get() => self.failure(error),
            Some(error) => {
                let place = Fault::of_error(&self.name, &error, Some(&self.text));
                explain(Some(Stop { place, has_source_failed: false }), &self.name, target_error)
            }
            None => self.failure(target_error),
        })?;
        Ok((text, context.losses.take()))
    }
}

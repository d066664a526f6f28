//! Reads a whole input into memory as a [`Document`], which can be validated or converted to any
//! [`Target`].

use std::path::Path;

use notations::__private::Node;
use notations::{Notice, NoticeKind, Report, rod};
use serde::Deserializer;

use super::failure_site::{FailureSite, explain};
use super::input::{Input, with_line_feeds};
use super::json::{JsonLines, JsonText, check_for_array};
use super::settings::Settings;
use super::sniff::sniff;
use crate::args::ReadArgs;
use crate::relay::losses::{Loss, Losses};
use crate::relay::{Context, Relay};
use crate::report::failure::{Failure, Fault};
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::syntax::{Choice, Syntax};
use crate::write::target::{Sink, Target};

pub struct Document<'a> {
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    pub read: &'a ReadArgs,
    /// The warnings from reading JSON Lines, TOML or YAML. For the library's formats, [`Self::validate`]
    /// gives them.
    pub warnings: Vec<Fault>,
    /// Whether the format is only a default, which neither `--from` nor an extension has named.
    is_assumed: bool,
    /// The value, if the format is TOML or YAML, or if it was read with a schema.
    settings: Option<Settings>,
}

impl<'a> Document<'a> {
    pub fn new(name: String, text: String, syntax: Syntax, read: &'a ReadArgs) -> Self {
        Self { name, text, syntax, read, warnings: Vec::new(), is_assumed: false, settings: None }
    }

    pub fn load(path: &Path, from: Option<Syntax>, read: &'a ReadArgs) -> Result<Self, Failure> {
        let choice = Choice::of_input(from, path)?;
        Self::read(&mut Input::open(path)?, choice, read)
    }

    pub fn read(input: &mut Input, choice: Choice, read: &'a ReadArgs) -> Result<Self, Failure> {
        let Choice { syntax, is_assumed } = choice;
        let (mut text, name) = (input.read_text(read.max_bytes)?, input.name.clone());
        let (mut warnings, mut settings) = (Vec::new(), None);
        let needs_line_feeds = matches!(syntax, Syntax::Toon | Syntax::Roml);
        if needs_line_feeds && !text.contains('\n') && text.trim_end().contains('\r') {
            tell(format_args!(
                "warning: a carriage return ends no line in {}: save {} with LF or CRLF",
                syntax.name(),
                visible(&name)
            ));
        }
        match syntax {
            Syntax::Jsonl => warnings.extend(check_for_array(&name, &text)?),
            Syntax::Toml | Syntax::Yaml => {
                // TOML leaves it to the reader whether a multi-line string keeps Windows' line ends.
                text = with_line_feeds(&text).into_owned();
                let read = Settings::read(&name, &text, syntax, read.max_depth)?;
                warnings.append(&mut settings.insert(read).warnings);
            }
            _ => {}
        }
        Ok(Self { name, text, syntax, read, warnings, is_assumed, settings })
    }

    /// This document with `value` in place of what its text reads as without a schema.
    pub fn with_value(self, value: Node) -> Self {
        Self { settings: Some(Settings::of_tree(value)), ..self }
    }

    /// How many documents a YAML input has. It is 1 for any other format.
    pub fn yaml_documents(&self) -> usize {
        self.settings.as_ref().map_or(1, |settings| settings.documents)
    }

    /// The warnings about YAML that only `check --pedantic` prints.
    pub fn take_pedantic_warnings(&mut self) -> Vec<Fault> {
        self.settings.as_mut().map(|read| std::mem::take(&mut read.pedantic)).unwrap_or_default()
    }

    pub fn failure(&self, error: notations::Error) -> Failure {
        self.with_advice(Failure::of_library(&self.name, error, Some(&self.text)))
    }

    /// Adds a hint that names the format that the input seems to be in, if its format was only assumed.
    fn with_advice(&self, mut failure: Failure) -> Failure {
        let Failure::Invalid(fault) = &mut failure else { return failure };
        // Most invalid TOON is valid YAML, so YAML is not suggested for TOON.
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

    /// The library's errors and warnings for the text. `None` if the format is not one of the library's.
    pub fn validate(&self) -> Option<Report> {
        Some(match self.syntax {
            Syntax::Toon => self.read.toon().validate(&self.text),
            Syntax::Rod => self.read.rod().validate(&self.text),
            Syntax::Helml => self.read.helml().validate(&self.text),
            Syntax::Roml => self.read.roml().validate(&self.text),
            _ => return None,
        })
    }

    /// Prints the warnings about text that may not read as its author meant, and returns what a conversion
    /// would drop.
    pub fn warn_and_count_losses(&self) -> Losses {
        let Some(report) = self.validate() else {
            self.warnings.iter().for_each(tell);
            let mut losses = Losses::default();
            losses.add(Loss::Silent, self.warnings.len());
            losses.add(Loss::Comment, self.settings.as_ref().map_or(0, |read| read.comments));
            return losses;
        };
        // In TOON, wrong counts, duplicate keys and uneven indentation are errors. They are warnings only
        // under --no-strict, where the user has asked to let them pass.
        let is_asked_for = |warning: &Notice| {
            use NoticeKind::{Count, DuplicateKey, Indentation};
            // A line that is indented by less than one level loses its parent, so it still gets a warning.
            let spaces =
                self.text.get(warning.span()).filter(|text| text.bytes().all(|byte| byte == b' '));
            let is_too_narrow = warning.kind() == Indentation
                && spaces.is_some_and(|spaces| spaces.len() < self.read.indent.unwrap_or(2));
            self.syntax == Syntax::Toon
                && matches!(warning.kind(), Count | DuplicateKey | Indentation)
                && !is_too_narrow
        };
        let warnings = report
            .warnings
            .iter()
            .filter(|warning| !warning.is_certain() && !is_asked_for(warning));
        warnings.for_each(|warning| tell(self.warning(warning)));
        Losses::of_report(&report)
    }

    /// The document's text in the `target` format, and what was lost. ROD to ROD goes through `rod::Value`,
    /// so that it keeps what serde's data model lacks.
    pub fn convert(&self, target: &Target) -> Result<(String, Losses), Failure> {
        if self.syntax != Syntax::Rod || target.syntax() != Syntax::Rod {
            return self.transcode(target);
        }
        let value = self.read.rod().from_str::<rod::Value>(&self.text);
        let text =
            value.and_then(|value| target.write(&value)).map_err(|error| self.failure(error))?;
        Ok((text, Losses::default()))
    }

    /// Converts through serde's data model, in which a struct is a map and every key a string.
    pub fn transcode<S: Sink>(&self, target: &S) -> Result<(S::Output, Losses), Failure> {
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
            Syntax::Toon if target.holds_every_key() => {
                relay!(self.read.toon_in_memory(self.text.len()))
            }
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
                    Err(error) => {
                        Err(self.with_advice(explain(value.failure_site(name), name, error)))
                    }
                }
            }
        }
    }

    /// Writes the value of `source` in the `target` format. An error of either side gets the source's
    /// position.
    fn relay<'de, S: Sink>(
        &self,
        source: impl Deserializer<'de, Error = notations::Error>,
        target: &S,
    ) -> Result<(S::Output, Losses), Failure> {
        let context = Context::new(target.syntax(), self.read.max_depth);
        let relay = Relay::new(source, &context);
        let text = target.write(&relay).map_err(|target_error| match relay.failure.take() {
            Some(error) if context.has_source_failed.get() => self.failure(error),
            Some(error) => {
                let place = Fault::of_error(&self.name, &error, Some(&self.text));
                explain(
                    Some(FailureSite { place, has_source_failed: false }),
                    &self.name,
                    target_error,
                )
            }
            None => self.failure(target_error),
        })?;
        Ok((text, context.losses.take()))
    }
}

//! TOML and YAML. Both let a later line add to an earlier value, so they are read into a tree.

mod toml;
mod yaml;
mod yaml_survey;

use std::cell::Cell;
use std::ops::Range;

use serde::{Serialize, Serializer};

use super::stop::{Stop, explain};
use crate::relay::Context;
use crate::relay::losses::Losses;
use crate::relay::numbers::LongNumber;
use crate::report::failure::{Failure, Fault};
use crate::syntax::Syntax;
use crate::write::target::Target;

pub struct Settings {
    root: Node,
    pub comments: usize,
    pub slips: Vec<Fault>,
}

struct Node {
    value: Value,
    span: Range<usize>,
}

enum Value {
    Null,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    Long(LongNumber<'static>),
    Text(String),
    Array(Vec<Node>),
    Table(Vec<(String, Node)>),
}

impl Value {
    /// A number in decimal, with all of its digits.
    fn decimal(spelling: &str) -> Option<Self> {
        let has_digits = spelling.contains(|c: char| c.is_ascii_digit());
        let long = has_digits.then(|| LongNumber::new(spelling)).flatten();
        long.map(Self::Long)
            .or_else(|| spelling.parse().ok().map(Self::Unsigned))
            .or_else(|| spelling.parse().ok().map(Self::Signed))
            .or_else(|| spelling.parse().ok().map(Self::Float))
    }
}

/// The text that is being read.
#[derive(Clone, Copy)]
struct Source<'a> {
    file: &'a str,
    text: &'a str,
    max_depth: usize,
}

impl<'a> Source<'a> {
    fn new(file: &'a str, text: &'a str, max_depth: usize) -> Self {
        Self { file, text: text.trim_start_matches('\u{feff}'), max_depth }
    }

    fn fault(self, message: impl Into<String>, span: Range<usize>) -> Fault {
        Fault::at(self.file, message.into(), self.text, span)
    }

    /// A parser's complaint. One about an escape is mostly about a Windows path.
    fn syntax_fault(self, message: &str, span: Range<usize>) -> Fault {
        let fault = self.fault(message, span);
        if ["escape", "hexadecimal"].iter().any(|word| message.contains(word)) {
            return fault
                .with_hint("in double quotes a backslash starts an escape: use single quotes");
        }
        fault
    }

    fn too_deep(self, span: Range<usize>) -> Fault {
        let message = format!("nesting depth exceeds the limit of {} levels", self.max_depth);
        self.fault(message, span).with_hint("--max-depth sets the limit")
    }
}

impl Settings {
    pub fn read(file: &str, text: &str, syntax: Syntax, max_depth: usize) -> Result<Self, Failure> {
        let source = Source::new(file, text, max_depth);
        if syntax == Syntax::Toml { toml::read(source) } else { yaml::read(source) }
    }

    pub fn is_container(&self) -> bool {
        matches!(self.root.value, Value::Array(_) | Value::Table(_))
    }

    /// `file` and `text` are those that it was read from.
    pub fn convert(
        &self,
        file: &str,
        text: &str,
        target: &Target,
    ) -> Result<(String, Losses), Failure> {
        let (context, failed) = (Context::new(target.syntax(), 0), Cell::new(None));
        match target.write(&Written { node: &self.root, context: &context, failed: &failed }) {
            Ok(text) => Ok((text, context.losses.take())),
            Err(error) => {
                let place = |node: &Node| Source::new(file, text, 0).fault("", node.span.clone());
                let stop = |node| Stop { place: place(node), has_source_failed: false };
                Err(explain(failed.take().map(stop), file, error))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Written<'a, 'tree> {
    node: &'tree Node,
    context: &'a Context<'static>,
    /// The innermost node that the target has refused.
    failed: &'a Cell<Option<&'tree Node>>,
}

impl Serialize for Written<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let child = |node| Self { node, ..*self };
        let written = match &self.node.value {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(value) => serializer.serialize_bool(*value),
            Value::Unsigned(value) => serializer.serialize_u64(*value),
            Value::Signed(value) => serializer.serialize_i64(*value),
            Value::Float(value) => {
                self.context.note_float(*value);
                serializer.serialize_f64(*value)
            }
            Value::Long(long) => long.clone().serialize(serializer, self.context.target.is_json()),
            Value::Text(text) => serializer.serialize_str(text),
            Value::Array(nodes) => serializer.collect_seq(nodes.iter().map(child)),
            Value::Table(entries) => {
                serializer.collect_map(entries.iter().map(|(key, node)| (key, child(node))))
            }
        };
        written.inspect_err(|_| self.failed.set(self.failed.get().or(Some(self.node))))
    }
}

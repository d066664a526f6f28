//! Reads TOML or YAML text into [`Settings`], which can be written in any output format. Both formats let a
//! later line add to an earlier value, so they are read into a tree.

mod toml;
mod yaml;
mod yaml_slips;
mod yaml_survey;

use std::ops::Range;

use notations::__private::{Node, Number, Value};
use serde::{Serialize, Serializer};

use crate::relay::Context;
use crate::relay::losses::Losses;
use crate::relay::numbers::LongNumber;
use crate::report::failure::{Failure, Fault};
use crate::syntax::Syntax;
use crate::write::target::Sink;

/// The value of a TOML or YAML input.
pub struct Settings {
    root: Node,
    /// How many YAML documents the input has. If there are several, `root` is the array of them.
    pub documents: usize,
    /// How many comments the input has.
    pub comments: usize,
    pub warnings: Vec<Fault>,
    /// The warnings about what is often right.
    pub pedantic: Vec<Fault>,
}

/// Parses a decimal number and keeps all of its digits. `None` if it is malformed or beyond the range of
/// `f64`.
fn decimal(spelling: &str) -> Option<Value> {
    let has_digits = spelling.contains(|c: char| c.is_ascii_digit());
    if has_digits && spelling.parse().is_ok_and(f64::is_infinite) {
        return None;
    }
    let long = has_digits.then(|| LongNumber::new(spelling)).flatten();
    long.map(|LongNumber(digits)| Number::Long(digits.into()))
        .or_else(|| spelling.parse().ok().map(Number::Unsigned))
        .or_else(|| spelling.parse::<i64>().ok().map(Number::from))
        .or_else(|| spelling.parse().ok().map(Number::F64))
        .map(Value::Number)
}

/// The text that is being read.
#[derive(Clone, Copy)]
struct Source<'a> {
    file: &'a str,
    text: &'a str,
    max_depth: usize,
}

impl Source<'_> {
    fn fault(self, message: impl Into<String>, span: Range<usize>) -> Fault {
        Fault::at(self.file, message.into(), self.text, span)
    }

    /// A parser's error, with a hint if the cause is hard to see, such as a no-break space.
    fn syntax_fault(self, message: &str, span: Range<usize>) -> Fault {
        let (before, rest) = self.text.split_at_checked(span.start).unwrap_or_default();
        // YAML reports a missing space after a key's colon only on the next line, so the line before the
        // error is searched too.
        let lines = before.rsplit('\n').take(2).chain(rest.lines().next());
        let mut nearby = lines.flat_map(str::chars);
        let hint = if self.text.trim_start().starts_with("```") {
            "remove the code fence".into()
        } else if let Some(space) = nearby.find(|c| c.is_whitespace() && !c.is_ascii()) {
            format!("U+{:04X} stands nearby, and does not count as a space", u32::from(space))
        } else if ["escape", "hexadecimal"].iter().any(|word| message.contains(word)) {
            // A bad escape is usually a Windows path in double quotes.
            "in double quotes a backslash starts an escape: use single quotes".into()
        } else {
            return self.fault(message, span);
        };
        self.fault(message, span).with_hint(hint)
    }

    fn decimal(self, spelling: &str, span: Range<usize>) -> Result<Value, Fault> {
        decimal(spelling).ok_or_else(|| self.out_of_range(span))
    }

    fn out_of_range(self, span: Range<usize>) -> Fault {
        self.fault("the number is out of range", span)
            .with_hint("put it in quotes if it is a string")
    }

    fn too_deep(self, span: Range<usize>) -> Fault {
        let message = format!("nesting depth exceeds the limit of {} levels", self.max_depth);
        self.fault(message, span).with_hint("--max-depth sets the limit")
    }
}

impl Settings {
    pub fn read(file: &str, text: &str, syntax: Syntax, max_depth: usize) -> Result<Self, Failure> {
        let source = Source { file, text: text.trim_start_matches('\u{feff}'), max_depth };
        if syntax == Syntax::Toml { toml::read(source) } else { yaml::read(source) }
    }

    pub fn of_tree(root: Node) -> Self {
        Self { root, documents: 1, comments: 0, warnings: Vec::new(), pedantic: Vec::new() }
    }

    pub fn is_container(&self) -> bool {
        self.root.is_container()
    }

    pub fn convert<S: Sink>(&self, target: &S) -> notations::Result<(S::Output, Losses)> {
        // The depth limit is unused here, since the tree's depth was checked while it was read.
        let context = Context::new(target.syntax(), 0);
        let text = target.write(&SerializableNode { node: &self.root, context: &context })?;
        Ok((text, context.losses.take()))
    }
}

/// A node that can be serialized, and counts in `context` what the output format loses.
struct SerializableNode<'a> {
    node: &'a Node,
    context: &'a Context<'static>,
}

impl Serialize for SerializableNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let child = |node| Self { node, ..*self };
        match &self.node.value {
            Value::Number(Number::F64(value)) => {
                self.context.note_float(*value);
                serializer.serialize_f64(*value)
            }
            Value::Number(Number::Long(digits)) => {
                LongNumber((**digits).into()).serialize(serializer, self.context.target.is_json())
            }
            Value::Array(nodes) => serializer.collect_seq(nodes.iter().map(child)),
            Value::Object(_, entries) => {
                serializer.collect_map(entries.iter().map(|entry| (&entry.key, child(&entry.node))))
            }
            _ => self.node.serialize(serializer),
        }
    }
}

//! Reads a JSON Schema from a file in any format, and checks documents against it for `--schema`.

use std::path::Path;

use notations::__private::{Checker, Node, Step, details_of, faults_of};
use notations::toon::Reply;
use notations::{Error, NoticeKind};
use schemars::Schema;

use super::document::Document;
use super::input::Input;
use super::json;
use crate::args::ReadArgs;
use crate::report::failure::{Failure, Fault};
use crate::report::terminal::tell;
use crate::syntax::{Choice, Syntax};
use crate::write::target::{Target, Tree};

/// The schema in the file at `path`, and the file's name for messages. A file whose extension names no
/// format is JSON.
pub fn load(path: &Path, max_bytes: usize) -> Result<(Schema, String), Failure> {
    let read = ReadArgs::with_max_bytes(max_bytes);
    let choice = Choice::named(Syntax::of_path(path)?.unwrap_or(Syntax::Json));
    let document = Document::read(&mut Input::open(path)?, choice, &read)?;
    let text = if document.syntax == Syntax::Json {
        document.text
    } else {
        document.warnings.iter().for_each(tell);
        document.convert(&Target::COMPACT_JSON)?.0
    };
    let text = text.trim_start_matches('\u{feff}');
    let schema =
        serde_json::from_str(text).map_err(|error| json::fault(&document.name, &error, text))?;
    Ok((of_tool(schema), document.name))
}

/// The schema inside `schema`, if that is a tool definition or a response format. Otherwise `schema`
/// itself.
fn of_tool(schema: Schema) -> Schema {
    let tool = schema.get("function").or(schema.get("json_schema")).unwrap_or(schema.as_value());
    let arguments = ["input_schema", "inputSchema", "parameters", "schema"]
        .iter()
        .find_map(|key| tool.get(key));
    let is_schema = ["properties", "items", "$ref"].iter().any(|key| schema.get(*key).is_some());
    arguments
        .filter(|_| !is_schema)
        .and_then(|arguments| arguments.clone().try_into().ok())
        .unwrap_or(schema)
}

/// The schema of `--schema`.
pub struct Rules {
    checker: Checker,
    /// Whether the schema is that of an array. If not, it applies to each of several records.
    is_for_array: bool,
}

/// What the schema says of one document.
#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Fault>,
    pub warnings: Vec<Fault>,
    /// The value with the schema's types, if its format leaves the type of a value such as `94107` open.
    pub value: Option<Node>,
}

impl Rules {
    /// A schema that cannot be used is a fault of the call, so that status 1 always means a faulty document.
    pub fn load(path: Option<&Path>, read: &ReadArgs) -> Result<Option<Self>, Failure> {
        let Some(path) = path else { return Ok(None) };
        let rules = load(path, read.max_bytes).and_then(|(schema, name)| {
            let checker = Checker::new(schema.as_value(), None);
            let checker = checker.map_err(|error| Failure::of_library(&name, error, None))?;
            if checker.has_no_keyword() {
                let fault = Fault::new(
                    &name,
                    "this has no keyword of JSON Schema, so it would take any value".into(),
                );
                return Err(fault.with_hint("pass a schema, or the definition of one tool").into());
            }
            Ok(Self {
                checker,
                is_for_array: schema.get("type").is_some_and(|kind| kind == "array"),
            })
        });
        match rules {
            Err(Failure::Invalid(fault)) => Err(Failure::BadSchema(fault)),
            other => other.map(Some),
        }
    }

    pub fn check(&self, document: &Document) -> Result<Findings, Failure> {
        let Document { text, read, name, .. } = document;
        let checked = match document.syntax {
            Syntax::Toon => self.checker.text_to_tree(&read.toon(), text),
            Syntax::Rod => self.checker.text_to_tree(&read.rod(), text),
            Syntax::Helml => self.checker.text_to_tree(&read.helml(), text),
            Syntax::Roml => self.checker.text_to_tree(&read.roml(), text),
            _ => return self.check_value(document),
        };
        Ok(match checked {
            Ok(checked) => {
                let warnings = checked
                    .warnings
                    .iter()
                    .filter(|warning| warning.kind() == NoticeKind::IgnoredKey);
                Findings {
                    errors: Vec::new(),
                    warnings: warnings.map(|warning| document.warning(warning)).collect(),
                    value: (document.syntax != Syntax::Rod).then_some(checked.value),
                }
            }
            Err(error) => {
                Findings { errors: faults(name, error, Some(text)), ..Findings::default() }
            }
        })
    }

    /// Checks JSON, JSON Lines, TOML or YAML. Their faults have a path, and no line.
    fn check_value(&self, document: &Document) -> Result<Findings, Failure> {
        const MAX_LISTED: usize = 100;
        let (root, _) = document.transcode(&Tree::Exact(document.read.max_depth))?;
        let has_records = document.syntax == Syntax::Jsonl || document.yaml_documents() > 1;
        let values: Vec<_> = match root.elements() {
            Some(records) if has_records && !self.is_for_array => {
                (0..).map(|index| vec![Step::Index(index)]).zip(records).collect()
            }
            _ => vec![(Vec::new(), &root)],
        };
        let mut findings = Findings::default();
        for (steps, value) in values {
            let path = notations::__private::Path(steps);
            let fault = |error| Fault {
                position: None,
                ..Fault::of_error(&document.name, &path.attach_to(error), None)
            };
            match self.checker.check_tree(value) {
                Ok(_) if findings.warnings.len() >= MAX_LISTED => {}
                Ok(warnings) => findings.warnings.extend(
                    warnings.into_iter().map(|warning| fault(details_of(warning)).into_warning()),
                ),
                Err(_) if findings.errors.len() >= MAX_LISTED => {
                    let message = "the faults of the later records are not listed";
                    findings.errors.push(Fault::new(&document.name, message.into()));
                    break;
                }
                Err(error) => findings.errors.extend(faults_of(error).into_iter().map(fault)),
            }
        }
        Ok(findings)
    }

    pub fn read_reply(&self, reply: &Document, is_partial: bool) -> Result<Reply<Node>, Failure> {
        let data = self.checker.reply_to_tree(&reply.read.toon(), &reply.text, is_partial);
        data.map_err(|error| Failure::Several(faults(&reply.name, error, Some(&reply.text))))
    }
}

fn faults(file: &str, error: Error, text: Option<&str>) -> Vec<Fault> {
    faults_of(error).iter().map(|error| Fault::of_error(file, error, text)).collect()
}

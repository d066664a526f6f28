//! The cases in `tests/vectors`, whose format is described there.

use notations::{helml, rod, roml, toon};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::codec::Codec;
use crate::support::{Report, same_meaning};

#[derive(Deserialize, Default)]
pub struct Vector {
    pub check: Check,
    #[serde(default)]
    pub options: Map<String, Value>,
    #[serde(default)]
    pub text: String,
    #[serde(default)]
    pub value: Value,
    #[serde(default)]
    pub canonical: String,
}

#[derive(Deserialize, Clone, Copy, Default, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Check {
    #[default]
    Read,
    Write,
    Both,
    RoundTrip,
    Reject,
    Reformat,
}

/// Each vector with its file and line.
pub fn load(name: &str) -> Vec<(String, Vector)> {
    let path = format!("{}/tests/vectors/{name}.jsonl", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let parse = |(number, line)| (format!("{name}:{number}"), serde_json::from_str(line).unwrap());
    (1..).zip(text.lines()).map(parse).collect()
}

impl Vector {
    pub fn run(&self, codec: &Codec) -> Result<(), String> {
        let write = || codec.write(&self.value).map_err(|error| error.to_string());
        let reads_back = |text: &str| match codec.read::<Value>(text) {
            Ok(value) if same_meaning(&value, &self.value) => Ok(()),
            other => Err(format!("{text:?} read as {other:?}, not {}", self.value)),
        };
        let writes_text = || match write()? {
            text if text == self.text => Ok(()),
            text => Err(format!("wrote {text:?}, not {:?}", self.text)),
        };
        match self.check {
            Check::Read => reads_back(&self.text),
            Check::Write => writes_text(),
            Check::Both => writes_text().and_then(|()| reads_back(&self.text)),
            Check::RoundTrip => reads_back(&write()?),
            Check::Reformat => {
                let canonical = rod::WriteOptions::new().pretty(true).sort_fields(true);
                match codec
                    .read(&self.text)
                    .and_then(|value: rod::Value| canonical.to_string(&value))
                {
                    Ok(text) if text == self.canonical => Ok(()),
                    other => Err(format!("gave {other:?}, not {:?}", self.canonical)),
                }
            }
            Check::Reject => {
                match (codec.read::<Value>(&self.text), codec.read::<rod::Value>(&self.text)) {
                    (Err(error), Err(_)) if error.line().is_some() => Ok(()),
                    other => {
                        Err(format!("{:?} gave {other:?}, not an error with a line", self.text))
                    }
                }
            }
        }
    }
}

/// Takes the names of the vectors and those of the official fixtures.
pub fn toon_options(options: &Map<String, Value>) -> (toon::WriteOptions, toon::ReadOptions) {
    use toon::{Delimiter, Spec};

    let defaults = (toon::WriteOptions::new(), toon::ReadOptions::new());
    options.iter().fold(defaults, |(write, read), (name, value)| {
        let count = || value.as_u64().unwrap() as usize;
        let is_on = value == true || value == "safe";
        match (name.as_str(), value.as_str().unwrap_or_default()) {
            ("spec", "4.4") | ("delimiter", "comma" | ",") => (write, read),
            ("spec", "3.0") => (write.spec(Spec::V3_0), read.spec(Spec::V3_0)),
            ("spec", "1.1") => (write.spec(Spec::V1_1), read.spec(Spec::V1_1)),
            ("indent" | "indentSize", _) => (write.indent(count()), read.indent(count())),
            ("delimiter", "tab" | "\t") => (write.delimiter(Delimiter::Tab), read),
            ("delimiter", "pipe" | "|") => (write.delimiter(Delimiter::Pipe), read),
            ("length_marker", _) => (write.length_marker(is_on), read),
            ("key_folding" | "keyFolding", _) => (write.key_folding(is_on), read),
            ("flatten_depth" | "flattenDepth", _) => (write.flatten_depth(count()), read),
            ("expand_paths" | "expandPaths", _) => (write, read.expand_paths(is_on)),
            ("strict", _) => (write, read.strict(is_on)),
            _ => panic!("unknown option {name}: {value}"),
        }
    })
}

pub fn toon_codec(options: &Map<String, Value>) -> Codec {
    let (write, read) = toon_options(options);
    Codec::Toon(write, read)
}

fn run_files(names: &[&str], codec: fn(&Map<String, Value>) -> Codec) {
    let mut report = Report::default();
    for (place, vector) in names.iter().flat_map(|name| load(name)) {
        report.add(place, vector.run(&codec(&vector.options)));
    }
    report.finish();
}

pub const TOON_FILES: [&str; 3] = ["toon-4.4", "toon-3.0", "toon-1.1"];

#[test]
fn toon() {
    run_files(&TOON_FILES, toon_codec);
}

#[test]
fn rod() {
    run_files(&["rod"], |options| {
        let is_pretty = options.get("pretty") == Some(&Value::Bool(true));
        Codec::Rod(rod::WriteOptions::new().pretty(is_pretty), rod::ReadOptions::new())
    });
}

#[test]
fn helml() {
    run_files(&["helml", "helml-examples"], |options| {
        let layout = match options.get("layout").and_then(Value::as_str) {
            Some("indented") => helml::Layout::Indented,
            Some("one_line") => helml::Layout::OneLine,
            _ => helml::Layout::Lines,
        };
        let layers = options
            .get("layers")
            .map_or(vec![], |names| Vec::<String>::deserialize(names).unwrap());
        Codec::Helml(
            helml::WriteOptions::new().layout(layout),
            helml::ReadOptions::new().layers(layers),
        )
    });
}

#[test]
fn roml() {
    run_files(&["roml", "roml-examples"], |options| {
        let is_guide = options.get("dialect").is_some_and(|dialect| dialect == "guide");
        let dialect = if is_guide { roml::Dialect::Guide } else { roml::Dialect::Reference };
        Codec::Roml(roml::WriteOptions::new().dialect(dialect), roml::ReadOptions::new())
    });
}
